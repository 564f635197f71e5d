/* Sweeps, which take the head over a whole column of cells at once.
 *
 * Machines that run long mostly sweep back and forth over repeating patterns. For each way of
 * entering a column, the table alone says what becomes of a column filled with a short pattern.
 * The machine's input plays no part.
 */
#include "tmc/lower/packed/context.h"

#include <string.h>

enum {
    MOST_PATTERNS = 16, /* of one period, unless that is one cell */
    LONGEST_PERIOD = 4,
    MOST_FOR_AN_ENTRY = 6,  /* each costs ten cards whenever the head enters that way */
    MOST_STEPS_A_CELL = 16, /* a head that takes more may never leave */
    MOST_WORK = 2000000,    /* steps tried in all, to keep compiling quick */
};

struct finder {
    struct sweeps *sweeps;
    const struct match *match;
    size_t width;
    size_t work; /* so far, against MOST_WORK */
};

/* Runs the machine over `before`, fills in the rest of the sweep, and says whether the head came
 * out at the far end. */
static bool crosses(struct finder *finder, struct sweep *sweep)
{
    const int64_t width = (int64_t)finder->width;
    const int64_t most_steps = MOST_STEPS_A_CELL * width;
    int64_t at = 0; /* counted from the end at which the head enters */
    memcpy(sweep->after, sweep->before, finder->width);
    sweep->next = sweep->state;
    for (sweep->steps = 0; at >= 0 && at < width && sweep->steps < most_steps; sweep->steps++) {
        const struct transition *transition =
            match_transition(finder->match, sweep->next, sweep->after[at]);
        if (!transition)
            break;
        if (transition->write[0] != ANY)
            sweep->after[at] = (uint8_t)transition->write[0];
        if (sweep->toward == RIGHT_SIDE)
            at += transition->move[0];
        else
            at -= transition->move[0];
        sweep->next = transition->to;
    }
    finder->work += finder->width + sweep->steps;
    return at == width;
}

/* Whether it is new, and its entry has room for it. A pattern comes again at twice its period. */
static bool is_wanted(const struct finder *finder, const struct sweep *sweep)
{
    size_t same_entry = 0;
    for (size_t i = 0; i < finder->sweeps->count; i++) {
        const struct sweep *other = &finder->sweeps->items[i];
        if (other->state != sweep->state || other->toward != sweep->toward)
            continue;
        if (memcmp(other->before, sweep->before, finder->width) == 0)
            return false;
        same_entry++;
    }
    return same_entry < MOST_FOR_AN_ENTRY;
}

/* The digits of `pattern`, in the base of the alphabet, are the `period` cells that repeat. */
static void try_pattern(struct finder *finder, size_t entry, size_t period, size_t pattern)
{
    const size_t symbols = finder->match->symbols;
    struct sweep *sweep = &finder->sweeps->items[finder->sweeps->count];
    sweep->state = (uint32_t)(entry / SIDES);
    sweep->toward = (enum side)(entry % SIDES);
    for (size_t i = 0; i < period; i++) {
        sweep->before[i] = (uint8_t)(pattern % symbols);
        pattern /= symbols;
    }
    for (size_t i = period; i < finder->width; i++)
        sweep->before[i] = sweep->before[i - period];
    if (crosses(finder, sweep) && is_wanted(finder, sweep))
        finder->sweeps->count++;
}

static void try_period(struct finder *finder, const bool arrives[], size_t period, size_t patterns)
{
    for (size_t entry = 0; entry < finder->match->machine->states.count * SIDES; entry++) {
        if (!arrives[entry])
            continue;
        for (size_t pattern = 0; pattern < patterns; pattern++) {
            if (finder->sweeps->count == MOST_SWEEPS || finder->work >= MOST_WORK)
                return;
            try_pattern(finder, entry, period, pattern);
        }
    }
}

void sweeps_find(struct sweeps *sweeps, const struct match *match, size_t width,
                 const bool arrives[])
{
    struct finder finder = {.sweeps = sweeps, .match = match, .width = width};
    /* Shortest first, so that the limits fall on the longer patterns. */
    size_t patterns = match->symbols;
    for (size_t period = 1; period <= LONGEST_PERIOD; period++) {
        try_period(&finder, arrives, period, patterns);
        patterns *= match->symbols;
        if (patterns > MOST_PATTERNS)
            break;
    }
}
