/* The passes that rewrite a program in place, in the order in which they run. */
#ifndef EMIT_PASSES_PASSES_H
#define EMIT_PASSES_PASSES_H

#include "emit/targets/target.h"

enum ladder_style {
    LADDER_LINEAR,      /* §5: each rung subtracts one and tests */
    LADDER_LOGARITHMIC, /* each rung halves, and tests the remainder */
};

struct pass_options {
    enum ladder_style ladders;
    bool branch_free;
    size_t most_columns;         /* the size of the store */
    const struct target *target; /* matters only to overflow, signed tests and long division */
};

/* Runs the passes below, to make the program ready for a target. Work on a program that is too
 * large is cut short, so it may be written only if this returns true and it has no more than
 * `most_columns`. False means that it was too large to make branch-free, and that it would need
 * more columns than it now has. */
bool passes_run(struct program *program, const struct pass_options *options);

/* Replaces the tests of whether a result fits with arithmetic and IF_SIGNED_ZERO. */
void pass_overflow(struct program *program, const struct pass_options *options);
/* Replaces LONG_DIVIDE with DIVIDE, or with a call of a routine that uses only safe divisors. */
void pass_long_division(struct program *program, const struct pass_options *options);
/* Replaces the tests that the target or the branch-free pass lacks with arithmetic and IF_ZERO. */
void pass_signs(struct program *program, const struct pass_options *options);
/* Replaces LOAD, STORE, CALL, RETURN and SWITCH with ladders of tests. If the program then has
 * more than `most_columns`, it is good only for counting them: the long ladders are left out. */
void pass_ladders(struct program *program, enum ladder_style style, size_t most_columns);
/* Drops jumps to the very next instruction, and ends the code with HALT. */
void pass_tidy(struct program *program);
/* §7: makes the code one loop with one test. If the program prints anywhere, a few more tests after
 * the loop choose whether to print, halt or fault. */
void pass_branch_free(struct program *program);

#endif
