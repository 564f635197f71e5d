/* Records the stepper's events as JSON, for --html. The page only plays them back; the types at the
 * top of page/timeline.js describe the recording. Numbers that may pass 2^53 go in quotes.
 *
 * The translator reports no events, so the deck is run again: at full speed as far as --range
 * begins, and then an operation at a time. Of a large deck, only the cards and columns that those
 * operations come near are written, and of a large program only the lines. */
#include "engine/aerun/job.h"

#include "tmc/write/write.h"

enum {
    /* A recording ends at either of these, so that a browser can still open it. */
    MOST_OPERATIONS = 50000,
    MOST_BYTES = 8000000,
    ENTRY_BYTES = 24,    /* about what the page spends on each card, pair or column that it shows */
    CARDS_AROUND = 14,   /* that the page is given on each side of one that was read */
    CELLS_AROUND = 24,   /* on each side of a head */
    LINES_AROUND = 200,  /* on each side of a program's line that was obeyed */
    FIRST_ELEMENTS = 16, /* of each array, besides those in use */
    LONGEST_TEXT = 200,  /* of a card or a line */
    NO_COLUMN = -1,      /* how the page sees NO_SLOT */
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
    struct view view;
    struct json operations, views, starts; /* the elements of arrays that grow side by side */
    size_t count;                          /* of operations */
    uint32_t latest_line;
    bool *cards, *pairs, *columns; /* which the page will show */
    size_t marked;                 /* of those, in all */
    bool *lines;                   /* of a program, which the page will show too */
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

/* As reference_ending has it, but for steps and a limit that may be too large for a word. */
static bool has_ended(const struct machine *machine, const struct result *now)
{
    for (size_t t = 0; t < machine->tape_count; t++)
        if (!result_is_on_tape(&now->tapes[t]))
            return true;
    SCOPED_INTEGER(limit);
    if (number_get(machine->max_steps, limit) && mpz_cmp(now->steps, limit) == 0)
        return true;
    return machine->states.items[now->state].ending != OUTCOME_RUNNING;
}

/* The transition that the machine is about to take, if any. */
static void record_transition(const struct machine *machine, const struct result *now,
                              struct json *json)
{
    if (has_ended(machine, now))
        return;
    uint8_t reads[MOST_TAPES];
    result_read_heads(machine, now, reads);
    const struct transition *transition = reference_match(machine, now->state, reads, NULL);
    if (!transition)
        return;
    /* Which of several the deck takes is not in the view. */
    if (machine->nondeterministic && reference_match(machine, now->state, reads, transition)) {
        json_bool(json, "choice", true);
        return;
    }
    json_string(json, "to", machine->states.items[transition->to].label);
    json_begin_array(json, "actions");
    for (size_t t = 0; t < machine->tape_count; t++) {
        json_begin_array(json, NULL);
        json_unsigned(json, NULL, transition->write[t] == ANY ? reads[t] : transition->write[t]);
        json_signed(json, NULL, transition->move[t]);
        json_end_array(json);
    }
    json_end_array(json);
}

/* Only the cells near the head. Those of a tape of runs are recorded as if they were all the tape,
 * and `origin` is set to the true number of the one that is called 0. */
static void record_tape(const struct result_tape *tape, bool as_runs, mpz_t origin,
                        struct json *json)
{
    /* One more than is shown, so that the page never takes these ends for the tape's. */
    const int64_t reach = as_runs ? CELLS_AROUND + 1 : MOST_CELLS;
    const int64_t head = cells_between(tape->first, tape->head, reach);
    const int64_t length = head + cells_between(tape->head, tape->end, reach + 1);
    const int64_t first = MAX(head - CELLS_AROUND, 0);
    mpz_sub(origin, tape->head, WORD_NUMBER(head));
    uint8_t cells[2 * CELLS_AROUND + 1];
    SCOPED_INTEGER(first_shown);
    mpz_add(first_shown, origin, WORD_NUMBER(first));
    rle_read(&tape->written, first_shown, COUNT_OF(cells), cells);

    json_begin_object(json, NULL);
    json_signed(json, "head", head);
    json_signed(json, "first", first);
    json_signed(json, "length", length);
    json_begin_array(json, "cells");
    for (int64_t i = first; i <= head + CELLS_AROUND && i < length; i++)
        json_unsigned(json, NULL, cells[i - first]);
    json_end_array(json);
    json_end_object(json);
}

static const char *name_outcome(const struct job *job, enum outcome outcome)
{
    /* With no step limit, a deck stops on finding that the machine never halts. */
    const struct result *last = job->verdict.result;
    if (outcome && last && last->never_halts && !job->notes.machine->max_steps.is_given)
        return "never-halts";
    return outcome_name(outcome);
}

/* The engine stands at a view or at its end. Adds nothing if the store does not hold a machine. */
static void record_view(struct recorder *recorder)
{
    const struct notes *notes = &recorder->job->notes;
    const struct machine *machine = notes->machine;
    const struct result *now = view_refresh(&recorder->view, notes, recorder->engine);
    if (!now)
        return;
    /* The outcome's column means nothing until the deck has stopped. */
    const enum outcome outcome =
        recorder->engine->state == ENGINE_RUNNING ? OUTCOME_RUNNING : now->outcome;

    struct json *json = &recorder->views;
    json_begin_object(json, NULL);
    json_unsigned(json, "at", recorder->count);
    json_string(json, "outcome", name_outcome(recorder->job, outcome));
    json_string(json, "state", machine->states.items[now->state].label);
    if (inspect_is_search(notes, recorder->engine->position.card))
        json_bool(json, "trying", true);
    if (outcome == OUTCOME_RUNNING)
        record_transition(machine, now, json);
    SCOPED_INTEGER(origin);
    json_begin_array(json, "tapes");
    for (size_t t = 0; t < machine->tape_count; t++)
        record_tape(&now->tapes[t], now->as_runs, origin, json);
    json_end_array(json);
    json_quoted_integer(json, "steps", now->steps);
    if (now->as_runs) {
        SCOPED(buffer) text = {0};
        tape_show(machine, now, 0, TAPE_SHORTENED, &text);
        json_quoted_integer(json, "origin", origin);
        json_string(json, "runs", buffer_text(&text));
    }
    json_end_object(json);
}

/* [OPERATION, LINE], where the Engine starts to obey a line of the program. */
static void record_start(struct recorder *recorder, size_t line)
{
    json_begin_array(&recorder->starts, NULL);
    json_unsigned(&recorder->starts, NULL, recorder->count);
    json_unsigned(&recorder->starts, NULL, line);
    json_end_array(&recorder->starts);
    const size_t first = line - MIN(line, LINES_AROUND);
    const size_t last = MIN(line + LINES_AROUND, recorder->job->notes.program->lines.count);
    memset(recorder->lines + first, true, last - first + 1);
}

static void record_operation(struct recorder *recorder)
{
    struct engine *engine = recorder->engine;
    if (inspect_at_view(&recorder->job->notes, engine))
        record_view(recorder);
    const uint32_t line = inspect_new_line(&recorder->job->notes, engine, &recorder->latest_line);
    if (line != NO_LINE)
        record_start(recorder, line);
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
    const size_t recorded = recorder->operations.out->length + recorder->views.out->length;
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
        record_view(recorder);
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
                       MIN(text.length, LONGEST_TEXT));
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

/* This also marks the columns whose values the page will need for the program's names. */
static void write_program(struct recorder *recorder, struct json *json)
{
    const struct source_program *program = recorder->job->notes.program;
    json_break_line(json);
    json_begin_object(json, "program");
    json_begin_object(json, "lines");
    for (uint32_t line = 1; line <= program->lines.count; line++) {
        const char *text = program->lines.items[line - 1];
        if (line <= LINES_AROUND || recorder->lines[line])
            json_substring(json, json_number_key(line).text, text, strnlen(text, LONGEST_TEXT));
    }
    json_end_object(json);
    write_recorded("starts", &recorder->starts, json);

    json_break_line(json);
    json_begin_array(json, "names");
    for (size_t i = 0; i < program->names.count; i++) {
        const struct source_name *name = &program->names.items[i];
        json_begin_object(json, NULL);
        json_string(json, "name", name->text);
        json_unsigned(json, "column", name->column);
        json_unsigned(json, "length", name->length);
        json_end_object(json);
        const uint32_t taken = MAX(name->length, 1U);
        memset(recorder->columns + name->column, true, MIN(taken, FIRST_ELEMENTS));
    }
    json_end_array(json);
    json_end_object(json);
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
    SCOPED(store) start = copy_columns(&recorder->engine->store, deck->columns);
    const char *cut = record_run(recorder);
    /* A last operation, with no events, says where the Engine stood at the end. */
    begin_operation(recorder);
    json_end_array(&recorder->operations);

    json_begin_object(json, NULL);
    write_deck(recorder->job, json);
    json_string(json, "cut", cut);
    if (recorder->job->notes.program)
        write_program(recorder, json);
    load_explain_fault(recorder->job->notes.program, recorder->engine);
    write_fault(&recorder->engine->fault, json);
    write_spellings(deck, "cards", dialect->spell_card, recorder->cards, deck->cards, json);
    write_spellings(deck, "pairs", dialect->spell_pair, recorder->pairs, deck->pairs, json);
    write_spellings(deck, "columns", deck_spell_column, recorder->columns, deck->columns, json);
    write_store(recorder, &start, json);
    write_recorded("views", &recorder->views, json);
    write_recorded("operations", &recorder->operations, json);
    json_end_object(json);
}

void replay_record(const struct job *job, struct buffer *out)
{
    SCOPED(buffer) operations = {0};
    SCOPED(buffer) views = {0};
    SCOPED(buffer) starts = {0};
    const struct source_program *program = job->notes.program;
    struct recorder recorder = {
        .job = job,
        .engine = engine_at_start(job),
        .operations = {.out = &operations, .compact = true},
        .views = {.out = &views, .compact = true},
        .starts = {.out = &starts, .compact = true},
        .cards = memory_new(job->deck->cards, sizeof(bool)),
        .pairs = memory_new(job->deck->pairs, sizeof(bool)),
        .columns = memory_new(job->deck->columns, sizeof(bool)),
        .lines = memory_new(program ? program->lines.count + 1 : 0, sizeof(bool))};
    write_recording(&recorder, &(struct json){.out = out, .compact = true});
    view_free(&recorder.view);
    engine_free(recorder.engine);
    free(recorder.lines);
    free(recorder.cards);
    free(recorder.pairs);
    free(recorder.columns);
}
