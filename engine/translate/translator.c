/* Decides what to translate and when, chains the blocks, and flushes them when it must. */
#include "engine/translate/translator.h"

enum {
    HOT = 8, /* visits to a card before it is worth translating */
    CACHE_BYTES = 64 << 20,
    CACHE_BYTES_A_CARD = 96, /* more, so that a deck's own ladders always fit */
    SITE_BYTES = 128,        /* with its share of the map */
    SPARE_CASES = 1 << 16,   /* in all tables, beyond one for each card */
    CASES_AN_OPERATION = 8,  /* made in the time that it takes to translate one */
    /* After a flush the stepper runs this many operations for each that was translated in vain, so
     * that a deck that defeats the cache is never much slower than card by card. */
    BACKOFF = 2,
    FREE_FLUSHES = 4, /* any deck may need this many, to show which columns are variable */
};

/* A position that the translator has looked at. */
struct site {
    struct ladder *ladder; /* NULL if none starts here */
    bool translated;
    bool ends_blocks;       /* a block that reaches it goes no further */
    uint32_t latest_block;  /* the number of the last block in which a jump landed here */
    const union cell *code; /* NULL if the stepper must do the first operation */
};

/* All that has been translated, found by the position at which it starts. It is only ever emptied
 * as a whole, so blocks can point at one another freely. Start from all zeros. */
struct code_cache {
    struct map site_numbers; /* by position */
    VECTOR(struct site) sites;
    struct arena code;
    size_t ladder_bytes;
    uint32_t blocks;        /* that have been begun */
    size_t cases;           /* in all the ladders' tables */
    uint64_t longest;       /* the most cards that a block reads */
    struct exit *unchained; /* the exit that led to the engine's position */
};

/* Lengthens a ladder's table to hold `value`, or else lowers its bound. Returns the cases added.
 * A deck's ladders cannot between them tell apart many more values than it has cards. One that
 * would take the tables past that keeps the cases that it has. */
static size_t cache_add_cases(struct code_cache *cache, const struct deck *deck,
                              struct ladder *ladder, uint64_t value)
{
    const uint64_t count = MIN(2 * value + 2, ladder->bound);
    if (cache->cases + (count - ladder->case_count) > SPARE_CASES + (uint64_t)deck->cards) {
        ladder->bound = ladder->case_count;
        return 0;
    }
    const size_t added = (size_t)count - ladder->case_count;
    ladder->cases = memory_resize(ladder->cases, (size_t)count, sizeof(void *));
    memset(ladder->cases + ladder->case_count, 0, added * sizeof(void *));
    ladder->case_count = (size_t)count;
    cache->cases += added;
    cache->ladder_bytes += added * sizeof(void *);
    return added;
}

static size_t cache_bytes(const struct code_cache *cache)
{
    return cache->code.size + cache->ladder_bytes + cache->sites.count * SITE_BYTES;
}

/* Leaves the cache empty and usable. */
static void cache_empty(struct code_cache *cache)
{
    for (size_t i = 0; i < cache->sites.count; i++)
        ladder_free(cache->sites.items[i].ladder);
    free(cache->sites.items);
    map_free(&cache->site_numbers);
    arena_free(&cache->code);
    *cache = (struct code_cache){0};
}

struct translator {
    struct engine *engine;
    struct speculation speculation;
    struct code_cache cache;
    struct native_code native;
    uint8_t *visits;      /* by card, up to HOT */
    bool stepper_has_run; /* since the speculation was last checked */
    size_t work;          /* operations translated since the last flush */
    size_t backoff;       /* operations that are still left to the stepper */
    struct translator_statistics statistics;
    struct cells cells; /* the code that is being generated */
    /* Room to work in: the block being translated, a ladder's case, and a rung. They come last,
     * since they need not be cleared. */
    struct superblock superblock;
    struct symbolic_block case_probe, probe;
};

struct translator *translator_new(struct engine *engine)
{
    const struct deck *deck = engine->deck;
    struct translator *translator = memory_resize(NULL, 1, sizeof *translator);
    memset(translator, 0, offsetof(struct translator, superblock));
    translator->engine = engine;
    translator->visits = memory_new((size_t)deck->cards + 1, 1);
    translator->speculation.store = &engine->store;
    translator->speculation.constancy = memory_new(deck->slots, 1);
    memset(translator->speculation.constancy + deck->columns, SLOT_VARIABLE, deck->axes);
    struct symbolic_block *const blocks[] = {&translator->superblock.block, &translator->case_probe,
                                             &translator->probe};
    for (size_t i = 0; i < COUNT_OF(blocks); i++) {
        blocks[i]->engine = engine;
        blocks[i]->speculation = &translator->speculation;
        blocks[i]->probe = &translator->probe;
        blocks[i]->ladder_bytes = &translator->cache.ladder_bytes;
    }
    return translator;
}

void translator_free(struct translator *translator)
{
    if (!translator)
        return;
    cache_empty(&translator->cache);
    free(translator->speculation.constancy);
    native_free(&translator->native);
    free(translator->visits);
    free(translator->cells.items);
    free(translator);
}

static size_t most_cache_bytes(const struct engine *engine)
{
    if (engine->options.cache_bytes)
        return engine->options.cache_bytes;
    return CACHE_BYTES + (size_t)engine->deck->cards * CACHE_BYTES_A_CARD;
}

static bool must_flush(struct translator *translator)
{
    const size_t bytes = cache_bytes(&translator->cache);
    translator->statistics.most_bytes = MAX(translator->statistics.most_bytes, bytes);
    return translator->speculation.failed || bytes > most_cache_bytes(translator->engine);
}

/* A deck that has belied two guesses usually has more columns that change only now and then, and
 * each would cost a flush. So no guess is made any more of a column that a card could give a
 * result, unless it has served as a constant so far: a deck may compute its constants first. */
static void distrust_results(struct translator *translator)
{
    const struct engine *engine = translator->engine;
    struct speculation *speculation = &translator->speculation;
    SCOPED_MEMORY bool *results = memory_new(engine->deck->columns, sizeof *results);
    engine->deck->dialect->mark_results(engine->deck, results);
    for (slot_t column = 0; column < engine->deck->columns; column++) {
        const bool served = speculation->constancy[column] == SLOT_CONSTANT;
        if (results[column] && !served)
            speculation_mark_variable(speculation, column);
    }
}

static void flush(struct translator *translator)
{
    const struct engine_options *options = &translator->engine->options;
    if (options->block_listing && translator->speculation.failed)
        fputs("all blocks dropped: a column that was taken for a constant changes\n",
              options->block_listing);
    else if (options->block_listing)
        fputs("all blocks dropped: the cache is full\n", options->block_listing);
    if (translator->speculation.failed && translator->statistics.flushes == 1)
        distrust_results(translator);
    cache_empty(&translator->cache);
    translator->native.used = 0;
    speculation_reset(&translator->speculation);
    if (!options->eager && translator->statistics.flushes >= FREE_FLUSHES)
        translator->backoff = translator->work * BACKOFF;
    translator->work = 0;
    translator->statistics.flushes++;
}

/* Looks for a ladder when the position is new. The pointer lasts until another site is added. */
static struct site *site_at(struct translator *translator, struct position position)
{
    struct code_cache *cache = &translator->cache;
    const uint32_t number =
        map_add(&cache->site_numbers, &position, sizeof position, (uint32_t)cache->sites.count);
    if (number < cache->sites.count)
        return &cache->sites.items[number];
    struct ladder *ladder = ladder_find(&translator->probe, position);
    translator->work += translator->probe.operations;
    /* A profile needs the time of each case, which an indexed instruction does not keep. */
    if (ladder && !translator->engine->options.profile) {
        access_find(ladder, &translator->case_probe);
        translator->work += translator->case_probe.operations;
    }
    if (ladder)
        translator->statistics.ladders++;
    VECTOR_PUSH(cache->sites, (struct site){.ladder = ladder});
    return &cache->sites.items[number];
}

/* A block ends where it closes a loop, or meets another. Without that, blocks would start at ever
 * more places in one loop. A ladder is no such place, since every caller passes through it. */
static bool is_end(struct site *site, uint32_t block_number)
{
    const bool closes_loop = site->latest_block == block_number;
    site->latest_block = block_number;
    return closes_loop || site->translated || site->ends_blocks;
}

/* Executes the block as far as it should go, looking for a ladder wherever a jump lands. `ladder`
 * is the one at its start, and the one at its end is returned; either may be NULL. */
static struct ladder *execute_block(struct translator *translator, struct ladder *ladder)
{
    struct superblock *superblock = &translator->superblock;
    const struct symbolic_block *block = &superblock->block;
    const uint32_t number = ++translator->cache.blocks;
    struct position landing = block->position; /* the latest, apart from ladders */
    for (;;) {
        if (ladder && !superblock_climb(superblock, ladder)) {
            if (!superblock_access(superblock, ladder))
                return ladder;
            translator->statistics.accesses++;
        } else if (!superblock_extend(superblock)) {
            /* In a loop that is longer than a block, no block meets its own start. */
            site_at(translator, landing)->ends_blocks = true;
            return NULL;
        }
        /* A profile is given a block's whole time at its start, so there a test ends the block. */
        if (translator->engine->options.profile && superblock->exit_count)
            return NULL;
        ladder = NULL;
        if (!block->jumped || symbolic_at_boundary(block))
            continue;
        struct site *site = site_at(translator, block->position);
        ladder = site->ladder;
        if (ladder)
            continue;
        if (is_end(site, number))
            return NULL;
        landing = block->position;
    }
}

/* Generates the block as it stands. It ends in a switch at `onward`, unless that is NULL.
 * `selector` is NO_SLOT unless the block is a ladder's case. */
static const union cell *generate(struct translator *translator, const struct ladder *onward,
                                  slot_t selector)
{
    struct code_cache *cache = &translator->cache;
    const struct symbolic_block *block = &translator->superblock.block;
    translator->work += block->operations + block->probe_operations;
    cache->longest = MAX(cache->longest, block->read);
    superblock_finish(&translator->superblock);
    const union cell *code =
        code_generate(&translator->superblock, onward, &cache->code, &translator->cells);
    if (translator->engine->options.block_listing)
        code_list(translator->engine, code, selector);
    return code;
}

/* Translates from the engine's position, which is at `ladder` unless that is NULL, and for the
 * value now in `selector`, if there is one. NULL if the stepper must do the first operation. */
static const union cell *translate(struct translator *translator, struct ladder *ladder,
                                   slot_t selector)
{
    struct symbolic_block *block = &translator->superblock.block;
    superblock_begin(&translator->superblock);
    if (selector != NO_SLOT)
        symbolic_specialise(block, selector, translator->engine->store.words[selector]);
    const struct ladder *onward = execute_block(translator, ladder);
    if (!block->operations && !onward)
        return NULL;
    return generate(translator, onward, selector);
}

/* A regular case has been executed once it is checked, and that serves for its code too. */
static const union cell *translate_case(struct translator *translator, struct ladder *ladder,
                                        uint64_t value)
{
    if (ladder->access) {
        superblock_begin(&translator->superblock);
        if (access_admit(ladder, value, &translator->superblock.block))
            return generate(translator, NULL, ladder->selector);
    }
    return translate(translator, ladder, ladder->selector);
}

/* The ladder at the engine's position, specialised to the value that the selector has now. */
static const union cell *case_code(struct translator *translator, struct ladder *ladder)
{
    const struct engine *engine = translator->engine;
    /* Unsigned, so that a negative or wide value is past every bound. */
    const uint64_t value = (uint64_t)engine->store.words[ladder->selector];
    if (value < ladder->bound && value >= ladder->case_count)
        translator->work +=
            cache_add_cases(&translator->cache, engine->deck, ladder, value) / CASES_AN_OPERATION;
    if (value >= ladder->bound) {
        /* One block serves all such values: it climbs the ladder a test at a time. */
        if (!ladder->others)
            ladder->others = translate(translator, NULL, NO_SLOT);
        return ladder->others;
    }
    if (!ladder->cases[value])
        ladder->cases[value] = translate_case(translator, ladder, value);
    return ladder->cases[value];
}

/* The code to run from the engine's position, translated now if need be. */
static const union cell *find_code(struct translator *translator)
{
    const struct position position = translator->engine->position;
    struct site *site = site_at(translator, position);
    if (!site->translated) {
        site->translated = true; /* already, so that a loop ends when it comes back here */
        const union cell *code = translate(translator, site->ladder, NO_SLOT);
        site = site_at(translator, position); /* again, since translating adds sites */
        site->code = code;
    }
    if (translator->cache.unchained)
        translator->cache.unchained->next = site->code;
    /* A ladder's own block is only a switch, and would stop at once for a case that is missing. */
    if (site->ladder)
        return case_code(translator, site->ladder);
    return site->code;
}

void translator_resume(struct translator *translator)
{
    translator->stepper_has_run = true;
    translator->cache.unchained = NULL;
}

/* A block is never cut short, so the last cards before the limit are the stepper's. */
static bool is_near_limit(const struct translator *translator, count_t card_limit)
{
    return card_limit - translator->engine->cards.read < translator->cache.longest;
}

static bool leaves_to_stepper(struct translator *translator, count_t card_limit)
{
    const struct engine *engine = translator->engine;
    uint8_t *visits = &translator->visits[engine->position.card];
    /* Even when eager, number cards that are read once must not make their columns variable. */
    if (*visits < (engine->options.eager ? 1 : HOT)) {
        ++*visits;
        return true;
    }
    if (translator->backoff) {
        translator->backoff--;
        return true;
    }
    return engine->tracing || engine->watch_fired || is_near_limit(translator, card_limit);
}

/* Code that is safe to run now, or NULL to let the stepper take a turn. */
static const union cell *prepare(struct translator *translator, count_t card_limit)
{
    /* A failed speculation makes a column variable for good, so one more try usually does. */
    for (size_t tries = 0; tries < 2 && !leaves_to_stepper(translator, card_limit); tries++) {
        if (translator->stepper_has_run)
            speculation_check(&translator->speculation);
        translator->stepper_has_run = false;
        const union cell *code = NULL;
        if (!translator->speculation.failed)
            code = find_code(translator);
        if (must_flush(translator))
            flush(translator);
        else if (is_near_limit(translator, card_limit)) /* the new block may be the longest */
            return NULL;
        else
            return code;
    }
    return NULL;
}

size_t translator_run(struct translator *translator, count_t card_limit, size_t blocks)
{
    struct engine *engine = translator->engine;
    const union cell *code = prepare(translator, card_limit);
    struct stop stop = {0};
    if (code) {
        const count_t read_before = engine->cards.read;
        /* Every block that starts within this many cards also ends within the limit. */
        const count_t cards = card_limit - read_before - translator->cache.longest;
        stop = code_run(engine, &translator->native, &translator->speculation, code,
                        (int64_t)MIN(cards, (count_t)WORD_BOUND), blocks);
        translator->statistics.cards += engine->cards.read - read_before;
    }
    if (engine->position.card == engine->deck->cards)
        engine->state = ENGINE_STOPPED;
    translator->cache.unchained = stop.exit;
    if (!stop.blocks)
        translator_resume(translator);
    return stop.blocks;
}

struct translator_statistics translator_statistics(const struct translator *translator)
{
    struct translator_statistics statistics = translator->statistics;
    statistics.native_bytes = translator->native.used;
    return statistics;
}
