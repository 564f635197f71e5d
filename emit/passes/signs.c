/* Signed tests, made from arithmetic and the test for zero. Each form leaves a small number that is
 * not negative in S1, and zero just when the jump is to be taken. */
#include "emit/passes/passes.h"

struct signs {
    struct program *program;
    const struct pass_options *options;
    column_t first, second; /* S1 and S2, empty between instructions */
};

/* 1 / (2x + 1) is one for zero, minus one for minus one, and otherwise zero. No divisor here is
 * smaller than the dividend, so all are safe.
 *
 *     * X K2 -> S1
 *     + S1! E -> S1
 *     / E S1! -> S1
 *     - E S1! -> S1
 */
static void reduce_zero(const struct signs *signs, struct operand x)
{
    struct program *program = signs->program;
    const column_t s = signs->first;
    emit_arithmetic(program, DO_MULTIPLY, s, x, program_constant(program, 2));
    emit_increase(program, s, keep(program->E));
    emit_divide(program, s, NO_COLUMN, keep(program->E), take(s));
    emit_arithmetic(program, DO_SUBTRACT, s, keep(program->E), take(s));
}

/* 2x is smaller in size than 2x + 1 just when x is not negative.
 *
 *     * X K2 -> S1
 *     + S1 E -> S2
 *     / S1! S2! -> S1
 */
static void reduce_sign(const struct signs *signs, struct operand x)
{
    struct program *program = signs->program;
    const column_t s = signs->first;
    emit_arithmetic(program, DO_MULTIPLY, s, x, program_constant(program, 2));
    emit_arithmetic(program, DO_ADD, signs->second, keep(s), keep(program->E));
    emit_divide(program, s, NO_COLUMN, take(s), take(signs->second));
}

/* The same with safe divisors. For a bias B of half 10^digits, (x + B) / B is one if x is not
 * negative and otherwise zero, and B is divided out a factor at a time. This target's columns hold
 * up to 2B, so x may be any value that fits, as long division needs. */
static void reduce_sign_safely(const struct signs *signs, struct operand x)
{
    struct program *program = signs->program;
    const column_t s = signs->first;
    SCOPED_INTEGER(bias);
    mpz_ui_pow_ui(bias, 10, program->digits - 1);
    mpz_mul_ui(bias, bias, 5);
    emit_arithmetic(program, DO_ADD, s, x, program_constant_wide(program, bias));
    while (mpz_cmp_ui(bias, 1) > 0) {
        const unsigned long factor = mpz_gcd_ui(NULL, bias, SAFE_DIVISOR);
        emit_divide(program, s, NO_COLUMN, take(s), program_constant(program, factor));
        mpz_divexact_ui(bias, bias, factor);
    }
    emit_arithmetic(program, DO_SUBTRACT, s, keep(program->E), take(s));
}

static void emit_if_not_negative(const struct signs *signs, struct operand x, label_t target)
{
    if (signs->options->target->tests_sign && !signs->options->branch_free) {
        emit_if(signs->program, DO_IF_NOT_NEGATIVE, x, target);
        return;
    }
    if (signs->options->target->divisor_bits)
        reduce_sign_safely(signs, x);
    else
        reduce_sign(signs, x);
    emit_if_zero(signs->program, take(signs->first), target);
}

static void emit_if_signed_zero(const struct signs *signs, struct operand x, label_t target)
{
    /* Only a lever, or the branch-free pass, would take a negative number for zero. */
    if (signs->options->target->tests_sign || signs->options->branch_free) {
        reduce_zero(signs, x);
        x = take(signs->first);
    }
    emit_if_zero(signs->program, x, target);
}

/* a is less than b just when b - a - 1 is not negative. */
static void emit_less_by_sign(const struct signs *signs, const struct instruction *test)
{
    struct program *program = signs->program;
    const column_t s = signs->first;
    emit_arithmetic(program, DO_SUBTRACT, s, test->b, test->a);
    emit_update(program, s, DO_SUBTRACT, keep(program->E));
    emit_if_not_negative(signs, take(s), test->target);
}

void pass_signs(struct program *program, const struct pass_options *options)
{
    const bool replaces_less = options->branch_free && program_has(program, DO_IF_LESS);
    if (!replaces_less && !program_has(program, DO_IF_SIGNED_ZERO) &&
        !program_has(program, DO_IF_NOT_NEGATIVE))
        return;
    struct signs signs = {.program = program, .options = options};
    signs.first = program_column(program, "S", 1);
    signs.second = program_column(program, "S", 2);
    SCOPED_MEMORY const struct instructions code = program_take_code(program);
    for (size_t i = 0; i < code.count; i++) {
        const struct instruction *instruction = &code.items[i];
        if (instruction->kind == DO_IF_SIGNED_ZERO)
            emit_if_signed_zero(&signs, instruction->a, instruction->target);
        else if (instruction->kind == DO_IF_NOT_NEGATIVE)
            emit_if_not_negative(&signs, instruction->a, instruction->target);
        else if (instruction->kind == DO_IF_LESS && replaces_less)
            emit_less_by_sign(&signs, instruction);
        else
            emit(program, *instruction);
    }
}
