/* Runs the reference interpreter in slices, with progress and Ctrl-C between them. */
#include "tmc/watch.h"

/* To a sizing run, whose steps allow for what each costs. A slice takes a few milliseconds. */
enum { SLICES = 50 };

/* 3 s: 1,200,000,000 steps, 12,289 cells */
static void show_progress(const struct endless_run *run, const char *doing,
                          struct progress *progress)
{
    uint64_t cells = 0;
    for (size_t t = 0; t < run->placed.tape_count; t++)
        cells += tape_length(&run->placed.tapes[t]);
    progress_show(progress, "%.0f s: %s%s, %s", progress_seconds(progress), doing,
                  QUANTITY(run->work, "step"), QUANTITY(cells, "cell"));
}

static void watch(struct endless_run *run, uint64_t most_steps, const char *doing,
                  const char *advice)
{
    const struct configuration *now = &run->now;
    const uint64_t long_run = tapes_sizing_steps(run->machine);
    struct progress progress = progress_start();
    while (now->outcome == OUTCOME_RUNNING && run->work < most_steps && !interrupted()) {
        if (advice && run->work >= long_run) {
            progress_clear(&progress);
            error_tell("note", run->machine->file, 0, "still running after %s; %s",
                       QUANTITY(run->work, "step"), advice);
            advice = NULL;
        }
        if (progress_due(&progress))
            show_progress(run, doing, &progress);
        endless_advance(run, MIN(long_run / SLICES, most_steps - run->work));
    }
    progress_clear(&progress);
}

void watch_run(struct endless_run *run, uint64_t most_steps, const char *advice)
{
    watch(run, most_steps, "", advice);
}

void watch_reference(struct endless_run *run, uint64_t most_steps)
{
    endless_advance(run, 0);
    watch(run, most_steps, "checking, ", NULL);
}
