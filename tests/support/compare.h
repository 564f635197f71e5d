/* The translator against the stepper, for the suites and the fuzzers. */
#ifndef TESTS_SUPPORT_COMPARE_H
#define TESTS_SUPPORT_COMPARE_H

#include "engine/run.h"
#include "engine/translate/translator.h"

/* engine_advance, without pausing for slices. */
static inline enum pause engine_run(struct engine *engine, count_t card_limit)
{
    enum pause pause = PAUSE_SLICE;
    while (pause == PAUSE_SLICE)
        pause = engine_advance(engine, card_limit);
    return pause;
}

enum { WITH_PROFILE = 1, WITH_WATCH = 2 };

struct engines_compared {
    const char *difference; /* NULL if nothing outside could tell the two apart */
    enum engine_state state;
    count_t cards_read;
    struct translator_statistics statistics;
};

/* Runs the deck both ways to `card_limit`, looking also at a few limits on the way. `observers` may
 * add a profile and a watch, on routines and cards of its own choosing. */
struct engines_compared compare_engines(const struct deck *deck, struct engine_options options,
                                        uint64_t card_limit, unsigned observers);

#endif
