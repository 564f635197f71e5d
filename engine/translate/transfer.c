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
        if (node->kind <= NODE_COMPUTE || node->kind == NODE_DROPPED)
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

void ladder_note_transfer(struct ladder *ladder, uint64_t value, const struct sketch *sketch,
                          const struct ladder *onward)
{
    const struct binding *end = sketch->bindings + sketch->binding_count;
    const slot_t discard = sketch->engine->deck->slots;
    struct transfer transfer = {.to = NO_SLOT, .read = sketch->read, .wound = sketch->wound};
    struct transfer_kind kind = {.onward = onward, .scratch = discard};
    bool selector_emptied = value == 0;
    for (const struct binding *binding = sketch->bindings; binding < end; binding++) {
        if (binding->slot == onward->selector)
            return;
        if (is_zero(sketch, binding->now))
            continue;
        if (transfer.to != NO_SLOT || binding->slot == ladder->selector ||
            !is_copy(sketch, binding->now, &transfer.from))
            return;
        transfer.to = binding->slot;
    }
    for (const struct binding *binding = sketch->bindings; binding < end; binding++) {
        if (binding->slot == ladder->selector)
            selector_emptied = true;
        else if (binding->slot == transfer.from && binding->slot != transfer.to)
            kind.takes = true;
        else if (binding->slot != transfer.to && kind.scratch != discard)
            return;
        else if (binding->slot != transfer.to)
            kind.scratch = binding->slot;
    }
    if (!selector_emptied || transfer.to == NO_SLOT ||
        !find_check(sketch, transfer.to, &kind.checks))
        return;
    if (!ladder->kind.onward)
        ladder->kind = kind;
    if (ladder->kind.onward == onward && ladder->kind.scratch == kind.scratch &&
        ladder->kind.takes == kind.takes && ladder->kind.checks == kind.checks)
        ladder->cases[value].transfer = transfer;
}
