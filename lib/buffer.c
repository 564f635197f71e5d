/* Formatting numbers and escaping text, into a buffer. */
#include "lib/buffer.h"

#include <stdio.h>

#include "lib/text.h"

void buffer_vformat(struct buffer *buffer, const char *format, va_list arguments)
{
    enum { USUAL = 256 }; /* a longer text is formatted again, now that its length is known */
    va_list again;
    va_copy(again, arguments);
    const size_t length = (size_t)vsnprintf(buffer_room(buffer, USUAL), USUAL, format, arguments);
    if (length >= USUAL)
        vsnprintf(buffer_room(buffer, length), length + 1, format, again);
    buffer->length += length;
    va_end(again);
}

void buffer_format(struct buffer *buffer, const char *format, ...)
{
    BUFFER_FORMAT_ARGUMENTS(buffer, format);
}

char *arena_format(struct arena *arena, const char *format, ...)
{
    SCOPED(buffer) text = {0};
    BUFFER_FORMAT_ARGUMENTS(&text, format);
    return arena_string(arena, buffer_text(&text));
}

/* printf has no conversion for 128 bits. The digits are made from the last to the first. */
void buffer_number(struct buffer *buffer, count_t number)
{
    char digits[40];
    char *first = digits + sizeof digits;
    for (; number > UINT64_MAX; number /= 10)
        *--first = (char)('0' + (int)(number % 10));
    /* Dividing 128 bits is slow, so go on in 64 as soon as the rest fits. */
    uint64_t word = (uint64_t)number;
    do {
        *--first = (char)('0' + word % 10);
        word /= 10;
    } while (word);
    buffer_bytes(buffer, first, (size_t)(digits + sizeof digits - first));
}

void buffer_integer(struct buffer *buffer, mpz_srcptr number)
{
    char *digits = buffer_room(buffer, mpz_sizeinbase(number, 10) + 1);
    buffer->length += strlen(mpz_get_str(digits, 10, number));
}

void buffer_markup(struct buffer *buffer, const char *text)
{
    while (*text) {
        uint32_t character = text_next(&text);
        if (!text_is_xml(character))
            character = TEXT_REPLACEMENT;
        if (character < ' ' || character > '~' || strchr("<>&\"'", (int)character))
            buffer_format(buffer, "&#%u;", character);
        else
            buffer_char(buffer, (char)character);
    }
}

void buffer_visible(struct buffer *buffer, const char *text)
{
    while (*text) {
        const char *start = text;
        const uint32_t character = text_next(&text);
        if (character == TEXT_BROKEN)
            buffer_format(buffer, "\\u{%x}", TEXT_REPLACEMENT);
        else if (text_is_control(character))
            buffer_format(buffer, "\\u{%x}", character);
        else
            buffer_bytes(buffer, start, (size_t)(text - start));
    }
}

void buffer_line(struct buffer *buffer, const char *format, ...)
{
    SCOPED(buffer) line = {0};
    BUFFER_FORMAT_ARGUMENTS(&line, format);
    buffer_visible(buffer, buffer_text(&line));
    buffer_char(buffer, '\n');
}

void buffer_free(struct buffer *buffer)
{
    free(buffer->bytes);
    *buffer = (struct buffer){0};
}

/* Writes digits with commas between the thousands, and returns where they end. */
static char *put_groups(char *to, const char *digits, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && (count - i) % 3 == 0)
            *to++ = ',';
        *to++ = digits[i];
    }
    return to;
}

const char *spell_quantity(count_t number, const char *noun, char room[])
{
    SCOPED(buffer) plain = {0};
    buffer_number(&plain, number);
    char *end = put_groups(room, plain.bytes, plain.length);
    if (noun)
        snprintf(end, (size_t)(room + SPELLING_ROOM - end), " %s%s", noun, number == 1 ? "" : "s");
    return room;
}

const char *spell_ratio(count_t dividend, count_t divisor, char room[])
{
    const count_t twentieths = dividend * 20 / divisor;
    const count_t tenths = (twentieths + 1) / 2; /* a half rounds up */
    snprintf(room, SPELLING_ROOM, "%s.%u", GROUPED(tenths / 10), (unsigned)(tenths % 10));
    return room;
}

const char *spell_integer(mpz_srcptr number, char room[])
{
    enum { LONGEST_IN_FULL = 50, END_DIGITS = 9 };
    SCOPED(buffer) plain = {0};
    buffer_integer(&plain, number);
    const char *digits = plain.bytes;
    char *end = room;
    if (*digits == '-')
        *end++ = *digits++;
    const size_t count = strlen(digits);
    if (count <= LONGEST_IN_FULL) {
        put_groups(end, digits, count);
        return room;
    }
    /* The first group may be short, so that the commas stand where they would. */
    end = put_groups(end, digits, END_DIGITS + count % 3);
    end = put_groups(stpcpy(end, "..."), digits + count - END_DIGITS, END_DIGITS);
    snprintf(end, (size_t)(room + SPELLING_ROOM - end), " (%zu digits)", count);
    return room;
}
