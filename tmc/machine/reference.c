/* The run of a machine, which every deck must reproduce: by a table if it has one tape, and
 * otherwise by trying its transitions in turn. reference.h says when it ends, and which applies. */
#include "tmc/machine/reference.h"

/* Gives the symbol under each head. False if one is off its tape. */
static bool read_heads(const struct machine *machine, const struct configuration *now,
                       uint8_t reads[])
{
    for (size_t t = 0; t < machine->tape_count; t++) {
        const struct cell_tape *tape = &now->tapes[t];
        if (tape->head < 0 || tape->head >= tape_length(&machine->tapes[t]))
            return false;
        reads[t] = tape->cells[tape->head];
    }
    return true;
}

enum outcome configuration_ending(const struct machine *machine, const struct configuration *now)
{
    uint8_t reads[MOST_TAPES];
    return reference_ending(machine, now->state, now->steps, read_heads(machine, now, reads));
}

/* A state and a symbol. Each row is a state's entries, so the next look-up needs no multiplying. */
struct table_entry {
    const struct table_entry *row; /* NULL where the machine stops */
    int32_t move;
    uint8_t write;
};

/* Fills the entry for one symbol that a transition reads, unless an earlier transition has. */
static void fill_entry(struct table_entry *table, size_t symbols,
                       const struct transition *transition, size_t read)
{
    struct table_entry *entry = &table[transition->from * symbols + read];
    if (entry->row)
        return;
    const size_t write = transition->write[0] == ANY ? read : transition->write[0];
    *entry =
        (struct table_entry){table + transition->to * symbols, transition->move[0], (uint8_t)write};
}

/* A halting state's row stays empty even if it has transitions, which spares the loop a test. */
struct table_entry *reference_table_new(const struct machine *machine)
{
    if (machine->tape_count > 1)
        return NULL;
    const size_t symbols = machine->symbols.count;
    struct table_entry *table = memory_new(machine->states.count * symbols, sizeof *table);
    for (size_t i = 0; i < machine->transitions.count; i++) {
        const struct transition *transition = &machine->transitions.items[i];
        if (machine->states.items[transition->from].ending != OUTCOME_RUNNING)
            continue;
        if (transition->read[0] == ANY)
            for (size_t read = 0; read < symbols; read++)
                fill_entry(table, symbols, transition, read);
        else
            fill_entry(table, symbols, transition, transition->read[0]);
    }
    return table;
}

static void run_table(const struct machine *machine, const struct table_entry *table,
                      uint64_t most_steps, struct configuration *now)
{
    const struct table_entry *row = table + now->state * machine->symbols.count;
    const uint64_t length = tape_length(&machine->tapes[0]);
    uint8_t *cells = now->tapes[0].cells;
    int64_t head = now->tapes[0].head;
    uint64_t steps = now->steps;
    /* As an unsigned number -1 is huge, so one comparison guards both ends of the tape. */
    for (; steps < most_steps && (uint64_t)head < length; steps++) {
        const struct table_entry *entry = &row[cells[head]];
        if (!entry->row)
            break;
        row = entry->row;
        cells[head] = entry->write;
        head += entry->move;
    }
    now->state = (uint32_t)((size_t)(row - table) / machine->symbols.count);
    now->tapes[0].head = head;
    now->steps = steps;
}

/* Any number of tapes, a transition at a time. It also names the outcome after run_table. */
static void run_transitions(const struct machine *machine, uint64_t most_steps,
                            struct configuration *now)
{
    for (;;) {
        uint8_t reads[MOST_TAPES];
        const bool on_tapes = read_heads(machine, now, reads);
        now->outcome = reference_ending(machine, now->state, now->steps, on_tapes);
        if (now->outcome != OUTCOME_RUNNING)
            return;
        const struct transition *transition = reference_match(machine, now->state, reads, NULL);
        if (!transition) {
            now->outcome =
                state_unmatched(&machine->states.items[now->state], machine_unmatched(machine));
            return;
        }
        if (now->steps == most_steps)
            return;
        for (size_t t = 0; t < machine->tape_count; t++) {
            struct cell_tape *tape = &now->tapes[t];
            if (transition->write[t] != ANY)
                tape->cells[tape->head] = (uint8_t)transition->write[t];
            tape->head += transition->move[t];
        }
        now->state = transition->to;
        now->steps++;
    }
}

void reference_resume(const struct machine *machine, const struct table_entry *table,
                      uint64_t most_steps, struct configuration *now)
{
    if (table)
        run_table(machine, table, MIN(most_steps, machine_step_limit(machine)), now);
    run_transitions(machine, most_steps, now);
}
