/* Reads the store as the print-out that the deck would give if it printed now. The notes say which
 * columns are printed, so the decoder of print-outs serves for the live store too. */
#include "engine/verify/verify.h"
#include "tmc/lower/lower.h"
#include "tmc/machine/printout.h"

/* Places in the print-out. */
enum { PRINTED_STATE = 1, PRINTED_STEPS = 2 };

enum {
    BLOCK_CELLS = 1024, /* to each count in `block_marks` */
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

/* Reads at least the `wanted` cells of each tape, at a cost that follows them. */
static bool read_cells(const struct notes *notes, const struct engine *engine,
                       const struct cell_range wanted[], struct configuration *now)
{
    struct store_reader reader = read_from_view(notes, engine);
    return printout_decode_cells(notes->machine, notes->layout, number_from_store, &reader, wanted,
                                 now);
}

void view_free(struct view *view)
{
    for (size_t t = 0; t < MOST_TAPES; t++)
        free(view->block_marks[t]);
    result_free(view->now);
    configuration_free(&view->fresh);
}

/* Narrows `stale`, which starts as whole tapes, to where the heads can have been since the last
 * view. A tape whose head has outrun the steps stays whole. */
static void narrow_to_reach(const struct view *view, size_t tapes, struct cell_range stale[])
{
    const int64_t steps = (int64_t)view->fresh.steps - number_as_word(view->now->steps);
    for (size_t t = 0; t < tapes; t++) {
        const int64_t from = number_as_word(view->now->tapes[t].head);
        const int64_t to = view->fresh.tapes[t].head;
        if (llabs(to - from) > steps)
            continue;
        /* A head that passes beyond both places needs as many steps to come back. */
        const int64_t beyond = (steps - llabs(to - from)) / 2 + MARGIN_CELLS;
        const struct cell_range reach = {MIN(from, to) - beyond, MAX(from, to) + beyond + 1};
        stale[t] = range_intersect(stale[t], reach);
    }
}

/* Draws in the ends of `written` past blanks, by whole blocks where it can: an erased end may leave
 * the next mark a million cells away. */
static struct cell_range trim(struct cell_range written, const uint8_t cells[],
                              const uint16_t block_marks[])
{
    while (!range_is_empty(written) && !cells[written.first]) {
        const int64_t block = written.first / BLOCK_CELLS;
        written.first = block_marks[block] ? written.first + 1 : (block + 1) * BLOCK_CELLS;
    }
    while (!range_is_empty(written) && !cells[written.end - 1]) {
        const int64_t block = (written.end - 1) / BLOCK_CELLS;
        written.end = block_marks[block] ? written.end - 1 : block * BLOCK_CELLS;
    }
    return written;
}

/* Copies the `stale` cells from the fresh reading, and notes which of them changed. */
static void update_tape(struct view *view, size_t index, size_t length, struct cell_range stale)
{
    struct rle_tape *written = &view->now->tapes[index].written;
    if (!written->cells.items) {
        written->cells.items = memory_new(length, 1);
        view->block_marks[index] = memory_new(length / BLOCK_CELLS + 1, sizeof(uint16_t));
    }
    uint8_t *kept = written->cells.items;
    uint16_t *block_marks = view->block_marks[index];
    const uint8_t *fresh = view->fresh.tapes[index].cells;
    struct cell_range changed = {0};
    for (int64_t i = stale.first; i < stale.end; i++) {
        if (kept[i] == fresh[i])
            continue;
        if (!kept[i])
            block_marks[i / BLOCK_CELLS]++;
        if (!fresh[i])
            block_marks[i / BLOCK_CELLS]--;
        kept[i] = fresh[i];
        changed = range_join(changed, (struct cell_range){i, i + 1});
    }
    view->changed[index] = changed;
    rle_set_loose(written, trim(range_join(rle_range(written), changed), kept, block_marks));
}

const struct result *view_refresh(struct view *view, const struct notes *notes,
                                  const struct engine *engine)
{
    if (notes->layout.room) {
        result_free(view->now);
        view->now = inspect_result(notes, engine);
        return view->now;
    }
    static const struct cell_range no_cells[MOST_TAPES] = {{0}};
    const struct machine *machine = notes->machine;
    struct cell_range stale[MOST_TAPES] = {{0}};
    for (size_t t = 0; t < machine->tape_count; t++)
        stale[t].end = tape_length(&machine->tapes[t]);
    /* Read the steps and heads alone first, since they say which cells are worth reading. Between
     * two views a search may have gone back any way, so its steps say nothing. */
    if (view->valid && !machine->nondeterministic && engine->state == ENGINE_RUNNING &&
        read_cells(notes, engine, no_cells, &view->fresh))
        narrow_to_reach(view, machine->tape_count, stale);
    view->valid = read_cells(notes, engine, stale, &view->fresh);
    if (!view->valid)
        return NULL;
    if (!view->now)
        view->now = result_new();
    result_update(view->now, machine, &view->fresh, 0);
    for (size_t t = 0; t < machine->tape_count; t++)
        update_tape(view, t, tape_length(&machine->tapes[t]), stale[t]);
    return view->now;
}
