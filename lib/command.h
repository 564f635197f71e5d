/* What the three commands share: options, exit statuses and manners on a terminal. */
#ifndef LIB_COMMAND_H
#define LIB_COMMAND_H

#include <stdio.h>

#include "lib/buffer.h"
#include "lib/error.h"

enum status {
    STATUS_DONE,
    STATUS_DISAGREE,
    STATUS_BAD_INPUT,
    STATUS_FAULT,
    STATUS_MAX_CARDS,
    STATUS_INTERRUPTED = 130
};

enum { MOST_REPEATS = 16 };

struct texts {
    const char *items[MOST_REPEATS];
    size_t count;
};

/* One option, its help, and where its value goes: exactly one of the four pointers is set. */
struct command_option {
    const char *name;  /* one letter for -x, more for --xyz */
    const char *value; /* what help calls the value; NULL for a flag */
    const char *help;
    bool *flag;
    const char **text;
    struct texts *texts;
    uint64_t *number;
    uint64_t least, most;
};

/* What a number option holds until it is given. */
#define NOT_GIVEN UINT64_MAX

struct command {
    const char *name, *usage, *examples;
    const struct command_option *options; /* ends with a NULL name */
    /* Set by command_parse. */
    char **operands;
    size_t operand_count;
    bool answered; /* --help or --version has been printed, and nothing is left to do */
};

/* Also arranges that a closed pipe, a full disk and a lack of memory are reported. */
bool command_parse(struct command *command, int argc, char **argv, struct error *error);
/* Prints the error if there is one, flushes standard output, and returns the exit status. */
int command_finish(const struct command *command, enum status status, const struct error *error);

enum colour { COLOUR_BAD = 31, COLOUR_GOOD = 32, COLOUR_NOTE = 35 };

/* Appends text, in colour if `stream` is a terminal and NO_COLOR is not set. */
void command_colour(struct buffer *buffer, FILE *stream, enum colour colour, const char *text);

/* A line on a terminal's standard error, which appears once the work has lasted a second. */
struct progress {
    double started, shown;
    bool terminal, visible;
};

double command_seconds(void);
struct progress progress_start(void);
bool progress_due(const struct progress *progress);
void progress_show(struct progress *progress, const char *line);
void progress_clear(struct progress *progress);

#endif
