/* The reference interpreter. It shares the machine model with the compiler and nothing else. */
#ifndef TMC_MACHINE_REFERENCE_H
#define TMC_MACHINE_REFERENCE_H

#include "tmc/machine/machine.h"

struct cell_tape {
    int64_t head; /* from -1 to the tape's length */
    uint8_t *cells;
};

/* A machine between two steps, with every cell of its tapes. */
struct configuration {
    enum outcome outcome;
    uint32_t state;
    uint64_t steps;
    struct cell_tape tapes[MOST_TAPES];
};

/* Why the machine stops here whatever its transitions say, or OUTCOME_RUNNING.
 *
 * The order is part of the meaning: a step that leaves the tape and enters a halting state ends
 * off the tape, and one that halts on the last step allowed has halted. */
static inline enum outcome reference_ending(const struct machine *machine, uint32_t state,
                                            uint64_t steps, bool heads_on_tapes)
{
    if (!heads_on_tapes)
        return OUTCOME_OFF_TAPE;
    const enum outcome ending = machine->states.items[state].ending;
    if (ending != OUTCOME_RUNNING)
        return ending;
    if (steps == machine_step_limit(machine))
        return OUTCOME_STEP_LIMIT;
    return OUTCOME_RUNNING;
}

enum outcome configuration_ending(const struct machine *machine, const struct configuration *now);

static inline bool transition_matches(const struct transition *transition, const uint8_t reads[],
                                      size_t tapes)
{
    for (size_t t = 0; t < tapes; t++)
        if (transition->read[t] != ANY && transition->read[t] != reads[t])
            return false;
    return true;
}

/* The first transition of the state that matches the symbols under the heads, and comes after
 * `after` unless that is NULL; or NULL. */
static inline const struct transition *reference_match(const struct machine *machine,
                                                       uint32_t state, const uint8_t reads[],
                                                       const struct transition *after)
{
    const struct state *from = &machine->states.items[state];
    const struct transition *first = machine->transitions.items + from->first_transition;
    const struct transition *end = first + from->transition_count;
    for (const struct transition *next = after ? after + 1 : first; next < end; next++)
        if (transition_matches(next, reads, machine->tape_count))
            return next;
    return NULL;
}

/* A tape with no length holds its input and the cells that its head has been on, and no others. It
 * grows both ways, or only to the right if the head has been given a cell. A tape that has a length
 * never grows. */
struct endless_tape {
    int64_t to_gain[SIDES]; /* the most cells that it may yet grow by; the caller may set others */
    uint8_t *memory;
    size_t capacity; /* of `memory`, which has spare blanks on each side of the tape */
};

/* A run that can be taken up again, and whose tapes grow. */
struct endless_run {
    const struct machine *machine;
    /* The machine with its tapes placed as they now are, and its configuration on those tapes. The
     * two go together to a report or a comparison, and neither is the caller's to free. */
    struct machine placed;
    struct configuration now;
    struct endless_tape tapes[MOST_TAPES];
    uint32_t most_cells;
    /* A tape needed more than `most_cells`. The outcome is then OUTCOME_OFF_TAPE, which says
     * nothing of the machine's fate; the state, steps and tapes are those of the step that left the
     * tape. */
    bool out_of_cells;
    uint64_t work;             /* the steps so far; in a search, those of all branches */
    struct table_entry *table; /* for a deterministic machine, */
    struct search *search;     /* and for a nondeterministic one */
};

/* Before the first step of a machine, which must outlive the run. Its tapes are all
 * placed, or none has a length. */
struct endless_run endless_run_new(const struct machine *machine, uint32_t most_cells);
/* Adds at most `steps` to its work, though a search finishes a step in every branch. The outcome
 * stays OUTCOME_RUNNING until the run has ended. */
void endless_advance(struct endless_run *run, uint64_t steps);
void endless_run_free(struct endless_run *run);

/* The first tape's head, counted from where it started. */
static inline int64_t endless_head_place(const struct endless_run *run)
{
    return run->now.tapes[0].head - tape_head(&run->placed.tapes[0]);
}

/* sizing.c: how long a machine's tapes are, and where the heads start. */

/* The cells, beyond its input, of a tape that a run could not size. */
enum { DEFAULT_CELLS = 512 };

/* How long a reference run to wait for, to learn whether the machine stops. */
uint64_t tapes_sizing_steps(const struct machine *machine);

/* Gives endless tapes a length and their heads a cell, by a sizing run: one to the machine's step
 * limit, or else a bounded one. `note` is told the choice. Call tapes_place next. */
void tapes_size(struct machine *machine, struct buffer *note);

/* The same in two halves, for a caller that wants to watch. The first returns the most steps that
 * the caller should advance the run by; the caller also frees it. */
uint64_t tapes_start_sizing(const struct machine *machine, struct endless_run *run);
void tapes_finish_sizing(struct machine *machine, const struct endless_run *run,
                         struct buffer *note);

/* On tapes that have a length, decides where heads and inputs go; endless and vast tapes stay as
 * they are. Checks that heads and inputs are on their tapes, and refuses a vast machine unless the
 * caller takes one and it suits -O3. */
bool tapes_place(struct machine *machine, bool takes_vast, struct error *error);

#endif
