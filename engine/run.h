/* Reading a deck and running it: all that the commands need of the Engine. */
#ifndef ENGINE_RUN_H
#define ENGINE_RUN_H

#include "engine/core/engine.h"

/* Reads a deck in whichever card language it is written. `text` is a deck, as file_read leaves it,
 * and stays the caller's. NULL on failure. */
struct deck *deck_parse(const char *text, const char *file, const struct deck_options *options,
                        struct error *error);

/* Running a deck. The translator and the stepper are two ways to move the same engine, and nothing
 * outside can tell which one did. */

#define NO_CARD_LIMIT (~(count_t)0)

/* The deck and whatever the options point to must outlive the engine. */
struct engine *engine_new(const struct deck *deck, const struct engine_options *options);
void engine_free(struct engine *engine);
/* Puts it back as it was before the first operation, but keeps the code that it has translated. */
void engine_restart(struct engine *engine);

/* One operation of a running engine, by the stepper. False, with nothing done, if `watch` fires. */
bool engine_step(struct engine *engine);

/* Why a run has come back to its caller. */
enum pause {
    PAUSE_SLICE, /* a few milliseconds have passed; call again */
    PAUSE_END,   /* the engine's `state` says how */
    PAUSE_LIMIT, /* the card limit is reached */
    PAUSE_WATCH, /* the engine's `watch` has counted down */
};

/* Runs on, at most to the first operation boundary with `card_limit` or more cards read. */
enum pause engine_advance(struct engine *engine, count_t card_limit);

#endif
