/* Writes a deck's print-out, clear of any progress line on the same terminal. */
#include "engine/core/engine.h"

#include <unistd.h>

enum { MOST_PRINTED_BYTES = 1 << 30 };

bool output_lines(char *text, FILE *out)
{
    SCOPED(buffer) shown = {0};
    while (*text) {
        char *end = text + strcspn(text, "\n\t");
        const char separator = *end;
        *end = '\0';
        buffer_visible(&shown, text);
        if (!separator)
            break;
        buffer_char(&shown, separator);
        text = end + 1;
    }
    fputs(buffer_text(&shown), out);
    return !ferror(out);
}

void engine_flush_printed(struct engine *engine)
{
    FILE *printer = engine->options.printer;
    if (printer) {
        if (engine->progress && engine->progress->terminal && isatty(fileno(printer)))
            progress_clear(engine->progress);
        if (!output_lines(buffer_text(&engine->printed), printer))
            engine->state = ENGINE_STOPPED;
        engine->printed.length = 0;
    } else if (engine->printed.length > MOST_PRINTED_BYTES) {
        error_set(&engine->fault, engine->deck->file, 0,
                  "the print-out is past the limit of %d bytes; --raw prints without a limit",
                  MOST_PRINTED_BYTES);
        engine->state = ENGINE_FAULT;
    }
}

void output_row(struct buffer *row, FILE *out)
{
    SCOPED(buffer) shown = {0};
    buffer_visible(&shown, buffer_text(row));
    fprintf(out, "%s\n", buffer_text(&shown));
    row->length = 0;
}
