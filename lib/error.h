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

/* What messages call the command, where no file is to blame. command_parse sets it. */
extern const char *command_name;

/* Each writes `file:line: kind: message` to standard error. The kinds are "error", "warning" and
 * "note". */
void error_print(const struct error *error, const char *kind);
void error_tell(const char *kind, const char *file, size_t line, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

enum { LONGEST_SUGGESTION = 32 };

/* Finds what a misspelt word was meant to be. Start with the word, and offer each candidate. */
struct suggestion {
    const char *word, *best;
    size_t distance;
    char hint[2 * LONGEST_SUGGESTION]; /* " (did you mean ...?)", or empty if none came close */
};

void suggestion_offer(struct suggestion *suggestion, const char *candidate);

#endif
