/* What went wrong, and where. Libraries fill an error and return false or NULL; commands print. */
#ifndef LIB_ERROR_H
#define LIB_ERROR_H

#include <stdbool.h>
#include <stddef.h>

struct error {
    char file[1024]; /* empty when no file is to blame */
    size_t line;     /* 0 when no line is */
    char message[1024];
};

void error_set(struct error *error, const char *file, size_t line, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
void error_append(struct error *error, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* error_set as an expression that is false, for `return FAIL(...)`. */
#define FAIL(...) (error_set(__VA_ARGS__), false)

/* Writes `file:line: kind: message` to standard error, with `command` for a missing file. */
void error_print(const struct error *error, const char *command, const char *kind);

/* Finds what a misspelt word was meant to be: offer each candidate, then add the hint. */
struct suggestion {
    const char *word, *best;
    size_t distance;
};

void suggestion_offer(struct suggestion *suggestion, const char *candidate);
/* Appends " (did you mean ...?)" when a candidate came close. */
void suggestion_append(const struct suggestion *suggestion, struct error *error);

#endif
