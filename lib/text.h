/* Scanning UTF-8 text. Nothing here depends on the locale. */
#ifndef LIB_TEXT_H
#define LIB_TEXT_H

#include <stdint.h>

#include "lib/error.h"
#include "lib/memory.h"

enum {
    TEXT_BROKEN = 0x110000,    /* one past the last character of Unicode */
    TEXT_REPLACEMENT = 0xfffd, /* what is shown for a character that cannot be */
};

/* Returns the character at *text and moves past it; a byte that is not UTF-8 is TEXT_BROKEN. */
uint32_t text_next(const char **text);
/* Whether the character could steer a terminal or reorder a line. */
bool text_is_control(uint32_t character);
/* Whether XML 1.0 allows the character. */
bool text_is_xml(uint32_t character);
bool text_is_one_character(const char *text);
size_t text_count_characters(const char *text);
/* The bytes in the first character of the text; 0 if it is empty. */
size_t text_character_length(const char *text);
/* The bytes in as many whole characters as fit in `most`. */
size_t text_cut_length(const char *text, size_t most);

static inline bool text_is_space(char byte)
{
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static inline bool text_is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

static inline char text_upper(char byte)
{
    if (byte >= 'a' && byte <= 'z')
        return (char)(byte - 'a' + 'A');
    return byte;
}

static inline bool text_is_letter(char byte)
{
    return text_upper(byte) >= 'A' && text_upper(byte) <= 'Z';
}

static inline const char *text_skip_space(const char *text)
{
    while (text_is_space(*text))
        text++;
    return text;
}

/* What is left of `length` bytes without the white space at their end. */
static inline size_t text_trimmed_length(const char *text, size_t length)
{
    while (length > 0 && text_is_space(text[length - 1]))
        length--;
    return length;
}

/* How much of a word to quote in a message, for "%.*s". */
static inline int text_shown(size_t length)
{
    enum { LONGEST_QUOTE = 80 };
    return (int)MIN(length, LONGEST_QUOTE);
}

/* The length of the run of characters that are not white space. */
size_t text_word_length(const char *text);
/* Moves past `prefix`, in either letter case, if *text starts with it. */
bool text_skip(const char **text, const char *prefix);
/* Whether the text is `word`, apart from letter case and surrounding space. */
bool text_is_word(const char *text, const char *word);
/* Moves past a run of digits. False if there is none; a number past 2^64 reads as UINT64_MAX. */
bool text_digits(const char **text, uint64_t *number);
/* Whether the whole text, apart from surrounding space, is a number up to `most`. */
bool text_number(const char *text, uint64_t most, uint64_t *number);
/* Ends the line at *rest in place and returns it, leaving *rest at the next; NULL at the end. */
char *text_line(char **rest);
/* The start of the next line, or else the end of the text. */
const char *text_next_line(const char *text);
/* The number of the line that `place` is on. */
size_t text_line_number(const char *text, const char *place);

/* ---- lookalike.c ----
 * Characters that web pages and word processors slip into text, and that nobody sees there. */

/* A space beyond ASCII, such as the non-breaking one. */
bool lookalike_is_space(uint32_t character);
/* It takes no room, as a zero-width space or a soft hyphen does. */
bool lookalike_is_invisible(uint32_t character);
/* Whether the text has a character of either kind. */
bool lookalike_found(const char *text);
/* In place: makes such spaces plain, and drops what is invisible. */
void lookalike_replace(char *text);
/* Appends what a quotation would not show, as in " (U+0301, a combining mark)". */
void lookalike_describe(uint32_t character, struct error *error);

#endif
