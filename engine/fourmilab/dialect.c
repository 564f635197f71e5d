/* How Fourmilab cards are shown to people, and the language's table of functions. */
#include "engine/fourmilab/fourmilab.h"

static void free_cards(struct deck *deck)
{
    struct fourmilab_deck *fourmilab = (struct fourmilab_deck *)deck;
    free(fourmilab->cards.items);
    free(fourmilab->literals.items);
    free(fourmilab->files.items);
}

/* A jump as it would be written, such as CB?12. */
static void spell_jump(const struct card *card, struct buffer *out)
{
    if (card->value < 0)
        buffer_add(out, "CB");
    else
        buffer_add(out, "CF");
    buffer_char(out, card->conditional ? '?' : '+');
    buffer_number(out, (count_t)llabs(card->value));
}

static void spell_card(const struct deck *deck, uint32_t index, struct buffer *out)
{
    const struct card *card = &fourmilab_of(deck)->cards.items[index];
    /* The attendant's jumps have only their bracket for text, which becomes a remark. */
    if (card->kind == CARD_JUMP && strchr("(){}", *card->text)) {
        spell_jump(card, out);
        buffer_add(out, " . ");
    }
    buffer_add(out, card_shown(card, 0));
}

static void spell_column(const struct deck *deck, slot_t column, struct buffer *out)
{
    if (!deck_spell_name(deck, column, NULL, out))
        buffer_format(out, "V%u", column);
}

static void mark_results(const struct deck *deck, bool columns[])
{
    const struct card *cards = fourmilab_of(deck)->cards.items;
    for (uint32_t i = 0; i < deck->cards; i++)
        if (cards[i].kind == CARD_STORE)
            columns[cards[i].column] = true;
}

/* A compiled deck has its comments at the top, and its notes do not count the number cards after
 * them. */
static uint32_t find_card(const struct deck *deck, uint64_t count)
{
    const struct fourmilab_deck *fourmilab = fourmilab_of(deck);
    uint32_t first = fourmilab->leading_comments;
    while (first < deck->cards && fourmilab->cards.items[first].kind == CARD_NUMBER)
        first++;
    return first + (uint32_t)MIN(count, deck->cards - first);
}

const struct dialect fourmilab_dialect = {
    .name = "fourmilab",
    .state_size = sizeof(struct attendant),
    .free = free_cards,
    .start = fourmilab_start,
    .step = fourmilab_step,
    .symbolic_step = fourmilab_symbolic_step,
    .live_axes = fourmilab_live_axes,
    .mark_results = mark_results,
    .spell_card = spell_card,
    .spell_column = spell_column,
    .list = fourmilab_list,
    .find_card = find_card,
};

void fourmilab_attach_plot(struct engine *engine, struct plot *plot)
{
    if (engine->deck->dialect == &fourmilab_dialect)
        attendant_of(engine)->plot = plot;
}
