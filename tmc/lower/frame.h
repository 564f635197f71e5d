/* What the lowerings share: the first three columns of the print-out, the way to it, and the tapes
 * of those that do not pack their cells. */
#ifndef TMC_LOWER_FRAME_H
#define TMC_LOWER_FRAME_H

#include "tmc/lower/lower.h"

struct frame {
    const struct machine *machine;
    const struct match *match;
    struct program *program;
    column_t outcome, state, steps;
    label_t finish; /* the print-out, which is label 0 */
};

/* Starts a program; `memory` and `writable` are as in struct program. */
struct frame frame_new(const struct match *match, size_t memory, size_t writable);
/* A new column for one tape: HEAD, or HEAD1, HEAD2, ... */
column_t frame_tape_column(const struct frame *frame, const char *name, size_t tape);
/* Jumps to `target` if the machine has a step limit and has reached it. */
void frame_test_limit(const struct frame *frame, label_t target);
/* M = memory[index + offset], and the reverse. */
void frame_load(const struct frame *frame, column_t index, size_t offset);
void frame_store(const struct frame *frame, column_t index, size_t offset);
/* The address alone, in C, for an access that comes later. */
void frame_address(const struct frame *frame, column_t index, size_t offset);
/* Starts the print-out with the outcome, the state and the steps. */
void frame_start_printing(const struct frame *frame);

/* Division takes digits off in the reverse of the order in which they are appended. */
static inline void append_digit(mpz_t number, size_t radix, size_t digit)
{
    mpz_mul_ui(number, number, radix);
    mpz_add_ui(number, number, digit);
}

/* A digit that is 0 for ANY, and otherwise one more than the symbol. */
static inline void append_symbol(mpz_t number, size_t symbols, uint16_t symbol)
{
    append_digit(number, symbols + 1, symbol == ANY ? 0 : symbol + 1U);
}

/* Tapes with a cell to a column. They come first in the memory, one after another. */
struct cells {
    /* The address before each tape's first cell, and then that of the last tape's last. */
    size_t offsets[MOST_TAPES + 1];
    column_t heads[MOST_TAPES]; /* each counts from one */
};

/* On all the tapes. */
size_t cells_count(const struct machine *machine);
/* Lays out the tapes, and presets the first state, its outcome, the heads and the input. */
struct cells cells_preset(const struct frame *frame);
/* Jumps to `target` if any head is off its tape. */
void cells_test_heads(const struct frame *frame, const struct cells *cells, label_t target);
/* The whole print-out, and the HALT. */
void cells_print(const struct frame *frame, const struct cells *cells);

#endif
