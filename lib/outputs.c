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
    if (identity.descriptor >= 0) {
        identity = identify_descriptor(identity.descriptor);
    } else if (stat(path, &identity.status) == 0) {
        identity.known = true;
    } else {
        /* Not there yet, so it is known by where it will be made. */
        char *folder = path_folder(buffer_text(&end));
        identity.known = folder && stat(folder, &identity.status) == 0;
        strncat(identity.name, path_name(end.bytes), sizeof identity.name - 1);
        free(folder);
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
static bool check_stream(const char *path, int descriptor, struct error *error)
{
    const struct identity output = identify(path, STDOUT_FILENO);
    const struct identity stream = identify_descriptor(descriptor);
    /* A descriptor's name is written in place, which discards nothing. */
    if (output.descriptor != NO_DESCRIPTOR || !collide(&output, &stream))
        return true;
    return FAIL(error, path, 0,
                "two outputs would go to this file, since standard %s does; give each its own",
                descriptor == STDOUT_FILENO ? "output" : "error");
}

/* Fails if an output is the same file as one before it. */
static bool check_earlier(const struct outputs *outputs, size_t index, struct error *error)
{
    const struct identity output = identify(outputs->paths[index], STDOUT_FILENO);
    for (size_t i = 0; i < index; i++) {
        if (!outputs->paths[i])
            continue;
        const struct identity earlier = identify(outputs->paths[i], STDOUT_FILENO);
        if (collide(&output, &earlier))
            return FAIL(error, file_output_name(outputs->paths[index]), 0,
                        "two outputs would go to this file; give each its own");
    }
    return true;
}

bool outputs_check(const struct outputs *outputs, struct error *error)
{
    for (size_t i = 0; i < MOST_OUTPUTS; i++) {
        const char *path = outputs->paths[i];
        if (!path)
            continue;
        if (!file_check_writable(path, error) || !check_earlier(outputs, i, error) ||
            !check_stream(path, STDERR_FILENO, error))
            return false;
        if (outputs->reports && !check_stream(path, STDOUT_FILENO, error))
            return false;
    }
    return true;
}

static bool spares(const char *path, const struct identity *input, struct error *error)
{
    const struct identity output = identify(path, STDOUT_FILENO);
    if (collide(&output, input))
        return FAIL(error, file_output_name(path), 0,
                    "the output would replace the input; choose another name");
    return true;
}

bool outputs_spare(const struct outputs *outputs, const char *input, struct error *error)
{
    const struct identity identity = identify(input, STDIN_FILENO);
    /* Only a stored file can be lost; a socket may well carry both input and output. */
    if (!identity.known || !S_ISREG(identity.status.st_mode))
        return true;
    for (size_t i = 0; i < MOST_OUTPUTS; i++)
        if (outputs->paths[i] && !spares(outputs->paths[i], &identity, error))
            return false;
    return !outputs->reports || spares("-", &identity, error);
}

bool outputs_take_standard(const struct outputs *outputs)
{
    const struct identity standard = identify_descriptor(STDOUT_FILENO);
    for (size_t i = 0; i < MOST_OUTPUTS; i++) {
        if (!outputs->paths[i])
            continue;
        const struct identity output = identify(outputs->paths[i], STDOUT_FILENO);
        if (collide(&output, &standard))
            return true;
    }
    return false;
}
