/* The commands that show a failure again: that of a marked run, and that of a disagreement, whose
 * machine is first made small and saved. */
#include "engine/tmdiff/campaign.h"

#include <errno.h>

#include "tmc/write/write.h"

/* As $'...', which needs no character that could steer a terminal. */
static void write_escaped_word(const char *word, struct buffer *out)
{
    buffer_add(out, " $'");
    for (; *word; word++) {
        const unsigned char byte = (unsigned char)*word;
        const bool is_plain = byte >= ' ' && byte <= '~' && !strchr("'\\!", byte);
        buffer_format(out, is_plain ? "%c" : "\\%03o", byte);
    }
    buffer_char(out, '\'');
}

/* A space, and the word, quoted for sh if it needs to be. */
static void write_shell_word(const char *word, struct buffer *out)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_./";
    if (*word && strspn(word, plain) == strlen(word)) {
        buffer_format(out, " %s", word);
        return;
    }
    SCOPED(buffer) visible = {0};
    buffer_visible(&visible, word);
    if (strcmp(buffer_text(&visible), word) != 0) {
        write_escaped_word(word, out);
        return;
    }
    buffer_add(out, " '");
    for (; *word; word++)
        if (*word == '\'')
            buffer_add(out, "'\\''");
        else
            buffer_char(out, *word);
    buffer_char(out, '\'');
}

static void write_option(const char *name, const char *value, struct buffer *out)
{
    if (!value)
        return;
    buffer_format(out, " --%s", name);
    write_shell_word(value, out);
}

/* A line of a list is given as its text, and a file by a name that cannot pass for an option. */
static void write_entrant(const struct entrant *entrant, struct buffer *out)
{
    const char *argument = entrant->line > 0 ? text_skip_space(entrant->text) : entrant->name;
    if (*argument == '-')
        buffer_add(out, " --");
    write_shell_word(argument, out);
}

bool explain_run(const struct marking *marking, const struct entrant *entrant,
                 const struct mark *mark, struct buffer *out)
{
    enum { MOST_TRACED_STEPS = 200 }; /* of a run that does not stop */
    const struct overrides *overrides = &marking->overrides;
    if (entrant->line == 0 && strcmp(entrant->name, "-") == 0)
        return false;
    buffer_add(out, "tmc");
    write_option("encoding", overrides->encoding, out);
    write_option("start", overrides->start, out);
    if (overrides->accept_by_halting)
        buffer_add(out, " --accept-by-halting");
    if (overrides->head.is_given)
        buffer_format(out, " --head %" PRIu64, overrides->head.word);
    /* A search's other branches may go on for ever, though the one that is reported has ended. */
    if (mark->outcome == OUTCOME_STEP_LIMIT || mark->outcome == OUTCOME_OUT_OF_STORE ||
        mark->outcome == OUTCOME_RUNNING)
        buffer_format(out, " --max-steps %" PRIu64,
                      MIN(overrides->max_steps.word, MOST_TRACED_STEPS));
    else if (mark->searches)
        buffer_format(out, " --max-steps %" PRIu64, mark->steps + 1);
    SCOPED(buffer) input = {0};
    marking_spell(entrant, mark->word->text, &input);
    write_option("input", buffer_text(&input), out);
    write_entrant(entrant, out);
    buffer_add(out, " | aerun --trace-steps -");
    return true;
}

/* A campaign that is run twice finds its own file again, and so makes no copy. */
static bool file_holds(const char *path, const char *text)
{
    SCOPED(buffer) old = {0};
    struct error ignored;
    return file_read(path, strlen(text), &old, &ignored) && strcmp(old.bytes, text) == 0;
}

/* As tmdiff-7.xml, or else tmdiff-7-1.xml, and so on: it never writes over a different file, such
 * as another campaign's. */
static bool save(struct disagreement *found, const char *folder, struct error *error)
{
    SCOPED(buffer) xml = {0};
    machine_write_xml(found->machine, &xml);
    struct buffer *path = &found->path;
    buffer_format(path, "%s%stmdiff-%" PRIu64, folder ? folder : "", folder ? "/" : "",
                  found->number);
    const size_t stem = path->length;
    for (unsigned copy = 0;; copy++) {
        path->length = stem;
        if (copy > 0)
            buffer_format(path, "-%u", copy);
        buffer_add(path, ".xml");
        struct error problem;
        if (file_create(buffer_text(path), &xml, &problem))
            return true;
        if (errno != EEXIST) {
            *error = problem;
            return false;
        }
        if (file_holds(path->bytes, buffer_text(&xml)))
            return true;
    }
}

/* The step limit is no part of the saved file, so it goes on the command line. For example:
 *
 *   tmc -O0 --target rojas --max-steps 3 tmdiff-7.xml -o deck.ae
 *   tmdiff -O0 --target rojas --max-steps 3 tmdiff-7.xml */
static void write_commands(const struct harness *harness, struct disagreement *found)
{
    SCOPED(buffer) arguments = {0};
    construction_spell(&found->construction, &arguments);
    if (found->machine->max_steps.is_given)
        buffer_format(&arguments, " --max-steps %" PRIu64, machine_step_limit(found->machine));
    write_shell_word(found->path.bytes, &arguments);
    buffer_format(&found->compile, "tmc %s -o deck.ae", buffer_text(&arguments));
    buffer_format(&found->command, "tmdiff %s", buffer_text(&arguments));
    if (harness->emulator)
        buffer_format(&found->command, " --timeout %" PRIu64, harness->timeout);
    write_option("engine", harness->emulator, &found->command);
}

bool campaign_explain(struct campaign *campaign, const char *folder, struct error *error)
{
    for (size_t i = 0; i < campaign->kept_count; i++) {
        struct disagreement *found = &campaign->kept[i];
        struct machine *small =
            shrink_machine(&campaign->harness, found->machine, &found->construction);
        const struct comparison again =
            compare_machine(&campaign->harness, small, &found->construction);
        machine_free(found->machine);
        found->machine = small;
        /* The reason should describe the machine that is saved, not the one first found. */
        if (again.status == COMPARISON_DISAGREES && !interrupted())
            found->reason = again.reason;
        found->first_step = find_first_difference(&campaign->harness, small, &found->construction);
        if (interrupted())
            found->first_step = NOT_GIVEN;
        if (!save(found, folder, error))
            return false;
        write_commands(&campaign->harness, found);
    }
    return true;
}
