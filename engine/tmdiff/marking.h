/* Marking a class's machines on a list of words. */
#ifndef ENGINE_TMDIFF_MARKING_H
#define ENGINE_TMDIFF_MARKING_H

#include "engine/tmdiff/comparison.h"
#include "engine/tmdiff/source.h"

/* csv.c: the cells of a spreadsheet saved as text. */

#define SPACES " \t\v\f"

/* Start from all zeros. The owner frees both parts. */
struct row {
    struct buffer text; /* the cells, each with its terminator */
    VECTOR(size_t) starts;
};

/* Returns the start of the next row. */
const char *row_split(const char *at, char separator, struct row *row);
/* Empty past the row's end. */
const char *row_cell(const struct row *row, size_t column);
/* Appends what stood between two quotes. */
void csv_unquote(struct buffer *out, const char *at, const char *end);
void csv_write_cell(const char *text, struct buffer *out);

/* A teacher's list of words, each perhaps with the verdict and the output that it should get. */

enum { MOST_LIST_BYTES = 64 << 20, MOST_SPELT_WORDS = 1000000 };

struct word {
    const char *text;
    enum outcome expected; /* OUTCOME_ACCEPT, OUTCOME_REJECT, or OUTCOME_RUNNING for none */
    const char *output;    /* that is expected, or NULL */
    size_t line;           /* in the list, or 0 */
};

/* Start from all zeros. */
struct word_list {
    struct buffer text; /* as file_read leaves it */
    /* Those of a space, a comma and a semicolon that the machines expect within a word, and that
     * are therefore no sign of another column. */
    struct buffer inner_separators;
    bool has_model; /* which says what to expect where the list does not */

    VECTOR(struct word) words;
    struct error warning; /* its message is empty if there is none */
    struct arena arena;   /* holds the words' strings */
};

/* Fills `words` from the list's `text`, which it spoils. There must be at least one. */
bool word_list_parse(struct word_list *list, const char *file, struct error *error);
/* Adds every word of at most `longest` symbols, shortest first. Each character of `symbols` is a
 * symbol, unless white space parts them. */
bool word_list_spell(struct word_list *list, const char *symbols, uint64_t longest,
                     struct error *error);
/* The verdict that the text names, in any letter case; or OUTCOME_RUNNING. */
enum outcome verdict_named(const char *text);
void word_list_free(struct word_list *list);

static inline bool word_is_test(const struct word *word)
{
    return word->expected != OUTCOME_RUNNING || word->output;
}

static inline const char *word_shown(const struct word *word)
{
    return *word->text ? word->text : "ε";
}

/* Every word on every machine. Run n is word n % words on machine n / words. A model is machine 0,
 * so what is expected of a run is settled only when all have ended. */

enum {
    DEFAULT_WORD_STEPS = 100000,
    MOST_RUNS = 10000000,
    MOST_WARNINGS = 10, /* of each kind */
};

/* One word on one machine. */
struct mark {
    const struct word *word;
    bool done;   /* false in another shard, after a signal, or if the model has no answer */
    bool failed; /* set by marking_finish */
    bool never_halts;
    bool searches;   /* the machine is nondeterministic */
    bool output_cut; /* only its start is kept */
    /* A byte each, since there may be millions of marks. */
    enum outcome outcome : 8; /* OUTCOME_RUNNING if no deck gave one that the reference confirms */
    enum outcome verdict : 8; /* OUTCOME_ACCEPT, OUTCOME_REJECT, or OUTCOME_RUNNING for neither */
    uint64_t steps;
    const char *state, *output; /* NULL if there is no outcome */
    const char *missing;        /* the transition for want of which it stopped, in words; or NULL */
    const char *reason;         /* what the outcome alone would not explain, or NULL */
};

/* One machine that was handed in. */
struct entrant {
    const char *name; /* as the report gives it */
    const char *file, *text;
    size_t line;
    unsigned separators;   /* a bit for each of WORD_SEPARATORS that its words may hold */
    struct map long_names; /* of its symbols; if it has any, spaces must part a word's symbols */
    const char *problem;   /* why it could not be read, or NULL */
    size_t problem_line;   /* or 0 */
    struct map said;       /* the remarks on it that have been printed */
};

/* Start with what the teacher asks for, and the rest from zeros. */
struct marking {
    const char *inputs, *model;        /* paths, or NULL */
    const char *alphabet;              /* or NULL */
    uint64_t up_to;                    /* or NOT_GIVEN */
    struct texts accepting, rejecting; /* names of states */
    bool outputs;                      /* the model's are expected, and not its verdicts */
    bool only_failures;
    bool on_one_screen; /* the report and the errors go to the same terminal */
    struct word_list list;
    VECTOR(struct entrant) entrants;
    struct mark *marks;
    struct overrides overrides;
    bool default_limit;  /* --max-steps was not given */
    struct map letters;  /* every character of a symbol that some machine names */
    struct map states;   /* the names and labels of those that get a verdict by their name */
    const char *warning; /* that the marks may mean nothing, or NULL */
    size_t unreadable, left_out;
    uint64_t failures;
    struct arena arena; /* holds the strings */
};

struct work;

/* The first entrant that is to be marked. */
static inline size_t marking_first(const struct marking *marking)
{
    return marking->model ? 1 : 0;
}

static inline bool marking_is_model_run(const struct marking *marking, uint64_t run)
{
    return marking && run < marking_first(marking) * marking->list.words.count;
}

/* Reads the words, the model and all the source's machines, and prints the errors and remarks on
 * those. Fails only if the words or the model are bad. The source then numbers the runs. */
bool marking_start(struct marking *marking, struct source *source, struct error *error);
/* Appends the word as this machine must be given it. */
void marking_spell(const struct entrant *entrant, const char *word, struct buffer *out);
/* The machine with the word on its first tape, and tapes that may be endless; or NULL. Whatever the
 * reading held is freed. */
struct machine *marking_parse(const struct marking *marking, const struct entrant *entrant,
                              const char *word, struct reading *reading);
/* Any new warnings in the work's reading are printed, in place of the progress line. */
void marking_record(struct marking *marking, struct work *work, struct progress *progress);
/* Takes what is expected from the model, and finds the runs that fail. Fails if the model answers
 * for no word, so that there is nothing to mark. */
bool marking_finish(struct marking *marking, struct error *error);
void marking_free(struct marking *marking);

/* Appends the shell command that shows a run step by step. False if there is none, since the
 * machine came from standard input. */
bool explain_run(const struct marking *marking, const struct entrant *entrant,
                 const struct mark *mark, struct buffer *out);

void marking_text(const struct marking *marking, struct buffer *out);
void marking_csv(const struct marking *marking, struct buffer *out);
/* Adds keys to the campaign's object. */
void marking_json(const struct marking *marking, struct json *json);

#endif
