/* Lists a Fourmilab deck as it is mounted. Cards count from one, as in a trace.
 *
 *     card    place      text
 *     9       line 7     CB?4  jumps to card 6, body.ae:2
 */
#include "engine/fourmilab/fourmilab.h"

#include "engine/core/engine.h"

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
    deck->dialect->spell_card(deck, index, row);
    if (card->kind == CARD_JUMP)
        write_jump(deck, index, row);
    else if (card->kind == CARD_BAD && card->value != BAD_REFUSAL)
        buffer_add(row, "  FAULT: the Engine cannot read this card");
}

void fourmilab_list(const struct deck *deck, FILE *out)
{
    const size_t width = place_width(fourmilab_of(deck));
    SCOPED(buffer) row = {0};
    fprintf(out, "%-*s %-*s text\n", NUMBER_WIDTH, "card", (int)width, "place");
    for (uint32_t i = 0; i < deck->cards && !ferror(out); i++) {
        write_card(deck, i, width, &row);
        output_row(&row, out);
    }
}
