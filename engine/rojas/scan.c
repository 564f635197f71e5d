/* Cuts a Rojas deck into tokens: keywords, signs, counts and names. */
#include "engine/rojas/reader.h"

#include <wctype.h>

enum { HIGH_BIT = 0x80, LOW_BITS = 7 };

bool scan_to_token(struct rojas_reader *reader)
{
    for (;;) {
        scan_spaces(reader);
        if (*reader->at == '#') {
            const char *comment = reader->at + 1;
            const size_t length = strcspn(comment, "\n");
            deck_note(&reader->rojas->deck, comment, length, reader->line);
            reader->at = comment + length;
        }
        if (*reader->at == '\n')
            reader->line++;
        else if (*reader->at != ',')
            return *reader->at != '\0';
        reader->at++;
    }
}

bool scan_word(struct rojas_reader *reader, const char *word)
{
    scan_spaces(reader);
    const char *after = reader->at;
    if (!text_skip(&after, word) || text_is_letter(*after))
        return false;
    reader->at = after;
    return true;
}

int scan_sign(struct rojas_reader *reader)
{
    int sign = 0;
    if (scan_mark(reader, '+'))
        sign = 1;
    else if (scan_mark(reader, '-') || text_skip(&reader->at, MINUS_SIGN))
        sign = -1;
    scan_spaces(reader);
    return sign;
}

static bool is_ascii(char byte)
{
    return !(byte & HIGH_BIT);
}

/* Adds a letter beyond ASCII to the key, in upper case if the system knows how. */
static void fold_letter(struct rojas_reader *reader, struct name *name)
{
    /* Many versions of macOS lack the first. */
    static const char *const locales[] = {"C.UTF-8", "en_US.UTF-8"};
    for (size_t i = 0; !reader->unicode && i < COUNT_OF(locales); i++)
        reader->unicode = newlocale(LC_CTYPE_MASK, locales[i], (locale_t)0);

    uint32_t letter = text_next(&reader->at);
    if (reader->unicode)
        letter = (uint32_t)towupper_l((wint_t)letter, reader->unicode);
    /* Seven of its 21 bits go in each byte, and the high bit keeps them apart from ASCII. */
    for (int i = 0; i < FOLDED_BYTES; i++) {
        name->key[name->key_length++] = (char)(HIGH_BIT | letter % HIGH_BIT);
        letter >>= LOW_BITS;
    }
}

bool scan_name(struct rojas_reader *reader, struct name *name)
{
    scan_spaces(reader);
    if (is_ascii(*reader->at) && !text_is_letter(*reader->at))
        return false;
    name->text = reader->at;
    name->key_length = 0;
    while (reader->at - name->text <= LONGEST_NAME) {
        if (is_delimiter(*reader->at))
            break;
        if (is_ascii(*reader->at))
            name->key[name->key_length++] = text_upper(*reader->at++);
        else
            fold_letter(reader, name);
    }
    name->key[name->key_length] = '\0';
    name->length = (int)(reader->at - name->text);
    return true;
}

bool scan_count(struct rojas_reader *reader, const char *what, uint32_t least, uint32_t most,
                uint32_t *count)
{
    uint64_t number = 0;
    scan_spaces(reader);
    if (!text_digits(&reader->at, &number))
        return scan_expected(reader, what);
    if (number < least || number > most)
        return SCAN_FAIL(reader, "%s must be from %u to %u", what, least, most);
    *count = (uint32_t)number;
    return true;
}

bool scan_expected(const struct rojas_reader *reader, const char *what)
{
    const size_t length = text_word_length(reader->at);
    if (!length)
        return SCAN_FAIL(reader, "expected %s, but the line ends", what);
    return SCAN_FAIL(reader, "expected %s, but found \"%.*s\"", what, text_shown(length),
                     reader->at);
}
