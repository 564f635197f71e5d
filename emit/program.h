/* The program form: an assembly language for the Engine, before any card language is chosen.
 *
 * A front end builds a program with the functions here, emit/passes/ rewrites it, and emit/targets/
 * writes it as a deck. Every stage keeps these rules, and emit/verify.c checks all but the last:
 *  - a result goes only to a column that is empty by then;
 *  - the two operands of an instruction are different columns, unless both are Z;
 *  - a label that is used is defined once, and the code does not run off its end;
 *  - unless the program `prints_anywhere`, all printing is one straight run of instructions, from a
 *    label to the first HALT, and there is no FAULT;
 *  - IF_ZERO, IF_EQUAL and IF_LESS never see a negative number. IF_NOT_NEGATIVE takes any value
 *    up to a fifth of 10^digits in size, and the other signed tests any that fits: one under half.
 */
#ifndef EMIT_PROGRAM_H
#define EMIT_PROGRAM_H

#include "lib/lib.h"

typedef uint32_t column_t;
typedef uint32_t label_t;

#define NO_COLUMN UINT32_MAX
#define NO_LABEL UINT32_MAX

/* Z is always zero. The memory that LOAD and STORE address is columns 1 to `memory`. */
enum { COLUMN_Z = 0 };

/* Every emulator's DIVIDE is right if the divisor is at most this, or exceeds the dividend.
 * The Java emulator's fault begins at 2^30. */
enum { SAFE_DIVISOR = 1000000000 };

/* Reading a column empties it, so each operand says whether its value must survive. */
struct operand {
    column_t column;
    bool kept;
};

/* The column is left empty. */
static inline struct operand take(column_t column)
{
    return (struct operand){column, false};
}

/* The column is put back, which may cost cards. Z has nothing to put back. */
static inline struct operand keep(column_t column)
{
    return (struct operand){column, column != COLUMN_Z};
}

#define INSTRUCTIONS(X)                                                                           \
    X(ADD, "+")               /* to = a + b */                                                    \
    X(SUBTRACT, "-")          /* to = a - b */                                                    \
    X(MULTIPLY, "*")          /* to = a * b */                                                    \
    X(HIGH_HALF, "high-half") /* to = a * b / 10^digits; not for a target that wraps */           \
    X(DIVIDE, "/")            /* to = a / b and rest = a % b; either may be NO_COLUMN */          \
    X(MOVE, "move")           /* to = a; with NO_COLUMN, only empties a */                        \
    X(PRINT, "print")         /* prints a */                                                      \
    X(HALT, "halt")           /* stops the Engine */                                              \
    X(FAULT, "fault")       /* stops it with a fault; the program's `fault` column is not zero */ \
    X(JUMP, "jump")         /* to `target` */                                                     \
    X(IF_ZERO, "if-zero")   /* to `target` if a is zero */                                        \
    X(IF_EQUAL, "if-equal") /* to `target` if a equals b; both are kept */                        \
    X(IF_LESS, "if-less")   /* the same if a is less than b, which is above zero */               \
    X(IF_SUM_FITS, "if-sum-fits")               /* to `target` if a + b fits; both are kept */    \
    X(IF_DIFFERENCE_FITS, "if-difference-fits") /* the same for a - b */                          \
    X(IF_PRODUCT_FITS, "if-product-fits")       /* and for a * b */                               \
    X(IF_SIGNED_ZERO, "if-signed-zero")         /* as IF_ZERO, for a of either sign */            \
    X(IF_NOT_NEGATIVE, "if-not-negative")       /* to `target` if a is zero or more */            \
    X(LONG_DIVIDE, "long-divide")               /* as DIVIDE, by any divisor but zero */          \
    X(LABEL, "label")                           /* `target` is here */                            \
    X(ROUTINE, "routine")                       /* text number `target` heads what follows */     \
    X(REMARK, "remark") /* text number `target` explains the next instruction */                  \
    X(LINE, "line")     /* source line `rest` starts, with text `target`; 0 for none */           \
    X(VIEW, "view")     /* the store can be shown here; `target` is the caller's tag */           \
    /* The ladder pass removes the rest.  */                                                      \
    X(LOAD, "load")     /* M = memory[C], emptying C */                                           \
    X(STORE, "store")   /* memory[C] = M, emptying both */                                        \
    X(CALL, "call")     /* to `target`; within a call, `to` saves the way back */                 \
    X(RETURN, "return") /* to just after the last CALL */                                         \
    X(SWITCH, "switch") /* to cases[target + a], of `rest` cases; a is kept */

#define AS_INSTRUCTION(name, text) DO_##name,
enum instruction_kind { INSTRUCTIONS(AS_INSTRUCTION) };

/* These two rely on the order of the list. */
static inline bool instruction_is_jump(enum instruction_kind kind)
{
    return kind >= DO_JUMP && kind <= DO_IF_NOT_NEGATIVE;
}

static inline bool instruction_needs_ladder(enum instruction_kind kind)
{
    return kind >= DO_LOAD;
}

/* The list says what each kind makes of the fields. A column that it does not use is NO_COLUMN. */
struct instruction {
    enum instruction_kind kind;
    struct operand a, b;
    column_t to, rest;
    uint32_t target;
};

/* Shown as "name", or as "name number" when the number is not zero. */
struct label {
    const char *name;
    uint32_t number;
};

/* A number card. */
struct preset {
    column_t column;
    const char *digits;
};

struct instructions {
    struct instruction *items;
    size_t count, capacity;
};

struct program {
    struct instructions code;
    uint32_t memory, writable; /* STORE reaches only addresses 1 to `writable` */
    column_t C, M, E;          /* the address, the value loaded or stored, and the constant one */
    column_t active;           /* if set, a VIEW holds only while this column is not zero */
    column_t fault;            /* holds the reason for a FAULT, if there is any */
    bool prints_anywhere;
    unsigned digits;            /* in a column; Babbage's 50, unless the front end sets more */
    VECTOR(const char *) names; /* of the columns after the memory */
    VECTOR(struct preset) presets;
    VECTOR(struct label) labels;
    VECTOR(label_t) cases;      /* of every SWITCH, end to end */
    VECTOR(const char *) texts; /* of every ROUTINE, REMARK and LINE */
    struct map constants;       /* from decimal digits to the column that holds them */
    struct arena arena;         /* owns the names, digits and texts */
};

/* Has columns Z, the memory, C, M and E, and no code. */
struct program *program_new(uint32_t memory, uint32_t writable);
void program_free(struct program *program);
ALLOW_SCOPED_POINTER(program)

/* How many there are so far, with Z and the memory. */
size_t program_columns(const struct program *program);
/* A new empty column, called `name`, or `name` and `number` when that is not zero. */
column_t program_column(struct program *program, const char *name, size_t number);
/* Gives a column its value at the start of the run. "Wide" values are any that a column holds. */
void program_preset(struct program *program, column_t column, uint64_t value);
void program_preset_wide(struct program *program, column_t column, mpz_srcptr value);
/* Jumps do not rewind the number cards, so each constant has a column, shared by all its uses. */
struct operand program_constant(struct program *program, uint64_t value);
struct operand program_constant_wide(struct program *program, mpz_srcptr value);
/* `name` must outlive the program. */
label_t program_label(struct program *program, const char *name, size_t number);
/* The same, for a name that many labels share: its own number tells it from them. */
label_t program_numbered_label(struct program *program, const char *name);

void program_spell_column(const struct program *program, column_t column, struct buffer *out);
void program_spell_label(const struct program *program, label_t label, struct buffer *out);
const char *program_spell_kind(enum instruction_kind kind);
/* The whole program, an instruction to a line. */
void program_list(const struct program *program, struct buffer *out);

/* Each of these appends to the code. */
void emit(struct program *program, struct instruction instruction);
void emit_arithmetic(struct program *program, enum instruction_kind kind, column_t to,
                     struct operand a, struct operand b);
void emit_divide(struct program *program, column_t to, column_t rest, struct operand a,
                 struct operand b);
/* column = column KIND operand, or the same with a constant. */
void emit_update(struct program *program, column_t column, enum instruction_kind kind,
                 struct operand operand);
void emit_update_by(struct program *program, column_t column, enum instruction_kind kind,
                    uint64_t value);
/* column += amount */
void emit_increase(struct program *program, column_t column, struct operand amount);
void emit_move(struct program *program, column_t to, struct operand a);
void emit_clear(struct program *program, column_t column);
/* A move to a column that may not be empty, or the same with a constant. */
void emit_replace(struct program *program, column_t to, struct operand a);
void emit_replace_by(struct program *program, column_t to, uint64_t value);
/* Builds a large value from small constants, to spend cards instead of columns. */
void emit_set(struct program *program, column_t to, uint32_t value);
void emit_print(struct program *program, column_t column);
void emit_if_zero(struct program *program, struct operand a, label_t target);
void emit_if_equal(struct program *program, struct operand a, struct operand b, label_t target);
void emit_if_less(struct program *program, struct operand a, struct operand b, label_t target);
/* IF_EQUAL with a constant. */
void emit_if_is(struct program *program, column_t column, uint64_t value, label_t target);
/* IF_ZERO, IF_SIGNED_ZERO or IF_NOT_NEGATIVE. */
void emit_if(struct program *program, enum instruction_kind kind, struct operand a, label_t target);
/* The opposite tests, each a test that skips a jump. */
void emit_unless_equal(struct program *program, struct operand a, struct operand b, label_t target);
void emit_unless_less(struct program *program, struct operand a, struct operand b, label_t target);
void emit_label(struct program *program, label_t label);
void emit_jump(struct program *program, label_t target);
/* CALL or VIEW. */
void emit_to(struct program *program, enum instruction_kind kind, uint32_t target);
/* `saved` is empty, and is so again on the return. */
void emit_nested_call(struct program *program, label_t routine, column_t saved);
/* HALT, FAULT, LOAD, STORE or RETURN. */
void emit_plain(struct program *program, enum instruction_kind kind);
void emit_switch(struct program *program, column_t selector, const label_t *cases, size_t count);
/* ROUTINE or REMARK. Whatever is not printable ASCII becomes "?", so no text can make a card. */
void emit_text(struct program *program, enum instruction_kind kind, const char *text);
void emit_line(struct program *program, uint32_t line, const char *text);

/* Whether the code has an instruction of this kind. */
bool program_has(const struct program *program, enum instruction_kind kind);
/* For a pass that rewrites the code: hands it over, to be freed, and leaves the program empty. */
struct instructions program_take_code(struct program *program);

struct targets {
    const label_t *items;
    size_t count;
};

static inline struct targets targets_of(const struct program *program,
                                        const struct instruction *instruction)
{
    if (instruction->kind == DO_SWITCH)
        return (struct targets){program->cases.items + instruction->target, instruction->rest};
    if (instruction_is_jump(instruction->kind) || instruction->kind == DO_CALL)
        return (struct targets){&instruction->target, 1};
    return (struct targets){NULL, 0};
}

/* In other instructions, `rest` is no column. */
static inline column_t remainder_of(const struct instruction *instruction)
{
    if (instruction->kind == DO_DIVIDE || instruction->kind == DO_LONG_DIVIDE)
        return instruction->rest;
    return NO_COLUMN;
}

/* verify.c. A breach of the rules is our mistake, never a user's. */
enum verification {
    VERIFY_FORM, /* names, labels, operands and printing */
    /* Those, and that results go to empty columns. This is for a front end's code: a ladder empties
     * its selector by arithmetic, which data flow cannot see. */
    VERIFY_FLOW,
};

/* NULL, or the rule that is broken; then `*place` is the number of the instruction. */
const char *verify_program(const struct program *program, enum verification depth, size_t *place);
/* Does nothing unless EMIT_VERIFY is set in the environment, as it is in the tests. Then a breach
 * is reported and ends the process, as a failed assertion does. */
void verify_if_asked(const struct program *program, enum verification depth);

#endif
