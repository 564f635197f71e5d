/* Reads a Fourmilab deck, a card to a line, and does the attendant's work before a run:
 *
 *     A include cards FILE, or @FILE           include.c
 *     A include from library cards for NAME
 *     A set decimal places to [+ | -] N
 *     ( (? ) { {? }{ }
 *
 * A line that is empty, or starts with a space or a full stop, is a comment. card.c reads the rest.
 */
#include "engine/fourmilab/reader.h"

/* Adds the card to the chain as a comment, unless comments are being dropped. */
static void chain_add_comment(const struct fourmilab_reader *reader, struct card card)
{
    card.kind = CARD_COMMENT;
    if (!reader->options->drop_comments)
        VECTOR_PUSH(reader->fourmilab->cards, card);
}

/* Turns the attendant's brackets into jumps. With `?` after the opening bracket, the jump that it
 * stands for is made only if the run-up lever is up.
 *
 *     ( body )             body  CB to the body
 *     { body }             CF past the body  body
 *     { body }{ other }    CF to the other  body  CF+ past the other  other
 */

enum { MOST_CYCLE_DEPTH = 1000 };

static struct cycle *innermost(const struct fourmilab_reader *reader)
{
    return &reader->cycles.items[reader->cycles.count - 1];
}

static bool is_loop(struct card opener)
{
    return opener.text[0] == '(';
}

static bool is_conditional(struct card opener)
{
    return opener.text[1] == '?';
}

static char closer_of(struct card opener)
{
    return is_loop(opener) ? ')' : '}';
}

static void add_jump(const struct fourmilab_reader *reader, struct card card, bool conditional,
                     int64_t distance)
{
    card.kind = CARD_JUMP;
    card.conditional = conditional;
    card.value = distance;
    VECTOR_PUSH(reader->fourmilab->cards, card);
}

static bool cycle_open(struct fourmilab_reader *reader, struct card card)
{
    if (reader->cycles.count == MOST_CYCLE_DEPTH)
        return CARD_FAIL(reader, card, "cycles nest deeper than the limit of %d", MOST_CYCLE_DEPTH);
    chain_add_comment(reader, card);
    if (!is_loop(card))
        add_jump(reader, card, is_conditional(card), 0);
    VECTOR_PUSH(reader->cycles,
                (struct cycle){.opener = card, .body = reader->fourmilab->cards.count});
    return true;
}

static void close_loop(struct fourmilab_reader *reader, struct card card)
{
    const struct cycle *cycle = innermost(reader);
    /* A distance counts from the card after the jump, so the jump winds back over itself too. */
    const size_t length = reader->fourmilab->cards.count - cycle->body + 1;
    add_jump(reader, card, is_conditional(cycle->opener), -(int64_t)length);
    chain_add_comment(reader, card);
}

/* Ends one part of a skip. After }{ the other part begins. */
static void close_skip(struct fourmilab_reader *reader, struct card card, bool is_else)
{
    struct fourmilab_deck *fourmilab = reader->fourmilab;
    struct cycle *cycle = innermost(reader);
    chain_add_comment(reader, card);
    if (is_else)
        add_jump(reader, card, false, 0);
    /* A forward jump is added before its distance is known. It leads to the next card to come. */
    fourmilab->cards.items[cycle->body - 1].value = (int64_t)(fourmilab->cards.count - cycle->body);
    cycle->body = fourmilab->cards.count;
    cycle->in_else = is_else;
}

/* There must be an open cycle. */
static bool cycle_close(struct fourmilab_reader *reader, struct card card)
{
    const struct cycle *cycle = innermost(reader);
    const struct card opener = cycle->opener;
    const bool is_else = card.text[0] == '}' && card.text[1] == '{';
    if (card.text[0] != closer_of(opener) || (is_else && cycle->in_else))
        return CARD_FAIL(reader, card,
                         "this does not match the %c of line %u; close that cycle with %c",
                         opener.text[0], opener.line, closer_of(opener));
    if (is_loop(opener))
        close_loop(reader, card);
    else
        close_skip(reader, card, is_else);
    if (!is_else)
        reader->cycles.count--;
    return true;
}

/* For the end of the deck. */
static bool cycles_check_closed(const struct fourmilab_reader *reader)
{
    if (!reader->cycles.count)
        return true;
    const struct card opener = innermost(reader)->opener;
    return CARD_FAIL(reader, opener, "this cycle is never closed; add a card with %c",
                     closer_of(opener));
}

/* Whether the card holds text to print or a file's name, in which every character counts. */
static bool is_literal(const char *card)
{
    return *card == '@' || card_skip_words(&card, "A write annotation") ||
           card_skip_words(&card, "A write numbers as") || card_skip_words(&card, "A include");
}

static bool read_lines(struct fourmilab_reader *reader, const char *text, size_t length);

/* With a sign, the number changes the present setting. */
static bool set_places(struct fourmilab_reader *reader, struct card card, const char *text)
{
    text = text_skip_space(text);
    const bool more = *text == '+';
    const bool fewer = *text == '-';
    if (more || fewer) {
        if (reader->places == NO_PLACES && reader->sources[reader->depth].in_library)
            return card_refuse_without_places(reader, &card);
        if (reader->places == NO_PLACES)
            return CARD_FAIL(reader, card,
                             "the decimal places cannot change before they are set; first add: A "
                             "set decimal places to 10");
        text++;
    }

    uint64_t count = 0;
    if (!text_digits(&text, &count) || count > MOST_DIGITS)
        reader->places = NO_PLACES;
    else if (more)
        reader->places += (int)count;
    else if (fewer)
        reader->places -= (int)count;
    else
        reader->places = (int)count;
    if (reader->places < 0 || reader->places > MOST_DIGITS)
        return CARD_FAIL(reader, card, "the decimal places must be from 0 to %d", MOST_DIGITS);
    chain_add_comment(reader, card);
    return true;
}

static bool include(struct fourmilab_reader *reader, struct card card, const char *name,
                    bool from_library)
{
    SCOPED(buffer) text = {0};
    if (!include_enter(reader, card, name, from_library, &text))
        return false;
    chain_add_comment(reader, card);
    const bool valid = read_lines(reader, text.bytes, text.length);
    chain_add_comment(reader, card);
    reader->depth--;
    return valid;
}

static bool read_card(struct fourmilab_reader *reader, struct card card)
{
    const char *text = card.text;
    if (*text == '\0' || *text == ' ' || *text == '.') {
        /* Only the deck's own notes describe it; an included deck may have others. */
        if (*text == '.' && reader->depth == 0)
            deck_note(&reader->fourmilab->deck, text + 1, strlen(text + 1), card.line);
        chain_add_comment(reader, card);
        return true;
    }
    if (*text == '(' || *text == '{')
        return cycle_open(reader, card);
    /* A bracket that closes nothing becomes a bad card, which faults only if it is reached. */
    if ((*text == ')' || *text == '}') && reader->cycles.count)
        return cycle_close(reader, card);
    if (*text == '@')
        return include(reader, card, text + 1, false);
    if (text_upper(*text) == 'A') {
        if (card_skip_words(&text, "A include cards "))
            return include(reader, card, text, false);
        if (card_skip_words(&text, "A include from library cards for "))
            return include(reader, card, text, true);
        if (card_skip_words(&text, "A set decimal places to"))
            return set_places(reader, card, text);
    }
    if (!card_parse(reader, &card))
        return false;
    VECTOR_PUSH(reader->fourmilab->cards, card);
    return true;
}

static bool read_lines(struct fourmilab_reader *reader, const char *text, size_t length)
{
    struct fourmilab_deck *fourmilab = reader->fourmilab;
    struct card card = reader->sources[reader->depth].blank;
    const size_t cards = fourmilab->cards.count + text_line_number(text, text + length);
    if (cards > MOST_CARDS)
        return CARD_FAIL(reader, card, "the deck has more than the limit of %d cards", MOST_CARDS);
    /* Making room at once spares a large deck from being copied as it grows. */
    fourmilab->cards.items =
        memory_reserve(fourmilab->cards.items, &fourmilab->cards.capacity, cards, sizeof card);

    /* The cards point into this copy, which is cut into lines in place. */
    char *rest = arena_text(&fourmilab->deck.arena, text, length);
    const bool counts_lines = !reader->sources[reader->depth].unnamed;
    const bool pasted = lookalike_found(rest);
    for (char *line = text_line(&rest); line; line = text_line(&rest)) {
        if (pasted && !is_literal(line))
            lookalike_replace(line);
        card.text = line;
        if (counts_lines)
            card.line++;
        if (!read_card(reader, card))
            return false;
    }
    return true;
}

static uint32_t skip_cards(const struct fourmilab_deck *fourmilab, uint32_t index,
                           enum card_kind kind)
{
    while (index < fourmilab->cards.count && fourmilab->cards.items[index].kind == kind)
        index++;
    return index;
}

struct deck *fourmilab_read(const char *text, const char *file, const struct deck_options *options,
                            struct error *error)
{
    struct fourmilab_deck *fourmilab = memory_new(1, sizeof *fourmilab);
    struct deck *deck = &fourmilab->deck;
    *deck = (struct deck){.dialect = &fourmilab_dialect,
                          .columns = BABBAGE_COLUMNS,
                          .axes = SLOT_POWERS - BABBAGE_COLUMNS,
                          .digits = MOST_DIGITS};

    struct fourmilab_reader reader = {
        .fourmilab = fourmilab, .options = options, .places = NO_PLACES, .error = error};
    include_enter_deck(&reader, file);
    const bool valid = read_lines(&reader, text, strlen(text)) && cycles_check_closed(&reader);
    free(reader.cycles.items);
    if (!valid) {
        deck_free(deck);
        return NULL;
    }
    deck->file = fourmilab->files.items[0];
    deck->slots = SLOT_LITERALS + (uint32_t)fourmilab->literals.count;
    deck->cards = (uint32_t)fourmilab->cards.count;
    const uint32_t after_comments = skip_cards(fourmilab, 0, CARD_COMMENT);
    deck->first_counted = skip_cards(fourmilab, after_comments, CARD_NUMBER);
    return deck;
}
