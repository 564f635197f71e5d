/* The mill's operations on GMP numbers. K is 10^digits, as in store.h. */
#include "engine/core/store.h"

/* Walker's mill lets two kinds of sum outgrow a column. Such values are kept as he keeps them, but
 * only to this many digits, or a loop could square one until memory ran out. */
enum {
    CEILING_DIGITS = 400,
    /* For a quick test: a number with no more limbs than this is below the ceiling. */
    CEILING_LIMBS = 20 * WORD_LIMBS,
};

void mill_start(struct mill *mill, unsigned digits)
{
    mpz_inits(mill->modulus, mill->half, mill->ceiling, mill->first, mill->second, NULL);
    mpz_ui_pow_ui(mill->modulus, 10, digits);
    mpz_tdiv_q_ui(mill->half, mill->modulus, 2);
    mpz_ui_pow_ui(mill->ceiling, 10, CEILING_DIGITS);
    /* A result in a word must fit both the word and a column. */
    mill->bias = MIN(number_magnitude(mill->half), WORD_BOUND);
}

void mill_free(struct mill *mill)
{
    mpz_clears(mill->modulus, mill->half, mill->ceiling, mill->first, mill->second, NULL);
}

void mill_wrap(const struct mill *mill, mpz_ptr number)
{
    if (mpz_cmpabs(number, mill->half) < 0)
        return;
    mpz_mod(number, number, mill->modulus);
    if (mpz_cmp(number, mill->half) >= 0)
        mpz_sub(number, number, mill->modulus);
}

static void cut_to_ceiling(struct mill *mill)
{
    if (mpz_size(mill->first) > CEILING_LIMBS)
        mpz_tdiv_r(mill->first, mill->first, mill->ceiling);
}

/* Without an overflow, the run-up lever rises only if the result has fallen below zero. */
static bool turned_negative(const struct mill *mill, mpz_srcptr a)
{
    return mpz_sgn(a) >= 0 && mpz_sgn(mill->first) < 0;
}

/* Walker's sum overflows only upward. Returns whether the run-up lever rises. */
static bool add(struct mill *mill, mpz_srcptr a, mpz_srcptr b)
{
    mpz_add(mill->first, a, b);
    if (mpz_cmp(mill->first, mill->modulus) < 0)
        return turned_negative(mill, a);
    mpz_sub(mill->first, mill->first, mill->modulus);
    return true;
}

/* His difference overflows only downward. Returns the same. */
static bool subtract(struct mill *mill, mpz_srcptr a, mpz_srcptr b)
{
    mpz_sub(mill->first, a, b);
    if (mpz_sgn(mill->first) >= 0 || mpz_cmpabs(mill->first, mill->modulus) < 0)
        return turned_negative(mill, a);
    mpz_add(mill->first, mill->first, mill->modulus);
    mpz_neg(mill->first, mill->first);
    return true;
}

static void clear_results(struct mill *mill)
{
    mpz_set_ui(mill->first, 0);
    mpz_set_ui(mill->second, 0);
}

/* Rounds toward zero, so the remainder has the sign of a. */
static void divide(struct mill *mill, mpz_srcptr a, mpz_srcptr b)
{
    if (mpz_sgn(b) == 0)
        clear_results(mill);
    else
        mpz_tdiv_qr(mill->first, mill->second, a, b);
}

/* Walker's division also fails if the quotient is beyond K. Returns whether it has failed. */
static bool divide_checked(struct mill *mill, mpz_srcptr a, mpz_srcptr b)
{
    divide(mill, a, b);
    if (mpz_sgn(b) != 0 && mpz_cmpabs(mill->first, mill->modulus) <= 0)
        return false;
    clear_results(mill);
    return true;
}

/* As in Walker's mill, K itself stays whole in the low half. */
static void split(struct mill *mill, mpz_srcptr a)
{
    if (mpz_cmpabs(a, mill->modulus) > 0) {
        mpz_tdiv_qr(mill->second, mill->first, a, mill->modulus);
    } else {
        mpz_set(mill->first, a);
        mpz_set_ui(mill->second, 0);
    }
}

void mill_compute(struct mill *mill, enum mill_operation operation, mpz_srcptr a, mpz_srcptr b)
{
    switch (operation) {
    case MILL_WRAP_ADD:
        mpz_add(mill->first, a, b);
        break;
    case MILL_WRAP_SUBTRACT:
        mpz_sub(mill->first, a, b);
        break;
    case MILL_WRAP_MULTIPLY:
    case MILL_MULTIPLY:
        mpz_mul(mill->first, a, b);
        break;
    case MILL_WRAP_DIVIDE:
    case MILL_STEP_DOWN:
        divide(mill, a, b);
        break;
    case MILL_DIVIDE:
        divide_checked(mill, a, b);
        break;
    case MILL_ADD:
        add(mill, a, b);
        break;
    case MILL_SUBTRACT:
        subtract(mill, a, b);
        break;
    case MILL_SPLIT:
        split(mill, a);
        break;
    case MILL_JOIN:
        mpz_set(mill->first, a);
        mpz_addmul(mill->first, b, mill->modulus);
        break;
    /* These three keep only the lever, as 1 or 0. */
    case MILL_CARRY:
        mpz_set_ui(mill->first, add(mill, a, b));
        break;
    case MILL_BORROW:
        mpz_set_ui(mill->first, subtract(mill, a, b));
        break;
    case MILL_FAILS:
        mpz_set_ui(mill->first, divide_checked(mill, a, b));
        break;
    }
    /* Relies on the order of the list: the wrapping operations come first. */
    if (operation <= MILL_WRAP_DIVIDE)
        mill_wrap(mill, mill->first);
    else
        cut_to_ceiling(mill);
}

void mill_apply(struct mill *mill, struct store *store, enum mill_operation operation, slot_t a,
                slot_t b, slot_t first, slot_t second)
{
    struct word_view views[2];
    mill_compute(mill, operation, store_get(store, a, &views[0]), store_get(store, b, &views[1]));
    store_put(store, first, mill->first);
    if (second != NO_SLOT)
        store_put(store, second, mill->second);
}
