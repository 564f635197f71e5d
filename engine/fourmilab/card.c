/* One line of a Fourmilab deck. The first character decides, and whatever follows a card's own
 * operands is a remark. Every spelling that the Java, Node or Ada emulator accepts is accepted.
 *
 * Each parser first marks the card as bad, and replaces that once it has understood the card. */
#include "engine/fourmilab/reader.h"

#define DIGITS "0123456789"

static void set(struct card *card, enum card_kind kind, int64_t value)
{
    card->kind = (uint8_t)kind;
    card->value = value;
}

static void set_words(struct card *card, enum card_kind kind, const char *words)
{
    card->kind = (uint8_t)kind;
    card->words = words;
}

bool card_refuse_without_places(const struct fourmilab_reader *reader, const struct card *card)
{
    const struct source *source = &reader->sources[reader->depth];
    if (source->in_library)
        return CARD_FAIL(reader, source->caller,
                         "these library cards need the number of decimal places; first add: A set "
                         "decimal places to 10");
    return CARD_FAIL(
        reader, *card,
        "this card needs the number of decimal places; first add: A set decimal places to 10");
}

bool card_skip_words(const char **text, const char *words)
{
    const char *at = *text;
    for (; *words; words++) {
        if (*words == ' ' && text_is_space(*at))
            at = text_skip_space(at);
        else if (text_upper(*at) == text_upper(*words))
            at++;
        else
            return false;
    }
    *text = at;
    return true;
}

/* False if there is no such column, which makes the card a bad one. */
static bool parse_column(struct card *card, const char **text)
{
    uint64_t column = 0;
    *text = text_skip_space(*text);
    if (!text_digits(text, &column) || column >= BABBAGE_COLUMNS) {
        set_words(card, CARD_BAD, "the card needs a column from 0 to 999");
        return false;
    }
    /* The column always fits; the remainder shows the compiler that it does. */
    card->column = column % (1U << COLUMN_BITS);
    return true;
}

/* (L | Z | S) column ['] */
static void parse_variable(struct card *card, enum card_kind kind, const char *text)
{
    if (!parse_column(card, &text))
        return;
    set(card, kind, 0);
    card->primed = *text_skip_space(text) == '\'';
}

/* A number's digits, without its point: a 0 for rounding to carry into, the whole part, and the
 * decimal places. With two places, 9.996 is first 0999, and then 1000. */
struct numeral {
    char digits[1 + MOST_DIGITS + MOST_DIGITS + 1];
    size_t length;
};

static void round_up(struct numeral *numeral)
{
    char *digit = &numeral->digits[numeral->length - 1];
    while (*digit == '9')
        *digit-- = '0';
    ++*digit;
}

/* Appends exactly `places` decimals, rounding half away from zero. */
static void append_decimals(struct numeral *numeral, const char *decimals, size_t places)
{
    const size_t given = strspn(decimals, DIGITS);
    char *end = numeral->digits + numeral->length;
    memset(end, '0', places);
    memcpy(end, decimals, MIN(given, places));
    numeral->length += places;
    if (given > places && decimals[places] >= '5')
        round_up(numeral);
}

/* Takes the digits before any point. False if no number that fits a column is written here. */
static bool parse_whole_part(struct numeral *numeral, const char **text)
{
    const char *at = *text;
    const bool starts_with_point = at[0] == '.' && text_is_digit(at[1]);
    if (!text_is_digit(at[0]) && !starts_with_point)
        return false;
    at += strspn(at, "0");
    const size_t length = strspn(at, DIGITS);
    const char *end = at + length;
    /* 1,000 and 1e3 are not 1 and a remark. */
    const bool goes_on = (*end == ',' || text_upper(*end) == 'E') && text_is_digit(end[1]);
    if (length > MOST_DIGITS || goes_on)
        return false;
    memcpy(numeral->digits + numeral->length, at, length);
    numeral->length += length;
    *text = end;
    return true;
}

/* Leaves the card as it is if the number is too long. */
static void set_number(struct fourmilab_deck *fourmilab, struct card *card, bool negative,
                       const struct numeral *numeral)
{
    const size_t zeros = strspn(numeral->digits, "0");
    const size_t length = numeral->length - zeros;
    if (length > MOST_DIGITS)
        return;
    const struct literal literal =
        literal_new(negative, numeral->digits + zeros, length, &fourmilab->deck.arena);
    card->wide = literal.word == WIDE;
    if (card->wide) {
        set(card, CARD_NUMBER, SLOT_LITERALS + (int64_t)fourmilab->literals.count);
        VECTOR_PUSH(fourmilab->literals, literal);
    } else {
        set(card, CARD_NUMBER, literal.word);
    }
}

/* N column [sign] digits [. digits]. Only a number with a point is scaled by the decimal places. */
static bool parse_number(const struct fourmilab_reader *reader, struct card *card, const char *text)
{
    if (!parse_column(card, &text))
        return true;
    set_words(card, CARD_BAD, "a number card needs a value of at most 50 digits, as in N1 -5");
    text = text_skip_space(text);
    const bool negative = text_skip(&text, "-") || text_skip(&text, MINUS_SIGN);
    if (!negative && *text == '+')
        text++;

    struct numeral numeral = {"0", 1};
    if (!parse_whole_part(&numeral, &text))
        return true;
    if (*text == '.') {
        /* Without a setting, a point and a space can only start a remark. */
        if (reader->places != NO_PLACES)
            append_decimals(&numeral, text + 1, (size_t)reader->places);
        else if (text[1] != ' ')
            return card_refuse_without_places(reader, card);
    }
    set_number(reader->fourmilab, card, negative, &numeral);
    return true;
}

/* (< | >) [count]. Without a count, the card steps by the decimal places. */
static bool parse_step(const struct fourmilab_reader *reader, struct card *card,
                       enum card_kind kind, const char *text)
{
    uint64_t count = 0;
    set_words(card, CARD_BAD, "a stepping card needs from 0 to 100 places");
    text = text_skip_space(text);
    if (*text == '\0' || *text == '.') {
        if (reader->places == NO_PLACES)
            return card_refuse_without_places(reader, card);
        count = (uint64_t)reader->places;
    } else if (!text_digits(&text, &count) || count > MOST_PLACES) {
        return true;
    }
    /* Walker's mill takes >0 for <0. */
    if (count == 0)
        kind = CARD_STEP_UP;
    set(card, kind, (int64_t)count);
    return true;
}

/* C (F | B) [+ | 1 | ?] distance */
static void parse_jump(struct card *card, const char *text)
{
    const char direction = text_upper(*text);
    set_words(card, CARD_BAD, "a combinatorial card is CF or CB, then + or ?, then a distance");
    if (direction != 'F' && direction != 'B')
        return;
    text++;
    card->conditional = *text == '?';
    /* 1 is another way to write +, unless it is the whole distance: CF12 goes forward by 2. */
    if (*text == '?' || *text == '+' || (*text == '1' && text_is_digit(text[1])))
        text++;
    text = text_skip_space(text);

    uint64_t count = 0;
    if (!text_digits(&text, &count))
        return;
    /* Anything this far is off the chain already. */
    int64_t distance = (int64_t)MIN(count, INT32_MAX);
    if (direction == 'B')
        distance = -distance;
    set(card, CARD_JUMP, distance);
}

/* For a card whose operand is the rest of its line, after one space. */
static void set_text(struct card *card, enum card_kind kind, const char *text)
{
    if (*text == ' ')
        text++;
    set_words(card, kind, text);
}

/* "A write numbers with decimal point" is short for a picture, such as 9.999 for three places. The
 * card is rewritten as that. */
static bool set_decimal_picture(const struct fourmilab_reader *reader, struct card *card)
{
    static const char request[] = "A write numbers as ";
    if (reader->places == NO_PLACES)
        return card_refuse_without_places(reader, card);
    SCOPED(buffer) text = {0};
    buffer_format(&text, "%s9.", request);
    for (int i = 0; i < reader->places; i++)
        buffer_char(&text, '9');
    card->text = arena_text(&reader->fourmilab->deck.arena, text.bytes, text.length);
    set_words(card, CARD_PICTURE, card->text + strlen(request));
    return true;
}

/* A write ...: the requests that the attendant obeys during a run. */
static bool parse_request(const struct fourmilab_reader *reader, struct card *card,
                          const char *text)
{
    set_words(card, CARD_BAD, "the attendant does not know this request");
    /* The language has no card for failing, so our library stops at one that no emulator knows. */
    if (card_skip_words(&text, " refuse ")) {
        set_words(card, CARD_REFUSAL, "the cards refuse to go on");
        return true;
    }
    if (!card_skip_words(&text, " write "))
        return true;
    if (card_skip_words(&text, "numbers with decimal point"))
        return set_decimal_picture(reader, card);
    if (card_skip_words(&text, "numbers as"))
        set_text(card, CARD_PICTURE, text);
    else if (card_skip_words(&text, "annotation"))
        set_text(card, CARD_ANNOTATION, text);
    else if (card_skip_words(&text, "in columns"))
        set(card, CARD_LAYOUT, true);
    else if (card_skip_words(&text, "in rows"))
        set(card, CARD_LAYOUT, false);
    else if (card_skip_words(&text, "new line"))
        set(card, CARD_NEW_LINE, 0);
    else if (card_skip_words(&text, "timing"))
        set_words(card, CARD_REMARK, "note: --profile reports the timing");
    return true;
}

static void parse_operation(struct card *card)
{
    const char *text = card->text;
    if (*text == '+')
        set(card, CARD_OPERATION, CRANK_ADD);
    else if (*text == '-' || text_skip(&text, MINUS_SIGN))
        set(card, CARD_OPERATION, CRANK_SUBTRACT);
    else if (*text == '*' || text_upper(*text) == 'X' || text_skip(&text, TIMES_SIGN))
        set(card, CARD_OPERATION, CRANK_MULTIPLY);
    else if (*text == '/' || text_skip(&text, DIVISION_SIGN))
        set(card, CARD_OPERATION, CRANK_DIVIDE);
}

/* "hello there" is not a halt card in lower case. But cf, dx and the like are two letters by
 * right, and x, for multiplication, may have any remark. */
static bool is_prose(const char *text)
{
    const bool lower_case = text[0] != text_upper(text[0]);
    return lower_case && text_is_letter(text[1]) && !strchr("cdx", text[0]);
}

bool card_parse(const struct fourmilab_reader *reader, struct card *card)
{
    const char *rest = card->text + 1;
    set_words(card, CARD_BAD,
              "unknown card; comments start with a space, and Rojas decks with `deck rojas 1`");
    if (is_prose(card->text))
        return true;
    switch (text_upper(*card->text)) {
    case 'L':
        parse_variable(card, CARD_LOAD, rest);
        break;
    case 'Z':
        parse_variable(card, CARD_TAKE, rest);
        break;
    case 'S':
        parse_variable(card, CARD_STORE, rest);
        break;
    case 'N':
        return parse_number(reader, card, rest);
    case '<':
        return parse_step(reader, card, CARD_STEP_UP, rest);
    case '>':
        return parse_step(reader, card, CARD_STEP_DOWN, rest);
    case 'A':
        return parse_request(reader, card, rest);
    case 'C':
        parse_jump(card, rest);
        break;
    case 'P':
        set(card, CARD_PRINT, 0);
        break;
    case 'B':
        set_words(card, CARD_REMARK, "the bell rings");
        break;
    case 'H':
        set_words(card, CARD_HALT, text_skip_space(rest));
        break;
    case 'T':
        set(card, CARD_TRACE, *rest == '1');
        break;
    case 'D':
        /* A bare D is accepted, and does nothing. */
        if (*rest == '\0' || strchr("XY+-CP ", text_upper(*rest)))
            set(card, CARD_DRAW, text_upper(*rest));
        break;
    case ')':
    case '}':
        set_words(card, CARD_BAD, "no cycle is open for this card to close");
        break;
    default:
        parse_operation(card);
    }
    return true;
}
