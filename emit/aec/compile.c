/* The stages of aec, in order, and the advice for a program that is too large. */
#include "emit/aec/compile.h"

#include "emit/aec/reader.h"
#include "emit/notes.h"
#include "emit/passes/passes.h"
#include "lib/recognise.h"

/* A text that starts as a program does keeps the reader's error, and so does one that looks like
 * nothing else, since it may be one misspelt statement. */
static bool read_script(struct script *script, const char *text)
{
    const struct recognition found = recognise(text, script->file);
    if (found.kind == FILE_EMPTY)
        return recognition_refuse(found, ROLE_PROGRAM, script->file, 1, script->error);
    if (script_read(script, text))
        return true;
    if (script->statements.count > 0 || script->values.count > 0 || found.kind == FILE_PROGRAM)
        return false;
    if (found.kind == FILE_UNKNOWN) {
        error_append(script->error, "; the file does not look like a program");
        return false;
    }
    const size_t line = found.kind == FILE_FOREIGN ? 1 : script->error->line;
    return recognition_refuse(found, ROLE_PROGRAM, script->file, line, script->error);
}

/* The place to blame is the longest array, or else the start. `qualifier` goes before `needed`. */
static bool refuse_columns(const struct script *script, const struct aec_options *options,
                           const char *qualifier, uint64_t needed)
{
    const struct target *target = options->target;
    struct name longest = {.declared = {1, 1}};
    for (size_t i = 0; i < script->names.count; i++)
        if (script->names.items[i].length > longest.length)
            longest = script->names.items[i];

    const size_t limit = target_column_limit(target, options->most_columns);
    const bool by_option = limit < target->most_columns;
    script_fail(script, longest.declared,
                "the program is too large for the store: it needs %s%" PRIu64
                " columns, and %s %zu; ",
                qualifier, needed, by_option ? "--columns allows" : target->limit_phrase, limit);
    if (longest.length)
        error_append(script->error, "shorten the array \"%s\"", longest.text);
    else
        error_append(script->error, "use fewer variables and different numbers");
    if (options->branch_free)
        error_append(script->error, ", or drop --branch-free");
    if (by_option)
        error_append(script->error, ", or raise --columns");
    else if (target->larger)
        error_append(script->error, ", or use --target %s", target->larger->name);
    return false;
}

static bool refuse_length(const struct script *script, const struct aec_options *options)
{
    error_set(script->error, script->file, 0,
              "the deck would pass the limit on its length; shorten the program or its arrays");
    if (options->branch_free)
        error_append(script->error, ", or drop --branch-free");
    return false;
}

/* Arrays that no store could hold are refused before their columns are numbered. */
static bool check_arrays(const struct script *script, const struct aec_options *options)
{
    uint64_t elements = 0;
    for (size_t i = 0; i < script->names.count; i++)
        elements += script->names.items[i].length;
    return elements <= MOST_COLUMNS || refuse_columns(script, options, "more than ", elements);
}

static bool run_passes(const struct script *script, const struct aec_options *options,
                       struct program *program)
{
    const struct target *target = options->target;
    const size_t limit = target_column_limit(target, options->most_columns);
    const enum ladder_style ladders = options->level == 0 ? LADDER_LINEAR : LADDER_LOGARITHMIC;
    const struct pass_options passes = {ladders, options->branch_free, limit, target};
    const bool finished = passes_run(program, &passes);
    const size_t needed = program_columns(program) + target->scratch_columns;
    if (needed > limit)
        return refuse_columns(script, options, finished ? "" : "more than ", needed);
    return finished || refuse_length(script, options);
}

static void write_prose(const struct aec_options *options, struct buffer *prose)
{
    buffer_format(prose,
                  "A program for the Analytical Engine, after Raul Rojas. Made by: aec -O%" PRIu64
                  " --target %s",
                  options->level, options->target->name);
    if (options->digits > MOST_DIGITS)
        buffer_format(prose, " --digits %" PRIu64, options->digits);
    if (options->backward_only)
        buffer_add(prose, " --backward-only");
    if (options->branch_free)
        buffer_add(prose, " --branch-free");
    for (size_t i = 0; i < options->settings.count; i++) {
        buffer_add(prose, " --set ");
        token_spell_plainly(options->settings.items[i], prose);
    }
    buffer_add(prose, "\nThe lines marked with a colon are for aerun's messages and views. No card "
                      "depends on them.\n\n");
}

static void write_source(const struct script *script, struct buffer *notes)
{
    SCOPED(buffer) text = {0};
    notes_write_version(notes, NOTES_PROGRAM_FORMAT);
    token_spell_plainly(path_name(script->file), &text);
    notes_mark_lines(notes, note_keyword(NOTE_FILE), buffer_text(&text));
    text.length = 0;
    for (size_t i = 0; i < script->lines.count; i++) {
        token_spell_plainly(script->lines.items[i], &text);
        buffer_char(&text, '\n');
    }
    notes_mark_lines(notes, note_keyword(NOTE_SOURCE), buffer_text(&text));
}

static bool write_deck(const struct script *script, const struct aec_options *options,
                       struct buffer *deck)
{
    SCOPED(buffer) prose = {0};
    SCOPED(buffer) notes = {0};
    write_prose(options, &prose);
    write_source(script, &notes);
    SCOPED_POINTER(program) program = script_lower(script, &notes);
    const struct deck_plan plan = {.target = options->target,
                                   .ring = options->backward_only,
                                   .prose = buffer_text(&prose),
                                   .notes = buffer_text(&notes)};
    return run_passes(script, options, program) &&
           (target_write_deck(program, &plan, deck) || refuse_length(script, options));
}

bool aec_compile(const char *text, const char *file, const struct aec_options *options,
                 struct buffer *deck, struct error *error)
{
    const unsigned digits = MAX((unsigned)options->digits, MOST_DIGITS);
    SCOPED(script) script = {file, error, digits, .advice = ""};
    if (digits < TALLEST_DIGITS)
        script.advice = arena_format(&script.arena, "; give aec %s--digits %u for taller columns",
                                     options->target->tall_columns ? "" : "--target rojas ",
                                     MIN(2 * digits, TALLEST_DIGITS));

    if (!read_script(&script, text) || !script_resolve(&script) || !script_follow_calls(&script))
        return false;
    for (size_t i = 0; i < options->settings.count; i++)
        if (!script_set(&script, options->settings.items[i]))
            return false;
    return check_arrays(&script, options) && write_deck(&script, options, deck);
}
