/* The words, numbers and signs of a line.
 *
 * word   = letter { letter | digit | "_" }
 * number = digit { digit }
 * A "#" ends the line.
 */
#include "emit/aec/reader.h"

/* Signs of more than one byte, and what each means. A word processor makes a dash of a minus. */
static const struct sign {
    const char *written, *meant;
} signs[] = {
    {"->", "->"}, {"→", "->"}, {"−>", "->"}, {"–>", "->"}, {"−", "-"},   {"–", "-"},
    {"×", "*"},   {"÷", "/"},  {"!=", "!="}, {"<=", "<="}, {">=", ">="},
};

static const char *const keywords[] = {"var",  "array", "if",     "else",  "end", "while",
                                       "goto", "call",  "return", "print", "halt"};

static const struct sign *find_sign(const char *text)
{
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (*text == *signs[i].written &&
            strncmp(text, signs[i].written, strlen(signs[i].written)) == 0)
            return &signs[i];
    return NULL;
}

static struct token scan(const char *text, struct spot spot)
{
    for (; text_is_space(*text); text++)
        spot.column++;
    const char *end = text;
    enum token_kind kind = TOKEN_SIGN;
    if (!*text || *text == '#') {
        kind = TOKEN_END;
    } else if (text_is_digit(*text)) {
        kind = TOKEN_NUMBER;
        end += strspn(text, "0123456789");
    } else if (text_is_letter(*text)) {
        kind = TOKEN_WORD;
        while (text_is_letter(*end) || text_is_digit(*end) || *end == '_')
            end++;
    } else if (find_sign(text)) {
        end += strlen(find_sign(text)->written);
    } else {
        text_next(&end);
    }
    return (struct token){kind, text, (size_t)(end - text), spot};
}

void token_start(struct reader *reader, const char *line, uint32_t number)
{
    reader->token = scan(line, (struct spot){number, 1});
}

struct token token_peek(const struct reader *reader)
{
    const char *end = reader->token.text + reader->token.length;
    struct spot spot = reader->token.spot;
    for (const char *text = reader->token.text; text < end; text_next(&text))
        spot.column++;
    return scan(end, spot);
}

void token_next(struct reader *reader)
{
    reader->token = token_peek(reader);
}

bool token_is(struct token token, const char *text)
{
    if (token.kind == TOKEN_SIGN && token.length > 1 && find_sign(token.text))
        return strcmp(find_sign(token.text)->meant, text) == 0;
    return token.length == strlen(text) && text_skip(&token.text, text);
}

bool token_take(struct reader *reader, const char *text)
{
    const bool found = token_is(reader->token, text);
    if (found)
        token_next(reader);
    return found;
}

bool token_expected(const struct reader *reader, const char *what)
{
    struct token token = reader->token;
    if (token.kind == TOKEN_END)
        return READER_FAIL(reader, token.spot, "the line ends too soon; expected %s", what);
    READER_FAIL(reader, token.spot, "found \"%.*s\"", text_shown(token.length), token.text);
    const uint32_t first = text_next(&token.text);
    if (first > '~')
        lookalike_describe(first, reader->script->error);
    error_append(reader->script->error, "; expected %s", what);
    if (first > '~' && !find_sign(reader->token.text))
        error_append(reader->script->error, "; names have only the letters A to Z, digits and _");
    return false;
}

void token_suggest_keyword(struct token word, struct error *error)
{
    char text[MOST_NAME_LETTERS + 1] = "";
    memcpy(text, word.text, MIN(word.length, MOST_NAME_LETTERS));
    const bool means_end = token_is(word, "endif") || token_is(word, "endwhile");
    struct suggestion suggestion = {.word = means_end ? "end" : text};
    /* Any one letter is close to "if". */
    for (size_t i = 0; word.length > 2 && i < COUNT_OF(keywords); i++)
        suggestion_offer(&suggestion, keywords[i]);
    error_append(error, "%s", suggestion.hint);
}

static bool take_word(struct reader *reader, const char *what, struct names *names,
                      uint32_t *number)
{
    const struct token token = reader->token;
    if (token.kind != TOKEN_WORD)
        return token_expected(reader, what);
    if (token.length > MOST_NAME_LETTERS)
        return READER_FAIL(reader, token.spot,
                           "the name has more than the limit of %d letters; shorten it",
                           MOST_NAME_LETTERS);
    *number = names_enter(names, token.text, token.length, &reader->script->arena);
    token_next(reader);
    return true;
}

bool token_name(struct reader *reader, uint32_t *name)
{
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (token_is(reader->token, keywords[i]))
            return READER_FAIL(
                reader, reader->token.spot,
                "\"%s\" is a word of the language; give the variable another name, or "
                "the statement a line of its own",
                keywords[i]);
    return take_word(reader, "the name of a variable or an array", &reader->script->names, name);
}

/* A label may be any word, even "end", since its place shows what it is. */
bool token_label(struct reader *reader, uint32_t *label)
{
    return take_word(reader, "a label, which starts with a letter", &reader->script->labels, label);
}

bool token_number(struct reader *reader, bool negative, mpz_srcptr *number)
{
    struct token token = reader->token;
    if (token.kind != TOKEN_NUMBER)
        return token_expected(reader, "a whole number");
    for (; token.length > 1 && *token.text == '0'; token.length--)
        token.text++;
    struct script *script = reader->script;
    if (token.length >= script->digits)
        return READER_FAIL(reader, token.spot, "the number has more than the limit of %u digits%s",
                           script->digits - 1, script->advice);
    SCOPED_INTEGER(value);
    mpz_set_str(value, arena_text(&script->arena, token.text, token.length), 10);
    if (negative)
        mpz_neg(value, value);
    *number = number_copy(value, &script->arena);
    token_next(reader);
    return true;
}

void token_spell_plainly(const char *line, struct buffer *out)
{
    const size_t start = out->length;
    while (*line) {
        const struct sign *sign = find_sign(line);
        if (sign) {
            buffer_add(out, sign->meant);
            line += strlen(sign->written);
            continue;
        }
        const uint32_t character = text_next(&line);
        if (character == '\t')
            buffer_add(out, "    ");
        else if (character < ' ' || character > '~')
            buffer_char(out, '?');
        else
            buffer_char(out, (char)character);
    }
    while (out->length > start && out->bytes[out->length - 1] == ' ')
        out->length--;
}
