/* Moves values between machine words and GMP numbers, in slots and on number cards. */
#include "engine/core/store.h"

/* Any number of this many digits is below WORD_BOUND. */
enum { WORD_DIGITS = 18 };

struct store store_new(size_t slots)
{
    return (struct store){.words = memory_new(slots, sizeof(int64_t)),
                          .wides = memory_new(slots, sizeof(mpz_ptr)),
                          .slots = slots};
}

void store_free(struct store *store)
{
    for (size_t i = 0; i < store->slots; i++) {
        if (store->wides[i]) {
            mpz_clear(store->wides[i]);
            free(store->wides[i]);
        }
    }
    free(store->words);
    free(store->wides);
}

int64_t word_of(mpz_srcptr value)
{
    const uint64_t magnitude = number_magnitude(value);
    if (mpz_sgn(value) < 0 && magnitude <= WORD_BOUND)
        return -(int64_t)magnitude;
    return magnitude < WORD_BOUND ? (int64_t)magnitude : WIDE;
}

mpz_ptr store_room(struct store *store, slot_t slot)
{
    if (!store->wides[slot]) {
        store->wides[slot] = memory_new(1, sizeof(mpz_t));
        mpz_init(store->wides[slot]);
    }
    return store->wides[slot];
}

void store_put(struct store *store, slot_t slot, mpz_ptr value)
{
    store->words[slot] = word_of(value);
    if (store->words[slot] == WIDE)
        mpz_swap(store_room(store, slot), value);
}

void store_copy(struct store *store, slot_t to, slot_t from)
{
    store_put_literal(store, to, &(struct literal){store->words[from], store->wides[from]});
}

void store_move(struct store *store, slot_t to, slot_t from)
{
    mpz_ptr spare = store->wides[to];
    store->wides[to] = store->wides[from];
    store->wides[from] = spare;
    store->words[to] = store->words[from];
    store->words[from] = 0;
}

void store_put_literal(struct store *store, slot_t slot, const struct literal *literal)
{
    store->words[slot] = literal->word;
    if (literal->word == WIDE)
        mpz_set(store_room(store, slot), literal->wide);
}

struct literal literal_new(bool negative, const char *digits, size_t length, struct arena *arena)
{
    if (length <= WORD_DIGITS) {
        int64_t word = 0;
        for (size_t i = 0; i < length; i++)
            word = word * 10 + (digits[i] - '0');
        if (negative)
            word = -word;
        return (struct literal){word, NULL};
    }

    SCOPED_INTEGER(value);
    mpz_set_str(value, arena_text(arena, digits, length), 10);
    if (negative)
        mpz_neg(value, value);
    return (struct literal){word_of(value), number_copy(value, arena)};
}

mpz_srcptr literal_get(const struct literal *literal, struct word_view *view)
{
    if (literal->word == WIDE)
        return literal->wide;
    return word_as_number(literal->word, view);
}
