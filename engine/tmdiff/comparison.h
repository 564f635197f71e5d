/* Comparing a deck with the reference interpreter, and narrowing down a disagreement. */
#ifndef ENGINE_TMDIFF_COMPARISON_H
#define ENGINE_TMDIFF_COMPARISON_H

#include "tmc/compile.h"

/* An output is the first tape, from its first cell that is not blank to its last, with "_" for a
 * blank. One that is longer than this is cut soon after. */
enum {
    MOST_OUTPUT_BYTES = 1000000,
    UNENDED_OUTPUT_BYTES = 1000 /* if the machine has not stopped */
};

/* Where decks run. */
struct harness {
    /* Someone else's emulator, as a command for sh with {} where the deck's path goes; or NULL for
     * our own Engine, under --strict. */
    const char *emulator;
    uint64_t timeout;                    /* the emulator's seconds for one deck */
    void (*tamper)(struct buffer *deck); /* NULL, except in tests that plant a fault */
    uint64_t most_slices, most_cards;    /* at which our Engine gives a deck up; 0 for never */
    /* If not 0, machines need not stop: one that has not is checked only if the reference gets
     * there within so many steps. `most_cards` must then be set. */
    uint64_t check_steps;
    bool loop_suffices;    /* with `check_steps`; as in struct check_limits */
    struct buffer *output; /* NULL, or takes the output of a deck that agrees */
};

enum comparison_status {
    COMPARISON_AGREES,
    COMPARISON_DISAGREES, /* or fails to compile, though within the limits */
    COMPARISON_SKIPPED,   /* the machine is past a stated limit of this construction */
    COMPARISON_GIVEN_UP,  /* the deck needed more work than the harness allows */
    COMPARISON_NOT_RUN,   /* the emulator could not be run, so nothing is known */
};

/* One machine, compiled one way, run, and compared with the reference interpreter. */
struct comparison {
    enum comparison_status status;
    enum outcome outcome; /* as the deck printed them, if it agrees */
    uint32_t state;
    struct missing missing;
    uint64_t steps;
    size_t width;   /* cells to a column, if the deck packs them */
    bool unchecked; /* its result is past `check_steps`, and so is not known to differ */
    bool never_halts, used_rules, timed_out;
    struct error reason; /* why it did not agree */
};

/* A run that met a limit of the tape or the steps says nothing of how it would have gone on. */
static inline bool ended_by_itself(enum outcome outcome)
{
    return outcome != OUTCOME_RUNNING && !outcome_is_unknown(outcome);
}

/* One that has only a status and a reason. */
struct comparison comparison_failure(enum comparison_status status, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* The machine must stop, by itself or at its step limit, unless the harness has `check_steps`. */
struct comparison compare_machine(const struct harness *harness, const struct machine *machine,
                                  const struct construction *construction);
/* The same for a deck that is already written. */
struct comparison compare_deck(const struct harness *harness, const struct machine *machine,
                               struct buffer *text);
/* A deck that is loaded once, for any number of inputs; inspect_give_inputs says which decks serve.
 * NULL if it does not compile. */
struct shared_deck *shared_deck_new(const struct machine *machine,
                                    const struct construction *construction);
/* Accepts NULL. */
void shared_deck_free(struct shared_deck *shared);
ALLOW_SCOPED_POINTER(shared_deck)
/* As compare_machine, for a machine that differs from the deck's only in its inputs. */
struct comparison compare_shared(const struct harness *harness, struct shared_deck *shared,
                                 const struct machine *machine);
/* What a deck prints within so many cards, with no check; or NULL. The caller frees it. */
struct result *run_unchecked(const struct machine *machine, const struct construction *construction,
                             uint64_t most_cards);
/* The steps of the reference run, on tapes that may be endless; or NO_STEP_LIMIT if it has not
 * ended after `most_steps`. */
uint64_t reference_steps(const struct machine *machine, uint64_t most_steps);

/* Appends what the emulator prints. COMPARISON_AGREES says only that it ended; to run out of time
 * is to disagree, since the machine is known to stop. A bad status or a last message is left in the
 * reason as a clause, for use if the print-out proves wrong. Safe in any thread. */
struct comparison emulator_run(const struct harness *harness, struct buffer *deck,
                               struct buffer *printed);

/* A smaller machine on which the construction still disagrees. The caller frees it. */
struct machine *shrink_machine(const struct harness *harness, const struct machine *machine,
                               const struct construction *construction);
/* The fewest steps after which the deck and the reference differ. */
uint64_t find_first_difference(const struct harness *harness, const struct machine *machine,
                               const struct construction *construction);

#endif
