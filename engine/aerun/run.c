/* Runs the deck in slices, with progress, Ctrl-C and the traces between them. */
#include "engine/aerun/job.h"

#include <float.h>

void run_describe(const struct job *job, bool exact, struct buffer *out)
{
    buffer_format(out, "%s read", QUANTITY(job->engine->cards.read, "card"));
    if (!job->notes.machine)
        return;
    SCOPED_INTEGER(steps);
    inspect_exact_steps(&job->notes, job->engine, steps);
    if (exact || mpz_size(steps) <= WORD_LIMBS || mpz_sizeinbase(steps, 10) > DBL_MAX_10_EXP)
        buffer_format(out, ", %s step%s", GROUPED_INTEGER(steps), plural(number_magnitude(steps)));
    else
        buffer_format(out, ", %.3e steps", mpz_get_d(steps));
}

static void show_progress(const struct job *job, struct progress *progress)
{
    SCOPED(buffer) so_far = {0};
    run_describe(job, false, &so_far);
    progress_show(progress, "%.0f s: %s", progress_seconds(progress), buffer_text(&so_far));
}

/* Traces keep out of the way of output that a program will read. */
static FILE *trace_stream(const struct job *job)
{
    if (job->request->json || job->request->raw)
        return stderr;
    return job->report;
}

static bool is_tracing(const struct request *request)
{
    return request->trace || request->trace_steps || request->dump_blocks;
}

/* A run whose output nobody reads any more might otherwise go on for ever. */
static bool check_streams(const struct job *job, struct error *error)
{
    const struct engine *engine = job->engine;
    if (engine->log_problem)
        return FAIL(error, "<stderr>", 0, "cannot write: %s", strerror(engine->log_problem));
    if (is_tracing(job->request) && !file_check_stream(trace_stream(job), error))
        return false;
    return !engine->options.printer || file_check_stream(engine->options.printer, error);
}

/* Shows the step if it is wanted and new, and arranges to pause at the next that may be. */
static void follow_steps(struct job *job)
{
    struct engine *engine = job->engine;
    const bool at_view = inspect_at_view(&job->notes, engine);
    SCOPED_INTEGER(steps);
    inspect_exact_steps(&job->notes, engine, steps);
    bool wanted = false;
    if (at_view && inspect_is_search(&job->notes, engine->position.card)) {
        /* A search passes through the range many times, and leaves `next_step` for the replay. */
        wanted = number_magnitude(steps) >= job->request->from;
    } else if (mpz_cmp(steps, job->next_step) >= 0 &&
               (at_view || engine->state == ENGINE_STOPPED)) {
        wanted = true;
        mpz_add_ui(job->next_step, steps, 1);
    }
    if (wanted && mpz_cmp(steps, job->last_step) <= 0) {
        trace_step(job, trace_stream(job));
        job->range_met = true;
    }
    if (mpz_cmp(job->next_step, job->last_step) <= 0)
        inspect_watch_for(&job->notes, engine, job->next_step);
}

static count_t card_limit(const struct request *request)
{
    if (request->max_cards == NOT_GIVEN)
        return NO_CARD_LIMIT;
    return request->max_cards;
}

/* Runs one slice; or, within the range of --trace, one operation. */
static enum pause advance(struct job *job)
{
    const struct request *request = job->request;
    struct engine *engine = job->engine;
    const count_t limit = card_limit(request);
    const bool trace_is_over = engine->state != ENGINE_RUNNING ||
                               engine->cards.read > request->to || engine->cards.read >= limit;
    if (!request->trace || trace_is_over)
        return engine_advance(engine, limit);

    if (engine->cards.read >= request->from) {
        if (!trace_operation(job, trace_stream(job)))
            return PAUSE_WATCH;
        return PAUSE_SLICE;
    }

    /* Full speed as far as the range. Its start is no limit of the user's, so the run goes on. */
    const enum pause pause = engine_advance(engine, MIN(request->from, limit));
    if (pause == PAUSE_LIMIT)
        return PAUSE_SLICE;
    return pause;
}

/* An engine that has ended says how; one that still runs was stopped from outside. */
static enum status status_after(const struct engine *engine, enum pause last_pause)
{
    if (engine->state == ENGINE_FAULT)
        return STATUS_FAULT;
    if (engine->state == ENGINE_STOPPED)
        return STATUS_DONE;
    if (last_pause == PAUSE_LIMIT)
        return STATUS_MAX_CARDS;
    return STATUS_INTERRUPTED;
}

static enum status run_slices(struct job *job, struct error *error)
{
    const struct request *request = job->request;
    struct engine *engine = job->engine;
    struct progress progress = progress_start();
    /* A progress line would be written over whatever else reaches the terminal. */
    if (is_tracing(request))
        progress.terminal = false;
    engine->progress = &progress;
    if (request->trace_steps) {
        request_read_range(request, job->next_step, job->last_step);
        engine->watch = 1; /* pause at the first view; follow_steps asks for the later ones */
    }
    enum pause pause = PAUSE_SLICE;
    bool writable = true;
    interrupt_catch();
    while (pause != PAUSE_END && pause != PAUSE_LIMIT && !interrupted() && writable) {
        pause = advance(job);
        if (!request->trace_steps && engine->cards.read > request->from)
            job->range_met = true;
        if (request->trace_steps && (pause == PAUSE_WATCH || engine->state == ENGINE_STOPPED))
            follow_steps(job);
        writable = check_streams(job, error);
        if (progress_due(&progress))
            show_progress(job, &progress);
    }
    progress_clear(&progress);
    engine->progress = NULL;
    interrupt_release();
    if (!writable)
        return STATUS_BAD_INPUT;
    return status_after(engine, pause);
}

/* After Ctrl-C the store may be in the middle of a step. The stepper takes it on to the next view,
 * or to the deck's end; but an altered deck may reach neither, so it has only a moment. */
static void finish_step(const struct job *job)
{
    enum { SECONDS = 2, OPERATIONS_A_LOOK = 10000 /* at the clock */ };
    struct engine *engine = job->engine;
    const double deadline = clock_seconds() + SECONDS;
    engine->watch = 0;
    for (uint64_t done = 1; engine->state == ENGINE_RUNNING; done++) {
        if (inspect_at_view(&job->notes, engine) || engine->cards.read >= card_limit(job->request))
            return;
        if (done % OPERATIONS_A_LOOK == 0 && clock_seconds() > deadline)
            return;
        engine_step(engine);
    }
}

static void start_engine(struct job *job)
{
    const struct request *request = job->request;
    struct engine_options options = {
        .strict = request->strict, .card_by_card = request->card_by_card, .log = stderr};
    /* Without a printer, the engine keeps the print-out for the report. */
    if (!decodes_printout(job) && !request->json)
        options.printer = job->report;
    if (request->profile) {
        job->profile.sections = job->notes.card_sections;
        job->profile.counts = memory_new(job->notes.sections.count, sizeof *job->profile.counts);
        options.profile = &job->profile;
    }
    if (request->dump_blocks)
        options.block_listing = trace_stream(job);
    if (request->trace_steps)
        options.watched = job->notes.views;
    if (request->plot)
        options.plot = &job->plot;
    job->engine = engine_new(job->deck, &options);
}

enum status run_deck(struct job *job, struct error *error)
{
    const char *advice = "use a smaller deck or --max-cards";
    if (job->request->json)
        advice = "use a smaller deck, --max-cards, or --raw in place of --json";
    command_doing("running", job->deck->file, advice);

    start_engine(job);
    enum status status = run_slices(job, error);
    if (status == STATUS_INTERRUPTED && decodes_printout(job)) {
        finish_step(job);
        status = status_after(job->engine, PAUSE_SLICE);
        if (status == STATUS_INTERRUPTED)
            job->verdict = verdict_so_far(&job->notes, job->engine);
    }
    if (job->request->profile)
        profile_enter(&job->profile, 0, job->engine->cards); /* counts the last section's cards */
    return status;
}

struct engine *run_again(const struct job *job, const bool watched[])
{
    const struct engine_options options = {.strict = job->request->strict,
                                           .card_by_card = job->request->card_by_card,
                                           .watched = watched};
    return engine_new(job->deck, &options);
}
