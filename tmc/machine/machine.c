/* Building a machine, with the checks and limits that hold for every format. */
#include "tmc/machine/machine.h"

struct machine *machine_new(const char *file)
{
    struct machine *machine = memory_new(1, sizeof *machine);
    machine->file = arena_string(&machine->arena, file);
    machine->name = machine->description = "";
    machine->tape_count = 1;
    machine->digits = MOST_DIGITS;
    return machine;
}

void machine_free(struct machine *machine)
{
    if (!machine)
        return;
    for (size_t i = 0; i < MOST_TAPES; i++)
        free(machine->tapes[i].input.items);
    free(machine->symbols.items);
    free(machine->states.items);
    free(machine->transitions.items);
    map_free(&machine->symbol_names);
    map_free(&machine->state_names);
    arena_free(&machine->arena);
    free(machine);
}

/* Every name must fit in XML, since a deck's notes hold the machine in that form. */
static bool check_name(const struct machine *machine, const char *kind, const char *name,
                       size_t line, struct error *error)
{
    if (!*name || strlen(name) > MOST_NAME_BYTES)
        return FAIL(error, machine->file, line, "a %s needs a name of 1 to %d bytes", kind,
                    MOST_NAME_BYTES);
    for (const char *at = name; *at;)
        if (!text_is_xml(text_next(&at)))
            return FAIL(
                error, machine->file, line,
                "the %s \"%s\" has a control character or is not UTF-8; use printable characters",
                kind, name);
    return true;
}

/* Checks and records a name, and leaves the machine's own copies of it and its label in `named`. */
static bool declare_name(struct machine *machine, const char *kind, struct map *names, size_t most,
                         struct symbol *named, size_t line, struct error *error)
{
    const uint32_t number = (uint32_t)names->count;
    if (!check_name(machine, kind, named->name, line, error))
        return false;
    if (named->label && !check_name(machine, kind, named->label, line, error))
        return false;
    if (number == most)
        return FAIL(error, machine->file, line, "the machine has more than the limit of %zu %ss",
                    most, kind);
    /* map_add returns the number that a name already has. */
    if (map_add(names, TEXT_KEY(named->name), number) != number)
        return FAIL(error, machine->file, line,
                    "the %s \"%s\" is declared twice; remove or rename one", kind, named->name);
    named->name = arena_string(&machine->arena, named->name);
    named->label = named->label ? arena_string(&machine->arena, named->label) : named->name;
    return true;
}

bool machine_add_symbol(struct machine *machine, const char *name, const char *label, size_t line,
                        struct error *error)
{
    struct symbol named = {name, label};
    if (!declare_name(machine, "symbol", &machine->symbol_names, MOST_SYMBOLS, &named, line, error))
        return false;
    VECTOR_PUSH(machine->symbols, named);
    return true;
}

bool machine_add_state(struct machine *machine, const char *name, const char *label, size_t line,
                       struct error *error)
{
    struct symbol named = {name, label};
    if (!declare_name(machine, "state", &machine->state_names, MOST_STATES, &named, line, error))
        return false;
    VECTOR_PUSH(machine->states,
                (struct state){.name = named.name, .label = named.label, .line = (uint32_t)line});
    return true;
}

bool machine_add_transition(struct machine *machine, const struct transition *transition,
                            struct error *error)
{
    if (machine->transitions.count == MOST_TRANSITIONS)
        return FAIL(error, machine->file, transition->line,
                    "the machine has more than the limit of %d transitions", MOST_TRANSITIONS);
    VECTOR_PUSH(machine->transitions, *transition);
    return true;
}

/* A counting sort, which keeps the order within a state: the first match wins. */
static void group_transitions(struct machine *machine)
{
    struct state *states = machine->states.items;
    for (size_t i = 0; i < machine->states.count; i++)
        states[i].transition_count = 0;
    for (size_t i = 0; i < machine->transitions.count; i++)
        states[machine->transitions.items[i].from].transition_count++;
    for (uint32_t i = 0, first = 0; i < machine->states.count; i++) {
        states[i].first_transition = first;
        first += states[i].transition_count;
        states[i].transition_count = 0; /* counted again as the transitions are placed */
    }
    struct transition *grouped = memory_new(machine->transitions.count, sizeof *grouped);
    for (size_t i = 0; i < machine->transitions.count; i++) {
        struct state *from = &states[machine->transitions.items[i].from];
        grouped[from->first_transition + from->transition_count++] = machine->transitions.items[i];
    }
    free(machine->transitions.items);
    machine->transitions.items = grouped;
    machine->transitions.capacity = machine->transitions.count;
}

bool machine_finish(struct machine *machine, struct error *error)
{
    if (machine->states.count * machine->symbols.count > MOST_TABLE_ENTRIES)
        return FAIL(error, machine->file, 0,
                    "%zu states times %zu symbols is more than the limit of %d",
                    machine->states.count, machine->symbols.count, MOST_TABLE_ENTRIES);
    group_transitions(machine);
    return true;
}

struct suggestion machine_suggest_state(const struct machine *machine, const char *name)
{
    struct suggestion suggestion = {.word = name};
    for (size_t i = 0; i < machine->states.count; i++)
        suggestion_offer(&suggestion, machine->states.items[i].name);
    return suggestion;
}

uint32_t machine_most_transitions(const struct machine *machine)
{
    uint32_t most = 0;
    for (size_t i = 0; i < machine->states.count; i++)
        most = MAX(most, machine->states.items[i].transition_count);
    return most;
}

/* A machine that can accept is a recogniser, and so rejects whatever it has no transition for. */
enum outcome machine_unmatched(const struct machine *machine)
{
    for (size_t i = 0; i < machine->states.count; i++) {
        const struct state *state = &machine->states.items[i];
        if (state->ending == OUTCOME_ACCEPT || state->accepts_if_stuck)
            return OUTCOME_REJECT;
    }
    return OUTCOME_STUCK;
}

enum outcome state_unmatched(const struct state *state, enum outcome otherwise)
{
    if (state->accepts_if_stuck)
        return OUTCOME_ACCEPT;
    return otherwise;
}

bool machine_has_letters(const struct machine *machine)
{
    for (size_t i = 0; i < machine->symbols.count; i++)
        if (!text_is_one_character(machine->symbols.items[i].name))
            return false;
    return true;
}

bool machine_is_endless(const struct machine *machine)
{
    return !machine->tapes[0].length.is_given;
}

bool tape_is_vast(const struct tape *tape)
{
    return tape->length.word > MOST_CELLS || tape->head.word >= MOST_CELLS ||
           tape->origin.word >= MOST_CELLS;
}

bool machine_is_vast(const struct machine *machine)
{
    return tape_is_vast(&machine->tapes[0]) || machine->max_steps.word > MOST_STEPS;
}

bool machine_suits_runs(const struct machine *machine)
{
    return machine->tape_count == 1 && !machine->nondeterministic;
}

const char *outcome_name(enum outcome outcome)
{
    static const char *const names[OUTCOME_COUNT] = {
        [OUTCOME_RUNNING] = "running",       [OUTCOME_HALT] = "halt",
        [OUTCOME_ACCEPT] = "accept",         [OUTCOME_REJECT] = "reject",
        [OUTCOME_STUCK] = "stuck",           [OUTCOME_OFF_TAPE] = "off-tape",
        [OUTCOME_STEP_LIMIT] = "step-limit", [OUTCOME_OUT_OF_STORE] = "out-of-store",
    };
    return names[outcome];
}

struct tape tape_at_shortest(const struct tape *tape)
{
    struct tape placed = *tape;
    if (tape->length.is_given)
        return placed;
    if (!tape->head.is_given)
        placed.head = number_of(tape->lead);
    placed.origin = number_of(tape_head(&placed) - MIN(tape->lead, tape_head(&placed)));
    placed.length =
        number_of(tape_head(&placed) + (uint32_t)MAX(tape->input.count - tape->lead, 1));
    return placed;
}

bool outcome_is_unknown(enum outcome outcome)
{
    return outcome == OUTCOME_OFF_TAPE || outcome == OUTCOME_STEP_LIMIT ||
           outcome == OUTCOME_OUT_OF_STORE;
}

uint8_t *tape_cells(const struct tape *tape)
{
    uint8_t *cells = memory_new(tape_length(tape), 1);
    if (tape->input.count)
        memcpy(cells + tape_origin(tape), tape->input.items, tape->input.count);
    return cells;
}
