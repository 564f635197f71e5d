/* How Rojas cards are shown to people, and the language's table of functions. */
#include "engine/rojas/rojas.h"

static void free_cards(struct deck *deck)
{
    struct rojas_deck *rojas = (struct rojas_deck *)deck;
    free(rojas->cards.items);
    free(rojas->pairs.items);
    free(rojas->numbers.items);
    free(rojas->names.items);
}

const char *rojas_spell_kind(enum rojas_kind kind)
{
#define AS_TEXT(name, text, pairs) text,
    static const char *const texts[] = {ROJAS_CARDS(AS_TEXT)};
    return texts[kind];
}

static void spell_card(const struct deck *deck, uint32_t index, struct buffer *out)
{
    const struct rojas_card *card = &rojas_of(deck)->cards.items[index];
    if (card->kind == ROJAS_DISTANCE) {
        if (card->number > 0)
            buffer_char(out, '+');
        buffer_format(out, "%d", card->number);
        return;
    }
    if (card->number > 1)
        buffer_format(out, "%d ", card->number);
    buffer_add(out, rojas_spell_kind(card->kind));
}

/* The column's first name, or NULL. Not bsearch, which may find any one of several. */
static const char *name_of(const struct rojas_deck *rojas, slot_t column)
{
    const struct column_name *names = rojas->names.items;
    size_t low = 0;
    size_t high = rojas->names.count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (names[middle].column < column)
            low = middle + 1;
        else
            high = middle;
    }
    if (low < rojas->names.count && names[low].column == column)
        return names[low].text;
    return NULL;
}

static void spell_column(const struct deck *deck, slot_t column, struct buffer *out)
{
    const char *name = name_of(rojas_of(deck), column);
    if (deck_spell_name(deck, column, name, out))
        return;
    if (name)
        buffer_add(out, name);
    else
        buffer_format(out, "V%u", column);
}

static void spell_side(const struct deck *deck, int32_t side, struct buffer *out)
{
    if (side == SIDE_NUMBER)
        buffer_char(out, 'N');
    else if (side == SIDE_NONE)
        buffer_char(out, '0');
    else
        spell_column(deck, (slot_t)side, out);
}

static void spell_pair(const struct deck *deck, uint32_t index, struct buffer *out)
{
    const struct pair pair = rojas_of(deck)->pairs.items[index];
    if (pair.to == SIDE_DISTANCE) {
        buffer_format(out, "(%+d,0)", pair.from);
        return;
    }
    buffer_char(out, '(');
    spell_side(deck, pair.from, out);
    buffer_char(out, ',');
    spell_side(deck, pair.to, out);
    buffer_char(out, ')');
}

/* Every operation fills the axes before it reads them. */
static unsigned no_live_axes(const struct deck *deck, struct position position)
{
    (void)deck;
    (void)position;
    return 0;
}

static void mark_results(const struct deck *deck, bool columns[])
{
    const struct pair *pairs = rojas_of(deck)->pairs.items;
    for (uint32_t i = 0; i < deck->pairs; i++)
        if (pair_receives(pairs[i]) && pairs[i].to != SIDE_NONE)
            columns[pairs[i].to] = true;
}

/* Comments are not cards here, so there are none to pass over. */
static uint32_t find_card(const struct deck *deck, uint64_t count)
{
    return (uint32_t)MIN(count, deck->cards);
}

const struct dialect rojas_dialect = {
    .name = "rojas",
    .state_size = sizeof(struct rojas_state),
    .free = free_cards,
    .start = rojas_start,
    .step = rojas_step,
    .symbolic_step = rojas_symbolic_step,
    .live_axes = no_live_axes,
    .mark_results = mark_results,
    .spell_card = spell_card,
    .spell_pair = spell_pair,
    .spell_column = spell_column,
    .list = rojas_list,
    .find_card = find_card,
};
