/* Makes results, and finds the first way in which a deck's differs from the reference's. */
#include "tmc/machine/result.h"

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

struct result *result_of(const struct machine *machine, const struct configuration *now,
                         int64_t first, bool as_runs)
{
    struct result *result = result_new();
    result->as_runs = as_runs;
    result->outcome = now->outcome;
    result->state = now->state;
    mpz_set(result->steps, UNSIGNED_NUMBER(now->steps));
    for (size_t t = 0; t < machine->tape_count; t++) {
        const uint32_t length = tape_length(&machine->tapes[t]);
        mpz_set(result->tapes[t].head, WORD_NUMBER(first + now->tapes[t].head));
        mpz_set(result->tapes[t].first, WORD_NUMBER(first));
        mpz_set(result->tapes[t].end, WORD_NUMBER(first + length));

        struct rle_tape *written = &result->tapes[t].written;
        const struct cell_range range =
            cells_written(now->tapes[t].cells, (struct cell_range){0, length});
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
__attribute__((format(printf, 2, 3))) static bool differ(struct buffer *how, const char *format,
                                                         ...)
{
    BUFFER_FORMAT_ARGUMENTS(how, format);
    return false;
}

/* The number of the cell that is so far from `first`. */
static const char *spell_cell(mpz_srcptr first, int64_t cell, struct arena *arena)
{
    SCOPED_INTEGER(number);
    mpz_add(number, first, WORD_NUMBER(cell));
    return integer_spell(number, arena);
}

static bool tape_agrees(const struct machine *machine, size_t index, const struct result_tape *deck,
                        const struct cell_tape *reference, mpz_srcptr first, struct buffer *how)
{
    SCOPED(arena) arena = {0};
    if (cells_between(first, deck->head, INT64_MAX) != reference->head)
        return differ(how,
                      "the head of tape %zu is at %s in the deck, but at %s in the reference run",
                      index + 1, integer_spell(deck->head, &arena),
                      spell_cell(first, reference->head, &arena));

    const struct rle_tape *written = &deck->written;
    const struct symbol *symbols = machine->symbols.items;
    const int64_t length = tape_length(&machine->tapes[index]);
    SCOPED_MEMORY uint8_t *cells = memory_new((size_t)length, 1);
    rle_read(written, first, (size_t)length, cells);
    for (int64_t i = 0; i < length; i++)
        if (cells[i] != reference->cells[i])
            return differ(how,
                          "on tape %zu, cell %s is %s in the deck, but %s in the reference run",
                          index + 1, spell_cell(first, i, &arena), symbols[cells[i]].name,
                          symbols[reference->cells[i]].name);

    const bool is_within = mpz_cmp(written->first, first) >= 0 &&
                           cells_between(first, written->end, INT64_MAX) <= length;
    if (written->runs.count && !is_within)
        return differ(how, "the deck has a mark on a cell that the reference run never reached");
    return true;
}

/* From the broadest difference to the narrowest, since only the first is told. Symbols and states
 * are given by name, because two may share a label. */
bool result_agrees(const struct machine *machine, const struct result *deck,
                   const struct configuration *reference, mpz_srcptr first, struct buffer *how)
{
    SCOPED(arena) arena = {0};
    const struct state *states = machine->states.items;
    if (deck->outcome != reference->outcome)
        return differ(how, "the outcome is %s in the deck, but %s in the reference run",
                      outcome_name(deck->outcome), outcome_name(reference->outcome));
    if (number_magnitude(deck->steps) != reference->steps)
        return differ(how, "the deck took %s steps, but the reference run took %" PRIu64,
                      integer_spell(deck->steps, &arena), reference->steps);
    if (deck->state != reference->state)
        return differ(how, "the state is %s in the deck, but %s in the reference run",
                      states[deck->state].name, states[reference->state].name);
    for (size_t t = 0; t < machine->tape_count; t++)
        if (!tape_agrees(machine, t, &deck->tapes[t], &reference->tapes[t], first, how))
            return false;
    return true;
}
