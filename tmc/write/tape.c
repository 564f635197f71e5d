/* A tape as one line for people: cell by cell or, in the manner of -O3, as runs.
 *
 *   11[1]1
 *   1 2^374,676,381 [2]1 (01)^40
 *
 * A head that has left its tape shows as []. */
#include "tmc/write/write.h"

#include "tmc/machine/blocks.h"

enum {
    SHOWN_CELLS = 64,  /* a tape with more is shortened, */
    END_CELLS = 20,    /* to this many at each end */
    CELLS_BY_HEAD = 6, /* and this many on each side of the head */
};

/* Space is reckoned in loose cells. */
enum {
    REPETITION_SPACE = 5,
    END_SPACE = 20, /* what a shortened side of the head keeps at each end */
    /* A side that needs more is shortened. So much more that no run can be shown at both ends. */
    SIDE_SPACE = 2 * (END_SPACE + WIDEST_BLOCK + REPETITION_SPACE),
};

/* A line of tape that is being written. */
struct line {
    const struct machine *machine;
    struct buffer *out;
    const char *separator; /* between two cells */
    const char *gap;       /* what must come before the next cell */
    bool begun, shortened;
};

/* Cells run together only if no label could be taken for two. */
static const char *cell_separator(const struct machine *machine)
{
    for (size_t i = 0; i < machine->symbols.count; i++)
        if (!text_is_one_character(machine->symbols.items[i].label))
            return " ";
    return "";
}

static void write_label(const struct line *line, uint8_t symbol)
{
    buffer_visible(line->out, line->machine->symbols.items[symbol].label);
}

static void begin_cell(struct line *line)
{
    buffer_add(line->out, line->gap);
    line->gap = line->separator;
    line->begun = true;
}

/* For anything but a cell, which has a space on each side. */
static void begin_word(struct line *line)
{
    if (line->begun)
        buffer_char(line->out, ' ');
    line->gap = " ";
    line->begun = true;
}

static void show_gap(struct line *line)
{
    begin_word(line);
    buffer_add(line->out, "...");
    line->shortened = true;
}

static void show_cell(struct line *line, uint8_t symbol)
{
    begin_cell(line);
    write_label(line, symbol);
}

static void show_head(struct line *line, const struct result_tape *tape)
{
    uint8_t symbol = BLANK_SYMBOL;
    rle_read(&tape->written, tape->head, 1, &symbol);
    begin_cell(line);
    buffer_char(line->out, '[');
    if (result_is_on_tape(tape))
        write_label(line, symbol);
    buffer_char(line->out, ']');
}

/* The first cell from `cell` on that a shortened tape shows. */
static int64_t next_shown(struct cell_range range, int64_t head, int64_t cell)
{
    const int64_t last_part = range.end - END_CELLS;
    if (cell < range.first + END_CELLS || cell >= last_part || llabs(cell - head) <= CELLS_BY_HEAD)
        return cell;
    const int64_t head_part = head - CELLS_BY_HEAD;
    if (cell < head_part)
        return MIN(head_part, last_part);
    return last_part;
}

static void show_cells(struct line *line, const struct result_tape *tape, enum tape_style style)
{
    const int64_t head = number_as_word(tape->head);
    const int64_t length = number_as_word(tape->end);
    struct cell_range range = rle_range(&tape->written);
    if (style == TAPE_STEADY && length <= SHOWN_CELLS)
        range = (struct cell_range){0, length};
    /* The head is always shown, however far it is from anything written. */
    range = range_join(range, (struct cell_range){head, head + 1});

    const bool is_long = style != TAPE_WHOLE && range.end - range.first > SHOWN_CELLS;
    for (int64_t cell = range.first; cell < range.end; cell++) {
        if (is_long && next_shown(range, head, cell) > cell) {
            show_gap(line);
            cell = next_shown(range, head, cell);
        }
        if (cell == head)
            show_head(line, tape);
        else
            show_cell(line, tape->written.cells.items[cell]);
    }
}

static void show_repetition(struct line *line, const uint8_t cells[], const struct rle_run *run)
{
    begin_word(line);
    if (run->width > 1)
        buffer_char(line->out, '(');
    for (size_t i = 0; i < run->width; i++) {
        if (i > 0)
            buffer_add(line->out, line->separator);
        write_label(line, cells[i]);
    }
    if (run->width > 1)
        buffer_char(line->out, ')');
    buffer_format(line->out, "^%s", GROUPED_INTEGER(run->count));
}

static size_t space_of(const struct rle_run *run)
{
    if (rle_is_loose(run))
        return run->width;
    return run->width + REPETITION_SPACE;
}

/* Shows the runs and loose cells that lie in some part of the `shown` space. */
static void show_part(struct line *line, const struct rle_tape *side, struct cell_range shown)
{
    int64_t place = 0;
    for (size_t i = 0; i < side->runs.count; i++) {
        const struct rle_run *run = &side->runs.items[i];
        const struct cell_range space = {place, place + (int64_t)space_of(run)};
        const struct cell_range both = range_intersect(space, shown);
        if (rle_is_loose(run)) {
            for (int64_t cell = both.first; cell < both.end; cell++)
                show_cell(line, rle_cells(side, run)[cell - place]);
        } else if (!range_is_empty(both)) {
            show_repetition(line, rle_cells(side, run), run);
        }
        place = space.end;
    }
}

/* The cells from `first` up to, but without, `end`. */
static void show_side(struct line *line, const struct rle_tape *written, mpz_srcptr first,
                      mpz_srcptr end, enum tape_style style)
{
    SCOPED(rle_tape) side = rle_slice(written, first, end);
    int64_t space = 0;
    for (size_t i = 0; i < side.runs.count; i++)
        space += (int64_t)space_of(&side.runs.items[i]);
    if (style == TAPE_WHOLE || space <= SIDE_SPACE) {
        show_part(line, &side, (struct cell_range){0, space});
    } else {
        show_part(line, &side, (struct cell_range){0, END_SPACE});
        show_gap(line);
        show_part(line, &side, (struct cell_range){space - END_SPACE, space});
    }
}

void tape_find_shown(const struct result_tape *tape, mpz_t first, mpz_t end)
{
    const struct rle_tape *written = &tape->written;
    mpz_set(first, tape->head);
    mpz_add_ui(end, tape->head, 1);
    if (written->runs.count && mpz_cmp(written->first, first) < 0)
        mpz_set(first, written->first);
    if (written->runs.count && mpz_cmp(written->end, end) > 0)
        mpz_set(end, written->end);
}

static void show_runs(struct line *line, const struct result_tape *tape, enum tape_style style)
{
    SCOPED_INTEGER(first);
    SCOPED_INTEGER(end);
    tape_find_shown(tape, first, end);
    show_side(line, &tape->written, first, tape->head, style);
    show_head(line, tape);
    mpz_add_ui(first, tape->head, 1);
    show_side(line, &tape->written, first, end, style);
}

bool tape_show(const struct machine *machine, const struct result *result, size_t index,
               enum tape_style style, struct buffer *out)
{
    struct line line = {machine, out, cell_separator(machine), .gap = ""};
    if (result->as_runs)
        show_runs(&line, &result->tapes[index], style);
    else
        show_cells(&line, &result->tapes[index], style);
    return line.shortened;
}
