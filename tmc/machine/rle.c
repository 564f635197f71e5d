/* Builds a tape of runs from left to right, tidying its end as it grows; and takes parts of one. */
#include "tmc/machine/result.h"

/* In cells. Fewer are easier to read if they are left loose. */
enum { SHORTEST_REPETITION = 8 };

struct rle_tape rle_tape_new(mpz_srcptr first)
{
    struct rle_tape tape = {0};
    mpz_init_set(tape.first, first);
    mpz_init_set(tape.end, first);
    return tape;
}

void rle_tape_free(struct rle_tape *tape)
{
    for (size_t i = 0; i < tape->runs.count; i++)
        mpz_clear(tape->runs.items[i].count);
    free(tape->runs.items);
    free(tape->cells.items);
    mpz_clears(tape->first, tape->end, NULL);
}

/* The last run has depth 1. NULL if there are not so many. */
static struct rle_run *at_depth(const struct rle_tape *tape, size_t depth)
{
    if (tape->runs.count < depth)
        return NULL;
    return &tape->runs.items[tape->runs.count - depth];
}

/* Whether there is such a run, and it repeats these cells. */
static bool repeats(const struct rle_tape *tape, const struct rle_run *run, const uint8_t cells[],
                    size_t width)
{
    return run && !rle_is_loose(run) && run->width == width &&
           memcmp(rle_cells(tape, run), cells, width) == 0;
}

static void push_run(struct rle_tape *tape, const uint8_t cells[], size_t width, size_t count)
{
    struct rle_run run = {.start = tape->cells.count, .width = width};
    mpz_init_set_ui(run.count, count);
    VECTOR_PUSH(tape->runs, run);
    for (size_t i = 0; i < width; i++)
        VECTOR_PUSH(tape->cells, cells[i]);
}

struct cell_range cells_written(const uint8_t cells[], struct cell_range range)
{
    while (!range_is_empty(range) && cells[range.end - 1] == BLANK_SYMBOL)
        range.end--;
    if (range_is_empty(range))
        return (struct cell_range){0};
    while (cells[range.first] == BLANK_SYMBOL)
        range.first++;
    return range;
}

void rle_set_loose(struct rle_tape *tape, struct cell_range range)
{
    if (tape->runs.count)
        mpz_clear(tape->runs.items[0].count);
    tape->runs.count = 0;
    range = cells_written(tape->cells.items, range);
    if (!range_is_empty(range)) {
        struct rle_run run = {(size_t)range.first, .width = (size_t)(range.end - range.first)};
        mpz_init_set_ui(run.count, 1);
        VECTOR_PUSH(tape->runs, run);
    }
    mpz_set(tape->first, WORD_NUMBER(range.first));
    mpz_set(tape->end, WORD_NUMBER(range.end));
}

/* Removes cells from the last run, and the run too if that empties it. */
static void drop_loose(struct rle_tape *tape, size_t count)
{
    struct rle_run *last = at_depth(tape, 1);
    tape->cells.count -= count;
    last->width -= count;
    if (last->width == 0) {
        mpz_clear(last->count);
        tape->runs.count--;
    }
}

/* Whether the tape ends in loose cells, and they end in these. */
static bool ends_loosely_in(const struct rle_tape *tape, const uint8_t cells[], size_t width)
{
    const struct rle_run *last = at_depth(tape, 1);
    return last && rle_is_loose(last) && last->width >= width &&
           memcmp(tape->cells.items + tape->cells.count - width, cells, width) == 0;
}

/* Makes the last run one of this pattern, with the loose copies before it, and returns it. */
static struct rle_run *gather(struct rle_tape *tape, const uint8_t pattern[], size_t width)
{
    size_t copies = 0;
    for (; ends_loosely_in(tape, pattern, width); copies++)
        drop_loose(tape, width);
    if (!repeats(tape, at_depth(tape, 1), pattern, width))
        push_run(tape, pattern, width, 0);
    struct rle_run *last = at_depth(tape, 1);
    mpz_add_ui(last->count, last->count, copies);
    return last;
}

static void add_loose(struct rle_tape *tape, uint8_t cell)
{
    if (!tape->runs.count || !rle_is_loose(at_depth(tape, 1)))
        push_run(tape, NULL, 0, 1);
    struct rle_run *loose = at_depth(tape, 1);
    VECTOR_PUSH(tape->cells, cell);
    loose->width++;

    struct rle_run *before = at_depth(tape, 2);
    uint8_t row[SHORTEST_REPETITION];
    memset(row, cell, sizeof row);
    if (repeats(tape, before, rle_cells(tape, loose), loose->width)) {
        mpz_add_ui(before->count, before->count, 1);
        drop_loose(tape, loose->width);
    } else if (ends_loosely_in(tape, row, sizeof row)) {
        gather(tape, row, 1);
    }
}

void rle_add_once(struct rle_tape *tape, const uint8_t cells[], size_t width)
{
    for (size_t i = 0; i < width; i++)
        add_loose(tape, cells[i]);
    mpz_add_ui(tape->end, tape->end, width);
}

static size_t shortest_period(const uint8_t cells[], size_t width)
{
    size_t period = 1;
    while (width % period != 0 || memcmp(cells, cells + period, width - period) != 0)
        period++;
    return period;
}

void rle_add(struct rle_tape *tape, const uint8_t cells[], size_t width, mpz_srcptr count)
{
    if (width == 0)
        return;
    const size_t period = shortest_period(cells, width);
    size_t most_loose = (SHORTEST_REPETITION - 1) / width;
    if (period == width)
        most_loose = MAX(most_loose, 1);
    if (mpz_cmp_ui(count, most_loose) <= 0) {
        for (size_t i = (size_t)number_magnitude(count); i > 0; i--)
            rle_add_once(tape, cells, width);
        return;
    }
    mpz_addmul_ui(gather(tape, cells, period)->count, count, width / period);
    mpz_addmul_ui(tape->end, count, width);
}

/* Extends the tape as far as cell `end`, with a pattern of which a copy starts at cell `start`. */
static void extend(struct rle_tape *tape, const uint8_t pattern[], size_t width, mpz_srcptr start,
                   mpz_srcptr end)
{
    if (mpz_cmp(tape->end, end) >= 0)
        return;
    SCOPED_INTEGER(rest);
    mpz_sub(rest, tape->end, start);
    const size_t phase = mpz_fdiv_ui(rest, width);
    mpz_sub(rest, end, tape->end);
    size_t before = (width - phase) % width;
    if (mpz_cmp_ui(rest, before) < 0)
        before = (size_t)number_magnitude(rest);
    mpz_sub_ui(rest, rest, before);
    const size_t after = mpz_tdiv_q_ui(rest, rest, width);
    assert(phase < width && before <= width - phase && after < width);
    rle_add_once(tape, pattern + phase, before);
    rle_add(tape, pattern, width, rest);
    rle_add_once(tape, pattern, after);
}

static mpz_srcptr lesser(mpz_srcptr a, mpz_srcptr b)
{
    return mpz_cmp(a, b) < 0 ? a : b;
}

struct rle_tape rle_slice(const struct rle_tape *tape, mpz_srcptr first, mpz_srcptr end)
{
    static const uint8_t blank[] = {BLANK_SYMBOL};
    struct rle_tape slice = rle_tape_new(first);
    extend(&slice, blank, 1, first, lesser(tape->first, end));
    SCOPED_INTEGER(end_of_run);
    mpz_set(end_of_run, tape->first);
    for (size_t i = 0; i < tape->runs.count && mpz_cmp(slice.end, end) < 0; i++) {
        const struct rle_run *run = &tape->runs.items[i];
        mpz_addmul_ui(end_of_run, run->count, run->width);
        extend(&slice, rle_cells(tape, run), run->width, end_of_run, lesser(end_of_run, end));
    }
    extend(&slice, blank, 1, first, end);
    return slice;
}

/* Counts the blanks at one end of the tape. */
static void count_margin(const struct rle_tape *tape, bool from_right, mpz_t blanks)
{
    mpz_set_ui(blanks, 0);
    for (size_t i = 0; i < tape->runs.count; i++) {
        const struct rle_run *run = &tape->runs.items[from_right ? tape->runs.count - 1 - i : i];
        for (size_t k = 0; k < run->width; k++) {
            if (rle_cells(tape, run)[from_right ? run->width - 1 - k : k] != BLANK_SYMBOL) {
                mpz_add_ui(blanks, blanks, k);
                return;
            }
        }
        mpz_addmul_ui(blanks, run->count, run->width);
    }
}

struct rle_tape rle_written(const struct rle_tape *tape)
{
    SCOPED_INTEGER(first);
    SCOPED_INTEGER(end);
    count_margin(tape, false, first);
    mpz_add(first, tape->first, first);
    count_margin(tape, true, end);
    mpz_sub(end, tape->end, end);
    if (mpz_cmp(first, end) >= 0) {
        mpz_set_ui(first, 0);
        mpz_set_ui(end, 0);
    }
    return rle_slice(tape, first, end);
}

int64_t nearest_within(mpz_srcptr number, int64_t least, int64_t most)
{
    const int64_t word = number_as_word(number);
    return MIN(MAX(word, least), most);
}

int64_t cells_between(mpz_srcptr from, mpz_srcptr to, int64_t most)
{
    SCOPED_INTEGER(difference);
    mpz_sub(difference, to, from);
    return nearest_within(difference, -most, most);
}

void rle_read(const struct rle_tape *tape, mpz_srcptr first, size_t count, uint8_t cells[])
{
    memset(cells, BLANK_SYMBOL, count);
    SCOPED_INTEGER(end); /* of each run in turn, counted from `first` */
    mpz_sub(end, tape->first, first);
    for (size_t i = 0; i < tape->runs.count && mpz_cmp_ui(end, count) < 0; i++) {
        const struct rle_run *run = &tape->runs.items[i];
        const size_t from = (size_t)nearest_within(end, 0, (int64_t)count);
        mpz_addmul_ui(end, run->count, run->width);
        const size_t to = (size_t)nearest_within(end, 0, (int64_t)count);
        /* A copy of the pattern starts at `end`, and so at every `width` cells before it. */
        size_t phase = (from + run->width - mpz_fdiv_ui(end, run->width)) % run->width;
        for (size_t cell = from; cell < to; cell++) {
            cells[cell] = rle_cells(tape, run)[phase];
            if (++phase == run->width)
                phase = 0;
        }
    }
}

void rle_count_nonblank(const struct rle_tape *tape, mpz_t nonblank)
{
    mpz_set_ui(nonblank, 0);
    for (size_t i = 0; i < tape->runs.count; i++) {
        const struct rle_run *run = &tape->runs.items[i];
        const uint8_t *cells = rle_cells(tape, run);
        size_t marks = 0;
        for (size_t k = 0; k < run->width; k++)
            marks += cells[k] != BLANK_SYMBOL;
        mpz_addmul_ui(nonblank, run->count, marks);
    }
}
