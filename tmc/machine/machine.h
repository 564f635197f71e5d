/* A Turing machine, as every reader leaves it. Symbol 0 is the blank. */
#ifndef TMC_MACHINE_MACHINE_H
#define TMC_MACHINE_MACHINE_H

#include "lib/lib.h"

enum {
    MOST_TAPES = 8,
    MOST_SYMBOLS = 256,
    MOST_STATES = 100000,
    MOST_TRANSITIONS = 3000000,
    MOST_TABLE_ENTRIES = 4000000, /* states times symbols */
    MOST_CELLS = 10000000,        /* on one tape */
    MOST_NAME_BYTES = 200,
    BLANK_SYMBOL = 0,
    ANY = MOST_SYMBOLS, /* reads every symbol, or writes what was read */
};

#define MOST_STEPS ((uint64_t)INT64_MAX)
#define NO_STEP_LIMIT NOT_GIVEN

/* A move is what it adds to the head. */
enum { MOVE_LEFT = -1, MOVE_STAY = 0, MOVE_RIGHT = 1 };

/* Of the head. Decks count on these numbers. */
enum side { LEFT_SIDE, RIGHT_SIDE, SIDES };

static inline enum side other_side(enum side side)
{
    return side == LEFT_SIDE ? RIGHT_SIDE : LEFT_SIDE;
}

/* The numbers are those that decks print. OUTCOME_RUNNING is 0, so an outcome is true once the run
 * has ended. */
enum outcome {
    OUTCOME_RUNNING,
    OUTCOME_HALT,
    OUTCOME_ACCEPT,
    OUTCOME_REJECT, /* in a rejecting state, or with no matching transition where it could accept */
    OUTCOME_STUCK,  /* no transition matches */
    OUTCOME_OFF_TAPE,
    OUTCOME_STEP_LIMIT,
    OUTCOME_OUT_OF_STORE, /* a search, or a tape of runs, has run out of room */
    OUTCOME_COUNT
};

/* Files refer to a symbol or state by its name, which is unique; reports show its label. */
struct symbol {
    const char *name, *label;
};

struct state {
    const char *name, *label;
    enum outcome ending;   /* OUTCOME_RUNNING unless it is a halting state */
    bool accepts_if_stuck; /* it may be left, but accepts where no transition matches */
    /* In the author's file, or 0: where it is declared; or, in a format that declares none, where
     * its transitions start, and failing that where it is first named. */
    uint32_t line;
    /* Its part of the machine's transitions, set by machine_finish. */
    uint32_t first_transition, transition_count;
};

/* Of a state's transitions, the first that matches on every tape is taken. */
struct transition {
    uint32_t from;
    uint16_t read[MOST_TAPES], write[MOST_TAPES];
    int16_t move[MOST_TAPES];
    uint32_t to;
    uint32_t line; /* in the file, or 0 */
};

/* The leading bytes of a transition say when it applies. Entries for absent tapes are zero. */
#define TRANSITION_KEY_SIZE offsetof(struct transition, write)

/* All but the line, which two transitions may differ in and still be the same. */
#define TRANSITION_MEANING_SIZE offsetof(struct transition, line)

/* A tape with no length is endless: both ways, or only to the right if its head has a
 * cell. Either all of a machine's tapes are endless, or none is. */
struct tape {
    struct number length, head, origin; /* missing until a reader or tapes_place decides */
    VECTOR(uint8_t) input;              /* written from the cell `origin` on */
    uint32_t lead;                      /* symbols of the input left of the head, for tapes_place */
    size_t line;                        /* of its declaration, or 0 */
};

/* Where the lengths of a machine's tapes come from. */
enum lengths {
    LENGTHS_GIVEN,   /* by its file or the user, if it has any */
    LENGTHS_SIZED,   /* by a run to its end */
    LENGTHS_DEFAULT, /* a guess, so that off-tape is our answer and not the machine's */
};

struct machine {
    const char *file, *name, *description;
    const char *source; /* the author's file, or NULL; it is `file` unless that is a deck */
    VECTOR(struct symbol) symbols;
    VECTOR(struct state) states;
    /* machine_finish groups these by state, keeping their order. */
    VECTOR(struct transition) transitions;
    struct tape tapes[MOST_TAPES];
    size_t tape_count;
    enum lengths lengths;
    uint32_t start;
    bool nondeterministic; /* every transition that matches starts a branch */
    struct number max_steps;
    uint32_t digits; /* in a column of its -O3 deck, which bound its numbers and its run */
    struct map symbol_names, state_names; /* to their numbers */
    struct arena arena;                   /* holds every string and wide number above */
};

/* The numbers as words, for whatever holds a tape cell by cell or counts steps one by one. A number
 * that is missing, or too large for that, reads as the largest word. */
static inline uint32_t tape_length(const struct tape *tape)
{
    return (uint32_t)MIN(number_word(tape->length), UINT32_MAX);
}

static inline uint32_t tape_head(const struct tape *tape)
{
    return (uint32_t)MIN(number_word(tape->head), UINT32_MAX);
}

static inline uint32_t tape_origin(const struct tape *tape)
{
    return (uint32_t)MIN(number_word(tape->origin), UINT32_MAX);
}

static inline bool tape_has_end(const struct tape *tape, enum side side)
{
    return tape->length.is_given || (side == LEFT_SIDE && tape->head.is_given);
}

static inline uint64_t machine_step_limit(const struct machine *machine)
{
    return number_word(machine->max_steps);
}

/* One unplaced tape, no step limit and nothing else. `file` is for messages. */
struct machine *machine_new(const char *file);
void machine_free(struct machine *machine);
ALLOW_SCOPED_POINTER(machine)

/* Each appends, or fails on a limit, a repeated name or a name that XML cannot hold. A NULL label
 * is the name. */
bool machine_add_symbol(struct machine *machine, const char *name, const char *label, size_t line,
                        struct error *error);
bool machine_add_state(struct machine *machine, const char *name, const char *label, size_t line,
                       struct error *error);
bool machine_add_transition(struct machine *machine, const struct transition *transition,
                            struct error *error);
/* Call after the last transition. */
bool machine_finish(struct machine *machine, struct error *error);

/* The state that a misspelt name may have been meant for. */
struct suggestion machine_suggest_state(const struct machine *machine, const char *name);

/* The most transitions that any state has. */
uint32_t machine_most_transitions(const struct machine *machine);
/* How a run ends when no transition matches, unless it is in a stopping state. */
enum outcome machine_unmatched(const struct machine *machine);
/* How it ends in this state. `otherwise` is machine_unmatched, which is slow to ask for often. */
enum outcome state_unmatched(const struct state *state, enum outcome otherwise);
/* Whether every symbol's name is one character, so that words need no spaces. */
bool machine_has_letters(const struct machine *machine);
bool machine_is_endless(const struct machine *machine);
/* Whether a number passes MOST_CELLS or MOST_STEPS. Only -O3 can then compile the machine, and the
 * interpreter cannot run it as it is. */
bool tape_is_vast(const struct tape *tape);
bool machine_is_vast(const struct machine *machine);
/* Whether it is of the kind that -O3 takes: deterministic, with one tape. */
bool machine_suits_runs(const struct machine *machine);
const char *outcome_name(enum outcome outcome);
/* An endless tape placed on as few cells as hold its head and input, or any other as it is. The
 * copy shares the input. */
struct tape tape_at_shortest(const struct tape *tape);
/* Whether it was one of our limits that ended the run, and not the machine. */
bool outcome_is_unknown(enum outcome outcome);
/* The tape's cells before the first step. The caller frees them. */
uint8_t *tape_cells(const struct tape *tape);

/* With no step limit, a run at -O3 is out of store at 10 to this power steps: 10^49 in Babbage's
 * columns. That leaves a deck room to add two counts. */
static inline uint32_t most_count_digits(const struct machine *machine)
{
    return machine->digits - 1;
}

/* How far a machine with one tape may go at -O3, where lengths and steps may fill a column. */
struct extent {
    mpz_t head, origin; /* the numbers of the cells where the head and the input start */
    /* The cells left of the head, and those from the head on. An endless side has more than the
     * steps can cross, so that it needs no case of its own. */
    mpz_t cells[SIDES];
    mpz_t most_steps;
    enum outcome at_most_steps;
};

struct extent extent_new(const struct machine *machine);
void extent_free(struct extent *extent);

/* Cells from `first` up to, but without, `end`. */
struct cell_range {
    int64_t first, end;
};

static inline bool range_is_empty(struct cell_range range)
{
    return range.end <= range.first;
}

/* The least range that holds both. An empty one counts for nothing. */
static inline struct cell_range range_join(struct cell_range a, struct cell_range b)
{
    if (range_is_empty(a))
        return b;
    if (range_is_empty(b))
        return a;
    return (struct cell_range){MIN(a.first, b.first), MAX(a.end, b.end)};
}

/* The cells that are in both; all zeros if there are none. */
static inline struct cell_range range_intersect(struct cell_range a, struct cell_range b)
{
    const struct cell_range both = {MAX(a.first, b.first), MIN(a.end, b.end)};
    if (range_is_empty(both))
        return (struct cell_range){0};
    return both;
}

#endif
