/* The machines of a campaign: those of a class, random ones, and those in files. */
#ifndef ENGINE_TMDIFF_SOURCE_H
#define ENGINE_TMDIFF_SOURCE_H

#include "tmc/read/read.h"

/* Every machine of a class, such as those with 3 states and 2 symbols. */

enum { MOST_CLASS_ENTRIES = 12, DEFAULT_CLASS_STEPS = 200, MOST_CLASS_STEPS = 100000 };

/* The places in an entry. */
enum { ENTRY_WRITE, ENTRY_MOVE, ENTRY_STATE, ENTRY_LETTERS };

/* Tree normal form: a machine is run until it needs a transition that it lacks, and its children
 * fill that one in every way that differs by more than a renaming or a mirror. */
struct class_node {
    char entries[MOST_CLASS_ENTRIES][ENTRY_LETTERS]; /* as in standard text: "1RB" or "---" */
};

struct enumeration {
    size_t states, symbols;
    uint64_t steps; /* a machine that lacks nothing for this long has no children */
    VECTOR(struct class_node) pending; /* a stack, so the tree is walked depth first */
};

/* `name` is such as "3x2". */
bool enumeration_start(struct enumeration *enumeration, const char *name, uint64_t steps,
                       struct error *error);
/* Appends the next machine as standard text. False when there are no more. */
bool enumeration_next(struct enumeration *enumeration, struct buffer *text);

/* Random machines. The same seed and number always give the same one. */

/* A machine that stops, within `most_steps` if not sooner, and a width for -O2 (0 to choose). */
struct machine *random_machine(uint64_t seed, uint64_t number, uint64_t most_steps,
                               size_t *cells_per_column);

/* For -O3: a deterministic machine that runs long enough to use rules, but stops within
 * `most_steps`. Its one tape may be endless. */
struct machine *long_machine(uint64_t seed, uint64_t number, uint64_t most_steps);

/* Where a campaign's machines come from. A source numbers them from 0, always in the same order. */

/* An option's value, or its default. */
static inline uint64_t given_or(uint64_t value, uint64_t fallback)
{
    return value == NOT_GIVEN ? fallback : value;
}

/* Set exactly one of `enumeration.states`, `count` and `files`, and start the rest from zeros. */
struct source {
    struct enumeration enumeration;
    uint64_t seed, count; /* of random machines */
    VECTOR(const char *) files;
    uint64_t max_steps;         /* or NOT_GIVEN */
    struct overrides overrides; /* what else the command line changes in a machine from a file */
    bool for_runs;              /* only -O3 is tried, which needs no ends to a tape */
    bool census;                /* the same for a class, whose machines then get no step limit */

    uint64_t next; /* the next task's number, which counts those of every shard */
    size_t next_file;
    const char *file;   /* what messages call the one that is open */
    struct buffer text; /* all that it holds */
    bool is_list;       /* of standard text, with a machine on each line */
    char *rest;         /* what is unread, or NULL */
    size_t line;        /* the latest of a list; 0 otherwise */
    struct arena arena; /* holds the paths that were found in folders */
};

/* Enough to make one machine, which is the slow part and needs no lock. */
struct task {
    uint64_t number;
    const char *file;        /* NULL for a random or enumerated machine */
    size_t line;             /* in a list; 0 otherwise */
    struct buffer text;      /* a whole file, or standard text; the task's owner frees it */
    size_t cells_per_column; /* that source_make draws for a random machine; or 0, to choose */
};

/* Adds a file; or all the files under a folder in order of name, but for litter and for `list`,
 * which may be NULL. A folder that gives none is added itself, to be reported when it is read. */
void source_add(struct source *source, const char *path, const char *list,
                const struct outputs *outputs);
/* Reads one of the files, and says so if its encoding had to be guessed. */
bool source_open(struct source *source, const char *path, struct error *error);
/* The text of the next machine in that file, or NULL. */
const char *source_next_text(struct source *source);
/* False at the end, or with a message in `error`. */
bool source_next(struct source *source, struct task *task, struct error *error);
/* A machine, or NULL. It is sure to stop, unless the source is `for_runs`. */
struct machine *source_make(const struct source *source, struct task *task, struct error *error);
void source_free(struct source *source);

#endif
