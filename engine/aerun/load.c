/* Loads the deck and its notes, and checks that they can serve the request. */
#include "engine/aerun/job.h"
#include "engine/run.h"
#include "lib/file.h"
#include "lib/limits.h"
#include "lib/map.h"
#include "lib/recognise.h"
#include "tmc/read/read.h"

static struct deck *parse_deck(struct buffer *text, const char *file,
                               const struct deck_options *options, struct error *error)
{
    recognise_unfence_aloud(text, file);
    const struct recognition found = recognise(text->bytes, file);
    if (found.may_be_deck)
        return deck_parse(text->bytes, file, options, error);
    recognition_refuse(found, ROLE_DECK, file, 1, error);
    return NULL;
}

static struct deck *read_deck(const char *path, const struct deck_options *options,
                              struct error *error)
{
    SCOPED(buffer) text = {0};
    struct deck *deck = NULL;
    /* tmc takes a machine such as 1RB1LB_1LA1RZ in place of a file; here it earns the advice. */
    if (looks_like_standard_argument(path))
        buffer_add(&text, path);
    if (text.length || file_read(path, MOST_DECK_BYTES, &text, error))
        deck = parse_deck(&text, file_name(path), options, error);
    return deck;
}

static void note_outside(const struct include *include)
{
    struct error note;
    error_set(&note, include->file, include->line,
              "\"%.600s\" is outside the deck's folder, the working folder and the -L folders; its "
              "cards run, but their text is withheld; to show it, give its real folder with -L",
              include->path);
    error_print(&note, "note");
}

/* Includes are inputs too. Each outside file gets one note, however often it is included. */
static bool check_includes(const struct job *job, struct error *error)
{
    SCOPED(map) noted = {0};
    bool spared = true;
    for (uint32_t i = 0; spared && i < job->deck->includes.count; i++) {
        const struct include *include = &job->deck->includes.items[i];
        const char *path = include->path;
        if (strcmp(path, "-") == 0)
            path = "./-"; /* a file of that name, never standard input */
        if (include->outside && map_insert(&noted, TEXT_KEY(path)))
            note_outside(include);
        spared = outputs_spare(&job->request->outputs, path, error);
    }
    return spared;
}

/* The first option that cannot work on a plain deck, or NULL. */
static const char *option_needing_machine(const struct request *request)
{
    if (request->verify)
        return "--verify";
    if (request->diagram)
        return "--diagram";
    if (request->trace_steps)
        return "--trace-steps";
    return NULL;
}

static bool spell_program_column(const void *context, slot_t column, const char *own,
                                 struct buffer *out)
{
    const struct notes *notes = context;
    if (!own && column < BABBAGE_COLUMNS)
        own = notes->column_names[column];
    return source_program_spell_column(notes->program, column, own, out);
}

/* --raw alone is the way to run a deck whose notes are damaged. */
static bool needs_notes(const struct request *request)
{
    return !request->list && (!request->raw || request_observes_run(request));
}

bool load_job(struct job *job, struct error *error)
{
    const struct request *request = job->request;
    command_doing("reading", file_name(request->deck_path), "use a deck with fewer cards");
    job->deck = read_deck(request->deck_path, &request->deck, error);
    if (!job->deck || !check_includes(job, error))
        return false;

    if (!needs_notes(request))
        return true;
    if (!notes_read(&job->notes, job->deck, error))
        return false;
    const char *option = option_needing_machine(request);
    if (job->notes.program)
        job->deck->namer = (struct column_namer){spell_program_column, &job->notes};
    if (option && job->notes.program)
        return FAIL(error, job->deck->file, 0,
                    "%s needs a Turing machine, and this deck is a program from aec; to watch it, "
                    "use --trace, --profile or --html",
                    option);
    if (option && !job->notes.machine)
        return FAIL(error, job->deck->file, 0,
                    "%s needs a deck from tmc, with its comments; this one carries no machine",
                    option);
    return true;
}

void load_explain_fault(struct job *job)
{
    /* Under --raw the notes are read only now. If they are damaged, the Engine's words stand. */
    struct error ignored;
    if (!needs_notes(job->request) && !notes_read(&job->notes, job->deck, &ignored))
        return;
    if (job->notes.program)
        source_program_explain_fault(job->notes.program, job->engine);
}
