/* Manners on a terminal: colour, a progress line, and Ctrl-C. */
#ifndef LIB_TERMINAL_H
#define LIB_TERMINAL_H

#include <stdio.h>

#include "lib/buffer.h"

/* The values are the terminal's own codes: red, green and magenta. */
enum colour { COLOUR_BAD = 31, COLOUR_GOOD = 32, COLOUR_NOTE = 35 };

/* Appends text, in colour if `stream` is a terminal and NO_COLOR is not set. */
void terminal_colour(struct buffer *buffer, FILE *stream, enum colour colour, const char *text);

/* Writes a line as buffer_line makes it. False if that fails, and errno says why. */
bool print_line(FILE *stream, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A line on a terminal's standard error, which appears once the work has lasted a second. The
 * work asks progress_due between slices, and only then composes a line for progress_show. */
struct progress {
    double started, shown; /* by clock_seconds */
    bool terminal;         /* if false, the line is never due */
    bool visible;
};

/* From an arbitrary start; it never runs backwards. */
double clock_seconds(void);
struct progress progress_start(void);
bool progress_due(const struct progress *progress);
double progress_seconds(const struct progress *progress);
void progress_show(struct progress *progress, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* Wipes the line, before other output or at the end. It comes back after another second. */
void progress_clear(struct progress *progress);

/* From now on, the first Ctrl-C, hang-up or SIGTERM only asks the work to stop. A second ends the
 * process, in case the work is not looking. */
void interrupt_catch(void);
/* Lets the first of them end the process again. */
void interrupt_release(void);
bool interrupted(void);

#endif
