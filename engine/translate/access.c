/* Recognises a regular ladder, and checks its cases one by one. */
#include "engine/translate/superblock.h"

/* In operations: enough for a logarithmic ladder over the largest store, in Fourmilab cards. */
enum { LONGEST_CASE = 300 };

static bool slot_set_add(struct slot_set *set, slot_t slot)
{
    if (set->count == COUNT_OF(set->items))
        return false;
    size_t place = set->count++;
    for (; place > 0 && set->items[place - 1] > slot; place--)
        set->items[place] = set->items[place - 1];
    set->items[place] = slot;
    return true;
}

/* Whether the value is what some slot held at the start. */
static bool find_source(const struct symbolic_block *block, value_t value,
                        struct case_effect *effect)
{
    const struct node *node = symbolic_node(block, value);
    int64_t addend = 0;
    if (node_computes(node, MILL_ADD)) {
        if (!symbolic_known(block, node->b, &addend) || addend != 0)
            return false;
        effect->adds_zero = true;
        node = symbolic_node(block, node->a);
    }
    effect->from = node->slot;
    return node->kind == NODE_ENTRY;
}

/* Whether one slot gets a copy, and the few others that change are emptied. */
static bool find_changes(const struct symbolic_block *block, slot_t selector,
                         struct case_effect *effect)
{
    effect->to = NO_SLOT;
    for (size_t i = 0; i < block->bindings.count; i++) {
        const struct binding *binding = &block->bindings.items[i];
        if (binding->slot == selector)
            continue;
        if (symbolic_is_zero(block, binding->now)) {
            if (!slot_set_add(&effect->emptied, binding->slot))
                return false;
        } else if (effect->to == NO_SLOT && find_source(block, binding->now, effect)) {
            effect->to = binding->slot;
        } else {
            return false;
        }
    }
    return effect->to != NO_SLOT;
}

/* Whether the only other effects are a few checks that a slot starts empty. */
static bool find_guards(const struct symbolic_block *block, struct case_effect *effect)
{
    for (size_t i = 0; i < block->node_count; i++) {
        const struct node *node = &block->nodes[i];
        const struct node *guarded = symbolic_node(block, node->a);
        if (!node_has_effect(node))
            continue;
        if (node->kind != NODE_GUARD_ZERO || guarded->kind != NODE_ENTRY ||
            !slot_set_add(&effect->guarded, guarded->slot))
            return false;
    }
    return true;
}

/* Executes a case as far as `onward`; or, if that is NULL, through its first plain jump. The last
 * case on a string may need no jump to get there. */
static bool execute_case(struct ladder *ladder, uint64_t value, const struct position *onward,
                         struct symbolic_block *block)
{
    symbolic_begin(block, ladder->rungs.items[0].position);
    symbolic_specialise(block, ladder->selector, (int64_t)value);
    ladder_climb(ladder, block, (int64_t)value);
    while (block->operations < LONGEST_CASE && symbolic_extend(block) && !block->branches) {
        if (onward && memcmp(&block->position, onward, sizeof *onward) == 0)
            return true;
        if (block->jumped)
            return !onward;
    }
    return false;
}

/* False unless the case empties the selector, and does only what an effect can describe. */
static bool describe_case(struct ladder *ladder, uint64_t value, const struct position *onward,
                          struct symbolic_block *block, struct case_effect *effect)
{
    if (!execute_case(ladder, value, onward, block) ||
        !symbolic_is_zero(block, symbolic_get(block, ladder->selector)))
        return false;
    *effect = (struct case_effect){.onward = block->position};
    symbolic_prune(block, &(struct edge){block->position, 0}, 1);
    return find_changes(block, ladder->selector, effect) && find_guards(block, effect);
}

static slot_t *varying_column(struct case_effect *effect, bool stores)
{
    return stores ? &effect->to : &effect->from;
}

static bool follows_pattern(struct case_effect first, bool stores, uint64_t value,
                            const struct case_effect *effect)
{
    *varying_column(&first, stores) += (slot_t)value - 1;
    return memcmp(&first, effect, sizeof first) == 0;
}

void access_find(struct ladder *ladder, struct symbolic_block *block)
{
    struct case_effect first;
    struct case_effect second;
    if (!describe_case(ladder, 1, NULL, block, &first) ||
        !describe_case(ladder, 2, &first.onward, block, &second))
        return;
    const bool stores = first.to != second.to;
    const int64_t base = (int64_t)*varying_column(&first, stores) - 1;
    const int64_t columns = block->engine->deck->columns;
    if (!follows_pattern(first, stores, 2, &second) || base + 2 >= columns)
        return;
    const size_t length = (size_t)MIN(ladder->bound, (uint64_t)(columns - base));
    const size_t bytes = sizeof(struct access) + length * sizeof(struct case_cost);
    *block->ladder_bytes += bytes;
    ladder->access = memory_new(1, bytes);
    *ladder->access = (struct access){first, stores, base, length};
}

bool access_admit(struct ladder *ladder, uint64_t value, struct symbolic_block *block)
{
    struct access *access = ladder->access;
    struct case_effect effect;
    if (value >= access->length ||
        !describe_case(ladder, value, &access->first.onward, block, &effect) ||
        !follows_pattern(access->first, access->stores, value, &effect))
        return false;
    access->costs[value] = (struct case_cost){block->read, block->wound};
    return true;
}
