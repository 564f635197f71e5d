/* Chooses the lengths of tapes, and the places of heads and inputs, that a machine leaves open. */
#include "tmc/machine/reference.h"

enum {
    SIZING_STEPS = 100000000,
    SIZING_CELLS = 1000000, /* that a tape may gain */
    /* With several tapes, or in a search, the interpreter has no table. In look-ups of one, a step
     * then costs this much, and one more for every few transitions that it may have to try. */
    SEARCHED_STEP_COST = 10,
    TRANSITIONS_A_LOOKUP = 5,
};

uint64_t tapes_sizing_steps(const struct machine *machine)
{
    if (machine->tape_count == 1 && !machine->nondeterministic)
        return SIZING_STEPS;
    return SIZING_STEPS /
           (SEARCHED_STEP_COST + machine_most_transitions(machine) / TRANSITIONS_A_LOOKUP);
}

uint64_t tapes_start_sizing(const struct machine *machine, struct endless_run *run)
{
    if (machine->max_steps.is_given) {
        *run = endless_run_new(machine, MOST_CELLS);
        /* The machine's own limit ends a run, but bounds only each branch of a search. */
        if (machine->nondeterministic)
            return tapes_sizing_steps(machine);
        return NO_STEP_LIMIT;
    }
    uint32_t longest = 0;
    for (size_t i = 0; i < machine->tape_count; i++) {
        const struct tape shortest = tape_at_shortest(&machine->tapes[i]);
        longest = MAX(longest, tape_length(&shortest));
    }
    *run = endless_run_new(machine, MIN(longest + SIZING_CELLS, MOST_CELLS));
    return tapes_sizing_steps(machine);
}

/* A tape gets just the cells that the run needs, since each one adds to the deck. `used` is the
 * tape as that run left it, or NULL if it did not stop. Only how far its head went is kept. */
static void set_length(struct tape *tape, const struct tape *used)
{
    const uint32_t input_length = (uint32_t)tape->input.count - tape->lead; /* from the head */
    const uint32_t left = used ? tape_head(used) : DEFAULT_CELLS / 2;
    const uint32_t right = used ? tape_length(used) - left : DEFAULT_CELLS / 2 + input_length;
    if (!tape->head.is_given)
        tape->head = number_of(MAX(left, tape->lead));
    /* The input must fit even where the head never goes. */
    tape->length = number_of(tape_head(tape) + MAX(input_length, right));
}

void tapes_finish_sizing(struct machine *machine, const struct endless_run *run,
                         struct buffer *note)
{
    const enum outcome outcome = run->now.outcome;
    const bool stopped =
        outcome != OUTCOME_RUNNING && outcome != OUTCOME_OUT_OF_STORE && !run->out_of_cells;
    machine->lengths = stopped ? LENGTHS_SIZED : LENGTHS_DEFAULT;
    if (stopped)
        buffer_add(note, "sized by a reference run:");
    else
        buffer_add(note, "the machine did not stop within the bounds of the sizing run, so the "
                         "default is used:");
    for (size_t i = 0; i < machine->tape_count; i++) {
        struct tape *tape = &machine->tapes[i];
        set_length(tape, stopped ? &run->placed.tapes[i] : NULL);
        buffer_format(note, "%s tape length %u, head %u", i > 0 ? ";" : "", tape_length(tape),
                      tape_head(tape));
    }
    buffer_format(note, " (%s--tape-length and --head choose others)",
                  stopped ? "" : "--max-steps N sizes a tape for N steps; ");
    if (!stopped && machine_suits_runs(machine))
        buffer_add(note, "; -O3 has an endless tape, and is made for long runs; it can often prove "
                         "that a machine never halts");
}

void tapes_size(struct machine *machine, struct buffer *note)
{
    SCOPED(endless_run) run = {0};
    const uint64_t steps = tapes_start_sizing(machine, &run);
    endless_advance(&run, steps);
    tapes_finish_sizing(machine, &run, note);
}

#define TOO_LONG "the tape would be longer than the limit of %d cells"

static bool advise_runs(const struct machine *machine, struct error *error)
{
    error_append(error, "; only a deck from tmc -O3 goes further");
    if (!machine_suits_runs(machine))
        error_append(error, ", and only for a deterministic machine with one tape");
    return false;
}

/* The head goes in the middle, or on cell 0 of an endless tape, and the input at the head, unless
 * they have their cells. Each number starts as zero. */
static void find_places(const struct tape *tape, mpz_t length, mpz_t head, mpz_t origin)
{
    number_get(tape->length, length);
    if (!number_get(tape->head, head))
        mpz_tdiv_q_ui(head, length, 2);
    if (!number_get(tape->origin, origin))
        mpz_sub_ui(origin, head, tape->lead);
}

/* For a tape with a length. Places the head and the input, and finds whether both are on it. */
static bool place_tape(struct machine *machine, struct tape *tape, struct error *error)
{
    SCOPED_INTEGER(length);
    SCOPED_INTEGER(head);
    SCOPED_INTEGER(origin);
    find_places(tape, length, head, origin);
    if (mpz_sgn(origin) < 0) /* check_lead refuses it */
        mpz_set_ui(origin, 0);
    struct arena *arena = &machine->arena;
    tape->head = number_keep(head, arena);
    tape->origin = number_keep(origin, arena);

    const bool has_head = mpz_cmp(head, length) < 0;
    mpz_sub(length, length, origin);
    const bool has_input = mpz_cmp_ui(length, MAX(tape->input.count, 1)) >= 0;
    if (!has_head)
        return FAIL(error, machine->file, tape->line,
                    "the head is off the tape: it is at cell %s, and %s cells count from 0; move "
                    "the head or lengthen the tape (length or --tape-length)",
                    number_spell(tape->head, arena), number_spell(tape->length, arena));
    if (!has_input)
        return FAIL(error, machine->file, tape->line,
                    "the input runs off the tape of %s cells, with %zu symbols from cell %s; start "
                    "it further left or lengthen the tape (length or --tape-length)",
                    number_spell(tape->length, arena), tape->input.count,
                    number_spell(tape->origin, arena));
    return true;
}

static bool check_lead(const struct machine *machine, const struct tape *tape, struct error *error)
{
    return tape->lead <= tape_head(tape) ||
           FAIL(error, machine->file, tape->line,
                "the input has %u symbols left of the head, which is at cell %u; move the head "
                "(--head)",
                tape->lead, tape_head(tape));
}

/* A column must have room for sums of these numbers. */
static bool check_digits(const struct machine *machine, struct number number, const char *what,
                         size_t line, struct error *error)
{
    const uint32_t exponent = machine->digits - 2;
    return number_is_within(number, exponent) ||
           FAIL(error, machine->file, line,
                "%s may be up to 10^%u at -O3, in columns of %u digits; --digits makes them taller",
                what, exponent, machine->digits);
}

static bool check_numbers(const struct machine *machine, struct error *error)
{
    const struct tape *tape = &machine->tapes[0];
    return check_digits(machine, tape->length, "the tape's length", tape->line, error) &&
           check_digits(machine, tape->head, "the head's cell", tape->line, error) &&
           check_digits(machine, tape->origin, "the input's cell", tape->line, error) &&
           check_digits(machine, machine->max_steps, "--max-steps", 0, error);
}

bool tapes_place(struct machine *machine, bool takes_vast, struct error *error)
{
    takes_vast = takes_vast && machine_suits_runs(machine);
    if (takes_vast && !check_numbers(machine, error))
        return false;
    for (size_t i = 0; i < machine->tape_count; i++) {
        struct tape placed = machine->tapes[i];
        const bool is_vast = tape_is_vast(&placed);
        if (is_vast && !takes_vast) {
            error_set(error, machine->file, placed.line, TOO_LONG, MOST_CELLS);
            return advise_runs(machine, error);
        }
        if ((placed.length.is_given && !place_tape(machine, &placed, error)) ||
            !check_lead(machine, &placed, error))
            return false;
        if (is_vast) /* it is written out as it was given, and extent_new has the defaults */
            continue;
        if (tape_at_shortest(&placed).length.word > MOST_CELLS)
            return FAIL(error, machine->file, placed.line, TOO_LONG, MOST_CELLS);
        machine->tapes[i] = placed;
    }
    if (machine->max_steps.word <= MOST_STEPS || takes_vast)
        return true;
    error_set(error, machine->file, 0, "--max-steps is over the limit of %" PRIu64, MOST_STEPS);
    return advise_runs(machine, error);
}

struct extent extent_new(const struct machine *machine)
{
    const struct tape *tape = &machine->tapes[0];
    struct extent extent = {.at_most_steps = OUTCOME_STEP_LIMIT};
    mpz_ptr left = extent.cells[LEFT_SIDE];
    mpz_ptr right = extent.cells[RIGHT_SIDE];
    mpz_inits(extent.head, extent.origin, left, right, extent.most_steps, NULL);
    if (!number_get(machine->max_steps, extent.most_steps)) {
        mpz_ui_pow_ui(extent.most_steps, 10, most_count_digits(machine));
        extent.at_most_steps = OUTCOME_OUT_OF_STORE;
    }

    find_places(tape, right, extent.head, extent.origin);
    if (tape_has_end(tape, RIGHT_SIDE)) {
        mpz_sub(right, right, extent.head);
    } else {
        mpz_sub(right, extent.origin, extent.head);
        mpz_abs(right, right);
        mpz_add_ui(right, right, tape->input.count + 1);
        mpz_add(right, right, extent.most_steps);
    }
    mpz_set(left, tape_has_end(tape, LEFT_SIDE) ? extent.head : right);
    return extent;
}

void extent_free(struct extent *extent)
{
    mpz_clears(extent->head, extent->origin, extent->cells[LEFT_SIDE], extent->cells[RIGHT_SIDE],
               extent->most_steps, NULL);
}
