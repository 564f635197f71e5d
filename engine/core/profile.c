/* The timing model, and the tallies of a profile. */
#include "engine/core/engine.h"

#include <math.h>

enum {
    TICKS_AN_ACCESS = 5,
    TICKS_A_COLUMN = 10,         /* that the store travels between two accesses */
    LONG_OPERATION_SECONDS = 10, /* to multiply or divide, before counting digits */
};

static uint64_t travel(slot_t from, slot_t to)
{
    return TICKS_A_COLUMN * (uint64_t)llabs((int64_t)to - from);
}

void timing_access(struct timing *timing, slot_t column)
{
    const struct timing access = {
        .ticks = TICKS_AN_ACCESS, .first = column, .last = column, .accessed = true};
    timing_append(timing, &access);
}

void timing_append(struct timing *timing, const struct timing *next)
{
    timing->ticks += next->ticks;
    if (!next->accessed)
        return;
    if (timing->accessed)
        timing->ticks += travel(timing->last, next->first);
    else
        timing->first = next->first;
    timing->last = next->last;
    timing->accessed = true;
}

static bool multiplies(enum mill_operation operation)
{
    return operation == MILL_WRAP_MULTIPLY || operation == MILL_MULTIPLY;
}

bool timing_varies(enum mill_operation operation)
{
    return multiplies(operation) || operation == MILL_WRAP_DIVIDE || operation == MILL_DIVIDE;
}

static uint64_t digits_of(mpz_srcptr number)
{
    if (mpz_size(number) <= WORD_LIMBS) {
        uint64_t digits = 1;
        for (uint64_t rest = number_low_bits(number); rest >= 10; rest /= 10)
            digits++;
        return digits;
    }
    /* The logarithm settles it, unless the number is very near a power of ten. */
    long exponent = 0;
    const double fraction = fabs(mpz_get_d_2exp(&exponent, number));
    const double logarithm = log10(fraction) + (double)exponent * log10(2);
    if (fabs(logarithm - round(logarithm)) > 1e-6)
        return (uint64_t)logarithm + 1;
    /* GMP's count may be one too many. */
    size_t digits = mpz_sizeinbase(number, 10);
    SCOPED_INTEGER(power);
    mpz_ui_pow_ui(power, 10, digits - 1);
    if (mpz_cmpabs(number, power) < 0)
        digits--;
    return digits;
}

uint64_t timing_of(enum mill_operation operation, mpz_srcptr a, mpz_srcptr b)
{
    if (!timing_varies(operation))
        return TICKS_A_SECOND;
    const uint64_t first = digits_of(a);
    const uint64_t second = digits_of(b);
    const uint64_t shorter = MIN(first, second);
    /* A second for each digit of the shorter factor, or by which the dividend is the longer. */
    if (multiplies(operation))
        return TICKS_A_SECOND * (LONG_OPERATION_SECONDS + shorter);
    return TICKS_A_SECOND * (LONG_OPERATION_SECONDS + first - shorter);
}

void profile_enter(struct profile *profile, uint32_t section, struct card_counts now)
{
    profile->counts[profile->section].read += now.read - profile->counted.read;
    profile->counts[profile->section].wound += now.wound - profile->counted.wound;
    profile->counted = now;
    profile->section = section;
}

void profile_spend(struct profile *profile, const struct timing *timing)
{
    profile->ticks += timing->ticks;
    if (timing->accessed) {
        profile->ticks += travel(profile->column, timing->first);
        profile->column = timing->last;
    }
}

void engine_time_access(const struct engine *engine, slot_t column)
{
    if (!engine->options.profile)
        return;
    struct timing timing = {0};
    timing_access(&timing, column);
    profile_spend(engine->options.profile, &timing);
}

void engine_time_mill(const struct engine *engine, enum mill_operation operation, slot_t a,
                      slot_t b)
{
    if (!engine->options.profile)
        return;
    struct word_view views[2];
    mpz_srcptr first = store_get(&engine->store, a, &views[0]);
    mpz_srcptr second = store_get(&engine->store, b, &views[1]);
    engine->options.profile->ticks += timing_of(operation, first, second);
}
