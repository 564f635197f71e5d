/* Filling in and printing errors, with hints for misspelt words. */
#include "lib/error.h"

#include "lib/terminal.h"
#include "lib/text.h"

enum { MOST_EDITS = 2 };

const char *command_name = "";

void error_set(struct error *error, const char *file, size_t line, const char *format, ...)
{
    SCOPED(buffer) message = {0};
    BUFFER_FORMAT_ARGUMENTS(&message, format);
    snprintf(error->message, sizeof error->message, "%s", buffer_text(&message));
    snprintf(error->file, sizeof error->file, "%s", file ? file : "");
    error->line = line;
}

void error_append(struct error *error, const char *format, ...)
{
    const size_t used = strlen(error->message);
    SCOPED(buffer) more = {0};
    BUFFER_FORMAT_ARGUMENTS(&more, format);
    snprintf(error->message + used, sizeof error->message - used, "%s", buffer_text(&more));
}

void error_print(const struct error *error, const char *kind)
{
    enum colour colour = COLOUR_NOTE;
    if (strcmp(kind, "error") == 0)
        colour = COLOUR_BAD;
    SCOPED(buffer) line = {0};
    buffer_visible(&line, *error->file ? error->file : command_name);
    if (error->line)
        buffer_format(&line, ":%zu", error->line);
    buffer_add(&line, ": ");
    terminal_colour(&line, stderr, colour, kind);
    buffer_line(&line, ": %s", error->message);
    fputs(buffer_text(&line), stderr);
}

void error_tell(const char *kind, const char *file, size_t line, const char *format, ...)
{
    SCOPED(buffer) message = {0};
    BUFFER_FORMAT_ARGUMENTS(&message, format);
    struct error error;
    error_set(&error, file, line, "%s", buffer_text(&message));
    error_print(&error, kind);
}

/* Levenshtein's distance, ignoring letter case. Only one row of the usual table is kept: row[j] is
 * the distance from what has been read of `first` to the first j bytes of `second`. */
static size_t edit_distance(const char *first, const char *second, size_t second_length)
{
    size_t row[LONGEST_SUGGESTION + 1] = {0};
    for (size_t j = 0; j <= second_length; j++)
        row[j] = j;
    for (; *first; first++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= second_length; j++) {
            size_t replace = diagonal;
            if (text_upper(*first) != text_upper(second[j - 1]))
                replace++;
            const size_t skip = 1 + MIN(row[j], row[j - 1]);
            diagonal = row[j];
            row[j] = MIN(replace, skip);
        }
    }
    return row[second_length];
}

void suggestion_offer(struct suggestion *suggestion, const char *candidate)
{
    const size_t length = strlen(candidate);
    if (length > LONGEST_SUGGESTION || strlen(suggestion->word) > LONGEST_SUGGESTION)
        return;
    const size_t distance = edit_distance(suggestion->word, candidate, length);
    /* Any short word is two edits from any other, so at least half of it must be right. */
    if (distance > MOST_EDITS || distance * 2 > length)
        return;
    if (!suggestion->best || distance < suggestion->distance) {
        suggestion->best = candidate;
        suggestion->distance = distance;
        snprintf(suggestion->hint, sizeof suggestion->hint, " (did you mean \"%s\"?)", candidate);
    }
}
