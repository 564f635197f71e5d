/* Finds a file's encoding, and converts it to UTF-8.
 *
 * The bytes outrank an XML declaration, since editors re-save a file and leave that line alone.
 * In order: a byte-order mark; UTF-16 by its zero bytes; UTF-8 if it is valid; the encoding that
 * the user names; a declared one that is no form of Unicode; Windows-1252, which includes Latin-1.
 * So one --encoding serves for a folder in which some files are Unicode and some are not. */
#include "lib/file.h"

#include <errno.h>
#include <iconv.h>

#include "lib/recognise.h"
#include "lib/text.h"

enum { LONGEST_ENCODING = 40 };
#define NAME_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"

/* Replaces the text with its UTF-8; on failure, with as much as could be converted. */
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
    bool flushed = false;
    while (!flushed && !stuck) {
        /* A last turn with no input brings out a letter that was waiting for a combining mark. */
        flushed = in_left == 0;
        char **from = flushed ? NULL : &in;
        /* The text may grow; iconv then stops with E2BIG, and the next turn makes more room. */
        size_t room = in_left + 16;
        char *out = buffer_room(&converted, room);
        stuck = iconv(converter, from, &in_left, &out, &room) == (size_t)-1 && errno != E2BIG;
        converted.length = (size_t)(out - converted.bytes);
    }
    iconv_close(converter);
    buffer_free(text);
    *text = converted;
    const char *done = buffer_text(text);
    if (stuck)
        return FAIL(error, file, text_line_number(done, done + text->length),
                    "this line is not valid %s; save the file as UTF-8", encoding);
    return true;
}

/* By the byte-order mark, or by the zero half of a first character that is ASCII; or NULL. */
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
    if (memcmp(bytes, "\xfe\xff", 2) == 0 || (!bytes[0] && bytes[1]))
        return "UTF-16BE";
    return NULL;
}

/* <?xml ... encoding="NAME" ...?>, unless it names a form of Unicode or ASCII. */
static bool declared_encoding(const char *text, char name[static LONGEST_ENCODING])
{
    text = text_skip_space(text);
    if (!text_skip(&text, "<?xml"))
        return false;
    const char *end = strchr(text, '>');
    const char *at = strstr(text, "encoding");
    if (!end || !at || at > end)
        return false;
    at += strlen("encoding");
    at += strspn(at, " \t\r\n=\"'");
    const size_t length = strspn(at, NAME_CHARACTERS);
    snprintf(name, LONGEST_ENCODING, "%.*s", (int)MIN(length, LONGEST_ENCODING - 1), at);
    /* As in browsers: files that say Latin-1 often hold Windows's quotation marks. */
    if (text_is_word(name, "ISO-8859-1") || text_is_word(name, "latin1"))
        memcpy(name, "WINDOWS-1252", sizeof "WINDOWS-1252");
    return *name && !text_skip(&at, "UTF") && !text_skip(&at, "US-ASCII") &&
           !text_skip(&at, "ASCII");
}

/* Eight bytes at a time, since a deck may be hundreds of megabytes of ASCII. */
static const char *skip_ascii(const char *at, const char *end)
{
    const uint64_t high_bits = 0x8080808080808080U;
    for (; end - at >= 8; at += 8) {
        uint64_t word;
        memcpy(&word, at, 8);
        if (word & high_bits)
            break;
    }
    while (at < end && !(*at & 0x80))
        at++;
    return at;
}

/* Of the lines that go beyond ASCII, the first that is not UTF-8 and the first that is; or NULL. */
struct samples {
    const char *broken, *valid;
};

/* Judges whole lines, since two Windows-1252 characters may pass for UTF-8 by chance. */
static struct samples find_samples(const struct buffer *text)
{
    struct samples samples = {0};
    const char *end = text->bytes + text->length;
    const char *at = skip_ascii(text->bytes, end);
    while (at < end && !(samples.broken && samples.valid)) {
        const char *start = at;
        const char **sample = &samples.valid;
        while (at < end && *at != '\n' && *at != '\r')
            if (text_next(&at) == TEXT_BROKEN)
                sample = &samples.broken;
        if (!*sample)
            *sample = start;
        at = skip_ascii(at, end);
    }
    return samples;
}

/* For text that is neither UTF-16 nor UTF-32. */
static bool convert_narrow(struct buffer *text, const char *file, struct legacy *legacy,
                           struct error *error)
{
    const struct samples samples = find_samples(text);
    if (!samples.broken)
        return true;
    if (legacy->encoding)
        return convert(text, legacy->encoding, file, error);
    char declared[LONGEST_ENCODING];
    if (declared_encoding(text->bytes, declared))
        return convert(text, declared, file, error);
    if (samples.valid)
        return FAIL(error, file, text_line_number(text->bytes, samples.broken),
                    "the encoding is ambiguous: this line is not UTF-8, but line %zu is; save the "
                    "whole file as UTF-8",
                    text_line_number(text->bytes, samples.valid));
    legacy->guessed_line = text_line_number(text->bytes, samples.broken);
    if (!convert(text, "WINDOWS-1252", file, error))
        return FAIL(error, file, error->line,
                    "this line is neither UTF-8 nor Windows-1252; save the file as UTF-8");
    return true;
}

/* Drops a byte-order mark, and turns CR LF and a lone CR into LF, in place. */
static void normalise(struct buffer *text)
{
    const char *from = buffer_text(text);
    const char *end = from + text->length;
    const bool had_mark = text_skip(&from, "\xef\xbb\xbf");
    if (!had_mark && !memchr(from, '\r', text->length))
        return;
    char *to = text->bytes;
    for (; from < end; from++) {
        if (*from != '\r')
            *to++ = *from;
        else if (from[1] != '\n')
            *to++ = '\n';
    }
    text->length = (size_t)(to - text->bytes);
    *to = '\0';
}

/* Word processors end lines with U+2028, U+2029 or a vertical tab, and mainframes with U+0085.
 * Where a file has ordinary line ends too, U+0085 is more likely half of a garbled letter; and in
 * XML, any of them may then be a symbol. */
static void normalise_odd_line_ends(struct buffer *text)
{
    const char *from = text->bytes;
    if (!strpbrk(from, "\v\xc2\xe2")) /* their first bytes */
        return;
    const bool has_lines = *text_skip_space(text_next_line(from));
    if (has_lines && looks_like_xml(from))
        return;
    char *to = text->bytes;
    while (*from) {
        if (text_skip(&from, "\u2028") || text_skip(&from, "\u2029") || text_skip(&from, "\v") ||
            (!has_lines && text_skip(&from, "\xc2\x85")))
            *to++ = '\n';
        else
            *to++ = *from++;
    }
    text->length = (size_t)(to - text->bytes);
    *to = '\0';
}

bool decode_check_encoding(const char *encoding, struct error *error)
{
    SCOPED(buffer) nothing = {0};
    /* To iconv, no name means the locale's encoding, and "//IGNORE" hides errors. */
    if (*encoding && !strchr(encoding, '/') && convert(&nothing, encoding, NULL, error))
        return true;
    return FAIL(error, NULL, 0,
                "unknown encoding \"%.*s\"; give --encoding a name such as windows-1251 or "
                "iso-8859-2",
                LONGEST_ENCODING, encoding);
}

bool decode_text(struct buffer *text, const char *file, struct legacy *legacy, struct error *error)
{
    if (!recognise_plain_text(buffer_text(text), file, error))
        return false;
    const char *wide = wide_encoding(text);
    if (!wide && memchr(text->bytes, '\0', text->length))
        wide = legacy->encoding; /* such as UTF-16 with no mark, in a script other than Latin */
    if (wide && !convert(text, wide, file, error))
        return false;
    const char *zero = memchr(text->bytes, '\0', text->length);
    if (zero)
        return FAIL(error, file, text_line_number(text->bytes, zero),
                    "a zero byte: this is not a text file");
    if (!wide && !convert_narrow(text, file, legacy, error))
        return false;
    normalise(text);
    normalise_odd_line_ends(text);
    return true;
}
