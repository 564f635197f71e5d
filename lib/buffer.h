/* Text under construction, and the escapes that keep users' text from becoming anything else. */
#ifndef LIB_BUFFER_H
#define LIB_BUFFER_H

#include <stdarg.h>
#include <string.h>

#include "lib/number.h"

/* A count of cards: with ladders taken in one jump, 64 bits would last only hours. */
__extension__ typedef unsigned __int128 count_t;

/* Start from all zeros. */
struct buffer {
    char *bytes;
    size_t length, capacity;
};

/* Makes room for `length` more bytes and a terminator, and returns where they go. */
static inline char *buffer_room(struct buffer *buffer, size_t length)
{
    buffer->bytes =
        memory_reserve(buffer->bytes, &buffer->capacity, buffer->length + length + 1, 1);
    return buffer->bytes + buffer->length;
}

static inline void buffer_bytes(struct buffer *buffer, const char *bytes, size_t length)
{
    memcpy(buffer_room(buffer, length), bytes, length);
    buffer->length += length;
}

static inline void buffer_add(struct buffer *buffer, const char *text)
{
    buffer_bytes(buffer, text, strlen(text));
}

static inline void buffer_char(struct buffer *buffer, char byte)
{
    buffer_bytes(buffer, &byte, 1);
}

/* The contents as a C string, valid until the buffer next changes. */
static inline char *buffer_text(struct buffer *buffer)
{
    *buffer_room(buffer, 0) = '\0';
    return buffer->bytes;
}

void buffer_format(struct buffer *buffer, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void buffer_vformat(struct buffer *buffer, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));
/* Within a function like printf: appends its `format`, filled with the arguments after that. */
#define BUFFER_FORMAT_ARGUMENTS(buffer, format)    \
    do {                                           \
        va_list arguments;                         \
        va_start(arguments, format);               \
        buffer_vformat(buffer, format, arguments); \
        va_end(arguments);                         \
    } while (0)

/* The formatted text, kept in an arena. */
char *arena_format(struct arena *arena, const char *format, ...)
    __attribute__((format(printf, 2, 3), returns_nonnull));

void buffer_number(struct buffer *buffer, count_t number);
void buffer_integer(struct buffer *buffer, mpz_srcptr number);
/* XML, HTML or SVG character data or attribute text, in ASCII. */
void buffer_markup(struct buffer *buffer, const char *text);
/* For a terminal: control characters and broken UTF-8 appear as \u{...}. */
void buffer_visible(struct buffer *buffer, const char *text);
/* Formats a line, and appends it as buffer_visible does, with its line end. */
void buffer_line(struct buffer *buffer, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* Leaves the buffer empty and usable. */
void buffer_free(struct buffer *buffer);

/* Numbers for people, to go in a "%s". Each text lasts until the end of the caller's block.
 *
 *     GROUPED(2000)              2,000
 *     QUANTITY(2000, "step")     2,000 steps
 *     RATIO(20001, 10)           2,000.1
 *     GROUPED_INTEGER(number)    past 50 digits, as in 190,123,456...678,901,234 (705 digits)
 */
enum { SPELLING_ROOM = 100 };
#define GROUPED(number) spell_quantity(number, NULL, (char[SPELLING_ROOM]){0})
#define QUANTITY(number, noun) spell_quantity(number, noun, (char[SPELLING_ROOM]){0})
#define RATIO(dividend, divisor) spell_ratio(dividend, divisor, (char[SPELLING_ROOM]){0})
#define GROUPED_INTEGER(number) spell_integer(number, (char[SPELLING_ROOM]){0})
const char *spell_quantity(count_t number, const char *noun, char room[]);
const char *spell_ratio(count_t dividend, count_t divisor, char room[]);
const char *spell_integer(mpz_srcptr number, char room[]);

/* The ending of a noun, for a count that is written without commas. */
static inline const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

#endif
