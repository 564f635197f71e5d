/* Reads and writes whole files. A file is written as a draft beside it and then renamed, so that
 * neither a full disk nor a signal can leave half of one. */
#include "lib/file.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_standard(const char *path)
{
    return strcmp(path, "-") == 0;
}

const char *file_name(const char *path)
{
    if (is_standard(path))
        return "<stdin>";
    return path;
}

const char *file_output_name(const char *path)
{
    if (is_standard(path))
        return "<stdout>";
    return path;
}

/* Returns an errno value, EFBIG past the limit. */
static int read_all(int descriptor, size_t most_bytes, struct buffer *text)
{
    enum { PIECE = 1 << 16 };
    struct stat status;
    if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode)) {
        if ((size_t)status.st_size > most_bytes)
            return EFBIG;
        /* Just the room that is needed: a growing buffer would take half as much again. */
        text->capacity = (size_t)status.st_size + PIECE + 1;
        text->bytes = memory_resize(text->bytes, text->capacity, 1);
    }
    for (;;) {
        const ssize_t got = read(descriptor, buffer_room(text, PIECE), PIECE);
        if (got == 0)
            return 0;
        if (got < 0 && errno != EINTR)
            return errno;
        if (got > 0)
            text->length += (size_t)got;
        if (text->length > most_bytes)
            return EFBIG;
        /* No text starts with four zero bytes. Decoding will say so; do not read on for ever. */
        if (text->length >= 4 && memcmp(text->bytes, "\0\0\0", 4) == 0)
            return 0;
    }
}

static int read_path(const char *path, size_t most_bytes, struct buffer *text)
{
    if (is_standard(path))
        return read_all(STDIN_FILENO, most_bytes, text);
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return errno;
    const int problem = read_all(descriptor, most_bytes, text);
    close(descriptor);
    return problem;
}

bool file_read(const char *path, size_t most_bytes, struct buffer *text, struct error *error)
{
    return file_read_legacy(path, most_bytes, &(struct legacy){0}, text, error);
}

bool file_read_legacy(const char *path, size_t most_bytes, struct legacy *legacy,
                      struct buffer *text, struct error *error)
{
    const int problem = read_path(path, most_bytes, text);
    if (problem == EFBIG)
        return FAIL(error, file_name(path), 0, "the file is larger than the limit of %zu bytes",
                    most_bytes);
    if (problem)
        return FAIL(error, file_name(path), 0, "cannot read the file: %s", strerror(problem));
    return decode_text(text, file_name(path), legacy, error);
}

/* These wait while a draft exists, so that it can be removed first. Batch schedulers and limits on
 * time send the last four. */
static const int held_signals[] = {SIGINT,  SIGTERM, SIGHUP,  SIGQUIT,
                                   SIGALRM, SIGXCPU, SIGUSR1, SIGUSR2};

/* Returns the mask to restore. */
static sigset_t hold_signals(void)
{
    sigset_t held;
    sigset_t before;
    sigemptyset(&held);
    for (size_t i = 0; i < COUNT_OF(held_signals); i++)
        sigaddset(&held, held_signals[i]);
    sigprocmask(SIG_BLOCK, &held, &before);
    return before;
}

/* Whether a held signal will end the process, as one that is caught or ignored will not. */
static bool end_is_pending(void)
{
    sigset_t pending;
    sigpending(&pending);
    for (size_t i = 0; i < COUNT_OF(held_signals); i++) {
        struct sigaction action;
        if (sigismember(&pending, held_signals[i]) &&
            sigaction(held_signals[i], NULL, &action) == 0 && action.sa_handler == SIG_DFL)
            return true;
    }
    return false;
}

/* Returns an errno value, as do the other steps of writing. */
static int write_all(int descriptor, const struct buffer *contents)
{
    enum { PIECE = 4 << 20 }; /* so that a held signal does not wait for a huge file */
    for (size_t done = 0; done < contents->length;) {
        const size_t left = contents->length - done;
        const ssize_t put = write(descriptor, contents->bytes + done, MIN(left, PIECE));
        if (put < 0 && errno != EINTR)
            return errno;
        if (end_is_pending())
            return EINTR;
        if (put > 0)
            done += (size_t)put;
    }
    return 0;
}

/* `descriptor` comes straight from the call that opens it, and is negative if that failed. */
static int write_and_close(int descriptor, const struct buffer *contents)
{
    if (descriptor < 0)
        return errno;
    const int problem = write_all(descriptor, contents);
    if (close(descriptor) != 0 && !problem)
        return errno;
    return problem;
}

/* Writes beside the file, and renames. Without contents, only tries whether a draft can be made. */
static int replace(const char *path, mode_t mode, const struct buffer *contents)
{
    SCOPED(buffer) draft = {0};
    buffer_format(&draft, "%.*s.draft-XXXXXX", (int)(path_name(path) - path), path);
    const sigset_t before = hold_signals();
    const int descriptor = mkstemp(buffer_text(&draft));
    const struct buffer nothing = {0};
    int problem = write_and_close(descriptor, contents ? contents : &nothing);
    if (!problem && contents) {
        if (chmod(draft.bytes, mode) != 0 || rename(draft.bytes, path) != 0)
            problem = errno;
    }
    if (descriptor >= 0 && (problem || !contents))
        unlink(draft.bytes);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return problem;
}

static int write_descriptor(int descriptor, const struct buffer *contents)
{
    const int flags = fcntl(descriptor, F_GETFL);
    if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY)
        return EBADF;
    if (!contents)
        return 0;
    fflush(stdout); /* which may be this descriptor, with earlier text still waiting */
    return write_all(descriptor, contents);
}

/* A regular file is replaced and keeps its permissions, unless it must be written `in_place`. */
static int write_path(const char *path, bool in_place, const struct buffer *contents)
{
    struct stat status;
    if (stat(path, &status) != 0) {
        if (errno != ENOENT || !*path)
            return errno;
        /* The only way to read the mask is to set it. */
        const mode_t mask = umask(0);
        umask(mask);
        return replace(path, 0666 & ~mask, contents);
    }
    if (S_ISDIR(status.st_mode))
        return EISDIR;
    if (access(path, W_OK) != 0)
        return errno;
    if (S_ISREG(status.st_mode) && !in_place)
        return replace(path, status.st_mode & 0777, contents);
    /* Only to try, a named pipe is not opened: its reader would take the closing for the end. */
    if (!contents)
        return 0;
    return write_and_close(open(path, O_WRONLY | O_APPEND | O_CLOEXEC), contents);
}

bool file_write(const char *path, const struct buffer *contents, struct error *error)
{
    SCOPED(buffer) end = {0};
    int descriptor = STDOUT_FILENO;
    if (!is_standard(path))
        descriptor = path_follow(path, &end);
    int problem = 0;
    if (descriptor >= 0)
        problem = write_descriptor(descriptor, contents);
    else
        problem = write_path(buffer_text(&end), descriptor == FOREIGN_DESCRIPTOR, contents);
    if (problem)
        return FAIL(error, file_output_name(path), 0, "cannot write: %s", strerror(problem));
    return true;
}

bool file_create(const char *path, struct buffer *contents, struct error *error)
{
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    const int problem = write_and_close(descriptor, contents);
    if (problem && descriptor >= 0)
        unlink(path);
    if (problem)
        error_set(error, path, 0, "cannot write: %s", strerror(problem));
    errno = problem;
    return !problem;
}

bool file_check_stream(FILE *stream, struct error *error)
{
    if (!ferror(stream))
        return true;
    const char *name = stream == stdout ? "<stdout>" : "<stderr>";
    return FAIL(error, name, 0, "cannot write: %s", strerror(errno));
}
