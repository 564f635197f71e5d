/* From a machine to a program. tmc/machine/printout.h says what the program prints. */
#ifndef TMC_LOWER_LOWER_H
#define TMC_LOWER_LOWER_H

#include "emit/program.h"
#include "tmc/machine/printout.h"

/* A match is a machine with its table arranged for looking up: it says which transition applies, by
 * looking at one tape at a time. A halting state has none.
 *
 * A row looks at one tape, and has an entry for each symbol. Row s starts the look-up for state s,
 * at tape 0. There are at most states + transitions * tapes rows, never symbols ^ tapes: when a
 * wildcard would multiply the cases, the look-up falls back on a later row and looks at a tape
 * again.
 */
enum match_kind { MATCH_NONE, MATCH_TRANSITION, MATCH_ROW };

struct match_entry {
    enum match_kind kind;
    uint32_t index; /* of the transition that applies, or of the row to try next */
};

struct match {
    const struct machine *machine;
    size_t symbols;
    VECTOR(uint8_t) tapes;              /* by row: the tape that it looks at */
    VECTOR(struct match_entry) entries; /* by row and symbol */
    bool too_large; /* once set, no more rows are added and the match is of no use */
};

/* Fills a match that is all zeros; free it whether or not this succeeds. */
bool match_build(struct match *match, const struct machine *machine, struct error *error);
void match_free(struct match *match);

static inline struct match_entry *match_row(const struct match *match, size_t row)
{
    return match->entries.items + row * match->symbols;
}

/* A step of a machine with one tape: writes the cell, enters the next state, and returns the
 * transition, for its move. NULL if the machine stops. */
static inline const struct transition *match_step(const struct match *match, uint32_t *state,
                                                  uint8_t *cell)
{
    const struct match_entry entry = match_row(match, *state)[*cell];
    if (entry.kind != MATCH_TRANSITION)
        return NULL;
    const struct transition *transition = &match->machine->transitions.items[entry.index];
    if (transition->write[0] != ANY)
        *cell = (uint8_t)transition->write[0];
    *state = transition->to;
    return transition;
}

enum {
    MOST_CHOICES = 200000, /* in one branch */
    MOST_LOGGED = 200000,  /* changes to cells, in one branch */
};

/* How much of the store a deck sets aside for its search. Any room gives the right result or
 * OUTCOME_OUT_OF_STORE. */
struct room {
    size_t choices, logged;
    bool stamps;  /* whether to spend a column a cell so as to log each once between two choices */
    size_t slots; /* for remembering what has been searched; 0 if branches hardly merge */
    /* Where the deck gives up on a branch as at a step limit: the machine's own limit, or less if
     * its branches would go round for ever beside one that has left the tape. */
    uint64_t horizon;
    bool enough; /* whether the sizing run showed that it will not run out */
};

/* By a bounded run of the reference search. */
struct room room_choose(const struct machine *machine);
/* Gives up some of what may not be needed, for a store that is too small. False if nothing is. */
bool room_shrink(struct room *room);

/* The store that a program must fit. */
struct allowance {
    size_t columns;
    bool chosen;  /* by the user or by Babbage, and so meant to be used if need be */
    bool hurried; /* to spend little time on a trial, at the risk of a poorer deck */
};

/* Each lowering but that of -O3, which is in rle/rle.h, has two functions. The first finds how many
 * columns of memory its program would have. The second builds it, for the caller to free. */

/* A column a cell, and the transition table in the store. */
size_t paper_memory(const struct match *match);
struct program *paper_lower(const struct match *match);
/* The same, and a search through the branches of a nondeterministic machine. */
size_t search_memory(const struct machine *machine, struct room room);
struct program *search_lower(const struct match *match, struct room room);
/* `width` cells a column, and the table as code. With `sweeps`, it may cross a column at once. */
size_t packed_memory(const struct machine *machine, size_t width);
struct program *packed_lower(const struct match *match, size_t width, bool sweeps);

/* Takes the number for a place in the print-out, counted from 0. */
typedef void number_sink(void *context, size_t place, mpz_srcptr number);
/* Gives the columns of an -O3 deck that hold its input, by their places in its print-out. The deck
 * was compiled for the same machine, with an input whose length differs by whole blocks: its cards
 * know the length of the last. False if it has too little room. */
bool rle_give_input(const struct machine *machine, size_t width, size_t room, number_sink *sink,
                    void *context);

#endif
