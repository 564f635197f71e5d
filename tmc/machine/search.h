/* The reference interpreter for a nondeterministic machine: a breadth-first search.
 *
 * Branches are ordered by their steps, and then by their choices in file order. The result is that
 * of the first to accept or halt; or else of the first to end off the tape or at the step limit; or
 * else of the first among the longest. */
#ifndef TMC_MACHINE_SEARCH_H
#define TMC_MACHINE_SEARCH_H

#include "tmc/machine/reference.h"

/* For the branches that are alive at one time. Past it, the outcome is OUTCOME_OUT_OF_STORE. */
enum { MOST_SEARCH_MIB = 256 };

/* How large a search has been so far, for choosing sizes. */
struct survey {
    uint64_t depth;            /* the steps of the longest branch */
    uint64_t choices, changes; /* the most in any branch, as struct branch counts them */
    uint64_t steps, forks;     /* of all branches together; a fork is a step that has a choice */
    double unmerged_steps;     /* what `steps` would be if equal branches were not merged */
    bool circles;              /* it ended because the branches that were left go round for ever */
};

struct branches {
    struct branch **items;
    size_t count, capacity;
};

struct search {
    const struct machine *machine;
    enum outcome outcome; /* OUTCOME_RUNNING until the search has ended */
    struct survey survey;
    uint64_t work; /* the steps of all branches, and an allowance for the time spent on copies */
    /* The cells that the tapes now have, numbered from the heads' starts. */
    struct cell_range tapes[MOST_TAPES];
    bool out_of_cells; /* a tape with no length could grow no further */

    /* The rest is the search's own. */
    uint32_t most_cells;
    enum outcome unmatched;
    struct branches level, next; /* all branches of as many steps, in order; and of one more */
    size_t bytes;                /* in those two */
    VECTOR(struct branch *) seen;
    struct branch *best;     /* of those that have ended; a copy */
    struct branches earlier; /* a copy of an earlier level, to notice a circle */
};

/* The machine must outlive the search. Tapes with no length grow as any branch needs, up to
 * `most_cells`: both ways, or only to the right if the head has been given a cell. */
struct search *search_new(const struct machine *machine, uint32_t most_cells);
/* Accepts NULL. */
void search_free(struct search *search);
ALLOW_SCOPED_POINTER(search)
/* Searches until the end, or until `search->work` has passed `most_work`. */
void search_advance(struct search *search, uint64_t most_work);

/* Lays out, in the run that owns a search, its result or, while there is none, the first branch
 * that is still running. A search grows its own tapes, so the run only holds this copy of them. */
void search_show(struct endless_run *run);

/* A whole search of a machine whose tapes are placed. Returns how it ended, or OUTCOME_RUNNING. */
enum outcome search_survey(const struct machine *machine, uint64_t most_work,
                           struct survey *survey);

#endif
