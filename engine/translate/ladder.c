/* Finds ladders, and measures their rungs so that a climb can skip them. */
#include "engine/translate/superblock.h"

enum {
    LEAST_BOUND = 256, /* even a short deck may tell apart this many values */
    LONGEST_RUNG = 24, /* in operations */
};

/* Keeps the sums over a ladder, and over a slice of the run, well within 64 bits. */
#define MOST_IN_A_LADDER ((int64_t)1 << 40)

/* Executes as far as the next test that could go either way. False if there is none nearby. */
static bool execute_rung(struct symbolic_block *rung, struct position position)
{
    symbolic_begin(rung, position);
    if (symbolic_at_boundary(rung))
        return false;
    while (rung->operations < LONGEST_RUNG && symbolic_extend(rung))
        continue;
    return rung->branches;
}

/* Whether the rung's test depends on the selector, and otherwise only on constants. */
static bool tests_only(const struct symbolic_block *rung, slot_t selector)
{
    enum { ON_SELECTOR = 1, ON_ANOTHER = 2 };
    uint8_t depends[SYMBOLIC_NODES]; /* by node, a set of those two bits */
    const size_t test = node_of(rung->condition);
    for (size_t i = 0; i <= test; i++) {
        const struct node *node = &rung->nodes[i];
        const bool is_entry = node->kind == NODE_ENTRY;
        if (node->kind == NODE_COMPUTE)
            depends[i] = depends[node_of(node->a)] | depends[node_of(node->b)];
        else if (is_entry && node->slot == selector)
            depends[i] = ON_SELECTOR;
        else if (is_entry && !speculation_is_possible(rung->speculation, node->slot))
            depends[i] = ON_ANOTHER;
        else
            depends[i] = 0;
    }
    return depends[test] == ON_SELECTOR;
}

/* Whether the pruned rung changes one column, and at most empties one more slot. */
static bool find_changes(const struct symbolic_block *rung, slot_t *changed, slot_t *emptied)
{
    *changed = *emptied = NO_SLOT;
    for (size_t i = 0; i < rung->bindings.count; i++) {
        slot_t *role = changed;
        if (rung->bindings.items[i].now == VALUE_ZERO)
            role = emptied;
        if (*role != NO_SLOT)
            return false;
        *role = rung->bindings.items[i].slot;
    }
    return *changed < rung->engine->deck->columns;
}

static bool is_rung_on(struct symbolic_block *probe, struct position position, slot_t selector)
{
    return execute_rung(probe, position) && tests_only(probe, selector);
}

struct ladder *ladder_find(struct symbolic_block *probe, struct position position)
{
    if (!execute_rung(probe, position))
        return NULL;
    const struct edge edges[EDGES] = {probe->edges[EDGE_IF_ZERO], probe->edges[EDGE_OTHERWISE]};
    symbolic_prune(probe, edges, EDGES);
    slot_t selector;
    slot_t scratch;
    if (!find_changes(probe, &selector, &scratch) || !tests_only(probe, selector))
        return NULL;

    /* One such test is only a loop's counter. A ladder has a second, on one side or the other. */
    speculation_mark_variable(probe->speculation, selector);
    if (!is_rung_on(probe, edges[EDGE_OTHERWISE].position, selector) &&
        !is_rung_on(probe, edges[EDGE_IF_ZERO].position, selector))
        return NULL;

    struct ladder *ladder = memory_new(1, sizeof *ladder);
    ladder->selector = selector;
    ladder->scratch = scratch;
    ladder->bound = MAX(probe->engine->deck->cards, LEAST_BOUND);
    VECTOR_PUSH(ladder->rungs, (struct rung){.position = position});
    *probe->ladder_bytes += sizeof *ladder + ladder->rungs.capacity * sizeof(struct rung);
    return ladder;
}

void ladder_free(struct ladder *ladder)
{
    if (!ladder)
        return;
    free(ladder->access);
    free(ladder->cases);
    free(ladder->rungs.items);
    free(ladder);
}

/* Whether the value is the selector less a known amount, `by`, which is not negative. */
static bool is_selector_less(const struct symbolic_block *rung, value_t value, slot_t selector,
                             int64_t *by)
{
    const struct node *node = symbolic_node(rung, value);
    for (*by = 0; node->kind == NODE_COMPUTE; node = symbolic_node(rung, node->a)) {
        const enum mill_operation operation = node->operation;
        const bool adds = operation == MILL_WRAP_ADD || operation == MILL_ADD;
        const bool subtracts = operation == MILL_WRAP_SUBTRACT || operation == MILL_SUBTRACT;
        int64_t word = 0;
        if (!adds && !subtracts)
            return false;
        if (!symbolic_known(rung, node->b, &word) || llabs(word) > MOST_IN_A_LADDER)
            return false;
        if (adds)
            *by -= word;
        else
            *by += word;
    }
    return node->kind == NODE_ENTRY && node->slot == selector && *by >= 0;
}

/* The edge that the rung is sure to take when the selector ends above zero, and so starts at
 * step + 1 or more; NULL if neither is sure. */
static const struct edge *onward_edge(const struct symbolic_block *rung, slot_t selector,
                                      int64_t step)
{
    const int64_t least_selector = step + 1;
    const struct node *test = symbolic_node(rung, rung->condition);
    int64_t by = 0;
    if (!node_computes(test, MILL_BORROW)) {
        /* A test for zero on selector - by, which is then one or more. */
        if (is_selector_less(rung, rung->condition, selector, &by) && least_selector - by >= 1)
            return &rung->edges[EDGE_OTHERWISE];
        return NULL;
    }
    /* A test of the lever after (selector - by) - subtrahend. It stays down, which is zero, so long
     * as that difference is not negative. */
    int64_t subtrahend = 0;
    if (!is_selector_less(rung, test->a, selector, &by) ||
        !symbolic_known(rung, test->b, &subtrahend))
        return NULL;
    if (subtrahend >= 0 && least_selector - by >= subtrahend)
        return &rung->edges[EDGE_IF_ZERO];
    return NULL;
}

static bool has_effects(const struct symbolic_block *rung)
{
    for (size_t i = 0; i < rung->node_count; i++)
        if (node_has_effect(&rung->nodes[i]))
            return true;
    return false;
}

/* Condition 1, for a pruned rung whose step is known. */
static bool changes_only_its_own(const struct symbolic_block *rung, const struct ladder *ladder)
{
    slot_t changed;
    slot_t emptied;
    return find_changes(rung, &changed, &emptied) && changed == ladder->selector &&
           emptied == ladder->scratch;
}

static const struct rung *last_rung(const struct ladder *ladder)
{
    return &ladder->rungs.items[ladder->rungs.count - 1];
}

/* Adds a rung if the next one may be skipped; the conditions are numbered as in superblock.h. The
 * third holds of any symbolic block, which learns a column's value only by speculating on it. */
static bool measure_rung(struct ladder *ladder, struct symbolic_block *probe, uint32_t section)
{
    struct rung rung = *last_rung(ladder);
    if (rung.wound > MOST_IN_A_LADDER)
        return false;
    if (!execute_rung(probe, rung.position) || probe->section != section)
        return false;
    const value_t selector = symbolic_get(probe, ladder->selector);
    int64_t step = 0;
    if (!is_selector_less(probe, selector, ladder->selector, &step) || step == 0)
        return false; /* 1 */
    const struct edge *edge = onward_edge(probe, ladder->selector, step);
    if (!edge)
        return false; /* 2 */
    symbolic_prune(probe, edge, 1);
    if (!changes_only_its_own(probe, ladder) || has_effects(probe))
        return false;                         /* 1 and 2 */
    symbolic_commit(probe, &probe->bindings); /* 4, for the rungs after this one */

    rung.position = edge->position;
    rung.subtracted += step;
    rung.read += probe->read;
    rung.wound += probe->wound + edge->wound;
    timing_append(&rung.timing, &probe->timing);
    const size_t capacity = ladder->rungs.capacity;
    VECTOR_PUSH(ladder->rungs, rung);
    *probe->ladder_bytes += (ladder->rungs.capacity - capacity) * sizeof rung;
    return true;
}

/* The highest measured rung that the value reaches while it is still above zero. */
static const struct rung *highest_rung(const struct ladder *ladder, int64_t value)
{
    size_t low = 0;
    size_t high = ladder->rungs.count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (ladder->rungs.items[middle].subtracted < value)
            low = middle;
        else
            high = middle;
    }
    return &ladder->rungs.items[low];
}

void ladder_climb(struct ladder *ladder, struct symbolic_block *block, int64_t value)
{
    if (value < 0 || (uint64_t)value >= ladder->bound)
        return;
    symbolic_commit(block, &block->bindings); /* condition 4, for the cards before the ladder */
    while (!ladder->measured && last_rung(ladder)->subtracted < value) {
        ladder->measured = !measure_rung(ladder, block->probe, block->section);
        block->probe_operations += block->probe->operations;
    }
    const struct rung *rung = highest_rung(ladder, value);
    if (rung == ladder->rungs.items)
        return;
    symbolic_set(block, ladder->selector, symbolic_derived(block, value - rung->subtracted));
    if (ladder->scratch != NO_SLOT)
        symbolic_set(block, ladder->scratch, VALUE_ZERO);
    block->position = rung->position;
    block->read += rung->read;
    block->wound += rung->wound;
    block->operations++;
    timing_append(&block->timing, &rung->timing);
}
