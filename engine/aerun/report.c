/* What aerun says at the end of a run, for people or as JSON. The result goes to the job's report
 * stream; remarks on how the run went go to standard error, so that they never spoil the JSON. */
#include "engine/aerun/job.h"

#include "tmc/write/write.h"

static const struct {
    const char *name;
    enum colour colour;
    const char *usual_reason; /* for a verdict that brings none of its own */
} checks[] = {
    [CHECK_NONE] = {"none", COLOUR_NOTE, "the reference run was skipped"},
    [CHECK_AGREE] = {"agree", COLOUR_GOOD, "the reference interpreter gives the same result"},
    [CHECK_DISAGREE] = {"disagree", COLOUR_BAD, ""},
};

/* The print-out, a line to each string. */
static void write_printed(const char *text, struct json *json)
{
    json_begin_array(json, "printed");
    while (*text) {
        const size_t length = strcspn(text, "\n");
        json_substring(json, NULL, text, length);
        text += length;
        if (*text == '\n')
            text++;
    }
    json_end_array(json);
}

/* The columns that are not zero. Their values are strings, since they may have fifty digits. */
static void write_store(const struct engine *engine, struct json *json)
{
    json_begin_object(json, "store");
    for (slot_t column = 0; column < engine->deck->columns; column++) {
        struct word_view view;
        if (engine->store.words[column])
            json_quoted_integer(json, json_number_key(column).text,
                                store_get(&engine->store, column, &view));
    }
    json_end_object(json);
}

static void write_fault(const struct error *fault, struct json *json)
{
    json_begin_object(json, "fault");
    json_string(json, "file", fault->file);
    json_unsigned(json, "line", fault->line);
    json_string(json, "message", fault->message);
    json_end_object(json);
}

/* The keys that only a run can give, and --verify lacks. */
static void write_run(const struct job *job, struct json *json)
{
    struct engine *engine = job->engine;
    write_printed(buffer_text(&engine->printed), json);
    json_unsigned(json, "cards_read", engine->cards.read);
    json_unsigned(json, "cards_wound", engine->cards.wound);
    write_store(engine, json);
    if (engine->state == ENGINE_FAULT)
        write_fault(&engine->fault, json);
    else if (job->request->profile)
        report_profile_json(job, json);
}

/* The fate of a head that has left a tape whose length was a guess. */
static void fate_off_default_tape(const struct machine *machine, struct buffer *fate)
{
    buffer_add(fate, "the machine's tape is endless, and the head left only the default that tmc "
                     "chose; give tmc --max-steps N for a tape that lasts N steps, or a larger "
                     "--tape-length, or try tmc --run");
    if (machine_suits_runs(machine))
        buffer_add(fate,
                   ", or tmc -O3 for a long run, which can often prove that a machine never halts");
}

/* A round number, and enough more than the deck has that the runs are sure to gain by it. */
static size_t larger_store(size_t columns)
{
    size_t larger = 10 * (size_t)BABBAGE_COLUMNS;
    while (larger < 3 * columns)
        larger *= 10;
    return MIN(larger, MOST_COLUMNS);
}

/* The next round number of digits. */
static unsigned taller_columns(unsigned digits)
{
    unsigned taller = 1000;
    while (taller < 2 * digits)
        taller *= 10;
    return MIN(taller, TALLEST_DIGITS);
}

/* The fate of a deck from -O3 that has run out of store. */
static void fate_out_of_store(const struct machine *machine, const struct result *result,
                              const struct deck *deck, struct buffer *fate)
{
    SCOPED_INTEGER(most_steps);
    mpz_ui_pow_ui(most_steps, 10, most_count_digits(machine));
    const bool counted_out = mpz_cmp(result->steps, most_steps) == 0;
    /* Only that card language allows more or taller columns than Babbage's. */
    const char *target = strcmp(deck->dialect->name, "rojas") == 0 ? "" : "--target rojas ";
    buffer_add(fate, "the machine is still running, but ");
    if (counted_out) {
        buffer_add(fate, "a column can count no more steps; ");
        if (machine->digits < TALLEST_DIGITS)
            buffer_format(fate, "it goes further if you give tmc %s--digits %u, and ", target,
                          taller_columns(machine->digits));
        buffer_add(fate, "tmc --max-steps N ends the run at a step of your choice");
        return;
    }
    buffer_add(fate, "the deck has no room for another run of cells");
    if (deck->columns > MOST_COLUMNS / 2)
        buffer_add(fate, ", and no store is much larger");
    else
        buffer_format(fate, "; it goes further if you give tmc %s--columns %zu", target,
                      larger_store(deck->columns));
}

/* Adds nothing unless the deck stopped for want of room. A search says that of itself. */
static void explain_fate(const struct job *job, struct buffer *fate)
{
    const struct result *result = job->verdict.result;
    if (!job->verdict.cut_short)
        return;
    if (result->outcome == OUTCOME_OFF_TAPE)
        fate_off_default_tape(job->notes.machine, fate);
    else if (result->as_runs)
        fate_out_of_store(job->notes.machine, result, job->deck, fate);
}

/* "machine" is only ever what the deck printed. */
static const char *result_key(const struct job *job)
{
    if (job->engine && job->engine->state == ENGINE_RUNNING)
        return "so_far";
    return "machine";
}

/* How much of the machine's run the reference has confirmed. */
static void write_confirmed(const struct verdict *verdict, struct json *json)
{
    const bool agrees = verdict->check == CHECK_AGREE;
    if (agrees) {
        json_string(json, "confirmed", verdict->cut_short ? "part" : "whole");
        json_integer(json, "confirmed_steps", verdict->result->steps);
    } else {
        json_string(json, "confirmed", "nothing");
    }
    if (verdict->turns)
        json_unsigned(json, "confirmed_turns", verdict->turns);
}

static void report_json(struct job *job, const char *fate, struct buffer *out)
{
    struct verdict *verdict = &job->verdict;
    struct json json = {.out = out};
    json_begin_object(&json, NULL);
    json_string(&json, "dialect", job->deck->dialect->name);
    if (job->engine)
        write_run(job, &json);
    else
        write_printed(buffer_text(&job->verified), &json);
    if (verdict->result)
        result_json(job->notes.machine, verdict->result, fate, result_key(job), &json);
    if (verdict->reason.length)
        json_string(&json, "reason", buffer_text(&verdict->reason));
    json_string(&json, "check", checks[verdict->check].name);
    write_confirmed(verdict, &json);
    json_end_object(&json);
    buffer_char(out, '\n');
}

/* cards    1,762 read (293.7 a step), 5,120 wound */
static void write_cards(const struct job *job, struct buffer *out)
{
    const struct result *result = job->verdict.result;
    const struct card_counts cards = job->engine->cards;
    buffer_format(out, "cards    %s read", GROUPED(cards.read));
    /* The steps of one branch are no measure of a search, and a rule takes any number at once. */
    if (result && !result->as_runs && mpz_sgn(result->steps) &&
        !job->notes.machine->nondeterministic)
        buffer_format(out, " (%s a step)", RATIO(cards.read, number_magnitude(result->steps)));
    buffer_format(out, ", %s wound\n", GROUPED(cards.wound));
}

static void write_check(struct job *job, struct buffer *out)
{
    struct verdict *verdict = &job->verdict;
    buffer_add(out, "check    ");
    const bool partial = verdict->check == CHECK_AGREE && verdict->cut_short;
    terminal_colour(out, job->report, partial ? COLOUR_NOTE : checks[verdict->check].colour,
                    checks[verdict->check].name);
    buffer_add(out, ": ");
    if (partial)
        buffer_format(out, "only up to step %s, where the deck stopped%s",
                      GROUPED_INTEGER(verdict->result->steps),
                      verdict->result->never_halts ? "" : "; nothing after that was checked");
    else if (verdict->reason.length)
        buffer_visible(out, buffer_text(&verdict->reason));
    else
        buffer_add(out, checks[verdict->check].usual_reason);
    if (verdict->turns)
        buffer_format(
            out, "; the reference follows the loop for %s, but cannot show that it lasts for ever",
            QUANTITY(verdict->turns, "turn"));
    else if (verdict->check == CHECK_AGREE && verdict->result->never_halts)
        buffer_add(out, "; no turn of the loop was checked");
    buffer_char(out, '\n');
}

static void report_text(struct job *job, const char *fate, struct buffer *out)
{
    const struct verdict *verdict = &job->verdict;
    /* Without a verdict, the deck's own print-out is all that there is to show. */
    if (!verdict->result && !verdict->reason.length)
        return;
    if (verdict->result)
        result_report(job->notes.machine, verdict->result, fate, job->request->full_tape, out);
    if (job->engine)
        write_cards(job, out);
    write_check(job, out);
}

static bool print_result(struct job *job, struct error *error)
{
    SCOPED(buffer) out = {0};
    SCOPED(buffer) fate = {0};
    explain_fate(job, &fate);
    if (job->request->json)
        report_json(job, buffer_text(&fate), &out);
    else
        report_text(job, buffer_text(&fate), &out);
    fputs(buffer_text(&out), job->report);
    fflush(job->report);
    return file_check_stream(job->report, error);
}

/* An empty trace would otherwise look like a fault in aerun. */
static void note_range_missed(const struct job *job)
{
    const char *why = "the run ended before --range began";
    if (job->request->trace_steps && job->notes.layout.room)
        why = "the deck showed no step within --range; -O3 takes a move's or a rule's steps at "
              "once, and tmc --max-steps N stops at any step";
    else if (job->request->trace_steps)
        why = "the deck showed no step within --range; -O2 takes a sweep's steps at once";
    fprintf(stderr, "aerun: note: %s\n", why);
}

static void note_unfinished(const struct job *job, const char *why)
{
    SCOPED(buffer) so_far = {0};
    run_describe(job, true, &so_far);
    if (job->notes.machine)
        buffer_add(&so_far, "; nothing was checked");
    fprintf(stderr, "aerun: %s: %s\n", why, buffer_text(&so_far));
}

bool report_print(struct job *job, enum status status, struct error *error)
{
    const struct request *request = job->request;
    const bool written = print_result(job, error);
    /* Under --raw, standard output is the deck's alone. */
    if (request->profile && !request->json && status != STATUS_FAULT)
        report_profile_print(job, request->raw ? stderr : job->report);
    if (request->range && !job->range_met)
        note_range_missed(job);
    if (status == STATUS_MAX_CARDS)
        note_unfinished(job, "stopped by --max-cards");
    else if (status == STATUS_INTERRUPTED && job->engine && job->engine->state == ENGINE_RUNNING)
        note_unfinished(job, "interrupted");
    return written;
}
