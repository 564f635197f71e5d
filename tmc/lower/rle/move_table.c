/* Works out moves cell by cell, and keeps them in a hash table. lib/map would do, but the trial
 * looks up millions, and this is several times as fast. */
#include "tmc/lower/rle/trial.h"

enum { FIRST_CAPACITY = 64 };

uint32_t move_most_steps(const struct blocks *blocks)
{
    enum { LEAST = 1 << 14, MOST = 1 << 19 };
    const uint64_t positions = 2 * blocks->states * blocks->radix * blocks->radix;
    return (uint32_t)MIN(LEAST + 3 * positions, MOST);
}

/* The machine's whole position within a move. */
struct snapshot {
    uint32_t state;
    size_t head;
    uint8_t window[2 * WIDEST_BLOCK];
};

/* Brent's method: compares the position with one that is taken at each power of two steps. */
static bool has_looped(struct snapshot *seen, uint32_t steps, uint32_t state, size_t head,
                       const uint8_t window[])
{
    enum { FIRST_SNAPSHOT = 64 };
    if (steps < FIRST_SNAPSHOT)
        return false;
    if (steps & (steps - 1))
        return head == seen->head && state == seen->state &&
               memcmp(window, seen->window, sizeof seen->window) == 0;
    seen->state = state;
    seen->head = head;
    memcpy(seen->window, window, sizeof seen->window);
    return false;
}

/* The window has the block behind the head, and then the one ahead, so the head faces up it. */
static void work_out(struct move_table *table, uint64_t context, uint64_t ahead, struct move *move)
{
    const struct blocks *blocks = &table->blocks;
    const struct block_context before = context_parts(blocks, context);
    uint8_t nearest_first[WIDEST_BLOCK];
    uint8_t window[2 * WIDEST_BLOCK] = {0};
    struct snapshot seen = {0};
    const size_t edge = block_cells(blocks, before.behind, blocks->width, nearest_first);
    for (size_t i = 0; i < edge; i++)
        window[edge - 1 - i] = nearest_first[i];
    const size_t length = edge + block_cells(blocks, ahead, blocks->width, window + edge);

    const int forward = before.side == RIGHT_SIDE ? MOVE_RIGHT : MOVE_LEFT;
    const uint32_t most_steps = move_most_steps(blocks);
    uint32_t state = before.state;
    size_t head = edge; /* unsigned, so that to leave at either end takes it past `length` */
    for (; head < length; move->steps++, table->steps++) {
        if (move->steps == most_steps || has_looped(&seen, move->steps, state, head, window))
            return;
        const struct transition *transition = match_step(table->match, &state, &window[head]);
        if (!transition)
            return;
        head += (size_t)(transition->move[0] * forward);
    }

    /* To leave by a short block is to leave the tape. */
    struct block_context after = {.state = state, .side = other_side(before.side)};
    size_t cells_left_by = edge;
    if (head == length) {
        after.side = before.side;
        cells_left_by = length - edge;
        for (size_t i = 0; i < length / 2; i++) {
            const uint8_t cell = window[i];
            window[i] = window[length - 1 - i];
            window[length - 1 - i] = cell;
        }
    }
    if (cells_left_by < blocks->width)
        return;
    after.behind = block_of(blocks, window, blocks->width);
    move->out = (uint32_t)block_of(blocks, window + blocks->width, length - blocks->width);
    move->context = context_number(blocks, after);
}

static struct move *slot_for(const struct move_table *table, uint64_t key)
{
    /* Fibonacci hashing, and then the next slot that is free. */
    for (uint64_t hash = key * 0x9e3779b97f4a7c15U >> 32;; hash++) {
        struct move *slot = &table->slots[hash & (table->capacity - 1)];
        if (slot->key == key || !slot->key)
            return slot;
    }
}

static void grow(struct move_table *table)
{
    struct move *old = table->slots;
    const size_t old_capacity = table->capacity;
    table->capacity = MAX(2 * old_capacity, FIRST_CAPACITY);
    table->slots = memory_new(table->capacity, sizeof *old);
    for (size_t i = 0; i < old_capacity; i++)
        if (old[i].key)
            *slot_for(table, old[i].key) = old[i];
    free(old);
}

struct move *move_find(struct move_table *table, uint64_t context, uint64_t ahead)
{
    if (4 * table->count >= table->capacity)
        grow(table);
    const uint64_t key = block_key(&table->blocks, context, ahead);
    struct move *move = slot_for(table, key);
    if (!move->key) {
        move->key = key;
        table->count++;
        work_out(table, context, ahead, move);
    }
    return move;
}
