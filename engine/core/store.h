/* The store and the mill: where numbers are kept, and where they are computed. */
#ifndef ENGINE_CORE_STORE_H
#define ENGINE_CORE_STORE_H

#include "lib/lib.h"

/* The store: a row of slots, each an integer. The columns come first; then come the mill's own axes
 * and other private slots. A value is a machine word whenever it can be. */

typedef uint32_t slot_t;

#define NO_SLOT UINT32_MAX

/* Words run from -WORD_BOUND up to, but without, WORD_BOUND. WIDE marks a slot whose value is in
 * GMP; it lies so far out that adding any word to it cannot give a word. */
#define WORD_BOUND ((int64_t)1 << 62)
#define WIDE INT64_MIN

struct store {
    int64_t *words; /* zero is always a word, so this alone tells whether a slot is empty */
    mpz_ptr *wides; /* made on first use and then kept, so that a running deck does not allocate */
    size_t slots;
};

/* Every slot starts at zero. */
struct store store_new(size_t slots);
void store_free(struct store *store);

/* The value as a word, or WIDE if it is too large. */
int64_t word_of(mpz_srcptr value);

/* Valid until the slot or the view changes. */
static inline mpz_srcptr store_get(const struct store *store, slot_t slot, struct word_view *view)
{
    if (store->words[slot] == WIDE)
        return store->wides[slot];
    return word_as_number(store->words[slot], view);
}

/* The same, for use within one block. */
#define STORE_NUMBER(store, slot) store_get(store, slot, &(struct word_view){0})

/* Leaves `value` holding anything: a wide one is swapped in, not copied. */
void store_put(struct store *store, slot_t slot, mpz_ptr value);
void store_copy(struct store *store, slot_t to, slot_t from);
/* Empties `from`, which must be another slot, and copies no digits. */
void store_move(struct store *store, slot_t to, slot_t from);
/* The slot's own GMP number, to compute in. The caller then sets its word, by word_of. */
mpz_ptr store_room(struct store *store, slot_t slot);

/* A number on a card: a word, or WIDE and its limbs in the deck's arena. */
struct literal {
    int64_t word;
    mpz_srcptr wide;
};

/* `digits` is decimal digits alone. */
struct literal literal_new(bool negative, const char *digits, size_t length, struct arena *arena);
mpz_srcptr literal_get(const struct literal *literal, struct word_view *view);
void store_put_literal(struct store *store, slot_t slot, const struct literal *literal);

/* The arithmetic of both card languages, defined on GMP numbers. K is 10^digits. The translator's
 * word arithmetic is a shortcut to these, and is tested against them. */

/* Each takes a and b, and gives one or two results. The second column is how words can do it.
 * The four that wrap must stay first: the mill, the run loop and enum rojas_kind rely on that. */
#define MILL_OPERATIONS(X)                                                  \
    /* Rojas: results wrap in ten's complement. */                          \
    X(WRAP_ADD, ADD)                                                        \
    X(WRAP_SUBTRACT, SUBTRACT)                                              \
    X(WRAP_MULTIPLY, MULTIPLY)                                              \
    X(WRAP_DIVIDE, DIVIDE) /* quotient and remainder; zeros if b is zero */ \
    /* Fourmilab. */                                                        \
    X(ADD, ADD)           /* less K, from K up */                           \
    X(SUBTRACT, SUBTRACT) /* -(difference + K), from -K down */             \
    X(MULTIPLY, MULTIPLY) /* exact */                                       \
    X(DIVIDE, DIVIDE)     /* quotient and remainder; zeros if it fails */   \
    X(STEP_DOWN, DIVIDE)  /* the exact quotient */                          \
    X(SPLIT, SPLIT)       /* a's low and high halves */                     \
    X(JOIN, JOIN)         /* a + b * K */                                   \
    X(CARRY, CARRY)       /* whether a + b raises the run-up lever */       \
    X(BORROW, BORROW)     /* whether a - b does */                          \
    X(FAILS, FAILS)       /* whether a / b does */

#define AS_MILL(name, word) MILL_##name,
enum mill_operation { MILL_OPERATIONS(AS_MILL) };

struct mill {
    mpz_t modulus, half; /* K and K/2 */
    mpz_t ceiling;       /* what no value may grow past */
    mpz_t first, second; /* the results */
    /* A word is a true result if (uint64_t)(word + bias) < 2 * bias. */
    uint64_t bias;
};

void mill_start(struct mill *mill, unsigned digits);
void mill_free(struct mill *mill);

/* Leaves the results in `first` and `second`. */
void mill_compute(struct mill *mill, enum mill_operation operation, mpz_srcptr a, mpz_srcptr b);

/* Brings a number into ten's complement: from -K/2 up to, but without, K/2. */
void mill_wrap(const struct mill *mill, mpz_ptr number);

/* mill_compute from slots to slots, which may be the same ones. `second` may be NO_SLOT. */
void mill_apply(struct mill *mill, struct store *store, enum mill_operation operation, slot_t a,
                slot_t b, slot_t first, slot_t second);

#endif
