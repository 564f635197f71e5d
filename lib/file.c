#include "lib/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/decode.h"

static bool is_standard(const char *path)
{
    return strcmp(path, "-") == 0;
}

const char *file_name(const char *path)
{
    return is_standard(path) ? "<stdin>" : path;
}

/* Returns an errno value, EFBIG past the limit. */
static int read_all(int descriptor, size_t most_bytes, struct buffer *text)
{
    struct stat status;
    size_t piece = 1 << 16;
    if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode)) {
        if ((size_t)status.st_size > most_bytes)
            return EFBIG;
        text->capacity = (size_t)status.st_size + piece + 1;
        text->bytes = memory_resize(text->bytes, text->capacity, 1);
    }
    for (;;) {
        char *room = buffer_room(text, piece);
        const ssize_t got = read(descriptor, room, piece);
        if (got == 0 || (got < 0 && errno != EINTR))
            return got ? errno : 0;
        text->length += got > 0 ? (size_t)got : 0;
        if (text->length > most_bytes)
            return EFBIG;
        /* No text starts with four zero bytes; decoding will say so, without reading on for ever.
         */
        if (text->length >= 4 && memcmp(text->bytes, "\0\0\0", 4) == 0)
            return 0;
    }
}

bool file_read(const char *path, size_t most_bytes, struct buffer *text, struct error *error)
{
    const int descriptor = is_standard(path) ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    const int problem = descriptor < 0 ? errno : read_all(descriptor, most_bytes, text);
    if (descriptor >= 0 && !is_standard(path))
        close(descriptor);
    if (problem == EFBIG)
        return FAIL(error, file_name(path), 0, "the file is larger than the limit of %zu bytes",
                    most_bytes);
    if (problem)
        return FAIL(error, file_name(path), 0, "cannot read the file: %s", strerror(problem));
    return decode_text(text, file_name(path), error);
}

/* Returns an errno value. */
static int write_all(int descriptor, struct buffer *contents)
{
    const char *bytes = buffer_text(contents);
    for (size_t done = 0; done < contents->length;) {
        const ssize_t put = write(descriptor, bytes + done, contents->length - done);
        if (put < 0 && errno != EINTR)
            return errno;
        done += put > 0 ? (size_t)put : 0;
    }
    return 0;
}

static int write_and_close(int descriptor, struct buffer *contents)
{
    if (descriptor < 0)
        return errno;
    const int problem = write_all(descriptor, contents);
    return close(descriptor) != 0 && !problem ? errno : problem;
}

/* Writes beside the file, behind any symbolic link, and renames. */
static int replace(const char *path, mode_t mode, struct buffer *contents)
{
    char *real = realpath(path, NULL);
    const char *target = real ? real : path;
    const char *slash = strrchr(target, '/');
    struct buffer draft = {0};
    buffer_format(&draft, "%.*s.draft-XXXXXX", slash ? (int)(slash - target + 1) : 0, target);
    const int descriptor = mkstemp(buffer_text(&draft));
    int problem = write_and_close(descriptor, contents);
    if (!problem && (chmod(draft.bytes, mode) != 0 || rename(draft.bytes, target) != 0))
        problem = errno;
    if (problem && descriptor >= 0)
        unlink(draft.bytes);
    buffer_free(&draft);
    free(real);
    return problem;
}

static int write_path(const char *path, struct buffer *contents)
{
    struct stat status;
    if (stat(path, &status) != 0) {
        if (lstat(path, &status) == 0) /* a link to a file that is not there yet */
            return write_and_close(open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666), contents);
        const mode_t mask = umask(0);
        umask(mask);
        return replace(path, 0666 & ~mask, contents);
    }
    if (!S_ISREG(status.st_mode) || strncmp(path, "/dev/std", 8) == 0 ||
        strncmp(path, "/dev/fd/", 8) == 0)
        return write_and_close(open(path, O_WRONLY | O_APPEND | O_CLOEXEC), contents);
    return access(path, W_OK) == 0 ? replace(path, status.st_mode & 0777, contents) : errno;
}

bool file_write(const char *path, struct buffer *contents, struct error *error)
{
    const bool standard = is_standard(path);
    if (standard)
        fflush(stdout);
    const int problem = standard ? write_all(STDOUT_FILENO, contents) : write_path(path, contents);
    return !problem ||
           FAIL(error, standard ? "<stdout>" : path, 0, "cannot write: %s", strerror(problem));
}

bool file_create(const char *path, struct buffer *contents, struct error *error)
{
    const int problem =
        write_and_close(open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666), contents);
    if (problem)
        error_set(error, path, 0, "cannot write: %s", strerror(problem));
    errno = problem;
    return !problem;
}

bool file_check_distinct(const char *input, const char *output, struct error *error)
{
    struct stat first;
    struct stat second;
    if (output && stat(input, &first) == 0 && stat(output, &second) == 0 &&
        S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino)
        return FAIL(error, output, 0, "the output would replace the input; choose another name");
    return true;
}
