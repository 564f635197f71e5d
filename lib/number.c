/* Keeps numbers of any size, and reads counts in the ways that people type them. */
#include "lib/number.h"

#include <assert.h>

#include "lib/buffer.h"
#include "lib/text.h"

/* Far past any option's limit, yet quick to compute. */
enum { MOST_POWER_DIGITS = 1000000 };

mpz_srcptr number_copy(mpz_srcptr value, struct arena *arena)
{
    const size_t size = mpz_size(value);
    /* GMP wants one limb to exist even for zero. */
    mp_limb_t *limbs = arena_new(arena, (size + 1) * sizeof *limbs);
    memcpy(limbs, mpz_limbs_read(value), size * sizeof *limbs);
    return mpz_roinit_n(arena_new(arena, sizeof(mpz_t)), limbs, mpz_sgn(value) * (mp_size_t)size);
}

const char *integer_spell(mpz_srcptr value, struct arena *arena)
{
    /* GMP may count one digit too many, and wants room for a sign and a terminator. */
    return mpz_get_str(arena_new(arena, mpz_sizeinbase(value, 10) + 2), 10, value);
}

struct number number_keep(mpz_srcptr value, struct arena *arena)
{
    const uint64_t word = number_magnitude(value);
    if (word != NOT_GIVEN)
        return number_of(word);
    return (struct number){true, word, number_copy(value, arena)};
}

bool number_get(struct number number, mpz_t value)
{
    if (number.wide)
        mpz_set(value, number.wide);
    else if (number.is_given)
        mpz_set(value, UNSIGNED_NUMBER(number.word));
    return number.is_given;
}

bool number_is_within(struct number number, size_t exponent)
{
    assert(exponent >= 20); /* so that any word is within it */
    if (!number.wide)
        return true;
    SCOPED_INTEGER(most);
    mpz_ui_pow_ui(most, 10, exponent);
    return mpz_cmp(number.wide, most) <= 0;
}

const char *number_spell(struct number number, struct arena *arena)
{
    SCOPED_INTEGER(value);
    number_get(number, value);
    return integer_spell(value, arena);
}

static size_t count_digits(const char *text)
{
    return strspn(text, "0123456789");
}

/* Returns how many digits were taken. */
static size_t take_digits(const char **text, struct buffer *digits)
{
    const size_t length = count_digits(*text);
    buffer_bytes(digits, *text, length);
    *text += length;
    return length;
}

/* Only full groups of three count, since "1,5" is one and a half to many people. */
static bool take_grouped_digits(const char **text, struct buffer *digits)
{
    const bool may_group = **text != '0';
    const size_t first_group = take_digits(text, digits);
    if (!may_group || first_group == 0 || first_group > 3)
        return first_group > 0;
    while ((**text == ',' || **text == '_') && count_digits(*text + 1) == 3) {
        *text += 1;
        take_digits(text, digits);
    }
    return true;
}

/* The 12 of 10^12. */
static bool raise_to_power(const char **text, mpz_t base)
{
    uint64_t exponent = 0;
    if (!text_digits(text, &exponent) || exponent > MOST_POWER_DIGITS / mpz_sizeinbase(base, 10))
        return false;
    mpz_pow_ui(base, base, (unsigned long)exponent);
    return true;
}

/* The 12 of 2.5e12. `number` holds the digits before it, of which `places` follow the point. */
static bool scale_by_tens(const char **text, size_t places, mpz_t number)
{
    SCOPED_INTEGER(power);
    mpz_set_ui(power, 10);
    text_skip(text, "+");
    if (!raise_to_power(text, power))
        return false;
    mpz_mul(number, number, power);
    mpz_ui_pow_ui(power, 10, places);
    if (!mpz_divisible_p(number, power))
        return false;
    mpz_divexact(number, number, power);
    return true;
}

static bool read_count(const char **text, mpz_t count)
{
    SCOPED(buffer) digits = {0};
    if (!take_grouped_digits(text, &digits))
        return false;
    const bool has_point = text_skip(text, ".");
    const size_t places = has_point ? take_digits(text, &digits) : 0;
    mpz_set_str(count, buffer_text(&digits), 10);

    if (text_skip(text, "e"))
        return scale_by_tens(text, places, count);
    /* 1.000 is one to some people, and a thousand to others. */
    if (has_point)
        return false;
    if (text_skip(text, "^"))
        return raise_to_power(text, count);
    return true;
}

bool number_read_count(const char **text, mpz_t count)
{
    const char *at = *text;
    SCOPED_INTEGER(number);
    if (!read_count(&at, number))
        return false;
    *text = at;
    mpz_swap(count, number);
    return true;
}

struct number number_parse_count(const char *text, struct arena *arena)
{
    SCOPED_INTEGER(count);
    text = text_skip_space(text);
    text_skip(&text, "+");
    if (!read_count(&text, count) || *text_skip_space(text))
        return NO_NUMBER;
    return number_keep(count, arena);
}

struct number number_parse_digits(const char *text, struct arena *arena)
{
    if (strpbrk(text, ",_.eE^") || strnlen(text, MOST_POWER_DIGITS) == MOST_POWER_DIGITS)
        return NO_NUMBER;
    return number_parse_count(text, arena);
}
