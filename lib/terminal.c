/* Colour, the progress line, and the handler that turns Ctrl-C into a request to stop. */
#include "lib/terminal.h"

#include <signal.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

/* In seconds. */
static const double progress_delay = 1;
static const double progress_interval = 0.2;
static const double repeated_signal_window = 0.2;

static bool is_terminal(FILE *stream)
{
    const char *kind = getenv("TERM");
    return isatty(fileno(stream)) && !(kind && strcmp(kind, "dumb") == 0);
}

void terminal_colour(struct buffer *buffer, FILE *stream, enum colour colour, const char *text)
{
    if (is_terminal(stream) && !getenv("NO_COLOR"))
        buffer_format(buffer, "\033[1;%dm%s\033[0m", (int)colour, text);
    else
        buffer_add(buffer, text);
}

bool print_line(FILE *stream, const char *format, ...)
{
    SCOPED(buffer) text = {0};
    SCOPED(buffer) line = {0};
    BUFFER_FORMAT_ARGUMENTS(&text, format);
    buffer_line(&line, "%s", buffer_text(&text));
    return fputs(buffer_text(&line), stream) != EOF;
}

double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

struct progress progress_start(void)
{
    const double now = clock_seconds();
    return (struct progress){.started = now, .shown = now, .terminal = isatty(STDERR_FILENO)};
}

bool progress_due(const struct progress *progress)
{
    if (!progress->terminal)
        return false;
    const double waited = clock_seconds() - progress->shown;
    if (progress->visible)
        return waited >= progress_interval;
    return waited >= progress_delay;
}

enum { PROGRESS_WIDTH = 78 };

double progress_seconds(const struct progress *progress)
{
    return clock_seconds() - progress->started;
}

void progress_show(struct progress *progress, const char *format, ...)
{
    SCOPED(buffer) line = {0};
    BUFFER_FORMAT_ARGUMENTS(&line, format);
    /* Padded, to cover a longer line before it; and cut, since \r cannot undo a wrapped line. */
    fprintf(stderr, "\r%-*.*s", PROGRESS_WIDTH, PROGRESS_WIDTH, buffer_text(&line));
    progress->shown = clock_seconds();
    progress->visible = true;
}

void progress_clear(struct progress *progress)
{
    if (progress->visible)
        fprintf(stderr, "\r%*s\r", PROGRESS_WIDTH, "");
    progress->visible = false;
    progress->shown = clock_seconds();
}

static const int stop_signals[] = {SIGINT, SIGTERM, SIGHUP};

/* When the first signal came; 0 until then. */
static _Atomic double interrupted_at;

/* timeout(1) sends its signal twice at once, so a second counts only after a moment. */
static void on_signal(int number)
{
    if (interrupted_at == 0) {
        interrupted_at = clock_seconds();
    } else if (clock_seconds() - interrupted_at > repeated_signal_window) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

/* A hang-up that nohup(1) has set to be ignored stays so. */
static void handle_signals(void (*handler)(int))
{
    for (size_t i = 0; i < COUNT_OF(stop_signals); i++) {
        struct sigaction before;
        if (sigaction(stop_signals[i], NULL, &before) != 0)
            continue;
        if (stop_signals[i] == SIGHUP && before.sa_handler == SIG_IGN)
            continue;
        const struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
        sigaction(stop_signals[i], &action, NULL);
    }
}

void interrupt_catch(void)
{
    handle_signals(on_signal);
}

/* After a signal the handler stays, or the echo of that signal could cut off the report. */
void interrupt_release(void)
{
    if (!interrupted())
        handle_signals(SIG_DFL);
}

bool interrupted(void)
{
    return interrupted_at != 0;
}
