/* What a deck prints, one number to a line:
 *
 *   the outcome, as enum outcome numbers it; the state, counted from one; the steps;
 *   then for each tape, with a cell to a column:
 *       the head plus one, and every cell;
 *   or with `width` cells to a column:
 *       COLUMN, which is 2 for the tape's first; LEFT, SYMBOL and RIGHT; and every column.
 *
 * A packed column is a stack: digits in base printout_radix under a leading 1, with the cell
 * nearest the head lowest. The head's own column is out of date, since LEFT, SYMBOL and RIGHT hold
 * it.
 *
 * A deck from -O3 starts with the same three numbers, and goes on with these. blocks.h says what
 * blocks and contexts are.
 *
 *   RULES, the uses of a rule; CONTEXT; SYMBOL;
 *   for the left side and then the right:
 *       the cells next to the head, LEFT or RIGHT, which are like a block of up to twice the width;
 *       the nearest run's block and count; and TOP, the address of the next run to be stored;
 *   addresses 1 to twice the room, which hold the other runs, and are out of date beyond each TOP.
 *
 * At the end, and within a move, CONTEXT is 0. The tape is then the left runs, LEFT, SYMBOL, RIGHT
 * and the right runs. A head that is off the tape has no SYMBOL.
 *
 * Between two moves, CONTEXT gives the state and the block behind the head, and the state, SYMBOL,
 * LEFT and RIGHT are 0. The head is on the nearest cell of the side that it faces.
 *
 * The cells always add up to those of the machine's extent, and that gives them their numbers.
 *
 * A deck that can find an endless loop ends with five more, which `struct loop` explains: FOUND,
 * which is 0 if it has found none, and otherwise `from` plus one; PERIOD; SLOWING; GAINL and GAINR.
 */
#ifndef TMC_MACHINE_PRINTOUT_H
#define TMC_MACHINE_PRINTOUT_H

#include "tmc/machine/result.h"

enum {
    UNPACKED = 0,        /* the width of a deck that does not pack */
    FIRST_COLUMN = 2,    /* COLUMN in a tape's first column; one less is off its left end */
    WIDEST_COLUMN = 164, /* of two symbols: 2^165 is the last power under 10^50 / 2 */
};

/* The routine of a deck whose views show branches that are only being tried. Its other views show
 * the branch that will be printed, each step once and in order. */
#define SEARCH_ROUTINE "search"

/* At least 2, since in base 1 the leading 1 could not mark the depth of a stack. */
static inline size_t printout_radix(const struct machine *machine)
{
    return machine->symbols.count < 2 ? 2 : machine->symbols.count;
}

static inline size_t printout_columns(size_t cells, size_t width)
{
    return (cells + width - 1) / width;
}

struct printout_layout {
    size_t width;     /* cells to a column, or UNPACKED; at -O3, cells to a block */
    size_t room;      /* for runs, at -O3; or else 0 */
    bool finds_loops; /* whether it ends with the five numbers of a loop */
};

/* Gives the number at a place in the print-out, from 0, or returns false if it is past the end.
 * Within one decoding the places only rise. */
typedef bool number_source(void *context, size_t place, mpz_t number);

/* The result in a finished run's text; or NULL, and `problem` says why it makes no sense. Lines
 * that are not numbers, such as a log, are skipped. */
struct result *printout_read(const struct machine *machine, struct printout_layout layout,
                             const char *text, struct buffer *problem);
/* The same from any source. With no `problem`, the run need not have ended, and at -O3 the cost is
 * only that of the runs in use. */
struct result *printout_decode(const struct machine *machine, struct printout_layout layout,
                               number_source *source, void *context, struct buffer *problem);
/* Below -O3, brings a result up to date in its outcome, state, steps and heads, and in the `wanted`
 * cells of each tape; rle_set_loose is left to the caller. False if the numbers make no sense. */
bool printout_update(const struct machine *machine, struct printout_layout layout,
                     number_source *source, void *context, const struct cell_range wanted[],
                     struct result *result);

#endif
