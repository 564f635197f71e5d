#include "engine/check/tmdiff/emulator.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/file.h"
#include "lib/terminal.h"

enum {
    MOST_PRINTED = 16 << 20,
    PIECE = 1 << 16,
    POLL_MILLISECONDS = 50,
    CANNOT_EXECUTE = 126,
    NOT_FOUND = 127
};

extern char **environ;

/* The path reaches the shell as its argument $1, never as part of the line. */
static void write_script(const char *command, struct buffer *script)
{
    char quote = '\0';
    for (const char *at = command; *at; at++) {
        if (at[0] == '{' && at[1] == '}') {
            buffer_add(script, quote == '\'' ? "'\"$1\"'" : quote ? "${1}" : "\"$1\"");
            at++;
            continue;
        }
        if (*at == '\\' && at[1] && quote != '\'')
            buffer_char(script, *at++);
        else if (*at == quote || (!quote && (*at == '\'' || *at == '"')))
            quote = (char)(quote ? '\0' : *at);
        buffer_char(script, *at);
    }
    buffer_add(script, strstr(command, "{}") ? "" : " \"$1\"");
}

/* Returns an errno value. */
static int spawn(char *script, char *path, pid_t *child, int *output)
{
    /* Another thread's child must not inherit this pipe before it is marked. */
    static pthread_mutex_t spawning = PTHREAD_MUTEX_INITIALIZER;
    int ends[2];
    pthread_mutex_lock(&spawning);
    int problem = pipe(ends) == 0 ? 0 : errno;
    if (!problem) {
        posix_spawn_file_actions_t actions;
        posix_spawnattr_t attributes;
        sigset_t ignored_here;
        sigemptyset(&ignored_here);
        sigaddset(&ignored_here, SIGPIPE);
        fcntl(ends[0], F_SETFD, FD_CLOEXEC);
        fcntl(ends[1], F_SETFD, FD_CLOEXEC);
        posix_spawn_file_actions_init(&actions);
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
        posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
        posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
        posix_spawnattr_init(&attributes);
        posix_spawnattr_setsigdefault(&attributes, &ignored_here);
        posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
        problem = posix_spawn(child, "/bin/sh", &actions, &attributes,
                              (char *[]){"sh", "-c", script, "sh", path, NULL}, environ);
        posix_spawnattr_destroy(&attributes);
        posix_spawn_file_actions_destroy(&actions);
        close(ends[1]);
        *output = ends[0];
    }
    pthread_mutex_unlock(&spawning);
    return problem;
}

static bool has_exited(pid_t child)
{
    siginfo_t information = {0};
    return waitid(P_PID, (id_t)child, &information, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           information.si_pid;
}

/* Reads until the command has exited and its output is drained. False if it had to be cut off. */
static bool collect(const struct emulator *emulator, pid_t child, int output,
                    struct buffer *printed)
{
    const double deadline = clock_seconds() + (double)emulator->seconds;
    struct pollfd waiting = {.fd = output, .events = POLLIN};
    while (clock_seconds() < deadline && printed->length <= MOST_PRINTED && !interrupted()) {
        const bool exited = has_exited(child);
        if (poll(&waiting, 1, exited ? 0 : waiting.fd < 0 ? 1 : POLL_MILLISECONDS) <= 0) {
            if (exited)
                return true;
            continue;
        }
        const ssize_t got = read(output, buffer_room(printed, PIECE), PIECE);
        printed->length += got > 0 ? (size_t)got : 0;
        waiting.fd = got > 0 ? output : -1;
    }
    return false;
}

static enum emulation run_on(const struct emulator *emulator, char *path, struct buffer *printed,
                             struct error *error)
{
    struct buffer script = {0};
    pid_t child = 0;
    int output = -1;
    int status = 0;
    write_script(emulator->command, &script);
    const int problem = spawn(buffer_text(&script), path, &child, &output);
    buffer_free(&script);
    const bool ended = !problem && collect(emulator, child, output, printed);
    if (output >= 0)
        close(output);
    if (!problem && child > 0) {
        kill(-child, SIGKILL);
        waitpid(child, &status, 0);
    }
    if (problem || (WIFEXITED(status) &&
                    (WEXITSTATUS(status) == NOT_FOUND || WEXITSTATUS(status) == CANNOT_EXECUTE))) {
        error_set(error, NULL, 0, "cannot run the --engine command \"%s\": %s", emulator->command,
                  problem ? strerror(problem) : "it was not found, or is not executable");
        return EMULATION_FAILED;
    }
    if (!ended && printed->length > MOST_PRINTED)
        error_set(error, NULL, 0, "the emulator printed more than the limit of %d bytes",
                  MOST_PRINTED);
    else if (!ended)
        error_set(error, NULL, 0,
                  "the emulator did not finish within the time limit of %" PRIu64 " s",
                  emulator->seconds);
    return ended ? EMULATION_ENDED : EMULATION_CUT_OFF;
}

enum emulation emulator_run(const struct emulator *emulator, struct buffer *deck,
                            struct buffer *printed, struct error *error)
{
    const char *temporary = getenv("TMPDIR");
    struct buffer folder = {0};
    struct buffer path = {0};
    enum emulation emulation = EMULATION_FAILED;
    buffer_format(&folder, "%s/tmdiff-XXXXXX", temporary && *temporary ? temporary : "/tmp");
    if (mkdtemp(buffer_text(&folder))) {
        buffer_format(&path, "%s/deck.ae", folder.bytes);
        if (file_create(buffer_text(&path), deck, error))
            emulation = run_on(emulator, path.bytes, printed, error);
        unlink(path.bytes);
        rmdir(folder.bytes);
    } else {
        error_set(error, folder.bytes, 0, "cannot make a folder for the deck: %s; set TMPDIR",
                  strerror(errno));
    }
    buffer_free(&folder);
    buffer_free(&path);
    return emulation;
}
