/* Decoding UTF-8, and scanning words, numbers and lines. */
#include "lib/text.h"

#include <string.h>

uint32_t text_next(const char **text)
{
    /* By the count of continuation bytes: anything less has a shorter form, and must use it. */
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)*text;
    *text += 1;
    if (bytes[0] < 0x80)
        return bytes[0];
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4)
        return TEXT_BROKEN;

    /* After a first byte 110xxxxx comes one more, after 1110xxxx two, and after 11110xxx three. */
    const int more = 1 + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
    uint32_t character = bytes[0] & (0x3fU >> more);
    for (int i = 1; i <= more; i++) {
        /* Each is 10xxxxxx, and brings six bits. */
        if ((bytes[i] & 0xc0) != 0x80)
            return TEXT_BROKEN;
        character = character << 6 | (bytes[i] & 0x3fU);
    }
    const bool is_surrogate = character >= 0xd800 && character < 0xe000;
    if (character < least[more] || character > 0x10ffff || is_surrogate)
        return TEXT_BROKEN;
    *text += more;
    return character;
}

bool text_is_control(uint32_t character)
{
    return character < ' ' ||                              /* the C0 controls */
           (character >= 0x7f && character < 0xa0) ||      /* DEL and the C1 controls */
           (character >= 0x2028 && character <= 0x202e) || /* separators, changes of direction */
           (character >= 0x2066 && character <= 0x2069);   /* isolates of direction */
}

bool text_is_xml(uint32_t character)
{
    if (character < ' ')
        return character == '\t' || character == '\n' || character == '\r';
    return character != 0xfffe && character != 0xffff && character != TEXT_BROKEN;
}

bool text_is_one_character(const char *text)
{
    return text_next(&text) != 0 && !*text;
}

size_t text_cut_length(const char *text, size_t most)
{
    size_t length = strnlen(text, most);
    while (length > 0 && (text[length] & 0xc0) == 0x80) /* a continuation byte */
        length--;
    return length;
}

size_t text_character_length(const char *text)
{
    const char *end = text;
    if (*end)
        text_next(&end);
    return (size_t)(end - text);
}

size_t text_count_characters(const char *text)
{
    size_t count = 0;
    for (; *text; count++)
        text_next(&text);
    return count;
}

size_t text_word_length(const char *text)
{
    return strcspn(text, " \t\n\v\f\r");
}

bool text_skip(const char **text, const char *prefix)
{
    const char *at = *text;
    for (; *prefix; prefix++, at++)
        if (text_upper(*at) != text_upper(*prefix))
            return false;
    *text = at;
    return true;
}

bool text_is_word(const char *text, const char *word)
{
    text = text_skip_space(text);
    return text_skip(&text, word) && !*text_skip_space(text);
}

bool text_digits(const char **text, uint64_t *number)
{
    const char *start = *text;
    const char *at = start;
    uint64_t sum = 0;
    for (; text_is_digit(*at); at++)
        if (__builtin_mul_overflow(sum, 10, &sum) || __builtin_add_overflow(sum, *at - '0', &sum))
            sum = UINT64_MAX;
    *number = sum;
    *text = at;
    return at != start;
}

bool text_number(const char *text, uint64_t most, uint64_t *number)
{
    text = text_skip_space(text);
    text_skip(&text, "+");
    return text_digits(&text, number) && *number <= most && !*text_skip_space(text);
}

char *text_line(char **rest)
{
    char *line = *rest;
    if (!*line)
        return NULL;
    char *end = strchr(line, '\n');
    if (end) {
        *end = '\0';
        *rest = end + 1;
    } else {
        *rest = line + strlen(line);
    }
    return line;
}

const char *text_next_line(const char *text)
{
    text += strcspn(text, "\n");
    return *text ? text + 1 : text;
}

size_t text_line_number(const char *text, const char *place)
{
    size_t line = 1;
    for (; text < place; text++)
        if (*text == '\n')
            line++;
    return line;
}
