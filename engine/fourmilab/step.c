/* The stepper for Fourmilab decks: one card at a time, and the definition of what they mean.
 *
 * An operation card sets the mill, which then computes on every second unprimed load:
 *
 *     /     divide from now on
 *     L1    the dividend goes to the ingress axis
 *     L2    the divisor arrives, and the crank turns
 *     S3'   the quotient comes from the primed egress axis
 */
#include "engine/fourmilab/fourmilab.h"

/* Every event on a column is an access to the store, so a Z card is timed as two. */
static inline void notify(struct engine *engine, enum event event, slot_t column, slot_t value)
{
    if (engine->options.profile && column != NO_SLOT)
        engine_time_access(engine, column);
    if (engine->tracing && value != NO_SLOT)
        attendant_trace_value(engine, event, column, value);
    engine_notify(engine, event, column, value);
}

/* result = a `operation` b */
static void compute(struct engine *engine, enum mill_operation operation, slot_t a, slot_t b,
                    slot_t result)
{
    mill_apply(&engine->mill, &engine->store, operation, a, b, result, NO_SLOT);
}

/* An axis and its primed axis, which is the next slot, hold the halves of a double-length number.
 * `join` makes that number in one slot, and `split` puts one back in halves. */
static void join(struct engine *engine, slot_t low, slot_t result)
{
    compute(engine, MILL_JOIN, low, low + 1, result);
}

static void split(struct engine *engine, slot_t low)
{
    mill_apply(&engine->mill, &engine->store, MILL_SPLIT, low, low, low, low + 1);
}

/* In the next three, the first operand is on the ingress axis and the second is the last value. */
static void add_or_subtract(struct engine *engine, enum mill_operation operation,
                            enum mill_operation lever)
{
    engine_time_mill(engine, operation, AXIS_INGRESS, AXIS_LAST);
    compute(engine, lever, AXIS_INGRESS, AXIS_LAST, AXIS_LEVER);
    compute(engine, operation, AXIS_INGRESS, AXIS_LAST, AXIS_EGRESS);
    engine->store.words[AXIS_EGRESS_PRIMED] = 0;
}

static void multiply(struct engine *engine)
{
    engine_time_mill(engine, MILL_MULTIPLY, AXIS_INGRESS, AXIS_LAST);
    compute(engine, MILL_MULTIPLY, AXIS_INGRESS, AXIS_LAST, AXIS_EGRESS);
    split(engine, AXIS_EGRESS);
}

static void divide(struct engine *engine)
{
    /* The egress axis holds the whole dividend, until the remainder replaces it. */
    const slot_t dividend = AXIS_EGRESS;
    join(engine, AXIS_INGRESS, dividend);
    engine_time_mill(engine, MILL_DIVIDE, dividend, AXIS_LAST);
    compute(engine, MILL_FAILS, dividend, AXIS_LAST, AXIS_LEVER);
    mill_apply(&engine->mill, &engine->store, MILL_DIVIDE, dividend, AXIS_LAST, AXIS_EGRESS_PRIMED,
               AXIS_EGRESS);
}

static void turn_crank(struct engine *engine, enum crank crank)
{
    struct store *store = &engine->store;
    slot_t result = AXIS_EGRESS;
    store->words[AXIS_LEVER] = 0;
    switch (crank) {
    case CRANK_ADD:
        add_or_subtract(engine, MILL_ADD, MILL_CARRY);
        break;
    case CRANK_SUBTRACT:
        add_or_subtract(engine, MILL_SUBTRACT, MILL_BORROW);
        break;
    case CRANK_MULTIPLY:
        multiply(engine);
        break;
    case CRANK_DIVIDE:
        divide(engine);
        result = AXIS_EGRESS_PRIMED;
        break;
    case CRANK_NONE:
        /* Before any operation card, the second operand passes straight through. */
        store_copy(store, AXIS_EGRESS, AXIS_LAST);
        break;
    }
    /* After a division, then, P prints the remainder. */
    store_copy(store, AXIS_LAST, AXIS_EGRESS);
    notify(engine, EVENT_RESULT, NO_SLOT, result);
}

/* L and Z. */
static void load(struct engine *engine, const struct card *card)
{
    struct store *store = &engine->store;
    store_copy(store, AXIS_LAST, card->column);
    notify(engine, EVENT_SUPPLY, card->column, AXIS_LAST);
    if (card->kind == CARD_TAKE) {
        store->words[card->column] = 0;
        notify(engine, EVENT_EMPTY, card->column, NO_SLOT);
    }
    if (card->primed) {
        store_copy(store, AXIS_INGRESS_PRIMED, AXIS_LAST);
    } else if (position_loads(&engine->position)) {
        turn_crank(engine, (enum crank)engine->position.context);
    } else {
        store_copy(store, AXIS_INGRESS, AXIS_LAST);
        store->words[AXIS_INGRESS_PRIMED] = 0;
    }
}

/* S and N. A number card goes straight to the store, and so does not become the last value. */
static void give(struct engine *engine, const struct card *card)
{
    struct store *store = &engine->store;
    if (engine->options.strict && store->words[card->column] != 0) {
        attendant_fault(engine, card,
                        "a value is given to a column that is not empty, which --strict forbids; "
                        "empty it first with a Z card");
        return;
    }
    if (card->kind == CARD_STORE) {
        store_copy(store, AXIS_LAST, card->primed ? AXIS_EGRESS_PRIMED : AXIS_EGRESS);
        store_copy(store, card->column, AXIS_LAST);
    } else if (card->wide) {
        store_copy(store, card->column, (slot_t)card->value);
    } else {
        store->words[card->column] = card->value;
    }
    notify(engine, EVENT_GIVE, card->column, card->column);
}

/* Shifts a double-length number by decimal places: < scales up a dividend on the ingress axes, and
 * > scales down a product on the egress axes. */
static void shift(struct engine *engine, const struct card *card, slot_t low,
                  enum mill_operation operation)
{
    join(engine, low, low);
    compute(engine, operation, low, SLOT_POWERS + (slot_t)card->value, low);
    split(engine, low);
    store_copy(&engine->store, AXIS_LAST, low);
    if (engine->options.profile)
        engine->options.profile->ticks += TICKS_A_PLACE * (count_t)card->value;
    notify(engine, EVENT_RESULT, NO_SLOT, low);
}

/* The position has already moved past the card. */
static void jump(struct engine *engine, const struct card *card)
{
    if (card->conditional && !engine->store.words[AXIS_LEVER])
        return;
    uint32_t target = 0;
    if (card_target(engine->deck, engine->position.card - 1, &target)) {
        engine->position.card = target;
        engine->cards.wound += (uint64_t)llabs(card->value);
    } else if (card->value < 0) {
        attendant_fault(engine, card, "the jump goes back past the first card");
    } else {
        attendant_fault(
            engine, card,
            "the jump goes past the last card; end the deck with a card for it to land on");
    }
}

void fourmilab_step(struct engine *engine)
{
    const struct card *card = &fourmilab_of(engine->deck)->cards.items[engine->position.card];
    if (engine->tracing)
        attendant_trace_card(engine, card);
    engine->position.card++;
    engine->cards.read++;
    switch (card->kind) {
    case CARD_COMMENT:
        break;
    case CARD_OPERATION:
        /* This clears SECOND_AXIS too: the next load is a first operand. */
        engine->position.context = (uint32_t)card->value;
        break;
    case CARD_LOAD:
    case CARD_TAKE:
        load(engine, card);
        break;
    case CARD_NUMBER:
    case CARD_STORE:
        give(engine, card);
        break;
    case CARD_STEP_UP:
        shift(engine, card, AXIS_INGRESS, MILL_MULTIPLY);
        break;
    case CARD_STEP_DOWN:
        shift(engine, card, AXIS_EGRESS, MILL_STEP_DOWN);
        break;
    case CARD_JUMP:
        jump(engine, card);
        break;
    default:
        attendant_obey(engine, card);
    }
}

/* Fills the slots of constants, so that every operand of the mill can be a slot. */
void fourmilab_start(struct engine *engine)
{
    const struct fourmilab_deck *fourmilab = fourmilab_of(engine->deck);
    for (slot_t places = 0; places <= MOST_PLACES; places++) {
        mpz_ui_pow_ui(engine->mill.first, 10, places);
        store_put(&engine->store, SLOT_POWERS + places, engine->mill.first);
    }
    for (slot_t i = 0; i < fourmilab->literals.count; i++)
        store_put_literal(&engine->store, SLOT_LITERALS + i, &fourmilab->literals.items[i]);
}
