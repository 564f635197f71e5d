/* Reads a Rojas deck: a heading, and then the cards (cards.c).
 *
 *     deck rojas 1
 *     number (3,V1) (4,V2)       # a comment
 *     cards
 *     +      (V1,0) (V2,0) (0,V3)
 *     PRINT  (V3,0)
 */
#include "engine/rojas/reader.h"

#include "lib/limits.h"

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
    struct scanner *scanner = &reader->scanner;
    struct rojas_deck *rojas = reader->rojas;
    struct number_card card = {.line = scanner->line};
    const bool negative = scan_sign(scanner) < 0;
    /* Leading zeros do not count toward the limit. */
    while (scanner->at[0] == '0' && text_is_digit(scanner->at[1]))
        scanner->at++;
    const size_t length = strspn(scanner->at, "0123456789");
    if (!length)
        return scan_expected(scanner, "a whole number");
    if (length > TALLEST_DIGITS)
        return SCAN_FAIL(scanner, "the number has more than the limit of %d digits",
                         TALLEST_DIGITS);
    card.value = literal_new(negative, scanner->at, length, &rojas->deck.arena);
    scanner->at += length;
    if (!rojas_read_destination(reader, &card.column))
        return false;
    VECTOR_PUSH(rojas->numbers, card);
    return true;
}

static bool read_numbers(struct rojas_reader *reader)
{
    struct scanner *scanner = &reader->scanner;
    if (!scan_mark(scanner, '('))
        return scan_expected(scanner, "a number card such as (3,V1)");
    do {
        if (!read_number(reader))
            return false;
        scan_mark(scanner, ','); /* optional */
    } while (scan_mark(scanner, '('));
    return true;
}

static bool read_jumps(struct rojas_reader *reader)
{
    struct scanner *scanner = &reader->scanner;
    if (scan_word(scanner, "backward"))
        reader->rojas->ring = true;
    else if (scan_word(scanner, "both"))
        reader->rojas->ring = false;
    else
        return scan_expected(scanner, "both or backward");
    return true;
}

static bool read_setting(struct rojas_reader *reader)
{
    struct scanner *scanner = &reader->scanner;
    struct deck *deck = &reader->rojas->deck;
    if (scan_word(scanner, "name"))
        return rojas_read_name(reader);
    if (scan_word(scanner, "number"))
        return read_numbers(reader);
    if (scan_word(scanner, "columns"))
        return scan_count(scanner, "the number of columns", 1, MOST_COLUMNS, &deck->columns);
    if (scan_word(scanner, "digits"))
        return scan_count(scanner, "the number of digits", 1, TALLEST_DIGITS, &deck->digits);
    if (scan_word(scanner, "jumps"))
        return read_jumps(reader);
    return scan_expected(scanner, "columns, digits, jumps, name or number; or the line `cards`, "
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
    size_t i = 0;
    while (i < rojas->numbers.count && fits(&rojas->numbers.items[i].value, half))
        i++;
    if (i == rojas->numbers.count)
        return true;
    return FAIL(reader->scanner.error, rojas->deck.file, rojas->numbers.items[i].line,
                "the number does not fit %u digits of ten's complement, which run from -10^%u/2 to "
                "just under 10^%u/2",
                digits, digits, digits);
}

static bool read_first_line(struct scanner *scanner)
{
    uint64_t version = 0;
    scan_to_token(scanner);
    const bool is_rojas = scan_word(scanner, "deck") && scan_word(scanner, "rojas");
    scan_spaces(scanner);
    if (!is_rojas || !text_digits(&scanner->at, &version))
        return SCAN_FAIL(scanner, "the first line must be: deck rojas 1");
    if (version != 1)
        return SCAN_FAIL(
            scanner,
            "this aerun reads only version 1 of the deck format; a later one needs a later aerun");
    return true;
}

static bool read_heading(struct rojas_reader *reader)
{
    struct scanner *scanner = &reader->scanner;
    if (!read_first_line(scanner))
        return false;
    scan_to_token(scanner);
    while (!scan_word(scanner, "cards")) {
        if (!read_setting(reader))
            return false;
        scan_to_token(scanner);
    }
    return rojas_close_columns(reader) && check_numbers(reader);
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
        .scanner = {.at = text, .line = 1, .deck = deck, .error = error},
        .rojas = rojas,
        .column_bound = MOST_COLUMNS,
    };
    const bool valid = read_heading(&reader) && rojas_read_cards(&reader);
    map_free(&reader.names);
    scanner_free(&reader.scanner);
    if (!valid) {
        deck_free(deck);
        return NULL;
    }
    deck->slots = deck->columns + deck->axes;
    deck->cards = (uint32_t)rojas->cards.count;
    deck->pairs = (uint32_t)rojas->pairs.count;
    return deck;
}
