/* What cards do, worked out on symbols; and the columns that are then taken for constants. */
#ifndef ENGINE_TRANSLATE_SYMBOLIC_H
#define ENGINE_TRANSLATE_SYMBOLIC_H

#include "engine/core/engine.h"

/* Speculation on constants: a column that no translated code changes is taken for a constant.
 *
 * That is a guess about cards not yet translated, so it is checked in two places: when code that
 * changes a column is translated, and when the stepper has had a turn. If either finds that a
 * supposed constant changes, the speculation has failed and all translated code is dropped.
 */

/* Few enough to check after every turn of the stepper. */
enum { MOST_SPECULATED = 256 };

enum constancy {
    SLOT_UNCHANGED, /* no translated code changes it, and none relies on that yet */
    SLOT_CONSTANT,  /* translated code relies on its value */
    SLOT_VARIABLE,  /* translated code changes it; this lasts for the whole run */
};

struct speculation {
    const struct store *store;
    uint8_t *constancy; /* by slot */
    struct {
        slot_t slot;
        int64_t word;
    } constants[MOST_SPECULATED];
    size_t count;
    bool failed;
};

/* Whether speculate_word would succeed. */
bool speculation_is_possible(const struct speculation *speculation, slot_t slot);
/* Relies from now on on the slot's present value, if that is possible. */
bool speculate_word(struct speculation *speculation, slot_t slot, int64_t *word);
/* Records that translated code changes the slot. */
void speculation_mark_variable(struct speculation *speculation, slot_t slot);
/* Looks for constants that the stepper has changed. */
void speculation_check(struct speculation *speculation);
/* For when no translated code is left to rely on anything. */
void speculation_reset(struct speculation *speculation);

/* Symbolic execution: a block of cards, carried out on symbols instead of numbers.
 *
 * The result says what each slot will hold at the end, as an expression in what the slots held at
 * the start. A value that is saved and restored ends where it began, and so costs nothing; and the
 * counts of cards become constants. A block runs through jumps that are always taken, and pauses at
 * a test that could go either way; superblock.h can carry it on from there. Nothing here depends on
 * the card language.
 */

enum {
    /* A block takes no further operation once it has passed one of these. */
    SYMBOLIC_FULL_NODES = 192,
    SYMBOLIC_FULL_BINDINGS = 48,
    SYMBOLIC_FULL_OPERATIONS = 400,
    /* So there must be room for one more, each of whose pairs adds at most 6 nodes and 2 slots, and
     * for a side exit or a ladder after it. */
    SYMBOLIC_MOST_PAIRS = 32,
    SYMBOLIC_NODES = SYMBOLIC_FULL_NODES + 6 * SYMBOLIC_MOST_PAIRS + 16,
    SYMBOLIC_BINDINGS = SYMBOLIC_FULL_BINDINGS + 2 * SYMBOLIC_MOST_PAIRS + 16,
};

/* One of the two results of a node. A division has a second, its remainder. */
typedef uint32_t value_t;

static inline value_t first_result(size_t node)
{
    return (value_t)(2 * node);
}

static inline value_t second_result(size_t node)
{
    return (value_t)(2 * node + 1);
}

static inline size_t node_of(value_t value)
{
    return value / 2;
}

/* Every block's first node is the constant zero. */
enum { VALUE_ZERO = 0 };

struct values {
    value_t first, second;
};

enum node_kind {
    NODE_CONSTANT, /* `word` */
    NODE_ENTRY,    /* what `slot` held at the start */
    NODE_COMPUTE,  /* `operation` on a and b */
    NODE_DROPPED,  /* a guard that turned out to be needless */
    /* The rest must be run even if nothing uses a result. */
    NODE_GUARD_ZERO,    /* unless a is zero, the deck is about to fault: the stepper takes over */
    NODE_GUARD_NONZERO, /* the reverse */
    NODE_TIME,          /* a profile wants the time of `operation` on a and b */
    /* And these may leave the block by its side exit number `exit`. */
    NODE_TEST,  /* if a is zero; or, when `negated`, if it is not */
    NODE_LOAD,  /* the column that the regular ladder `access` reaches for the value a */
    NODE_STORE, /* gives b to that column */
};

/* A node's operands always come before it. */
struct node {
    enum node_kind kind;
    enum mill_operation operation;
    value_t a, b;
    slot_t slot;
    bool derived; /* a constant that was computed, not one that stands in the deck */
    bool negated;
    uint8_t exit;
    union {
        int64_t word;
        const struct access *access;
    };
};

static inline bool node_is_guard(const struct node *node)
{
    return node->kind == NODE_GUARD_ZERO || node->kind == NODE_GUARD_NONZERO;
}

static inline bool node_has_effect(const struct node *node)
{
    return node->kind >= NODE_GUARD_ZERO;
}

static inline bool node_may_exit(const struct node *node)
{
    return node->kind >= NODE_TEST;
}

static inline bool node_computes(const struct node *node, enum mill_operation operation)
{
    return node->kind == NODE_COMPUTE && node->operation == operation;
}

/* What a slot held at the start of the block, and what it holds now. */
struct binding {
    slot_t slot;
    value_t entry, now;
};

struct bindings {
    size_t count;
    struct binding items[SYMBOLIC_BINDINGS];
};

/* NULL if the slot has no binding. */
const struct binding *bindings_find(const struct bindings *bindings, slot_t slot);

/* A way out of a block, and the cards wound past in taking it. */
struct edge {
    struct position position;
    uint64_t wound;
};

enum { EDGE_IF_ZERO, EDGE_OTHERWISE, EDGES };

struct symbolic_block {
    struct position position;
    uint64_t read, wound;
    struct timing timing; /* for a profile, as is the section */
    uint32_t section;
    size_t operations, node_count;
    size_t probe_operations; /* executed in other blocks for its sake */
    bool jumped;             /* the last operation was a jump that the deck always takes */
    bool branches;           /* it ends in a test of `condition` that could go either way */
    value_t condition;
    struct edge edges[EDGES];
    uint8_t binding_hints[64]; /* by slot, modulo their number: where its binding may be */
    /* These come last, since symbolic_begin does not clear them. The owner sets the first four. */
    struct engine *engine;
    struct speculation *speculation;
    struct symbolic_block *probe; /* room in which to execute a ladder's rungs */
    size_t *ladder_bytes;         /* a count of the memory that ladders take */
    struct node nodes[SYMBOLIC_NODES];
    struct bindings bindings;
};

static inline const struct node *symbolic_node(const struct symbolic_block *block, value_t value)
{
    return &block->nodes[node_of(value)];
}

static inline bool symbolic_is_constant(const struct symbolic_block *block, value_t value)
{
    return symbolic_node(block, value)->kind == NODE_CONSTANT;
}

static inline bool symbolic_is_zero(const struct symbolic_block *block, value_t value)
{
    return symbolic_is_constant(block, value) && symbolic_node(block, value)->word == 0;
}

/* A guard on a slot's first value is checked before all else. */
static inline bool symbolic_is_hoisted(const struct symbolic_block *block, const struct node *node)
{
    return node_is_guard(node) && symbolic_node(block, node->a)->kind == NODE_ENTRY;
}

void symbolic_begin(struct symbolic_block *block, struct position position);
/* Tells a new block what a slot holds at its start. */
void symbolic_specialise(struct symbolic_block *block, slot_t slot, int64_t word);
/* Whether the card at the block's position must start a block of its own, for an observer. */
bool symbolic_at_boundary(const struct symbolic_block *block);
bool symbolic_is_full(const struct symbolic_block *block);
/* Executes one more operation. False if the block has ended, is full, or needs the stepper. */
bool symbolic_extend(struct symbolic_block *block);
/* Takes a test that could have gone either way along one of its edges. */
void symbolic_follow(struct symbolic_block *block, const struct edge *edge);
/* Dead store elimination: leaves only the bindings that change a slot which can be read after one
 * of the given edges. */
void symbolic_prune(struct symbolic_block *block, const struct edge edges[], size_t count);
/* The same for bindings that were saved from the block. */
void symbolic_prune_saved(const struct symbolic_block *block, struct bindings *bindings,
                          const struct edge edges[], size_t count);
/* Must precede any use of a block in place of its cards: no column that the bindings change can
 * pass for a constant from then on, and whatever relied on one is dropped before it runs. So in a
 * block that will go on, every constant, present or future, has its value at this point too. */
void symbolic_commit(const struct symbolic_block *block, const struct bindings *bindings);
/* Whether the value is a word that is known now, speculating on a column if need be. */
bool symbolic_known(const struct symbolic_block *block, value_t value, int64_t *word);

/* The card languages say what a card does in terms of these. */
value_t symbolic_add_node(struct symbolic_block *block, struct node node);
value_t symbolic_constant(struct symbolic_block *block, int64_t word);
value_t symbolic_derived(struct symbolic_block *block, int64_t word);
value_t symbolic_get(struct symbolic_block *block, slot_t slot);
void symbolic_set(struct symbolic_block *block, slot_t slot, value_t value);
struct values symbolic_compute(struct symbolic_block *block, enum mill_operation operation,
                               value_t a, value_t b);
void symbolic_guard(struct symbolic_block *block, enum node_kind kind, value_t value);
void symbolic_branch(struct symbolic_block *block, value_t condition, struct edge if_zero,
                     struct edge otherwise);
void symbolic_time_access(struct symbolic_block *block, slot_t column);
void symbolic_time_mill(struct symbolic_block *block, enum mill_operation operation, value_t a,
                        value_t b);

#endif
