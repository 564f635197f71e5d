/* How a symbolic block goes on past a test: through ladders, and along the likely path. */
#ifndef ENGINE_TRANSLATE_SUPERBLOCK_H
#define ENGINE_TRANSLATE_SUPERBLOCK_H

#include "engine/translate/symbolic.h"

/* Ladders, found from what their cards do.
 *
 * A ladder is a place where tests follow one another on a single column, the selector, and change
 * nothing else. For a given value of the selector the whole way through is then fixed, so it is
 * translated once for each value, as it turns up, and reached through a table. That serves ladders
 * of any shape. Rungs that each subtract a constant are also measured once and for all, so that
 * translating for a new value need not climb them.
 *
 * A rung is measured on its own, but skipped after others, so it may be skipped only if:
 *
 *  1. it takes a known positive step from the selector, empties the ladder's scratch slot if there
 *     is one, and changes nothing else that can be read afterwards;
 *  2. it goes the same way, with no fault and the same counts, whenever the selector ends above 0;
 *  3. those two hold whatever is in the store, given only the columns speculated to be constants;
 * and
 *  4. those columns have those values when it is reached: neither an earlier rung, nor the
 *     cards between the start of the block and the ladder, has changed one, even for a while.
 *
 * All four are about a symbolic block, and so are the same for both card languages.
 */

/* A rung's place, and the sums over all the rungs before it. */
struct rung {
    struct position position;
    int64_t subtracted;
    uint64_t read, wound;
    struct timing timing;
};

struct ladder {
    const union cell **cases; /* by the selector's value; NULL until translated */
    struct access *access;    /* NULL unless the ladder is regular */
    size_t case_count;
    uint64_t bound;           /* no case from here up: a deck has no more targets than cards */
    const union cell *others; /* for values that have no case */
    slot_t selector, scratch; /* every rung leaves `scratch` empty, unless it is NO_SLOT */
    VECTOR(struct rung) rungs;
    bool measured; /* the last of `rungs` is where they end */
};

/* NULL if no ladder starts here. `probe` is room to work in. */
struct ladder *ladder_find(struct symbolic_block *probe, struct position position);
void ladder_free(struct ladder *ladder);

/* For a block that stands at the ladder with `value` in the selector: passes every leading rung
 * that leaves it above zero. */
void ladder_climb(struct ladder *ladder, struct symbolic_block *block, int64_t value);

/* Regular ladders: LOAD and STORE, recognised from what their cards do.
 *
 * A ladder is regular if its cases differ only in one column, `base` plus the selector's value, and
 * in their counts of cards. Each case empties the selector, copies a word to or from that column,
 * and jumps to one and the same place. A block can then take the whole ladder as one indexed
 * instruction, and go on.
 *
 * The first two cases suggest the pattern. Nothing is assumed of any other: each is executed on
 * symbols and compared when its value first turns up, and until then, or if it differs, the indexed
 * instruction leaves its block for the ladder itself.
 */

/* A few slots, in rising order, and then zeros. */
struct slot_set {
    uint32_t count;
    slot_t items[3];
};

/* All that a case does. It has no padding, so that two can be compared as bytes. */
struct case_effect {
    slot_t from, to;
    uint32_t adds_zero;      /* as Fourmilab cards do to copy; that can change a wide number */
    struct slot_set emptied; /* besides the selector */
    struct slot_set guarded; /* --strict wants these empty beforehand */
    struct position onward;
};

struct case_cost {
    uint64_t read, wound; /* `read` is 0 unless the case is known to follow the pattern */
};

struct access {
    struct case_effect first; /* the pattern: the effect for the value 1 */
    bool stores;              /* `to` is the column that varies, and not `from` */
    int64_t base;
    uint64_t length;
    struct case_cost costs[]; /* by the selector's value, up to `length` */
};

/* Sets the ladder's `access` if it seems regular. `block` is room to work in. */
void access_find(struct ladder *ladder, struct symbolic_block *block);

/* Executes the case for a value in `block`, and records its cost if it follows the pattern. The
 * block must then be committed. */
bool access_admit(struct ladder *ladder, uint64_t value, struct symbolic_block *block);

/* A superblock: one way in, and a side exit wherever the cards might leave the likely path.
 *
 * At a test the block goes on in the way that the store now suggests, and it takes a regular ladder
 * as one node. So a whole turn of a loop, such as a Turing machine's step, is one straight block.
 * Each side exit records the bindings at that point, and only there are they written to the store.
 */

enum { MOST_SIDE_EXITS = 16 };

/* The engine as an exit leaves it. */
struct snapshot {
    size_t node; /* the one that takes the exit */
    struct position position;
    uint64_t read, wound;
    /* For a LOAD or STORE: the columns that it may reach. The block names none of them itself, so
     * it need not wonder whether two values are one column's. */
    slot_t first_column, column_count;
    struct bindings bindings;
};

struct superblock {
    struct symbolic_block block;
    /* Samples: the values that the block's expressions would have if it ran now. */
    size_t sampled;                      /* the nodes so far */
    int64_t samples[2 * SYMBOLIC_NODES]; /* by value */
    bool steady[SYMBOLIC_NODES]; /* computed in words from columns that could be constants */
    size_t exit_count;
    struct snapshot exits[MOST_SIDE_EXITS];
};

/* At the engine's position. */
void superblock_begin(struct superblock *superblock);
/* As symbolic_extend, but a test becomes a side exit, and the block's `jumped` is then set. */
bool superblock_extend(struct superblock *superblock);
/* These two take the ladder at which the block stands, or are false if they cannot. To climb, the
 * selector's value must be known; and an access needs a regular ladder. */
bool superblock_climb(struct superblock *superblock, struct ladder *ladder);
bool superblock_access(struct superblock *superblock, const struct ladder *ladder);
/* Prunes and commits the bindings at the end and at every side exit. */
void superblock_finish(struct superblock *superblock);

#endif
