/* The pool of threads that runs a campaign. Each takes a task, tests its machine without the lock,
 * and adds what it found to the totals. */
#include "engine/tmdiff/campaign.h"

#include <pthread.h>

enum { BAR_WIDTH = 24, SWEEP_STEPS_A_SECOND = 5 };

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
    union {
        struct figures figures;
        uint64_t counts[sizeof(struct figures) / sizeof(uint64_t)];
    } total = {*sum}, added = {*more};
    for (size_t i = 0; i < COUNT_OF(total.counts); i++)
        total.counts[i] += added.counts[i];
    *sum = total.figures;
}

/* A tie goes to the lower number, whichever thread finishes first. */
static bool beats_champion(const struct campaign *campaign, const struct work *work)
{
    if (!ended_by_itself(work->first.outcome))
        return false;
    if (campaign->champion.length == 0)
        return true;
    if (work->first.steps != campaign->most_steps)
        return work->first.steps > campaign->most_steps;
    return work->task.number < campaign->champion_number;
}

static void make_champion(struct campaign *campaign, const struct work *work)
{
    campaign->most_steps = work->first.steps;
    campaign->champion_number = work->task.number;
    campaign->champion.length = 0;
    if (work->entrant)
        buffer_add(&campaign->champion, work->entrant->name);
    else if (*work->machine->name)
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

/* The bar fills up if the number of machines is known. Otherwise a # sweeps to and fro. */
static void show_progress(struct pool *pool)
{
    const struct campaign *campaign = pool->campaign;
    const struct source *source = &campaign->source;
    char bar[BAR_WIDTH + 1] = {0};
    memset(bar, '.', BAR_WIDTH);
    if (source->count > 0) {
        memset(bar, '#', (size_t)((count_t)source->next * BAR_WIDTH / source->count));
    } else {
        const int last = BAR_WIDTH - 1;
        const int steps = (int)(progress_seconds(&pool->progress) * SWEEP_STEPS_A_SECOND);
        bar[abs(steps % (2 * last) - last)] = '#';
    }
    const uint64_t machines = campaign->figures.machines;
    const char *found = QUANTITY(campaign->figures.disagreements, "disagreement");
    if (campaign->marking)
        progress_show(&pool->progress, "[%s] %s of %s, %s", bar, GROUPED(machines),
                      QUANTITY(source->count / campaign->shards, "run"), found);
    else
        progress_show(&pool->progress, "[%s] %s, %s", bar, QUANTITY(machines, "machine"), found);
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

static void record_work(struct pool *pool, struct work *work)
{
    struct campaign *campaign = pool->campaign;
    if (campaign->marking) {
        marking_record(campaign->marking, work, &pool->progress);
    } else if (work->note.length > 0) {
        progress_clear(&pool->progress);
        error_tell("note", work->task.file, work->task.line, "%s", buffer_text(&work->note));
    }
    /* The figures are the class's. A model's run counts only as progress, or if it disagrees. */
    if (marking_is_model_run(campaign->marking, work->task.number))
        work->figures =
            (struct figures){.machines = 1, .disagreements = work->figures.disagreements};
    else if (beats_champion(campaign, work))
        make_champion(campaign, work);
    add_figures(&campaign->figures, &work->figures);
    if (work->figures.disagreements)
        keep_disagreement(campaign, work);
}

/* False, with the reason in the work's latest comparison, if the campaign cannot go on. With a word
 * list, a machine that cannot take a word only loses that mark. */
static bool do_work(const struct campaign *campaign, struct marker *marker, struct work *work)
{
    if (campaign->marking) {
        marker_run(marker, campaign, work);
    } else {
        work->machine = source_make(&campaign->source, &work->task, &work->latest.reason);
        if (!work->machine)
            return false;
        work_run(campaign, work);
    }
    return work->latest.status != COMPARISON_NOT_RUN;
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
        const bool done = do_work(pool->campaign, marker, &work);
        pthread_mutex_lock(&pool->lock);
        if (!done)
            fail(pool, task.number, &work.latest.reason);
        else if (!interrupted()) /* a comparison that was cut short looks like a disagreement */
            record_work(pool, &work);
        if (progress_due(&pool->progress))
            show_progress(pool);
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
