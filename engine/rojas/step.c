/* The stepper for Rojas decks: one card at a time, and the definition of what they mean.
 *
 * An operation takes its pairs from wherever the string of variable cards stands. After a jump
 * those may not be the pairs written beside it, so each is checked as it is reached. A function
 * here that returns false has faulted, leaving the store and counts as far as they had got. */
#include "engine/rojas/rojas.h"

/* One operation under way. */
struct step {
    struct engine *engine;
    const struct rojas_deck *rojas;
    /* For a fault's message: the operation card, its line, and the variable card last reached. */
    uint32_t card, line, pair;
};

static slot_t axis(const struct step *step, enum rojas_axis which)
{
    return step->rojas->deck.columns + (slot_t)which;
}

static bool fault(const struct step *step, const char *what)
{
    struct engine *engine = step->engine;
    const struct deck *deck = engine->deck;
    engine->state = ENGINE_FAULT;
    error_set(&engine->fault, deck->file, step->line, "%s", what);
    /* While the number cards are loaded, no operation is under way. */
    if (step->card == deck->cards)
        return false;
    error_append(&engine->fault, " (operation card %u, variable card %u", step->card + 1,
                 step->pair + 1);
    if (step->pair < deck->pairs) {
        SCOPED(buffer) pair = {0};
        deck->dialect->spell_pair(deck, step->pair, &pair);
        error_append(&engine->fault, ", which is %s on line %u", buffer_text(&pair),
                     step->rojas->pairs.items[step->pair].line);
    }
    error_append(&engine->fault, ")");
    return false;
}

static bool next_pair(struct step *step, struct pair *pair)
{
    struct engine *engine = step->engine;
    step->pair = engine->position.context;
    if (step->pair == engine->deck->pairs)
        return fault(step, "the string of variable cards has run out");
    *pair = step->rojas->pairs.items[step->pair];
    engine->cards.read++;
    engine_notify(engine, EVENT_PAIR, step->pair, NO_SLOT);
    rojas_move_pair(engine->deck, &engine->position, 1);
    return true;
}

static const struct rojas_card *next_card(struct engine *engine)
{
    const struct rojas_card *card = &rojas_of(engine->deck)->cards.items[engine->position.card];
    engine->cards.read++;
    rojas_move_card(engine->deck, &engine->position, 1);
    return card;
}

/* Copies an axis to a pair's second side. */
static bool give(const struct step *step, int32_t column, slot_t from)
{
    struct engine *engine = step->engine;
    if (column == SIDE_NONE)
        return true;
    if (engine->options.strict && engine->store.words[column] != 0)
        return fault(step, "a value is given to a column that is not empty, which --strict "
                           "forbids; read the column first");
    store_copy(&engine->store, (slot_t)column, from);
    engine_time_access(engine, (slot_t)column);
    engine_notify(engine, EVENT_GIVE, (slot_t)column, from);
    return true;
}

/* N: reads the next number card, passing over those that went to a column at the start. */
static bool take_number(const struct step *step, slot_t to)
{
    struct engine *engine = step->engine;
    struct rojas_state *state = engine->dialect_state;
    while (state->next_number < step->rojas->numbers.count) {
        const struct number_card *card = &step->rojas->numbers.items[state->next_number++];
        if (card->column == SIDE_NONE) {
            store_put_literal(&engine->store, to, &card->value);
            engine->cards.read++;
            return true;
        }
    }
    return fault(step, "the string of number cards has run out; add a card such as: number (1,0)");
}

/* The next pair, (a,b), empties a into an axis, and gives the value to b as well. `event` says
 * whether that supplies an operand to the mill, or only moves the value. */
static bool transfer(struct step *step, enum event event, slot_t to)
{
    struct engine *engine = step->engine;
    struct pair pair = {0};
    if (!next_pair(step, &pair))
        return false;
    if (!pair_supplies(pair) && event == EVENT_MOVE)
        return fault(step, "the pair does not fit its place: a move, (a,b), is needed");
    if (!pair_supplies(pair))
        return fault(step, "the pair does not fit its place: one that supplies, (a,b), is needed");
    if (pair.from == SIDE_NUMBER) {
        if (!take_number(step, to))
            return false;
        engine_notify(engine, event, NO_SLOT, to);
    } else {
        const slot_t column = (slot_t)pair.from;
        store_copy(&engine->store, to, column);
        engine->store.words[column] = 0;
        engine_time_access(engine, column);
        engine_notify(engine, event, column, to);
        engine_notify(engine, EVENT_EMPTY, column, NO_SLOT);
    }
    return give(step, pair.to, to);
}

/* The next pair takes a result from the mill. */
static bool receive(struct step *step, slot_t from)
{
    struct pair pair = {0};
    if (!next_pair(step, &pair))
        return false;
    if (!pair_receives(pair))
        return fault(step, "the pair does not fit its place: one that receives, (0,b), is needed");
    return give(step, pair.to, from);
}

/* The pairs beyond those that an operation needs move values from column to column. */
static bool move_values(struct step *step, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (!transfer(step, EVENT_MOVE, axis(step, ROJAS_IN_TRANSIT)))
            return false;
    return true;
}

static bool next_pair_receives(const struct step *step)
{
    const uint32_t next = step->engine->position.context;
    return next < step->rojas->deck.pairs && pair_receives(step->rojas->pairs.items[next]);
}

/* + (a,b) (c,d) (0,result) moves...
 * After a division, a fourth pair of the form (0,b) receives the remainder. */
static bool compute(struct step *step, const struct rojas_card *card)
{
    struct engine *engine = step->engine;
    const enum mill_operation operation = (enum mill_operation)card->kind;
    const bool divides = card->kind == ROJAS_DIVIDE;
    const slot_t first = axis(step, ROJAS_FIRST);
    const slot_t second = axis(step, ROJAS_SECOND);
    if (!transfer(step, EVENT_SUPPLY, first) || !transfer(step, EVENT_SUPPLY, second))
        return false;
    if (divides && engine->store.words[second] == 0)
        return fault(step, "division by zero");

    const slot_t remainder = divides ? second : NO_SLOT;
    engine_time_mill(engine, operation, first, second);
    mill_apply(&engine->mill, &engine->store, operation, first, second, first, remainder);
    engine_notify(engine, EVENT_RESULT, NO_SLOT, first);
    if (!receive(step, first))
        return false;

    uint32_t pairs_left = card->pairs - ARITHMETIC_PAIRS;
    if (divides && pairs_left && next_pair_receives(step)) {
        if (!receive(step, remainder))
            return false;
        pairs_left--;
    }
    return move_values(step, pairs_left);
}

/* PRINT (a,b) moves... */
static bool print(struct step *step, const struct rojas_card *card)
{
    struct engine *engine = step->engine;
    const slot_t value = axis(step, ROJAS_FIRST);
    if (!transfer(step, EVENT_SUPPLY, value))
        return false;
    buffer_integer(&engine->printed, STORE_NUMBER(&engine->store, value));
    buffer_char(&engine->printed, '\n');
    engine_flush_printed(engine);
    return move_values(step, card->pairs - 1);
}

/* Winds both strings, or on a fault neither. */
static bool jump(const struct step *step, int32_t cards, int32_t pairs)
{
    struct engine *engine = step->engine;
    struct position target = engine->position;
    if (!rojas_move_card(engine->deck, &target, cards))
        return fault(step, "the jump leaves the string of operation cards");
    if (!rojas_move_pair(engine->deck, &target, pairs))
        return fault(step, "the jump leaves the string of variable cards");
    engine->position = target;
    engine->cards.wound += (uint64_t)(llabs(cards) + llabs(pairs));
    return true;
}

/* TST (a,b) moves...
 * n   (m,0)
 * Both distances are always read. If a was zero, the strings then move by n and m. */
static bool test(struct step *step, const struct rojas_card *card)
{
    struct engine *engine = step->engine;
    const slot_t tested = axis(step, ROJAS_FIRST);
    if (!transfer(step, EVENT_SUPPLY, tested) || !move_values(step, card->pairs - 1))
        return false;

    const uint32_t index = engine->position.card;
    const struct rojas_card *distance = NULL;
    if (index < engine->deck->cards)
        distance = next_card(engine);
    if (!distance || distance->kind != ROJAS_DISTANCE)
        return fault(step, "TST must be followed by a distance, such as: +2 (+2,0)");
    engine_notify(engine, EVENT_DISTANCE, index, NO_SLOT);

    struct pair pair = {0};
    int32_t pairs = 0;
    if (!next_pair(step, &pair))
        return false;
    if (!pair_distance(pair, &pairs))
        return fault(step, "the pair does not fit its place: a distance, (m,0), is needed");
    if (engine->store.words[tested] != 0)
        return true;
    step->line = distance->line;
    return jump(step, distance->number, pairs);
}

/* All the turns of a repeated card, such as "3 +", are one operation. */
static void repeat(struct step *step, const struct rojas_card *card)
{
    for (int32_t turn = 0; turn < card->number && step->engine->state == ENGINE_RUNNING; turn++) {
        if (card->kind == ROJAS_PRINT)
            print(step, card);
        else
            compute(step, card);
    }
}

void rojas_step(struct engine *engine)
{
    struct step step = {.engine = engine,
                        .rojas = rojas_of(engine->deck),
                        .card = engine->position.card,
                        .pair = engine->position.context};
    const struct rojas_card *card = next_card(engine);
    step.line = card->line;
    if (card->kind == ROJAS_HALT)
        engine->state = ENGINE_STOPPED;
    else if (card->kind == ROJAS_DISTANCE)
        fault(&step,
              "a distance stands where an operation is needed; a jump may have missed its card");
    else if (card->kind == ROJAS_TST)
        test(&step, card);
    else
        repeat(&step, card);
}

/* Number cards that name a column are read before the first operation. The others wait for N. */
void rojas_start(struct engine *engine)
{
    const struct rojas_deck *rojas = rojas_of(engine->deck);
    struct step step = {.engine = engine, .rojas = rojas, .card = engine->deck->cards};
    const slot_t in_transit = axis(&step, ROJAS_IN_TRANSIT);
    for (size_t i = 0; i < rojas->numbers.count; i++) {
        const struct number_card *card = &rojas->numbers.items[i];
        if (card->column == SIDE_NONE)
            continue;
        step.line = card->line;
        engine->cards.read++;
        store_put_literal(&engine->store, in_transit, &card->value);
        if (!give(&step, card->column, in_transit))
            return;
    }
}
