/* Finds and opens the files that a deck includes, within limits, and keeps the stack of those that
 * are being read. No message may quote the text of an outside file. */
#include "engine/fourmilab/reader.h"

#include <dirent.h>
#include <limits.h>
#include <unistd.h>

/* The libraries are the folders given with -L, and then the one that comes with aerun. */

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
    SCOPED_MEMORY char *file = find_command(command);
    if (file) {
        SCOPED(buffer) near = {0};
        buffer_bytes(&near, file, (size_t)(path_name(file) - file));
        buffer_add(&near, "../share/" PACKAGE_NAME LIBRARY);
        if (realpath(buffer_text(&near), folder))
            return folder;
    }
    return realpath(PKGDATADIR LIBRARY, folder);
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* Adds the name of each NAME.ae in the libraries, sorted, with commas between them. */
static void list_libraries(const struct fourmilab_reader *reader, struct buffer *list)
{
    struct arena *arena = &reader->fourmilab->deck.arena;
    SCOPED_MEMORY VECTOR(const char *) names = {0};
    for (size_t i = 0; reader->libraries[i]; i++) {
        DIR *entries = opendir(reader->libraries[i]);
        if (!entries)
            continue;
        for (const struct dirent *entry = readdir(entries); entry; entry = readdir(entries)) {
            const char *name = entry->d_name;
            const char *ending = strrchr(name, '.');
            if (*name != '.' && ending && strcmp(ending, ".ae") == 0)
                VECTOR_PUSH(names, arena_text(arena, name, (size_t)(ending - name)));
        }
        closedir(entries);
    }
    if (names.count) {
        qsort((void *)names.items, names.count, sizeof *names.items, compare_names);
        buffer_add(list, names.items[0]);
    }
    for (size_t i = 1; i < names.count; i++)
        if (strcmp(names.items[i], names.items[i - 1]) != 0)
            buffer_format(list, ", %s", names.items[i]);
}

static bool is_in(const char *real_path, const char *folder)
{
    SCOPED_MEMORY char *real_folder = realpath(folder, NULL);
    return real_folder && path_is_within(real_path, real_folder);
}

/* A deck that comes through a descriptor, such as /dev/stdin, has no folder. */
static bool is_beside(const char *real_path, const char *deck_file)
{
    SCOPED(buffer) end = {0};
    if (path_follow(deck_file, &end) != NO_DESCRIPTOR)
        return false;
    SCOPED_MEMORY char *folder = path_folder(deck_file);
    return folder && path_is_within(real_path, folder);
}

/* A file is outside if it is beyond the deck's folder, the working folder and the libraries. This
 * goes by where the file really is, after links and "..". */
static bool is_outside(const struct fourmilab_reader *reader, const char *path)
{
    SCOPED_MEMORY char *real = realpath(path, NULL);
    /* What cannot be placed is not shown. */
    if (!real)
        return true;
    bool inside = is_in(real, ".") || is_beside(real, reader->sources[0].path);
    for (size_t i = 0; reader->libraries[i] && !inside; i++)
        inside = is_in(real, reader->libraries[i]);
    return !inside;
}

enum { MOST_INCLUDES = 10000, MOST_INCLUDED_BYTES = 8 << 20 };

_Static_assert(MOST_INCLUDES < 1 << FILE_BITS, "a card must be able to name its file");

/* The file that a search has found. */
struct found {
    struct buffer path;
    struct stat status;
};

/* Looks for an ordinary file folder/name, then folder/name.ae. An empty folder is the working
 * one, and an absolute name needs none. */
static bool find_in(const char *folder, size_t folder_length, const char *name, struct found *found)
{
    static const char *const endings[] = {"", ".ae"};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        found->path.length = 0;
        if (*name != '/' && folder_length) {
            buffer_bytes(&found->path, folder, folder_length);
            if (folder[folder_length - 1] != '/')
                buffer_char(&found->path, '/');
        }
        buffer_format(&found->path, "%s%s", name, endings[i]);
        if (stat(buffer_text(&found->path), &found->status) == 0 && S_ISREG(found->status.st_mode))
            return true;
    }
    return false;
}

static bool find_beside(const char *file, const char *name, struct found *found)
{
    return find_in(file, (size_t)(path_name(file) - file), name, found);
}

/* "A include cards NAME" looks in three places, in this order: beside the including file, beside
 * the deck, and in the working folder. */
static bool find_file(const struct fourmilab_reader *reader, struct card card, const char *name,
                      struct found *found)
{
    if (find_beside(reader->sources[reader->depth].path, name, found) ||
        find_beside(reader->sources[0].path, name, found) || find_in("", 0, name, found))
        return true;
    return CARD_FAIL(reader, card,
                     "cannot find the cards \"%.200s\", with or without .ae, beside the deck or "
                     "in the working directory",
                     card_shown(&card, name));
}

/* "A include from library cards for NAME" looks in each library, for the name in lower case. */
static bool find_in_libraries(const struct fourmilab_reader *reader, struct card card, char *name,
                              struct found *found)
{
    if (strchr(name, '/'))
        return CARD_FAIL(
            reader, card,
            "\"%.200s\" is not the name of library cards; for a path, write: A include cards FILE",
            card_shown(&card, name));
    for (char *at = name; *at; at++)
        if (*at >= 'A' && *at <= 'Z')
            *at = (char)(*at - 'A' + 'a');
    for (size_t i = 0; reader->libraries[i]; i++)
        if (find_in(reader->libraries[i], strlen(reader->libraries[i]), name, found))
            return true;

    SCOPED(buffer) known = {0};
    list_libraries(reader, &known);
    if (!known.length)
        buffer_add(&known, "none, not even aerun's own");
    return CARD_FAIL(reader, card,
                     "cannot find the library cards for \"%.200s\"; give their folder with -L DIR; "
                     "the libraries hold %.500s",
                     card_shown(&card, name), buffer_text(&known));
}

/* `text` is the rest of the card: a name, with any spaces around it. */
static bool find(const struct fourmilab_reader *reader, struct card card, const char *text,
                 bool from_library, struct found *found)
{
    text = text_skip_space(text);
    const size_t length = text_trimmed_length(text, strlen(text));
    char *name = arena_text(&reader->fourmilab->deck.arena, text, length);

    if (strstr(name, "://") || strncmp(name, "file:", strlen("file:")) == 0)
        return CARD_FAIL(reader, card,
                         "only local files can be included; download \"%.200s\" and give its path",
                         card_shown(&card, name));
    if (from_library)
        return find_in_libraries(reader, card, name, found);
    return find_file(reader, card, name, found);
}

static bool check_limits(const struct fourmilab_reader *reader, struct card card,
                         const struct found *found)
{
    for (size_t i = 0; i <= reader->depth; i++) {
        const struct stat *open = &reader->sources[i].status;
        if (open->st_ino == found->status.st_ino && open->st_dev == found->status.st_dev)
            return CARD_FAIL(
                reader, card,
                "a loop of includes: \"%.200s\" is already being included; remove this card",
                card_shown(&card, found->path.bytes));
    }
    if (reader->depth == MOST_INCLUDE_DEPTH)
        return CARD_FAIL(reader, card, "includes nest deeper than the limit of %d",
                         MOST_INCLUDE_DEPTH);
    if (reader->fourmilab->deck.includes.count >= MOST_INCLUDES ||
        reader->included_bytes + (size_t)found->status.st_size > MOST_INCLUDED_BYTES)
        return CARD_FAIL(reader, card,
                         "the deck includes more than the limit of %d files or %d bytes",
                         MOST_INCLUDES, MOST_INCLUDED_BYTES);
    return true;
}

static bool read_text(const struct fourmilab_reader *reader, struct card card, const char *path,
                      struct buffer *text)
{
    /* To file_read, a bare "-" would mean standard input. */
    const char *literal_path = strcmp(path, "-") == 0 ? "./-" : path;
    if (file_read(literal_path, MOST_INCLUDED_BYTES, text, reader->error))
        return true;
    if (card.outside)
        return CARD_FAIL(reader, card, "cannot read the cards that this card includes");
    /* An error with a line is from decoding, and may quote the encoding that the file declares. */
    if (reader->error->line && is_outside(reader, path))
        return FAIL(reader->error, path, reader->error->line,
                    "this is not text in a known encoding; save the file as UTF-8");
    return false;
}

/* Lists a file, and returns its blank card. */
static struct card add_file(struct fourmilab_deck *fourmilab, const char *path, bool outside)
{
    const size_t file = fourmilab->files.count;
    VECTOR_PUSH(fourmilab->files, path);
    /* The number always fits; the remainder shows the compiler that it does. */
    return (struct card){.file = file % (1U << FILE_BITS), .outside = outside};
}

/* Records the include, and makes its file the one being read. */
static void push_source(struct fourmilab_reader *reader, struct card card, bool from_library,
                        const struct found *found)
{
    struct fourmilab_deck *fourmilab = reader->fourmilab;
    const char *path = arena_string(&fourmilab->deck.arena, found->path.bytes);
    const bool outside = !card.outside && is_outside(reader, path);
    VECTOR_PUSH(fourmilab->deck.includes,
                (struct include){path, fourmilab->files.items[card.file], card.line, outside});

    const struct source *parent = &reader->sources[reader->depth];
    reader->sources[++reader->depth] = (struct source){
        .path = path,
        .status = found->status,
        .blank = card.outside ? card : add_file(fourmilab, path, outside),
        .unnamed = card.outside,
        .in_library = from_library || parent->in_library,
        .caller = parent->in_library ? parent->caller : card,
    };
}

void include_enter_deck(struct fourmilab_reader *reader, const char *file)
{
    const struct texts *given = &reader->options->libraries;
    memcpy(reader->libraries, given->items, given->count * sizeof *given->items);
    reader->libraries[given->count] = reader->options->own_library;

    struct source *source = &reader->sources[0];
    source->path = arena_string(&reader->fourmilab->deck.arena, file);
    source->blank = add_file(reader->fourmilab, source->path, false);
    /* A deck from standard input, or from memory, is no file that could be included again. */
    if (stat(file, &source->status) != 0)
        source->status = (struct stat){0};
}

bool include_enter(struct fourmilab_reader *reader, struct card card, const char *name,
                   bool from_library, struct buffer *text)
{
    struct found found = {0};
    const bool entered = find(reader, card, name, from_library, &found) &&
                         check_limits(reader, card, &found) &&
                         read_text(reader, card, found.path.bytes, text);
    if (entered) {
        push_source(reader, card, from_library, &found);
        reader->included_bytes += text->length;
    }
    buffer_free(&found.path);
    return entered;
}
