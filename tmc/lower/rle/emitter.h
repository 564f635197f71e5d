/* What the files of the -O3 lowering share. rle.c says how the whole fits together. */
#ifndef TMC_LOWER_RLE_EMITTER_H
#define TMC_LOWER_RLE_EMITTER_H

#include "tmc/lower/frame.h"
#include "tmc/lower/rle/rle.h"

/* The columns and labels that each side of the head has for itself. */
struct side_names {
    column_t cells;        /* LEFT or RIGHT: within a move, a stack of the cells on that side */
    column_t block, count; /* the nearest run */
    column_t top;          /* the address at which the next run will be stored */
    size_t odd_cells;      /* in the short block at the wall, or 0 */
    label_t face;          /* the start of a move that faces this way */
    label_t look_up;       /* of the move in KEY */
    label_t work_out;      /* of that move, cell by cell */
    label_t leave;         /* the end of a move that then faces this way */
};

struct emitter {
    struct frame frame;
    struct program *program; /* the frame's */
    const struct rle_plan *plan;
    const struct blocks *blocks; /* the plan's */
    struct side_names sides[SIDES];
    column_t context, symbol;
    column_t key, slot, known; /* the move to look up, its place, and how many there are */
    column_t next;             /* the context that a move leads to */
    column_t out;              /* the block that a move puts out */
    column_t turns;            /* how many times a move or a rule is taken */
    column_t first, growth;    /* the steps of the first turn, and how many more each next takes */
    column_t later;            /* what STEPS would become */
    column_t bound;            /* which STEPS must stay below */
    column_t at_bound;         /* the outcome if it gets there */
    column_t rules_used;
    column_t work; /* for any few instructions */
    label_t take_turns;
    /* If the plan `finds_loops`: what is printed of one, as tmc/machine/printout.h explains. */
    column_t found, period, slowing, gains[SIDES];
    label_t never_halts;
    /* The addresses of slot 0 in the three columns of the table of moves. */
    size_t keys, results, steps;
};

/* stack.c: the runs. `depth` counts from the nearest, which is not in the memory. */
/* C = the address of part of a run, for a depth of one or more. */
void rle_emit_address(const struct emitter *emitter, enum side side, size_t depth,
                      enum rle_part part);
/* Takes `count` blocks off the nearest run. */
void rle_emit_take(const struct emitter *emitter, enum side side, struct operand count);
/* Adds TURNS of OUT, emptying both, and then jumps to `next`. */
void rle_emit_put(const struct emitter *emitter, enum side side, label_t next);

/* moves.c: the main loop, for one side. */
void rle_emit_moves(const struct emitter *emitter, enum side side);
/* cells.c: a move, worked out cell by cell. Every run ends there. */
void rle_emit_cells(const struct emitter *emitter);
/* apply.c: jumps to the rules that start with KEY, if there are any, and else falls through. */
void rle_emit_rules(const struct emitter *emitter, enum side side);
/* forever.c, which is only for a plan that `finds_loops`. */
/* Falls through if, on an endless side, all that lies beyond this run is blank. */
void rle_emit_unless_outermost(const struct emitter *emitter, enum side side, size_t depth,
                               label_t otherwise);
/* Records that turns of FIRST steps, and GROWTH more each time, start now and never end. Each uses
 * up `gains` cells of the endless blanks. Then places the label `next`. */
void rle_emit_found(const struct emitter *emitter, const size_t gains[SIDES], label_t next);
/* The subroutine `never_halts`, which that calls. */
void rle_emit_forever(const struct emitter *emitter);
/* turns.c: the subroutine `take_turns`. */
void rle_emit_take_turns(const struct emitter *emitter);
/* The power of ten that has this many digits fewer than the most that a count may be. */
struct operand rle_short_of_bound(const struct emitter *emitter, unsigned digits);

#endif
