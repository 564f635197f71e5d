/* The aerun command: its stages in order, and its exit status. */
#include "engine/aerun/job.h"

/* Made from the files in page/ by embed.sh. */
extern const unsigned char page_html[];

/* Reaches the verdict. After Ctrl-C in a long check, the deck's result can still be reported. */
static enum status check_printout(struct job *job, const char *printed, count_t cards_read)
{
    const struct request *request = job->request;
    const struct check_limits limits = {.cards_read = cards_read, .steps = request->check_steps};
    /* The check of a search never looks for Ctrl-C, so there it must end the command. */
    if (!job->notes.machine->nondeterministic)
        interrupt_catch();
    job->verdict = verdict_reach(&job->notes, printed, request->no_check ? NULL : &limits);
    interrupt_release();
    if (interrupted() && job->verdict.check == CHECK_NONE)
        return STATUS_INTERRUPTED;
    return STATUS_DONE;
}

/* The same for --verify's file, which is another emulator's print-out. */
static enum status check_file(struct job *job, struct error *error)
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

static enum status run_and_check(struct job *job, struct error *error)
{
    const enum status status = run_deck(job, error);
    if (status == STATUS_FAULT && load_late_notes(job))
        load_explain_fault(job->notes.program, job->engine);
    if (status != STATUS_DONE || !decodes_printout(job))
        return status;
    return check_printout(job, buffer_text(&job->engine->printed), job->engine->cards.read);
}

/* Whether the run meets --require-check, if that was given. If not, says why. */
static bool check_is_enough(const struct job *job)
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

/* This also frees the plot, so it is called whether or not one is wanted. */
static bool save_plot(struct job *job, struct error *error)
{
    SCOPED(buffer) svg = {0};
    if (job->plot.cut_short)
        fprintf(stderr, "aerun: warning: the plot is cut short at the limit of %d bytes\n",
                MOST_PLOT_BYTES);
    plot_finish(&job->plot, &svg);
    return !job->request->plot || file_write(job->request->plot, &svg, error);
}

static bool save_diagram(const struct job *job, struct error *error)
{
    SCOPED(buffer) png = {0};
    return diagram_draw(job, &png, error) && file_write(job->request->diagram, &png, error);
}

/* One file that needs no network. page/page.html has a mark where the recording goes. */
static bool save_page(const struct job *job, struct error *error)
{
    static const char mark[] = "\"the recording\"";
    const char *page = (const char *)page_html;
    const char *found = strstr(page, mark);
    SCOPED(buffer) html = {0};
    buffer_bytes(&html, page, (size_t)(found - page));
    replay_record(job, &html);
    buffer_add(&html, found + strlen(mark));
    return file_write(job->request->html, &html, error);
}

/* Writes the plot, the diagram and the page, where they are wanted. */
static bool save_files(struct job *job, struct error *error)
{
    command_doing("drawing", job->deck->file, "record less with --max-cards");
    if (!save_plot(job, error))
        return false;
    if (job->request->diagram && !save_diagram(job, error))
        return false;
    return !job->request->html || save_page(job, error);
}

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

    const enum status status =
        job->request->verify ? check_file(job, error) : run_and_check(job, error);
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

    struct job job = {.request = &request};
    mpz_inits(job.next_step, job.last_step, NULL);
    const enum status status = perform(&job, &error);
    job_free(&job);
    return command_finish(&command, status, &error);
}
