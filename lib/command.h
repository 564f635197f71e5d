/* What the commands share: options and exit statuses. */
#ifndef LIB_COMMAND_H
#define LIB_COMMAND_H

#include <stdio.h>

#include "lib/buffer.h"
#include "lib/error.h"

/* Exit statuses. Users' scripts rely on the numbers. */
enum status {
    STATUS_DONE = 0,
    STATUS_DISAGREE = 1,  /* a deck and the reference interpreter differ */
    STATUS_BAD_INPUT = 2, /* also a failure to write, or a lack of memory */
    STATUS_FAULT = 3,     /* the Engine could not obey a card */
    STATUS_MAX_CARDS = 4,
    STATUS_INTERRUPTED = 130 /* as a shell reports Ctrl-C */
};

enum { MOST_REPEATS = 16 };

struct texts {
    const char *items[MOST_REPEATS];
    size_t count;
};

/* One option, its help, and where its value goes: exactly one of the five pointers is set. */
struct command_option {
    const char *name;  /* one letter for -x, more for --xyz */
    const char *value; /* what help calls the value; NULL for a flag */
    const char *help;
    bool *flag;
    const char **text;
    struct texts *texts; /* for an option that may be repeated */
    uint64_t *number;
    uint64_t least, most; /* the bounds of `number` */
    struct number *vast;  /* for a number that may pass `most` at -O3 */
};

struct command {
    const char *name, *usage, *examples;
    const struct command_option *options; /* ends with a NULL name */
    /* Set by command_parse. */
    char **operands;
    size_t operand_count;
    bool answered;      /* --help or --version has been printed, and nothing is left to do */
    struct arena arena; /* holds vast numbers, until command_finish */
};

/* Returns whether there is work to do, which there is not after an error or an answer. Also
 * arranges that a closed pipe, a full disk and a lack of memory are reported. */
bool command_parse(struct command *command, int argc, char **argv, struct error *error);
/* Says what to report if memory runs out from now on: "out of memory while DOING FILE; ADVICE". */
void command_doing(const char *doing, const char *file, const char *advice);
/* Prints the error if there is one, flushes standard output, and returns the exit status. That of
 * a command which has `answered` is STATUS_DONE, if the answer could be written. */
int command_finish(struct command *command, enum status status, const struct error *error);

#endif
