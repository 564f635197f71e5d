/* A comparison takes the path that a user would: compile to text, read the deck back with its
 * notes, run it, and decode what it prints. */
#include "engine/tmdiff/comparison.h"

#include "engine/run.h"
#include "engine/verify/verify.h"
#include "tmc/machine/search.h"

/* A deck and its notes, read back from its text, and an Engine to run it. */
struct shared_deck {
    struct deck *deck;
    struct notes notes;
    struct engine *engine;
};

struct comparison comparison_failure(enum comparison_status status, const char *format, ...)
{
    SCOPED(buffer) reason = {0};
    BUFFER_FORMAT_ARGUMENTS(&reason, format);
    struct comparison comparison = {.status = status};
    error_set(&comparison.reason, NULL, 0, "%s", buffer_text(&reason));
    return comparison;
}

/* A correct deck passes through itself only a few times for each look at a tape. */
static count_t card_limit(const struct machine *machine, const struct deck *deck, uint64_t steps)
{
    enum { PASSES_A_LOOK = 8, EXTRA_STEPS = 2 /* for setting up and for printing */ };
    uint32_t transitions = 1;
    if (machine->tape_count > 1) /* each of a state's transitions may be tried in turn */
        transitions = machine_most_transitions(machine);
    const count_t looks = ((count_t)steps + EXTRA_STEPS) * machine->tape_count * (transitions + 1);
    return looks * PASSES_A_LOOK * (deck->cards + deck->pairs + deck->columns);
}

uint64_t reference_steps(const struct machine *machine, uint64_t most_steps)
{
    SCOPED(endless_run) run = endless_run_new(machine, MOST_CELLS);
    endless_advance(&run, most_steps);
    return run.now.outcome == OUTCOME_RUNNING ? NO_STEP_LIMIT : run.now.steps;
}

/* The most steps that a correct deck takes, counting every branch and every round of a search. */
static uint64_t steps_allowed(const struct machine *machine)
{
    enum { ROUNDS = 64 };
    if (!machine->nondeterministic)
        return reference_steps(machine, NO_STEP_LIMIT);
    struct survey survey;
    search_survey(machine, NO_STEP_LIMIT, &survey);
    const double steps = survey.unmerged_steps * ROUNDS * (machine_most_transitions(machine) + 1);
    return (uint64_t)MIN(steps, (double)(UINT64_C(1) << 50));
}

static bool same_tape(const struct tape *a, const struct tape *b)
{
    if (tape_length(a) != tape_length(b) || tape_head(a) != tape_head(b) ||
        tape_origin(a) != tape_origin(b) || (!a->origin.is_given && a->lead != b->lead) ||
        a->input.count != b->input.count)
        return false;
    return a->input.count == 0 || memcmp(a->input.items, b->input.items, a->input.count) == 0;
}

/* The same in all but names. */
static bool same_machine(const struct machine *a, const struct machine *b)
{
    if (machine_step_limit(a) != machine_step_limit(b) || a->start != b->start ||
        a->tape_count != b->tape_count || a->symbols.count != b->symbols.count ||
        a->states.count != b->states.count || a->transitions.count != b->transitions.count ||
        a->nondeterministic != b->nondeterministic)
        return false;
    for (size_t i = 0; i < a->states.count; i++)
        if (a->states.items[i].ending != b->states.items[i].ending ||
            a->states.items[i].accepts_if_stuck != b->states.items[i].accepts_if_stuck)
            return false;
    for (size_t t = 0; t < a->tape_count; t++)
        if (!same_tape(&a->tapes[t], &b->tapes[t]))
            return false;
    const struct transition *transitions = a->transitions.items;
    for (size_t i = 0; i < a->transitions.count; i++)
        if (memcmp(&transitions[i], &b->transitions.items[i], TRANSITION_MEANING_SIZE) != 0)
            return false;
    return true;
}

/* aerun knows the machine only from the deck's notes, so they must hold the same one. */
static bool check_notes(const struct machine *machine, const struct notes *notes,
                        struct error *error)
{
    if (!notes->machine || !same_machine(machine, notes->machine))
        return FAIL(error, NULL, 0, "the deck's notes carry another machine");
    return true;
}

/* Symbols are parted as they are in a word. */
static void write_output(const struct machine *machine, const struct result *result,
                         struct buffer *out)
{
    const struct rle_tape *tape = &result->tapes[0].written;
    const size_t most =
        outcome_is_unknown(result->outcome) ? UNENDED_OUTPUT_BYTES : MOST_OUTPUT_BYTES;
    const bool letters = machine_has_letters(machine);
    const size_t count = (size_t)cells_between(tape->first, tape->end, (int64_t)most + 1);
    SCOPED_MEMORY uint8_t *cells = memory_new(count, 1);
    rle_read(tape, tape->first, count, cells);
    out->length = 0;
    for (size_t i = 0; i < count && out->length <= most; i++) {
        if (!letters && i > 0)
            buffer_char(out, ' ');
        buffer_add(out, cells[i] == BLANK_SYMBOL ? "_" : machine->symbols.items[cells[i]].label);
    }
}

/* Decodes as aerun does, but by the machine and the input that were run, and with none of aerun's
 * limits, since it is known to stop. A print-out that cannot be decoded disagrees. `ending` is what
 * emulator_run has to add. */
static struct comparison judge_printout(const struct harness *harness,
                                        const struct machine *machine, const struct notes *notes,
                                        const char *printed, const char *ending)
{
    struct comparison comparison = {.status = COMPARISON_DISAGREES, .width = notes->layout.width};
    SCOPED(verdict) verdict = {0};
    verdict.result = printout_read(machine, notes->layout, printed, &verdict.reason);
    const struct result *result = verdict.result;
    if (result) {
        comparison.outcome = result->outcome;
        comparison.state = result->state;
        comparison.missing = missing_find(notes->machine, result);
        comparison.steps = (uint64_t)nearest_within(result->steps, 0, INT64_MAX);
        comparison.used_rules = mpz_sgn(result->rules_used) > 0;
        comparison.never_halts = result->never_halts;
        struct check_limits limits = NO_CHECK_LIMITS;
        if (harness->check_steps && outcome_is_unknown(result->outcome))
            limits.steps = harness->check_steps;
        limits.loop_suffices = harness->loop_suffices;
        verdict_check(&verdict, machine, limits);
        comparison.unchecked = harness->check_steps && verdict.check == CHECK_NONE;
        if (verdict.check == CHECK_AGREE || comparison.unchecked)
            comparison.status = COMPARISON_AGREES;
    }
    if (comparison.status == COMPARISON_DISAGREES)
        error_set(&comparison.reason, NULL, 0, "%s%s", buffer_text(&verdict.reason), ending);
    else if (harness->output)
        write_output(machine, result, harness->output);
    return comparison;
}

/* In slices, so that a signal is noticed. `most_slices` is 0 for any number. */
static void run_engine(struct engine *engine, count_t most_cards, uint64_t most_slices)
{
    uint64_t slices = 0;
    while (engine_advance(engine, most_cards) == PAUSE_SLICE && !interrupted())
        if (++slices == most_slices)
            break;
}

static struct comparison compare_on_engine(const struct harness *harness,
                                           const struct shared_deck *loaded,
                                           const struct machine *machine)
{
    struct engine *engine = loaded->engine;
    count_t limit = NO_CARD_LIMIT;
    if (!harness->check_steps)
        limit = card_limit(machine, loaded->deck, steps_allowed(machine));
    const count_t allowed = harness->most_cards ? MIN(limit, harness->most_cards) : limit;
    run_engine(engine, allowed, harness->most_slices);
    if (engine->state == ENGINE_STOPPED)
        return judge_printout(harness, machine, &loaded->notes, buffer_text(&engine->printed), "");
    if (engine->state == ENGINE_FAULT)
        return comparison_failure(COMPARISON_DISAGREES, "the Engine faults on line %zu: %.900s",
                                  engine->fault.line, engine->fault.message);
    if (engine->cards.read >= limit)
        return comparison_failure(COMPARISON_DISAGREES, "the deck does not stop");
    return comparison_failure(
        COMPARISON_GIVEN_UP,
        "its deck needs more work than one run is allowed; try a lower --max-steps");
}

/* NULL on failure. */
static struct shared_deck *read_back(const struct machine *machine, struct buffer *text,
                                     struct error *error)
{
    struct shared_deck *loaded = memory_new(1, sizeof *loaded);
    loaded->deck = deck_parse(buffer_text(text), "deck", &(struct deck_options){0}, error);
    if (!loaded->deck || !notes_read(&loaded->notes, loaded->deck, error) ||
        !check_notes(machine, &loaded->notes, error)) {
        shared_deck_free(loaded);
        return NULL;
    }
    loaded->engine = engine_new(loaded->deck, &(struct engine_options){.strict = true});
    return loaded;
}

struct shared_deck *shared_deck_new(const struct machine *machine,
                                    const struct construction *construction)
{
    SCOPED(buffer) text = {0};
    struct error ignored; /* compare_machine will meet it again */
    if (!compile(machine, construction, &text, &ignored))
        return NULL;
    return read_back(machine, &text, &ignored);
}

void shared_deck_free(struct shared_deck *shared)
{
    if (!shared)
        return;
    engine_free(shared->engine);
    notes_free(&shared->notes);
    deck_free(shared->deck);
    free(shared);
}

struct comparison compare_shared(const struct harness *harness, struct shared_deck *shared,
                                 const struct machine *machine)
{
    engine_restart(shared->engine);
    if (!inspect_give_inputs(&shared->notes, shared->engine, machine))
        return (struct comparison){.status = COMPARISON_SKIPPED};
    return compare_on_engine(harness, shared, machine);
}

/* A deck that cannot be read back is the compiler's fault, and so a disagreement. */
struct comparison compare_deck(const struct harness *harness, const struct machine *machine,
                               struct buffer *text)
{
    struct error error;
    SCOPED_POINTER(shared_deck) loaded = read_back(machine, text, &error);
    if (!loaded)
        return comparison_failure(COMPARISON_DISAGREES, "%s", error.message);
    if (!harness->emulator)
        return compare_on_engine(harness, loaded, machine);
    SCOPED(buffer) printed = {0};
    struct comparison run = emulator_run(harness, text, &printed);
    run.timed_out = run.status == COMPARISON_DISAGREES;
    if (run.status != COMPARISON_AGREES)
        return run;
    return judge_printout(harness, machine, &loaded->notes, buffer_text(&printed),
                          run.reason.message);
}

struct comparison compare_machine(const struct harness *harness, const struct machine *machine,
                                  const struct construction *construction)
{
    /* A step limit bounds each branch, but not how many there are. A search that outgrows its
     * sizing run might take for ever, and its deck may rightly run out of room. */
    if (machine->nondeterministic && !room_choose(machine).enough)
        return comparison_failure(COMPARISON_SKIPPED,
                                  "its branches have not all stopped, and are too many or too long "
                                  "to search; a lower --max-steps cuts them short");
    SCOPED(buffer) text = {0};
    struct error refusal;
    if (!construction_validate(construction, &refusal))
        return comparison_failure(COMPARISON_DISAGREES, "the machine does not compile: %.900s",
                                  refusal.message);
    if (!compile(machine, construction, &text, &refusal))
        return comparison_failure(COMPARISON_SKIPPED, "%s", refusal.message);
    if (harness->tamper)
        harness->tamper(&text);
    return compare_deck(harness, machine, &text);
}

/* A fault is left for a checked run to report. That run goes only as far as this one's result lets
 * it, so this one must not end early for a fault that only --strict finds. */
struct result *run_unchecked(const struct machine *machine, const struct construction *construction,
                             uint64_t most_cards)
{
    SCOPED_POINTER(shared_deck) loaded = shared_deck_new(machine, construction);
    if (!loaded)
        return NULL;
    loaded->engine->options.strict = false;
    run_engine(loaded->engine, most_cards, 0);
    if (loaded->engine->state != ENGINE_STOPPED)
        return NULL;
    SCOPED(buffer) ignored = {0};
    const char *printed = buffer_text(&loaded->engine->printed);
    return printout_read(machine, loaded->notes.layout, printed, &ignored);
}
