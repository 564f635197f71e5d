/* Random machines. Left to chance, nearly all would stop within a few steps, so most are the best
 * of several tries. The odd sizes are the ones on which the constructions have special cases.
 *
 * Users keep seeds to repeat a campaign, so the order of the draws here must not change. */
#include "engine/tmdiff/source.h"

#include "lib/random.h"
#include "tmc/machine/search.h"

enum {
    TRIES = 60,              /* sets of transitions, of which the best is kept */
    SHORT_RUN = 7,           /* the most steps that count in a dull run */
    LONG_RUN = 30,           /* steps that end the search at once */
    TRANSITIONS_A_STATE = 6, /* with several tapes */
    MOST_USED_SYMBOLS = 4,
    NONDETERMINISTIC = 12, /* machines in a hundred */
    SEARCH_WORK = 1500,    /* the most that a search may take, with equal branches merged */
    UNMERGED_STEPS = 5000, /* and without, since a deck may fail to merge them */
};

/* One of the arguments. To make one likelier, repeat it. */
#define PICK(random, ...)                          \
    ((const uint32_t[]){__VA_ARGS__}[random_below( \
        random, sizeof((const uint32_t[]){__VA_ARGS__}) / sizeof(uint32_t))])

/* What stays the same from one try to the next. */
struct shape {
    uint32_t tapes, lengths[MOST_TAPES];
    uint32_t symbols, used;    /* in the alphabet, and in transitions and input */
    uint32_t states, halting;  /* states with transitions, and the halting states after them */
    uint32_t holes, wildcards; /* chances in 100 that a transition is left out, or reads ANY */
};

static uint32_t choose_tape_count(struct random *random)
{
    if (random_chance(random, 75))
        return 1;
    if (random_chance(random, 95))
        return PICK(random, 2, 2, 2, 3, 4);
    return MOST_TAPES;
}

/* One symbol and the full 256 are the edge cases of packing. */
static uint32_t choose_symbol_count(struct random *random)
{
    if (random_chance(random, 1))
        return PICK(random, 200, MOST_SYMBOLS);
    return PICK(random, 1, 2, 2, 2, 2, 2, 3, 3, 3, 4, 10);
}

/* Mostly short, so that heads meet the ends; sometimes long enough to fill a packed column. */
static uint32_t choose_length(struct random *random)
{
    if (random_chance(random, 6))
        return 1 + random_below(random, 2);
    if (random_chance(random, 3))
        return 3 + random_below(random, 200);
    return 3 + random_below(random, 24);
}

static struct shape choose_shape(struct random *random)
{
    struct shape shape = {0};
    shape.tapes = choose_tape_count(random);
    shape.symbols = choose_symbol_count(random);
    shape.used = MIN(shape.symbols, (uint32_t)MOST_USED_SYMBOLS);
    /* Few states for a large alphabet, to keep the table small. */
    shape.states = 1 + random_below(random, shape.symbols > 10 ? 2 : 5);
    shape.halting = PICK(random, 0, 1, 1, 1, 2, 3);
    shape.holes = PICK(random, 0, 0, 5, 15);
    /* With several tapes, a few transitions without wildcards would seldom match. */
    if (shape.tapes > 1)
        shape.wildcards = PICK(random, 30, 60, 80);
    else
        shape.wildcards = PICK(random, 0, 0, 20);
    for (size_t t = 0; t < shape.tapes; t++)
        shape.lengths[t] = choose_length(random);
    return shape;
}

/* A large alphabet is used sparsely, at both of its ends. */
static uint16_t symbol_of(const struct shape *shape, uint32_t index)
{
    if (index < 2)
        return (uint16_t)index;
    return (uint16_t)(shape->symbols - shape->used + index);
}

/* `wildcards` is the chance of ANY, in a hundred. */
static uint16_t choose_symbol(struct random *random, const struct shape *shape, uint32_t wildcards)
{
    if (random_chance(random, wildcards))
        return ANY;
    return symbol_of(shape, random_below(random, shape->used));
}

/* Several heads stay more often, or one of them would soon be off its tape. */
static int16_t choose_move(struct random *random, const struct shape *shape)
{
    const uint32_t stays = shape->tapes > 1 ? 40 : 8;
    if (random_chance(random, stays))
        return MOVE_STAY;
    if (random_chance(random, 50))
        return MOVE_RIGHT;
    return MOVE_LEFT;
}

/* Completes a transition that has its reads, and adds it unless it clashes or becomes a hole. */
static void add_transition(struct random *random, const struct shape *shape,
                           struct machine *machine, struct transition transition)
{
    struct error error;
    for (size_t t = 0; t < shape->tapes; t++) {
        transition.write[t] = choose_symbol(random, shape, shape->wildcards / 2);
        transition.move[t] = choose_move(random, shape);
    }
    if (shape->halting && random_chance(random, 12))
        transition.to = shape->states + random_below(random, shape->halting);
    else
        transition.to = random_below(random, shape->states);
    for (size_t i = 0; i < machine->transitions.count && !machine->nondeterministic; i++)
        if (memcmp(&machine->transitions.items[i], &transition, TRANSITION_KEY_SIZE) == 0)
            return;
    if (!random_chance(random, shape->holes))
        machine_add_transition(machine, &transition, &error);
}

/* A transition for each symbol in use, unless it reads ANY; and now and then a choice. */
static void choose_one_tape_transitions(struct random *random, const struct shape *shape,
                                        struct machine *machine, uint32_t state)
{
    for (uint32_t i = 0; i < shape->used; i++) {
        struct transition transition = {.from = state, .read = {ANY}};
        if (choose_symbol(random, shape, shape->wildcards) != ANY)
            transition.read[0] = symbol_of(shape, i);
        add_transition(random, shape, machine, transition);
        while (machine->nondeterministic && random_chance(random, 25))
            add_transition(random, shape, machine, transition);
    }
}

static void choose_multitape_transitions(struct random *random, const struct shape *shape,
                                         struct machine *machine, uint32_t state)
{
    for (uint32_t i = 0; i < TRANSITIONS_A_STATE; i++) {
        /* The last transition catches nearly all that the others miss. */
        const uint32_t wildcards = i + 1 == TRANSITIONS_A_STATE ? 90 : shape->wildcards;
        struct transition transition = {.from = state};
        for (size_t t = 0; t < shape->tapes; t++)
            transition.read[t] = choose_symbol(random, shape, wildcards);
        add_transition(random, shape, machine, transition);
    }
}

/* Replaces all the transitions. */
static void choose_transitions(struct random *random, const struct shape *shape,
                               struct machine *machine)
{
    struct error error;
    machine->transitions.count = 0;
    for (uint32_t state = 0; state < shape->states; state++)
        if (shape->tapes == 1)
            choose_one_tape_transitions(random, shape, machine, state);
        else
            choose_multitape_transitions(random, shape, machine, state);
    machine_finish(machine, &error);
}

static void choose_tape(struct random *random, const struct shape *shape, uint32_t length,
                        struct tape *tape)
{
    /* The input repeats with this period. 0 is no input, and MOST_CELLS never repeats. */
    const uint32_t period = PICK(random, 0, 0, 1, 2, MOST_CELLS, MOST_CELLS);
    tape->length = number_of(length);
    if (random_chance(random, 70))
        tape->head = number_of(length / 2);
    else
        tape->head = number_of(random_below(random, length));
    tape->origin = number_of(random_below(random, length / 2 + 1));
    if (period == 0)
        return;
    const uint32_t count = 1 + random_below(random, length - tape_origin(tape));
    for (uint32_t i = 0; i < count; i++)
        if (i < period)
            VECTOR_PUSH(tape->input, (uint8_t)choose_symbol(random, shape, 0));
        else
            VECTOR_PUSH(tape->input, tape->input.items[i - period]);
}

/* Symbols 0, 1, ... and states A, B, ... They are far within every limit, so nothing can fail. */
static struct machine *make_bare(uint32_t symbols, uint32_t states)
{
    struct machine *machine = machine_new("random machine");
    struct error error;
    char name[16];
    for (uint32_t i = 0; i < symbols; i++) {
        snprintf(name, sizeof name, "%u", i);
        machine_add_symbol(machine, name, NULL, 0, &error);
    }
    for (uint32_t i = 0; i < states; i++)
        machine_add_state(machine, (const char[]){(char)('A' + i), '\0'}, NULL, 0, &error);
    return machine;
}

static struct machine *make_without_transitions(struct random *random, const struct shape *shape)
{
    struct machine *machine = make_bare(shape->symbols, shape->states + shape->halting);
    struct state *states = machine->states.items;
    const bool has_stopping_states = random_chance(random, 25);
    for (uint32_t i = 0; has_stopping_states && i < shape->states; i++)
        states[i].accepts_if_stuck = random_chance(random, 50);
    for (size_t i = shape->states; i < machine->states.count; i++)
        states[i].ending = PICK(random, OUTCOME_HALT, OUTCOME_ACCEPT, OUTCOME_REJECT);
    uint32_t starts = shape->states;
    if (random_chance(random, 3)) /* now and then, one that halts before its first step */
        starts += shape->halting;
    machine->start = random_below(random, starts);
    machine->tape_count = shape->tapes;
    for (size_t t = 0; t < shape->tapes; t++)
        choose_tape(random, shape, shape->lengths[t], &machine->tapes[t]);
    return machine;
}

/* Mostly in the upper half of what is allowed. */
static uint64_t choose_step_limit(struct random *random, uint64_t most_steps)
{
    uint64_t least = 0;
    if (random_chance(random, 70))
        least = most_steps / 2;
    return least + random_next(random) % (most_steps - least + 1);
}

/* The long runs that come easiest go round in circles or off the tape, so for many machines those
 * outcomes are dull, and count for less. */
enum dullness { NONE_DULL, STEP_LIMIT_DULL, BOTH_DULL };

static bool is_dull(enum outcome outcome, enum dullness dullness)
{
    if (outcome == OUTCOME_RUNNING) /* a search that was too large */
        return true;
    if (outcome == OUTCOME_STEP_LIMIT)
        return dullness != NONE_DULL;
    return outcome == OUTCOME_OFF_TAPE && dullness == BOTH_DULL;
}

/* At least 1, so that any run beats none. */
static uint64_t score_run(const struct configuration *result, enum dullness dullness)
{
    if (is_dull(result->outcome, dullness))
        return 1 + MIN(result->steps, (uint64_t)SHORT_RUN);
    return 1 + result->steps;
}

/* Gives the machine the best of several sets of transitions. Returns whether it then stops before
 * its step limit. */
static bool search_transitions(struct random *random, const struct shape *shape,
                               struct machine *machine)
{
    const enum dullness dullness =
        PICK(random, NONE_DULL, NONE_DULL, STEP_LIMIT_DULL, BOTH_DULL, BOTH_DULL);
    /* A try is kept as the generator's state before it, from which it can be drawn again. */
    struct random best = *random;
    uint64_t best_score = 0;
    bool stops = false;
    const uint64_t most_work = machine->nondeterministic ? SEARCH_WORK : NO_STEP_LIMIT;
    uint32_t tries = TRIES;
    if (random_chance(random, 10)) /* very short runs need testing too */
        tries = 1;
    for (uint32_t i = 0; i < tries && best_score <= LONG_RUN; i++) {
        const struct random before = *random;
        choose_transitions(random, shape, machine);
        SCOPED(endless_run) run = endless_run_new(machine, MOST_CELLS);
        endless_advance(&run, most_work);
        const uint64_t score = score_run(&run.now, dullness);
        if (score > best_score) {
            best = before;
            best_score = score;
            stops = run.now.outcome != OUTCOME_STEP_LIMIT;
        }
    }
    choose_transitions(&best, shape, machine);
    return stops;
}

/* Lowers the step limit until the search is small. */
static void bound_search(struct machine *machine, uint64_t most_steps)
{
    struct survey survey;
    while (search_survey(machine, SEARCH_WORK, &survey) == OUTCOME_RUNNING ||
           survey.unmerged_steps > UNMERGED_STEPS)
        machine->max_steps = number_of(MIN(survey.depth * 2 / 3, most_steps));
}

struct machine *random_machine(uint64_t seed, uint64_t number, uint64_t most_steps,
                               size_t *cells_per_column)
{
    struct random random = random_stream(seed, number);

    /* Drawn aside, so that the other machines do not depend on it. */
    struct random aside = {~random.state};

    const struct shape shape = choose_shape(&random);
    struct machine *machine = make_without_transitions(&random, &shape);
    machine->nondeterministic = random_chance(&aside, NONDETERMINISTIC);
    machine->max_steps = number_of(choose_step_limit(&random, most_steps));
    *cells_per_column = PICK(&random, 0, 0, 1, 2, 3, 3, 4, 5, 7);
    const bool stops = search_transitions(&random, &shape, machine);
    /* A deck with no step limit has other cards, which need testing too. */
    if (stops && random_chance(&random, 60))
        machine->max_steps = NO_NUMBER;
    if (machine->nondeterministic)
        bound_search(machine, most_steps);
    return machine;
}

/* Long machines, for -O3. Most small tables that never halt go round in a circle or drift off one
 * way, and a few bounce between two ends that move apart. Only the last need rules, so they are
 * searched for. The ends of the tape and the step limit are drawn without regard to the table, and
 * so fall anywhere in a run or a rule. */

enum {
    LONG_TRIES = 300,
    LOOK_STEPS = 1500, /* by which a try is judged */
    /* The cells that a bouncer visits in those steps, on a blank tape. */
    BOUNCER_LEAST = 20,
    BOUNCER_MOST = 150,
    MOST_INPUT_RUNS = 5,
    MOST_REPEATS_IN_RUN = 40,
    LONGEST_PERIOD = 3,
    MOST_BLANKS = 600, /* between the input and an end */
    /* An endless tape may grow to this many cells, and one more for so many steps allowed. */
    BASE_CELLS = 1000,
    STEPS_A_CELL = 40,
};

/* The last state halts. Replaces all the transitions. */
static void choose_long_transitions(struct random *random, struct machine *machine)
{
    const uint32_t states = (uint32_t)machine->states.count - 1;
    const uint32_t symbols = (uint32_t)machine->symbols.count;
    struct error error;
    machine->transitions.count = 0;
    for (uint32_t entry = 0; entry < states * symbols; entry++) {
        struct transition transition = {.from = entry / symbols,
                                        .read = {(uint16_t)(entry % symbols)}};
        transition.write[0] = (uint16_t)random_below(random, symbols);
        transition.move[0] = random_chance(random, 50) ? MOVE_LEFT : MOVE_RIGHT;
        if (random_chance(random, 4))
            transition.move[0] = MOVE_STAY;
        transition.to = random_chance(random, 3) ? states : random_below(random, states);
        if (!random_chance(random, 2))
            machine_add_transition(machine, &transition, &error);
    }
    machine_finish(machine, &error);
}

static bool runs_on(const struct machine *machine, bool must_bounce)
{
    SCOPED(endless_run) run = endless_run_new(machine, must_bounce ? BOUNCER_MOST : MOST_CELLS);
    endless_advance(&run, LOOK_STEPS);
    const uint32_t cells = tape_length(&run.placed.tapes[0]);
    return run.now.outcome == OUTCOME_RUNNING && (!must_bounce || cells >= BOUNCER_LEAST);
}

static void add_input_run(struct random *random, struct machine *machine)
{
    uint8_t pattern[LONGEST_PERIOD];
    for (size_t i = 0; i < LONGEST_PERIOD; i++)
        pattern[i] = (uint8_t)random_below(random, (uint32_t)machine->symbols.count);
    const uint32_t period = 1 + random_below(random, LONGEST_PERIOD);
    const uint32_t cells = period * (1 + random_below(random, MOST_REPEATS_IN_RUN));
    for (uint32_t i = 0; i < cells; i++)
        VECTOR_PUSH(machine->tapes[0].input, pattern[i % period]);
}

/* Endless both ways, endless to the right, or finite. */
static void choose_long_tape(struct random *random, struct machine *machine)
{
    struct tape *tape = &machine->tapes[0];
    if (random_chance(random, 40))
        for (uint32_t runs = 1 + random_below(random, MOST_INPUT_RUNS); runs > 0; runs--)
            add_input_run(random, machine);
    const uint32_t input = (uint32_t)tape->input.count;
    const uint32_t lead = random_below(random, input + 1);
    const uint32_t origin = random_below(random, MOST_BLANKS);
    const bool finite = random_chance(random, 50);
    if (finite || random_chance(random, 30))
        tape->head = number_of(origin + lead);
    if (finite) {
        tape->origin = number_of(origin);
        tape->length = number_of(origin + input + 1 + random_below(random, MOST_BLANKS));
    } else {
        tape->lead = lead;
    }
}

/* A machine that drifts off may leave a run on every few cells, and its deck needs columns for
 * each. Such a run is cut short, or a few huge decks would take most of a campaign's memory. */
static void choose_long_limit(struct random *random, struct machine *machine, uint64_t most_steps)
{
    /* The reference's tape must last. */
    most_steps = MIN(most_steps, MOST_CELLS / 2);
    machine->max_steps = number_of(random_next(random) % (most_steps + 1));

    const uint32_t most_cells = (uint32_t)(BASE_CELLS + most_steps / STEPS_A_CELL);
    SCOPED(endless_run) run = endless_run_new(machine, most_cells);
    endless_advance(&run, NO_STEP_LIMIT);
    if (run.out_of_cells)
        machine->max_steps = number_of(random_next(random) % (run.now.steps + 1));
    else if (run.now.outcome != OUTCOME_STEP_LIMIT && random_chance(random, 50))
        machine->max_steps = NO_NUMBER;
}

struct machine *long_machine(uint64_t seed, uint64_t number, uint64_t most_steps)
{
    struct random random = random_stream(~seed, number);

    const uint32_t symbols = 2 + random_below(&random, 3);
    const uint32_t states = (symbols == 2 ? 3 : 2) + random_below(&random, 3);
    struct machine *machine = make_bare(symbols, states + 1);
    machine->states.items[states].ending = OUTCOME_HALT;
    const bool must_bounce = random_chance(&random, 80);
    choose_long_transitions(&random, machine);
    for (uint32_t i = 1; i < LONG_TRIES && !runs_on(machine, must_bounce); i++)
        choose_long_transitions(&random, machine);
    choose_long_tape(&random, machine);
    choose_long_limit(&random, machine, most_steps);
    return machine;
}
