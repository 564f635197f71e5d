/* Hands out tasks from a seed, a class, or files and lists, and turns each task into a machine. */
#include "engine/tmdiff/source.h"

#include <dirent.h>
#include <sys/stat.h>

#include "engine/tmdiff/comparison.h"

enum {
    DEFAULT_RANDOM_STEPS = 200,
    ENDLESS_STEPS = 10000, /* the limit given to a machine that seems never to stop */
};

/* What macOS, Windows, editors and version control leave in a folder. */
static int is_wanted(const struct dirent *entry)
{
    const char *name = entry->d_name;
    const bool is_litter = *name == '.' || name[strlen(name) - 1] == '~' ||
                           strncmp(name, "~$", 2) == 0 || strstr(name, ":Zone.Identifier") ||
                           text_is_word(name, "__MACOSX") || text_is_word(name, "Thumbs.db") ||
                           text_is_word(name, "desktop.ini") || strcmp(name, "Icon\r") == 0;
    return !is_litter;
}

/* Not alphasort, whose order depends on the locale. */
static int by_name(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

/* Reading a pipe or a device may never end. And the teacher's own files may lie among the machines:
 * the list, and the marks of an earlier run. */
static bool is_passed_over(const char *path, const struct stat *status, const char *list,
                           const struct outputs *outputs)
{
    if (!S_ISREG(status->st_mode))
        return !S_ISDIR(status->st_mode); /* a link to a folder stays, to be reported */
    struct stat other;
    struct error ignored;
    if (list && stat(list, &other) == 0 && other.st_ino == status->st_ino &&
        other.st_dev == status->st_dev)
        return true;
    const char *ending = strrchr(path, '.');
    const bool is_marks = status->st_size == 0 || (ending && text_is_word(ending, ".csv"));
    return is_marks && !outputs_spare(outputs, path, &ignored);
}

/* A link to a folder is not followed, since it may lead round in a circle. */
static void add_folder(struct source *source, const char *folder, const char *list,
                       const struct outputs *outputs)
{
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_wanted, by_name);
    if (count < 0)
        VECTOR_PUSH(source->files, folder);
    const char *slash = *path_name(folder) ? "/" : "";
    for (int i = 0; i < count; i++) {
        const char *path =
            arena_format(&source->arena, "%s%s%s", folder, slash, entries[i]->d_name);
        free(entries[i]);
        struct stat status;
        if (lstat(path, &status) == 0 && S_ISDIR(status.st_mode))
            add_folder(source, path, list, outputs);
        else if (stat(path, &status) != 0 || !is_passed_over(path, &status, list, outputs))
            VECTOR_PUSH(source->files, path);
    }
    free((void *)entries);
}

void source_add(struct source *source, const char *path, const char *list,
                const struct outputs *outputs)
{
    const size_t before = source->files.count;
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
        add_folder(source, path, list, outputs);
    if (source->files.count == before)
        VECTOR_PUSH(source->files, path);
}

bool source_open(struct source *source, const char *path, struct error *error)
{
    SCOPED(reading) reading = {.overrides = source->overrides};
    buffer_free(&source->text);
    source->file = pasted_name(path);
    const bool fetched = pasted_text(path, &source->text, &reading);
    for (size_t i = 0; i < reading.remarks.count; i++)
        remark_print(&reading.remarks.items[i], source->file);
    if (!fetched) {
        *error = reading.error;
        return false;
    }
    source->rest = source->text.bytes;
    source->is_list = !looks_like_standard_argument(path) && looks_like_list(source->rest);
    source->line = 0;
    return true;
}

/* Numbers after a space are results, as in "1RB1LB_1LA1RZ 6 4". */
static void cut_results(char *line)
{
    for (char *space = strchr(text_skip_space(line), ' '); space; space = strchr(space + 1, ' '))
        if (text_is_digit(space[1]) && !text_is_letter(space[2])) { /* a number, not an entry */
            *space = '\0';
            return;
        }
}

const char *source_next_text(struct source *source)
{
    if (!source->is_list) {
        const char *whole = source->rest;
        source->rest = NULL;
        return whole;
    }
    for (char *line = text_line(&source->rest); line; line = text_line(&source->rest)) {
        source->line++;
        /* After the machine there may be a tab, comma or comment, and then anything else. */
        line[strcspn(line, "\t,#")] = '\0';
        if (!*text_skip_space(line) || text_is_word(line, "machine")) /* a table's heading */
            continue;
        cut_results(line);
        return line;
    }
    return NULL;
}

static bool next_in_files(struct source *source, struct task *task, struct error *error)
{
    const char *text = source_next_text(source);
    for (; !text; text = source_next_text(source))
        if (source->next_file == source->files.count ||
            !source_open(source, source->files.items[source->next_file++], error))
            return false;
    buffer_add(&task->text, text);
    task->file = source->file;
    task->line = source->line;
    return true;
}

bool source_next(struct source *source, struct task *task, struct error *error)
{
    /* The text buffer is reused from one task to the next. */
    *task = (struct task){.number = source->next, .text = task->text};
    task->text.length = 0;
    bool found = task->number < source->count;
    if (source->enumeration.states)
        found = enumeration_next(&source->enumeration, &task->text);
    else if (source->files.count > 0)
        found = next_in_files(source, task, error);
    source->next += found;
    return found;
}

/* A deck for a machine that never stops would never stop either. A sizing run, if it came to an
 * end, has already shown that this one does. */
static void ensure_stopping(struct machine *machine)
{
    const bool has_stopped = machine->lengths == LENGTHS_SIZED && !machine->nondeterministic;
    if (machine->max_steps.is_given || has_stopped)
        return;
    if (reference_steps(machine, tapes_sizing_steps(machine)) == NO_STEP_LIMIT)
        machine->max_steps = number_of(ENDLESS_STEPS);
}

struct machine *source_make(const struct source *source, struct task *task, struct error *error)
{
    if (source->count > 0) {
        const uint64_t most_steps = given_or(source->max_steps, DEFAULT_RANDOM_STEPS);
        return random_machine(source->seed, task->number, most_steps, &task->cells_per_column);
    }

    SCOPED(reading) reading = {.overrides = source->overrides, .keep_endless = source->for_runs};
    reading.overrides.max_steps = number_of(source->max_steps);
    const char *file = task->file ? task->file : "enumerated machine";
    struct machine *machine =
        machine_parse(buffer_text(&task->text), file, MAX(task->line, 1), &reading);
    if (!machine)
        *error = reading.error;
    else if (!source->for_runs)
        ensure_stopping(machine);
    return machine;
}

void source_free(struct source *source)
{
    free(source->enumeration.pending.items);
    free((void *)source->files.items);
    buffer_free(&source->text);
    arena_free(&source->arena);
}
