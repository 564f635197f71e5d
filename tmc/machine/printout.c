/* Decodes the numbers that a deck prints, in the layout that printout.h gives, into a result. They
 * may come from any emulator, so each is checked.
 *
 * Only the first problem is told. After it no more is read, and every number is taken to be the
 * least that it could be, so that the decoding can run to its end with no harm. */
#include "tmc/machine/printout.h"

#include "tmc/machine/blocks.h"

#define NO_STATE UINT32_MAX

struct decoder {
    const struct machine *machine;
    struct printout_layout layout;
    number_source *source;
    void *context;
    struct buffer *problem; /* NULL for a run that may not have ended, whose problems go untold */
    bool failed;
    size_t taken;   /* the place of the next number */
    mpz_t number;   /* scratch */
    mpz_t too_wide; /* the least number that no column holds */
};

static struct decoder decoder_new(const struct machine *machine, struct printout_layout layout,
                                  number_source *source, void *context, struct buffer *problem)
{
    struct decoder decoder = {machine, layout, source, context, .problem = problem};
    mpz_inits(decoder.number, decoder.too_wide, NULL);
    mpz_ui_pow_ui(decoder.too_wide, 10, machine->digits);
    return decoder;
}

static void decoder_free(struct decoder *decoder)
{
    mpz_clears(decoder->number, decoder->too_wide, NULL);
}

static bool run_has_ended(const struct decoder *decoder)
{
    return decoder->problem != NULL;
}

__attribute__((format(printf, 2, 3))) static void refuse(struct decoder *decoder,
                                                         const char *format, ...)
{
    if (decoder->problem && !decoder->failed)
        BUFFER_FORMAT_ARGUMENTS(decoder->problem, format);
    decoder->failed = true;
}

/* The next number, of any sign and up to the width of a column. */
static void take_any(struct decoder *decoder, mpz_t number)
{
    if (decoder->failed || !decoder->source(decoder->context, decoder->taken, number)) {
        refuse(decoder, "the print-out ends early, after %zu numbers", decoder->taken);
        return;
    }
    decoder->taken++;
    if (mpz_cmpabs(number, decoder->too_wide) >= 0)
        refuse(decoder, "number %zu of the print-out has more than %u digits", decoder->taken,
               decoder->machine->digits);
}

static void take_natural(struct decoder *decoder, mpz_t number)
{
    take_any(decoder, number);
    if (mpz_sgn(number) < 0)
        refuse(decoder, "number %zu of the print-out is negative", decoder->taken);
    if (decoder->failed)
        mpz_set_ui(number, 0);
}

/* The next number, which must be from `least` to `most`. `what` names it in the complaint. */
static uint64_t take_word(struct decoder *decoder, const char *what, uint64_t least, uint64_t most)
{
    take_any(decoder, decoder->number);
    const uint64_t word = number_magnitude(decoder->number);
    const bool is_word = mpz_sgn(decoder->number) >= 0 && mpz_size(decoder->number) <= WORD_LIMBS;
    if (!decoder->failed && is_word && word >= least && word <= most)
        return word;
    SCOPED(arena) arena = {0};
    refuse(decoder,
           "number %zu of the print-out is %s, but should be %s, from %" PRIu64 " to %" PRIu64,
           decoder->taken, integer_spell(decoder->number, &arena), what, least, most);
    return least;
}

static uint8_t take_symbol(struct decoder *decoder)
{
    return (uint8_t)take_word(decoder, "a symbol", 0, decoder->machine->symbols.count - 1);
}

/* The outcome and the state. Between two moves at -O3 there is no state, which leaves NO_STATE. */
static void take_state(struct decoder *decoder, struct result *result)
{
    const struct machine *machine = decoder->machine;
    const bool has_ended = run_has_ended(decoder);
    const bool may_fill = decoder->layout.room || machine->nondeterministic;
    result->outcome =
        (enum outcome)take_word(decoder, "an outcome", has_ended ? OUTCOME_HALT : OUTCOME_RUNNING,
                                may_fill ? OUTCOME_OUT_OF_STORE : OUTCOME_STEP_LIMIT);
    const uint64_t least = has_ended || !decoder->layout.room ? 1 : 0;
    result->state = (uint32_t)take_word(decoder, "a state", least, machine->states.count) - 1;
}

/* One number more would mean that this is the print-out of some other machine. */
static void take_end(struct decoder *decoder)
{
    if (!decoder->failed && decoder->source(decoder->context, decoder->taken, decoder->number))
        refuse(decoder, "the print-out goes on after the %zu numbers of a result", decoder->taken);
}

/* ---- Tapes of cells ---- */

/* The tape that is being taken. Cells that are not wanted stay as they were. */
struct target {
    uint8_t *cells;
    int64_t length;
    struct cell_range wanted;
};

/* A tape with a cell to a column. This and take_packed return the head. */
static int64_t take_unpacked(struct decoder *decoder, const struct target *tape)
{
    const int64_t head = (int64_t)take_word(decoder, "a head", 0, (uint64_t)tape->length + 1) - 1;
    const size_t start = decoder->taken;
    decoder->taken += (size_t)tape->wanted.first;
    for (int64_t i = tape->wanted.first; i < tape->wanted.end && !decoder->failed; i++)
        tape->cells[i] = take_symbol(decoder);
    decoder->taken = start + (size_t)tape->length;
    return head;
}

static void put_cell(const struct target *tape, int64_t cell, uint8_t symbol)
{
    if (cell >= tape->wanted.first && cell < tape->wanted.end)
        tape->cells[cell] = symbol;
}

/* Unpacks a stack of exactly `count` cells into those at top, top + stride, ... */
static void unpack_stack(struct decoder *decoder, mpz_t stack, const struct target *tape,
                         int64_t top, int64_t count, int64_t stride)
{
    const size_t radix = printout_radix(decoder->machine);
    bool valid = mpz_sgn(stack) > 0;
    /* GMP is slow to divide, and a diagram reads millions of cells, so a word takes over. */
    uint64_t word = number_magnitude(stack);
    for (int64_t i = 0; valid && i < count; i++) {
        uint64_t symbol = word % radix;
        if (word == UINT64_MAX) {
            symbol = mpz_tdiv_q_ui(stack, stack, radix);
            word = number_magnitude(stack);
        } else {
            word /= radix;
        }
        put_cell(tape, top + i * stride, (uint8_t)symbol);
        valid = symbol < decoder->machine->symbols.count;
    }
    /* Only the leading 1 should be left. */
    if (!valid || word != 1)
        refuse(decoder,
               "the print-out's column for cell %" PRId64 " is not a 1 followed by %" PRId64
               " cells in base %zu",
               MAX(top, 0), count, radix);
}

/* The cells of a packed column, counted from 0. */
static struct cell_range column_cells(const struct decoder *decoder, int64_t length, int64_t column)
{
    const int64_t width = (int64_t)decoder->layout.width;
    return range_intersect((struct cell_range){column * width, (column + 1) * width},
                           (struct cell_range){0, length});
}

/* The head stands as far into its column as LEFT has cells. */
static int64_t find_head(struct decoder *decoder, int64_t length, int64_t column, mpz_srcptr left)
{
    const struct cell_range cells = column_cells(decoder, length, column);
    if (column < 0)
        return -1;
    if (range_is_empty(cells))
        return length; /* off the right end */
    int64_t head = cells.first;
    mpz_set(decoder->number, left);
    for (; head < cells.end - 1 && mpz_cmp_ui(decoder->number, 1) > 0; head++)
        mpz_tdiv_q_ui(decoder->number, decoder->number, printout_radix(decoder->machine));
    return head;
}

/* COLUMN, LEFT, SYMBOL and RIGHT, and then the columns that hold any wanted cell. */
static int64_t take_packed(struct decoder *decoder, const struct target *tape)
{
    const int64_t length = tape->length;
    const int64_t width = (int64_t)decoder->layout.width;
    const size_t columns = printout_columns((size_t)length, decoder->layout.width);
    SCOPED_INTEGER(left);
    SCOPED_INTEGER(right);
    const uint64_t head_column =
        take_word(decoder, "the head's column", FIRST_COLUMN - 1, FIRST_COLUMN + columns);
    take_natural(decoder, left);
    const uint8_t symbol = take_symbol(decoder);
    take_natural(decoder, right);
    const int64_t head = find_head(decoder, length, (int64_t)head_column - FIRST_COLUMN, left);

    const size_t start = decoder->taken;
    decoder->taken += (size_t)(tape->wanted.first / width);
    for (int64_t column = tape->wanted.first / width; column * width < tape->wanted.end; column++) {
        const struct cell_range cells = column_cells(decoder, length, column);
        const int64_t count = cells.end - cells.first;
        take_natural(decoder, decoder->number);
        /* The cell nearest the head is on top, so columns to its left unpack leftwards. */
        if (head >= cells.end) {
            unpack_stack(decoder, decoder->number, tape, cells.end - 1, count, -1);
        } else if (head < cells.first) {
            unpack_stack(decoder, decoder->number, tape, cells.first, count, 1);
        } else {
            put_cell(tape, head, symbol);
            unpack_stack(decoder, left, tape, head - 1, head - cells.first, -1);
            unpack_stack(decoder, right, tape, head + 1, cells.end - head - 1, 1);
        }
    }
    decoder->taken = start + columns;
    return head;
}

/* `wanted` has a range for each tape, or is NULL for every cell. */
static void take_cells(struct decoder *decoder, const struct cell_range wanted[],
                       struct result *result)
{
    take_state(decoder, result);
    mpz_set(result->steps, UNSIGNED_NUMBER(take_word(decoder, "the steps", 0, MOST_STEPS)));
    for (size_t t = 0; t < decoder->machine->tape_count; t++) {
        struct result_tape *tape = &result->tapes[t];
        const uint32_t length = tape_length(&decoder->machine->tapes[t]);
        if (!tape->written.cells.items)
            tape->written.cells.items = memory_new(length, 1);
        const struct target target = {tape->written.cells.items, length,
                                      wanted ? wanted[t] : (struct cell_range){0, length}};
        const bool is_packed = decoder->layout.width != UNPACKED;
        const int64_t head =
            is_packed ? take_packed(decoder, &target) : take_unpacked(decoder, &target);
        mpz_set(tape->head, WORD_NUMBER(head));
        mpz_set_ui(tape->end, length);
        if (!wanted)
            rle_set_loose(&tape->written, target.wanted);
    }
    take_end(decoder);
}

/* ---- A tape of runs ---- */

/* From left to right. */
struct cells {
    uint8_t items[2 * WIDEST_BLOCK];
    size_t count;
};

/* What the print-out has of one side before the addresses. */
struct near_side {
    struct cells cells, block;
    mpz_t count;
    size_t stored; /* how many runs lie beyond */
};

struct runs {
    struct blocks blocks;
    uint64_t context;
    uint8_t symbol;
    struct near_side sides[SIDES];
    struct rle_tape whole; /* with its blanks */
};

/* The number that was last taken must be, or hold, this block of at most `most` cells. */
static struct cells unpack_block(struct decoder *decoder, const struct blocks *blocks,
                                 uint64_t block, size_t most, enum side side)
{
    uint8_t from_head[2 * WIDEST_BLOCK];
    struct cells cells = {.count = block_cells(blocks, block, most, from_head)};
    bool valid = cells.count != SIZE_MAX;
    for (size_t i = 0; valid && i < cells.count; i++) {
        cells.items[side == LEFT_SIDE ? cells.count - 1 - i : i] = from_head[i];
        valid = from_head[i] < decoder->machine->symbols.count;
    }
    if (valid)
        return cells;
    refuse(decoder,
           "number %zu of the print-out is not a 1 followed by at most %zu cells in base %u",
           decoder->taken, most, (unsigned)blocks->radix);
    return (struct cells){0};
}

static struct cells take_block(struct decoder *decoder, const struct blocks *blocks, size_t most,
                               enum side side)
{
    take_natural(decoder, decoder->number);
    /* A number that is too large for a word reads as the largest, which is too large a block. */
    return unpack_block(decoder, blocks, number_magnitude(decoder->number), most, side);
}

static void take_count(struct decoder *decoder, mpz_t count)
{
    take_natural(decoder, count);
    if (mpz_sgn(count) == 0)
        refuse(decoder, "number %zu of the print-out is 0, but should count a run", decoder->taken);
}

/* The numbers before the sides. */
static void take_opening(struct decoder *decoder, mpz_srcptr most_steps, struct runs *runs,
                         struct result *result)
{
    take_state(decoder, result);
    take_natural(decoder, result->steps);
    if (mpz_cmp(result->steps, most_steps) > 0)
        refuse(decoder, "the print-out has more steps than the deck's limit of %s",
               GROUPED_INTEGER(most_steps));
    take_natural(decoder, result->rules_used);
    runs->context = take_word(decoder, "a context", 0, run_has_ended(decoder) ? 0 : UINT64_MAX);
    runs->symbol = take_symbol(decoder);
    if (result->state == NO_STATE && !runs->context)
        decoder->failed = true;
}

static void take_side(struct decoder *decoder, struct runs *runs, enum side side)
{
    struct near_side *near = &runs->sides[side];
    if (runs->context)
        decoder->taken++;
    else
        near->cells = take_block(decoder, &runs->blocks, 2 * runs->blocks.width, side);
    near->block = take_block(decoder, &runs->blocks, runs->blocks.width, side);
    take_count(decoder, near->count);

    /* The right side's runs lie above the left side's, though the two TOPs may meet. */
    const size_t least =
        rle_address(decoder->layout.room, LEFT_SIDE, runs->sides[LEFT_SIDE].stored);
    const size_t most = rle_address(decoder->layout.room, RIGHT_SIDE, 0);
    const size_t top = (size_t)take_word(decoder, "the address of a run", least, most);
    if ((top - least) % RLE_COLUMNS != 0)
        refuse(decoder, "number %zu of the print-out is even, but runs start at odd addresses",
               decoder->taken);
    near->stored = (side == LEFT_SIDE ? top - least : most - top) / RLE_COLUMNS;
}

/* Rising addresses are from left to right on both sides. */
static void take_stored(struct decoder *decoder, struct runs *runs, enum side side)
{
    for (size_t i = 0; i < runs->sides[side].stored && !decoder->failed; i++) {
        const struct cells block = take_block(decoder, &runs->blocks, runs->blocks.width, side);
        take_count(decoder, decoder->number);
        rle_add(&runs->whole, block.items, block.count, decoder->number);
    }
}

/* In a print-out, even the numbers that are out of date must be there. */
static void pass_free_room(struct decoder *decoder, const struct runs *runs)
{
    const size_t used = runs->sides[LEFT_SIDE].stored + runs->sides[RIGHT_SIDE].stored;
    const size_t count = (decoder->layout.room - used) * RLE_COLUMNS;
    if (!run_has_ended(decoder)) {
        decoder->taken += count;
        return;
    }
    for (size_t i = 0; i < count && !decoder->failed; i++)
        take_natural(decoder, decoder->number);
}

/* Between moves, the block behind the head takes the place of LEFT or RIGHT. */
static void open_context(struct decoder *decoder, struct runs *runs, struct result *result)
{
    const struct block_context context = context_parts(&runs->blocks, runs->context);
    const enum side behind = other_side(context.side);
    result->state = context.state;
    runs->sides[behind].cells =
        unpack_block(decoder, &runs->blocks, context.behind, runs->blocks.width, behind);
}

/* Adds all that lies between the two sides' stored runs, and finds the head. */
static void add_middle(struct runs *runs, struct result *result)
{
    const struct near_side *left = &runs->sides[LEFT_SIDE];
    const struct near_side *right = &runs->sides[RIGHT_SIDE];
    mpz_ptr head = result->tapes[0].head;
    struct rle_tape *whole = &runs->whole;
    rle_add(whole, left->block.items, left->block.count, left->count);
    rle_add_once(whole, left->cells.items, left->cells.count);
    mpz_set(head, whole->end);

    bool looks_left = false;
    if (runs->context)
        looks_left = context_side(runs->context) == LEFT_SIDE;
    else if (result->outcome == OUTCOME_OFF_TAPE)
        looks_left = whole->runs.count == 0;
    else
        rle_add_once(whole, &runs->symbol, 1);
    if (looks_left)
        mpz_sub_ui(head, head, 1);

    rle_add_once(whole, right->cells.items, right->cells.count);
    rle_add(whole, right->block.items, right->block.count, right->count);
}

/* NULL, or why the loop cannot be one of this run. */
static const char *find_flaw(const struct machine *machine, const struct result *result)
{
    const struct tape *tape = &machine->tapes[0];
    const struct loop *loop = &result->loop;
    if (result->outcome != OUTCOME_STEP_LIMIT && result->outcome != OUTCOME_OUT_OF_STORE)
        return "the machine has stopped";
    if (tape->length.is_given || (tape->head.is_given && mpz_sgn(loop->gains[LEFT_SIDE]) > 0))
        return "its tape has an end in the way";
    if (mpz_cmp(loop->from, result->steps) > 0)
        return "the deck has not come to its start";
    if (mpz_sgn(loop->period) == 0)
        return "it takes no steps";
    return NULL;
}

/* Until the run has ended, these columns may be in use for anything. */
static void take_loop(struct decoder *decoder, struct result *result)
{
    struct loop *loop = &result->loop;
    mpz_ptr parts[] = {loop->from, loop->period, loop->slowing, loop->gains[LEFT_SIDE],
                       loop->gains[RIGHT_SIDE]};
    if (!run_has_ended(decoder)) {
        decoder->taken += COUNT_OF(parts);
        return;
    }
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        take_natural(decoder, parts[i]);
    if (mpz_sgn(loop->from) == 0)
        return;
    mpz_sub_ui(loop->from, loop->from, 1);
    result->never_halts = true;
    const char *flaw = find_flaw(decoder->machine, result);
    if (flaw)
        refuse(decoder, "the print-out has an endless loop, but %s", flaw);
}

static void check_length(struct decoder *decoder, mpz_srcptr runs_end, mpz_srcptr tape_end)
{
    mpz_ptr excess = decoder->number;
    mpz_sub(excess, runs_end, tape_end);
    const int sign = mpz_sgn(excess);
    mpz_abs(excess, excess);
    if (sign != 0)
        refuse(decoder, "the print-out's runs are too %s for the tape, by %s",
               sign > 0 ? "long" : "short", GROUPED_INTEGER(excess));
}

static void take_runs(struct decoder *decoder, struct result *result)
{
    struct result_tape *tape = &result->tapes[0];
    SCOPED(extent) extent = extent_new(decoder->machine);
    mpz_sub(tape->first, extent.head, extent.cells[LEFT_SIDE]);
    mpz_add(tape->end, extent.head, extent.cells[RIGHT_SIDE]);
    struct runs runs = {blocks_new(decoder->machine, decoder->layout.width),
                        .whole = rle_tape_new(tape->first)};
    mpz_inits(runs.sides[LEFT_SIDE].count, runs.sides[RIGHT_SIDE].count, NULL);

    take_opening(decoder, extent.most_steps, &runs, result);
    take_side(decoder, &runs, LEFT_SIDE);
    take_side(decoder, &runs, RIGHT_SIDE);
    if (runs.context)
        open_context(decoder, &runs, result);
    take_stored(decoder, &runs, LEFT_SIDE);
    pass_free_room(decoder, &runs);
    add_middle(&runs, result);
    take_stored(decoder, &runs, RIGHT_SIDE);
    if (decoder->layout.finds_loops)
        take_loop(decoder, result);
    take_end(decoder);
    check_length(decoder, runs.whole.end, tape->end);

    result->as_runs = true;
    rle_tape_free(&tape->written);
    tape->written = rle_written(&runs.whole);
    rle_tape_free(&runs.whole);
    mpz_clears(runs.sides[LEFT_SIDE].count, runs.sides[RIGHT_SIDE].count, NULL);
}

struct result *printout_decode(const struct machine *machine, struct printout_layout layout,
                               number_source *source, void *context, struct buffer *problem)
{
    SCOPED(decoder) decoder = decoder_new(machine, layout, source, context, problem);
    struct result *result = result_new();
    if (layout.room)
        take_runs(&decoder, result);
    else
        take_cells(&decoder, NULL, result);
    if (!decoder.failed)
        return result;
    result_free(result);
    return NULL;
}

bool printout_update(const struct machine *machine, struct printout_layout layout,
                     number_source *source, void *context, const struct cell_range wanted[],
                     struct result *result)
{
    SCOPED(decoder) decoder = decoder_new(machine, layout, source, context, NULL);
    take_cells(&decoder, wanted, result);
    return !decoder.failed;
}
