/* Appends instructions to a program, leaving out those that would only add or move Z. */
#include "emit/program.h"

/* emit_set needs no constant above this, so all its uses share a few columns. */
enum { SET_RADIX = 32 };

void emit(struct program *program, struct instruction instruction)
{
    VECTOR_PUSH(program->code, instruction);
}

static const struct operand unused = {NO_COLUMN, false};

void emit_arithmetic(struct program *program, enum instruction_kind kind, column_t to,
                     struct operand a, struct operand b)
{
    /* Reading the first operand would empty the second. */
    assert(a.column != b.column || a.column == COLUMN_Z);
    emit(program, (struct instruction){kind, a, b, to, NO_COLUMN, 0});
}

void emit_divide(struct program *program, column_t to, column_t rest, struct operand a,
                 struct operand b)
{
    emit_arithmetic(program, DO_DIVIDE, to, a, b);
    program->code.items[program->code.count - 1].rest = rest;
}

void emit_update(struct program *program, column_t column, enum instruction_kind kind,
                 struct operand operand)
{
    emit_arithmetic(program, kind, column, take(column), operand);
}

void emit_update_by(struct program *program, column_t column, enum instruction_kind kind,
                    uint64_t value)
{
    emit_update(program, column, kind, program_constant(program, value));
}

void emit_increase(struct program *program, column_t column, struct operand amount)
{
    if (amount.column != COLUMN_Z)
        emit_update(program, column, DO_ADD, amount);
}

void emit_move(struct program *program, column_t to, struct operand a)
{
    if (a.column != COLUMN_Z)
        emit(program, (struct instruction){DO_MOVE, a, unused, to, NO_COLUMN, 0});
}

void emit_clear(struct program *program, column_t column)
{
    emit_move(program, NO_COLUMN, take(column));
}

void emit_replace(struct program *program, column_t to, struct operand a)
{
    emit_clear(program, to);
    emit_move(program, to, a);
}

void emit_replace_by(struct program *program, column_t to, uint64_t value)
{
    emit_replace(program, to, program_constant(program, value));
}

/* Horner's rule. For 70, which is 2 * 32 + 6:
 *
 *     move K2 -> TO
 *     * TO! K32 -> TO
 *     + TO! K6 -> TO
 */
void emit_set(struct program *program, column_t to, uint32_t value)
{
    uint32_t unit = 1;
    while (value / unit > SET_RADIX)
        unit *= SET_RADIX;
    emit_move(program, to, program_constant(program, value / unit));
    for (unit /= SET_RADIX; unit > 0; unit /= SET_RADIX) {
        emit_update_by(program, to, DO_MULTIPLY, SET_RADIX);
        emit_increase(program, to, program_constant(program, value / unit % SET_RADIX));
    }
}

void emit_print(struct program *program, column_t column)
{
    emit(program, (struct instruction){DO_PRINT, keep(column), unused, NO_COLUMN, NO_COLUMN, 0});
}

void emit_if(struct program *program, enum instruction_kind kind, struct operand a, label_t target)
{
    emit(program, (struct instruction){kind, a, unused, NO_COLUMN, NO_COLUMN, target});
}

void emit_if_zero(struct program *program, struct operand a, label_t target)
{
    emit_if(program, DO_IF_ZERO, a, target);
}

void emit_if_equal(struct program *program, struct operand a, struct operand b, label_t target)
{
    if (b.column == COLUMN_Z)
        emit_if_zero(program, a, target);
    else
        emit(program, (struct instruction){DO_IF_EQUAL, a, b, NO_COLUMN, NO_COLUMN, target});
}

void emit_if_is(struct program *program, column_t column, uint64_t value, label_t target)
{
    emit_if_equal(program, keep(column), program_constant(program, value), target);
}

void emit_if_less(struct program *program, struct operand a, struct operand b, label_t target)
{
    emit(program, (struct instruction){DO_IF_LESS, a, b, NO_COLUMN, NO_COLUMN, target});
}

static void emit_unless(struct program *program, enum instruction_kind test, struct operand a,
                        struct operand b, label_t target)
{
    const label_t holds = program_numbered_label(program, "it holds");
    emit(program, (struct instruction){test, a, b, NO_COLUMN, NO_COLUMN, holds});
    emit_jump(program, target);
    emit_label(program, holds);
}

void emit_unless_equal(struct program *program, struct operand a, struct operand b, label_t target)
{
    emit_unless(program, DO_IF_EQUAL, a, b, target);
}

void emit_unless_less(struct program *program, struct operand a, struct operand b, label_t target)
{
    emit_unless(program, DO_IF_LESS, a, b, target);
}

void emit_to(struct program *program, enum instruction_kind kind, uint32_t target)
{
    emit(program, (struct instruction){kind, unused, unused, NO_COLUMN, NO_COLUMN, target});
}

void emit_label(struct program *program, label_t label)
{
    emit_to(program, DO_LABEL, label);
}

void emit_jump(struct program *program, label_t target)
{
    emit_to(program, DO_JUMP, target);
}

void emit_nested_call(struct program *program, label_t routine, column_t saved)
{
    emit(program, (struct instruction){DO_CALL, unused, unused, saved, NO_COLUMN, routine});
}

void emit_plain(struct program *program, enum instruction_kind kind)
{
    emit_to(program, kind, 0);
}

void emit_switch(struct program *program, column_t selector, const label_t *cases, size_t count)
{
    emit(program, (struct instruction){DO_SWITCH, keep(selector), unused, NO_COLUMN,
                                       (uint32_t)count, (uint32_t)program->cases.count});
    for (size_t i = 0; i < count; i++)
        VECTOR_PUSH(program->cases, cases[i]);
}

void emit_text(struct program *program, enum instruction_kind kind, const char *text)
{
    char *plain = arena_new(&program->arena, strlen(text) + 1);
    for (char *to = plain; *text;) {
        uint32_t character = text_next(&text);
        if (character < ' ' || character > '~')
            character = '?';
        *to++ = (char)character;
    }
    emit_to(program, kind, (uint32_t)program->texts.count);
    VECTOR_PUSH(program->texts, plain);
}

void emit_line(struct program *program, uint32_t line, const char *text)
{
    emit_text(program, DO_LINE, text);
    program->code.items[program->code.count - 1].rest = line;
}
