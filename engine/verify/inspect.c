/* Reads the store as the print-out that the deck would give if it printed now. The notes say which
 * columns are printed, so the decoder of print-outs serves for the live store too. */
#include "engine/verify/verify.h"
#include "tmc/lower/lower.h"

/* Places in the print-out. */
enum { PRINTED_STATE = 1, PRINTED_STEPS = 2 };

enum {
    STRETCH = 1024, /* cells to each of a view's `marked` */
    /* Read beyond a head's reach, so that its neighbours, and the whole of a short tape, are always
     * as the store has them, whatever the cards did. */
    MARGIN_CELLS = 64,
};

struct store_reader {
    const struct notes *notes;
    const struct engine *engine;
    size_t range, range_place; /* how far into `prints` the reading has come */
    uint32_t state;            /* from one, if the engine's position implies it */
};

/* The column that is printed at a place, or NO_SLOT. Places must be asked for in rising order. */
static slot_t column_at(struct store_reader *reader, size_t place)
{
    for (; reader->range < reader->notes->prints.count; reader->range++) {
        const struct column_range range = reader->notes->prints.items[reader->range];
        const size_t count = (size_t)range.last - range.first + 1;
        if (place < reader->range_place + count)
            return range.first + (slot_t)(place - reader->range_place);
        reader->range_place += count;
    }
    return NO_SLOT;
}

/* The decoder's source of numbers. */
static bool number_from_store(void *context, size_t place, mpz_t number)
{
    struct store_reader *reader = context;
    struct word_view view;
    const slot_t column = column_at(reader, place);
    if (column == NO_SLOT)
        return false;
    if (place == PRINTED_STATE && reader->state)
        mpz_set(number, word_as_number(reader->state, &view));
    else
        mpz_set(number, store_get(&reader->engine->store, column, &view));
    return true;
}

void inspect_exact_steps(const struct notes *notes, const struct engine *engine, mpz_t steps)
{
    struct store_reader reader = {.notes = notes, .engine = engine};
    if (!number_from_store(&reader, PRINTED_STEPS, steps) || mpz_sgn(steps) < 0)
        mpz_set_ui(steps, 0);
}

uint64_t inspect_steps(const struct notes *notes, const struct engine *engine)
{
    const slot_t column = column_at(&(struct store_reader){.notes = notes}, PRINTED_STEPS);
    if (column == NO_SLOT || engine->store.words[column] < 0)
        return 0;
    return (uint64_t)engine->store.words[column];
}

bool inspect_at_view(const struct notes *notes, const struct engine *engine)
{
    if (!notes->machine || !notes->views[engine->position.card])
        return false;
    return !notes->active || engine->store.words[notes->active] != 0;
}

uint32_t inspect_new_line(const struct notes *notes, const struct engine *engine, uint32_t *latest)
{
    const uint32_t card = engine->position.card;
    const uint32_t line = notes_section_at(notes, card).line;
    /* A loop may start the same line again, but to come back to it from a ladder does not. */
    const bool is_first_card = card == 0 || notes_section_at(notes, card - 1).line != line;
    if (line == NO_LINE || (line == *latest && !is_first_card))
        return NO_LINE;
    *latest = line;
    if (notes->active && engine->store.words[notes->active] == 0)
        return NO_LINE;
    return line;
}

bool inspect_is_search(const struct notes *notes, uint32_t card)
{
    return strcmp(notes_routine_at(notes, card), SEARCH_ROUTINE) == 0;
}

void inspect_watch_for(const struct notes *notes, struct engine *engine, mpz_srcptr steps)
{
    /* An unpacked deck passes a view at every step; another may take any number between two. */
    engine->watch = 1;
    if (notes->layout.width != UNPACKED)
        return;
    const uint64_t now = inspect_steps(notes, engine);
    const uint64_t then = number_magnitude(steps);
    if (then > now)
        engine->watch = then - now;
}

struct store_writer {
    const struct notes *notes;
    struct store *store;
};

static void number_to_store(void *context, size_t place, mpz_srcptr number)
{
    const struct store_writer *writer = context;
    const slot_t column = column_at(&(struct store_reader){.notes = writer->notes}, place);
    store_put_literal(writer->store, column, &(struct literal){word_of(number), number});
}

bool inspect_give_inputs(const struct notes *notes, struct engine *engine,
                         const struct machine *machine)
{
    if (notes->layout.room)
        return rle_give_input(machine, notes->layout.width, notes->layout.room, number_to_store,
                              &(struct store_writer){notes, &engine->store});
    struct store_reader reader = {.notes = notes};
    size_t head_place = PRINTED_STEPS + 1; /* the tape's cells follow it */
    for (size_t t = 0; t < machine->tape_count; t++) {
        const struct tape *tape = &machine->tapes[t];
        for (size_t i = 0; i < tape->input.count; i++) {
            const slot_t column = column_at(&reader, head_place + 1 + tape_origin(tape) + i);
            engine->store.words[column] = tape->input.items[i];
        }
        head_place += 1 + tape_length(tape);
    }
    return true;
}

static struct store_reader read_from_view(const struct notes *notes, const struct engine *engine)
{
    struct store_reader reader = {.notes = notes, .engine = engine};
    /* Some decks keep the state only as their place among the cards; the view's note names it. */
    if (engine->state == ENGINE_RUNNING)
        reader.state = notes->view_states[engine->position.card];
    return reader;
}

struct result *inspect_result(const struct notes *notes, const struct engine *engine)
{
    struct store_reader reader = read_from_view(notes, engine);
    return printout_decode(notes->machine, notes->layout, number_from_store, &reader, NULL);
}

/* Reads the `wanted` cells of each tape, at a cost that follows them. */
static bool read_cells(const struct notes *notes, const struct engine *engine,
                       const struct cell_range wanted[], struct result *now)
{
    struct store_reader reader = read_from_view(notes, engine);
    return printout_update(notes->machine, notes->layout, number_from_store, &reader, wanted, now);
}

void view_free(struct view *view)
{
    for (size_t t = 0; t < MOST_TAPES; t++)
        free(view->marked[t]);
    result_free(view->now);
}

/* Reads the steps and heads alone, and narrows `changed`, which starts as whole tapes, to where the
 * heads can have been since the last view. A tape whose head has outrun the steps stays whole. */
static void narrow_to_reach(struct view *view, const struct notes *notes,
                            const struct engine *engine)
{
    static const struct cell_range no_cells[MOST_TAPES] = {{0}};
    const int64_t steps_before = number_as_word(view->now->steps);
    int64_t heads_before[MOST_TAPES];
    for (size_t t = 0; t < MOST_TAPES; t++)
        heads_before[t] = number_as_word(view->now->tapes[t].head);
    if (!read_cells(notes, engine, no_cells, view->now))
        return;
    const int64_t steps = number_as_word(view->now->steps) - steps_before;
    for (size_t t = 0; t < notes->machine->tape_count; t++) {
        const int64_t from = heads_before[t];
        const int64_t to = number_as_word(view->now->tapes[t].head);
        if (llabs(to - from) > steps)
            continue;
        /* A head that passes beyond both places needs as many steps to come back. */
        const int64_t beyond = (steps - llabs(to - from)) / 2 + MARGIN_CELLS;
        const struct cell_range reach = {MIN(from, to) - beyond, MAX(from, to) + beyond + 1};
        view->changed[t] = range_intersect(view->changed[t], reach);
    }
}

/* Finds the ends of what is written, passing blanks by whole stretches where it can: an erased end
 * may leave the next mark a million cells away. */
static void find_written(struct view *view, size_t index, int64_t length)
{
    static const uint8_t blanks[STRETCH] = {BLANK_SYMBOL};
    struct rle_tape *written = &view->now->tapes[index].written;
    const struct cell_range changed = view->changed[index];
    if (!view->marked[index])
        view->marked[index] = memory_new((size_t)length / STRETCH + 1, sizeof(bool));
    bool *marked = view->marked[index];
    for (int64_t cell = changed.first / STRETCH * STRETCH; cell < changed.end; cell += STRETCH)
        marked[cell / STRETCH] =
            memcmp(written->cells.items + cell, blanks, (size_t)MIN(length - cell, STRETCH)) != 0;

    struct cell_range range = range_join(rle_range(written), changed);
    while (!range_is_empty(range) && !marked[range.first / STRETCH])
        range.first = (range.first / STRETCH + 1) * STRETCH;
    while (!range_is_empty(range) && !marked[(range.end - 1) / STRETCH])
        range.end = (range.end - 1) / STRETCH * STRETCH;
    rle_set_loose(written, range);
}

const struct result *view_refresh(struct view *view, const struct notes *notes,
                                  const struct engine *engine)
{
    if (notes->layout.room) {
        result_free(view->now);
        view->now = inspect_result(notes, engine);
        return view->now;
    }
    const struct machine *machine = notes->machine;
    if (!view->now)
        view->now = result_new();
    for (size_t t = 0; t < machine->tape_count; t++)
        view->changed[t] = (struct cell_range){0, tape_length(&machine->tapes[t])};
    /* Between two views a search may have gone back any way, so its steps say nothing. */
    if (view->valid && !machine->nondeterministic && engine->state == ENGINE_RUNNING)
        narrow_to_reach(view, notes, engine);
    view->valid = read_cells(notes, engine, view->changed, view->now);
    if (!view->valid)
        return NULL;
    for (size_t t = 0; t < machine->tape_count; t++)
        find_written(view, t, tape_length(&machine->tapes[t]));
    return view->now;
}
