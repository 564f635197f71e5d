/* Loads the deck and its notes, and checks that they can serve the request. */
#include "engine/aerun/job.h"
#include "tmc/read/read.h"

static struct deck *read_deck(const char *path, const struct deck_options *options,
                              struct error *error)
{
    SCOPED(buffer) text = {0};
    /* tmc takes a machine such as 1RB1LB_1LA1RZ in place of a file; here it earns the advice. */
    if (looks_like_standard_argument(path))
        buffer_add(&text, path);
    else if (!file_read(path, MOST_DECK_BYTES, &text, error))
        return NULL;
    const char *file = file_name(path);
    recognise_unfence_aloud(&text, file);
    const struct recognition found = recognise(text.bytes, file);
    if (found.may_be_deck)
        return deck_parse(text.bytes, file, options, error);
    recognition_refuse(found, ROLE_DECK, file, 1, error);
    return NULL;
}

/* Includes are inputs too. Each outside file gets one note, however often it is included. */
static bool check_includes(const struct job *job, struct error *error)
{
    SCOPED(map) noted = {0};
    for (uint32_t i = 0; i < job->deck->includes.count; i++) {
        const struct include *include = &job->deck->includes.items[i];
        const char *path = include->path;
        if (strcmp(path, "-") == 0)
            path = "./-"; /* a file of that name, never standard input */
        if (include->outside && map_insert(&noted, TEXT_KEY(path)))
            error_tell(
                "note", include->file, include->line,
                "\"%.600s\" is outside the deck's folder, the working folder and the -L folders; "
                "its cards run, but their text is withheld; to show it, give its real folder "
                "with -L",
                include->path);
        if (!outputs_spare(&job->request->outputs, path, error))
            return false;
    }
    return true;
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

/* For bsearch: a column matches the name whose columns include it. */
static int compare_column(const void *key, const void *item)
{
    const slot_t column = *(const slot_t *)key;
    const struct source_name *name = item;
    if (column < name->column)
        return -1;
    return column - name->column >= MAX(name->length, 1U);
}

static const struct source_name *find_name(const struct source_program *source, slot_t column)
{
    if (!source->names.count)
        return NULL;
    return bsearch(&column, source->names.items, source->names.count, sizeof *source->names.items,
                   compare_column);
}

/* Appends the program's name for a column, such as I or F(3). Any other column keeps the deck's
 * `own` name, with a prime if a variable has that name too. False if there is neither. */
static bool spell_program_column(const void *context, slot_t column, const char *own,
                                 struct buffer *out)
{
    const struct notes *notes = context;
    if (!own && column < BABBAGE_COLUMNS)
        own = notes->column_names[column];
    const struct source_name *name = find_name(notes->program, column);
    if (name) {
        buffer_add(out, name->text);
        if (name->length)
            buffer_format(out, "(%u)", column - name->column + 1);
    } else if (own) {
        buffer_add(out, own);
        if (map_find(&notes->program->variables, TEXT_KEY(own)) != MAP_ABSENT)
            buffer_char(out, '\'');
    }
    return name || own;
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

void load_explain_fault(const struct source_program *program, struct engine *engine)
{
    if (!program || engine->state != ENGINE_FAULT || program->fault_column == NO_SLOT)
        return;
    const int64_t number = engine->store.words[program->fault_column];
    if (number < 1 || (uint64_t)number > program->faults.count)
        return;
    const struct source_fault *fault = &program->faults.items[number - 1];
    error_set(&engine->fault, program->file, fault->line, "%s", fault->reason);
}

bool load_late_notes(struct job *job)
{
    struct error ignored;
    return needs_notes(job->request) || notes_read(&job->notes, job->deck, &ignored);
}
