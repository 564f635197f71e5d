/* Tells whether two names lead to one file, and refuses outputs that would destroy something. */
#include "lib/file.h"

#include <sys/stat.h>
#include <unistd.h>

/* What a name leads to. */
struct identity {
    bool known;         /* whether `status` could be found */
    int descriptor;     /* as path_follow returns it */
    struct stat status; /* the file's, or its folder's if there is a name */
    char name[256];     /* empty unless the file is yet to be made */
};

static struct identity identify_descriptor(int descriptor)
{
    struct identity identity = {.descriptor = descriptor};
    identity.known = fstat(descriptor, &identity.status) == 0;
    return identity;
}

/* `standard` is the descriptor that "-" stands for. */
static struct identity identify(const char *path, int standard)
{
    if (strcmp(path, "-") == 0)
        return identify_descriptor(standard);
    SCOPED(buffer) end = {0};
    struct identity identity = {.descriptor = path_follow(path, &end)};
    if (identity.descriptor >= 0)
        return identify_descriptor(identity.descriptor);
    identity.known = stat(path, &identity.status) == 0;
    if (!identity.known) {
        /* Not there yet, so it is known by where it will be made. */
        SCOPED_MEMORY char *folder = path_folder(buffer_text(&end));
        identity.known = folder && stat(folder, &identity.status) == 0;
        strncat(identity.name, path_name(end.bytes), sizeof identity.name - 1);
    }
    return identity;
}

/* A terminal or /dev/null keeps nothing, so any number of names may share it. */
static bool collide(const struct identity *a, const struct identity *b)
{
    if (a->descriptor >= 0 && a->descriptor == b->descriptor)
        return true;
    return a->known && b->known && !S_ISCHR(a->status.st_mode) &&
           a->status.st_dev == b->status.st_dev && a->status.st_ino == b->status.st_ino &&
           strcmp(a->name, b->name) == 0;
}

/* Replacing the file behind a redirection would discard whatever the stream had put there. */
static bool check_stream(const char *path, const struct identity *output, int descriptor,
                         struct error *error)
{
    const struct identity stream = identify_descriptor(descriptor);
    /* A descriptor's name is written in place, which discards nothing. */
    if (output->descriptor != NO_DESCRIPTOR || !collide(output, &stream))
        return true;
    return FAIL(error, path, 0,
                "two outputs would go to this file, since standard %s does; give each its own",
                descriptor == STDOUT_FILENO ? "output" : "error");
}

/* The first of the first `count` outputs that leads to this file, or NULL. */
static const char *find_output(const struct outputs *outputs, size_t count,
                               const struct identity *file)
{
    for (size_t i = 0; i < count; i++) {
        if (!outputs->paths[i])
            continue;
        const struct identity output = identify(outputs->paths[i], STDOUT_FILENO);
        if (collide(&output, file))
            return outputs->paths[i];
    }
    return NULL;
}

bool outputs_check(const struct outputs *outputs, struct error *error)
{
    for (size_t i = 0; i < MOST_OUTPUTS; i++) {
        const char *path = outputs->paths[i];
        if (!path)
            continue;
        if (!file_write(path, NULL, error))
            return false;
        const struct identity output = identify(path, STDOUT_FILENO);
        if (find_output(outputs, i, &output))
            return FAIL(error, file_output_name(path), 0,
                        "two outputs would go to this file; give each its own");
        if (!check_stream(path, &output, STDERR_FILENO, error))
            return false;
        if (outputs->reports && !check_stream(path, &output, STDOUT_FILENO, error))
            return false;
    }
    return true;
}

bool outputs_spare(const struct outputs *outputs, const char *input, struct error *error)
{
    const struct identity identity = identify(input, STDIN_FILENO);
    /* Only a stored file can be lost; a socket may well carry both input and output. */
    if (!identity.known || !S_ISREG(identity.status.st_mode))
        return true;
    const char *path = find_output(outputs, MOST_OUTPUTS, &identity);
    const struct identity standard = identify_descriptor(STDOUT_FILENO);
    if (!path && outputs->reports && collide(&standard, &identity))
        path = "-";
    return !path || FAIL(error, file_output_name(path), 0,
                         "the output would replace the input; choose another name");
}

bool outputs_take_standard(const struct outputs *outputs)
{
    const struct identity standard = identify_descriptor(STDOUT_FILENO);
    return find_output(outputs, MOST_OUTPUTS, &standard) != NULL;
}
