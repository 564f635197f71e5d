/* Recognising a ladder's case as a transfer. */
#include "engine/translate/ladder.h"

/* The slot whose word the value is. Fourmilab cards move a word by adding zero to it. */
static bool is_copy(const struct sketch *sketch, value_t value, slot_t *from)
{
    const struct node *node = sketch_node(sketch, value);
    int64_t word = 1;
    if (node->kind == NODE_COMPUTE && node->operation == MILL_ADD &&
        sketch_known(sketch, node->b, &word) && !word)
        node = sketch_node(sketch, node->a);
    *from = node->slot;
    return node->kind == NODE_ENTRY;
}

/* The only side effect allowed is --strict's check that the receiving column is empty. */
static bool find_check(const struct sketch *sketch, slot_t to, bool *checks)
{
    for (const struct node *node = sketch->nodes; node < sketch->nodes + sketch->node_count;
         node++) {
        if (!node_has_effect(node))
            continue;
        const struct node *checked = sketch_node(sketch, node->a);
        if (node->kind != NODE_REQUIRE_ZERO || checked->kind != NODE_ENTRY || checked->slot != to)
            return false;
        *checks = true;
    }
    return true;
}

static bool is_zero(const struct sketch *sketch, value_t value)
{
    return sketch_node(sketch, value)->kind == NODE_CONSTANT && !sketch_node(sketch, value)->word;
}

/* Whether one slot gets a copy, and all others that change are emptied. */
static bool find_copy(const struct sketch *sketch, struct transfer *transfer)
{
    transfer->to = NO_SLOT;
    for (size_t i = 0; i < sketch->binding_count; i++) {
        const struct binding *binding = &sketch->bindings[i];
        if (is_zero(sketch, binding->now))
            continue;
        if (transfer->to != NO_SLOT || !is_copy(sketch, binding->now, &transfer->from))
            return false;
        transfer->to = binding->slot;
    }
    return transfer->to != NO_SLOT;
}

/* Whether the selector ends empty, and the others that do are at most the source and one more. */
static bool find_emptied(const struct sketch *sketch, slot_t selector,
                         const struct transfer *transfer, struct transfer_kind *kind)
{
    const slot_t discard = sketch->engine->deck->slots;
    bool selector_emptied = false;
    kind->scratch = discard;
    for (size_t i = 0; i < sketch->binding_count; i++) {
        const slot_t slot = sketch->bindings[i].slot;
        if (slot == kind->onward->selector)
            return false;
        if (slot == transfer->to)
            continue;
        if (slot == selector)
            selector_emptied = true;
        else if (slot == transfer->from)
            kind->takes = true;
        else if (kind->scratch == discard)
            kind->scratch = slot;
        else
            return false;
    }
    return selector_emptied;
}

bool ladder_note_transfer(struct ladder *ladder, uint64_t value, const struct sketch *sketch,
                          const struct ladder *onward)
{
    struct transfer transfer = {.read = sketch->read, .wound = sketch->wound};
    struct transfer_kind kind = {.onward = onward};
    if (!find_copy(sketch, &transfer) ||
        !find_emptied(sketch, ladder->selector, &transfer, &kind) ||
        !find_check(sketch, transfer.to, &kind.checks))
        return false;
    if (!ladder->kind.onward)
        ladder->kind = kind;
    if (ladder->kind.onward != onward || ladder->kind.scratch != kind.scratch ||
        ladder->kind.takes != kind.takes || ladder->kind.checks != kind.checks)
        return false;
    ladder->cases[value].transfer = transfer;
    return true;
}
