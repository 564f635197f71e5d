/* -O3: the tape as runs of blocks, crossed by moves and by proved rules. */
#ifndef TMC_LOWER_RLE_RLE_H
#define TMC_LOWER_RLE_RLE_H

#include "tmc/lower/rle/trial.h"

/* All that a trial decides about an -O3 deck. Whatever it decides, the deck's result is the same,
 * unless the room runs out.
 *
 * Where that happens depends only on the width and the room. So more columns, or a larger step
 * limit, never end a run sooner, because:
 *
 *   - In a store of a chosen size, the race for the width is told neither that size nor the limit.
 *     The room is a share of the store that the rules and the table cannot take from.
 *   - Otherwise the race may stop at the limit, since the deck then gets the room to reach it. With
 *     a larger limit the same race goes on, its winner goes at least as far, and the deck gets the
 *     room for that. If the end is not seen, it gets no less than in Babbage's store.
 *
 * A run with no limit at all is not given a deck of more than some 50 MB unasked, so a limit that
 * needs a larger one takes it further.
 */
struct rle_plan {
    struct blocks blocks;
    size_t room;        /* for runs, on both sides together */
    bool room_suffices; /* whether the trial has shown that it does */
    bool finds_loops;   /* whether the deck has the cards to find that the machine never halts */
    struct drift drift; /* for it to look for, if that has any steps */
    size_t slots;       /* in the table of moves */
    VECTOR(struct rule) rules; /* in the order of their keys */
};

/* The least that a deck can do with. */
enum { LEAST_SLOTS = 5, SPARE_RUNS = 2 };

/* Runs the trial, for blocks of `width` cells or, given 0, the best. The caller frees the rules. */
struct rle_plan rle_plan(const struct match *match, struct allowance allowance, size_t width);

/* The smallest plan for a width: no rules, no cards to find a loop, and room for little but the
 * input. */
struct rle_plan rle_least_plan(const struct machine *machine, size_t width);

/* The program for any plan whose rules were proved for this table, and whose room holds the input.
 * The caller frees it. */
struct program *rle_lower(const struct match *match, const struct rle_plan *plan);

/* Lists the rules of the machine's plan. */
void rle_list_rules(const struct match *match, struct allowance allowance, size_t width,
                    struct buffer *out);

#endif
