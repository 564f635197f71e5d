/* Translated code: blocks of three-address instructions on slots.
 *
 * A block is a row of cells. Its main path ends in a JUMP or a SWITCH, with an exit in the next
 * cell. After that comes a stub for each side exit, which brings the store up to date and ends
 * likewise. Blocks are chained: once an exit has been taken it points at the next block, and a hot
 * loop never returns to the translator.
 */
#ifndef ENGINE_TRANSLATE_CODE_H
#define ENGINE_TRANSLATE_CODE_H

#include "engine/translate/superblock.h"

/* Arithmetic tries words first, and falls back on the mill's `operation`. The text is how
 * --dump-blocks shows the instruction: $t, $r, $a and $b are its slots, $w its word, $i "if" or
 * "unless", and $v and $c an indexed instruction's value and column. */
#define OPCODES(X)                                                                                 \
    X(ADD, "$t = $a + $b")                                                                         \
    X(SUBTRACT, "$t = $a - $b")                                                                    \
    X(MULTIPLY, "$t = $a * $b")                                                                    \
    X(DIVIDE, "$t, $r = $a / $b")                                                                  \
    X(SHIFT, "$t, $r = $a / $b, by a shift")         /* b is 2^word */                             \
    X(RECIPROCAL, "$t, $r = $a / $b, by a multiply") /* word is 2^64 / b, rounded up */            \
    X(SPLIT, "$t, $r = halves of $a")                                                              \
    X(JOIN, "$t = $a + $b * 10^50")                                                                \
    X(CARRY, "$t = lever after $a + $b")                                                           \
    X(BORROW, "$t = lever after $a - $b")                                                          \
    X(FAILS, "$t = lever after $a / $b")                                                           \
    X(COPY, "$t = $a")                                                                             \
    X(SET, "$t = $w")                                                                              \
    X(CLEAR, "empty") /* all four slots */                                                         \
    /* A guard that fails stops the run at the block's start, with nothing changed. */             \
    X(GUARD_ZERO, "guard $a = 0")                                                                  \
    X(GUARD_NONZERO, "guard $a != 0")                                                              \
    X(ENTER, "enter")             /* a struct entry: runs native code, or counts towards it */     \
    X(WATCH, "count an arrival")  /* or stop, if the watch would fire */                           \
    X(PROFILE, "enter a section") /* number `a`, and spend `timing` */                             \
    X(TIME, "time the mill on $a and $b")                                                          \
    /* These take a side exit if the test holds; or, when `negated`, if it does not. */            \
    X(TEST_ZERO, "exit $i $a = 0")                                                                 \
    X(TEST_EQUAL, "exit $i $a = $b")                                                               \
    X(TEST_SMALLER, "exit $i $a / $b = 0")                                                         \
    X(TEST_NO_BORROW, "exit $i $a - $b leaves the lever down")                                     \
    /* These are a struct indexed, and take a side exit unless the case is known to be regular. */ \
    X(LOAD, "$v = V[$c], or exit if that case is new")                                             \
    X(STORE, "V[$c] = $v, or exit if that case is new")                                            \
    /* These end a path. Each empties `to` and `rest`. */                                          \
    X(JUMP, "jump")                                                                                \
    X(SWITCH, "switch on $a") /* to the ladder's case for a */

#define AS_OPCODE(name, text) OP_##name,
enum opcode { OPCODES(AS_OPCODE) };

struct code {
    uint8_t opcode, operation;
    uint16_t stub; /* how many cells further on the side exit's stub is */
    slot_t to, rest, a, b;
    bool negated;
    bool last_use;    /* a copy whose source is not read again before it is replaced */
    bool after_watch; /* a guard in a block that starts with WATCH */
    union {
        int64_t word;
        const struct ladder *ladder;
        const struct timing *timing;
    };
};

/* A regular ladder. It serves `count` columns from `first`, for addresses from `least` up. */
struct indexed {
    uint8_t opcode;
    bool adds_zero;
    uint16_t stub;
    slot_t value, address, first, count;
    uint32_t least;
    const struct case_cost *costs; /* from that of `least` */
};

/* Where native code is possible, the first cell of every block. */
struct entry {
    uint8_t opcode;
    uint32_t countdown; /* arrivals until it is worth compiling */
    const void *native; /* NULL until then */
};

struct exit {
    const union cell *next; /* NULL until it is chained */
    uint64_t read, wound;   /* on the way here, apart from regular ladders */
    struct position position;
};

union cell {
    struct code code;
    struct indexed indexed;
    struct entry entry;
    struct exit exit;
};

struct cells {
    union cell *items;
    size_t count, capacity;
};

/* The variables of the run loop, which native code takes over and hands back. */
struct run_state {
    const struct exit *last; /* that was taken */
    int64_t spare;           /* cards that may still be read */
    uint64_t wound;
    size_t fuel; /* blocks that may still be run */
};

/* Code has slots of its own after the deck's: one that takes unwanted results, and temporaries. */
enum { CODE_SLOTS = 1 + 2 * SYMBOLIC_NODES + 2 * SYMBOLIC_BINDINGS };

static inline slot_t discard_slot(const struct deck *deck)
{
    return deck->slots;
}

/* The code for a finished superblock, which ends at `ladder` unless that is NULL. `arena` takes it
 * and what it points to, and `cells` is room to work in. */
const union cell *code_generate(const struct superblock *superblock, const struct ladder *ladder,
                                struct arena *arena, struct cells *cells);

/* For --dump-blocks: writes the block that starts at the engine's position. `selector` is NO_SLOT
 * unless the block is a ladder's case. */
void code_list(const struct engine *engine, const union cell *code, slot_t selector);

/* Native code for the hottest blocks, on x86-64. Elsewhere, or where the system will not run code
 * that a program has made, the threaded code does all the work.
 *
 * Native code mirrors a block instruction for instruction, and does only what is common: words that
 * fit, cases that are known, exits that are chained. Everything that it computes goes to the same
 * slots. So for anything else it simply returns the instruction, not yet begun, and the threaded
 * code carries on from there.
 */

/* Cygwin has another calling convention, and OpenBSD wants every jump's target marked. */
#if defined __x86_64__ && !defined __CYGWIN__ && !defined __OpenBSD__
#define HAS_NATIVE_CODE
#endif

/* Start from all zeros. */
struct native_code {
    char *memory; /* mapped on first use */
    size_t used;  /* setting this to 0 forgets every block */
    bool refused; /* by the system */
};

bool native_is_possible(const struct engine *engine);
/* Sets the `native` of a block's first cell, unless there is no room or the system refuses. Columns
 * that could be constants are taken for them. */
void native_compile(struct native_code *native, union cell *block, struct speculation *speculation);
/* Returns the cell at which the threaded code must go on. */
const union cell *native_run(const struct native_code *native, const union cell *block,
                             int64_t *words, struct run_state *state);
void native_free(struct native_code *native);

/* These write x86-64 code, for the System V calling convention. It may be put at any address. The
 * entry is the way in: it jumps to a block's `code`, and returns the cell that is handed back. */
typedef const union cell *entry_function(struct run_state *state, int64_t *words, const void *code);

void x86_compile_entry(struct buffer *out);
void x86_compile_block(struct buffer *out, const union cell *block,
                       struct speculation *speculation);

struct stop {
    struct exit *exit; /* the one that led to the engine's position, if any did */
    size_t blocks;     /* that ran to their ends */
};

/* Runs blocks until one is missing or stops at its start, or more than `cards` are read, or
 * `blocks` have run. A regular ladder is never taken past `cards`. */
struct stop code_run(struct engine *engine, struct native_code *native,
                     struct speculation *speculation, const union cell *cell, int64_t cards,
                     size_t blocks);

#endif
