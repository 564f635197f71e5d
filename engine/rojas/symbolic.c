/* Rojas operations, executed on symbols as step.c executes them on numbers. Printing, number cards,
 * and anything that would fault whatever the store holds are left to the stepper. */
#include "engine/rojas/rojas.h"

#include "engine/translate/symbolic.h"

/* An operation's pairs, checked before any of them touches the block. */
struct operation {
    struct pair pairs[SYMBOLIC_MOST_PAIRS];
    uint32_t count;
    struct position after;
};

/* In a turn of a card that computes, the places of the pairs that take its results. */
enum { RESULT_PAIR = 2, REMAINDER_PAIR = 3 };

static bool pair_fits(const struct rojas_card *card, struct pair pair, uint32_t place)
{
    if (card_computes(card) && place == RESULT_PAIR)
        return pair_receives(pair);
    if (card->kind == ROJAS_DIVIDE && place == REMAINDER_PAIR && pair_receives(pair))
        return true;
    return pair_supplies(pair) && pair.from != SIDE_NUMBER;
}

/* Reads one more pair. */
static bool gather_pair(const struct deck *deck, struct operation *operation)
{
    if (operation->count == SYMBOLIC_MOST_PAIRS || operation->after.context == deck->pairs)
        return false;
    operation->pairs[operation->count++] = rojas_of(deck)->pairs.items[operation->after.context];
    rojas_move_pair(deck, &operation->after, 1);
    return true;
}

/* Every turn is checked first, since the block cannot take back half an operation. */
static bool gather_turns(const struct deck *deck, const struct rojas_card *card,
                         struct operation *operation)
{
    for (int32_t turn = 0; turn < card->number; turn++)
        for (uint32_t place = 0; place < card->pairs; place++)
            if (!gather_pair(deck, operation) ||
                !pair_fits(card, operation->pairs[operation->count - 1], place))
                return false;
    return true;
}

static void give(struct symbolic_block *block, int32_t column, value_t value)
{
    if (column == SIDE_NONE)
        return;
    if (block->engine->options.strict)
        symbolic_guard(block, NODE_GUARD_ZERO, symbolic_get(block, (slot_t)column));
    symbolic_set(block, (slot_t)column, value);
    symbolic_time_access(block, (slot_t)column);
}

/* Empties the pair's first column into its second, and returns what moved. */
static value_t move(struct symbolic_block *block, struct pair pair)
{
    const value_t value = symbolic_get(block, (slot_t)pair.from);
    symbolic_set(block, (slot_t)pair.from, VALUE_ZERO);
    symbolic_time_access(block, (slot_t)pair.from);
    give(block, pair.to, value);
    return value;
}

static void compute(struct symbolic_block *block, const struct rojas_card *card,
                    const struct pair pairs[])
{
    const enum mill_operation operation = (enum mill_operation)card->kind;
    const value_t a = move(block, pairs[0]);
    const value_t b = move(block, pairs[1]);
    if (card->kind == ROJAS_DIVIDE)
        symbolic_guard(block, NODE_GUARD_NONZERO, b);
    symbolic_time_mill(block, operation, a, b);
    const struct values results = symbolic_compute(block, operation, a, b);
    give(block, pairs[RESULT_PAIR].to, results.first);
    for (uint32_t i = REMAINDER_PAIR; i < card->pairs; i++)
        if (pair_receives(pairs[i]))
            give(block, pairs[i].to, results.second);
        else
            move(block, pairs[i]);
}

/* Reads the distance on each string after a TST, and says where they lead. */
static bool find_jump(const struct deck *deck, struct operation *operation, struct edge *jump)
{
    if (operation->after.card == deck->cards || !gather_pair(deck, operation))
        return false;
    const struct rojas_card *distance = &rojas_of(deck)->cards.items[operation->after.card];
    rojas_move_card(deck, &operation->after, 1);
    int32_t pair_count = 0;
    if (distance->kind != ROJAS_DISTANCE ||
        !pair_distance(operation->pairs[operation->count - 1], &pair_count))
        return false;
    jump->position = operation->after;
    jump->wound = (uint64_t)(llabs(distance->number) + llabs(pair_count));
    return rojas_move_card(deck, &jump->position, distance->number) &&
           rojas_move_pair(deck, &jump->position, pair_count);
}

static bool test(struct symbolic_block *block, const struct rojas_card *card,
                 struct operation *operation)
{
    struct edge jump;
    if (!find_jump(block->engine->deck, operation, &jump))
        return false;
    const value_t tested = move(block, operation->pairs[0]);
    for (uint32_t i = 1; i < card->pairs; i++)
        move(block, operation->pairs[i]);
    block->read += 2 + operation->count; /* the TST, its distance, and the pairs */
    symbolic_branch(block, tested, jump, (struct edge){operation->after, 0});
    return true;
}

bool rojas_symbolic_step(struct symbolic_block *block)
{
    const struct deck *deck = block->engine->deck;
    const struct rojas_card *card = &rojas_of(deck)->cards.items[block->position.card];
    struct operation operation;
    operation.count = 0;
    operation.after = block->position;
    rojas_move_card(deck, &operation.after, 1);
    const bool is_test = card->kind == ROJAS_TST;
    if (!(is_test || card_computes(card)) || !gather_turns(deck, card, &operation))
        return false;
    if (is_test)
        return test(block, card, &operation);
    for (uint32_t i = 0; i < operation.count; i += card->pairs)
        compute(block, card, operation.pairs + i);
    block->read += 1 + operation.count;
    block->position = operation.after;
    return true;
}
