/* What the files of the packed lowering share. packed.c says how it works. */
#ifndef TMC_LOWER_PACKED_CONTEXT_H
#define TMC_LOWER_PACKED_CONTEXT_H

#include "tmc/lower/frame.h"

/* A label is made when something first jumps to it, and code whose label is still UNMADE is left
 * out. The frame has taken label 0, so a zeroed array starts that way. */
enum { UNMADE = 0 };

enum { GUARD_COLUMNS = 2 }; /* a column of zero at each end of a tape */

struct packed_tape {
    column_t column, stacks[SIDES], symbol; /* COLUMN; LEFT and RIGHT; SYMBOL */
    size_t offset;                          /* the address before the left guard */
    size_t columns;                         /* between the guards */
    label_t cross[SIDES];                   /* the subroutines that change column */
};

/* A crossing on one of several tapes, which goes on with the rest of its step. */
struct detour {
    label_t start, resume;
    size_t tape;
    enum side toward;
};

struct context {
    struct frame frame;
    struct program *program; /* the frame's */
    size_t width, radix;     /* of a stack: the most cells, and the base of their digits */
    struct packed_tape tapes[MOST_TAPES];
    column_t on_tape;       /* with several tapes, emptied when any head leaves */
    enum outcome unmatched; /* how the run ends when no transition applies */
    label_t *rows;          /* by row of the match; row s is the code of state s */
    size_t rows_end;        /* past the last row that the code so far leads to */
    label_t *transitions;   /* by transition */
    label_t *endings;       /* by state and outcome */
    label_t *arrivals;      /* with one tape: crossings, by next state and side */
    VECTOR(struct detour) detours;
};

/* packed.c: each makes the label if it is UNMADE, and returns it. */
label_t packed_label(const struct context *context, label_t *label, const char *name,
                     size_t number);
label_t packed_ending_label(const struct context *context, size_t state, enum outcome outcome);
label_t packed_arrival_label(const struct context *context, size_t state, enum side toward);

/* stack.c */
/* Makes a tape's working columns, and presets them and its memory. Tapes must come in order. */
void packed_preset_tape(struct context *context, size_t index);
/* A full column as a stack on one side of the head, given its cells from left to right. */
struct operand packed_stack_constant(const struct context *context, const uint8_t cells[],
                                     enum side side);
/* Pops the stack on that side into SYMBOL, which must be empty. */
void packed_emit_pop(const struct context *context, const struct packed_tape *tape, enum side side);

/* step.c: the code of every state. */
void packed_emit_steps(struct context *context);
/* cross.c: the code of every crossing that the steps lead to. */
void packed_emit_crossings(struct context *context, bool with_sweeps);

#endif
