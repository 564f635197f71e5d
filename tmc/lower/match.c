/* Builds the rows of each state from its last transition to its first, so that whatever a row falls
 * back on exists already. Where several transitions match, the first in the file wins. */
#include "tmc/lower/lower.h"

enum { MOST_ENTRIES = 4 * MOST_TABLE_ENTRIES };

static const struct match_entry no_match = {MATCH_NONE, 0};

/* A transition that may yet match. */
struct candidate {
    uint32_t transition;
    uint16_t symbol; /* the key, while it is being sorted */
};

static uint16_t read_of(const struct match *match, struct candidate candidate, size_t tape)
{
    return match->machine->transitions.items[candidate.transition].read[tape];
}

static struct match_entry add_row(struct match *match, size_t tape,
                                  const struct match_entry entries[])
{
    if (match->entries.count >= MOST_ENTRIES)
        match->too_large = true;
    if (match->too_large)
        return no_match;
    for (size_t i = 0; i < match->symbols; i++)
        VECTOR_PUSH(match->entries, entries[i]);
    VECTOR_PUSH(match->tapes, (uint8_t)tape);
    return (struct match_entry){MATCH_ROW, (uint32_t)match->tapes.count - 1};
}

/* By symbol, and then in file order. */
static int compare_candidates(const void *first, const void *second)
{
    const struct candidate *a = first;
    const struct candidate *b = second;
    if (a->symbol != b->symbol)
        return a->symbol - b->symbol;
    return (int)a->transition - (int)b->transition; /* MOST_TRANSITIONS is far below INT_MAX */
}

static struct match_entry search(struct match *match, struct candidate transitions[], size_t count,
                                 size_t tape, struct match_entry otherwise);

/* All these transitions name a symbol on this tape, so one row can share them out. */
static struct match_entry search_by_symbol(struct match *match, struct candidate transitions[],
                                           size_t count, size_t tape, struct match_entry otherwise)
{
    struct match_entry entries[MOST_SYMBOLS];
    for (size_t i = 0; i < match->symbols; i++)
        entries[i] = otherwise;
    for (size_t i = 0; i < count; i++)
        transitions[i].symbol = read_of(match, transitions[i], tape);
    qsort(transitions, count, sizeof *transitions, compare_candidates);
    for (size_t first = 0, end = 0; first < count; first = end) {
        const uint16_t symbol = read_of(match, transitions[first], tape);
        while (end < count && read_of(match, transitions[end], tape) == symbol)
            end++;
        entries[symbol] = search(match, transitions + first, end - first, tape + 1, otherwise);
    }
    return add_row(match, tape, entries);
}

static bool is_wild(const struct match *match, struct candidate candidate, size_t tape)
{
    return read_of(match, candidate, tape) == ANY;
}

/* The entry that finds the first of `transitions` to match, or else leads to `otherwise`. They
 * match on earlier tapes, and are in file order. Each run of them, with or without the wildcard on
 * this tape, falls back on the next. */
static struct match_entry search(struct match *match, struct candidate transitions[], size_t count,
                                 size_t tape, struct match_entry otherwise)
{
    if (tape == match->machine->tape_count)
        return (struct match_entry){MATCH_TRANSITION, transitions[0].transition};
    size_t end = count;
    while (end > 0 && !match->too_large) {
        const bool wild = is_wild(match, transitions[end - 1], tape);
        size_t first = end - 1;
        while (first > 0 && is_wild(match, transitions[first - 1], tape) == wild)
            first--;
        if (wild)
            otherwise = search(match, transitions + first, end - first, tape + 1, otherwise);
        else
            otherwise = search_by_symbol(match, transitions + first, end - first, tape, otherwise);
        end = first;
    }
    return otherwise;
}

static bool matches_everything(const struct match *match, struct candidate transition)
{
    for (size_t t = 0; t < match->machine->tape_count; t++)
        if (!is_wild(match, transition, t))
            return false;
    return true;
}

/* Lists the state's transitions that can ever be taken, and returns how many there are. */
static size_t live_transitions(const struct match *match, const struct state *state,
                               struct candidate transitions[])
{
    if (state->ending != OUTCOME_RUNNING)
        return 0;
    for (uint32_t i = 0; i < state->transition_count; i++) {
        transitions[i].transition = state->first_transition + i;
        if (matches_everything(match, transitions[i]))
            return i + 1;
    }
    return state->transition_count;
}

static void fill_first_row(struct match *match, size_t state, struct candidate transitions[])
{
    const size_t count = live_transitions(match, &match->machine->states.items[state], transitions);
    const struct match_entry root = search(match, transitions, count, 0, no_match);
    struct match_entry *row = match_row(match, state);
    if (root.kind == MATCH_ROW && match->tapes.items[root.index] == 0) {
        /* A root that looks at tape 0 is the row just added, and can take the state's place. */
        memcpy(row, match_row(match, root.index), match->symbols * sizeof *row);
        match->tapes.count--;
        match->entries.count -= match->symbols;
    } else {
        for (size_t i = 0; i < match->symbols; i++)
            row[i] = root;
    }
}

bool match_build(struct match *match, const struct machine *machine, struct error *error)
{
    static const struct match_entry empty[MOST_SYMBOLS];
    SCOPED_MEMORY struct candidate *transitions =
        memory_new(machine->transitions.count, sizeof *transitions);
    match->machine = machine;
    match->symbols = machine->symbols.count;
    /* Row s belongs to state s, so those rows are set aside before any other. */
    for (size_t i = 0; i < machine->states.count; i++)
        add_row(match, 0, empty);
    for (size_t i = 0; i < machine->states.count && !match->too_large; i++)
        fill_first_row(match, i, transitions);
    if (match->too_large)
        return FAIL(error, machine->file, 0,
                    "the transition table needs more than the limit of %d entries; use fewer "
                    "tapes or symbols",
                    MOST_ENTRIES);
    return true;
}

void match_free(struct match *match)
{
    free(match->tapes.items);
    free(match->entries.items);
}
