/* Finds the numbers in a print-out's text. */
#include "tmc/machine/printout.h"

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

/* A source whose context is the address of a pointer into text. No place may be skipped. */
static bool number_from_text(void *context, size_t place, mpz_t number)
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

struct result *printout_read(const struct machine *machine, struct printout_layout layout,
                             const char *text, struct buffer *problem)
{
    return printout_decode(machine, layout, number_from_text, &text, problem);
}
