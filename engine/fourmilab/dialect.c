/* How Fourmilab cards are shown to people, and the language's table of functions. */
#include "engine/fourmilab/fourmilab.h"

static void free_cards(struct deck *deck)
{
    struct fourmilab_deck *fourmilab = (struct fourmilab_deck *)deck;
    free(fourmilab->cards.items);
    free(fourmilab->literals.items);
    free(fourmilab->files.items);
}

static void spell_card(const struct deck *deck, uint32_t index, struct buffer *out)
{
    const struct card *card = &fourmilab_of(deck)->cards.items[index];
    /* The attendant's jumps have only their bracket for text, which becomes a remark after the
     * jump as it would be written, such as CB?12. */
    if (card->kind == CARD_JUMP && strchr("(){}", *card->text))
        buffer_format(out, "%s%c%lld . ", card->value < 0 ? "CB" : "CF",
                      card->conditional ? '?' : '+', llabs(card->value));
    buffer_add(out, card_shown(card, card->text));
}

/* Lists a Fourmilab deck as it is mounted. Cards count from one, as in a trace.
 *
 *     card    place      text
 *     9       line 7     CB?4  jumps to card 6, body.ae:2
 */

enum { NUMBER_WIDTH = 7, WIDEST_PLACE = 64 };

/* A card of the deck's own file needs only its line. */
static void write_place(const struct fourmilab_deck *fourmilab, const struct card *card,
                        struct buffer *row)
{
    if (card->file)
        buffer_format(row, "%s:%u", fourmilab->files.items[card->file], card->line);
    else
        buffer_format(row, "line %u", card->line);
}

/* One very long path is not allowed to widen every row. */
static size_t place_width(const struct fourmilab_deck *fourmilab)
{
    size_t widest = strlen("line");
    for (size_t i = 1; i < fourmilab->files.count; i++)
        widest = MAX(widest, strlen(fourmilab->files.items[i]));
    return MIN(widest + strlen(":99999"), WIDEST_PLACE);
}

static void write_jump(const struct deck *deck, uint32_t index, struct buffer *row)
{
    const struct fourmilab_deck *fourmilab = fourmilab_of(deck);
    uint32_t target = 0;
    if (card_target(deck, index, &target)) {
        buffer_format(row, "  jumps to card %u, ", target + 1);
        write_place(fourmilab, &fourmilab->cards.items[target], row);
    } else if (fourmilab->cards.items[index].value < 0) {
        buffer_add(row, "  FAULT: the jump goes back past the first card");
    } else {
        buffer_add(row, "  FAULT: the jump goes past the last card");
    }
}

static void write_card(const struct deck *deck, uint32_t index, size_t width, struct buffer *row)
{
    const struct card *card = &fourmilab_of(deck)->cards.items[index];
    buffer_format(row, "%-*u ", NUMBER_WIDTH, index + 1);
    const size_t end = row->length + width;
    write_place(fourmilab_of(deck), card, row);
    while (row->length < end)
        buffer_char(row, ' ');
    buffer_char(row, ' ');

    /* A bracket or a request that the attendant has dealt with would not look like a comment. */
    if (card->kind == CARD_COMMENT && !card->outside && !strchr(" .", *card->text))
        buffer_add(row, ". ");
    spell_card(deck, index, row);
    if (card->kind == CARD_JUMP)
        write_jump(deck, index, row);
    else if (card->kind == CARD_BAD)
        buffer_add(row, "  FAULT: the Engine cannot read this card");
}

static void list(const struct deck *deck, FILE *out)
{
    const size_t width = place_width(fourmilab_of(deck));
    SCOPED(buffer) row = {0};
    fprintf(out, "%-*s %-*s text\n", NUMBER_WIDTH, "card", (int)width, "place");
    for (uint32_t i = 0; i < deck->cards && !ferror(out); i++) {
        write_card(deck, i, width, &row);
        output_row(&row, out);
    }
}

static void mark_results(const struct deck *deck, bool columns[])
{
    const struct card *cards = fourmilab_of(deck)->cards.items;
    for (uint32_t i = 0; i < deck->cards; i++)
        if (cards[i].kind == CARD_STORE)
            columns[cards[i].column] = true;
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
    .list = list,
};
