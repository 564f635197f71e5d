/* Has a print-out checked, within the limits that the request sets. */
#include "engine/aerun/job.h"

#include "lib/file.h"

enum status check_printout(struct job *job, const char *printed, count_t cards_read)
{
    const struct request *request = job->request;
    struct check_limits limits = {.cards_read = cards_read, .steps = NO_STEP_LIMIT};
    if (request->check_steps != NOT_GIVEN)
        limits.steps = request->check_steps;
    /* The check of a search never looks for Ctrl-C, so there it must end the command. */
    if (!job->notes.machine->nondeterministic)
        interrupt_catch();
    job->verdict = verdict_reach(&job->notes, printed, request->no_check ? NULL : &limits);
    interrupt_release();
    if (interrupted() && job->verdict.check == CHECK_NONE)
        return STATUS_INTERRUPTED;
    return STATUS_DONE;
}

enum status check_file(struct job *job, struct error *error)
{
    const struct request *request = job->request;
    command_doing("checking", file_name(request->verify), "use a shorter print-out");
    if (!file_read(request->verify, MOST_DECK_BYTES, &job->verified, error))
        return STATUS_BAD_INPUT;
    count_t cards_read = UNCOUNTED_CARDS;
    if (request->max_cards != NOT_GIVEN)
        cards_read = request->max_cards;
    else if (request->check_steps != NOT_GIVEN)
        cards_read = MAX(request->check_steps, 1); /* more than enough for so many steps */
    return check_printout(job, job->verified.bytes, cards_read);
}

bool check_is_enough(const struct job *job)
{
    const struct verdict *verdict = &job->verdict;
    if (!job->request->require_check || verdict_confirms_whole_run(verdict))
        return true;
    const char *why = "nothing was checked";
    if (!job->notes.machine)
        why = "nothing was checked, since only a deck from tmc carries a machine to check against";
    else if (verdict->check == CHECK_AGREE)
        why = "only a part of the machine's run was checked";
    fprintf(stderr, "aerun: --require-check is not met: %s\n", why);
    return false;
}
