/* Making a disagreement small: try to cut away one part after another, and keep each cut that
 * leaves the deck still wrong. */
#include "engine/tmdiff/comparison.h"

#include "tmc/machine/search.h"

enum {
    BUDGET = 1000, /* in comparisons, not seconds, so that the result is the same on any computer */
    EMULATOR_COST = 10,  /* of a comparison that starts a process */
    TIME_OUT_COST = 250, /* of one that had to be waited out */
    LINEAR_STEPS = 8,
};

/* In the order they are tried, which puts first those that make later comparisons quicker. */
enum cut_kind { CUT_STEPS, CUT_TAPE, CUT_STATE, CUT_SYMBOL, CUT_TRANSITION, CUT_INPUT, CUT_CELLS };

struct cut {
    enum cut_kind kind;
    uint32_t index; /* among the cuts of its kind */
};

/* The ways to shorten each tape's input, and its spare cells. */
enum { INPUT_HALF, INPUT_ONE, INPUT_VARIANTS };
enum { RIGHT_HALF, LEFT_HALF, RIGHT_ONE, LEFT_ONE, CELL_VARIANTS };

/* Whether the cut leaves out this tape, state, symbol or transition. */
static bool omits(struct cut cut, enum cut_kind kind, size_t number)
{
    return cut.kind == kind && cut.index == number;
}

/* Those after the omitted one move down to close the gap. */
static uint32_t renumber(struct cut cut, enum cut_kind kind, uint32_t number)
{
    if (cut.kind == kind && number > cut.index)
        return number - 1;
    return number;
}

/* The omitted symbol becomes the blank. */
static uint16_t renumber_symbol(struct cut cut, uint16_t symbol)
{
    if (symbol == ANY)
        return ANY;
    if (omits(cut, CUT_SYMBOL, symbol))
        return BLANK_SYMBOL;
    return (uint16_t)renumber(cut, CUT_SYMBOL, symbol);
}

/* Transitions are copied in order, so those of the same state are the last ones. */
static bool clashes(const struct machine *copy, const struct transition *transition)
{
    for (size_t i = copy->transitions.count;
         i > 0 && copy->transitions.items[i - 1].from == transition->from; i--)
        if (memcmp(&copy->transitions.items[i - 1], transition, TRANSITION_KEY_SIZE) == 0)
            return true;
    return false;
}

/* A transition that reads the omitted symbol is dropped. One that enters the omitted state goes to
 * the start instead. */
static void copy_transition(struct machine *copy, const struct transition *transition, size_t tapes,
                            struct cut cut, struct error *error)
{
    struct transition kept = {.from = renumber(cut, CUT_STATE, transition->from),
                              .to = copy->start};
    if (!omits(cut, CUT_STATE, transition->to))
        kept.to = renumber(cut, CUT_STATE, transition->to);
    for (uint32_t t = 0; t < tapes; t++) {
        if (omits(cut, CUT_TAPE, t))
            continue;
        if (omits(cut, CUT_SYMBOL, transition->read[t]))
            return;
        const uint32_t tape = renumber(cut, CUT_TAPE, t);
        kept.read[tape] = renumber_symbol(cut, transition->read[t]);
        kept.write[tape] = renumber_symbol(cut, transition->write[t]);
        kept.move[tape] = transition->move[t];
    }
    /* Without one of its tapes, a transition may read the same as an earlier one. */
    if (cut.kind == CUT_TAPE && !copy->nondeterministic && clashes(copy, &kept))
        return;
    machine_add_transition(copy, &kept, error);
}

/* A cut of steps, input or cells leaves nothing out: it changes the whole copy afterwards. A part
 * of a valid machine is within every limit, so adding it cannot fail. */
static struct machine *copy_without(const struct machine *machine, struct cut cut)
{
    struct error error;
    struct machine *copy = machine_new(machine->file);
    copy->max_steps = machine->max_steps;
    copy->nondeterministic = machine->nondeterministic;
    copy->start = renumber(cut, CUT_STATE, machine->start);
    copy->tape_count = 0;
    for (size_t i = 0; i < machine->symbols.count; i++)
        if (!omits(cut, CUT_SYMBOL, i))
            machine_add_symbol(copy, machine->symbols.items[i].name, NULL, 0, &error);
    for (size_t i = 0; i < machine->states.count; i++)
        if (!omits(cut, CUT_STATE, i) &&
            machine_add_state(copy, machine->states.items[i].name, NULL, 0, &error)) {
            struct state *added = &copy->states.items[copy->states.count - 1];
            added->ending = machine->states.items[i].ending;
            added->accepts_if_stuck = machine->states.items[i].accepts_if_stuck;
        }
    for (size_t t = 0; t < machine->tape_count; t++) {
        if (omits(cut, CUT_TAPE, t))
            continue;
        const struct tape *tape = &machine->tapes[t];
        struct tape *kept = &copy->tapes[copy->tape_count++];
        *kept = (struct tape){
            .length = tape->length, .head = tape->head, .origin = tape->origin, .lead = tape->lead};
        for (size_t i = 0; i < tape->input.count; i++)
            VECTOR_PUSH(kept->input, (uint8_t)renumber_symbol(cut, tape->input.items[i]));
    }
    for (size_t i = 0; i < machine->transitions.count; i++) {
        const struct transition *transition = &machine->transitions.items[i];
        if (!omits(cut, CUT_TRANSITION, i) && !omits(cut, CUT_STATE, transition->from))
            copy_transition(copy, transition, machine->tape_count, cut, &error);
    }
    machine_finish(copy, &error);
    return copy;
}

/* Spare cells lie beyond both the head's start and the input. False if there are none to cut. */
static bool cut_cells(struct tape *tape, size_t variant)
{
    if (!tape->length.is_given)
        return false;
    if (tape->input.count == 0)
        tape->origin = number_of(tape_head(tape));
    const uint32_t first_needed = MIN(tape_origin(tape), tape_head(tape));
    const uint32_t end_needed =
        MAX(tape_origin(tape) + (uint32_t)tape->input.count, tape_head(tape) + 1);
    const bool left = variant == LEFT_HALF || variant == LEFT_ONE;
    const uint32_t spare = left ? first_needed : tape_length(tape) - end_needed;

    uint32_t cells = MIN(spare, 1U);
    if (variant == LEFT_HALF || variant == RIGHT_HALF)
        cells = spare / 2;
    tape->length = number_of(tape_length(tape) - cells);
    if (left) {
        tape->head = number_of(tape_head(tape) - cells);
        tape->origin = number_of(tape_origin(tape) - cells);
    }
    return cells > 0;
}

/* Cuts from the end, so that what is left keeps its place under the head. */
static bool cut_input(struct tape *tape, size_t variant)
{
    if (tape->input.count == 0)
        return false;
    if (variant == INPUT_HALF)
        tape->input.count /= 2;
    else
        tape->input.count--;
    tape->lead = MIN(tape->lead, (uint32_t)tape->input.count);
    return true;
}

/* How many cuts of this kind there are to try. */
static size_t count_of(const struct machine *machine, enum cut_kind kind)
{
    const size_t counts[] = {
        [CUT_STEPS] = 1,
        [CUT_TAPE] = machine->tape_count > 1 ? machine->tape_count : 0,
        [CUT_STATE] = machine->states.count,
        [CUT_SYMBOL] = machine->symbols.count,
        [CUT_TRANSITION] = machine->transitions.count,
        [CUT_INPUT] = machine->tape_count * INPUT_VARIANTS,
        [CUT_CELLS] = machine->tape_count * CELL_VARIANTS,
    };
    return counts[kind];
}

/* The machine must be one that stops. Of a search, every branch counts. */
static uint64_t steps_of(const struct machine *machine)
{
    if (machine->nondeterministic) {
        struct survey survey;
        search_survey(machine, NO_STEP_LIMIT, &survey);
        return survey.depth;
    }
    return reference_steps(machine, NO_STEP_LIMIT);
}

/* A cut can make more transitions match, and so multiply the branches. */
static bool search_has_grown(const struct machine *machine, const struct machine *copy)
{
    SCOPED_POINTER(search) before = search_new(machine, MOST_CELLS);
    search_advance(before, NO_STEP_LIMIT);
    struct survey after;
    return search_survey(copy, 2 * before->work, &after) == OUTCOME_RUNNING ||
           after.unmerged_steps > 2 * before->survey.unmerged_steps;
}

/* A smaller copy, or NULL if this cut cannot be made. */
static struct machine *make_cut(const struct machine *machine, struct cut cut)
{
    if (omits(cut, CUT_STATE, machine->start) || omits(cut, CUT_SYMBOL, BLANK_SYMBOL))
        return NULL;
    const uint64_t steps = steps_of(machine);
    struct machine *copy = copy_without(machine, cut);
    bool made = true;
    if (cut.kind == CUT_STEPS) {
        made = steps > 0;
        copy->max_steps = number_of(steps / 2);
    } else if (cut.kind == CUT_INPUT) {
        made = cut_input(&copy->tapes[cut.index / INPUT_VARIANTS], cut.index % INPUT_VARIANTS);
    } else if (cut.kind == CUT_CELLS) {
        made = cut_cells(&copy->tapes[cut.index / CELL_VARIANTS], cut.index % CELL_VARIANTS);
    }
    /* The cut may have made the machine run longer, or for ever. */
    if (made && reference_steps(copy, steps) == NO_STEP_LIMIT)
        copy->max_steps = number_of(MIN(machine_step_limit(copy), steps));
    if (!made || (machine->nondeterministic && search_has_grown(machine, copy))) {
        machine_free(copy);
        return NULL;
    }
    return copy;
}

struct shrinker {
    const struct harness *harness;
    const struct construction *construction;
    struct machine *best; /* the smallest so far on which the deck is wrong */
    int budget;
};

/* Returns whether the cut was kept. */
static bool try_cut(struct shrinker *shrinker, struct cut cut)
{
    struct machine *smaller = make_cut(shrinker->best, cut);
    if (!smaller) {
        shrinker->budget--;
        return false;
    }
    const struct comparison comparison =
        compare_machine(shrinker->harness, smaller, shrinker->construction);
    if (comparison.timed_out)
        shrinker->budget -= TIME_OUT_COST;
    else if (shrinker->harness->emulator)
        shrinker->budget -= EMULATOR_COST;
    else
        shrinker->budget--;

    if (comparison.status != COMPARISON_DISAGREES) {
        machine_free(smaller);
        return false;
    }
    machine_free(shrinker->best);
    shrinker->best = smaller;
    return true;
}

/* Returns whether any cut was kept. */
static bool try_every_cut(struct shrinker *shrinker)
{
    bool shrunk = false;
    for (enum cut_kind kind = CUT_STEPS; kind <= CUT_CELLS; kind++) {
        uint32_t index = 0;
        while (index < count_of(shrinker->best, kind) && shrinker->budget > 0 && !interrupted()) {
            /* After a cut is kept, the same index names the next part. */
            if (try_cut(shrinker, (struct cut){kind, index}))
                shrunk = true;
            else
                index++;
        }
    }
    return shrunk;
}

struct machine *shrink_machine(const struct harness *harness, const struct machine *machine,
                               const struct construction *construction)
{
    struct machine *whole = copy_without(machine, (struct cut){.kind = CUT_STEPS});
    struct shrinker shrinker = {harness, construction, whole, BUDGET};
    /* One cut may make room for another that failed before it. */
    while (try_every_cut(&shrinker))
        continue;
    return shrinker.best;
}

/* The first few steps are tried in turn. After that, a deck that has gone wrong is taken to stay
 * so, which allows a binary search. */
uint64_t find_first_difference(const struct harness *harness, const struct machine *machine,
                               const struct construction *construction)
{
    struct machine limited = *machine;
    uint64_t low = 0;
    uint64_t high = steps_of(machine);
    while (low < high && !interrupted()) {
        limited.max_steps = number_of(low);
        if (low >= LINEAR_STEPS)
            limited.max_steps.word += (high - low) / 2;
        if (compare_machine(harness, &limited, construction).status == COMPARISON_DISAGREES)
            high = limited.max_steps.word;
        else
            low = limited.max_steps.word + 1;
    }
    return low;
}
