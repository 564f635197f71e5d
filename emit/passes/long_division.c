/* Division by any number, on emulators that can be trusted only up to SAFE_DIVISOR.
 *
 * One routine serves the whole program. A small divisor goes straight to the mill. For a large one
 * the routine works on sizes: it drops the same last digits from both numbers, which gives a
 * quotient that is never too high, takes that many divisors from the dividend, and starts again.
 * Each round finds about five digits.
 */
#include "emit/passes/passes.h"

/* Dropping more digits at a time would leave too few of the divisor's for a good estimate. */
enum { DROPPED = 10000 };

/* The caller fills the first two. The routine leaves the remainder in `dividend`, and the quotient;
 * the rest are empty between calls. */
struct division {
    struct program *program;
    column_t dividend, divisor, quotient;
    column_t dividend_sign, divisor_sign, estimate, short_divisor;
    column_t saved; /* the caller's own way back */
    label_t routine;
};

/* Leaves the size of `number` in it, and one or minus one in `sign`. */
static void emit_split_sign(struct program *program, column_t number, column_t sign)
{
    const label_t done = program_numbered_label(program, "not negative");
    emit_move(program, sign, keep(program->E));
    emit_if(program, DO_IF_NOT_NEGATIVE, keep(number), done);
    emit_arithmetic(program, DO_SUBTRACT, sign, keep(COLUMN_Z), take(sign));
    emit_arithmetic(program, DO_SUBTRACT, number, keep(COLUMN_Z), take(number));
    emit_label(program, done);
}

/* The dividend is at least the divisor, so the estimate is at least one. */
static void emit_estimate(const struct division *division)
{
    struct program *program = division->program;
    const column_t estimate = division->estimate;
    const column_t divisor = division->short_divisor;
    const struct operand dropped = program_constant(program, DROPPED);
    const label_t shorten = program_numbered_label(program, "drop digits");
    /* One divisor is set aside, since rounding could otherwise make the estimate zero. */
    emit_arithmetic(program, DO_SUBTRACT, estimate, keep(division->dividend),
                    keep(division->divisor));
    emit_move(program, divisor, keep(division->divisor));
    emit_label(program, shorten);
    emit_divide(program, estimate, NO_COLUMN, take(estimate), dropped);
    emit_divide(program, divisor, NO_COLUMN, take(divisor), dropped);
    emit_unless_less(program, keep(divisor), program_constant(program, SAFE_DIVISOR), shorten);
    emit_increase(program, divisor, keep(program->E));
    emit_divide(program, estimate, NO_COLUMN, take(estimate), take(divisor));
    emit_increase(program, estimate, keep(program->E));
}

static void emit_large_division(const struct division *division)
{
    struct program *program = division->program;
    const column_t dividend = division->dividend;
    const column_t quotient = division->quotient;
    const column_t estimate = division->estimate;
    const label_t round = program_numbered_label(program, "next round");
    const label_t done = program_numbered_label(program, "divided");
    emit_split_sign(program, dividend, division->dividend_sign);
    emit_split_sign(program, division->divisor, division->divisor_sign);
    emit_label(program, round);
    emit_if_less(program, keep(dividend), keep(division->divisor), done);
    emit_estimate(division);
    emit_increase(program, quotient, keep(estimate));
    emit_update(program, estimate, DO_MULTIPLY, keep(division->divisor));
    emit_update(program, dividend, DO_SUBTRACT, take(estimate));
    emit_jump(program, round);
    emit_label(program, done);
    emit_update(program, quotient, DO_MULTIPLY, take(division->divisor_sign));
    emit_update(program, quotient, DO_MULTIPLY, keep(division->dividend_sign));
    emit_update(program, dividend, DO_MULTIPLY, take(division->dividend_sign));
    emit_clear(program, division->divisor);
}

static void emit_routine(const struct division *division)
{
    struct program *program = division->program;
    const label_t small = program_numbered_label(program, "small divisor");
    emit_text(program, DO_ROUTINE, "long division");
    emit_label(program, division->routine);
    emit_divide(program, division->estimate, NO_COLUMN, keep(division->divisor),
                program_constant(program, SAFE_DIVISOR));
    emit_if(program, DO_IF_SIGNED_ZERO, take(division->estimate), small);
    emit_large_division(division);
    emit_plain(program, DO_RETURN);
    emit_label(program, small);
    emit_divide(program, division->quotient, division->dividend, take(division->dividend),
                take(division->divisor));
    emit_plain(program, DO_RETURN);
}

static void emit_call(const struct division *division, const struct instruction *divide)
{
    struct program *program = division->program;
    emit_move(program, division->dividend, divide->a);
    emit_move(program, division->divisor, divide->b);
    emit_nested_call(program, division->routine, division->saved);
    emit_move(program, divide->to, take(division->quotient));
    emit_move(program, divide->rest, take(division->dividend));
}

void pass_long_division(struct program *program, const struct pass_options *options)
{
    if (!program_has(program, DO_LONG_DIVIDE) || !options->target->divisor_bits) {
        for (size_t i = 0; i < program->code.count; i++)
            if (program->code.items[i].kind == DO_LONG_DIVIDE)
                program->code.items[i].kind = DO_DIVIDE;
        return;
    }
    struct division division = {.program = program};
    column_t *const columns[] = {&division.dividend,      &division.divisor,
                                 &division.quotient,      &division.dividend_sign,
                                 &division.divisor_sign,  &division.estimate,
                                 &division.short_divisor, &division.saved};
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        *columns[i] = program_column(program, "D", i + 1);
    division.routine = program_label(program, "long division", 0);

    SCOPED_MEMORY const struct instructions code = program_take_code(program);
    for (size_t i = 0; i < code.count; i++) {
        if (code.items[i].kind == DO_LONG_DIVIDE)
            emit_call(&division, &code.items[i]);
        else
            emit(program, code.items[i]);
    }
    emit_routine(&division);
}
