/* A program in aec's language, as it is read: a flat list of statements, with blocks turned into
 * jumps and expressions in postfix order. The word script tells it from the program form. */
#ifndef EMIT_AEC_SCRIPT_H
#define EMIT_AEC_SCRIPT_H

#include "emit/program.h"

enum {
    MOST_SCRIPT_BYTES = 32 << 20,
    MOST_STATEMENTS = 1000000,
    MOST_TERMS = 4000000,
    MOST_NESTING = 1000, /* of blocks, of parentheses and signs, and of calls */
    MOST_NAME_LETTERS = 60,
};

#define NO_STATEMENT UINT32_MAX

/* A place in the text. Both count from one, and `column` counts characters. */
struct spot {
    uint32_t line, column;
};

enum name_kind { NAME_UNDECLARED, NAME_VAR, NAME_ARRAY, NAME_LABEL };

/* A variable, an array or a label. */
struct name {
    const char *text; /* as it was declared, or first spelt */
    enum name_kind kind;
    struct spot declared;
    uint32_t statement;                /* of a label */
    uint32_t length;                   /* of an array */
    uint32_t first_value, value_count; /* its starting values, in the script's `values` */
    bool given;                        /* a statement gives it a value */
    bool used, stored_by_index;        /* set by script_resolve */
};

struct names {
    struct name *items;
    size_t count, capacity;
    struct map numbers; /* keyed in capitals */
};

enum term_kind {
    TERM_NUMBER,
    TERM_VARIABLE,
    TERM_ELEMENT, /* takes its index from the terms before */
    TERM_ADD,
    TERM_SUBTRACT, /* also a leading minus, as a subtraction from zero */
    TERM_MULTIPLY,
    TERM_DIVIDE,
    TERM_REMAINDER,
};

static inline bool term_divides(enum term_kind kind)
{
    return kind == TERM_DIVIDE || kind == TERM_REMAINDER;
}

/* "sum", "difference" or "product" */
const char *term_result_name(enum term_kind kind);

struct term {
    enum term_kind kind;
    uint32_t column;   /* in its statement's line */
    uint32_t name;     /* of a variable or an element */
    mpz_srcptr number; /* in the script's arena */
};

/* A test is the set of outcomes for which it holds. */
enum { IS_LESS = 1, IS_EQUAL = 2, IS_GREATER = 4, IS_ANY = 7 };

enum statement_kind {
    STATEMENT_NOTHING,
    STATEMENT_ASSIGN, /* the terms are the value, and then the place */
    STATEMENT_PRINT,
    STATEMENT_TEST, /* the terms are the two sides; it jumps if `outcomes` has theirs */
    STATEMENT_GOTO,
    STATEMENT_CALL,
    STATEMENT_RETURN,
    STATEMENT_HALT,
};

struct statement {
    enum statement_kind kind;
    struct spot spot;
    uint32_t first_term, end_term;
    unsigned outcomes;
    uint32_t target; /* the statement that it jumps to or calls, or NO_STATEMENT */
    uint32_t label;  /* the label that it names, or MAP_ABSENT; script_resolve finds `target` */
    uint32_t label_column; /* where it names it */
    uint32_t calls;        /* set by script_follow_calls: the most that can be under way here */
};

/* Start from all zeros, with the first four. The last statement is the halt that ends the text. */
struct script {
    const char *file;
    struct error *error; /* set by any stage that returns false */
    unsigned digits;     /* in a column; a number may be written with one less */
    /* "; give aec --digits 100 for taller columns", or empty if there are none */
    const char *advice;
    VECTOR(const char *) lines;
    VECTOR(struct statement) statements;
    VECTOR(struct term) terms;
    VECTOR(mpz_srcptr) values;
    struct names names, labels; /* apart, so that a label may be spelt like a variable */
    struct arena arena;
};

/* The stages, in order. `text` is as file_read leaves it, and stays the caller's. */
bool script_read(struct script *script, const char *text);
/* Finds the labels, and refuses names that are misused. */
bool script_resolve(struct script *script);
/* Refuses recursion, and a return that no call leads to. */
bool script_follow_calls(struct script *script);
/* `setting` is NAME=VALUE, as --set takes it. */
bool script_set(struct script *script, const char *setting);
void script_free(struct script *script);

/* The name that is this word, in any letter case, or NULL. */
struct name *names_find(const struct names *names, const char *word, size_t length);
/* Its number. A new word is added, with a copy in the arena. */
uint32_t names_enter(struct names *names, const char *word, size_t length, struct arena *arena);
/* Sets an error that gives the line and the column, and returns false. */
bool script_fail(const struct script *script, struct spot spot, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* A format that takes the name of a result, such as "sum"; the digits less one; and the advice. */
#define TOO_LARGE "the %s is too large for a column, which holds numbers under 5 * 10^%u in size%s"

/* The script is resolved, its arrays fit in MOST_COLUMNS, and it outlives the program.
 * Appends the notes on its variables, arrays and faults. */
struct program *script_lower(const struct script *script, struct buffer *notes);
/* Its first part: a program with the columns and starting values, and no code. `homes` gets, for
 * each name, its column or that of its first element. */
struct program *script_lay_out(const struct script *script, column_t homes[], struct buffer *notes);

/* sizes.c. A size is a bound on how far a value can be from zero. */

/* By name. That of an array holds for all its elements. */
double *script_find_sizes(const struct script *script, struct arena *arena);
double size_of_number(mpz_srcptr number);
double size_of_result(enum term_kind kind, double a, double b);
bool size_may_overflow(enum term_kind kind, double a, double b, unsigned digits);
/* Whether it has a digit less than a column, which leaves room to double it. */
bool size_is_modest(double size, unsigned digits);

#endif
