/* Rojas decks: a string of operation cards, one of variable cards, and one of number cards.
 * A variable card is a pair (from,to). A position's context is the place on the string of pairs. */
#ifndef ENGINE_ROJAS_ROJAS_H
#define ENGINE_ROJAS_ROJAS_H

#include "engine/core/engine.h"

/* Two operands and a result. */
enum { ARITHMETIC_PAIRS = 3 };

/* The four cards that compute come first, and each has the number of its operation in the mill. */
enum rojas_kind {
    ROJAS_ADD = MILL_WRAP_ADD,
    ROJAS_SUBTRACT = MILL_WRAP_SUBTRACT,
    ROJAS_MULTIPLY = MILL_WRAP_MULTIPLY,
    ROJAS_DIVIDE = MILL_WRAP_DIVIDE,
    ROJAS_TST,
    ROJAS_PRINT,
    ROJAS_HALT,
    ROJAS_DISTANCE,
};

/* By kind, for all but a distance. */
extern const char *const rojas_card_texts[];

/* An operation card. One that is repeated, such as "3 +", takes several turns. */
struct rojas_card {
    enum rojas_kind kind;
    uint32_t line;
    uint32_t pairs; /* in each turn */
    int32_t number; /* of turns; or the distance */
};

/* A side of a pair is a column, or one of these. A distance (m,0) is {m, SIDE_DISTANCE}. */
enum { SIDE_NONE = -1, SIDE_NUMBER = -2, SIDE_DISTANCE = -3 };

struct pair {
    int32_t from, to;
    uint32_t line;
};

struct number_card {
    struct literal value;
    int32_t column; /* SIDE_NONE if it waits for N */
    uint32_t line;
};

/* The mill's axes. Nothing stays in them from one operation to the next. */
enum rojas_axis { ROJAS_FIRST, ROJAS_SECOND, ROJAS_IN_TRANSIT, ROJAS_AXES };

struct rojas_deck {
    struct deck deck;
    bool ring; /* `jumps backward`: each string is joined end to end */
    VECTOR(struct rojas_card) cards;
    VECTOR(struct pair) pairs;
    VECTOR(struct number_card) numbers;
};

/* What a run remembers, besides its position. */
struct rojas_state {
    size_t next_number; /* the place on the string of number cards */
};

extern const struct dialect rojas_dialect;

static inline const struct rojas_deck *rojas_of(const struct deck *deck)
{
    return (const struct rojas_deck *)deck;
}

/* As deck_parse, whose options do not apply: there are no includes, and comments are not cards. */
struct deck *rojas_read(const char *text, const char *file, struct error *error);

/* For the dialect's table. */
void rojas_start(struct engine *engine);
void rojas_step(struct engine *engine);
bool rojas_symbolic_step(struct symbolic_block *block);

static inline bool card_computes(const struct rojas_card *card)
{
    return card->kind <= ROJAS_DIVIDE;
}

/* (a,b) or (N,b): it takes a value out of a column, or off a number card. */
static inline bool pair_supplies(struct pair pair)
{
    return pair.to != SIDE_DISTANCE && pair.from != SIDE_NONE;
}

/* (0,b): it takes a result from the mill. */
static inline bool pair_receives(struct pair pair)
{
    return pair.to != SIDE_DISTANCE && pair.from == SIDE_NONE;
}

/* Whether the pair is a distance (m,0), as (0,0) is as well, and if so m. */
static inline bool pair_distance(struct pair pair, int32_t *distance)
{
    if (pair.to == SIDE_DISTANCE) {
        *distance = pair.from;
        return true;
    }
    *distance = 0;
    return pair.from == SIDE_NONE && pair.to == SIDE_NONE;
}

/* Moves a place on a string of `length` cards. False if that leaves a string that is no ring.
 * The place just past the last card counts as on it: a jump there ends the run. */
static inline bool string_move(uint32_t *place, int64_t distance, uint32_t length, bool ring)
{
    int64_t moved = *place + distance;
    /* The sum brings a negative remainder into range. */
    if (ring && length && (moved < 0 || moved >= length))
        moved = (moved % length + length) % length;
    *place = (uint32_t)moved;
    return moved >= 0 && moved <= length;
}

/* string_move on the deck's string of operation cards. */
static inline bool rojas_move_card(const struct deck *deck, struct position *position,
                                   int64_t distance)
{
    return string_move(&position->card, distance, deck->cards, rojas_of(deck)->ring);
}

/* The same on its string of variable cards. */
static inline bool rojas_move_pair(const struct deck *deck, struct position *position,
                                   int64_t distance)
{
    return string_move(&position->context, distance, deck->pairs, rojas_of(deck)->ring);
}

#endif
