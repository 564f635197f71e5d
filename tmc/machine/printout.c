/* Decodes the numbers that a deck prints, in the layout that printout.h gives, into a result. They
 * may come from any emulator, so each is checked. */
#include "tmc/machine/printout.h"

#include <inttypes.h>

#include "lib/limits.h"

struct decoder {
    const struct machine *machine;
    size_t width;
    struct numbers *numbers;
    const struct cell_range *wanted; /* one for each tape, or NULL for every cell */
    mpz_t left, right;               /* the stacks beside the head of the tape being decoded */
};

/* A tape with a cell to a column. The places of cells that are not wanted are skipped. */
static bool decode_cells(struct decoder *decoder, size_t length, struct cell_range wanted,
                         struct cell_tape *tape)
{
    uint64_t word = 0;
    if (!numbers_take_word(decoder->numbers, "a head", 0, length + 1, &word))
        return false;
    tape->head = (int64_t)word - 1;
    const size_t start = decoder->numbers->taken;
    decoder->numbers->taken += (size_t)wanted.first;
    for (int64_t i = wanted.first; i < wanted.end; i++) {
        if (!numbers_take_word(decoder->numbers, "a symbol", 0, decoder->machine->symbols.count - 1,
                               &word))
            return false;
        tape->cells[i] = (uint8_t)word;
    }
    decoder->numbers->taken = start + length;
    return true;
}

/* Empties a stack of exactly `count` cells into cells[top], cells[top + stride], ... */
static bool unpack(const struct decoder *decoder, mpz_t stack, uint8_t *cells, int64_t top,
                   int64_t count, int64_t stride)
{
    const size_t radix = printout_radix(decoder->machine);
    bool valid = mpz_sgn(stack) > 0;
    for (int64_t i = 0; valid && i < count; i++) {
        const unsigned long symbol = mpz_tdiv_q_ui(stack, stack, radix);
        cells[top + i * stride] = (uint8_t)symbol;
        valid = symbol < decoder->machine->symbols.count;
    }
    /* Only the leading 1 should be left. */
    if (valid && mpz_cmp_ui(stack, 1) == 0)
        return true;
    buffer_format(decoder->numbers->problem,
                  "the print-out's column for cell %" PRId64 " is not a 1 followed by %" PRId64
                  " cells in base %zu",
                  MAX(top, 0), count, radix);
    return false;
}

/* The cells of a packed column, counted from 0. */
static struct cell_range column_cells(const struct decoder *decoder, int64_t length, int64_t column)
{
    const int64_t width = (int64_t)decoder->width;
    return range_intersect((struct cell_range){column * width, (column + 1) * width},
                           (struct cell_range){0, length});
}

/* The head stands as far into its column as LEFT has cells. */
static int64_t find_head(struct decoder *decoder, int64_t length, int64_t column)
{
    const struct cell_range cells = column_cells(decoder, length, column);
    if (column < 0)
        return -1;
    if (range_is_empty(cells))
        return length; /* off the right end */
    int64_t head = cells.first;
    mpz_set(decoder->numbers->number, decoder->left);
    for (; head < cells.end - 1 && mpz_cmp_ui(decoder->numbers->number, 1) > 0; head++)
        mpz_tdiv_q_ui(decoder->numbers->number, decoder->numbers->number,
                      printout_radix(decoder->machine));
    return head;
}

/* Takes the next number as the column that holds `cells`. */
static bool decode_column(struct decoder *decoder, struct cell_range cells, uint8_t symbol,
                          struct cell_tape *tape)
{
    const int64_t count = cells.end - cells.first;
    const int64_t head = tape->head;
    if (!numbers_take_natural(decoder->numbers, decoder->numbers->number))
        return false;
    /* The cell nearest the head is on top, so columns to its left unpack leftwards. */
    if (head >= cells.end)
        return unpack(decoder, decoder->numbers->number, tape->cells, cells.end - 1, count, -1);
    if (head < cells.first)
        return unpack(decoder, decoder->numbers->number, tape->cells, cells.first, count, 1);
    tape->cells[head] = symbol;
    return unpack(decoder, decoder->left, tape->cells, head - 1, head - cells.first, -1) &&
           unpack(decoder, decoder->right, tape->cells, head + 1, cells.end - head - 1, 1);
}

/* COLUMN, LEFT, SYMBOL and RIGHT, and then the columns that hold any wanted cell. */
static bool decode_packed(struct decoder *decoder, int64_t length, struct cell_range wanted,
                          struct cell_tape *tape)
{
    const int64_t width = (int64_t)decoder->width;
    const size_t columns = printout_columns((size_t)length, decoder->width);
    uint64_t head_column = 0;
    uint64_t symbol = 0;
    if (!numbers_take_word(decoder->numbers, "the head's column", FIRST_COLUMN - 1,
                           FIRST_COLUMN + columns, &head_column) ||
        !numbers_take_natural(decoder->numbers, decoder->left) ||
        !numbers_take_word(decoder->numbers, "a symbol", 0, decoder->machine->symbols.count - 1,
                           &symbol) ||
        !numbers_take_natural(decoder->numbers, decoder->right))
        return false;
    tape->head = find_head(decoder, length, (int64_t)head_column - FIRST_COLUMN);
    const size_t start = decoder->numbers->taken;
    decoder->numbers->taken += (size_t)(wanted.first / width);
    for (int64_t column = wanted.first / width; column * width < wanted.end; column++)
        if (!decode_column(decoder, column_cells(decoder, length, column), (uint8_t)symbol, tape))
            return false;
    decoder->numbers->taken = start + columns;
    return true;
}

static bool decode_tape(struct decoder *decoder, size_t index, struct cell_tape *tape)
{
    const uint32_t length = tape_length(&decoder->machine->tapes[index]);
    struct cell_range wanted = {0, length};
    if (decoder->wanted)
        wanted = range_intersect(decoder->wanted[index], wanted);
    /* An earlier call's cells are kept, so that those not wanted stay as they were. */
    if (!tape->cells)
        tape->cells = memory_new(length, 1);
    if (decoder->width == UNPACKED)
        return decode_cells(decoder, length, wanted, tape);
    return decode_packed(decoder, length, wanted, tape);
}

static bool decode(struct decoder *decoder, struct configuration *now)
{
    const struct machine *machine = decoder->machine;
    uint64_t outcome = 0;
    uint64_t state = 0;
    const enum outcome least_outcome = decoder->numbers->finished ? OUTCOME_HALT : OUTCOME_RUNNING;
    enum outcome last_outcome = OUTCOME_STEP_LIMIT;
    if (machine->nondeterministic)
        last_outcome = OUTCOME_OUT_OF_STORE;
    if (!numbers_take_word(decoder->numbers, "an outcome", least_outcome, last_outcome, &outcome) ||
        !numbers_take_word(decoder->numbers, "a state", 1, machine->states.count, &state) ||
        !numbers_take_word(decoder->numbers, "the steps", 0, MOST_STEPS, &now->steps))
        return false;
    now->outcome = (enum outcome)outcome;
    now->state = (uint32_t)state - 1;
    for (size_t t = 0; t < machine->tape_count; t++)
        if (!decode_tape(decoder, t, &now->tapes[t]))
            return false;
    return numbers_at_end(decoder->numbers);
}

static bool decode_configuration(struct decoder decoder, struct configuration *now)
{
    mpz_inits(decoder.left, decoder.right, NULL);
    const bool valid = decode(&decoder, now);
    mpz_clears(decoder.left, decoder.right, NULL);
    return valid;
}

bool printout_decode_cells(const struct machine *machine, size_t width, number_source *source,
                           void *context, const struct cell_range wanted[],
                           struct configuration *now)
{
    SCOPED(buffer) problem = {0};
    struct numbers numbers = numbers_new(machine->digits, source, context, false, &problem);
    const bool valid =
        decode_configuration((struct decoder){machine, width, &numbers, .wanted = wanted}, now);
    numbers_free(&numbers);
    return valid;
}

/* Frees the numbers. */
static struct result *decode_result(const struct machine *machine, struct printout_layout layout,
                                    struct numbers numbers)
{
    struct result *result = NULL;
    struct configuration now = {0};
    if (layout.room)
        result = printout_decode_runs(machine, layout, &numbers);
    else if (decode_configuration((struct decoder){machine, layout.width, .numbers = &numbers},
                                  &now))
        result = result_of(machine, &now, 0, false);
    configuration_free(&now);
    numbers_free(&numbers);
    return result;
}

struct result *printout_read(const struct machine *machine, struct printout_layout layout,
                             const char *text, struct buffer *problem)
{
    return decode_result(machine, layout,
                         numbers_new(machine->digits, number_from_text, &text, true, problem));
}

struct result *printout_decode(const struct machine *machine, struct printout_layout layout,
                               number_source *source, void *context)
{
    SCOPED(buffer) problem = {0};
    struct result *result = decode_result(
        machine, layout, numbers_new(machine->digits, source, context, false, &problem));
    return result;
}
