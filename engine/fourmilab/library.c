/* Finds the library that comes with aerun, and lists what the libraries hold. */
#include "engine/fourmilab/fourmilab.h"

#include <dirent.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/file.h"

/* Makefile.am defines this. Linters and the fuzzer's build do without it. */
#ifndef PKGDATADIR
#define PKGDATADIR "/usr/local/share/tmc"
#endif
#define LIBRARY "/machines/library"

static bool is_program(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0;
}

/* Finds a command's file as the shell did, and follows its links. The caller frees the result. */
static char *find_command(const char *command)
{
    if (strchr(command, '/'))
        return realpath(command, NULL);
    SCOPED(buffer) path = {0};
    char *real = NULL;
    const char *folder = getenv("PATH");
    while (folder && !real) {
        const int length = (int)strcspn(folder, ":");
        path.length = 0;
        /* An empty entry is the working folder. */
        if (length)
            buffer_format(&path, "%.*s/", length, folder);
        buffer_add(&path, command);
        if (is_program(buffer_text(&path)))
            real = realpath(path.bytes, NULL);
        folder = strchr(folder, ':');
        if (folder)
            folder++;
    }
    return real;
}

/* The place is first reckoned from the command's own, since the prefix may have been chosen after
 * the build, and the build tree has a link there. The configured place serves other layouts. */
const char *library_locate(const char *command)
{
    static char folder[PATH_MAX];
    bool found = false;
    char *file = find_command(command);
    if (file) {
        SCOPED(buffer) near = {0};
        buffer_bytes(&near, file, (size_t)(path_name(file) - file));
        buffer_add(&near, "../share/" PACKAGE_NAME LIBRARY);
        found = realpath(buffer_text(&near), folder) != NULL;
        free(file);
    }
    if (found)
        return folder;
    return realpath(PKGDATADIR LIBRARY, folder);
}

const char *library_folder(const struct deck_options *options, size_t index)
{
    if (index < options->libraries.count)
        return options->libraries.items[index];
    if (index == options->libraries.count)
        return options->own_library;
    return NULL;
}

struct names {
    VECTOR(const char *) list;
    struct arena arena;
};

/* Takes the name of each NAME.ae. */
static void gather_names(const char *folder, struct names *names)
{
    DIR *entries = opendir(folder);
    if (!entries)
        return;
    for (const struct dirent *entry = readdir(entries); entry; entry = readdir(entries)) {
        const char *name = entry->d_name;
        const char *ending = strrchr(name, '.');
        if (*name != '.' && ending && strcmp(ending, ".ae") == 0)
            VECTOR_PUSH(names->list, arena_text(&names->arena, name, (size_t)(ending - name)));
    }
    closedir(entries);
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

void library_list(const struct deck_options *options, struct buffer *list)
{
    struct names names = {0};
    for (size_t i = 0; library_folder(options, i); i++)
        gather_names(library_folder(options, i), &names);
    const char **sorted = names.list.items;
    if (names.list.count) {
        qsort((void *)sorted, names.list.count, sizeof *sorted, compare_names);
        buffer_add(list, sorted[0]);
    }
    for (size_t i = 1; i < names.list.count; i++)
        if (strcmp(sorted[i], sorted[i - 1]) != 0)
            buffer_format(list, ", %s", sorted[i]);
    free((void *)sorted);
    arena_free(&names.arena);
}
