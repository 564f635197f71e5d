/* Reads a Rojas deck: a heading, and then the cards. A function that returns false has set the
 * error.
 *
 *     deck rojas 1
 *     number (3,V1) (4,V2)       # a comment
 *     cards
 *     +      (V1,0) (V2,0) (0,V3)
 *     PRINT  (V3,0)
 */
#include "engine/rojas/reader.h"

/* How a Rojas deck refers to columns, and gives them names.
 *
 * side   = "0" | "V" count | name
 * source = side | "N"
 */

/* N stands for the next number card. */
static bool is_next_number(const struct name *name)
{
    return name->key_length == 1 && name->key[0] == 'N';
}

/* Whether the name is V with digits, as in V12. */
static bool is_numbered(const struct name *name, uint64_t *column)
{
    const char *digits = name->key + 1;
    return name->key[0] == 'V' && text_digits(&digits, column) && *digits == '\0';
}

static bool refuse_column(const struct rojas_reader *reader, uint32_t line, uint64_t column)
{
    return LINE_FAIL(reader, line,
                     "there is no column V%" PRIu64
                     ": the last is V%u; the line `columns` sets how many there are",
                     column, reader->column_bound - 1);
}

static bool find_column(struct rojas_reader *reader, const struct name *name, int32_t *side)
{
    uint64_t column = 0;
    if (!is_numbered(name, &column)) {
        column = map_find(&reader->names, name->key, name->key_length);
        if (column == MAP_ABSENT)
            return SCAN_FAIL(reader,
                             "no column is named \"%.*s\"; add a line such as: name %.*s V1",
                             name->length, name->text, name->length, name->text);
    }
    if (column >= reader->column_bound)
        return refuse_column(reader, reader->line, column);
    if (column > reader->highest_column) {
        reader->highest_column = (uint32_t)column;
        reader->highest_line = reader->line;
    }
    *side = (int32_t)column;
    return true;
}

/* A side is a column or SIDE_NONE; a source may also be SIDE_NUMBER. */
static bool read_side(struct rojas_reader *reader, bool is_source, int32_t *side)
{
    struct name name;
    if (scan_name(reader, &name)) {
        if (!is_next_number(&name))
            return find_column(reader, &name, side);
        if (!is_source)
            return SCAN_FAIL(reader, "N, the next number card, can only be the first of a pair");
        *side = SIDE_NUMBER;
        return true;
    }
    if (reader->at[0] == '0' && !text_is_digit(reader->at[1])) {
        reader->at++;
        *side = SIDE_NONE;
        return true;
    }
    if (is_source)
        return scan_expected(reader,
                             "a column such as V1, a name, N, 0, or a distance with its sign");
    return scan_expected(reader, "a column such as V1, a name, or 0");
}

/* The end of a pair: "," side ")". */
static bool read_destination(struct rojas_reader *reader, int32_t *side)
{
    if (!scan_mark(reader, ','))
        return scan_expected(reader, "a comma");
    if (!read_side(reader, false, side))
        return false;
    if (!scan_mark(reader, ')'))
        return scan_expected(reader, "a closing bracket");
    return true;
}

/* What follows the word `name`. */
static bool read_name(struct rojas_reader *reader)
{
    struct rojas_deck *rojas = reader->rojas;
    struct name name;
    if (!scan_name(reader, &name))
        return scan_expected(reader, "a name that starts with a letter");
    const char *text = arena_text(&rojas->deck.arena, name.text, (size_t)name.length);
    uint64_t unused = 0;
    if (name.length > LONGEST_NAME || is_next_number(&name) || is_numbered(&name, &unused))
        return SCAN_FAIL(reader,
                         "\"%s\" cannot be a name: a name has at most %d bytes, and is neither N "
                         "nor V with digits",
                         text, LONGEST_NAME);

    int32_t side = 0;
    if (!read_side(reader, false, &side))
        return false;
    if (side == SIDE_NONE)
        return SCAN_FAIL(reader, "a name needs a column, as in: name %s V1", text);
    /* A name may be given twice, so long as it is to the same column. */
    const slot_t column = (slot_t)side;
    if (map_add(&reader->names, name.key, name.key_length, column) != column)
        return SCAN_FAIL(reader, "\"%s\" already names another column; choose another name", text);
    VECTOR_PUSH(reader->named, (struct column_name){column, text});
    return true;
}

/* A column with several names is shown by the first in the alphabet. The table is made once the
 * columns are counted, so that those without a name never take up memory. */
static void keep_names(const struct rojas_reader *reader)
{
    struct deck *deck = &reader->rojas->deck;
    deck->names = (const char **)memory_new(deck->columns, sizeof *deck->names);
    for (size_t i = 0; i < reader->named.count; i++) {
        const struct column_name name = reader->named.items[i];
        if (!deck->names[name.column] || strcmp(name.text, deck->names[name.column]) < 0)
            deck->names[name.column] = name.text;
    }
}

/* The heading of a Rojas deck: the size of the Engine, names for columns, and the number cards.
 *
 * heading = "deck rojas 1" { setting } "cards"
 * setting = "columns" count | "digits" count | "jumps" ("both" | "backward")
 *         | "name" name side | "number" number { [","] number }
 * number  = "(" integer "," side ")"
 */

/* What follows the opening bracket. */
static bool read_number(struct rojas_reader *reader)
{
    struct rojas_deck *rojas = reader->rojas;
    struct number_card card = {.line = reader->line};
    const bool negative = scan_sign(reader) < 0;
    /* Leading zeros do not count toward the limit. */
    while (reader->at[0] == '0' && text_is_digit(reader->at[1]))
        reader->at++;
    const size_t length = strspn(reader->at, "0123456789");
    if (!length)
        return scan_expected(reader, "a whole number");
    if (length > TALLEST_DIGITS)
        return SCAN_FAIL(reader, "the number has more than the limit of %d digits", TALLEST_DIGITS);
    card.value = literal_new(negative, reader->at, length, &rojas->deck.arena);
    reader->at += length;
    if (!read_destination(reader, &card.column))
        return false;
    VECTOR_PUSH(rojas->numbers, card);
    return true;
}

static bool read_numbers(struct rojas_reader *reader)
{
    if (!scan_mark(reader, '('))
        return scan_expected(reader, "a number card such as (3,V1)");
    do {
        if (!read_number(reader))
            return false;
        scan_mark(reader, ','); /* optional */
    } while (scan_mark(reader, '('));
    return true;
}

static bool read_jumps(struct rojas_reader *reader)
{
    if (scan_word(reader, "backward"))
        reader->rojas->ring = true;
    else if (scan_word(reader, "both"))
        reader->rojas->ring = false;
    else
        return scan_expected(reader, "both or backward");
    return true;
}

static bool read_setting(struct rojas_reader *reader)
{
    struct deck *deck = &reader->rojas->deck;
    if (scan_word(reader, "name"))
        return read_name(reader);
    if (scan_word(reader, "number"))
        return read_numbers(reader);
    if (scan_word(reader, "columns"))
        return scan_count(reader, "the number of columns", 1, MOST_COLUMNS, &deck->columns);
    if (scan_word(reader, "digits"))
        return scan_count(reader, "the number of digits", 1, TALLEST_DIGITS, &deck->digits);
    if (scan_word(reader, "jumps"))
        return read_jumps(reader);
    return scan_expected(reader, "columns, digits, jumps, name or number; or the line `cards`, "
                                 "before the first operation");
}

/* Ten's complement runs from -half up to, but without, half: with two digits, -50 to 49. */
static bool fits(const struct literal *literal, mpz_srcptr half)
{
    struct word_view view;
    mpz_srcptr value = literal_get(literal, &view);
    if (mpz_sgn(value) < 0)
        return mpz_cmpabs(value, half) <= 0;
    return mpz_cmp(value, half) < 0;
}

/* This waits for the end of the heading, since `digits` may follow the number cards. */
static bool check_numbers(const struct rojas_reader *reader)
{
    const struct rojas_deck *rojas = reader->rojas;
    const unsigned digits = rojas->deck.digits;
    SCOPED_INTEGER(half);
    mpz_ui_pow_ui(half, 10, digits);
    mpz_tdiv_q_ui(half, half, 2);
    for (size_t i = 0; i < rojas->numbers.count; i++)
        if (!fits(&rojas->numbers.items[i].value, half))
            return LINE_FAIL(reader, rojas->numbers.items[i].line,
                             "the number does not fit %u digits of ten's complement, which run "
                             "from -10^%u/2 to just under 10^%u/2",
                             digits, digits, digits);
    return true;
}

static bool read_first_line(struct rojas_reader *reader)
{
    uint64_t version = 0;
    scan_to_token(reader);
    const bool is_rojas = scan_word(reader, "deck") && scan_word(reader, "rojas");
    scan_spaces(reader);
    if (!is_rojas || !text_digits(&reader->at, &version))
        return SCAN_FAIL(reader, "the first line must be: deck rojas 1");
    if (version != 1)
        return SCAN_FAIL(
            reader,
            "this aerun reads only version 1 of the deck format; a later one needs a later aerun");
    return true;
}

static bool read_heading(struct rojas_reader *reader)
{
    if (!read_first_line(reader))
        return false;
    scan_to_token(reader);
    while (!scan_word(reader, "cards")) {
        if (!read_setting(reader))
            return false;
        scan_to_token(reader);
    }
    reader->column_bound = reader->rojas->deck.columns;
    if (reader->highest_column >= reader->column_bound)
        return refuse_column(reader, reader->highest_line, reader->highest_column);
    if (reader->named.count)
        keep_names(reader);
    return check_numbers(reader);
}

/* The operation cards and variable cards of a Rojas deck. They are written together, each pair
 * after the operation that it is meant for, but go onto two separate strings.
 *
 * cards    = { card { pair } }
 * card     = [count] ("+" | "-" | "*" | "/" | "PRINT") | "TST" | "HALT" | distance | "0"
 * pair     = "(" source "," side ")" | "(" distance "," "0" ")"
 * distance = ("+" | "-") count
 */

static struct rojas_card *last_card(const struct rojas_deck *rojas)
{
    return &rojas->cards.items[rojas->cards.count - 1];
}

/* The sign has been read. */
static bool read_distance(struct rojas_reader *reader, int sign, int32_t *distance)
{
    uint32_t size = 0;
    if (!scan_count(reader, "a distance", 0, INT32_MAX, &size))
        return false;
    *distance = sign * (int32_t)size;
    if (*distance > 0 && reader->rojas->ring)
        return SCAN_FAIL(
            reader,
            "with `jumps backward` no distance is positive; go back round the ring instead");
    return true;
}

/* (m,0), after the sign. */
static bool read_distance_pair(struct rojas_reader *reader, int sign, struct pair *pair)
{
    if (!read_distance(reader, sign, &pair->from) || !read_destination(reader, &pair->to))
        return false;
    if (pair->to != SIDE_NONE)
        return SCAN_FAIL(reader, "a distance is written (m,0)");
    /* (+0,0) is the same card as (0,0). */
    if (pair->from == 0)
        pair->from = SIDE_NONE;
    else
        pair->to = SIDE_DISTANCE;
    return true;
}

/* (a,b), after the bracket. */
static bool read_column_pair(struct rojas_reader *reader, struct pair *pair)
{
    if (!read_side(reader, true, &pair->from) || !read_destination(reader, &pair->to))
        return false;
    if (pair->from == pair->to && pair->from != SIDE_NONE)
        return SCAN_FAIL(
            reader,
            "the pair names one column twice; to keep a value, send it to a spare column and back");
    return true;
}

static bool read_pair(struct rojas_reader *reader)
{
    struct rojas_deck *rojas = reader->rojas;
    struct pair pair = {.line = reader->line};
    if (!rojas->cards.count)
        return SCAN_FAIL(reader, "a pair needs an operation above or beside it");

    /* Most pairs start with a letter, and are spared the search for a sign. */
    int sign = 0;
    if (!text_is_letter(*reader->at))
        sign = scan_sign(reader);
    const bool valid =
        sign ? read_distance_pair(reader, sign, &pair) : read_column_pair(reader, &pair);
    if (!valid)
        return false;
    VECTOR_PUSH(rojas->pairs, pair);
    last_card(rojas)->pairs++;
    return true;
}

/* `sign` is what scan_sign has found here: + and - are operations too. */
static bool read_operation(struct rojas_reader *reader, int sign, enum rojas_kind *kind)
{
    if (sign > 0)
        *kind = ROJAS_ADD;
    else if (sign < 0)
        *kind = ROJAS_SUBTRACT;
    else if (scan_word(reader, "TST"))
        *kind = ROJAS_TST;
    else if (scan_mark(reader, '*') || text_skip(&reader->at, TIMES_SIGN))
        *kind = ROJAS_MULTIPLY;
    else if (scan_mark(reader, '/') || text_skip(&reader->at, DIVISION_SIGN))
        *kind = ROJAS_DIVIDE;
    else if (scan_word(reader, "PRINT"))
        *kind = ROJAS_PRINT;
    else if (scan_word(reader, "HALT"))
        *kind = ROJAS_HALT;
    else
        return scan_expected(reader,
                             "+, -, *, /, TST, PRINT, HALT, a pair, or a distance with its sign");
    return true;
}

/* A card that starts with a digit: a repeated operation such as "3 +", or the distance "0". */
static bool read_counted_card(struct rojas_reader *reader, struct rojas_card *card)
{
    uint32_t turns = 0;
    if (!scan_count(reader, "a count of repeats", 0, INT32_MAX, &turns))
        return false;
    card->number = (int32_t)turns;
    if (turns == 0) {
        card->kind = ROJAS_DISTANCE;
        scan_spaces(reader);
        if (!is_delimiter(*reader->at))
            return SCAN_FAIL(reader, "an operation cannot be repeated 0 times");
        return true;
    }
    if (!read_operation(reader, scan_sign(reader), &card->kind))
        return false;
    if (turns > 1 && (card->kind == ROJAS_TST || card->kind == ROJAS_HALT))
        return SCAN_FAIL(reader, "%s cannot be repeated", rojas_card_texts[card->kind]);
    return true;
}

static bool read_card(struct rojas_reader *reader, struct rojas_card *card)
{
    const int sign = scan_sign(reader);
    if (!text_is_digit(*reader->at)) {
        card->number = 1;
        return read_operation(reader, sign, &card->kind);
    }
    if (!sign)
        return read_counted_card(reader, card);
    card->kind = ROJAS_DISTANCE;
    return read_distance(reader, sign, &card->number);
}

/* Shares the pairs that were counted toward the last card among its turns, and checks that each
 * turn has enough. A distance reads no pairs of its own: its TST reads the one beside it. */
static bool finish_card(const struct rojas_reader *reader)
{
    const struct rojas_deck *rojas = reader->rojas;
    if (!rojas->cards.count || last_card(rojas)->kind == ROJAS_DISTANCE)
        return true;

    struct rojas_card *card = last_card(rojas);
    if (card->number > 1) {
        if (card->pairs % (uint32_t)card->number)
            return LINE_FAIL(reader, card->line,
                             "%u pairs cannot be shared equally among %d turns of %s", card->pairs,
                             card->number, rojas_card_texts[card->kind]);
        card->pairs /= (uint32_t)card->number;
    }
    if (card->kind == ROJAS_HALT && card->pairs)
        return LINE_FAIL(reader, card->line, "HALT takes no pairs; remove them");
    if (card_computes(card) && card->pairs < ARITHMETIC_PAIRS)
        return LINE_FAIL(reader, card->line,
                         "%s needs at least three pairs, as in (V1,0) (V2,0) (0,V3), but has %u",
                         rojas_card_texts[card->kind], card->pairs);
    if (card->kind != ROJAS_HALT && !card->pairs)
        return LINE_FAIL(reader, card->line, "%s needs at least one pair, as in (V1,0), but has 0",
                         rojas_card_texts[card->kind]);
    return true;
}

/* Everything after the word `cards`. */
static bool read_cards(struct rojas_reader *reader)
{
    struct rojas_deck *rojas = reader->rojas;
    while (scan_to_token(reader)) {
        if (rojas->cards.count == MOST_CARDS || rojas->pairs.count == MOST_CARDS)
            return SCAN_FAIL(reader, "the deck has more than the limit of %d cards on a string",
                             MOST_CARDS);
        if (scan_mark(reader, '(')) {
            if (!read_pair(reader))
                return false;
        } else {
            struct rojas_card card = {.line = reader->line};
            if (!finish_card(reader) || !read_card(reader, &card))
                return false;
            VECTOR_PUSH(rojas->cards, card);
        }
    }
    return finish_card(reader);
}

struct deck *rojas_read(const char *text, const char *file, struct error *error)
{
    struct rojas_deck *rojas = memory_new(1, sizeof *rojas);
    struct deck *deck = &rojas->deck;
    *deck = (struct deck){.dialect = &rojas_dialect,
                          .columns = BABBAGE_COLUMNS,
                          .axes = ROJAS_AXES,
                          .digits = MOST_DIGITS};
    deck->file = arena_string(&deck->arena, file);

    struct rojas_reader reader = {
        .at = text,
        .line = 1,
        .error = error,
        .rojas = rojas,
        .column_bound = MOST_COLUMNS,
    };
    const bool valid = read_heading(&reader) && read_cards(&reader);
    map_free(&reader.names);
    free(reader.named.items);
    if (reader.unicode)
        freelocale(reader.unicode);
    if (!valid) {
        deck_free(deck);
        return NULL;
    }
    deck->slots = deck->columns + deck->axes;
    deck->cards = (uint32_t)rojas->cards.count;
    deck->pairs = (uint32_t)rojas->pairs.count;
    return deck;
}
