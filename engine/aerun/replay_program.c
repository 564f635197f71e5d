/* Writes a Program, as page/timeline.js describes it. Of a large one, the page is given only the
 * lines near those that were obeyed, and the first elements of each array besides those in use. */
#include "engine/aerun/replay.h"

enum { LINES_AROUND = 200, LONGEST_LINE = 200, FIRST_ELEMENTS = 16 };

static void write_lines(const struct source_program *program, const struct line_starts *starts,
                        struct json *json)
{
    const size_t count = program->lines.count;
    SCOPED_MEMORY bool *shown = memory_new(count + 1, sizeof *shown);
    memset(shown, true, MIN(count, LINES_AROUND) + 1);
    for (size_t i = 0; i < starts->count; i++) {
        const size_t line = starts->items[i].line;
        const size_t first = line - MIN(line, LINES_AROUND);
        memset(shown + first, true, MIN(line + LINES_AROUND, count) - first + 1);
    }

    json_begin_object(json, "lines");
    for (uint32_t line = 1; line <= count; line++) {
        const char *text = program->lines.items[line - 1];
        if (shown[line])
            json_substring(json, json_number_key(line).text, text, strnlen(text, LONGEST_LINE));
    }
    json_end_object(json);
}

static void write_starts(const struct line_starts *starts, struct json *json)
{
    json_break_line(json);
    json_begin_array(json, "starts");
    for (size_t i = 0; i < starts->count; i++) {
        json_begin_array(json, NULL);
        json_unsigned(json, NULL, starts->items[i].operation);
        json_unsigned(json, NULL, starts->items[i].line);
        json_end_array(json);
    }
    json_end_array(json);
}

static void write_names(const struct source_program *program, bool columns[], struct json *json)
{
    json_break_line(json);
    json_begin_array(json, "names");
    for (size_t i = 0; i < program->names.count; i++) {
        const struct source_name *name = &program->names.items[i];
        json_begin_object(json, NULL);
        json_string(json, "name", name->text);
        json_unsigned(json, "column", name->column);
        json_unsigned(json, "length", name->length);
        json_end_object(json);
        const uint32_t taken = MAX(name->length, 1U);
        memset(columns + name->column, true, MIN(taken, FIRST_ELEMENTS));
    }
    json_end_array(json);
}

void replay_program(const struct source_program *program, const struct line_starts *starts,
                    bool columns[], struct json *json)
{
    json_break_line(json);
    json_begin_object(json, "program");
    write_lines(program, starts, json);
    write_starts(starts, json);
    write_names(program, columns, json);
    json_end_object(json);
}
