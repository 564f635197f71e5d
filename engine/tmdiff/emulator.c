/* Runs an emulator through sh, on a deck in a temporary folder, with limits on time and output. */
#include "engine/tmdiff/comparison.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MOST_PRINTED = 16 << 20,
    PIECE = 1 << 16, /* bytes in one read */
    POLL_MILLISECONDS = 50,
    CANNOT_EXECUTE = 126, /* exit statuses of sh */
    NOT_FOUND = 127,
};

/* POSIX puts this in no header, though the GNU library has it in unistd.h. */
extern char **environ; /* NOLINT(readability-redundant-declaration) */

/* How to spell $1 as one word, inside this kind of quote or, for '\0', outside any. */
static const char *path_argument(char quote)
{
    if (quote == '\'')
        return "'\"$1\"'";
    if (quote == '"')
        return "${1}";
    return "\"$1\"";
}

/* Replaces each {} in the command, or else adds the path at its end. The path reaches the shell as
 * its argument $1, never as part of the line. */
static void write_script(const char *command, struct buffer *script)
{
    char quote = '\0'; /* the one that is open */
    for (const char *at = command; *at; at++) {
        if (at[0] == '{' && at[1] == '}') {
            buffer_add(script, path_argument(quote));
            at++;
            continue;
        }
        if (*at == '\\' && at[1] && quote != '\'')
            buffer_char(script, *at++); /* the escaped character opens and closes nothing */
        else if (*at == quote)
            quote = '\0';
        else if (!quote && (*at == '\'' || *at == '"'))
            quote = *at;
        buffer_char(script, *at);
    }
    if (!strstr(command, "{}"))
        buffer_add(script, " \"$1\"");
}

enum { OUTPUT, ERRORS, STREAMS };

static void close_all(const int descriptors[STREAMS])
{
    for (size_t i = 0; i < STREAMS; i++)
        if (descriptors[i] >= 0)
            close(descriptors[i]);
}

/* The child leads a process group of its own, so that all it starts can be ended with it. It gets
 * back SIGPIPE, which we ignore. */
static int spawn_into(char *script, char *path, pid_t *child, const int writing[STREAMS])
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t ignored_here;
    sigemptyset(&ignored_here);
    sigaddset(&ignored_here, SIGPIPE);
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, writing[OUTPUT], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, writing[ERRORS], STDERR_FILENO);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &ignored_here);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
    const int problem = posix_spawn(child, "/bin/sh", &actions, &attributes,
                                    (char *[]){"sh", "-c", script, "sh", path, NULL}, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return problem;
}

/* Returns an errno value. The caller closes those of `reading` that are not -1. */
static int spawn(char *script, char *path, pid_t *child, int reading[STREAMS])
{
    /* Another thread's child must not inherit these pipes before they are marked. */
    static pthread_mutex_t spawning = PTHREAD_MUTEX_INITIALIZER;
    int writing[STREAMS];
    int problem = 0;
    pthread_mutex_lock(&spawning);
    for (size_t i = 0; i < STREAMS; i++) {
        int ends[2] = {-1, -1};
        if (pipe(ends) != 0 || fcntl(ends[0], F_SETFD, FD_CLOEXEC) != 0 ||
            fcntl(ends[1], F_SETFD, FD_CLOEXEC) != 0)
            problem = errno;
        reading[i] = ends[0];
        writing[i] = ends[1];
    }
    if (!problem)
        problem = spawn_into(script, path, child, writing);
    pthread_mutex_unlock(&spawning);
    close_all(writing);
    return problem;
}

/* Leaves the child unreaped, so that its group's number cannot be reused before the kill. */
static bool has_exited(pid_t child)
{
    siginfo_t information = {0};
    return waitid(P_PID, (id_t)child, &information, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           information.si_pid;
}

/* A signal or an exit wakes no pipe, so even a silent command is looked at now and then. */
static int poll_milliseconds(bool exited, bool output_closed)
{
    if (exited) /* only what is already in the pipes is left */
        return 0;
    if (output_closed) /* it is about to exit, and no event will say when */
        return 1;
    return POLL_MILLISECONDS;
}

/* At the end of a stream its descriptor becomes -1, which poll ignores. */
static void read_piece(struct pollfd *stream, struct buffer *text)
{
    const ssize_t got = read(stream->fd, buffer_room(text, PIECE), PIECE);
    if (got > 0)
        text->length += (size_t)got;
    else
        stream->fd = -1;
}

/* Reads until the command has exited and its output is drained. False if it had to be cut off. */
static bool collect(const struct harness *harness, pid_t child, const int reading[STREAMS],
                    struct buffer *texts[STREAMS])
{
    const double deadline = clock_seconds() + (double)harness->timeout;
    struct pollfd waiting[STREAMS] = {{.fd = reading[OUTPUT], .events = POLLIN},
                                      {.fd = reading[ERRORS], .events = POLLIN}};
    while (clock_seconds() < deadline && texts[OUTPUT]->length <= MOST_PRINTED && !interrupted()) {
        const bool exited = has_exited(child);
        const int ready = poll(waiting, STREAMS, poll_milliseconds(exited, waiting[OUTPUT].fd < 0));
        if (ready == 0 && exited)
            return true;
        if (texts[ERRORS]->length > MOST_PRINTED) /* only its end is wanted */
            texts[ERRORS]->length = 0;
        for (size_t i = 0; ready > 0 && i < STREAMS; i++)
            if (waiting[i].revents)
                read_piece(&waiting[i], texts[i]);
    }
    return false;
}

/* A bad status is no failure by itself: only the print-out decides. This is kept to explain one. */
static struct comparison describe_end(int status, struct buffer *errors)
{
    struct comparison run = {.status = COMPARISON_AGREES};
    errors->length = text_trimmed_length(errors->bytes, errors->length);
    const char *line_end = strrchr(buffer_text(errors), '\n');
    const char *last_line = line_end ? line_end + 1 : errors->bytes;
    if (WIFSIGNALED(status))
        error_append(&run.reason, "; the emulator was ended by signal %d", WTERMSIG(status));
    else if (WEXITSTATUS(status))
        error_append(&run.reason, "; the emulator exited with status %d", WEXITSTATUS(status));
    if (errors->length)
        error_append(&run.reason, "; its last message was: %.200s", last_line);
    return run;
}

static bool shell_found_no_command(int status)
{
    return WIFEXITED(status) &&
           (WEXITSTATUS(status) == NOT_FOUND || WEXITSTATUS(status) == CANNOT_EXECUTE);
}

static struct comparison refuse_command(const struct harness *harness, const char *why)
{
    return comparison_failure(COMPARISON_NOT_RUN, "cannot run the --engine command \"%s\": %s",
                              harness->emulator, why);
}

/* The kill and the wait come before any verdict, so that no path leaves a process behind. */
static struct comparison run_on(const struct harness *harness, char *path, struct buffer *printed)
{
    SCOPED(buffer) script = {0};
    SCOPED(buffer) errors = {0};
    pid_t child = 0;
    int reading[STREAMS];
    int status = 0;
    write_script(harness->emulator, &script);
    const int problem = spawn(buffer_text(&script), path, &child, reading);
    const bool ended =
        !problem && collect(harness, child, reading, (struct buffer *[]){printed, &errors});
    close_all(reading);
    if (problem)
        return refuse_command(harness, strerror(problem));
    if (child > 0) {
        /* Even after a clean exit, it may have left children running. */
        kill(-child, SIGKILL);
        waitpid(child, &status, 0);
    }
    if (shell_found_no_command(status))
        return refuse_command(harness, "it was not found, or is not executable");
    if (ended)
        return describe_end(status, &errors);
    if (printed->length > MOST_PRINTED)
        return comparison_failure(COMPARISON_DISAGREES,
                                  "the emulator printed more than the limit of %d bytes",
                                  MOST_PRINTED);
    return comparison_failure(COMPARISON_DISAGREES,
                              "the emulator did not finish within the time limit of %" PRIu64 " s",
                              harness->timeout);
}

/* mkdtemp gives each run a private folder, so threads never share a deck. */
struct comparison emulator_run(const struct harness *harness, struct buffer *deck,
                               struct buffer *printed)
{
    const char *temporary = getenv("TMPDIR");
    if (!temporary || !*temporary)
        temporary = "/tmp";
    SCOPED(arena) arena = {0};
    struct comparison run = {.status = COMPARISON_NOT_RUN};
    char *folder = arena_format(&arena, "%s/tmdiff-XXXXXX", temporary);
    if (!mkdtemp(folder)) {
        error_set(&run.reason, folder, 0, "cannot make a folder for the deck: %s; set TMPDIR",
                  strerror(errno));
        return run;
    }
    char *path = arena_format(&arena, "%s/deck.ae", folder);
    if (file_create(path, deck, &run.reason))
        run = run_on(harness, path, printed);
    unlink(path);
    rmdir(folder);
    return run;
}
