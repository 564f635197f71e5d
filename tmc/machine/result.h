/* Where a machine has got to, as it is reported and checked: from the reference interpreter, a
 * print-out or the store. Its numbers and its tapes may be of any length. */
#ifndef TMC_MACHINE_RESULT_H
#define TMC_MACHINE_RESULT_H

#include "tmc/machine/reference.h"

/* A stretch of tape as runs (run-length encoded), in the form that a person would write it.
 *
 * A run with a count of 1 is loose cells, of any number. Any other is a pattern that is no
 * repetition itself, and has taken in the whole copies on both sides of it. */
struct rle_run {
    size_t start, width; /* its part of the tape's `cells` */
    mpz_t count;
};

/* Every cell outside the stretch is blank. */
struct rle_tape {
    mpz_t first, end;            /* the numbers of its first cell, and of the one after its last */
    VECTOR(struct rle_run) runs; /* from left to right */
    VECTOR(uint8_t) cells;       /* one copy of each */
};

static inline const uint8_t *rle_cells(const struct rle_tape *tape, const struct rle_run *run)
{
    return tape->cells.items + run->start;
}

static inline bool rle_is_loose(const struct rle_run *run)
{
    return mpz_cmp_ui(run->count, 1) == 0;
}

/* The stretch, if its numbers fit words. */
static inline struct cell_range rle_range(const struct rle_tape *tape)
{
    return (struct cell_range){number_as_word(tape->first), number_as_word(tape->end)};
}

/* An empty stretch that starts at cell `first`. */
struct rle_tape rle_tape_new(mpz_srcptr first);
void rle_tape_free(struct rle_tape *tape);
/* Each adds to the right end. */
void rle_add(struct rle_tape *tape, const uint8_t cells[], size_t width, mpz_srcptr count);
void rle_add_once(struct rle_tape *tape, const uint8_t cells[], size_t width);
/* In place of those, for a tape whose `cells` the caller fills, from cell 0 on: makes the stretch
 * one loose run, of what is written. `range` holds all of that. */
void rle_set_loose(struct rle_tape *tape, struct cell_range range);
/* The range without the blanks at its ends; all zeros if nothing is left. */
struct cell_range cells_written(const uint8_t cells[], struct cell_range range);

/* The cells from `first` up to, but without, `end`. */
struct rle_tape rle_slice(const struct rle_tape *tape, mpz_srcptr first, mpz_srcptr end);
/* From the first cell that is not blank to the last; or empty, at cell 0. */
struct rle_tape rle_written(const struct rle_tape *tape);
/* Fills `cells` with the `count` from cell `first` on. */
void rle_read(const struct rle_tape *tape, mpz_srcptr first, size_t count, uint8_t cells[]);
void rle_count_nonblank(const struct rle_tape *tape, mpz_t nonblank);

/* The number, or whichever bound it is beyond. */
int64_t nearest_within(mpz_srcptr number, int64_t least, int64_t most);
/* `to` less `from`, but no more than `most` in size. */
int64_t cells_between(mpz_srcptr from, mpz_srcptr to, int64_t most);

struct result_tape {
    mpz_t head;
    mpz_t first, end;        /* of the whole tape; an endless side ends beyond the head's reach */
    struct rle_tape written; /* from the first cell that is not blank to the last */
};

/* A loop that the machine will go round for ever. Turn k, counted from 0, starts at step
 * from + k * period + slowing * k * (k - 1) / 2. Each starts in the same state, and moves the head
 * as far as the others do: by the right gain less the left, if there is no slowing. */
struct loop {
    mpz_t from, period;
    mpz_t slowing;      /* how many more steps each turn takes than the one before */
    mpz_t gains[SIDES]; /* how many of the endless blanks each turn uses up */
};

struct result {
    enum outcome outcome;
    uint32_t state;
    mpz_t steps;
    struct result_tape tapes[MOST_TAPES];
    /* Whether it is in the manner of -O3. If not, every number fits a word, and each `written` is
     * one loose run, which has all the rest of the tape around it in its `cells`. */
    bool as_runs;
    mpz_t rules_used; /* by a deck from -O3; or else -1 */
    bool never_halts; /* such a deck has found a `loop` */
    struct loop loop;
};

/* The transition for want of which a machine has rejected or stuck. */
struct missing {
    bool found; /* if not, the run ended in some other way */
    uint32_t state;
    uint8_t reads[MOST_TAPES];
};

struct missing missing_find(const struct machine *machine, const struct result *result);

/* With no steps, and all tapes blank. */
struct result *result_new(void);
/* A configuration as a result, where the first cell of each tape has the number `first`, which must
 * be 0 unless `as_runs`. */
struct result *result_of(const struct machine *machine, const struct configuration *now,
                         int64_t first, bool as_runs);
/* Accepts NULL. */
void result_free(struct result *result);
ALLOW_SCOPED_POINTER(result)
bool result_is_on_tape(const struct result_tape *tape);
/* Gives the symbol under each head. */
void result_read_heads(const struct machine *machine, const struct result *result, uint8_t reads[]);
/* Compares a deck's result with the reference interpreter's, whose tapes start at cell `first`. If
 * they differ, `how` is told the first difference. */
bool result_agrees(const struct machine *machine, const struct result *deck,
                   const struct configuration *reference, mpz_srcptr first, struct buffer *how);

#endif
