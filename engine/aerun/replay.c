/* Records the stepper's events as JSON, for --html. The page only plays them back; the types at the
 * top of page/timeline.js describe the recording. Numbers that may pass 2^53 go in quotes.
 *
 * The translator reports no events, so the deck is run again: at full speed as far as --range
 * begins, and then an operation at a time. Of a large deck, only the cards and columns that those
 * operations come near are written. */
#include "engine/aerun/replay.h"
#include "engine/aerun/job.h"
#include "lib/file.h"

enum {
    /* A recording ends at either of these, so that a browser can still open it. */
    MOST_OPERATIONS = 50000,
    MOST_BYTES = 8000000,
    ENTRY_BYTES = 24,  /* about what the page spends on each card, pair or column that it shows */
    CARDS_AROUND = 14, /* that the page is given on each side of one that was read */
    LONGEST_CARD_TEXT = 200,
    NO_COLUMN = -1, /* how the page sees NO_SLOT */
};

static const struct {
    const char *letter; /* the kind of an EngineEvent, in page/timeline.js */
    bool accesses_column;
} events[] = {
    [EVENT_SUPPLY] = {"s", true},    [EVENT_MOVE] = {"m", true},    [EVENT_EMPTY] = {"e", true},
    [EVENT_GIVE] = {"g", true},      [EVENT_RESULT] = {"r", false}, [EVENT_PAIR] = {"p", false},
    [EVENT_DISTANCE] = {"d", false},
};

struct recorder {
    const struct job *job;
    struct engine *engine;
    struct view_recorder views;
    struct json operations; /* the elements of an array, which grows beside that of the views */
    size_t count;           /* of operations */
    struct line_starts line_starts;
    uint32_t latest_line;
    bool *cards, *pairs, *columns; /* which the page will show */
    size_t marked;                 /* of those, in all */
};

static void mark(struct recorder *recorder, bool *shown)
{
    if (!*shown)
        recorder->marked++;
    *shown = true;
}

static void mark_around(struct recorder *recorder, bool *marks, uint32_t place, uint32_t count)
{
    const uint32_t first = place - MIN(place, CARDS_AROUND);
    for (uint32_t i = first; i <= place + CARDS_AROUND && i < count; i++)
        mark(recorder, &marks[i]);
}

/* [KIND, COLUMN] or [KIND, COLUMN, VALUE], within the open operation. */
static void on_event(void *context, enum event event, slot_t column, mpz_srcptr value)
{
    struct recorder *recorder = context;
    struct json *json = &recorder->operations;
    /* The size is otherwise checked only between operations, which may be of any length. */
    if (json->out->length > 2 * (size_t)MOST_BYTES)
        return;
    json_begin_array(json, NULL);
    json_string(json, NULL, events[event].letter);
    if (column == NO_SLOT)
        json_signed(json, NULL, NO_COLUMN);
    else
        json_unsigned(json, NULL, column);
    if (value)
        json_quoted_integer(json, NULL, value);
    json_end_array(json);

    if (event == EVENT_PAIR)
        mark_around(recorder, recorder->pairs, column, recorder->job->deck->pairs);
    else if (events[event].accesses_column && column != NO_SLOT)
        mark(recorder, &recorder->columns[column]);
}

/* [CARD, PAIR, ROUTINE, READ, WOUND, and then the events, until the caller ends the array. */
static void begin_operation(struct recorder *recorder)
{
    const struct engine *engine = recorder->engine;
    struct json *json = &recorder->operations;
    mark_around(recorder, recorder->cards, engine->position.card, engine->deck->cards);
    mark_around(recorder, recorder->pairs, engine->position.context, engine->deck->pairs);
    json_break_line(json);
    json_begin_array(json, NULL);
    json_unsigned(json, NULL, engine->position.card);
    json_unsigned(json, NULL, engine->position.context);
    json_unsigned(json, NULL,
                  notes_section_at(&recorder->job->notes, engine->position.card).routine);
    json_quoted_unsigned(json, NULL, engine->cards.read);
    json_quoted_unsigned(json, NULL, engine->cards.wound);
}

/* The page takes printed text as one more kind of event. */
static void record_printed(const char *text, struct json *json)
{
    json_begin_array(json, NULL);
    json_string(json, NULL, "t");
    json_signed(json, NULL, NO_COLUMN);
    json_string(json, NULL, text);
    json_end_array(json);
}

static void record_operation(struct recorder *recorder)
{
    struct engine *engine = recorder->engine;
    if (inspect_at_view(&recorder->job->notes, engine))
        replay_machine(&recorder->views, recorder->count);
    const uint32_t line = inspect_new_line(&recorder->job->notes, engine, &recorder->latest_line);
    if (line != NO_LINE)
        VECTOR_PUSH(recorder->line_starts, (struct line_start){(uint32_t)recorder->count, line});
    begin_operation(recorder);
    engine->printed.length = 0;
    engine_step(engine);
    if (engine->printed.length)
        record_printed(buffer_text(&engine->printed), &recorder->operations);
    json_end_array(&recorder->operations);
    recorder->count++;
}

static bool is_full(const struct recorder *recorder)
{
    const size_t recorded = recorder->operations.out->length + recorder->views.json.out->length;
    return recorder->count == MOST_OPERATIONS ||
           recorded + recorder->marked * ENTRY_BYTES > MOST_BYTES;
}

/* Returns why the recording ends, or "" if the run does. */
static const char *record_run(struct recorder *recorder)
{
    const struct job *job = recorder->job;
    struct engine *engine = recorder->engine;
    engine->listener = on_event;
    engine->listener_context = recorder;
    while (engine->state == ENGINE_RUNNING) {
        if (engine->cards.read >= job->engine->cards.read && job->engine->state == ENGINE_RUNNING)
            return "the run was stopped here";
        if (engine->cards.read > job->request->to)
            return "--range ends here";
        if (is_full(recorder))
            return "a page holds no more; --range FROM:TO records another stretch";
        record_operation(recorder);
    }
    if (engine->state == ENGINE_STOPPED && job->notes.machine)
        replay_machine(&recorder->views, recorder->count);
    return "";
}

typedef void speller(const struct deck *deck, uint32_t index, struct buffer *out);

/* "key": {"index": "text", ...}, for the indices that are marked. */
static void write_spellings(const struct deck *deck, const char *key, speller *spell,
                            const bool marks[], uint32_t count, struct json *json)
{
    SCOPED(buffer) text = {0};
    json_break_line(json);
    json_begin_object(json, key);
    for (uint32_t i = 0; i < count; i++) {
        if (!marks[i])
            continue;
        text.length = 0;
        spell(deck, i, &text);
        json_substring(json, json_number_key(i).text, buffer_text(&text),
                       MIN(text.length, LONGEST_CARD_TEXT));
    }
    json_end_object(json);
}

static void write_store(const struct recorder *recorder, const struct store *store,
                        struct json *json)
{
    json_break_line(json);
    json_begin_object(json, "store");
    for (slot_t column = 0; column < recorder->job->deck->columns; column++) {
        struct word_view view;
        if (recorder->columns[column])
            json_quoted_integer(json, json_number_key(column).text,
                                store_get(store, column, &view));
    }
    json_end_object(json);
}

/* An array whose elements were recorded apart. */
static void write_recorded(const char *key, const struct json *elements, struct json *json)
{
    json_break_line(json);
    json_begin_array(json, key);
    buffer_add(json->out, buffer_text(elements->out));
    json_end_array(json);
}

/* What is true of the deck, whichever part of its run is recorded. */
static void write_deck(const struct job *job, struct json *json)
{
    const struct machine *machine = job->notes.machine;
    if (machine && *machine->name)
        json_string(json, "title", machine->name);
    else if (job->notes.program)
        json_string(json, "title", job->notes.program->file);
    else
        json_string(json, "title", path_name(job->deck->file));
    json_string(json, "dialect", job->deck->dialect->name);
    json_unsigned(json, "cardCount", job->deck->cards);
    json_unsigned(json, "pairCount", job->deck->pairs);

    json_begin_array(json, "routines");
    for (size_t i = 0; i < job->notes.routines.count; i++)
        json_string(json, NULL, job->notes.routines.items[i]);
    json_end_array(json);

    json_begin_array(json, "symbols");
    for (size_t i = 0; machine && i < machine->symbols.count; i++)
        json_string(json, NULL, machine->symbols.items[i].label);
    json_end_array(json);

    json_begin_object(json, "names");
    for (uint32_t i = 0; machine && i < BABBAGE_COLUMNS; i++)
        if (job->notes.column_names[i])
            json_string(json, json_number_key(i).text, job->notes.column_names[i]);
    json_end_object(json);
}

/* A new engine, run as far as the first operation that is to be recorded. */
static struct engine *engine_at_start(const struct job *job)
{
    const count_t all_cards = job->engine->cards.read;
    struct engine *engine = run_again(job, NULL);
    while (engine_advance(engine, MIN(job->request->from, all_cards)) == PAUSE_SLICE)
        engine->printed.length = 0;
    if (!notes_are_present(&job->notes))
        return engine;

    /* Past the notes and number cards of a compiled Fourmilab deck. */
    const uint32_t first = job->deck->first_counted;
    while (engine->state == ENGINE_RUNNING && engine->position.card < first &&
           engine->cards.read < all_cards)
        engine_step(engine);
    return engine;
}

static struct store copy_columns(const struct store *store, slot_t columns)
{
    struct store copy = store_new(columns);
    for (slot_t i = 0; i < columns; i++)
        store_put_literal(&copy, i, &(struct literal){store->words[i], store->wides[i]});
    return copy;
}

static void write_fault(const struct error *fault, struct json *json)
{
    SCOPED(buffer) text = {0};
    if (*fault->message)
        buffer_format(&text, "%s:%zu: %s", path_name(fault->file), fault->line, fault->message);
    json_string(json, "fault", buffer_text(&text));
}

static void write_recording(struct recorder *recorder, struct json *json)
{
    const struct deck *deck = recorder->job->deck;
    const struct dialect *dialect = deck->dialect;
    /* Which columns the page needs is known only afterwards, so all are kept as they start. */
    struct store start = copy_columns(&recorder->engine->store, deck->columns);
    const char *cut = record_run(recorder);
    /* A last operation, with no events, says where the Engine stood at the end. */
    begin_operation(recorder);
    json_end_array(&recorder->operations);

    json_begin_object(json, NULL);
    write_deck(recorder->job, json);
    json_string(json, "cut", cut);
    if (recorder->job->notes.program) {
        source_program_explain_fault(recorder->job->notes.program, recorder->engine);
        replay_program(recorder->job->notes.program, &recorder->line_starts, recorder->columns,
                       json);
    }
    write_fault(&recorder->engine->fault, json);
    write_spellings(deck, "cards", dialect->spell_card, recorder->cards, deck->cards, json);
    write_spellings(deck, "pairs", dialect->spell_pair, recorder->pairs, deck->pairs, json);
    write_spellings(deck, "columns", deck_spell_column, recorder->columns, deck->columns, json);
    write_store(recorder, &start, json);
    write_recorded("views", &recorder->views.json, json);
    write_recorded("operations", &recorder->operations, json);
    json_end_object(json);
    store_free(&start);
}

void replay_record(const struct job *job, struct buffer *out)
{
    SCOPED(buffer) operations = {0};
    SCOPED(buffer) views = {0};
    struct engine *engine = engine_at_start(job);
    struct recorder recorder = {
        .job = job,
        .engine = engine,
        .operations = {.out = &operations, .compact = true},
        .views = {&job->notes, engine, view_new(), .json = {.out = &views, .compact = true}},
        .cards = memory_new(job->deck->cards, sizeof(bool)),
        .pairs = memory_new(job->deck->pairs, sizeof(bool)),
        .columns = memory_new(job->deck->columns, sizeof(bool))};
    const struct result *result = job->verdict.result;
    recorder.views.ends_at_loop =
        result && result->never_halts && !job->notes.machine->max_steps.is_given;
    write_recording(&recorder, &(struct json){.out = out, .compact = true});
    view_free(recorder.views.view);
    engine_free(engine);
    free(recorder.line_starts.items);
    free(recorder.cards);
    free(recorder.pairs);
    free(recorder.columns);
}
