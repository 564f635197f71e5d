/* The aerun command: its stages in order, and its exit status. */
#include "engine/aerun/job.h"

static enum status perform(struct job *job, struct error *error)
{
    job->report = stdout;
    if (outputs_take_standard(&job->request->outputs))
        job->report = stderr;
    if (!load_job(job, error))
        return STATUS_BAD_INPUT;
    if (job->request->list) {
        job->deck->dialect->list(job->deck, stdout);
        return STATUS_DONE;
    }

    const enum status status = job->request->verify ? check_file(job, error) : run_deck(job, error);
    if (status == STATUS_FAULT)
        load_explain_fault(job);
    const bool reported = status != STATUS_BAD_INPUT && report_print(job, status, error);
    if (status == STATUS_FAULT)
        error_print(&job->engine->fault, "error");

    /* The files are saved however the run ended: they show how far it came. */
    const bool saved = save_files(job, error);
    if (!reported || !saved)
        return STATUS_BAD_INPUT;
    if (job->verdict.check == CHECK_DISAGREE)
        return STATUS_DISAGREE;
    if (status != STATUS_INTERRUPTED && !check_is_enough(job))
        return STATUS_DISAGREE;
    return status;
}

static void job_free(struct job *job)
{
    verdict_free(&job->verdict);
    buffer_free(&job->verified);
    free(job->profile.counts);
    view_free(&job->traced);
    mpz_clears(job->next_step, job->last_step, NULL);
    engine_free(job->engine);
    notes_free(&job->notes);
    deck_free(job->deck);
}

int main(int argc, char **argv)
{
    struct request request;
    struct command command;
    struct error error = {0};
    if (!request_parse(&request, &command, argc, argv, &error))
        return command_finish(&command, STATUS_BAD_INPUT, &error);
    if (command.answered)
        return command_finish(&command, STATUS_DONE, &error);

    struct job job = {.request = &request};
    mpz_inits(job.next_step, job.last_step, NULL);
    const enum status status = perform(&job, &error);
    job_free(&job);
    return command_finish(&command, status, &error);
}
