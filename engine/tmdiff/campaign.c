/* The pool of threads that runs a campaign. Each takes a task, tests its machine without the lock,
 * and adds what it found to the totals. */
#include "engine/tmdiff/campaign.h"

#include <inttypes.h>
#include <pthread.h>

enum { BAR_WIDTH = 24, MARKER_STEPS_A_SECOND = 5 };

#define NO_FAILURE UINT64_MAX

/* What the threads share. The lock guards the rest, and the campaign's source and results. */
struct pool {
    struct campaign *campaign;
    pthread_mutex_t lock;
    struct progress progress;
    bool closed;            /* no more tasks are handed out */
    uint64_t failed_number; /* of the machine that `error` is about, or NO_FAILURE */
    struct error *error;
};

static void add_figures(struct figures *sum, const struct figures *more)
{
    sum->machines += more->machines;
    sum->decks += more->decks;
    sum->skipped += more->skipped;
    sum->disagreements += more->disagreements;
    sum->several_tapes += more->several_tapes;
    sum->nondeterministic += more->nondeterministic;
    sum->partly_checked += more->partly_checked;
    sum->o3_decks += more->o3_decks;
    sum->used_rules += more->used_rules;
    sum->out_of_store += more->out_of_store;
    sum->crossings += more->crossings;
    for (size_t i = 0; i < OUTCOME_COUNT; i++)
        sum->outcomes[i] += more->outcomes[i];
    for (size_t i = 0; i < FATE_COUNT; i++)
        sum->fates[i] += more->fates[i];
    for (size_t i = 0; i < STEP_BANDS; i++)
        sum->step_bands[i] += more->step_bands[i];
}

/* A tie goes to the lower number, whichever thread finishes first. */
static bool beats_champion(const struct campaign *campaign, const struct work *work)
{
    if (!work->machine || !ended_by_itself(work->first.outcome))
        return false;
    if (campaign->champion.length == 0)
        return true;
    if (work->first.steps != campaign->most_steps)
        return work->first.steps > campaign->most_steps;
    return work->task.number < campaign->champion_number;
}

static void update_champion(struct campaign *campaign, const struct work *work)
{
    if (!beats_champion(campaign, work))
        return;
    campaign->most_steps = work->first.steps;
    campaign->champion_number = work->task.number;
    campaign->champion.length = 0;
    if (*work->machine->name && !campaign->marking)
        buffer_add(&campaign->champion, work->machine->name);
    else if (work->task.file)
        buffer_add(&campaign->champion, work->task.file);
    else
        buffer_format(&campaign->champion, "random machine %" PRIu64, work->task.number);
}

/* Takes over the work's machine. An insertion sort by number, which drops the highest if that
 * makes one too many. */
static void keep_disagreement(struct campaign *campaign, struct work *work)
{
    size_t at = campaign->kept_count++;
    for (; at && campaign->kept[at - 1].number > work->task.number; at--)
        campaign->kept[at] = campaign->kept[at - 1];
    campaign->kept[at] = (struct disagreement){.number = work->task.number,
                                               .machine = work->machine,
                                               .construction = work->construction,
                                               .reason = work->latest.reason};
    work->machine = NULL;
    if (campaign->kept_count > MOST_KEPT)
        machine_free(campaign->kept[--campaign->kept_count].machine);
}

/* The bar fills up if the number of machines is known. Otherwise a marker runs to and fro. */
static void draw_bar(const struct pool *pool, struct buffer *line)
{
    const struct source *source = &pool->campaign->source;
    char bar[BAR_WIDTH];
    memset(bar, '.', sizeof bar);
    if (source->count > 0) {
        const count_t done = MIN(source->next, source->count);
        memset(bar, '#', (size_t)(done * BAR_WIDTH / source->count));
    } else {
        const int last = BAR_WIDTH - 1;
        const int steps = (int)((clock_seconds() - pool->progress.started) * MARKER_STEPS_A_SECOND);
        bar[abs(steps % (2 * last) - last)] = '#';
    }
    buffer_format(line, "[%.*s] ", BAR_WIDTH, bar);
}

static void show_progress(struct pool *pool)
{
    const struct campaign *campaign = pool->campaign;
    SCOPED(buffer) line = {0};
    draw_bar(pool, &line);
    if (campaign->marking) {
        buffer_add(&line, GROUPED(campaign->figures.machines));
        buffer_add(&line, " of ");
        buffer_add(&line, QUANTITY(campaign->source.count / campaign->shards, "run"));
    } else {
        buffer_add(&line, QUANTITY(campaign->figures.machines, "machine"));
    }
    buffer_add(&line, ", ");
    buffer_add(&line, QUANTITY(campaign->figures.disagreements, "disagreement"));
    progress_show(&pool->progress, "%s", buffer_text(&line));
}

/* Of several errors, the lowest-numbered machine's is reported, whichever came first. */
static void fail(struct pool *pool, uint64_t number, const struct error *error)
{
    pool->closed = true;
    if (number < pool->failed_number) {
        pool->failed_number = number;
        *pool->error = *error;
    }
}

/* Every shard needs all of a model's runs, to know what to expect. */
static bool is_in_shard(const struct campaign *campaign, uint64_t number)
{
    return number % campaign->shards == campaign->shard ||
           marking_is_model_run(campaign->marking, number);
}

/* This and record_work run under the lock. */
static bool take_task(struct pool *pool, struct task *task)
{
    struct campaign *campaign = pool->campaign;
    struct error error = {.line = 0};
    while (!pool->closed && !interrupted()) {
        pool->closed = !source_next(&campaign->source, task, &error);
        /* Every shard walks the whole source, so that all agree on the numbers. */
        if (!pool->closed && is_in_shard(campaign, task->number))
            return true;
    }
    if (*error.message)
        fail(pool, task->number, &error);
    return false;
}

static void print_note(struct pool *pool, struct work *work)
{
    struct error note;
    error_set(&note, work->task.file, work->task.line, "%s", buffer_text(&work->note));
    progress_clear(&pool->progress);
    error_print(&note, "note");
}

/* A comparison that a signal cut short looks like a disagreement, so after one nothing is counted.
 */
static void record_work(struct pool *pool, struct work *work)
{
    /* With a word list, a machine that cannot take a word only loses that mark. */
    const bool unread = !work->machine && !pool->campaign->marking;
    if (unread || work->latest.status == COMPARISON_NOT_RUN) {
        fail(pool, work->task.number, &work->latest.reason);
    } else if (!interrupted()) {
        if (pool->campaign->marking)
            marking_record(pool->campaign->marking, work, &pool->progress);
        else if (work->note.length > 0)
            print_note(pool, work);
        /* The figures are about the class. A model's run counts only as progress, or if it
         * disagrees. */
        if (marking_is_model_run(pool->campaign->marking, work->task.number))
            work->figures =
                (struct figures){.machines = 1, .disagreements = work->figures.disagreements};
        else
            update_champion(pool->campaign, work);
        add_figures(&pool->campaign->figures, &work->figures);
        if (work->figures.disagreements)
            keep_disagreement(pool->campaign, work);
    }
    if (progress_due(&pool->progress))
        show_progress(pool);
}

static void test_machine(const struct campaign *campaign, struct work *work)
{
    work->machine =
        source_make(&campaign->source, &work->task, &work->cells_per_column, &work->latest.reason);
    if (work->machine)
        work_run(campaign, work);
}

/* Holds the lock except while it makes and tests a machine, which is nearly all the time. */
static void *worker(void *context)
{
    struct pool *pool = context;
    struct task task = {0};
    struct marker *marker = marker_new();
    pthread_mutex_lock(&pool->lock);
    while (take_task(pool, &task)) {
        pthread_mutex_unlock(&pool->lock);
        struct work work = {.task = task};
        if (pool->campaign->marking)
            marker_run(marker, pool->campaign, &work);
        else
            test_machine(pool->campaign, &work);
        pthread_mutex_lock(&pool->lock);
        record_work(pool, &work);
        if (!work.machine_is_lent)
            machine_free(work.machine);
        reading_free(&work.reading);
        buffer_free(&work.note);
        buffer_free(&work.output);
    }
    pthread_mutex_unlock(&pool->lock);
    marker_free(marker);
    buffer_free(&task.text);
    return NULL;
}

bool campaign_run(struct campaign *campaign, struct error *error)
{
    struct pool pool = {.campaign = campaign,
                        .lock = PTHREAD_MUTEX_INITIALIZER,
                        .progress = progress_start(),
                        .failed_number = NO_FAILURE,
                        .error = error};
    pthread_t threads[MOST_JOBS];
    size_t started = 0;
    /* This thread is a worker too, so the campaign runs even if no other can be started. */
    while (started + 1 < campaign->jobs &&
           pthread_create(&threads[started], NULL, worker, &pool) == 0)
        started++;
    worker(&pool);
    while (started)
        pthread_join(threads[--started], NULL);
    progress_clear(&pool.progress);
    return pool.failed_number == NO_FAILURE;
}

void campaign_free(struct campaign *campaign)
{
    for (size_t i = 0; i < campaign->kept_count; i++) {
        machine_free(campaign->kept[i].machine);
        buffer_free(&campaign->kept[i].path);
        buffer_free(&campaign->kept[i].command);
        buffer_free(&campaign->kept[i].compile);
    }
    buffer_free(&campaign->champion);
    source_free(&campaign->source);
}
