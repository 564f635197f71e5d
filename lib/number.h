/* Whole numbers of any size, as GMP holds them. */
#ifndef LIB_NUMBER_H
#define LIB_NUMBER_H

#include <gmp.h>
#include <stdint.h>

#include "lib/memory.h"

/* Between GMP's numbers and words of 64 bits. GMP's own conversions go through a long, which may
 * have only 32, as may a limb. Its functions that take a long are for values that are known to be
 * small; the WebAssembly build, with -Wconversion, finds any other. */

enum { WORD_LIMBS = 64 / GMP_NUMB_BITS };
_Static_assert(GMP_NUMB_BITS == 32 || GMP_NUMB_BITS == 64, "a word is one limb or two");

/* Room in which a word can be seen as a GMP number. */
struct word_view {
    mpz_t number;
    mp_limb_t limbs[WORD_LIMBS];
};

/* These two allocate nothing: the number lives in the view. */
static inline mpz_srcptr magnitude_as_number(uint64_t magnitude, bool negative,
                                             struct word_view *view)
{
    for (int i = 0; i < WORD_LIMBS; i++)
        view->limbs[i] = (mp_limb_t)(magnitude >> i * GMP_NUMB_BITS);
    /* GMP keeps a number's sign in its count of limbs, and drops high limbs that are zero. */
    return mpz_roinit_n(view->number, view->limbs, negative ? -WORD_LIMBS : WORD_LIMBS);
}

static inline mpz_srcptr word_as_number(int64_t word, struct word_view *view)
{
    return magnitude_as_number(word < 0 ? -(uint64_t)word : (uint64_t)word, word < 0, view);
}

/* The same, for use within one block. */
#define WORD_NUMBER(word) word_as_number(word, &(struct word_view){0})
#define UNSIGNED_NUMBER(word) magnitude_as_number(word, false, &(struct word_view){0})

/* The lowest 64 bits, without the sign. */
static inline uint64_t number_low_bits(mpz_srcptr number)
{
    uint64_t bits = 0;
    for (int i = 0; i < WORD_LIMBS; i++)
        bits |= (uint64_t)mpz_getlimbn(number, i) << i * GMP_NUMB_BITS;
    return bits;
}

/* The number without its sign, or UINT64_MAX if that is less. */
static inline uint64_t number_magnitude(mpz_srcptr number)
{
    return mpz_size(number) > WORD_LIMBS ? UINT64_MAX : number_low_bits(number);
}

/* The number, or whichever of INT64_MAX and its negative it is beyond. */
static inline int64_t number_as_word(mpz_srcptr number)
{
    const uint64_t magnitude = number_magnitude(number);
    return mpz_sgn(number) * (magnitude > INT64_MAX ? INT64_MAX : (int64_t)magnitude);
}

/* No compiler could warn that these lose the upper half of a word. */
#undef mpz_get_ui
#undef mpz_get_si
#undef mpz_fits_ulong_p
#undef mpz_fits_slong_p
#pragma GCC poison mpz_get_ui mpz_get_si mpz_fits_ulong_p mpz_fits_slong_p

/* Declares a GMP number, which starts as zero and is cleared when its block is left. */
#define SCOPED_INTEGER(name)                                  \
    __attribute__((cleanup(integer_leave_scope))) mpz_t name; \
    mpz_init(name)

static inline void integer_leave_scope(mpz_t *variable)
{
    mpz_clear(*variable);
}

/* A read-only copy that lives in the arena, and so needs no mpz_clear. */
mpz_srcptr number_copy(mpz_srcptr value, struct arena *arena);

/* The decimal digits, with any minus sign, in the arena. */
const char *integer_spell(mpz_srcptr value, struct arena *arena);

/* What an option's plain number holds until it is given. */
#define NOT_GIVEN UINT64_MAX

/* A number from 0 up, which may be missing, as it is in a struct of all zeros. It may be copied and
 * is never freed: one that is too large for a word has its limbs in an arena. */
struct number {
    bool is_given;
    uint64_t word;   /* the number, or the largest word if that is less */
    mpz_srcptr wide; /* the number, if the word is the largest */
};

#define NO_NUMBER ((struct number){0})

static inline struct number number_of(uint64_t word)
{
    if (word == NOT_GIVEN)
        return NO_NUMBER;
    return (struct number){.is_given = true, .word = word};
}

/* The word, which is NOT_GIVEN for a number that is missing or wide. */
static inline uint64_t number_word(struct number number)
{
    return number.is_given ? number.word : NOT_GIVEN;
}

struct number number_keep(mpz_srcptr value, struct arena *arena);
/* False, leaving `value` alone, if the number is missing. */
bool number_get(struct number number, mpz_t value);
/* Whether it is at most 10 to this power. */
bool number_is_within(struct number number, size_t exponent);
/* The decimal digits, in the arena. */
const char *number_spell(struct number number, struct arena *arena);
/* The whole text, apart from surrounding space, as digits or as any count; or else missing. */
struct number number_parse_digits(const char *text, struct arena *arena);
struct number number_parse_count(const char *text, struct arena *arena);

/* Moves past a count as people type one: 1000000, 1,000,000, 1_000_000, 1e6, 2.5e6, 10^6 or 2^20.
 * False, with both arguments as they were, if there is none, if it is not whole, or if it is a
 * power with over a million digits. */
bool number_read_count(const char **text, mpz_t count);

#endif
