/* Bounds the size of each variable and array, so that only an operation that might overflow gets
 * the cards that test for it.
 *
 * The order of the statements is ignored. A name starts at the size of its starting values, and
 * grows with what is assigned to it, round after round, until none grows. A counter would grow for
 * ever, so "I + X -> I" is taken apart: I gains at most the size of X each time, and no run obeys
 * MOST_TURNS statements. Whatever still grows after a few rounds may be any size.
 */
#include "emit/aec/script.h"

#include <math.h>

/* Three centuries, at a thousand million a second. */
static const double MOST_TURNS = 1e19;
/* More than a double's rounding can take from a result. */
static const double ROUNDING_UP = 1 + 1e-12;
/* Stands for this and all that is larger. */
static const double ANY_SIZE = 1e300;

enum { EXACT_ROUNDS = 8, MOST_ROUNDS = 24 };

bool size_is_modest(double size, unsigned digits)
{
    return size < fmin(pow(10, digits - 1), ANY_SIZE);
}

/* A wide one goes by its digits, since GMP's conversion rounds down, and may trap past 10^308. */
double size_of_number(mpz_srcptr number)
{
    if (number_magnitude(number) < UINT64_MAX)
        return (double)number_magnitude(number);
    SCOPED(buffer) digits = {0};
    buffer_integer(&digits, number);
    return fabs(strtod(buffer_text(&digits), NULL));
}

/* Whether the result can be larger than both operands. */
static bool can_grow(enum term_kind kind, double a, double b)
{
    if (term_divides(kind))
        return false;
    return fmin(a, b) > (kind == TERM_MULTIPLY ? 1 : 0);
}

double size_of_result(enum term_kind kind, double a, double b)
{
    if (kind == TERM_DIVIDE)
        return a;
    if (kind == TERM_REMAINDER)
        return fmin(a, b);
    if (!can_grow(kind, a, b))
        return fmax(a, b);
    return fmin((kind == TERM_MULTIPLY ? a * b : a + b) * ROUNDING_UP, ANY_SIZE);
}

bool size_may_overflow(enum term_kind kind, double a, double b, unsigned digits)
{
    return can_grow(kind, a, b) && !size_is_modest(size_of_result(kind, a, b), digits);
}

/* A part of the value that is being assigned to a name. */
struct part {
    double size;
    double gain; /* the most that it exceeds that name; INFINITY unless it is a sum with it */
};

/* The most that a name is set to, and the most that it gains at once. */
struct growth {
    double set, gain;
};

struct sizing {
    const struct script *script;
    double *sizes;          /* by name */
    struct growth *growths; /* by name */
    struct part *stack;
};

static struct part combine(enum term_kind kind, struct part a, struct part b)
{
    struct part result = {size_of_result(kind, a.size, b.size), INFINITY};
    if (kind == TERM_ADD || kind == TERM_SUBTRACT)
        result.gain = fmin(a.gain + b.size, b.gain + a.size);
    return result;
}

static void follow_assignment(const struct sizing *sizing, const struct statement *statement)
{
    const struct term *terms = sizing->script->terms.items;
    const struct term *place = &terms[statement->end_term - 1];
    struct part *stack = sizing->stack;
    size_t depth = 0;
    for (const struct term *term = &terms[statement->first_term]; term < place; term++) {
        if (term->kind == TERM_NUMBER) {
            stack[depth++] = (struct part){size_of_number(term->number), INFINITY};
        } else if (term->kind == TERM_VARIABLE || term->kind == TERM_ELEMENT) {
            if (term->kind == TERM_ELEMENT)
                depth--; /* its index */
            const double gain = term->name == place->name ? 0 : INFINITY;
            stack[depth++] = (struct part){sizing->sizes[term->name], gain};
        } else {
            depth--;
            stack[depth - 1] = combine(term->kind, stack[depth - 1], stack[depth]);
        }
    }
    struct growth *growth = &sizing->growths[place->name];
    if (isinf(stack[0].gain))
        growth->set = fmax(growth->set, stack[0].size);
    else
        growth->gain = fmax(growth->gain, stack[0].gain);
}

/* Returns whether any name has grown. */
static bool do_round(const struct sizing *sizing, bool exact)
{
    const struct script *script = sizing->script;
    bool grown = false;
    for (size_t i = 0; i < script->statements.count; i++) {
        const struct statement *statement = &script->statements.items[i];
        if (statement->kind != STATEMENT_ASSIGN)
            continue;
        follow_assignment(sizing, statement);
        const uint32_t name = script->terms.items[statement->end_term - 1].name;
        const struct growth growth = sizing->growths[name];
        const double size = size_of_result(TERM_ADD, growth.set, MOST_TURNS * growth.gain);
        if (fmin(size, ANY_SIZE) > sizing->sizes[name]) {
            sizing->sizes[name] = exact ? fmin(size, ANY_SIZE) : ANY_SIZE;
            grown = true;
        }
    }
    return grown;
}

double *script_find_sizes(const struct script *script, struct arena *arena)
{
    const size_t names = script->names.count;
    const struct sizing sizing = {script, ARENA_ARRAY(arena, double, names),
                                  ARENA_ARRAY(arena, struct growth, names),
                                  ARENA_ARRAY(arena, struct part, script->terms.count)};
    for (size_t i = 0; i < names; i++) {
        const struct name *name = &script->names.items[i];
        for (size_t j = name->first_value; j < name->first_value + name->value_count; j++)
            sizing.sizes[i] = fmax(sizing.sizes[i], size_of_number(script->values.items[j]));
        sizing.growths[i].set = sizing.sizes[i];
    }
    bool grown = true;
    for (int round = 0; grown && round < MOST_ROUNDS; round++)
        grown = do_round(&sizing, round < EXACT_ROUNDS);
    for (size_t i = 0; grown && i < names; i++)
        sizing.sizes[i] = ANY_SIZE;
    return sizing.sizes;
}
