/* Machines from text, in whichever format the content shows. */
#ifndef TMC_READ_READ_H
#define TMC_READ_READ_H

#include "lib/recognise.h"
#include "tmc/machine/machine.h"

/* What the command line changes in a machine. All zeros change nothing. */
struct overrides {
    struct texts inputs;
    struct number tape_length, head, max_steps;
    uint64_t digits;              /* in a column */
    const char *start, *encoding; /* NULL unless given */
    bool accept_by_halting;
};

enum remark_kind {
    REMARK_WARNING, /* the file may not mean what its author thinks */
    REMARK_NOTE,    /* a choice that the file left open, and that was made for it */
};

struct remark {
    enum remark_kind kind;
    size_t line; /* 0 if it is about the whole file */
    char *message;
};

/* Start from all zeros. Call reading_free afterwards, even if the reading failed. */
struct reading {
    struct overrides overrides;
    bool keep_endless; /* tapes with no length get none, and so there is no sizing run */
    bool takes_vast;   /* if not, a machine with vast numbers is refused */
    struct error error;
    VECTOR(struct remark) remarks; /* in the order they were made */
    /* The readers' own. */
    const char *text;
    size_t first_line;       /* of the file, since the text may be part of a deck or a list */
    struct machine *machine; /* that is being filled */
    struct arena scratch;    /* freed when the reader returns, so the machine needs copies */
    struct map places;       /* the first transition for each key; freed with `scratch` */
    bool inputs_taken;       /* by the reader, for a format with its own way of reading --input */
    size_t warnings;
    struct map warned; /* the formats of the warnings that are given only once */
};

/* Writes the remark to standard error, as error_print does. */
void remark_print(const struct remark *remark, const char *file);
/* Frees the remarks. The overrides and the error stay. */
void reading_free(struct reading *reading);

/* Each returns a machine, or NULL. Its tapes are placed, unless the reading keeps them endless.
 * `text` is as file_read leaves it. */
struct machine *machine_parse(const char *text, const char *file, size_t first_line,
                              struct reading *reading);
/* `argument` is a path, "-", or standard text itself. */
struct machine *machine_load(const char *argument, struct reading *reading);

/* Whether a file holds a machine on each line, and not one machine. */
bool looks_like_list(const char *text);

/* Whether the word is one of the textbooks' signs for the empty word. */
bool typed_means_empty(const char *word);

/* ---- pasted.c: the text of a file or an argument, less what copying and pasting added ---- */

/* Whether a command-line argument is standard text or a link, and not the name of a file. */
bool looks_like_standard_argument(const char *argument);
/* What messages call the argument. */
const char *pasted_name(const char *argument);
/* Makes odd spaces plain, and drops invisible characters, except where they may be symbols. */
void pasted_make_plain(struct buffer *text);
/* Fills the empty `text`, which the caller frees either way. A guess at the encoding leaves a
 * warning in `reading`. */
bool pasted_text(const char *argument, struct buffer *text, struct reading *reading);

#endif
