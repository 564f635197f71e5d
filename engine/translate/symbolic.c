/* Keeps track of which columns are taken for constants; and builds a symbolic block, folding
 * constants and simplifying as it goes. */
#include "engine/translate/symbolic.h"

bool speculation_is_possible(const struct speculation *speculation, slot_t slot)
{
    if (speculation->constancy[slot] != SLOT_UNCHANGED)
        return speculation->constancy[slot] == SLOT_CONSTANT;
    return speculation->store->words[slot] != WIDE && speculation->count < MOST_SPECULATED;
}

bool speculate_word(struct speculation *speculation, slot_t slot, int64_t *word)
{
    *word = speculation->store->words[slot];
    if (!speculation_is_possible(speculation, slot))
        return false;
    if (speculation->constancy[slot] == SLOT_UNCHANGED) {
        speculation->constancy[slot] = SLOT_CONSTANT;
        speculation->constants[speculation->count].slot = slot;
        speculation->constants[speculation->count].word = *word;
        speculation->count++;
    }
    return true;
}

void speculation_mark_variable(struct speculation *speculation, slot_t slot)
{
    if (speculation->constancy[slot] == SLOT_CONSTANT)
        speculation->failed = true;
    speculation->constancy[slot] = SLOT_VARIABLE;
}

void speculation_check(struct speculation *speculation)
{
    for (size_t i = 0; i < speculation->count; i++) {
        const slot_t slot = speculation->constants[i].slot;
        if (speculation->store->words[slot] != speculation->constants[i].word)
            speculation_mark_variable(speculation, slot);
    }
}

void speculation_reset(struct speculation *speculation)
{
    for (size_t i = 0; i < speculation->count; i++) {
        const slot_t slot = speculation->constants[i].slot;
        if (speculation->constancy[slot] == SLOT_CONSTANT)
            speculation->constancy[slot] = SLOT_UNCHANGED;
    }
    speculation->count = 0;
    speculation->failed = false;
}

value_t symbolic_add_node(struct symbolic_block *block, struct node node)
{
    assert(block->node_count < SYMBOLIC_NODES);
    block->nodes[block->node_count] = node;
    return first_result(block->node_count++);
}

value_t symbolic_constant(struct symbolic_block *block, int64_t word)
{
    if (word == 0)
        return VALUE_ZERO;
    return symbolic_add_node(block, (struct node){.kind = NODE_CONSTANT, .word = word});
}

value_t symbolic_derived(struct symbolic_block *block, int64_t word)
{
    return symbolic_add_node(block,
                             (struct node){.kind = NODE_CONSTANT, .derived = true, .word = word});
}

void symbolic_begin(struct symbolic_block *block, struct position position)
{
    const struct engine *engine = block->engine;
    memset(block, 0, offsetof(struct symbolic_block, engine));
    block->bindings.count = 0;
    block->position = position;
    if (engine->options.profile && position.card < engine->deck->cards)
        block->section = engine->options.profile->sections[position.card];
    symbolic_add_node(block, (struct node){.kind = NODE_CONSTANT}); /* VALUE_ZERO */
}

void symbolic_specialise(struct symbolic_block *block, slot_t slot, int64_t word)
{
    const value_t value = symbolic_derived(block, word);
    block->bindings.items[block->bindings.count++] = (struct binding){slot, value, value};
}

bool symbolic_at_boundary(const struct symbolic_block *block)
{
    const struct engine_options *options = &block->engine->options;
    const uint32_t card = block->position.card;
    if (card == block->engine->deck->cards)
        return true;
    if (options->watched && options->watched[card])
        return true;
    return options->profile && options->profile->sections[card] != block->section;
}

bool symbolic_is_full(const struct symbolic_block *block)
{
    return block->node_count > SYMBOLIC_FULL_NODES ||
           block->bindings.count > SYMBOLIC_FULL_BINDINGS ||
           block->operations >= SYMBOLIC_FULL_OPERATIONS;
}

bool symbolic_extend(struct symbolic_block *block)
{
    const struct deck *deck = block->engine->deck;
    if (block->branches || symbolic_is_full(block) || block->position.card == deck->cards)
        return false;
    if (block->operations && symbolic_at_boundary(block))
        return false;
    block->jumped = false;
    if (!deck->dialect->symbolic_step(block))
        return false;
    block->operations++;
    return true;
}

void symbolic_follow(struct symbolic_block *block, const struct edge *edge)
{
    block->position = edge->position;
    block->wound += edge->wound;
    block->branches = false;
}

const struct binding *bindings_find(const struct bindings *bindings, slot_t slot)
{
    for (size_t i = 0; i < bindings->count; i++)
        if (bindings->items[i].slot == slot)
            return &bindings->items[i];
    return NULL;
}

/* The slot's binding, made on first mention. */
static struct binding *bind_slot(struct symbolic_block *block, slot_t slot)
{
    struct bindings *bindings = &block->bindings;
    uint8_t *hint = &block->binding_hints[slot % COUNT_OF(block->binding_hints)];
    if (*hint < bindings->count && bindings->items[*hint].slot == slot)
        return &bindings->items[*hint];
    const struct binding *found = bindings_find(bindings, slot);
    if (found) {
        *hint = (uint8_t)(found - bindings->items);
    } else {
        assert(bindings->count < SYMBOLIC_BINDINGS);
        const value_t entry =
            symbolic_add_node(block, (struct node){.kind = NODE_ENTRY, .slot = slot});
        *hint = (uint8_t)bindings->count;
        bindings->items[bindings->count++] = (struct binding){slot, entry, entry};
    }
    return &bindings->items[*hint];
}

value_t symbolic_get(struct symbolic_block *block, slot_t slot)
{
    return bind_slot(block, slot)->now;
}

void symbolic_set(struct symbolic_block *block, slot_t slot, value_t value)
{
    bind_slot(block, slot)->now = value;
}

bool symbolic_known(const struct symbolic_block *block, value_t value, int64_t *word)
{
    const struct node *node = symbolic_node(block, value);
    if (node->kind == NODE_ENTRY)
        return speculate_word(block->speculation, node->slot, word);
    *word = node->word;
    return node->kind == NODE_CONSTANT;
}

/* Unlike symbolic_known, this speculates only when the answer is yes. */
static bool known_to_be(const struct symbolic_block *block, value_t value, int64_t word)
{
    const struct node *node = symbolic_node(block, value);
    if (node->kind == NODE_ENTRY)
        return block->engine->store.words[node->slot] == word &&
               speculate_word(block->speculation, node->slot, &word);
    return node->kind == NODE_CONSTANT && node->word == word;
}

static bool is_word(mpz_srcptr number)
{
    return number_magnitude(number) < WORD_BOUND;
}

/* Constant folding. */
static bool fold(struct symbolic_block *block, enum mill_operation operation, value_t a, value_t b,
                 struct values *results)
{
    struct mill *mill = &block->engine->mill;
    int64_t words[2];
    /* Of two columns that merely have not changed yet, one is often a cell of a tape, and to
     * speculate on it would soon fail. */
    if (!symbolic_is_constant(block, a) && !symbolic_is_constant(block, b))
        return false;
    if (!symbolic_known(block, b, &words[1]) || !symbolic_known(block, a, &words[0]))
        return false;
    mpz_set_ui(mill->second, 0);
    mill_compute(mill, operation, WORD_NUMBER(words[0]), WORD_NUMBER(words[1]));
    if (!is_word(mill->first) || !is_word(mill->second))
        return false;
    results->first = symbolic_derived(block, number_as_word(mill->first));
    if (operation == MILL_WRAP_DIVIDE || operation == MILL_DIVIDE)
        results->second = symbolic_derived(block, number_as_word(mill->second));
    return true;
}

/* Whether the two values are the low and high halves of one number. */
static bool are_halves(const struct symbolic_block *block, value_t low, value_t high)
{
    const size_t node = node_of(low);
    return node_computes(&block->nodes[node], MILL_SPLIT) && low == first_result(node) &&
           high == second_result(node);
}

/* Not so of MILL_ADD and MILL_SUBTRACT: a Fourmilab column may hold 10^50 or more, and those two
 * reduce such a number even when they add nothing to it. */
static bool ignores_zero(enum mill_operation operation)
{
    return operation == MILL_WRAP_ADD || operation == MILL_WRAP_SUBTRACT || operation == MILL_JOIN;
}

/* Algebraic identities. */
static bool simplify(const struct symbolic_block *block, enum mill_operation operation, value_t a,
                     value_t b, struct values *results)
{
    if (operation == MILL_JOIN && are_halves(block, a, b))
        results->first = symbolic_node(block, a)->a;
    else if (ignores_zero(operation) && known_to_be(block, b, 0))
        results->first = a;
    else if (operation == MILL_WRAP_ADD && a == VALUE_ZERO)
        results->first = b;
    else
        return false;
    return true;
}

struct values symbolic_compute(struct symbolic_block *block, enum mill_operation operation,
                               value_t a, value_t b)
{
    struct values results = {VALUE_ZERO, VALUE_ZERO};
    if (simplify(block, operation, a, b, &results) || fold(block, operation, a, b, &results))
        return results;
    const size_t node = block->node_count;
    symbolic_add_node(block,
                      (struct node){.kind = NODE_COMPUTE, .operation = operation, .a = a, .b = b});
    return (struct values){first_result(node), second_result(node)};
}

static bool guard_is_sure(const struct symbolic_block *block, enum node_kind kind, value_t value)
{
    int64_t word = 0;
    if (kind == NODE_GUARD_NONZERO)
        return symbolic_known(block, value, &word) && word != 0;
    /* A column that must be empty is usually about to change, so it is too soon to speculate.
     * symbolic_prune looks again. */
    return symbolic_is_zero(block, value);
}

void symbolic_guard(struct symbolic_block *block, enum node_kind kind, value_t value)
{
    if (!guard_is_sure(block, kind, value))
        symbolic_add_node(block, (struct node){.kind = kind, .a = value});
}

void symbolic_branch(struct symbolic_block *block, value_t condition, struct edge if_zero,
                     struct edge otherwise)
{
    int64_t word = 0;
    if (!symbolic_known(block, condition, &word)) {
        block->branches = true;
        block->condition = condition;
        block->edges[EDGE_IF_ZERO] = if_zero;
        block->edges[EDGE_OTHERWISE] = otherwise;
        return;
    }
    symbolic_follow(block, word == 0 ? &if_zero : &otherwise);
    /* A derived condition is a rung's, whose outcome is known only in this block. */
    block->jumped = !symbolic_node(block, condition)->derived;
}

void symbolic_time_access(struct symbolic_block *block, slot_t column)
{
    if (block->engine->options.profile)
        timing_access(&block->timing, column);
}

void symbolic_time_mill(struct symbolic_block *block, enum mill_operation operation, value_t a,
                        value_t b)
{
    int64_t words[2] = {0, 0};
    if (!block->engine->options.profile)
        return;
    if (timing_varies(operation)) {
        const bool known = symbolic_is_constant(block, a) && symbolic_known(block, a, &words[0]) &&
                           symbolic_known(block, b, &words[1]);
        if (!known) {
            symbolic_add_node(
                block, (struct node){.kind = NODE_TIME, .operation = operation, .a = a, .b = b});
            return;
        }
    }
    block->timing.ticks += timing_of(operation, WORD_NUMBER(words[0]), WORD_NUMBER(words[1]));
}

static bool is_unchanged(const struct symbolic_block *block, const struct binding *binding)
{
    const struct node *now = symbolic_node(block, binding->now);
    if (binding->now == binding->entry)
        return true;
    return now->kind == NODE_CONSTANT && known_to_be(block, binding->entry, now->word);
}

/* A column can always be read again, if only by the report; one of the mill's axes may not. */
static bool is_live(const struct deck *deck, slot_t slot, unsigned live_axes)
{
    if (slot < deck->columns || slot >= deck->columns + deck->axes)
        return true;
    return live_axes & (1U << (slot - deck->columns));
}

/* A column that must be empty, and that the pruned block leaves as it was, is a scratch column:
 * speculation can stand in for its guard. */
static void drop_needless_guards(struct symbolic_block *block)
{
    for (size_t i = 0; i < block->node_count; i++) {
        struct node *guard = &block->nodes[i];
        const struct node *guarded = symbolic_node(block, guard->a);
        if (guard->kind != NODE_GUARD_ZERO || guarded->kind != NODE_ENTRY)
            continue;
        if (!bindings_find(&block->bindings, guarded->slot) && known_to_be(block, guard->a, 0))
            guard->kind = NODE_DROPPED;
    }
}

void symbolic_prune_saved(const struct symbolic_block *block, struct bindings *bindings,
                          const struct edge edges[], size_t count)
{
    const struct deck *deck = block->engine->deck;
    unsigned live_axes = 0;
    for (size_t i = 0; i < count && deck->dialect->live_axes; i++)
        live_axes |= deck->dialect->live_axes(deck, edges[i].position);
    size_t kept = 0;
    for (size_t i = 0; i < bindings->count; i++) {
        const struct binding binding = bindings->items[i];
        if (is_live(deck, binding.slot, live_axes) && !is_unchanged(block, &binding))
            bindings->items[kept++] = binding;
    }
    bindings->count = kept;
}

void symbolic_prune(struct symbolic_block *block, const struct edge edges[], size_t count)
{
    symbolic_prune_saved(block, &block->bindings, edges, count);
    drop_needless_guards(block);
}

void symbolic_commit(const struct symbolic_block *block, const struct bindings *bindings)
{
    for (size_t i = 0; i < bindings->count; i++)
        if (!is_unchanged(block, &bindings->items[i]))
            speculation_mark_variable(block->speculation, bindings->items[i].slot);
}
