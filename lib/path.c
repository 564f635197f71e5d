/* Takes paths apart, and follows their links. */
#include "lib/file.h"

#include <limits.h>
#include <unistd.h>

#include "lib/text.h"

enum { MOST_LINKS = 40, LONGEST_LINK = 4096 };

const char *path_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    if (!slash)
        return path;
    return slash + 1;
}

char *path_folder(const char *path)
{
    SCOPED(buffer) folder = {0};
    buffer_bytes(&folder, path, (size_t)(path_name(path) - path));
    buffer_char(&folder, '.'); /* so that a bare name gives the working folder */
    return realpath(buffer_text(&folder), NULL);
}

bool path_is_within(const char *path, const char *folder)
{
    if (strcmp(folder, "/") == 0)
        return true;
    const size_t length = strlen(folder);
    return strncmp(path, folder, length) == 0 && path[length] == '/';
}

/* Whether a folder, free of links, is one whose entries are this process's descriptors. */
static bool lists_own_descriptors(const char *folder)
{
    static const char *const lists[] = {"/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        SCOPED_MEMORY char *list = realpath(lists[i], NULL);
        if (list && strcmp(list, folder) == 0)
            return true;
    }
    return false;
}

/* As path_follow returns it, for this one name: /dev/fd/3 is 3. */
static int named_descriptor(const char *path)
{
    uint64_t number = 0;
    if (!text_number(path_name(path), INT_MAX, &number))
        return NO_DESCRIPTOR;
    SCOPED_MEMORY char *folder = path_folder(path);
    if (folder && lists_own_descriptors(folder))
        return (int)number;
    if (folder && path_is_within(folder, "/proc") && strcmp(path_name(folder), "fd") == 0)
        return FOREIGN_DESCRIPTOR;
    return NO_DESCRIPTOR;
}

int path_follow(const char *path, struct buffer *end)
{
    buffer_add(end, path);
    for (size_t i = 0; i < MOST_LINKS; i++) {
        const char *here = buffer_text(end);
        const int descriptor = named_descriptor(here);
        char link[LONGEST_LINK];
        const ssize_t length = readlink(here, link, sizeof link);
        if (descriptor != NO_DESCRIPTOR || length <= 0)
            return descriptor;
        /* A relative link takes the place of the last name, and an absolute one of the whole. */
        end->length = (size_t)(path_name(here) - here);
        if (*link == '/')
            end->length = 0;
        buffer_bytes(end, link, (size_t)length);
    }
    return NO_DESCRIPTOR;
}
