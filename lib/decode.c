/* The bytes outrank an XML declaration, since editors re-save a file and leave that line alone.
 * In order: a byte-order mark; UTF-16 by its zero bytes; UTF-8 if it is valid; a declared
 * encoding that is no form of Unicode; Windows-1252, which includes Latin-1. */
#include "lib/decode.h"

#include <errno.h>
#include <iconv.h>

#include "lib/text.h"

enum { LONGEST_ENCODING = 40 };

static bool convert(struct buffer *text, const char *encoding, const char *file,
                    struct error *error)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return FAIL(error, file, 1, "unknown encoding \"%s\"; save the file as UTF-8", encoding);
    struct buffer converted = {0};
    char *in = text->bytes;
    size_t in_left = text->length;
    bool stuck = false;
    while (in_left && !stuck) {
        size_t room = in_left + 16;
        char *out = buffer_room(&converted, room);
        stuck = iconv(converter, &in, &in_left, &out, &room) == (size_t)-1 && errno != E2BIG;
        converted.length = (size_t)(out - converted.bytes);
    }
    iconv_close(converter);
    buffer_free(text);
    *text = converted;
    const char *done = buffer_text(text);
    return !stuck || FAIL(error, file, text_line_number(done, done + text->length),
                          "this line is not valid %s; save the file as UTF-8", encoding);
}

static const char *wide_encoding(const struct buffer *text)
{
    const char *bytes = text->bytes;
    if (text->length >= 4 && memcmp(bytes, "\xff\xfe\0\0", 4) == 0)
        return "UTF-32LE";
    if (text->length >= 4 && memcmp(bytes, "\0\0\xfe\xff", 4) == 0)
        return "UTF-32BE";
    if (text->length < 2)
        return NULL;
    if (memcmp(bytes, "\xff\xfe", 2) == 0 || (bytes[0] && !bytes[1]))
        return "UTF-16LE";
    return memcmp(bytes, "\xfe\xff", 2) == 0 || (!bytes[0] && bytes[1]) ? "UTF-16BE" : NULL;
}

/* <?xml ... encoding="NAME" ...?>, unless it names a form of Unicode or ASCII. */
static bool declared_encoding(const char *text, char name[static LONGEST_ENCODING])
{
    text = text_skip_space(text);
    const char *end = text_skip(&text, "<?xml") ? strchr(text, '>') : NULL;
    const char *at = end ? strstr(text, "encoding") : NULL;
    if (!at || at > end)
        return false;
    at += strlen("encoding");
    at += strspn(at, " \t\r\n=\"'");
    size_t length = 0;
    while (length + 1 < LONGEST_ENCODING &&
           (text_is_letter(at[length]) || text_is_digit(at[length]) || at[length] == '-' ||
            at[length] == '_'))
        length++;
    memcpy(name, at, length);
    name[length] = '\0';
    if (text_is_word(name, "ISO-8859-1") || text_is_word(name, "latin1"))
        memcpy(name, "WINDOWS-1252", sizeof "WINDOWS-1252");
    return length && !text_skip(&at, "UTF") && !text_skip(&at, "US-ASCII") &&
           !text_skip(&at, "ASCII");
}

static const char *skip_ascii(const char *at, const char *end)
{
    for (uint64_t word; end - at >= 8 && (memcpy(&word, at, 8), !(word & 0x8080808080808080U));)
        at += 8;
    while (at < end && !(*at & 0x80))
        at++;
    return at;
}

/* Of the lines that go beyond ASCII, finds one that is not UTF-8 and one that is. A whole line,
 * since two Windows-1252 characters may pass for UTF-8 by chance. */
static void survey(const struct buffer *text, const char **broken, const char **sound)
{
    const char *end = text->bytes + text->length;
    for (const char *at = text->bytes; (at = skip_ascii(at, end)) < end && !(*broken && *sound);) {
        const char *start = at;
        const char **kind = sound;
        while (at < end && *at != '\n' && *at != '\r')
            kind = text_next(&at) == TEXT_BROKEN ? broken : kind;
        *kind = *kind ? *kind : start;
    }
}

static bool convert_narrow(struct buffer *text, const char *file, struct error *error)
{
    char declared[LONGEST_ENCODING];
    const char *broken = NULL;
    const char *sound = NULL;
    survey(text, &broken, &sound);
    if (!broken)
        return true;
    if (declared_encoding(text->bytes, declared))
        return convert(text, declared, file, error);
    if (sound)
        return FAIL(error, file, text_line_number(text->bytes, broken),
                    "the encoding is ambiguous: this line is not UTF-8, but line %zu is; save the "
                    "whole file as UTF-8",
                    text_line_number(text->bytes, sound));
    return convert(text, "WINDOWS-1252", file, error) ||
           FAIL(error, file, error->line,
                "this line is neither UTF-8 nor Windows-1252; save the file as UTF-8");
}

static void tidy(struct buffer *text)
{
    const char *from = buffer_text(text);
    const char *end = from + text->length;
    if (!text_skip(&from, "\xef\xbb\xbf") && !memchr(from, '\r', text->length))
        return;
    char *to = text->bytes;
    for (; from < end; from++)
        if (*from != '\r' || from[1] != '\n')
            *to++ = (char)(*from == '\r' ? '\n' : *from);
    text->length = (size_t)(to - text->bytes);
    *to = '\0';
}

bool decode_text(struct buffer *text, const char *file, struct error *error)
{
    buffer_text(text);
    const char *wide = wide_encoding(text);
    if (wide && !convert(text, wide, file, error))
        return false;
    const char *zero = memchr(text->bytes, '\0', text->length);
    if (zero)
        return FAIL(error, file, text_line_number(text->bytes, zero),
                    "a zero byte: this is not a text file");
    if (!wide && !convert_narrow(text, file, error))
        return false;
    tidy(text);
    return true;
}
