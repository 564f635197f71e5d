/* Decodes the numbers that an -O3 deck prints, in the layout that printout.h gives. They may
 * come from any emulator, so each is checked. */
#include "tmc/machine/printout.h"

#include "tmc/machine/blocks.h"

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

struct decoder {
    struct numbers *numbers;
    const struct machine *machine;
    struct blocks blocks;
    size_t room;
    bool finds_loops;
    struct extent extent;
    struct result *result;
    uint64_t context, symbol;
    struct near_side sides[SIDES];
    struct rle_tape whole; /* with its blanks */
};

/* False if the number is no block of at most `most` cells. */
static bool unpack(const struct decoder *decoder, uint64_t block, size_t most, enum side side,
                   struct cells *cells)
{
    uint8_t from_head[COUNT_OF(cells->items)];
    cells->count = block_cells(&decoder->blocks, block, most, from_head);
    if (cells->count == SIZE_MAX)
        return false;
    for (size_t i = 0; i < cells->count; i++) {
        if (from_head[i] >= decoder->machine->symbols.count)
            return false;
        cells->items[side == LEFT_SIDE ? cells->count - 1 - i : i] = from_head[i];
    }
    return true;
}

static bool take_block(struct decoder *decoder, size_t most, enum side side, struct cells *cells)
{
    struct numbers *numbers = decoder->numbers;
    if (!numbers_take_natural(numbers, numbers->number))
        return false;
    if (mpz_size(numbers->number) <= WORD_LIMBS &&
        unpack(decoder, number_magnitude(numbers->number), most, side, cells))
        return true;
    buffer_format(numbers->problem,
                  "number %zu of the print-out is not a 1 followed by at most %zu cells in base %u",
                  numbers->taken, most, (unsigned)decoder->blocks.radix);
    return false;
}

static bool take_count(struct numbers *numbers, mpz_t count)
{
    if (!numbers_take_natural(numbers, count))
        return false;
    if (mpz_sgn(count) > 0)
        return true;
    buffer_format(numbers->problem, "number %zu of the print-out is 0, but should count a run",
                  numbers->taken);
    return false;
}

static bool take_steps(struct decoder *decoder)
{
    struct numbers *numbers = decoder->numbers;
    if (!numbers_take_natural(numbers, decoder->result->steps))
        return false;
    if (mpz_cmp(decoder->result->steps, decoder->extent.most_steps) <= 0)
        return true;
    buffer_add(numbers->problem, "the print-out has more steps than the deck's limit of ");
    buffer_add(numbers->problem, GROUPED_INTEGER(decoder->extent.most_steps));
    return false;
}

/* The numbers before the sides. */
static bool take_opening(struct decoder *decoder)
{
    struct numbers *numbers = decoder->numbers;
    const struct machine *machine = decoder->machine;
    const uint64_t least =
        decoder->numbers->finished ? 1 : 0; /* for the outcome and the state alike */
    const uint64_t last_context = decoder->numbers->finished ? 0 : UINT64_MAX;
    uint64_t outcome = 0;
    uint64_t state = 0;
    if (!numbers_take_word(numbers, "an outcome", least, OUTCOME_OUT_OF_STORE, &outcome) ||
        !numbers_take_word(numbers, "a state", least, machine->states.count, &state) ||
        !take_steps(decoder) || !numbers_take_natural(numbers, decoder->result->rules_used) ||
        !numbers_take_word(numbers, "a context", 0, last_context, &decoder->context) ||
        !numbers_take_word(numbers, "a symbol", 0, machine->symbols.count - 1, &decoder->symbol))
        return false;
    decoder->result->outcome = (enum outcome)outcome;
    decoder->result->state = (uint32_t)state - 1;
    return state || decoder->context;
}

static bool take_top(struct decoder *decoder, enum side side)
{
    struct numbers *numbers = decoder->numbers;
    /* The right side's runs lie above the left side's, though the two TOPs may meet. */
    const size_t least = rle_address(decoder->room, LEFT_SIDE, decoder->sides[LEFT_SIDE].stored);
    const size_t most = rle_address(decoder->room, RIGHT_SIDE, 0);
    uint64_t top = 0;
    if (!numbers_take_word(numbers, "the address of a run", least, most, &top))
        return false;
    if ((top - least) % RUN_COLUMNS != 0) {
        buffer_format(numbers->problem,
                      "number %zu of the print-out is even, but runs start at odd "
                      "addresses",
                      numbers->taken);
        return false;
    }
    decoder->sides[side].stored =
        (size_t)(side == LEFT_SIDE ? top - least : most - top) / RUN_COLUMNS;
    return true;
}

static bool take_side(struct decoder *decoder, enum side side)
{
    struct near_side *near = &decoder->sides[side];
    const size_t width = decoder->blocks.width;
    if (decoder->context)
        decoder->numbers->taken++;
    else if (!take_block(decoder, 2 * width, side, &near->cells))
        return false;
    return take_block(decoder, width, side, &near->block) &&
           take_count(decoder->numbers, near->count) && take_top(decoder, side);
}

/* Between moves, the block behind the head takes the place of LEFT or RIGHT. */
static bool open_context(struct decoder *decoder)
{
    const struct block_context context = context_parts(&decoder->blocks, decoder->context);
    const enum side behind = other_side(context.side);
    decoder->result->state = context.state;
    return unpack(decoder, context.behind, decoder->blocks.width, behind,
                  &decoder->sides[behind].cells);
}

/* Rising addresses are from left to right on both sides. */
static bool take_stored(struct decoder *decoder, enum side side)
{
    struct numbers *numbers = decoder->numbers;
    for (size_t i = 0; i < decoder->sides[side].stored; i++) {
        struct cells block;
        if (!take_block(decoder, decoder->blocks.width, side, &block) ||
            !take_count(numbers, numbers->number))
            return false;
        rle_add(&decoder->whole, block.items, block.count, numbers->number);
    }
    return true;
}

/* In a print-out, even the numbers that are out of date must be there. */
static bool pass_free_room(struct decoder *decoder)
{
    const size_t used = decoder->sides[LEFT_SIDE].stored + decoder->sides[RIGHT_SIDE].stored;
    const size_t count = (decoder->room - used) * RUN_COLUMNS;
    if (!decoder->numbers->finished) {
        decoder->numbers->taken += count;
        return true;
    }
    for (size_t i = 0; i < count; i++)
        if (!numbers_take_natural(decoder->numbers, decoder->numbers->number))
            return false;
    return true;
}

/* Adds all that lies between the two sides' stored runs, and finds the head. */
static void add_middle(struct decoder *decoder)
{
    const struct near_side *left = &decoder->sides[LEFT_SIDE];
    const struct near_side *right = &decoder->sides[RIGHT_SIDE];
    struct result *result = decoder->result;
    mpz_ptr head = result->tapes[0].head;
    struct rle_tape *whole = &decoder->whole;
    rle_add(whole, left->block.items, left->block.count, left->count);
    rle_add_once(whole, left->cells.items, left->cells.count);
    mpz_set(head, whole->end);

    bool looks_left = false;
    if (decoder->context)
        looks_left = context_side(decoder->context) == LEFT_SIDE;
    else if (result->outcome == OUTCOME_OFF_TAPE)
        looks_left = whole->runs.count == 0;
    else
        rle_add_once(whole, &(uint8_t){(uint8_t)decoder->symbol}, 1);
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
static bool take_loop(struct decoder *decoder)
{
    struct numbers *numbers = decoder->numbers;
    struct result *result = decoder->result;
    struct loop *loop = &result->loop;
    mpz_ptr parts[] = {loop->from, loop->period, loop->slowing, loop->gains[LEFT_SIDE],
                       loop->gains[RIGHT_SIDE]};
    if (!decoder->finds_loops)
        return true;
    if (!numbers->finished) {
        numbers->taken += COUNT_OF(parts);
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (!numbers_take_natural(numbers, parts[i]))
            return false;
    if (mpz_sgn(loop->from) == 0)
        return true;
    mpz_sub_ui(loop->from, loop->from, 1);
    result->never_halts = true;
    const char *flaw = find_flaw(decoder->machine, result);
    if (flaw)
        buffer_format(numbers->problem, "the print-out has an endless loop, but %s", flaw);
    return !flaw;
}

static bool check_length(struct decoder *decoder)
{
    struct buffer *problem = decoder->numbers->problem;
    mpz_ptr excess = decoder->numbers->number;
    mpz_sub(excess, decoder->whole.end, decoder->result->tapes[0].end);
    if (mpz_sgn(excess) == 0)
        return true;
    buffer_format(problem, "the print-out's runs are too %s for the tape, by ",
                  mpz_sgn(excess) > 0 ? "long" : "short");
    mpz_abs(excess, excess);
    buffer_add(problem, GROUPED_INTEGER(excess));
    return false;
}

static bool decode(struct decoder *decoder)
{
    if (!take_opening(decoder) || !take_side(decoder, LEFT_SIDE) || !take_side(decoder, RIGHT_SIDE))
        return false;
    if (decoder->context && !open_context(decoder))
        return false;
    if (!take_stored(decoder, LEFT_SIDE) || !pass_free_room(decoder))
        return false;
    add_middle(decoder);
    return take_stored(decoder, RIGHT_SIDE) && take_loop(decoder) &&
           numbers_at_end(decoder->numbers) && check_length(decoder);
}

struct result *printout_decode_runs(const struct machine *machine, struct printout_layout layout,
                                    struct numbers *numbers)
{
    struct result *result = result_new();
    struct result_tape *tape = &result->tapes[0];
    struct decoder decoder = {numbers,
                              machine,
                              blocks_new(machine, layout.width),
                              layout.room,
                              layout.finds_loops,
                              .result = result};
    struct extent *extent = &decoder.extent;
    *extent = extent_new(machine);
    mpz_inits(decoder.sides[LEFT_SIDE].count, decoder.sides[RIGHT_SIDE].count, NULL);
    mpz_sub(tape->first, extent->head, extent->cells[LEFT_SIDE]);
    mpz_add(tape->end, extent->head, extent->cells[RIGHT_SIDE]);
    decoder.whole = rle_new(tape->first);

    const bool valid = decode(&decoder);
    result->as_runs = true;
    rle_free(&tape->written);
    tape->written = rle_written(&decoder.whole);

    rle_free(&decoder.whole);
    mpz_clears(decoder.sides[LEFT_SIDE].count, decoder.sides[RIGHT_SIDE].count, NULL);
    extent_free(extent);
    if (valid)
        return result;
    result_free(result);
    return NULL;
}
