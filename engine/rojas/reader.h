/* The state of the Rojas reader, and its tokens. Letter case never matters. A `scan_` function that
 * finds its token moves past it; one that does not moves past nothing but spaces. */
#ifndef ENGINE_ROJAS_READER_H
#define ENGINE_ROJAS_READER_H

#include <locale.h>

#include "engine/rojas/rojas.h"

#ifdef HAVE_XLOCALE_H
#include <xlocale.h>
#endif

struct column_name {
    slot_t column;
    const char *text;
};

struct rojas_reader {
    const char *at;
    uint32_t line;
    struct rojas_deck *rojas;
    struct error *error;
    locale_t unicode; /* opened for the first name that needs it */
    struct map names; /* from a name's key to its column */
    VECTOR(struct column_name) named;
    /* Settings come in any order, so `columns` may follow a line that names a column. Until the
     * heading ends, the bound is the largest possible, and the highest column is remembered. */
    uint32_t column_bound, highest_column, highest_line;
};

/* Each sets the error, at a given line or at the present one, and is false. */
#define LINE_FAIL(reader, line, ...) \
    FAIL((reader)->error, (reader)->rojas->deck.file, line, __VA_ARGS__)
#define SCAN_FAIL(reader, ...) LINE_FAIL(reader, (reader)->line, __VA_ARGS__)

enum {
    LONGEST_NAME = 64, /* in bytes */
    FOLDED_BYTES = 3,  /* that a letter beyond ASCII takes in a key */
};

struct name {
    const char *text; /* as it is written */
    int length;
    /* The same for either letter case. It has room for one letter too many, and a terminator. */
    char key[FOLDED_BYTES * (LONGEST_NAME + 1) + 1];
    size_t key_length;
};

/* Skips spaces within the line. This and scan_mark are inline: a deck is mostly brackets. */
static inline void scan_spaces(struct rojas_reader *reader)
{
    while (text_is_space(*reader->at) && *reader->at != '\n')
        reader->at++;
}

static inline bool scan_mark(struct rojas_reader *reader, char mark)
{
    scan_spaces(reader);
    if (*reader->at != mark)
        return false;
    reader->at++;
    return true;
}

/* Whether the byte ends a name or a number. */
static inline bool is_delimiter(char byte)
{
    return (unsigned char)byte <= ' ' || byte == ',' || byte == '(' || byte == ')' || byte == '#';
}

/* Moves to the next token, over line ends, comments and commas. False at the end of the text. */
bool scan_to_token(struct rojas_reader *reader);
/* A keyword, unless it is only the start of a longer word. */
bool scan_word(struct rojas_reader *reader, const char *word);
/* Returns -1, +1, or 0 for no sign. Skips the spaces that follow. */
int scan_sign(struct rojas_reader *reader);
/* A name that is too long is cut a little past the limit. */
bool scan_name(struct rojas_reader *reader, struct name *name);
/* A number from `least` to `most`; otherwise an error that calls it `what`. */
bool scan_count(struct rojas_reader *reader, const char *what, uint32_t least, uint32_t most,
                uint32_t *count);
/* Sets the error "expected `what`, but found ...", and returns false. */
bool scan_expected(const struct rojas_reader *reader, const char *what);

#endif
