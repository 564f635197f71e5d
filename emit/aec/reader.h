/* What the parts of aec's reader share. It reads a line at a time, with one token in hand. */
#ifndef EMIT_AEC_READER_H
#define EMIT_AEC_READER_H

#include "emit/aec/script.h"

enum token_kind { TOKEN_END, TOKEN_WORD, TOKEN_NUMBER, TOKEN_SIGN };

struct token {
    enum token_kind kind;
    const char *text;
    size_t length;
    struct spot spot;
};

/* An `if` or a `while` that has not met its `end`. */
struct block {
    struct spot spot;
    uint32_t waiting; /* the statement that jumps to the next `else` or past the `end` */
    bool loops, has_else;
};

struct reader {
    struct script *script;
    struct token token;
    unsigned depth;       /* of the expression in hand */
    struct block *blocks; /* room for MOST_NESTING */
    size_t open_blocks;
};

#define READER_FAIL(reader, ...) script_fail((reader)->script, __VA_ARGS__)

/* token.c. Each function that returns false for an error has set it. */

/* Puts the line's first token in hand. */
void token_start(struct reader *reader, const char *line, uint32_t number);
void token_next(struct reader *reader);
/* The token after the one in hand. */
struct token token_peek(const struct reader *reader);
/* Whether the token is this word, in any letter case, or this sign, in any of its spellings. */
bool token_is(struct token token, const char *text);
/* Moves past the token in hand if it is `text`. */
bool token_take(struct reader *reader, const char *text);
/* Fails, saying what stands in place of `what`. */
bool token_expected(const struct reader *reader, const char *what);
/* Adds to an error the keyword that a word may have been meant for. */
void token_suggest_keyword(struct token word, struct error *error);
/* Each moves past what it reads. A name or a label is given by its number in the script. */
bool token_name(struct reader *reader, uint32_t *name);
bool token_label(struct reader *reader, uint32_t *label);
bool token_number(struct reader *reader, bool negative, mpz_srcptr *number);
/* Appends a line in printable ASCII, with the language's own signs respelt. */
void token_spell_plainly(const char *line, struct buffer *out);

/* expression.c. Each appends terms to the script. */
bool read_expression(struct reader *reader);
bool read_place(struct reader *reader);

#endif
