/* Finds the numbers in a print-out's text, and says in words what is wrong with one. */
#include "tmc/machine/printout.h"

#include <inttypes.h>

#include "lib/limits.h"
#include "lib/text.h"

enum { WORD_DIGITS = 19 };

/* Leading zeros count for nothing. A number that is too wide for any column is cut short, but to
 * one that is still too wide. */
static void read_digits(const char *digits, size_t count, mpz_t number)
{
    const size_t zeros = strspn(digits, "0");
    const size_t kept = MIN(count - zeros, (size_t)TALLEST_DIGITS + 1);
    if (kept <= WORD_DIGITS) {
        mpz_set(number, UNSIGNED_NUMBER(strtoull(digits, NULL, 10)));
        return;
    }
    SCOPED(buffer) copy = {0};
    buffer_bytes(&copy, digits + zeros, kept);
    mpz_set_str(number, buffer_text(&copy), 10);
}

/* Whether the line from `line` to `end` is a whole number and nothing else. */
static bool parse_line(const char *line, const char *end, mpz_t number)
{
    const char *digits = line;
    if (*line == '-' || *line == '+')
        digits++;
    const size_t count = strspn(digits, "0123456789");
    if (count == 0 || text_skip_space(digits + count) < end)
        return false;
    read_digits(digits, count, number);
    if (*line == '-')
        mpz_neg(number, number);
    return true;
}

bool number_from_text(void *context, size_t place, mpz_t number)
{
    (void)place;
    const char **rest = context;
    for (;;) {
        const char *line = text_skip_space(*rest);
        if (!*line)
            return false;
        *rest = line + strcspn(line, "\n");
        if (parse_line(line, *rest, number))
            return true;
    }
}

struct numbers numbers_new(unsigned digits, number_source *source, void *context, bool finished,
                           struct buffer *problem)
{
    struct numbers numbers = {.source = source,
                              .context = context,
                              .finished = finished,
                              .problem = problem,
                              .digits = digits};
    mpz_inits(numbers.number, numbers.too_wide, NULL);
    mpz_ui_pow_ui(numbers.too_wide, 10, digits);
    return numbers;
}

void numbers_free(struct numbers *numbers)
{
    mpz_clears(numbers->number, numbers->too_wide, NULL);
}

/* The next number, of any sign and up to the width of a column. */
static bool take_any(struct numbers *numbers, mpz_t number)
{
    if (!numbers->source(numbers->context, numbers->taken, number)) {
        buffer_format(numbers->problem, "the print-out ends early, after %zu numbers",
                      numbers->taken);
        return false;
    }
    numbers->taken++;
    if (mpz_cmpabs(number, numbers->too_wide) < 0)
        return true;
    buffer_format(numbers->problem, "number %zu of the print-out has more than %u digits",
                  numbers->taken, numbers->digits);
    return false;
}

bool numbers_take_natural(struct numbers *numbers, mpz_t number)
{
    if (!take_any(numbers, number))
        return false;
    if (mpz_sgn(number) >= 0)
        return true;
    buffer_format(numbers->problem, "number %zu of the print-out is negative", numbers->taken);
    return false;
}

bool numbers_take_word(struct numbers *numbers, const char *what, uint64_t least, uint64_t most,
                       uint64_t *word)
{
    if (!take_any(numbers, numbers->number))
        return false;
    *word = number_magnitude(numbers->number);
    const bool is_word = mpz_sgn(numbers->number) >= 0 && mpz_size(numbers->number) <= WORD_LIMBS;
    if (is_word && *word >= least && *word <= most)
        return true;
    buffer_format(numbers->problem, "number %zu of the print-out is ", numbers->taken);
    buffer_integer(numbers->problem, numbers->number);
    buffer_format(numbers->problem, ", but should be %s, from %" PRIu64 " to %" PRIu64, what, least,
                  most);
    return false;
}

bool numbers_at_end(struct numbers *numbers)
{
    if (!numbers->source(numbers->context, numbers->taken, numbers->number))
        return true;
    buffer_format(numbers->problem, "the print-out goes on after the %zu numbers of a result",
                  numbers->taken);
    return false;
}
