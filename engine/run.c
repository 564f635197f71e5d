/* Chooses a deck's card language, joins an engine to a translator, and alternates between
 * translated code and the stepper. */
#include "engine/run.h"

#include "engine/fourmilab/fourmilab.h"
#include "engine/rojas/rojas.h"
#include "engine/translate/translator.h"
#include "lib/recognise.h"

struct deck *deck_parse(const char *text, const char *file, const struct deck_options *options,
                        struct error *error)
{
    /* A Fourmilab deck can print text, so its reader decides which spaces to make plain. */
    if (recognise(text, file).kind != FILE_ROJAS)
        return fourmilab_read(text, file, options, error);
    if (!lookalike_found(text))
        return rojas_read(text, file, error);

    SCOPED(buffer) plain = {0};
    buffer_add(&plain, text);
    lookalike_replace(buffer_text(&plain));
    return rojas_read(plain.bytes, file, error);
}

/* Blocks and single operations between two pauses, in which a caller can look for Ctrl-C. */
enum {
    SLICE_WORK = 100000,
    FEWEST_IN_A_SLICE = 50,
    SLICE_DIGITS = 300 /* past which arithmetic takes most of the time */
};

static size_t slice_work(const struct deck *deck)
{
    const size_t slowness = 1 + deck->digits / SLICE_DIGITS;
    /* A product takes about the square of a sum's time. */
    return MAX(SLICE_WORK / (slowness * slowness), FEWEST_IN_A_SLICE);
}

static void start(struct engine *engine)
{
    engine->deck->dialect->start(engine);
    if (engine->state == ENGINE_RUNNING && engine->deck->cards == 0)
        engine->state = ENGINE_STOPPED;
}

void engine_restart(struct engine *engine)
{
    const struct deck *deck = engine->deck;
    memset(engine->store.words, 0, deck->slots * sizeof *engine->store.words);
    memset(engine->dialect_state, 0, deck->dialect->state_size);
    engine->state = ENGINE_RUNNING;
    engine->position = (struct position){0};
    engine->cards = (struct card_counts){0};
    engine->printed.length = 0;
    engine->tracing = false;
    start(engine);
}

struct engine *engine_new(const struct deck *deck, const struct engine_options *options)
{
    struct engine *engine = memory_new(1, sizeof *engine);
    engine->deck = deck;
    engine->options = *options;
    engine->store = store_new((size_t)deck->slots + CODE_SLOTS);
    engine->dialect_state = memory_new(1, deck->dialect->state_size);
    mill_start(&engine->mill, deck->digits);
    start(engine);
    if (!options->card_by_card)
        engine->translator = translator_new(engine);
    return engine;
}

void engine_free(struct engine *engine)
{
    if (!engine)
        return;
    translator_free(engine->translator);
    store_free(&engine->store);
    mill_free(&engine->mill);
    buffer_free(&engine->printed);
    free(engine->dialect_state);
    free(engine);
}

/* Counts an arrival at a watched card, unless the run is resuming from this very one. */
static bool watch_fires(struct engine *engine)
{
    if (!engine->watch || engine->watch_fired || !engine->options.watched[engine->position.card])
        return false;
    engine->watch--;
    return engine->watch == 0;
}

bool engine_step(struct engine *engine)
{
    engine->watch_fired = watch_fires(engine);
    if (engine->watch_fired)
        return false;

    struct profile *profile = engine->options.profile;
    if (profile)
        profile_enter(profile, profile->sections[engine->position.card], engine->cards);
    engine->deck->dialect->step(engine);
    /* To pass the last card is to halt. */
    if (engine->state == ENGINE_RUNNING && engine->position.card == engine->deck->cards)
        engine->state = ENGINE_STOPPED;
    return true;
}

enum pause engine_advance(struct engine *engine, count_t card_limit)
{
    /* The translator cannot see what steps taken outside it have done to the store. */
    if (engine->translator)
        translator_resume(engine->translator);

    const size_t most_work = slice_work(engine->deck);
    size_t work = 0;
    while (work < most_work) {
        if (engine->state != ENGINE_RUNNING)
            return PAUSE_END;
        if (engine->cards.read >= card_limit)
            return PAUSE_LIMIT;

        size_t blocks = 0;
        if (engine->translator)
            blocks = translator_run(engine->translator, card_limit, most_work);
        if (blocks)
            work += blocks;
        else if (engine_step(engine))
            work++;
        else
            return PAUSE_WATCH;
    }
    return PAUSE_SLICE;
}
