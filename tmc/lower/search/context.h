/* What the parts of the search's lowering share. control.c explains the whole. */
#ifndef TMC_LOWER_SEARCH_CONTEXT_H
#define TMC_LOWER_SEARCH_CONTEXT_H

#include "tmc/lower/frame.h"

/* The memory after the tapes. Each is the address before an array, whose indices count from one. */
struct arrays {
    size_t candidates, actions; /* the table, in transitions.c */
    size_t stamps;              /* by cell: the STRETCH in which it was last logged */
    size_t log;                 /* a cell's address times the symbols, plus what it held */
    size_t choices;             /* the stack: an array for each word of a record */
    size_t best;                /* the transition that the best branch takes at each choice */
    size_t slots;               /* records that have been searched: an array for each word */
    size_t end;
};

struct context {
    struct frame frame;
    struct program *program; /* the frame's */
    struct cells cells;
    struct room room;
    struct arrays at;
    size_t symbols, tapes; /* how many of each */
    size_t slot_words;     /* columns to each slot */

    column_t under[MOST_TAPES]; /* SYMBOL: the cell under each head */
    column_t entry, field;      /* a word that is being taken apart, and scratch */
    column_t unmatched;         /* the outcome if no transition matches in this state */
    column_t found, next; /* a transition that matches, from one; the candidate to try after it */
    column_t transition, untried; /* the same two, for the transition that is being taken */

    column_t searching; /* one from the first choice until the replay */
    column_t depth;     /* the choices that this branch has made */
    column_t logged;    /* entries in the log */
    column_t mark;      /* and how many there were at the latest choice */
    column_t stretch;   /* a new number each time that a choice is made or changed */
    column_t round;     /* from one */

    label_t read, find; /* routines */
    label_t full;       /* the room has run out */

    /* For control.c alone. */
    column_t bound, span, reached; /* steps; `reached` is the bound of the last whole round */
    column_t work, budget;         /* steps of all branches, from one; a budget of zero is none */
    column_t cut;                  /* whether a branch ran into the bound */
    column_t best_outcome, best_steps, rank;
    column_t copied; /* how many choices this branch is known to share with the best */
    label_t step, examine, choice, branch, take, ended, back, round_over, new_round;

    /* If there are slots: the routine that sums up the machine as it stands, and what it gives. */
    label_t sum_up;
    column_t key, slot; /* `key` is the first of its words */
};

/* control.c: the main loop, which tries the branches in rounds. */
void search_emit_control(const struct context *context);

/* search.c: the arrays. No destination need be empty. */

/* to = array[index], and array[index] = value. */
void search_load(const struct context *context, column_t to, size_t array, column_t index);
void search_store(const struct context *context, size_t array, column_t index,
                  struct operand value);
/* Splits the least significant field off ENTRY. */
void search_split(const struct context *context, column_t to, uint64_t radix);

/* transitions.c: the table, and a step. */

size_t transitions_candidates(const struct machine *machine);
void transitions_preset(const struct context *context);
/* The routines `read`, which loads each SYMBOL and sets NEXT to the first candidate, and `find`,
 * which sets FOUND to the first transition from NEXT on that matches, or to zero. */
void transitions_emit_routines(const struct context *context);
/* Takes TRANSITION, logging what it changes while SEARCHING. */
void transitions_emit_step(const struct context *context);

/* Of a field that holds a candidate, or 0 for none. */
static inline size_t candidate_radix(const struct context *context)
{
    return context->at.actions - context->at.candidates + 1;
}

/* stack.c: what is kept in order to go back. */

/* Columns to each choice, and to each slot. The second is 0 if the tapes are too long for slots. */
size_t stack_choice_words(const struct context *context);
size_t stack_slot_words(const struct context *context);
/* Writes choice number DEPTH; takes the machine back to it. */
void stack_emit_save(const struct context *context);
void stack_emit_restore(const struct context *context);
/* Logs the cell under a head, which is about to change. */
void stack_emit_log(const struct context *context, size_t tape);
/* to = the transition that is being taken at choice number `index` */
void stack_emit_chosen(const struct context *context, column_t to, column_t index);

/* The routine `sum_up`. */
void stack_emit_key_routine(const struct context *context);
/* Jumps to `known` if all that follows from here has been searched in this round. */
void stack_emit_recall(const struct context *context, label_t known);
void stack_emit_remember(const struct context *context);

#endif
