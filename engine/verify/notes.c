/* Parses the notes of a deck from tmc or aec, in the format of emit/notes.h. Each kind's syntax
 * stands above the function that reads it. Whatever comes before the version is not ours, and is
 * ignored. */
#include "engine/verify/notes.h"

#include <ctype.h>

#include "emit/notes.h"
#include "tmc/machine/blocks.h"
#include "tmc/read/read.h"
#include "tmc/write/write.h"

#define HOW_TO_MEND "compile the deck again, or use --raw to run the cards alone"

/* A routine's index or a line's number, which holds from this card until the next such mark. */
struct mark {
    uint32_t card, value;
};

struct reader {
    struct notes *notes;
    const struct deck *deck;
    struct buffer xml;                  /* the machine, gathered a line at a time */
    size_t xml_line;                    /* where it starts in the deck */
    const char *texts[NOTE_KIND_COUNT]; /* what follows the keyword in the latest of each kind */
    uint64_t settings[NOTE_KIND_COUNT]; /* for the kinds that hold one number */
    struct number max_steps;
    struct arena arena;         /* for its limbs */
    struct map routine_indices; /* by name */
    VECTOR(struct mark) routine_marks, line_marks;
};

static bool take_number(const char **text, uint64_t bound, uint64_t *number)
{
    *text = text_skip_space(*text);
    return text_digits(text, number) && *number < bound;
}

/* The same, for a number that must be a whole word. */
static bool take_number_word(const char **text, uint64_t bound, uint64_t *number)
{
    return take_number(text, bound, number) && text_word_length(*text) == 0;
}

/* A note's kind is its whole first word. False if it is none that we know. */
static bool take_kind(const char **text, enum note_kind *kind)
{
    const size_t length = text_word_length(*text);
    for (*kind = 0; *kind < NOTE_KIND_COUNT; ++*kind)
        if (length == strlen(note_keyword(*kind)) && text_skip(text, note_keyword(*kind)))
            return true;
    return false;
}

/* KEYWORD N */
static bool read_setting(struct reader *reader, enum note_kind kind, uint64_t bound)
{
    uint64_t *number = &reader->settings[kind];
    return text_number(reader->texts[kind], UINT64_MAX, number) && *number < bound;
}

/* max-steps N */
static bool read_max_steps(struct reader *reader, const char *text)
{
    reader->max_steps = number_parse_digits(text, &reader->arena);
    return reader->max_steps.is_given &&
           (reader->max_steps.word <= MOST_STEPS || reader->settings[NOTE_RUNS]);
}

/* machine LINE-OF-XML */
static void read_machine_line(struct reader *reader, const char *text, size_t line)
{
    if (!reader->xml_line)
        reader->xml_line = line;
    text_skip(&text, " ");
    buffer_add(&reader->xml, text);
    buffer_char(&reader->xml, '\n');
}

/* column NUMBER NAME */
static bool read_column(const struct reader *reader, const char *text)
{
    uint64_t column = 0;
    if (!take_number_word(&text, BABBAGE_COLUMNS, &column))
        return false;
    reader->notes->column_names[column] = text_skip_space(text);
    return true;
}

/* prints (COLUMN | FIRST-LAST)... */
static bool read_prints(const struct reader *reader, const char *text)
{
    while (*text_skip_space(text)) {
        uint64_t first = 0;
        if (!take_number(&text, reader->deck->columns, &first))
            return false;
        uint64_t last = first;
        if (text_skip(&text, "-") && !take_number(&text, reader->deck->columns, &last))
            return false;
        if (last < first)
            return false;
        VECTOR_PUSH(reader->notes->prints, (struct column_range){(slot_t)first, (slot_t)last});
    }
    return true;
}

/* A note gives a place as a count of cards; the card language knows which cards count. */
static bool take_card(const struct reader *reader, const char **text, uint32_t *card)
{
    uint64_t count = 0;
    if (!take_number_word(text, UINT32_MAX, &count))
        return false;
    *card = (uint32_t)MIN(reader->deck->first_counted + count, reader->deck->cards);
    return true;
}

/* routine CARD NAME */
static bool read_routine(struct reader *reader, const char *text)
{
    struct notes *notes = reader->notes;
    uint32_t card = 0;
    if (!take_card(reader, &text, &card))
        return false;
    const char *name = text_skip_space(text);
    const uint32_t index =
        map_add(&reader->routine_indices, TEXT_KEY(name), (uint32_t)notes->routines.count);
    if (index == notes->routines.count)
        VECTOR_PUSH(notes->routines, name);
    VECTOR_PUSH(reader->routine_marks, (struct mark){card, index});
    return true;
}

/* view CARD STATE */
static bool read_view(const struct reader *reader, const char *text)
{
    uint32_t card = 0;
    uint64_t state = 0;
    if (!take_card(reader, &text, &card) || !text_number(text, MOST_STATES, &state))
        return false;
    reader->notes->views[card] = true;
    reader->notes->view_states[card] = (uint32_t)state;
    return true;
}

/* variable COLUMN NAME, or array COLUMN LENGTH NAME */
static bool read_name(const struct reader *reader, const char *text, bool is_array)
{
    const uint64_t columns = reader->deck->columns;
    uint64_t column = 0;
    uint64_t length = 0;
    if (!take_number_word(&text, columns, &column))
        return false;
    if (is_array && (!take_number_word(&text, columns - column + 1, &length) || length == 0))
        return false;
    text = text_skip_space(text);
    VECTOR_PUSH(reader->notes->program->names,
                (struct source_name){text, (slot_t)column, (uint32_t)length});
    return *text != '\0';
}

/* fault NUMBER LINE REASON */
static bool read_fault(struct source_program *program, const char *text)
{
    uint64_t number = 0;
    uint64_t line = 0;
    if (!take_number_word(&text, UINT32_MAX, &number) || number != program->faults.count + 1 ||
        !take_number_word(&text, program->lines.count + 1, &line))
        return false;
    text = text_skip_space(text);
    VECTOR_PUSH(program->faults, (struct source_fault){text, (uint32_t)line});
    return *text != '\0';
}

/* line CARD LINE */
static bool read_line(struct reader *reader, const char *text)
{
    const size_t marks = reader->line_marks.count;
    uint32_t card = 0;
    uint64_t line = 0;
    if (!take_card(reader, &text, &card) ||
        !text_number(text, reader->notes->program->lines.count, &line))
        return false;
    if (marks && card < reader->line_marks.items[marks - 1].card)
        return false;
    VECTOR_PUSH(reader->line_marks, (struct mark){card, (uint32_t)line});
    return true;
}

static bool stands_once(enum note_kind kind)
{
    return kind == NOTE_WIDTH || kind == NOTE_RUNS || kind == NOTE_MAX_STEPS ||
           kind == NOTE_STATE_LINES || kind == NOTE_ACTIVE || kind == NOTE_FILE ||
           kind == NOTE_FAULT_COLUMN;
}

/* A machine's deck has the kinds before NOTE_FILE, and a program's has the rest and a few more. */
static bool belongs(const struct notes *notes, enum note_kind kind)
{
    if (!notes->program)
        return kind < NOTE_FILE;
    return kind >= NOTE_FILE || kind == NOTE_ACTIVE || kind == NOTE_ROUTINE || kind == NOTE_COLUMN;
}

/* False if the note is damaged. */
static bool read_note(struct reader *reader, const struct note *note)
{
    const char *text = note->text;
    enum note_kind kind;
    if (!take_kind(&text, &kind) || !belongs(reader->notes, kind))
        return true; /* a later compiler may add kinds */
    if (reader->texts[kind] && stands_once(kind))
        return false;
    reader->texts[kind] = text;
    switch (kind) {
    case NOTE_WIDTH:
        return read_setting(reader, kind, WIDEST_COLUMN + 1);
    case NOTE_RUNS:
        return read_setting(reader, kind, reader->deck->columns) && reader->settings[kind] > 0;
    case NOTE_ACTIVE:
    case NOTE_FAULT_COLUMN:
        return read_setting(reader, kind, reader->deck->columns);
    case NOTE_MAX_STEPS:
        return read_max_steps(reader, text);
    case NOTE_MACHINE:
        read_machine_line(reader, text, note->line);
        return true;
    case NOTE_PRINTS:
        return read_prints(reader, text);
    case NOTE_ROUTINE:
        return read_routine(reader, text);
    case NOTE_VIEW:
        return read_view(reader, text);
    case NOTE_COLUMN:
        return read_column(reader, text);
    case NOTE_SOURCE:
        text_skip(&text, " ");
        VECTOR_PUSH(reader->notes->program->lines, text);
        return true;
    case NOTE_VARIABLE:
    case NOTE_ARRAY:
        return read_name(reader, text, kind == NOTE_ARRAY);
    case NOTE_FAULT:
        return read_fault(reader->notes->program, text);
    case NOTE_LINE:
        return read_line(reader, text);
    default: /* the text is enough */
        return true;
    }
}

/* A machine from standard text has that text for its name. If the machine that the name spells
 * would be written as just this XML, it is the one, and the XML parser need not be loaded. NULL
 * otherwise. */
static struct machine *parse_name(struct reader *reader, struct reading reading)
{
    const char *name = strchr(buffer_text(&reader->xml), '\n');
    if (!name || !text_skip(&name, "\n<turing-machine name=\""))
        return NULL;
    const char *text = arena_text(&reader->arena, name, strcspn(name, "\""));
    if (recognise(text, "").kind != FILE_STANDARD)
        return NULL;
    struct machine *machine = machine_parse(text, reader->deck->file, reader->xml_line, &reading);
    reading_free(&reading);
    SCOPED(buffer) xml = {0};
    if (machine)
        machine_write_xml(machine, &xml);
    if (strcmp(buffer_text(&xml), reader->xml.bytes) == 0)
        return machine;
    machine_free(machine);
    return NULL;
}

/* Undoes the %XX of a name. */
static const char *read_file_name(const char *text, struct arena *arena)
{
    char *name = arena_string(arena, text);
    char *end = name;
    while (*text) {
        if (*text == '%' && isxdigit((unsigned char)text[1]) && isxdigit((unsigned char)text[2])) {
            *end++ = (char)strtoul((const char[]){text[1], text[2], '\0'}, NULL, 16);
            text += strlen("%XX");
        } else {
            *end++ = *text++;
        }
    }
    *end = '\0';
    return name;
}

/* The machine was read from the deck, whose lines would mean nothing to its author. These notes
 * only help a message, so a line that they fail to give is just unknown. */
static void place_states(const struct reader *reader, struct machine *machine)
{
    const char *lines = reader->texts[NOTE_STATE_LINES] ? reader->texts[NOTE_STATE_LINES] : "";
    for (size_t i = 0; i < machine->states.count; i++) {
        uint64_t line = 0;
        machine->states.items[i].line = take_number(&lines, UINT32_MAX, &line) ? (uint32_t)line : 0;
    }
    const char *file = reader->texts[NOTE_MACHINE_FILE];
    machine->source = file ? read_file_name(text_skip_space(file), &machine->arena) : NULL;
}

static bool parse_machine(struct reader *reader, struct error *error)
{
    struct reading reading = {.keep_endless = true};
    reading.takes_vast = reader->notes->layout.room > 0;
    reading.overrides.max_steps = reader->max_steps;
    reading.overrides.digits = MAX(reader->deck->digits, MOST_DIGITS);
    reader->notes->machine = parse_name(reader, reading);
    if (!reader->notes->machine)
        reader->notes->machine =
            machine_parse(reader->xml.bytes, reader->deck->file, reader->xml_line, &reading);
    reading_free(&reading);
    if (!reader->notes->machine) {
        *error = reading.error;
        return false;
    }
    place_states(reader, reader->notes->machine);
    return true;
}

static bool finish_machine(struct reader *reader, size_t first_line, struct error *error)
{
    struct notes *notes = reader->notes;
    const char *file = reader->deck->file;
    const size_t width = (size_t)reader->settings[NOTE_WIDTH];
    const size_t room = (size_t)reader->settings[NOTE_RUNS];
    notes->layout = (struct printout_layout){width, room, reader->texts[NOTE_FINDS_LOOPS] != NULL};
    notes->default_tape = reader->texts[NOTE_DEFAULT_TAPE] != NULL;
    if (!looks_like_xml(buffer_text(&reader->xml)))
        return FAIL(error, file, first_line, "the notes from tmc carry no machine; " HOW_TO_MEND);
    if (!parse_machine(reader, error))
        return false;
    const struct machine *machine = notes->machine;
    if (room && (!machine_suits_runs(machine) || width == 0 || width > blocks_widest(machine)))
        return FAIL(error, file, reader->xml_line,
                    "the machine in the notes cannot be kept as runs of that width; " HOW_TO_MEND);
    /* Any other print-out cannot be read without the lengths. */
    if (!room && machine_is_endless(machine))
        return FAIL(error, file, reader->xml_line,
                    "the machine in the notes has no tape length; " HOW_TO_MEND);
    return true;
}

static int compare_names(const void *a, const void *b)
{
    const struct source_name *first = a;
    const struct source_name *second = b;
    return (first->column > second->column) - (first->column < second->column);
}

static bool finish_program(const struct reader *reader, size_t first_line, struct error *error)
{
    struct source_program *program = reader->notes->program;
    if (!reader->texts[NOTE_FILE])
        return FAIL(error, reader->deck->file, first_line,
                    "the notes from aec name no program; " HOW_TO_MEND);
    program->file = text_skip_space(reader->texts[NOTE_FILE]);
    program->fault_column =
        reader->texts[NOTE_FAULT_COLUMN] ? (slot_t)reader->settings[NOTE_FAULT_COLUMN] : NO_SLOT;
    if (program->names.count)
        qsort(program->names.items, program->names.count, sizeof *program->names.items,
              compare_names);
    for (size_t i = 0; i < program->names.count; i++)
        if (!program->names.items[i].length)
            map_insert(&program->variables, TEXT_KEY(program->names.items[i].text));
    return true;
}

/* (tmc | aec) VERSION. Returns which of the two, or NULL for any other note. */
static const char *read_version(const struct note *note, uint64_t *version)
{
    static const char *const compilers[] = {NOTES_FORMAT, NOTES_PROGRAM_FORMAT};
    for (size_t i = 0; i < COUNT_OF(compilers); i++) {
        const char *text = note->text;
        if (text_skip(&text, compilers[i]) && *text == ' ' &&
            text_number(text, UINT64_MAX, version))
            return compilers[i];
    }
    return NULL;
}

static bool read_notes(struct reader *reader, struct error *error)
{
    const struct deck *deck = reader->deck;
    struct notes *notes = reader->notes;
    const char *compiler = NULL;
    uint64_t version = 0;
    size_t next = 0;
    while (!compiler && next < deck->notes.count)
        compiler = read_version(&deck->notes.items[next++], &version);
    if (!compiler)
        return true; /* a plain deck */
    const size_t first_line = deck->notes.items[next - 1].line;
    if (version != NOTES_VERSION)
        return FAIL(
            error, deck->file, first_line,
            "these notes are from a later %s; use a later aerun, or --raw to run the cards alone",
            compiler);

    if (strcmp(compiler, NOTES_PROGRAM_FORMAT) == 0)
        notes->program = memory_new(1, sizeof *notes->program);
    for (; next < deck->notes.count; next++)
        if (!read_note(reader, &deck->notes.items[next]))
            return FAIL(error, deck->file, deck->notes.items[next].line,
                        "this note from %s is damaged; " HOW_TO_MEND, compiler);
    notes->active = (slot_t)reader->settings[NOTE_ACTIVE];
    if (notes->program)
        return finish_program(reader, first_line, error);
    return finish_machine(reader, first_line, error);
}

/* The section's index. It is added if it is new. */
static uint32_t find_section(struct notes *notes, struct map *indices, struct section section)
{
    const uint32_t index =
        map_add(indices, &section, sizeof section, (uint32_t)notes->sections.count);
    if (index == notes->sections.count)
        VECTOR_PUSH(notes->sections, section);
    return index;
}

/* Gives each card the routine and the line that were last marked at or before it. */
static void divide_into_sections(const struct reader *reader)
{
    struct notes *notes = reader->notes;
    SCOPED(map) indices = {0};
    struct section section = {.routine = 0, .line = NO_LINE};
    uint32_t index = find_section(notes, &indices, section);
    size_t routine = 0;
    size_t line = 0;
    for (uint32_t card = 0; card < reader->deck->cards; card++) {
        const size_t passed = routine + line;
        while (routine < reader->routine_marks.count &&
               reader->routine_marks.items[routine].card <= card)
            section.routine = reader->routine_marks.items[routine++].value;
        while (line < reader->line_marks.count && reader->line_marks.items[line].card <= card)
            section.line = reader->line_marks.items[line++].value;
        if (routine + line > passed)
            index = find_section(notes, &indices, section);
        /* Memory that is never written takes no room, and a plain deck is all in section 0. */
        if (index)
            notes->card_sections[card] = index;
    }
}

bool notes_read(struct notes *notes, const struct deck *deck, struct error *error)
{
    const size_t places = (size_t)deck->cards + 1; /* the engine may stand past the last card */
    notes->views = memory_new(places, sizeof *notes->views);
    notes->view_states = memory_new(places, sizeof *notes->view_states);
    notes->card_sections = memory_new(places, sizeof *notes->card_sections);

    struct reader reader = {.notes = notes, .deck = deck};
    const bool valid = read_notes(&reader, error);
    if (!notes->routines.count)
        VECTOR_PUSH(notes->routines, "");
    divide_into_sections(&reader);
    map_free(&reader.routine_indices);
    free(reader.routine_marks.items);
    free(reader.line_marks.items);
    buffer_free(&reader.xml);
    arena_free(&reader.arena);
    return valid;
}

void notes_free(struct notes *notes)
{
    machine_free(notes->machine);
    free(notes->prints.items);
    free(notes->views);
    free(notes->view_states);
    free(notes->card_sections);
    free(notes->routines.items);
    free(notes->sections.items);
    if (!notes->program)
        return;
    free(notes->program->lines.items);
    free(notes->program->names.items);
    free(notes->program->faults.items);
    map_free(&notes->program->variables);
    free(notes->program);
}
