/* One small table of Unicode's troublemakers. A character that it misses is still named by its
 * number, so the table need not keep up with the standard. */
#include "lib/text.h"

#include <string.h>

enum kind { ORDINARY, SPACE, INVISIBLE, COMBINING, QUOTE, DASH };

static const char *const kind_names[] = {
    [SPACE] = "a special space",      [INVISIBLE] = "an invisible character",
    [COMBINING] = "a combining mark", [QUOTE] = "a typographic quote",
    [DASH] = "a typographic dash",
};

/* In order, so that a search can stop early. */
static const struct {
    uint32_t first, last;
    enum kind kind;
} ranges[] = {
    {0x00a0, 0x00a0, SPACE},     {0x00ad, 0x00ad, INVISIBLE}, {0x0300, 0x036f, COMBINING},
    {0x2000, 0x200a, SPACE},     {0x200b, 0x200f, INVISIBLE}, {0x2010, 0x2015, DASH},
    {0x2018, 0x201f, QUOTE},     {0x202a, 0x202e, INVISIBLE}, {0x202f, 0x202f, SPACE},
    {0x205f, 0x205f, SPACE},     {0x2060, 0x2069, INVISIBLE}, {0x2212, 0x2212, DASH},
    {0x3000, 0x3000, SPACE},     {0x3099, 0x309a, COMBINING}, {0xfe00, 0xfe0f, INVISIBLE},
    {0xfeff, 0xfeff, INVISIBLE},
};

static enum kind kind_of(uint32_t character)
{
    for (size_t i = 0; i < COUNT_OF(ranges) && character >= ranges[i].first; i++)
        if (character <= ranges[i].last)
            return ranges[i].kind;
    return ORDINARY;
}

bool lookalike_is_space(uint32_t character)
{
    return kind_of(character) == SPACE;
}

bool lookalike_is_invisible(uint32_t character)
{
    return kind_of(character) == INVISIBLE;
}

bool lookalike_found(const char *text)
{
    /* The bytes that start them in UTF-8. A deck may be hundreds of megabytes of ASCII. */
    static const char leads[] = "\xc2\xe2\xe3\xef";
    for (text += strcspn(text, leads); *text; text += strcspn(text, leads)) {
        const enum kind kind = kind_of(text_next(&text));
        if (kind == SPACE || kind == INVISIBLE)
            return true;
    }
    return false;
}

void lookalike_replace(char *text)
{
    if (!lookalike_found(text))
        return;
    char *to = text;
    for (const char *from = text; *from;) {
        const char *start = from;
        const enum kind kind = kind_of(text_next(&from));
        if (kind == SPACE)
            *to++ = ' ';
        else if (kind != INVISIBLE)
            while (start < from)
                *to++ = *start++;
    }
    *to = '\0';
}

void lookalike_describe(uint32_t character, struct error *error)
{
    if (character == TEXT_BROKEN) {
        error_append(error, " (a byte that is not UTF-8)");
        return;
    }
    error_append(error, " (U+%04X", character);
    if (kind_of(character) != ORDINARY)
        error_append(error, ", %s", kind_names[kind_of(character)]);
    error_append(error, ")");
}
