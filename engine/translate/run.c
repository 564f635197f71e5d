/* The loop that runs translated code. It is threaded code: each instruction jumps straight to the
 * next one's label, which docs/performance.md shows to be worth the GNU extension. Words are
 * handled in the loop, and whatever is rare in the functions above it. */
#include "engine/translate/code.h"

/* Kept out of line, so that the loop's variables can stay in registers. */
#define RARE __attribute__((noinline))

/* A wide number over a small positive one, which cannot wrap. A shift is quicker than a division,
 * and so is a remainder alone. */
static void divide_by_small(struct engine *engine, const struct code *code, unsigned long divisor)
{
    struct store *store = &engine->store;
    mpz_srcptr dividend = store->wides[code->a];
    const int sign = mpz_sgn(dividend);
    unsigned long rest = 0;
    if (code->opcode == OP_SHIFT)
        rest = (unsigned long)number_low_bits(dividend) & (divisor - 1);
    if (code->to != discard_slot(engine->deck)) {
        mpz_ptr quotient = store_room(store, code->to);
        if (code->opcode == OP_SHIFT)
            mpz_tdiv_q_2exp(quotient, dividend, (mp_bitcnt_t)code->word);
        else
            rest = mpz_tdiv_q_ui(quotient, dividend, divisor);
        store->words[code->to] = word_of(quotient);
    } else if (code->opcode != OP_SHIFT) {
        rest = mpz_tdiv_ui(dividend, divisor);
    }
    store->words[code->rest] = sign * (int64_t)rest;
}

/* Rojas's columns may be tall, so a result is made in its own slot: to add a little to a count then
 * touches only its last digits. */
static RARE void compute_wide(struct engine *engine, const struct code *code)
{
    static void (*const in_place[])(mpz_ptr, mpz_srcptr, mpz_srcptr) = {
        [MILL_WRAP_ADD] = mpz_add, [MILL_WRAP_SUBTRACT] = mpz_sub, [MILL_WRAP_MULTIPLY] = mpz_mul};
    struct store *store = &engine->store;
    const int64_t b = store->words[code->b];
    if (code->operation < COUNT_OF(in_place)) {
        struct word_view views[2];
        mpz_ptr result = store_room(store, code->to);
        in_place[code->operation](result, store_get(store, code->a, &views[0]),
                                  store_get(store, code->b, &views[1]));
        mill_wrap(&engine->mill, result);
        store->words[code->to] = word_of(result);
    } else if (code->operation == MILL_WRAP_DIVIDE && store->words[code->a] == WIDE && b > 0 &&
               b <= UINT32_MAX) {
        divide_by_small(engine, code, (unsigned long)b);
    } else {
        mill_apply(&engine->mill, store, code->operation, code->a, code->b, code->to, code->rest);
    }
}

/* Whether a test holds, which is when its operation gives zero. */
static RARE bool test_wide(struct engine *engine, const struct code *code)
{
    struct word_view views[2];
    mpz_srcptr a = store_get(&engine->store, code->a, &views[0]);
    mpz_srcptr b = store_get(&engine->store, code->b, &views[1]);
    if (code->opcode == OP_TEST_SMALLER)
        return mpz_cmpabs(a, b) < 0;
    if (code->opcode == OP_TEST_EQUAL)
        return mpz_cmp(a, b) == 0;
    mill_compute(&engine->mill, code->operation, a, b);
    return mpz_sgn(engine->mill.first) == 0;
}

static RARE void copy_wide(struct engine *engine, bool adds_zero, slot_t to, slot_t from)
{
    if (!adds_zero) {
        store_copy(&engine->store, to, from);
        return;
    }
    mill_compute(&engine->mill, MILL_ADD, engine->store.wides[from], WORD_NUMBER(0));
    store_put(&engine->store, to, engine->mill.first);
}

/* `read` and `wound` are the loop's own counts, which the engine does not have yet. */
static RARE void enter_section(const struct engine *engine, const struct code *code, uint64_t read,
                               uint64_t wound)
{
    profile_enter(engine->options.profile, code->a,
                  (struct card_counts){engine->cards.read + read, engine->cards.wound + wound});
    profile_spend(engine->options.profile, code->timing);
}

/* In WebAssembly a product of 128 bits is a call to a library, so these two do without one. */

static inline bool product_overflows(int64_t a, int64_t b, int64_t *product)
{
#ifdef __wasm__
    if (((uint64_t)a | (uint64_t)b) <= INT32_MAX) {
        *product = a * b;
        return false;
    }
#endif
    return __builtin_mul_overflow(a, b, product);
}

/* The top 64 bits of the product. */
static inline uint64_t high_product(uint64_t a, uint32_t b)
{
#ifdef __wasm__
    return ((a >> 32) * b + ((a & UINT32_MAX) * b >> 32)) >> 32;
#else
    return (uint64_t)((count_t)a * b >> 64);
#endif
}

#pragma GCC diagnostic ignored "-Wpedantic"

#define A words[cell->code.a]
#define B words[cell->code.b]
/* Whether a result is a word, and needs no wrapping. A sum with one WIDE operand never is. */
#define FITS(word) ((uint64_t)(word) + bias < 2 * bias)
/* NOLINTBEGIN(bugprone-macro-parentheses): these are statements */
#ifdef __wasm__
/* WebAssembly cannot jump to an address, and one switch beats the compiler's imitation. */
#define AS_CASE(name, text) \
    case OP_##name:         \
        goto do_##name;
#define DISPATCH goto dispatch
#define BEGIN                                               \
    dispatch:                                               \
    switch (cell->code.opcode) {                            \
        OPCODES(AS_CASE) default : __builtin_unreachable(); \
    }
#else
#define AS_LABEL(name, text) &&do_##name,
#define DISPATCH goto *labels[cell->code.opcode]
#define BEGIN                                                \
    static const void *const labels[] = {OPCODES(AS_LABEL)}; \
    DISPATCH
#endif
#define NEXT      \
    do {          \
        cell++;   \
        DISPATCH; \
    } while (0)
/* NOLINTEND(bugprone-macro-parentheses) */

#define TEST(holds)                        \
    do {                                   \
        if ((holds) != cell->code.negated) \
            goto side_exit;                \
        NEXT;                              \
    } while (0)

/* Finds the `column` of a regular ladder, and counts its cards. A case that is not known to be
 * regular has a `read` of 0. Taking 1 from that wraps, so one comparison catches it too. */
#define INDEX                                                                             \
    do {                                                                                  \
        const struct indexed *indexed = &cell->indexed;                                   \
        const uint64_t place = (uint64_t)words[indexed->address] - indexed->least;        \
        if (place >= indexed->count || indexed->costs[place].read - 1 >= (uint64_t)spare) \
            goto side_exit;                                                               \
        spare -= (int64_t)indexed->costs[place].read;                                     \
        wound += indexed->costs[place].wound;                                             \
        column = indexed->first + (size_t)place;                                          \
    } while (0)

/* Ends a path, and enters the next block, if there is one, while cards and blocks are to spare. */
#define LEAVE(next_block)                                  \
    do {                                                   \
        words[cell->code.to] = words[cell->code.rest] = 0; \
        last = &cell[1].exit;                              \
        cell = (next_block);                               \
        spare -= (int64_t)last->read;                      \
        wound += last->wound;                              \
        if (--fuel == 0 || spare < 0 || !cell)             \
            goto stopped;                                  \
        DISPATCH;                                          \
    } while (0)

/* NOLINTNEXTLINE(readability-function-size): one label for each instruction, and no more */
struct stop code_run(struct engine *engine, struct native_code *native,
                     struct speculation *speculation, const union cell *cell, int64_t cards,
                     size_t blocks)
{
    int64_t *const words = engine->store.words;
    const uint64_t bias = engine->mill.bias;
    const struct exit *last = NULL;
    int64_t spare = cards; /* counts down as cards are read */
    uint64_t wound = 0;
    size_t fuel = blocks;
    int64_t a;
    int64_t b;
    int64_t result;
    const struct ladder *ladder;
    size_t column;
    BEGIN;

do_ADD:
    a = A;
    result = (int64_t)((uint64_t)a + (uint64_t)B);
    if (a == WIDE || !FITS(result))
        goto wide;
    words[cell->code.to] = result;
    NEXT;
do_SUBTRACT:
    a = A;
    result = (int64_t)((uint64_t)a - (uint64_t)B);
    if (a == WIDE || !FITS(result))
        goto wide;
    words[cell->code.to] = result;
    NEXT;
do_MULTIPLY: /* WIDE times zero is rightly zero, and times anything else does not fit */
    if (product_overflows(A, B, &result) || !FITS(result))
        goto wide;
    words[cell->code.to] = result;
    NEXT;
do_SHIFT:
    a = A;
    if (a < 0)
        goto do_DIVIDE;
    words[cell->code.to] = a >> cell->code.word;
    words[cell->code.rest] = a & (((int64_t)1 << cell->code.word) - 1);
    NEXT;
do_RECIPROCAL:
    /* Exact below 2^32: Lemire, Kaser and Kurz, "Faster remainder by direct computation". */
    a = A;
    b = B;
    if ((uint64_t)a > UINT32_MAX)
        goto do_DIVIDE;
    result = (int64_t)high_product((uint64_t)cell->code.word, (uint32_t)a);
    words[cell->code.to] = result;
    words[cell->code.rest] = a - result * b;
    NEXT;
do_DIVIDE:
    a = A;
    b = B;
    if (a == WIDE || b <= 0)
        goto wide;
    words[cell->code.to] = a / b;
    words[cell->code.rest] = a % b;
    NEXT;
do_SPLIT:
    a = A;
    if (a == WIDE)
        goto wide;
    words[cell->code.to] = a;
    words[cell->code.rest] = 0;
    NEXT;
do_JOIN:
    if (A == WIDE || B)
        goto wide;
    words[cell->code.to] = A;
    NEXT;
do_CARRY:
    if (A == WIDE || B == WIDE)
        goto wide;
    words[cell->code.to] = A >= 0 && A + B < 0;
    NEXT;
do_BORROW:
    if (A == WIDE || B == WIDE)
        goto wide;
    words[cell->code.to] = A >= 0 && A < B;
    NEXT;
do_FAILS:
    if (A == WIDE)
        goto wide;
    words[cell->code.to] = B == 0;
    NEXT;
wide:
    compute_wide(engine, &cell->code);
    NEXT;

do_COPY:
    a = A;
    if (a != WIDE)
        words[cell->code.to] = a;
    else if (cell->code.last_use)
        store_move(&engine->store, cell->code.to, cell->code.a);
    else
        store_copy(&engine->store, cell->code.to, cell->code.a);
    NEXT;
do_SET:
    words[cell->code.to] = cell->code.word;
    NEXT;
do_CLEAR:
    words[cell->code.to] = words[cell->code.rest] = 0;
    A = B = 0;
    NEXT;
do_GUARD_ZERO:
    if (A == 0)
        NEXT;
    goto guard_failed;
do_GUARD_NONZERO:
    if (A != 0)
        NEXT;
guard_failed:
    if (cell->code.after_watch && engine->watch)
        engine->watch++; /* the stepper will count this arrival */
    goto stopped;
do_ENTER:
    if (cell->entry.native) {
        struct run_state state = {last, spare, wound, fuel};
        cell = native_run(native, cell, words, &state);
        last = state.last;
        spare = state.spare;
        wound = state.wound;
        fuel = state.fuel;
        DISPATCH;
    }
    if (--((union cell *)cell)->entry.countdown == 0)
        native_compile(native, (union cell *)cell, speculation);
    NEXT;
do_WATCH:
    if (engine->watch == 1)
        goto stopped;
    if (engine->watch)
        engine->watch--;
    NEXT;
do_PROFILE:
    enter_section(engine, &cell->code, (uint64_t)(cards - spare), wound);
    NEXT;
do_TIME:
    engine_time_mill(engine, cell->code.operation, cell->code.a, cell->code.b);
    NEXT;

do_TEST_ZERO:
    TEST(A == 0);
do_TEST_EQUAL:
    a = A;
    TEST(a == B && (a != WIDE || test_wide(engine, &cell->code)));
do_TEST_SMALLER:
    a = A;
    b = B;
    if (a < 0 || (b < 0 && b != WIDE))
        TEST(test_wide(engine, &cell->code));
    TEST((uint64_t)a < (uint64_t)b); /* unsigned, WIDE is more than any word */
do_TEST_NO_BORROW:
    a = A;
    b = B;
    if (a == WIDE || b == WIDE)
        TEST(test_wide(engine, &cell->code));
    TEST(a < 0 || a >= b);
side_exit:
    cell += cell->code.stub;
    DISPATCH;

do_LOAD:
    INDEX;
    a = words[column];
    if (a == WIDE)
        copy_wide(engine, cell->indexed.adds_zero, cell->indexed.value, (slot_t)column);
    else
        words[cell->indexed.value] = a;
    NEXT;
do_STORE:
    INDEX;
    a = words[cell->indexed.value];
    if (a == WIDE)
        copy_wide(engine, cell->indexed.adds_zero, (slot_t)column, cell->indexed.value);
    else
        words[column] = a;
    NEXT;

do_JUMP:
    LEAVE(last->next);
do_SWITCH:
    a = A;
    ladder = cell->code.ladder;
    if ((uint64_t)a < ladder->case_count)
        LEAVE(ladder->cases[a]);
    if ((uint64_t)a < ladder->bound)
        LEAVE(NULL); /* the translator will lengthen the table */
    LEAVE(ladder->others);

stopped:
    engine->cards.read += (uint64_t)(cards - spare);
    engine->cards.wound += wound;
    if (last)
        engine->position = last->position;
    return (struct stop){(struct exit *)last, blocks - fuel};
}
