/* The run of a machine, which every deck must reproduce: by a table if it has one tape, and
 * otherwise by trying its transitions in turn. reference.h says when it ends, and which applies.
 *
 * The interpreter stops when a head leaves its tape; the tape then gains one cell, and the run goes
 * on. So the inner loop knows nothing of growing, and a tape is exactly as long as it had to be. */
#include "tmc/machine/reference.h"

#include "tmc/machine/search.h"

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

/* NULL for a machine with several tapes. A halting state's row stays empty even if it has
 * transitions, which spares the loop a test. */
static struct table_entry *table_new(const struct machine *machine)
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
    most_steps = MIN(most_steps, machine_step_limit(machine));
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

struct endless_run endless_run_new(const struct machine *machine, uint32_t most_cells)
{
    /* `placed` is a shallow copy: it shares the transitions and inputs. */
    struct endless_run run = {.machine = machine, .placed = *machine, .most_cells = most_cells};
    if (machine->nondeterministic) {
        run.search = search_new(machine, most_cells);
        search_show(&run);
        return run;
    }
    run.table = table_new(machine);
    run.now.state = machine->start;
    for (size_t t = 0; t < machine->tape_count; t++) {
        const struct tape *given = &machine->tapes[t];
        const struct tape placed = tape_at_shortest(given);
        run.placed.tapes[t] = placed;
        run.now.tapes[t] = (struct cell_tape){tape_head(&placed), tape_cells(&placed)};
        run.tapes[t].memory = run.now.tapes[t].cells;
        run.tapes[t].capacity = tape_length(&placed);
        for (enum side side = LEFT_SIDE; side < SIDES; side++)
            run.tapes[t].to_gain[side] = tape_has_end(given, side) ? 0 : INT64_MAX;
    }
    return run;
}

/* Makes sure of a spare blank on each side. Each move leaves as much room on a side as the tape is
 * long, so that the copying comes to a constant for each cell. */
static void make_room(struct endless_tape *tape, struct cell_tape *now, size_t length)
{
    if (now->cells > tape->memory && now->cells + length < tape->memory + tape->capacity)
        return;
    tape->capacity = 3 * length;
    uint8_t *memory = memory_new(tape->capacity, 1);
    memcpy(memory + length, now->cells, length);
    free(tape->memory);
    tape->memory = memory;
    now->cells = memory + length;
}

/* Adds the cell under a head that has left its tape. False if the head must stay off it. */
static bool follow_head(struct endless_run *run, size_t index)
{
    struct tape *placed = &run->placed.tapes[index];
    struct cell_tape *now = &run->now.tapes[index];
    if (now->head >= 0 && now->head < tape_length(placed))
        return true;
    int64_t *to_gain = &run->tapes[index].to_gain[now->head < 0 ? LEFT_SIDE : RIGHT_SIDE];
    if (*to_gain == 0)
        return false;
    if (tape_length(placed) >= run->most_cells) {
        run->out_of_cells = true;
        return false;
    }

    make_room(&run->tapes[index], now, tape_length(placed));
    placed->length = number_of(tape_length(placed) + 1);
    (*to_gain)--;
    if (now->head < 0) {
        /* Cells count from the left end, so all their numbers rise. */
        now->cells--;
        now->head++;
        placed->head = number_of(tape_head(placed) + 1);
        placed->origin = number_of(tape_origin(placed) + 1);
    }
    return true;
}

static bool follow_heads(struct endless_run *run)
{
    bool followed = true;
    for (size_t t = 0; t < run->machine->tape_count; t++)
        if (!follow_head(run, t))
            followed = false;
    return followed;
}

void endless_advance(struct endless_run *run, uint64_t steps)
{
    struct configuration *now = &run->now;
    const uint64_t last_step = run->work + MIN(steps, UINT64_MAX - run->work);
    if (run->search) {
        search_advance(run->search, last_step);
        search_show(run);
        return;
    }
    do {
        if (run->table)
            run_table(&run->placed, run->table, last_step, now);
        run_transitions(&run->placed, last_step, now);
    } while (now->outcome == OUTCOME_OFF_TAPE && follow_heads(run));
    run->work = now->steps;
}

void endless_run_free(struct endless_run *run)
{
    for (size_t t = 0; t < MOST_TAPES; t++)
        free(run->tapes[t].memory);
    free(run->table);
    search_free(run->search);
}
