/* Blocks of cells, as -O3 has them (after Marxen and Buntrock, 1990).
 *
 * A block is a number: a digit for each cell under a leading 1, with the cell nearest the head
 * lowest. Only the last block before an end of the tape is short, and beyond it lies WALL, the
 * block with no cells.
 *
 * Between two moves the head stands at the edge of a block, and faces into it. The state, the side
 * that it faces and the block just behind it make up the context, which is one number too.
 */
#ifndef TMC_MACHINE_BLOCKS_H
#define TMC_MACHINE_BLOCKS_H

#include "tmc/machine/machine.h"

enum {
    WALL = 1,
    WIDEST_BLOCK = 28, /* of two symbols; a deck divides by blocks, and that is safe below 2^30 */
};

struct blocks {
    size_t width; /* cells to a block */
    uint64_t radix, states;
    uint64_t blank; /* the block of blanks, which is radix^width */
    uint64_t bound; /* a power of two above every block, so that to divide by it is quick */
};

struct block_context {
    uint64_t behind;
    uint32_t state;
    enum side side;
};

/* The most cells to a block for this machine, which is at least 1. */
size_t blocks_widest(const struct machine *machine);
struct blocks blocks_new(const struct machine *machine, size_t width);

/* Lists a block's cells from the nearest, and returns how many there are; or SIZE_MAX if there are
 * more than `most`, or the number is no block. */
size_t block_cells(const struct blocks *blocks, uint64_t block, size_t most, uint8_t cells[]);
uint64_t block_of(const struct blocks *blocks, const uint8_t cells[], size_t count);

static inline uint64_t context_number(const struct blocks *blocks, struct block_context context)
{
    return (context.behind * blocks->states + context.state) * SIDES + context.side;
}

static inline enum side context_side(uint64_t context)
{
    return (enum side)(context % SIDES);
}

static inline struct block_context context_parts(const struct blocks *blocks, uint64_t context)
{
    const uint64_t rest = context / SIDES;
    return (struct block_context){rest / blocks->states, (uint32_t)(rest % blocks->states),
                                  context_side(context)};
}

/* In a deck's memory a run is a block and then a count. The left side's runs go up from address 1,
 * and the right side's come down from the end of their `room`. */
enum rle_part { RLE_BLOCK, RLE_COUNT, RLE_COLUMNS };

/* The address of a run's block. `index` counts from the side's wall. */
static inline size_t rle_address(size_t room, enum side side, size_t index)
{
    if (side == RIGHT_SIDE)
        index = room - 1 - index;
    return 1 + index * RLE_COLUMNS;
}

/* A context and a block together, under 2^BLOCK_KEY_BITS. */
enum { BLOCK_KEY_BITS = 61 };

static inline uint64_t block_key(const struct blocks *blocks, uint64_t context, uint64_t block)
{
    return context * blocks->bound + block;
}

#endif
