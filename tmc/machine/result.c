/* Makes results, and finds the first way in which a deck's differs from the reference's. */
#include "tmc/machine/result.h"

#include <inttypes.h>

struct result *result_new(void)
{
    struct result *result = memory_new(1, sizeof *result);
    struct loop *loop = &result->loop;
    mpz_inits(result->steps, loop->from, loop->period, loop->slowing, loop->gains[LEFT_SIDE],
              loop->gains[RIGHT_SIDE], NULL);
    mpz_init_set_si(result->rules_used, -1);
    for (size_t t = 0; t < MOST_TAPES; t++) {
        struct result_tape *tape = &result->tapes[t];
        mpz_inits(tape->head, tape->first, tape->end, NULL);
        tape->written = rle_tape_new(tape->first);
    }
    return result;
}

void result_free(struct result *result)
{
    if (!result)
        return;
    struct loop *loop = &result->loop;
    mpz_clears(result->steps, result->rules_used, loop->from, loop->period, loop->slowing,
               loop->gains[LEFT_SIDE], loop->gains[RIGHT_SIDE], NULL);
    for (size_t t = 0; t < MOST_TAPES; t++) {
        struct result_tape *tape = &result->tapes[t];
        mpz_clears(tape->head, tape->first, tape->end, NULL);
        rle_tape_free(&tape->written);
    }
    free(result);
}

void result_read_heads(const struct machine *machine, const struct result *result, uint8_t reads[])
{
    for (size_t t = 0; t < machine->tape_count; t++)
        rle_read(&result->tapes[t].written, result->tapes[t].head, 1, &reads[t]);
}

struct missing missing_find(const struct machine *machine, const struct result *result)
{
    const bool unmatched = result->outcome == OUTCOME_STUCK || result->outcome == OUTCOME_REJECT;
    if (!unmatched || machine->states.items[result->state].ending)
        return (struct missing){0};
    struct missing missing = {.found = true, .state = result->state};
    result_read_heads(machine, result, missing.reads);
    return missing;
}

/* From the first cell that is not blank to the last. */
static struct cell_range find_written(const uint8_t cells[], int64_t length)
{
    struct cell_range written = {0, length};
    while (written.end > 0 && cells[written.end - 1] == BLANK_SYMBOL)
        written.end--;
    while (written.first < written.end && cells[written.first] == BLANK_SYMBOL)
        written.first++;
    return written;
}

void result_update(struct result *result, const struct machine *machine,
                   const struct configuration *now, int64_t first)
{
    result->outcome = now->outcome;
    result->state = now->state;
    mpz_set(result->steps, UNSIGNED_NUMBER(now->steps));
    for (size_t t = 0; t < machine->tape_count; t++) {
        struct result_tape *tape = &result->tapes[t];
        mpz_set(tape->head, WORD_NUMBER(first + now->tapes[t].head));
        mpz_set(tape->first, WORD_NUMBER(first));
        mpz_set(tape->end, WORD_NUMBER(first + tape_length(&machine->tapes[t])));
    }
}

struct result *result_of(const struct machine *machine, const struct configuration *now,
                         int64_t first, bool as_runs)
{
    struct result *result = result_new();
    result->as_runs = as_runs;
    result_update(result, machine, now, first);
    for (size_t t = 0; t < machine->tape_count; t++) {
        struct rle_tape *written = &result->tapes[t].written;
        const uint32_t length = tape_length(&machine->tapes[t]);
        const struct cell_range range = find_written(now->tapes[t].cells, length);
        const uint8_t *cells = now->tapes[t].cells + range.first;
        const size_t count = (size_t)(range.end - range.first);
        if (!as_runs) {
            written->cells.items = memory_new(length, 1);
            memcpy(written->cells.items + range.first, cells, count);
            rle_set_loose(written, range);
        } else if (count > 0) {
            mpz_set(written->first, WORD_NUMBER(first + range.first));
            mpz_set(written->end, written->first);
            rle_add_once(written, cells, count);
        }
    }
    return result;
}

bool result_is_on_tape(const struct result_tape *tape)
{
    return mpz_cmp(tape->head, tape->first) >= 0 && mpz_cmp(tape->head, tape->end) < 0;
}

/* Always false, so that a comparison can return it. */
static bool differ(struct buffer *how, const char *what, const char *deck, const char *reference)
{
    buffer_format(how, "%s is %s in the deck, but %s in the reference run", what, deck, reference);
    return false;
}

static void write_cell(mpz_srcptr first, int64_t cell, struct buffer *how)
{
    SCOPED_INTEGER(number);
    mpz_set(number, WORD_NUMBER(cell));
    mpz_add(number, number, first);
    buffer_integer(how, number);
}

static bool heads_agree(size_t tape, mpz_srcptr deck, int64_t reference, mpz_srcptr first,
                        struct buffer *how)
{
    if (cells_between(first, deck, INT64_MAX) == reference)
        return true;
    buffer_format(how, "the head of tape %zu is at ", tape + 1);
    buffer_integer(how, deck);
    buffer_add(how, " in the deck, but at ");
    write_cell(first, reference, how);
    buffer_add(how, " in the reference run");
    return false;
}

static bool cells_agree(const struct machine *machine, size_t tape, const struct rle_tape *deck,
                        const uint8_t reference[], mpz_srcptr first, struct buffer *how)
{
    const int64_t length = tape_length(&machine->tapes[tape]);
    SCOPED_MEMORY uint8_t *cells = memory_new((size_t)length, 1);
    rle_read(deck, first, (size_t)length, cells);
    int64_t same = 0;
    while (same < length && cells[same] == reference[same])
        same++;
    if (same < length) {
        buffer_format(how, "on tape %zu, cell ", tape + 1);
        write_cell(first, same, how);
        differ(how, "", machine->symbols.items[cells[same]].name,
               machine->symbols.items[reference[same]].name);
    }
    return same == length;
}

/* Whether all the deck's marks are among the `length` cells from `first` on. */
static bool marks_are_within(const struct rle_tape *deck, mpz_srcptr first, int64_t length,
                             struct buffer *how)
{
    if (!deck->runs.count ||
        (mpz_cmp(deck->first, first) >= 0 && cells_between(first, deck->end, INT64_MAX) <= length))
        return true;
    buffer_add(how, "the deck has a mark on a cell that the reference run never reached");
    return false;
}

/* From the broadest difference to the narrowest, since only the first is told. Symbols and states
 * are given by name, because two may share a label. */
bool result_agrees(const struct machine *machine, const struct result *deck,
                   const struct configuration *reference, mpz_srcptr first, struct buffer *how)
{
    if (deck->outcome != reference->outcome)
        return differ(how, "the outcome", outcome_name(deck->outcome),
                      outcome_name(reference->outcome));
    if (number_magnitude(deck->steps) != reference->steps) {
        buffer_add(how, "the deck took ");
        buffer_integer(how, deck->steps);
        buffer_format(how, " steps, but the reference run took %" PRIu64, reference->steps);
        return false;
    }
    if (deck->state != reference->state)
        return differ(how, "the state", machine->states.items[deck->state].name,
                      machine->states.items[reference->state].name);
    for (size_t t = 0; t < machine->tape_count; t++) {
        const struct result_tape *tape = &deck->tapes[t];
        if (!heads_agree(t, tape->head, reference->tapes[t].head, first, how) ||
            !cells_agree(machine, t, &tape->written, reference->tapes[t].cells, first, how) ||
            !marks_are_within(&tape->written, first, tape_length(&machine->tapes[t]), how))
            return false;
    }
    return true;
}
