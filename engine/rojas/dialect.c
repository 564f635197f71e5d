/* How Rojas cards are shown to people, and the language's table of functions. */
#include "engine/rojas/rojas.h"

static void free_cards(struct deck *deck)
{
    struct rojas_deck *rojas = (struct rojas_deck *)deck;
    free(rojas->cards.items);
    free(rojas->pairs.items);
    free(rojas->numbers.items);
}

const char *const rojas_card_texts[] = {"+", "-", "*", "/", "TST", "PRINT", "HALT"};

static void spell_card(const struct deck *deck, uint32_t index, struct buffer *out)
{
    const struct rojas_card *card = &rojas_of(deck)->cards.items[index];
    if (card->kind == ROJAS_DISTANCE)
        buffer_format(out, card->number ? "%+d" : "%d", card->number);
    else if (card->number > 1)
        buffer_format(out, "%d %s", card->number, rojas_card_texts[card->kind]);
    else
        buffer_add(out, rojas_card_texts[card->kind]);
}

static void spell_side(const struct deck *deck, int32_t side, struct buffer *out)
{
    if (side == SIDE_NUMBER)
        buffer_char(out, 'N');
    else if (side == SIDE_NONE)
        buffer_char(out, '0');
    else
        deck_spell_column(deck, (slot_t)side, out);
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

/* Lists a Rojas deck: the number cards, and then each operation card with the pairs that are
 * written beside it. Places count from one, as in a trace.
 *
 *     op      var     line    cards
 *     3       7       12      TST (C,T) (T,C)
 *     4       9       13      +2 (+2,0)  jumps to op 7 var 12, line 16
 *
 * Where a jump lands among the pairs depends on where its TST found that string. The listing takes
 * each TST to meet its own pairs, and remarks on every jump after which that may not hold. */

enum { FIELD_WIDTH = 7 };

/* By card, and one more: where the pairs beside it start. */
static uint32_t *find_first_pairs(const struct rojas_deck *rojas)
{
    uint32_t *first_pairs = memory_new(rojas->cards.count + 1, sizeof *first_pairs);
    for (size_t i = 0; i < rojas->cards.count; i++) {
        const struct rojas_card *card = &rojas->cards.items[i];
        uint32_t pairs = card->pairs;
        if (card->kind != ROJAS_DISTANCE)
            pairs *= (uint32_t)card->number;
        first_pairs[i + 1] = first_pairs[i] + pairs;
    }
    return first_pairs;
}

static void write_number_card(const struct deck *deck, const struct number_card *card,
                              struct buffer *row)
{
    struct word_view view;
    buffer_format(row, "%*s %-*u number (", 2 * FIELD_WIDTH + 1, "", FIELD_WIDTH, card->line);
    buffer_integer(row, literal_get(&card->value, &view));
    buffer_char(row, ',');
    spell_side(deck, card->column, row);
    buffer_char(row, ')');
}

/* `from` is where the strings stand once both distances have been read. */
static void write_landing(const struct deck *deck, const uint32_t first_pairs[],
                          struct position from, struct position to, struct buffer *row)
{
    if (to.card == deck->cards) {
        buffer_add(row, "  jumps to the end, and stops");
        return;
    }
    const struct rojas_card *card = &rojas_of(deck)->cards.items[to.card];
    buffer_format(row, "  jumps to op %u var %u, line %u", to.card + 1, to.context + 1, card->line);

    const uint32_t own = first_pairs[to.card];
    if (card->kind == ROJAS_DISTANCE) {
        buffer_add(row, "; FAULT: that is a distance, not an operation");
    } else if (card->kind != ROJAS_HALT && to.context != own) {
        int64_t distance = (int64_t)own - from.context;
        if (rojas_of(deck)->ring && distance > 0)
            distance -= deck->pairs;
        buffer_format(row, "; NOT ITS OWN PAIRS, which (%+d,0) would reach at var %u",
                      (int32_t)distance, own + 1);
    }
}

/* Whether there is a card of that kind `offset` places from `index`. */
static bool has_neighbour(const struct deck *deck, uint32_t index, int offset, enum rojas_kind kind)
{
    struct position place = {.card = index};
    return rojas_move_card(deck, &place, offset) && place.card < deck->cards &&
           rojas_of(deck)->cards.items[place.card].kind == kind;
}

/* The same moves as the stepper makes, for the distance at `index`. */
static void write_jump(const struct deck *deck, const uint32_t first_pairs[], uint32_t index,
                       struct buffer *row)
{
    if (!has_neighbour(deck, index, -1, ROJAS_TST)) {
        buffer_add(row, "  FAULT: a distance must follow a TST");
        return;
    }
    struct position from = {index, first_pairs[index]};
    rojas_move_pair(deck, &from, 0); /* on a ring, the end is the start */
    int32_t pairs = 0;
    if (from.context == deck->pairs ||
        !pair_distance(rojas_of(deck)->pairs.items[from.context], &pairs)) {
        buffer_add(row, "  FAULT: a distance needs a pair (m,0) beside it");
        return;
    }
    rojas_move_card(deck, &from, 1);
    rojas_move_pair(deck, &from, 1);

    struct position to = from;
    if (!rojas_move_card(deck, &to, rojas_of(deck)->cards.items[index].number))
        buffer_add(row, "  FAULT: the jump leaves the string of operation cards");
    else if (!rojas_move_pair(deck, &to, pairs))
        buffer_add(row, "  FAULT: the jump leaves the string of variable cards");
    else
        write_landing(deck, first_pairs, from, to, row);
}

static void write_card(const struct deck *deck, const uint32_t first_pairs[], uint32_t index,
                       struct buffer *row)
{
    const struct rojas_card *card = &rojas_of(deck)->cards.items[index];
    const uint32_t first = first_pairs[index];
    buffer_format(row, "%-*u %-*u %-*u ", FIELD_WIDTH, index + 1, FIELD_WIDTH, first + 1,
                  FIELD_WIDTH, card->line);
    spell_card(deck, index, row);
    for (uint32_t pair = first; pair < first_pairs[index + 1]; pair++) {
        buffer_char(row, ' ');
        spell_pair(deck, pair, row);
    }
    if (card->kind == ROJAS_DISTANCE)
        write_jump(deck, first_pairs, index, row);
    else if (card->kind == ROJAS_TST && !has_neighbour(deck, index, 1, ROJAS_DISTANCE))
        buffer_add(row, "  FAULT: TST must be followed by a distance");
}

static void list(const struct deck *deck, FILE *out)
{
    const struct rojas_deck *rojas = rojas_of(deck);
    SCOPED_MEMORY uint32_t *first_pairs = find_first_pairs(rojas);
    SCOPED(buffer) row = {0};
    fprintf(out, "%-*s %-*s %-*s cards\n", FIELD_WIDTH, "op", FIELD_WIDTH, "var", FIELD_WIDTH,
            "line");
    for (size_t i = 0; i < rojas->numbers.count && !ferror(out); i++) {
        write_number_card(deck, &rojas->numbers.items[i], &row);
        output_row(&row, out);
    }
    for (uint32_t i = 0; i < deck->cards && !ferror(out); i++) {
        write_card(deck, first_pairs, i, &row);
        output_row(&row, out);
    }
}

static void mark_results(const struct deck *deck, bool columns[])
{
    const struct pair *pairs = rojas_of(deck)->pairs.items;
    for (uint32_t i = 0; i < deck->pairs; i++)
        if (pair_receives(pairs[i]) && pairs[i].to != SIDE_NONE)
            columns[pairs[i].to] = true;
}

const struct dialect rojas_dialect = {
    .name = "rojas",
    .state_size = sizeof(struct rojas_state),
    .free = free_cards,
    .start = rojas_start,
    .step = rojas_step,
    .symbolic_step = rojas_symbolic_step,
    .mark_results = mark_results,
    .spell_card = spell_card,
    .spell_pair = spell_pair,
    .list = list,
};
