/* Most small tables that never halt go round in a circle or drift off one way, and a few bounce
 * between two ends that move apart. Only the last need rules, so they are searched for. The
 * ends of the tape and the step limit are drawn without regard to the table, and so fall anywhere
 * in a run or a rule. */
#include "engine/tmdiff/source.h"

#include "lib/random.h"
#include "tmc/machine/reference.h"

enum {
    TRIES = 300,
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
static void choose_transitions(struct random *random, struct machine *machine)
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
            machine_add_transition(machine, &transition, 0, &error);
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
static void choose_tape(struct random *random, struct machine *machine)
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

/* It is far within every limit, so nothing here can fail. */
static struct machine *make_without_transitions(struct random *random)
{
    struct machine *machine = machine_new("random machine");
    struct error error;
    const uint32_t symbols = 2 + random_below(random, 3);
    const uint32_t states = (symbols == 2 ? 3 : 2) + random_below(random, 3);
    for (uint32_t i = 0; i < symbols; i++)
        machine_add_symbol(machine, (const char[]){(char)('0' + i), '\0'}, NULL, 0, &error);
    for (uint32_t i = 0; i <= states; i++)
        machine_add_state(machine, (const char[]){(char)('A' + i), '\0'}, NULL, 0, &error);
    machine->states.items[states].ending = OUTCOME_HALT;
    return machine;
}

/* A machine that drifts off may leave a run on every few cells, and its deck needs columns for
 * each. Such a run is cut short, or a few huge decks would take most of a campaign's memory. */
static void choose_step_limit(struct random *random, struct machine *machine, uint64_t most_steps)
{
    /* The reference's tape must last. */
    most_steps = MIN(most_steps, MOST_CELLS / 2);
    machine->max_steps = number_of(random_next(random) % (most_steps + 1));

    SCOPED(endless_run)
    run = endless_run_new(machine, (uint32_t)(BASE_CELLS + most_steps / STEPS_A_CELL));
    endless_advance(&run, NO_STEP_LIMIT);
    if (run.out_of_cells)
        machine->max_steps = number_of(random_next(random) % (run.now.steps + 1));
    else if (run.now.outcome != OUTCOME_STEP_LIMIT && random_chance(random, 50))
        machine->max_steps = NO_NUMBER;
}

struct machine *long_machine(uint64_t seed, uint64_t number, uint64_t most_steps)
{
    struct random random = random_stream(~seed, number);

    struct machine *machine = make_without_transitions(&random);
    const bool must_bounce = random_chance(&random, 80);
    choose_transitions(&random, machine);
    for (uint32_t i = 1; i < TRIES && !runs_on(machine, must_bounce); i++)
        choose_transitions(&random, machine);
    choose_tape(&random, machine);
    choose_step_limit(&random, machine, most_steps);
    return machine;
}
