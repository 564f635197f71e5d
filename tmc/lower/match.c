#include "tmc/lower/match.h"

enum { MOST_ENTRIES = 4 * MOST_TABLE_ENTRIES };

/* A rule's index, and above it the symbol by which it is being sorted. */
typedef uint64_t candidate_t;

struct builder {
    struct match *match;
    const struct machine *machine;
    bool too_large;
};

static uint16_t read_of(const struct builder *builder, candidate_t candidate, size_t tape)
{
    return builder->machine->rules.items[(uint32_t)candidate].read[tape];
}

static struct match_entry add_row(struct builder *builder, size_t tape,
                                  const struct match_entry entries[])
{
    struct match *match = builder->match;
    builder->too_large |= match->entries.count >= MOST_ENTRIES;
    if (builder->too_large)
        return (struct match_entry){MATCH_NONE, 0};
    for (size_t i = 0; i < match->symbols; i++)
        VECTOR_PUSH(match->entries, entries[i]);
    VECTOR_PUSH(match->tapes, (uint8_t)tape);
    return (struct match_entry){MATCH_ROW, (uint32_t)match->tapes.count - 1};
}

static int ascending(const void *first, const void *second)
{
    const candidate_t a = *(const candidate_t *)first;
    const candidate_t b = *(const candidate_t *)second;
    return (a > b) - (a < b);
}

static struct match_entry search(struct builder *builder, candidate_t rules[], size_t count,
                                 size_t tape, struct match_entry otherwise);

/* All these rules name a symbol on this tape. */
static struct match_entry search_by_symbol(struct builder *builder, candidate_t rules[],
                                           size_t count, size_t tape, struct match_entry otherwise)
{
    struct match_entry entries[MOST_SYMBOLS];
    for (size_t i = 0; i < builder->match->symbols; i++)
        entries[i] = otherwise;
    for (size_t i = 0; i < count; i++)
        rules[i] = (candidate_t)read_of(builder, rules[i], tape) << 32 | (uint32_t)rules[i];
    qsort(rules, count, sizeof *rules, ascending);
    for (size_t first = 0, end = 0; first < count; first = end) {
        const uint16_t symbol = read_of(builder, rules[first], tape);
        while (end < count && read_of(builder, rules[end], tape) == symbol)
            end++;
        entries[symbol] = search(builder, rules + first, end - first, tape + 1, otherwise);
    }
    return add_row(builder, tape, entries);
}

/* Rules that match on earlier tapes, in file order. Each run of them, with or without the wildcard
 * on this tape, falls back on the next. */
static struct match_entry search(struct builder *builder, candidate_t rules[], size_t count,
                                 size_t tape, struct match_entry otherwise)
{
    if (tape == builder->machine->tape_count)
        return (struct match_entry){MATCH_RULE, (uint32_t)rules[0]};
    for (size_t first = count, end = count; end && !builder->too_large; end = first) {
        const bool wild = read_of(builder, rules[end - 1], tape) == ANY;
        while (first && (read_of(builder, rules[first - 1], tape) == ANY) == wild)
            first--;
        otherwise = wild ? search(builder, rules + first, end - first, tape + 1, otherwise)
                         : search_by_symbol(builder, rules + first, end - first, tape, otherwise);
    }
    return otherwise;
}

static bool matches_everything(const struct builder *builder, candidate_t rule)
{
    for (size_t t = 0; t < builder->machine->tape_count; t++)
        if (read_of(builder, rule, t) != ANY)
            return false;
    return true;
}

/* Lists the state's rules that can ever be taken, and returns how many there are. */
static size_t live_rules(const struct builder *builder, const struct state *state,
                         candidate_t rules[])
{
    size_t count = 0;
    while (!state->ending && count < state->rule_count) {
        rules[count] = state->first_rule + count;
        if (matches_everything(builder, rules[count++]))
            break;
    }
    return count;
}

static void fill_first_row(struct builder *builder, size_t state, candidate_t rules[])
{
    struct match *match = builder->match;
    const size_t count = live_rules(builder, &builder->machine->states.items[state], rules);
    const struct match_entry root =
        search(builder, rules, count, 0, (struct match_entry){MATCH_NONE, 0});
    /* A root that looks at tape 0 is the row just added, and can take the state's place. */
    const bool adopt = root.kind == MATCH_ROW && match->tapes.items[root.index] == 0;
    for (size_t i = 0; i < match->symbols; i++)
        match_row(match, state)[i] = adopt ? match_row(match, root.index)[i] : root;
    if (adopt) {
        match->tapes.count--;
        match->entries.count -= match->symbols;
    }
}

bool match_build(struct match *match, const struct machine *machine, struct error *error)
{
    static const struct match_entry empty[MOST_SYMBOLS];
    struct builder builder = {match, machine, false};
    candidate_t *rules = memory_new(machine->rules.count, sizeof *rules);
    match->symbols = machine->symbols.count;
    for (size_t i = 0; i < machine->states.count; i++)
        add_row(&builder, 0, empty);
    for (size_t i = 0; i < machine->states.count; i++)
        fill_first_row(&builder, i, rules);
    free(rules);
    return !builder.too_large || FAIL(error, machine->file, 0,
                                      "the transition table needs more than the limit of %d "
                                      "entries; use fewer tapes or symbols",
                                      MOST_ENTRIES);
}

void match_free(struct match *match)
{
    free(match->tapes.items);
    free(match->entries.items);
}
