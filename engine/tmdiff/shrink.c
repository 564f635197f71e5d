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
enum cut {
    CUT_STEPS,
    CUT_TAPE,
    CUT_STATE,
    CUT_SYMBOL,
    CUT_TRANSITION,
    CUT_INPUT,
    CUT_CELLS,
    CUT_COUNT
};

/* The ways to shorten each tape's input, and its spare cells. */
enum { INPUT_HALF, INPUT_ONE, INPUT_VARIANTS };
enum { RIGHT_HALF, LEFT_HALF, RIGHT_ONE, LEFT_ONE, CELL_VARIANTS };

#define KEEP_ALL UINT32_MAX

/* What a copy leaves out: in each field a number, or KEEP_ALL. */
struct omission {
    uint32_t tape, state, symbol, transition;
};

#define OMIT_NOTHING ((struct omission){KEEP_ALL, KEEP_ALL, KEEP_ALL, KEEP_ALL})

/* Those after the omitted one move down to close the gap. */
static uint32_t renumber(uint32_t number, uint32_t omitted)
{
    if (number > omitted)
        return number - 1;
    return number;
}

/* The omitted symbol becomes the blank. */
static uint16_t renumber_symbol(uint16_t symbol, uint32_t omitted)
{
    if (symbol == ANY)
        return ANY;
    if (symbol == omitted)
        return BLANK_SYMBOL;
    return (uint16_t)renumber(symbol, omitted);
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
                            struct omission omit, struct error *error)
{
    struct transition kept = {.from = renumber(transition->from, omit.state), .to = copy->start};
    if (transition->to != omit.state)
        kept.to = renumber(transition->to, omit.state);
    for (uint32_t t = 0; t < tapes; t++) {
        if (t == omit.tape)
            continue;
        if (transition->read[t] == omit.symbol)
            return;
        const uint32_t tape = renumber(t, omit.tape);
        kept.read[tape] = renumber_symbol(transition->read[t], omit.symbol);
        kept.write[tape] = renumber_symbol(transition->write[t], omit.symbol);
        kept.move[tape] = transition->move[t];
    }
    /* Without one of its tapes, a transition may read the same as an earlier one. */
    if (omit.tape != KEEP_ALL && !copy->nondeterministic && clashes(copy, &kept))
        return;
    machine_add_transition(copy, &kept, 0, error);
}

/* A part of a valid machine is within every limit, so adding it cannot fail. */
static struct machine *copy_without(const struct machine *machine, struct omission omit)
{
    struct error error;
    struct machine *copy = machine_new(machine->file);
    copy->max_steps = machine->max_steps;
    copy->nondeterministic = machine->nondeterministic;
    copy->start = renumber(machine->start, omit.state);
    copy->tape_count = 0;
    for (size_t i = 0; i < machine->symbols.count; i++)
        if (i != omit.symbol)
            machine_add_symbol(copy, machine->symbols.items[i].name, NULL, 0, &error);
    for (size_t i = 0; i < machine->states.count; i++)
        if (i != omit.state &&
            machine_add_state(copy, machine->states.items[i].name, NULL, 0, &error)) {
            struct state *added = &copy->states.items[copy->states.count - 1];
            added->ending = machine->states.items[i].ending;
            added->accepts_if_stuck = machine->states.items[i].accepts_if_stuck;
        }
    for (size_t t = 0; t < machine->tape_count; t++) {
        if (t == omit.tape)
            continue;
        const struct tape *tape = &machine->tapes[t];
        struct tape *kept = &copy->tapes[copy->tape_count++];
        *kept = (struct tape){
            .length = tape->length, .head = tape->head, .origin = tape->origin, .lead = tape->lead};
        for (size_t i = 0; i < tape->input.count; i++)
            VECTOR_PUSH(kept->input, (uint8_t)renumber_symbol(tape->input.items[i], omit.symbol));
    }
    for (size_t i = 0; i < machine->transitions.count; i++)
        if (i != omit.transition && machine->transitions.items[i].from != omit.state)
            copy_transition(copy, &machine->transitions.items[i], machine->tape_count, omit,
                            &error);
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
static size_t count_of(const struct machine *machine, enum cut cut)
{
    switch (cut) {
    case CUT_TAPE:
        return machine->tape_count > 1 ? machine->tape_count : 0;
    case CUT_STATE:
        return machine->states.count;
    case CUT_SYMBOL:
        return machine->symbols.count;
    case CUT_TRANSITION:
        return machine->transitions.count;
    case CUT_INPUT:
        return machine->tape_count * INPUT_VARIANTS;
    case CUT_CELLS:
        return machine->tape_count * CELL_VARIANTS;
    default:
        return 1;
    }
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
    struct search *before = search_new(machine, MOST_CELLS);
    search_advance(before, NO_STEP_LIMIT);
    struct survey after;
    const bool grown = search_survey(copy, 2 * before->work, &after) == OUTCOME_RUNNING ||
                       after.unmerged_steps > 2 * before->survey.unmerged_steps;
    search_free(before);
    return grown;
}

/* The other cuts leave nothing out: they change a whole copy afterwards. */
static struct omission omission_for(enum cut cut, uint32_t index)
{
    struct omission omit = OMIT_NOTHING;
    if (cut == CUT_TAPE)
        omit.tape = index;
    else if (cut == CUT_STATE)
        omit.state = index;
    else if (cut == CUT_SYMBOL)
        omit.symbol = index;
    else if (cut == CUT_TRANSITION)
        omit.transition = index;
    return omit;
}

/* A smaller copy, or NULL if this cut cannot be made. */
static struct machine *make_cut(const struct machine *machine, enum cut cut, uint32_t index)
{
    if ((cut == CUT_STATE && index == machine->start) ||
        (cut == CUT_SYMBOL && index == BLANK_SYMBOL))
        return NULL;
    const uint64_t steps = steps_of(machine);
    struct machine *copy = copy_without(machine, omission_for(cut, index));
    bool made = true;
    if (cut == CUT_STEPS) {
        made = steps > 0;
        copy->max_steps = number_of(steps / 2);
    } else if (cut == CUT_INPUT) {
        made = cut_input(&copy->tapes[index / INPUT_VARIANTS], index % INPUT_VARIANTS);
    } else if (cut == CUT_CELLS) {
        made = cut_cells(&copy->tapes[index / CELL_VARIANTS], index % CELL_VARIANTS);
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
static bool try_cut(struct shrinker *shrinker, enum cut cut, uint32_t index)
{
    struct machine *smaller = make_cut(shrinker->best, cut, index);
    if (!smaller) {
        shrinker->budget--;
        return false;
    }
    const struct comparison comparison =
        compare_machine(shrinker->harness, smaller, shrinker->construction);
    if (comparison.timed_out)
        shrinker->budget -= TIME_OUT_COST;
    else if (shrinker->harness->emulator.command)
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
    for (enum cut cut = 0; cut < CUT_COUNT; cut++) {
        uint32_t index = 0;
        while (index < count_of(shrinker->best, cut) && shrinker->budget > 0 && !interrupted()) {
            /* After a cut is kept, the same index names the next part. */
            if (try_cut(shrinker, cut, index))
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
    struct shrinker shrinker = {harness, construction, copy_without(machine, OMIT_NOTHING), BUDGET};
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
