/* The interpreter stops when a head leaves its tape; the tape then gains one cell, and the run goes
 * on. So the inner loop knows nothing of growing, and a tape is exactly as long as it had to be. */
#include "tmc/machine/reference.h"

#include "tmc/machine/search.h"

/* A search grows its own tapes, so only the branch that it shows is laid out here. */
static void copy_search(struct endless_run *run)
{
    const struct search *search = run->search;
    run->now = search_configuration(search, run->placed.tapes);
    for (size_t t = 0; t < run->machine->tape_count; t++) {
        free(run->tapes[t].memory);
        run->tapes[t].memory = run->now.tapes[t].cells;
    }
    run->out_of_cells = search->out_of_cells && search->outcome == OUTCOME_OFF_TAPE;
    run->work = search->work;
}

struct endless_run endless_run_new(const struct machine *machine, uint32_t most_cells)
{
    /* `placed` is a shallow copy: it shares the transitions and inputs. */
    struct endless_run run = {.machine = machine, .placed = *machine, .most_cells = most_cells};
    if (machine->nondeterministic) {
        run.search = search_new(machine, most_cells);
        copy_search(&run);
        return run;
    }
    run.table = reference_table_new(machine);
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
        copy_search(run);
        return;
    }
    do
        reference_resume(&run->placed, run->table, last_step, now);
    while (now->outcome == OUTCOME_OFF_TAPE && follow_heads(run));
    run->work = now->steps;
}

void endless_run_free(struct endless_run *run)
{
    for (size_t t = 0; t < MOST_TAPES; t++)
        free(run->tapes[t].memory);
    free(run->table);
    search_free(run->search);
}
