/* The tests of whether a result will fit, made from arithmetic and the test for zero.
 *
 * H is half of 10^digits. A value fits if it is smaller than H in size, so that every card language
 * can hold both it and its negative. The operands fit. No column of Rojas's holds H itself, so the
 * tests divide by -H.
 */
#include "emit/passes/passes.h"

struct overflow {
    struct program *program;
    column_t first, second; /* W1 and W2, empty between instructions */
    struct operand limit;   /* the constant -H */
};

/* A column that holds up to 2H in size has the true sum, which fits if it is smaller than H. */
static void test_true_sum(const struct overflow *overflow, enum instruction_kind operation,
                          const struct instruction *test)
{
    struct program *program = overflow->program;
    const column_t w = overflow->first;
    emit_arithmetic(program, operation, w, test->a, test->b);
    emit_divide(program, w, NO_COLUMN, take(w), overflow->limit);
    emit_if(program, DO_IF_SIGNED_ZERO, take(w), test->target);
}

static void emit_half(struct program *program, column_t to, struct operand value)
{
    const struct operand two = program_constant(program, 2);
    if (value.column == two.column)
        emit_move(program, to, keep(program->E));
    else
        emit_divide(program, to, NO_COLUMN, value, two);
}

/* (a + b) % H is the true sum if that fits, and otherwise differs from it by H or 2H. Halves cannot
 * wrap, and half that difference is ((a + b) % H) / 2 - a / 2 - b / 2, but for a rounding error of
 * at most one. */
static void test_wrapped_sum(const struct overflow *overflow, enum instruction_kind operation,
                             const struct instruction *test)
{
    struct program *program = overflow->program;
    const column_t w = overflow->first;
    const column_t halves = overflow->second;
    emit_half(program, halves, test->a);
    emit_half(program, w, test->b);
    emit_update(program, halves, operation, take(w));
    emit_arithmetic(program, operation, w, test->a, test->b);
    emit_divide(program, NO_COLUMN, w, take(w), overflow->limit);
    emit_half(program, w, take(w));
    emit_update(program, w, DO_SUBTRACT, take(halves));
    emit_half(program, w, take(w));
    emit_if(program, DO_IF_SIGNED_ZERO, take(w), test->target);
}

/* A product of more than H in size makes the high half of a * 2b other than zero. One of just H
 * shows in the low half of a * b. The two signs agree, so neither can cancel the other. */
static void test_long_product(const struct overflow *overflow, const struct instruction *test)
{
    struct program *program = overflow->program;
    const column_t high = overflow->first;
    const column_t low = overflow->second;
    emit_arithmetic(program, DO_MULTIPLY, low, test->a, test->b);
    emit_divide(program, low, NO_COLUMN, take(low), overflow->limit);
    emit_move(program, high, test->b); /* b may be the constant two */
    emit_increase(program, high, test->b);
    emit_update(program, high, DO_HIGH_HALF, test->a);
    emit_update(program, high, DO_SUBTRACT, take(low));
    emit_if(program, DO_IF_SIGNED_ZERO, take(high), test->target);
}

/* A product of numbers other than zero is too large just when (1 - H) / a / b is zero. */
static void test_wrapped_product(const struct overflow *overflow, const struct instruction *test)
{
    struct program *program = overflow->program;
    const column_t w = overflow->first;
    const label_t too_large = program_numbered_label(program, "too large");
    const struct operand factors[] = {test->a, test->b};
    /* The test for zero may multiply by the constant two, which cannot be both its operands. */
    for (size_t i = 0; i < COUNT_OF(factors); i++)
        if (factors[i].column != program_constant(program, 2).column)
            emit_if(program, DO_IF_SIGNED_ZERO, factors[i], test->target);
    emit_arithmetic(program, DO_ADD, w, overflow->limit, keep(program->E));
    emit_divide(program, w, NO_COLUMN, take(w), test->a);
    emit_divide(program, w, NO_COLUMN, take(w), test->b);
    emit_if(program, DO_IF_SIGNED_ZERO, take(w), too_large);
    emit_jump(program, test->target);
    emit_label(program, too_large);
}

static void rewrite(const struct overflow *overflow, const struct instruction *test, bool wraps)
{
    const enum instruction_kind sum = test->kind == DO_IF_SUM_FITS ? DO_ADD : DO_SUBTRACT;
    if (test->kind == DO_IF_PRODUCT_FITS && wraps)
        test_wrapped_product(overflow, test);
    else if (test->kind == DO_IF_PRODUCT_FITS)
        test_long_product(overflow, test);
    else if (wraps)
        test_wrapped_sum(overflow, sum, test);
    else
        test_true_sum(overflow, sum, test);
}

static struct overflow start(struct program *program)
{
    struct overflow overflow = {.program = program};
    overflow.first = program_column(program, "W", 1);
    overflow.second = program_column(program, "W", 2);
    SCOPED_INTEGER(limit);
    mpz_ui_pow_ui(limit, 10, program->digits - 1);
    mpz_mul_si(limit, limit, -5);
    overflow.limit = program_constant_wide(program, limit);
    return overflow;
}

void pass_overflow(struct program *program, const struct pass_options *options)
{
    if (!program_has(program, DO_IF_SUM_FITS) && !program_has(program, DO_IF_DIFFERENCE_FITS) &&
        !program_has(program, DO_IF_PRODUCT_FITS))
        return;
    const struct overflow overflow = start(program);
    SCOPED_MEMORY const struct instructions code = program_take_code(program);
    for (size_t i = 0; i < code.count; i++) {
        const struct instruction *instruction = &code.items[i];
        if (instruction->kind >= DO_IF_SUM_FITS && instruction->kind <= DO_IF_PRODUCT_FITS)
            rewrite(&overflow, instruction, options->target->wraps);
        else
            emit(program, *instruction);
    }
}
