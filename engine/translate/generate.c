/* Code generation: from a superblock to instructions.
 *
 * Only nodes whose results are used are generated. A result goes straight to its column when
 * nothing still needs the old value and no guard is still to be checked; otherwise to a temporary,
 * and on to the column at an exit. So a guard that fails finds the store as the block did.
 */
#include "engine/translate/code.h"

enum {
    VERY_HOT = 1500, /* arrivals at a block before it is worth native code */
    VALUES = 2 * SYMBOLIC_NODES,
    /* In `last_use`. Node 0 is a constant and uses nothing, so its index is free. */
    UNUSED = 0,
    AT_THE_END = SYMBOLIC_NODES,
};

struct move {
    slot_t to, from;
    bool spends; /* the source need not keep its value past the moves */
};

struct generator {
    const struct superblock *superblock;
    const struct symbolic_block *block;
    struct cells *cells;
    slot_t discard, next_temporary;
    size_t last_guard; /* the index of a node, or 0 */
    bool starts_watched;
    size_t clear_count;
    uint16_t last_use[VALUES]; /* by value: the index of a node, UNUSED or AT_THE_END */
    /* These come last, since they need not be cleared. */
    struct {
        size_t cell;        /* of the instruction that takes it */
        enum opcode opcode; /* for a test */
    } exits[MOST_SIDE_EXITS];
    slot_t homes[VALUES];             /* by value; NO_SLOT for a constant not yet needed */
    slot_t clears[SYMBOLIC_BINDINGS]; /* slots still to be emptied */
};

static void put(struct generator *generator, struct code code)
{
    VECTOR_PUSH(*generator->cells, (union cell){.code = code});
}

static bool is_needed(const struct generator *generator, size_t index)
{
    const struct node *node = &generator->block->nodes[index];
    if (node->kind != NODE_COMPUTE)
        return node_has_effect(node);
    return generator->last_use[first_result(index)] != UNUSED ||
           generator->last_use[second_result(index)] != UNUSED;
}

/* Uses are met from the last to the first, so the first one met is the last use. */
static void note_use(struct generator *generator, value_t value, size_t index)
{
    if (generator->last_use[value] == UNUSED)
        generator->last_use[value] = (uint16_t)index;
}

static void note_bindings(struct generator *generator, const struct bindings *bindings,
                          size_t index)
{
    for (size_t i = 0; i < bindings->count; i++)
        note_use(generator, bindings->items[i].now, index);
}

/* A test of a difference, a quotient or the lever needs only the operands, unless the result is
 * wanted anyway. */
static enum opcode choose_test(const struct generator *generator, value_t condition)
{
    const size_t index = node_of(condition);
    const struct node *node = &generator->block->nodes[index];
    if (is_needed(generator, index) || condition != first_result(index))
        return OP_TEST_ZERO;
    if (node_computes(node, MILL_WRAP_SUBTRACT))
        return OP_TEST_EQUAL;
    if (node_computes(node, MILL_WRAP_DIVIDE))
        return OP_TEST_SMALLER;
    if (node_computes(node, MILL_BORROW))
        return OP_TEST_NO_BORROW;
    return OP_TEST_ZERO;
}

/* The node whose operands an instruction has. */
static const struct node *operands_of(const struct generator *generator, const struct node *node)
{
    if (node->kind == NODE_TEST && generator->exits[node->exit].opcode != OP_TEST_ZERO)
        return symbolic_node(generator->block, node->a);
    return node;
}

/* Liveness analysis, backward from what the block leaves behind. */
static void find_uses(struct generator *generator)
{
    const struct symbolic_block *block = generator->block;
    note_bindings(generator, &block->bindings, AT_THE_END);
    for (size_t i = block->node_count; i-- > 0;) {
        const struct node *node = &block->nodes[i];
        generator->homes[first_result(i)] = node->kind == NODE_ENTRY ? node->slot : NO_SLOT;
        if (!is_needed(generator, i) || symbolic_is_hoisted(block, node))
            continue;
        if (!generator->last_guard && node_is_guard(node))
            generator->last_guard = i;
        if (node_may_exit(node))
            note_bindings(generator, &generator->superblock->exits[node->exit].bindings, i);
        if (node->kind == NODE_TEST)
            generator->exits[node->exit].opcode = choose_test(generator, node->a);
        note_use(generator, operands_of(generator, node)->a, i);
        note_use(generator, operands_of(generator, node)->b, i);
    }
}

/* The slot that holds a value. A constant is put in a temporary when it is first needed. */
static slot_t operand(struct generator *generator, value_t value)
{
    if (generator->homes[value] == NO_SLOT) {
        generator->homes[value] = generator->next_temporary++;
        put(generator, (struct code){.opcode = OP_SET,
                                     .to = generator->homes[value],
                                     .word = symbolic_node(generator->block, value)->word});
    }
    return generator->homes[value];
}

/* Whether every side exit after a node gives the slot a value. */
static bool later_exits_set(const struct superblock *superblock, size_t index, slot_t slot)
{
    for (size_t i = 0; i < superblock->exit_count; i++) {
        const struct snapshot *exit = &superblock->exits[i];
        if (exit->node > index && !bindings_find(&exit->bindings, slot))
            return false;
    }
    return true;
}

/* A slot in which the value ends, and which may be given it as soon as it is computed. */
static slot_t final_slot(const struct generator *generator, value_t value)
{
    const struct symbolic_block *block = generator->block;
    const size_t index = node_of(value);
    if (index < generator->last_guard)
        return NO_SLOT;
    for (size_t i = 0; i < block->bindings.count; i++) {
        const struct binding *binding = &block->bindings.items[i];
        if (binding->now == value && generator->last_use[binding->entry] <= index &&
            later_exits_set(generator->superblock, index, binding->slot))
            return binding->slot;
    }
    return NO_SLOT;
}

static slot_t place_result(struct generator *generator, value_t value)
{
    if (generator->last_use[value] == UNUSED)
        return generator->discard;
    slot_t home = final_slot(generator, value);
    if (home == NO_SLOT)
        home = generator->next_temporary++;
    generator->homes[value] = home;
    return home;
}

/* Strength reduction, for a division by a known word. */
static void reduce_division(struct code *code, int64_t divisor)
{
    if (divisor <= 0)
        return;
    const bool is_power_of_two = (divisor & (divisor - 1)) == 0;
    if (is_power_of_two) {
        code->opcode = OP_SHIFT;
        code->word = __builtin_ctzll((uint64_t)divisor);
    } else if (divisor <= UINT32_MAX) {
        code->opcode = OP_RECIPROCAL;
        code->word = (int64_t)(UINT64_MAX / (uint64_t)divisor + 1);
    }
}

static void put_computation(struct generator *generator, size_t index)
{
#define AS_WORD_OPCODE(name, word) OP_##word,
    static const uint8_t opcodes[] = {MILL_OPERATIONS(AS_WORD_OPCODE)};
    const struct node *node = &generator->block->nodes[index];
    struct code code = {
        .opcode = opcodes[node->operation], .operation = (uint8_t)node->operation, .rest = NO_SLOT};
    code.a = operand(generator, node->a);
    code.b = operand(generator, node->b);
    code.to = place_result(generator, first_result(index));
    if (code.opcode == OP_DIVIDE || code.opcode == OP_SPLIT)
        code.rest = place_result(generator, second_result(index));
    int64_t divisor = 0;
    if (code.opcode == OP_DIVIDE && symbolic_known(generator->block, node->b, &divisor))
        reduce_division(&code, divisor);
    put(generator, code);
}

/* A guard, a test, or the timing of an operation. These look at operands, and have no result. */
static void put_effect(struct generator *generator, const struct node *node)
{
    static const uint8_t opcodes[] = {[NODE_GUARD_ZERO] = OP_GUARD_ZERO,
                                      [NODE_GUARD_NONZERO] = OP_GUARD_NONZERO,
                                      [NODE_TIME] = OP_TIME};
    const struct node *operands = operands_of(generator, node);
    struct code code = {.operation = (uint8_t)operands->operation,
                        .negated = node->negated,
                        .after_watch = generator->starts_watched};
    if (node->kind == NODE_TEST)
        code.opcode = (uint8_t)generator->exits[node->exit].opcode;
    else
        code.opcode = opcodes[node->kind];
    code.a = operand(generator, operands->a);
    if (operands->kind == NODE_COMPUTE || operands->kind == NODE_TIME)
        code.b = operand(generator, operands->b);
    put(generator, code);
}

static void put_access(struct generator *generator, size_t index)
{
    const struct node *node = &generator->block->nodes[index];
    const struct snapshot *exit = &generator->superblock->exits[node->exit];
    struct indexed indexed = {.opcode = OP_LOAD,
                              .adds_zero = node->access->first.adds_zero,
                              .first = exit->first_column,
                              .count = exit->column_count,
                              .least = (uint32_t)(exit->first_column - node->access->base)};
    indexed.costs = node->access->costs + indexed.least;
    indexed.address = operand(generator, node->a);
    if (node->kind == NODE_STORE) {
        indexed.opcode = OP_STORE;
        indexed.value = operand(generator, node->b);
    } else {
        indexed.value = place_result(generator, first_result(index));
    }
    VECTOR_PUSH(*generator->cells, (union cell){.indexed = indexed});
}

static void put_nodes(struct generator *generator)
{
    const struct symbolic_block *block = generator->block;
    for (size_t i = 0; i < block->node_count; i++)
        if (symbolic_is_hoisted(block, &block->nodes[i]))
            put_effect(generator, &block->nodes[i]);
    for (size_t i = 0; i < block->node_count; i++) {
        const struct node *node = &block->nodes[i];
        if (!is_needed(generator, i) || symbolic_is_hoisted(block, node))
            continue;
        if (node->kind == NODE_COMPUTE)
            put_computation(generator, i);
        else if (node->kind == NODE_LOAD || node->kind == NODE_STORE)
            put_access(generator, i);
        else
            put_effect(generator, node);
        if (node_may_exit(node))
            generator->exits[node->exit].cell = generator->cells->count - 1;
    }
}

static bool is_source(const struct move moves[], size_t count, slot_t slot)
{
    for (size_t i = 0; i < count; i++)
        if (moves[i].from == slot)
            return true;
    return false;
}

/* Every move would overwrite the source of another, so one source is set aside. */
static void break_cycle(struct generator *generator, struct move moves[], size_t count)
{
    const slot_t source = moves[0].from;
    const slot_t temporary = generator->next_temporary++;
    put(generator, (struct code){.opcode = OP_COPY, .to = temporary, .a = source});
    for (size_t i = 0; i < count; i++)
        if (moves[i].from == source)
            moves[i].from = temporary;
}

/* A parallel move: they happen as if all at once. */
static void put_moves(struct generator *generator, struct move moves[], size_t count)
{
    while (count) {
        size_t ready = 0;
        while (ready < count && is_source(moves, count, moves[ready].to))
            ready++;
        if (ready == count) {
            break_cycle(generator, moves, count);
            continue;
        }
        const struct move move = moves[ready];
        moves[ready] = moves[--count];
        const bool last_use = move.spends && !is_source(moves, count, move.from);
        put(generator,
            (struct code){.opcode = OP_COPY, .to = move.to, .a = move.from, .last_use = last_use});
    }
}

/* Whether a slot is a temporary, or one that these bindings have yet to give another value. */
static bool is_spent(const struct generator *generator, const struct bindings *bindings,
                     slot_t slot)
{
    const struct binding *binding = bindings_find(bindings, slot);
    if (!binding)
        return slot > generator->discard;
    return symbolic_is_constant(generator->block, binding->now) ||
           generator->homes[binding->now] != slot;
}

/* Gives each slot its last value. Constants come after the moves, whose sources they may replace,
 * and zeros are left in `clears`, since one instruction can store several. */
static void put_bindings(struct generator *generator, const struct bindings *bindings)
{
    const struct symbolic_block *block = generator->block;
    struct move moves[SYMBOLIC_BINDINGS];
    size_t count = 0;
    for (size_t i = 0; i < bindings->count; i++) {
        const struct binding *binding = &bindings->items[i];
        const slot_t home = generator->homes[binding->now];
        if (!symbolic_is_constant(block, binding->now) && home != binding->slot)
            moves[count++] =
                (struct move){binding->slot, home, is_spent(generator, bindings, home)};
    }
    put_moves(generator, moves, count);
    for (size_t i = 0; i < bindings->count; i++) {
        const slot_t slot = bindings->items[i].slot;
        const struct node *node = symbolic_node(block, bindings->items[i].now);
        if (node->kind != NODE_CONSTANT)
            continue;
        if (node->word == 0)
            generator->clears[generator->clear_count++] = slot;
        else
            put(generator, (struct code){.opcode = OP_SET, .to = slot, .word = node->word});
    }
}

static slot_t next_clear(struct generator *generator)
{
    if (!generator->clear_count)
        return generator->discard;
    return generator->clears[--generator->clear_count];
}

/* Ends the main path or a stub: the bindings, the jump or switch, and its exit. */
static void put_ending(struct generator *generator, const struct bindings *bindings,
                       const struct ladder *ladder, struct exit exit)
{
    const slot_t first_free = generator->next_temporary;
    put_bindings(generator, bindings);
    generator->next_temporary = first_free;
    struct code ending = {.opcode = OP_JUMP};
    if (ladder)
        ending = (struct code){.opcode = OP_SWITCH, .a = ladder->selector, .ladder = ladder};
    ending.to = next_clear(generator);
    ending.rest = next_clear(generator);
    while (generator->clear_count) {
        struct code clear = {.opcode = OP_CLEAR};
        clear.to = next_clear(generator);
        clear.rest = next_clear(generator);
        clear.a = next_clear(generator);
        clear.b = next_clear(generator);
        put(generator, clear);
    }
    put(generator, ending);
    VECTOR_PUSH(*generator->cells, (union cell){.exit = exit});
}

static void put_stubs(struct generator *generator)
{
    for (size_t i = 0; i < generator->superblock->exit_count; i++) {
        const struct snapshot *exit = &generator->superblock->exits[i];
        const size_t from = generator->exits[i].cell;
        /* `stub` has the same place in a struct indexed. */
        generator->cells->items[from].code.stub = (uint16_t)(generator->cells->count - from);
        put_ending(generator, &exit->bindings, NULL,
                   (struct exit){NULL, exit->read, exit->wound, exit->position});
    }
}

/* What native code and observers need at the start of a block. */
static void put_prologue(struct generator *generator, struct arena *arena)
{
    const struct symbolic_block *block = generator->block;
    /* Even an eager translator runs a block once as threaded code, so that tests see both. */
    const uint32_t countdown = block->engine->options.eager ? 1 : VERY_HOT;
    if (native_is_possible(block->engine))
        VECTOR_PUSH(*generator->cells, (union cell){.entry = {OP_ENTER, countdown, NULL}});
    if (generator->starts_watched)
        put(generator, (struct code){.opcode = OP_WATCH});
    if (block->engine->options.profile) {
        struct timing *timing = arena_new(arena, sizeof *timing);
        *timing = block->timing;
        put(generator, (struct code){.opcode = OP_PROFILE, .a = block->section, .timing = timing});
    }
}

const union cell *code_generate(const struct superblock *superblock, const struct ladder *ladder,
                                struct arena *arena, struct cells *cells)
{
    const struct symbolic_block *block = &superblock->block;
    const struct engine *engine = block->engine;
    struct generator generator;
    memset(&generator, 0, offsetof(struct generator, exits));
    generator.superblock = superblock;
    generator.block = block;
    generator.cells = cells;
    generator.starts_watched =
        engine->options.watched && engine->options.watched[engine->position.card];
    generator.discard = discard_slot(engine->deck);
    generator.next_temporary = generator.discard + 1;

    cells->count = 0;
    put_prologue(&generator, arena);
    find_uses(&generator);
    put_nodes(&generator);
    put_ending(&generator, &block->bindings, ladder,
               (struct exit){NULL, block->read, block->wound, block->position});
    put_stubs(&generator);
    const size_t bytes = cells->count * sizeof(union cell);
    return memcpy(arena_new(arena, bytes), cells->items, bytes);
}
