/* Writes notes in the format that notes.h states. */
#include "emit/notes.h"

#define AS_KEYWORD(name, keyword) keyword,
static const char *const keywords[] = {NOTE_KINDS(AS_KEYWORD)};

const char *note_keyword(enum note_kind kind)
{
    return keywords[kind];
}

void notes_write_version(struct buffer *notes, const char *format)
{
    buffer_format(notes, "%s %d\n", format, NOTES_VERSION);
}

void notes_write_flag(struct buffer *notes, enum note_kind kind)
{
    buffer_format(notes, "%s\n", keywords[kind]);
}

void notes_mark_lines(struct buffer *out, const char *mark, const char *text)
{
    for (; *text; text = text_next_line(text)) {
        const size_t length = strcspn(text, "\n");
        buffer_add(out, mark);
        if (length > 0)
            buffer_char(out, ' ');
        buffer_bytes(out, text, length);
        buffer_char(out, '\n');
    }
}

static void write_prints(struct buffer *notes, const struct program *program)
{
    const struct instruction *end = program->code.items + program->code.count;
    buffer_add(notes, keywords[NOTE_PRINTS]);
    for (const struct instruction *print = program->code.items; print < end; print++) {
        if (print->kind != DO_PRINT)
            continue;
        /* Adjacent columns make a range. A HALT follows the last PRINT, so print[1] exists. */
        const column_t first = print->a.column;
        while (print[1].kind == DO_PRINT && print[1].a.column == print->a.column + 1)
            print++;
        buffer_format(notes, " %u", first);
        if (print->a.column != first)
            buffer_format(notes, "-%u", print->a.column);
    }
    buffer_char(notes, '\n');
}

void notes_write_printout(struct buffer *notes, const struct program *program)
{
    if (!program->prints_anywhere)
        write_prints(notes, program);
    if (program->active != NO_COLUMN)
        NOTES_WRITE(notes, NOTE_ACTIVE, "%u", program->active);
}

void notes_write_columns(struct buffer *notes, const struct program *program)
{
    NOTES_WRITE(notes, NOTE_COLUMN, "%u %s", COLUMN_Z, "Z");
    for (size_t i = 0; i < program->names.count; i++)
        NOTES_WRITE(notes, NOTE_COLUMN, "%zu %s", program->memory + 1 + i, program->names.items[i]);
}
