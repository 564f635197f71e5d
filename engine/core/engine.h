/* An Engine at work: its profile, its state, and what it writes. */
#ifndef ENGINE_CORE_ENGINE_H
#define ENGINE_CORE_ENGINE_H

#include "engine/core/deck.h"

/* Where the cards go, and how long the brass Engine would take under the timing model of the npm
 * emulator `analytical-engine`. aerun(1) states the model. */

/* Time is counted in ticks, so that every cost in the model is a whole number. */
enum {
    TICKS_A_SECOND = 20,
    TICKS_A_CARD = 10, /* read or wound */
    TICKS_A_PLACE = 2, /* that a number is stepped up or down */
};

/* The time that a stretch of cards takes, apart from reading them and reaching its first column. */
struct timing {
    uint64_t ticks;
    slot_t first, last; /* the columns accessed, if any is */
    bool accessed;
};

/* Each adds to the end of a stretch: one access to the store, or another stretch. */
void timing_access(struct timing *timing, slot_t column);
void timing_append(struct timing *timing, const struct timing *next);
/* Only multiplication and division look at their operands, and only they need any. */
bool timing_varies(enum mill_operation operation);
/* The ticks that the mill takes. */
uint64_t timing_of(enum mill_operation operation, mpz_srcptr a, mpz_srcptr b);

struct card_counts {
    count_t read;
    count_t wound; /* passed over by jumps, in either direction */
};

/* Cards are counted by section. The owner divides the deck into sections, and gives both arrays. */
struct profile {
    const uint32_t *sections;   /* by card */
    struct card_counts *counts; /* by section */
    struct card_counts counted; /* the sum of those */
    count_t ticks;              /* without TICKS_A_CARD */
    slot_t column;              /* where the store stands */
    uint32_t section;           /* the one last entered */
};

/* Counts the cards since the last call toward the section that was entered then. */
void profile_enter(struct profile *profile, uint32_t section, struct card_counts now);
/* Adds a stretch's time, with the travel to its first column. */
void profile_spend(struct profile *profile, const struct timing *timing);

/* The state of the Analytical Engine as it runs one deck. What a card means is its dialect's
 * affair; engine/run.h makes an engine and runs it. */

/* What the stepper reports to a listener. The column may be NO_SLOT, for a number card. */
enum event {
    EVENT_SUPPLY,   /* the column's value goes to the mill */
    EVENT_MOVE,     /* it is on its way to another column, or to none */
    EVENT_EMPTY,    /* the column is emptied; no value */
    EVENT_GIVE,     /* the column receives the value */
    EVENT_RESULT,   /* the mill has computed the value */
    EVENT_PAIR,     /* a pair is read: "column" is its place on the string; no value */
    EVENT_DISTANCE, /* the same for an operation card that holds a jump's distance */
};

typedef void engine_listener(void *context, enum event event, slot_t column, mpz_srcptr value);

struct engine_options {
    bool strict;             /* giving a value to a column that is not empty is a fault */
    bool card_by_card;       /* use only the stepper */
    FILE *printer;           /* takes the print-out as it comes; NULL keeps it in `printed` */
    FILE *log;               /* takes the attendant's remarks; NULL drops them */
    struct plot *plot;       /* takes a Fourmilab deck's curves; NULL drops them */
    struct profile *profile; /* NULL unless wanted */
    const bool *watched;     /* by card, for `watch`; NULL unless wanted */
    FILE *block_listing;     /* takes each block as it is translated; NULL unless wanted */
    /* For tests: translate at second sight, make no native code, and hold only this much. */
    bool eager, threaded;
    size_t cache_bytes;
};

enum engine_state { ENGINE_RUNNING, ENGINE_STOPPED, ENGINE_FAULT };

struct engine {
    const struct deck *deck;
    struct engine_options options;
    enum engine_state state;
    struct error fault; /* what went wrong, in ENGINE_FAULT */
    struct position position;
    struct card_counts cards;
    struct store store;
    struct mill mill;
    struct buffer printed;
    int log_problem; /* an errno value, once the log can take no more */

    void *dialect_state; /* whatever else the card language must remember */
    bool tracing; /* the deck wants every card and value logged, which only the stepper does */

    uint64_t watch;            /* pause on this many more arrivals at a watched card; 0 for never */
    bool watch_fired;          /* the arrival here has been counted */
    struct progress *progress; /* if not NULL, cleared before anything is printed or logged */
    engine_listener *listener; /* may be NULL; translated code does not call it */
    void *listener_context;
    struct translator *translator; /* opaque here; NULL when running card by card */
};

/* The rest is for the dialects' steppers. */

/* Reports an event to the listener. `value` is the slot that holds it, or NO_SLOT. */
static inline void engine_notify(const struct engine *engine, enum event event, slot_t column,
                                 slot_t value)
{
    if (!engine->listener)
        return;
    mpz_srcptr number = value == NO_SLOT ? NULL : STORE_NUMBER(&engine->store, value);
    engine->listener(engine->listener_context, event, column, number);
}

/* Add to the profile, if any, the time of an access to the store or of a computation. */
void engine_time_access(const struct engine *engine, slot_t column);
void engine_time_mill(const struct engine *engine, enum mill_operation operation, slot_t a,
                      slot_t b);

/* What a deck writes: its print-out, and its own cards. It may come from a stranger, so its control
 * characters are shown and never obeyed. */

/* Keeps line ends and tabs; any other control character is only shown. Cuts `text` into pieces in
 * place. False if the stream has failed. */
bool output_lines(char *text, FILE *out);
/* Call after adding to `printed`. Sends the text to the printer, or leaves it there if there is
 * none. Ends the run if the printer fails, or if too much has been kept. */
void engine_flush_printed(struct engine *engine);
/* Writes a row of a listing or a trace as a line, and empties it for the next. */
void output_row(struct buffer *row, FILE *out);

#endif
