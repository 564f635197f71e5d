/* Carries a symbolic block on through tests and regular ladders. */
#include "engine/translate/superblock.h"

/* Samples come first. Nodes are evaluated only as far as they are asked for. */

/* A wide number that the block computed is not kept, so the largest word stands in for it. */
static mpz_srcptr operand(const struct superblock *superblock, value_t value,
                          struct word_view *view)
{
    const struct symbolic_block *block = &superblock->block;
    const struct node *node = symbolic_node(block, value);
    if (node->kind == NODE_ENTRY)
        return store_get(&block->engine->store, node->slot, view);
    if (superblock->samples[value] == WIDE)
        return word_as_number(WORD_BOUND, view);
    return word_as_number(superblock->samples[value], view);
}

static void sample_computation(struct superblock *superblock, size_t index)
{
    const struct node *node = &superblock->block.nodes[index];
    struct mill *mill = &superblock->block.engine->mill;
    struct word_view views[2];
    mpz_set_ui(mill->second, 0);
    mill_compute(mill, node->operation, operand(superblock, node->a, &views[0]),
                 operand(superblock, node->b, &views[1]));
    const int64_t first = word_of(mill->first);
    const int64_t second = word_of(mill->second);
    superblock->samples[first_result(index)] = first;
    superblock->samples[second_result(index)] = second;
    superblock->steady[index] = superblock->steady[node_of(node->a)] &&
                                superblock->steady[node_of(node->b)] && first != WIDE &&
                                second != WIDE;
}

static void sample_node(struct superblock *superblock, size_t index)
{
    const struct symbolic_block *block = &superblock->block;
    const struct node *node = &block->nodes[index];
    const int64_t *store = block->engine->store.words;
    int64_t *word = &superblock->samples[first_result(index)];
    *word = 0;
    superblock->steady[index] = false;
    if (node->kind == NODE_COMPUTE) {
        sample_computation(superblock, index);
    } else if (node->kind == NODE_CONSTANT) {
        *word = node->word;
        superblock->steady[index] = true;
    } else if (node->kind == NODE_ENTRY) {
        *word = store[node->slot];
        superblock->steady[index] = speculation_is_possible(block->speculation, node->slot);
    } else if (node->kind == NODE_LOAD) {
        const int64_t address = superblock->samples[node->a];
        if (address > 0 && (uint64_t)address < node->access->length)
            *word = store[node->access->base + address];
    }
}

/* Only a hint of what is likely. It is WIDE for any number that is no word. */
static int64_t sample_value(struct superblock *superblock, value_t value)
{
    for (; superblock->sampled <= node_of(value); superblock->sampled++)
        sample_node(superblock, superblock->sampled);
    return superblock->samples[value];
}

/* Makes the sample exact, if speculating on the columns that it comes from can do that. */
static bool sample_speculate(struct superblock *superblock, value_t value, int64_t *word)
{
    const struct symbolic_block *block = &superblock->block;
    if (symbolic_is_constant(block, value))
        return symbolic_known(block, value, word);
    *word = sample_value(superblock, value);
    if (!superblock->steady[node_of(value)])
        return false;
    bool needed[SYMBOLIC_NODES] = {false};
    needed[node_of(value)] = true;
    for (size_t i = node_of(value) + 1; i-- > 0;) {
        const struct node *node = &block->nodes[i];
        int64_t entry = 0;
        if (!needed[i])
            continue;
        if (node->kind == NODE_COMPUTE)
            needed[node_of(node->a)] = needed[node_of(node->b)] = true;
        else if (!symbolic_known(block, first_result(i), &entry))
            return false;
    }
    return true;
}

void superblock_begin(struct superblock *superblock)
{
    symbolic_begin(&superblock->block, superblock->block.engine->position);
    superblock->sampled = 0;
    superblock->exit_count = 0;
}

static void copy_bindings(struct bindings *to, const struct bindings *from)
{
    to->count = from->count;
    memcpy(to->items, from->items, from->count * sizeof *from->items);
}

/* Adds a node that may leave the block along `edge`. */
static value_t add_exit(struct superblock *superblock, struct node node, struct edge edge)
{
    struct symbolic_block *block = &superblock->block;
    node.exit = (uint8_t)superblock->exit_count;
    struct snapshot *exit = &superblock->exits[superblock->exit_count++];
    exit->node = block->node_count;
    exit->position = edge.position;
    exit->read = block->read;
    exit->wound = block->wound + edge.wound;
    copy_bindings(&exit->bindings, &block->bindings);
    return symbolic_add_node(block, node);
}

static void follow_likely_edge(struct superblock *superblock)
{
    struct symbolic_block *block = &superblock->block;
    const bool is_zero = sample_value(superblock, block->condition) == 0;
    const struct node test = {.kind = NODE_TEST, .a = block->condition, .negated = is_zero};
    add_exit(superblock, test, block->edges[is_zero ? EDGE_OTHERWISE : EDGE_IF_ZERO]);
    symbolic_follow(block, &block->edges[is_zero ? EDGE_IF_ZERO : EDGE_OTHERWISE]);
    block->jumped = true;
}

/* A guard that fails sends the engine back to the block's start, so it must be checked before any
 * side exit or indexed access. One on a slot's first value can be moved there, and no other. */
static bool has_late_guard(const struct symbolic_block *block, size_t first_node)
{
    for (size_t i = first_node; i < block->node_count; i++) {
        const struct node *node = &block->nodes[i];
        if (node_is_guard(node) && !symbolic_is_hoisted(block, node))
            return true;
    }
    return false;
}

/* Takes the operation back if it needs a late guard. Nodes are only ever added, so the count is
 * all that must be restored of them. */
static bool extend_after_exit(struct symbolic_block *block)
{
    char fields[offsetof(struct symbolic_block, nodes)];
    struct bindings bindings;
    memcpy(fields, block, sizeof fields);
    copy_bindings(&bindings, &block->bindings);
    const size_t first_node = block->node_count;
    if (!symbolic_extend(block))
        return false;
    if (!has_late_guard(block, first_node))
        return true;
    memcpy(block, fields, sizeof fields);
    copy_bindings(&block->bindings, &bindings);
    return false;
}

bool superblock_extend(struct superblock *superblock)
{
    struct symbolic_block *block = &superblock->block;
    bool extended = false;
    if (superblock->exit_count == 0)
        extended = symbolic_extend(block);
    else if (superblock->exit_count < MOST_SIDE_EXITS)
        extended = extend_after_exit(block);
    if (extended && block->branches)
        follow_likely_edge(superblock);
    return extended;
}

bool superblock_climb(struct superblock *superblock, struct ladder *ladder)
{
    struct symbolic_block *block = &superblock->block;
    int64_t value = 0;
    if (!sample_speculate(superblock, symbolic_get(block, ladder->selector), &value))
        return false;
    symbolic_set(block, ladder->selector, symbolic_derived(block, value));
    ladder_climb(ladder, block, value);
    return true;
}

/* Whether the guards are sure to hold, or else can be moved to the block's start. */
static bool can_guard(struct symbolic_block *block, const struct slot_set *slots)
{
    for (size_t i = 0; i < slots->count; i++) {
        const value_t value = symbolic_get(block, slots->items[i]);
        if (!symbolic_is_zero(block, value) && symbolic_node(block, value)->kind != NODE_ENTRY)
            return false;
    }
    return true;
}

bool superblock_access(struct superblock *superblock, const struct ladder *ladder)
{
    struct symbolic_block *block = &superblock->block;
    const struct access *access = ladder->access;
    /* A ladder's own block is never indexed, since an indexed instruction turns to it for help. */
    if (!access || !block->operations)
        return false;
    const struct case_effect *effect = &access->first;
    if (superblock->exit_count == MOST_SIDE_EXITS || symbolic_is_full(block) ||
        !can_guard(block, &effect->guarded))
        return false;
    for (size_t i = 0; i < effect->guarded.count; i++)
        symbolic_guard(block, NODE_GUARD_ZERO, symbolic_get(block, effect->guarded.items[i]));

    struct node node = {NODE_LOAD, .a = symbolic_get(block, ladder->selector), .access = access};
    if (access->stores) {
        node.kind = NODE_STORE;
        node.b = symbolic_get(block, effect->from);
    }
    /* The cases rely on constants, as rungs do. If the block has changed one so far, that comes
     * to light when this exit is committed. */
    const value_t loaded = add_exit(superblock, node, (struct edge){block->position, 0});
    symbolic_set(block, ladder->selector, VALUE_ZERO);
    for (size_t i = 0; i < effect->emptied.count; i++)
        symbolic_set(block, effect->emptied.items[i], VALUE_ZERO);
    if (!access->stores)
        symbolic_set(block, effect->to, loaded);
    block->position = effect->onward;
    block->operations++;
    block->jumped = true;
    return true;
}

/* Finds the widest row of columns, around the one that is likely, of which the block names none. */
static void bound_access(struct superblock *superblock, struct snapshot *exit)
{
    const struct symbolic_block *block = &superblock->block;
    const struct node *node = &block->nodes[exit->node];
    const struct access *access = node->access;
    const int64_t address = sample_value(superblock, node->a);
    const int64_t likely = access->base + MIN(MAX(address, 1), (int64_t)access->length - 1);
    int64_t first = MAX(access->base, 0);
    int64_t end = access->base + (int64_t)access->length;
    for (size_t i = 0; i < block->bindings.count; i++) {
        const int64_t named = block->bindings.items[i].slot;
        if (named <= likely)
            first = MAX(first, named + 1);
        else
            end = MIN(end, named);
    }
    exit->first_column = (slot_t)first;
    exit->column_count = (slot_t)(end - first);
}

/* Marks as variable the slots that change beyond doubt. This comes before any pruning, which might
 * otherwise speculate on a slot at one exit, only for the next exit to change it. */
static void commit_plain_changes(const struct symbolic_block *block,
                                 const struct bindings *bindings)
{
    for (size_t i = 0; i < bindings->count; i++) {
        const struct binding *binding = &bindings->items[i];
        const struct node *now = symbolic_node(block, binding->now);
        const bool same_word =
            now->kind == NODE_CONSTANT && now->word == block->engine->store.words[binding->slot];
        if (binding->now != binding->entry && !same_word)
            speculation_mark_variable(block->speculation, binding->slot);
    }
}

void superblock_finish(struct superblock *superblock)
{
    struct symbolic_block *block = &superblock->block;
    commit_plain_changes(block, &block->bindings);
    for (size_t i = 0; i < superblock->exit_count; i++)
        commit_plain_changes(block, &superblock->exits[i].bindings);
    for (size_t i = 0; i < superblock->exit_count; i++) {
        struct snapshot *exit = &superblock->exits[i];
        const enum node_kind kind = block->nodes[exit->node].kind;
        if (kind == NODE_LOAD || kind == NODE_STORE)
            bound_access(superblock, exit);
        symbolic_prune_saved(block, &exit->bindings, &(struct edge){exit->position, 0}, 1);
        symbolic_commit(block, &exit->bindings);
    }
    symbolic_prune(block, &(struct edge){block->position, 0}, 1);
    symbolic_commit(block, &block->bindings);
}
