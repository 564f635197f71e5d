/* Fourmilab cards, executed on symbols as step.c executes them on numbers. The mill's axes are
 * slots like any other, and most of what a card does to them is never looked at, nor done. */
#include "engine/fourmilab/fourmilab.h"

#include "engine/translate/symbolic.h"

/* A pair of axes holds a number of up to 100 digits: the low half, then the primed high half. */
static void set_halves(struct symbolic_block *block, slot_t low, struct values halves)
{
    symbolic_set(block, low, halves.first);
    symbolic_set(block, low + 1, halves.second);
    symbolic_set(block, AXIS_LAST, halves.first);
}

static value_t joined(struct symbolic_block *block, slot_t low)
{
    const value_t high = symbolic_get(block, low + 1);
    return symbolic_compute(block, MILL_JOIN, symbolic_get(block, low), high).first;
}

static struct values split(struct symbolic_block *block, value_t whole)
{
    return symbolic_compute(block, MILL_SPLIT, whole, whole);
}

/* The mill computes, on the ingress axes and `b`. */
static void crank(struct symbolic_block *block, enum crank operation, value_t b)
{
    struct values egress = {b, VALUE_ZERO};
    value_t lever = VALUE_ZERO;
    if (operation == CRANK_ADD) {
        const value_t a = symbolic_get(block, AXIS_INGRESS);
        symbolic_time_mill(block, MILL_ADD, a, b);
        lever = symbolic_compute(block, MILL_CARRY, a, b).first;
        egress.first = symbolic_compute(block, MILL_ADD, a, b).first;
    } else if (operation == CRANK_SUBTRACT) {
        const value_t a = symbolic_get(block, AXIS_INGRESS);
        symbolic_time_mill(block, MILL_SUBTRACT, a, b);
        lever = symbolic_compute(block, MILL_BORROW, a, b).first;
        egress.first = symbolic_compute(block, MILL_SUBTRACT, a, b).first;
    } else if (operation == CRANK_MULTIPLY) {
        const value_t a = symbolic_get(block, AXIS_INGRESS);
        symbolic_time_mill(block, MILL_MULTIPLY, a, b);
        egress = split(block, symbolic_compute(block, MILL_MULTIPLY, a, b).first);
    } else if (operation == CRANK_DIVIDE) {
        const value_t a = joined(block, AXIS_INGRESS);
        symbolic_time_mill(block, MILL_DIVIDE, a, b);
        lever = symbolic_compute(block, MILL_FAILS, a, b).first;
        const struct values results = symbolic_compute(block, MILL_DIVIDE, a, b);
        /* The quotient goes to the primed axis. */
        egress = (struct values){results.second, results.first};
    } else {
        egress.second = symbolic_get(block, AXIS_EGRESS_PRIMED); /* no operation leaves it alone */
    }
    symbolic_set(block, AXIS_LEVER, lever);
    set_halves(block, AXIS_EGRESS, egress);
}

static void load(struct symbolic_block *block, const struct card *card)
{
    const value_t value = symbolic_get(block, card->column);
    symbolic_time_access(block, card->column);
    if (card->kind == CARD_TAKE) {
        symbolic_set(block, card->column, VALUE_ZERO);
        symbolic_time_access(block, card->column);
    }
    if (card->primed) {
        symbolic_set(block, AXIS_INGRESS_PRIMED, value);
        symbolic_set(block, AXIS_LAST, value);
    } else if (!position_loads(&block->position)) {
        set_halves(block, AXIS_INGRESS, (struct values){value, VALUE_ZERO});
    } else {
        crank(block, (enum crank)block->position.context, value);
    }
}

static void give(struct symbolic_block *block, slot_t column, value_t value)
{
    if (block->engine->options.strict)
        symbolic_guard(block, NODE_GUARD_ZERO, symbolic_get(block, column));
    symbolic_set(block, column, value);
    symbolic_time_access(block, column);
}

static void store(struct symbolic_block *block, const struct card *card)
{
    const value_t value = symbolic_get(block, card->primed ? AXIS_EGRESS_PRIMED : AXIS_EGRESS);
    symbolic_set(block, AXIS_LAST, value);
    give(block, card->column, value);
}

static value_t number(struct symbolic_block *block, const struct card *card)
{
    if (card->wide)
        return symbolic_get(block, (slot_t)card->value);
    return symbolic_constant(block, card->value);
}

/* Multiplies or divides a pair of axes by a power of ten. */
static void step_places(struct symbolic_block *block, slot_t low, enum mill_operation operation,
                        int64_t places)
{
    const value_t power = symbolic_get(block, SLOT_POWERS + (slot_t)places);
    const value_t stepped = symbolic_compute(block, operation, joined(block, low), power).first;
    set_halves(block, low, split(block, stepped));
    block->timing.ticks += TICKS_A_PLACE * (uint64_t)places;
}

static void jump(struct symbolic_block *block, const struct card *card, uint32_t target)
{
    const struct edge onward = {block->position, 0};
    const struct edge taken = {{target, block->position.context}, (uint64_t)llabs(card->value)};
    if (card->conditional)
        symbolic_branch(block, symbolic_get(block, AXIS_LEVER), onward, taken);
    else
        symbolic_branch(block, symbolic_constant(block, 1), onward, taken);
}

bool fourmilab_symbolic_step(struct symbolic_block *block)
{
    const struct deck *deck = block->engine->deck;
    const struct card *card = &fourmilab_of(deck)->cards.items[block->position.card];
    uint32_t target = 0;
    if (card_needs_attendant(card))
        return false;
    if (card->kind == CARD_JUMP && !card_target(deck, block->position.card, &target))
        return false;
    block->position.card++;
    block->read++;
    switch (card->kind) {
    case CARD_OPERATION:
        block->position.context = (uint32_t)card->value;
        break;
    case CARD_LOAD:
    case CARD_TAKE:
        load(block, card);
        break;
    case CARD_NUMBER:
        give(block, card->column, number(block, card));
        break;
    case CARD_STORE:
        store(block, card);
        break;
    case CARD_STEP_UP:
        step_places(block, AXIS_INGRESS, MILL_MULTIPLY, card->value);
        break;
    case CARD_STEP_DOWN:
        step_places(block, AXIS_EGRESS, MILL_STEP_DOWN, card->value);
        break;
    case CARD_JUMP:
        jump(block, card, target);
        break;
    default: /* a comment */
        break;
    }
    return true;
}

/* Liveness analysis for the mill's axes. Nearly every card sets several, and few are ever read, so
 * this is what lets translated code leave them alone. */

enum { LOOK_AHEAD = 32 }; /* cards */

/* A set of axes has a bit for each. */
#define AXIS(name) (1U << (AXIS_##name - BABBAGE_COLUMNS))
#define BOTH_INGRESS (AXIS(INGRESS) | AXIS(INGRESS_PRIMED))

struct liveness {
    unsigned undecided; /* neither read nor set so far */
    unsigned live;      /* read before being set */
};

static void reads_and_sets(struct liveness *liveness, unsigned read, unsigned set)
{
    liveness->live |= liveness->undecided & read;
    liveness->undecided &= ~(read | set);
}

/* An unprimed load: the first fills the ingress axes, and the second computes from them. */
static void pass_load(struct position *position, struct liveness *liveness)
{
    if (!position_loads(position)) {
        reads_and_sets(liveness, 0, BOTH_INGRESS | AXIS(LAST));
        return;
    }
    unsigned set = AXIS(LAST) | AXIS(EGRESS) | AXIS(LEVER);
    if (position->context != CRANK_NONE)
        set |= AXIS(EGRESS_PRIMED);
    reads_and_sets(liveness, BOTH_INGRESS, set);
}

/* Passes the card at the position. False if it is not a plain one. */
static bool pass_card(const struct deck *deck, struct position *position, struct liveness *liveness)
{
    const struct card *card = &fourmilab_of(deck)->cards.items[position->card++];
    switch (card->kind) {
    case CARD_OPERATION:
        position->context = (uint32_t)card->value;
        return true;
    case CARD_LOAD:
    case CARD_TAKE:
        if (card->primed)
            return false;
        pass_load(position, liveness);
        return true;
    case CARD_STORE:
        reads_and_sets(liveness, card->primed ? AXIS(EGRESS_PRIMED) : AXIS(EGRESS), 0);
        return true;
    case CARD_STEP_UP:
        reads_and_sets(liveness, BOTH_INGRESS, 0);
        return true;
    case CARD_JUMP:
        return !card->conditional && card_target(deck, position->card - 1, &position->card);
    default:
        return card->kind == CARD_COMMENT || card->kind == CARD_NUMBER;
    }
}

/* Follows the plain cards for a little way; what is still undecided then counts as live. */
unsigned fourmilab_live_axes(const struct deck *deck, struct position position)
{
    struct liveness liveness = {(1U << deck->axes) - 1, 0};
    for (size_t i = 0; i < LOOK_AHEAD && liveness.undecided && position.card < deck->cards; i++)
        if (!pass_card(deck, &position, &liveness))
            break;
    return liveness.live | liveness.undecided;
}
