/* The check of a deck's print-out against the reference interpreter, and the reading of a machine
 * out of a running deck's store. */
#ifndef ENGINE_VERIFY_VERIFY_H
#define ENGINE_VERIFY_VERIFY_H

#include "engine/verify/notes.h"

/* CHECK_NONE: the deck carries no machine or did not finish, the reference met one of its limits,
 * or no check was wanted. */
enum check { CHECK_NONE, CHECK_AGREE, CHECK_DISAGREE };

enum {
    USUAL_CHECK_STEPS = 1000000000, /* at -O3 */
    MOST_CHECKED_CELLS = 100000000, /* from the first that is visited or given to the last */
};

struct verdict {
    enum check check;
    /* The deck stopped for want of room, with the machine still running. So if the check agrees,
     * it does so only up to that step. */
    bool cut_short;
    unsigned turns; /* of the result's loop, if it has one, that the reference has confirmed */
    struct result *result; /* what the deck printed; NULL if that could not be decoded */
    struct buffer reason;  /* why it disagrees, or could not be decoded or checked */
};

static inline bool verdict_confirms_whole_run(const struct verdict *verdict)
{
    return verdict->check == CHECK_AGREE && !verdict->cut_short;
}

/* No construction takes more, even in a sweep. */
enum { MOST_STEPS_A_CARD = 64 };

/* Another emulator is taken to have read this many cards, unless the user says otherwise. */
enum { UNCOUNTED_CARDS = 1000000000 / MOST_STEPS_A_CARD };

/* How far the reference may go. */
struct check_limits {
    count_t cards_read; /* it goes no further than the deck could have in so many */
    uint64_t steps;     /* a longer run is not checked; NO_STEP_LIMIT for the level's default */
    /* Once the turns of an endless loop are confirmed, a later step is left unchecked, unless it is
     * near. */
    bool loop_suffices;
};

#define NO_CHECK_LIMITS ((struct check_limits){.cards_read = MOST_STEPS, .steps = NO_STEP_LIMIT})

/* Runs the reference as far as the step of the verdict's result, and through some turns of any
 * loop. Sets `check` and `turns` and, unless the two agree, `reason`. A terminal is shown the
 * progress, and a caught Ctrl-C ends the check. */
void verdict_check(struct verdict *verdict, const struct machine *machine,
                   struct check_limits limits);
/* Decodes `printed`, and checks it unless `limits` is NULL. */
struct verdict verdict_reach(const struct notes *notes, const char *printed,
                             const struct check_limits *limits);
/* What the store shows of a run that was interrupted before it printed. Nothing is checked. */
struct verdict verdict_so_far(const struct notes *notes, const struct engine *engine);
void verdict_free(struct verdict *verdict);

/* inspect.c inspects a running deck, as a debugger would: reads the Turing machine out of the live
 * store.
 *
 * A view is a card at which the store shows the machine between two steps; the notes list them.
 * Nothing else in the Engine knows how a deck keeps its machine, so a construction that keeps it in
 * another way has only these functions to serve. */

/* The steps counted so far, wherever the engine stands. */
void inspect_exact_steps(const struct notes *notes, const struct engine *engine, mpz_t steps);
/* The same, for a deck that does not keep runs, and so counts in a word. */
uint64_t inspect_steps(const struct notes *notes, const struct engine *engine);
bool inspect_at_view(const struct notes *notes, const struct engine *engine);
/* To be asked before each operation: the line of a program that the engine now starts to obey, or
 * NO_LINE. `latest` starts as NO_LINE, and is kept from one call to the next. */
uint32_t inspect_new_line(const struct notes *notes, const struct engine *engine, uint32_t *latest);
/* Whether a view at this card shows a branch that is only being tried. Steps go backward there. */
bool inspect_is_search(const struct notes *notes, uint32_t card);

/* Sets the engine to pause at a view, no later than the first with `steps` steps or more. The
 * engine must have been given the notes' `views` to watch. */
void inspect_watch_for(const struct notes *notes, struct engine *engine, mpz_srcptr steps);

/* Puts a machine's inputs in the store, as number cards would, before the deck begins to run. The
 * deck is for the same machine: with a cell to a column and no inputs, or else as rle_give_input
 * requires. False if it has no room for them. */
bool inspect_give_inputs(const struct notes *notes, struct engine *engine,
                         const struct machine *machine);

/* At a view or at the end, reads the machine out of the store; NULL if it holds none. It reads the
 * whole of each tape, and a `struct view` is for doing so often. */
struct result *inspect_result(const struct notes *notes, const struct engine *engine);

/* The machine in the store, followed through one run. Start from all zeros. At -O3 a refresh costs
 * the runs, and below that only the cells that can change.
 *
 * A step moves each head by at most one cell and writes only under it, so the steps between two
 * views bound what must be read again. The whole store is read at the first view and the last, and
 * whenever the steps and heads break that rule, as a deck with altered cards may. */
struct view {
    struct result *now;
    /* The rest is for tapes of cells. */
    struct cell_range changed[MOST_TAPES]; /* holds every cell that the latest refresh changed */
    bool *marked[MOST_TAPES]; /* for each stretch of the tape, whether any cell is not blank */
    bool valid;               /* whether the latest refresh succeeded */
};

void view_free(struct view *view);
/* Catches up with the engine, which stands at a view or at its end. Returns `now`, or NULL if the
 * store does not hold a machine. */
const struct result *view_refresh(struct view *view, const struct notes *notes,
                                  const struct engine *engine);

#endif
