/* Fitting a machine to the store: choosing a layout, and building the program for it. */
#ifndef TMC_FIT_H
#define TMC_FIT_H

#include "tmc/compile.h"

/* A machine, lowered and put through the passes. The caller frees `program`. */
struct build {
    struct program *program; /* NULL if it does not fit */
    struct printout_layout layout;
    struct room room; /* of a search */
    size_t columns;
    bool exact; /* whether `columns` is all that it needs, or only a lower bound */
};

/* Refuses a --cells-per-column that is more than a column holds of the machine's alphabet. */
bool fit_check_width(const struct machine *machine, const struct construction *construction,
                     struct error *error);
/* The fastest layout that fits the store or, if none does, the smallest. The construction
 * must take the machine. */
struct build fit_machine(const struct match *match, const struct construction *construction);

/* advice.c: why a deck is refused as too large, and what would get it made. */

/* For a build that does not fit the store. It builds others, to try what it suggests. */
void advise_on_columns(const struct match *match, const struct construction *construction,
                       const struct build *build, struct error *error);
/* For a deck with too many bytes or cards. */
void advise_on_length(const struct machine *machine, const struct construction *construction,
                      struct error *error);

#endif
