/* Writes a machine in our own XML format, so that read/xml.c reads back the same machine. */
#include "tmc/write/write.h"

enum { SYMBOLS_A_LINE = 64 };

static void write_attribute(const char *name, const char *value, struct buffer *out)
{
    buffer_char(out, ' ');
    buffer_add(out, name);
    buffer_add(out, "=\"");
    buffer_markup(out, value);
    buffer_char(out, '"');
}

/* Opens a <symbol> or <state>. One with no label of its own has the same pointer for both. */
static void write_names(const char *element, const char *name, const char *label,
                        struct buffer *out)
{
    buffer_add(out, element);
    write_attribute("name", name, out);
    if (label != name)
        write_attribute("label", label, out);
}

/* Written a line at a time, since buffer_markup would escape the line ends. */
static void write_description(const char *text, struct buffer *out)
{
    SCOPED(buffer) copy = {0};
    buffer_add(&copy, text);
    buffer_add(out, "  <description>");
    char *rest = buffer_text(&copy);
    for (char *line = text_line(&rest); line; line = text_line(&rest)) {
        buffer_markup(out, line);
        const bool had_line_end = line + strlen(line) < rest;
        if (had_line_end)
            buffer_char(out, '\n');
    }
    buffer_add(out, "</description>\n");
}

static bool uses_wildcard(const struct machine *machine)
{
    for (size_t i = 0; i < machine->transitions.count; i++) {
        const struct transition *transition = &machine->transitions.items[i];
        for (size_t t = 0; t < machine->tape_count; t++)
            if (transition->read[t] == ANY || transition->write[t] == ANY)
                return true;
    }
    return false;
}

/* The shortest run of stars that is no symbol, or nothing if no transition needs a wildcard. */
static void choose_wildcard(const struct machine *machine, struct buffer *wildcard)
{
    if (!uses_wildcard(machine))
        return;
    do
        buffer_char(wildcard, '*');
    while (map_find(&machine->symbol_names, wildcard->bytes, wildcard->length) != MAP_ABSENT);
}

static void write_alphabet(const struct machine *machine, const char *wildcard, struct buffer *out)
{
    buffer_add(out, "  <alphabet");
    write_attribute("blank", machine->symbols.items[BLANK_SYMBOL].name, out);
    if (*wildcard)
        write_attribute("any", wildcard, out);
    buffer_add(out, ">\n");
    for (size_t i = 0; i < machine->symbols.count; i++) {
        write_names("    <symbol", machine->symbols.items[i].name, machine->symbols.items[i].label,
                    out);
        buffer_add(out, "/>\n");
    }
    buffer_add(out, "  </alphabet>\n");
}

static void write_states(const struct machine *machine, struct buffer *out)
{
    buffer_add(out, "  <states");
    write_attribute("start", machine->states.items[machine->start].name, out);
    buffer_add(out, ">\n");
    for (size_t i = 0; i < machine->states.count; i++) {
        const struct state *state = &machine->states.items[i];
        write_names("    <state", state->name, state->label, out);
        if (state->ending == OUTCOME_HALT)
            write_attribute("halt", "yes", out);
        else if (state->ending != OUTCOME_RUNNING)
            write_attribute("halt", outcome_name(state->ending), out);
        if (state->accepts_if_stuck)
            write_attribute("stuck", "accept", out);
        buffer_add(out, "/>\n");
    }
    buffer_add(out, "  </states>\n");
}

static void write_place(const char *name, struct number cell, struct buffer *out)
{
    SCOPED(arena) arena = {0};
    if (cell.is_given)
        write_attribute(name, number_spell(cell, &arena), out);
}

/* Long input is broken into lines, which the reader takes as any other white space. */
static void write_tape(const struct machine *machine, const struct tape *tape, struct buffer *out)
{
    const bool spaced = !machine_has_letters(machine);
    buffer_add(out, "  <tape");
    write_place("length", tape->length, out);
    write_place("head", tape->head, out);
    if (tape_origin(tape) != tape_head(tape) || tape->origin.word >= MOST_CELLS)
        write_place("origin", tape->origin, out);
    if (!tape->origin.is_given && tape->lead > 0)
        buffer_format(out, " lead=\"%u\"", tape->lead);
    if (tape->input.count == 0) {
        buffer_add(out, "/>\n");
        return;
    }
    buffer_char(out, '>');
    for (size_t i = 0; i < tape->input.count; i++) {
        if (i > 0 && i % SYMBOLS_A_LINE == 0)
            buffer_add(out, "\n    ");
        else if (i > 0 && spaced)
            buffer_char(out, ' ');
        buffer_markup(out, machine->symbols.items[tape->input.items[i]].name);
    }
    buffer_add(out, "</tape>\n");
}

/* `opening` runs up to the attribute's first quote. */
static void write_symbols(const struct machine *machine, const char *opening,
                          const uint16_t symbols[], const char *wildcard, struct buffer *out)
{
    buffer_add(out, opening);
    for (size_t t = 0; t < machine->tape_count; t++) {
        if (t > 0)
            buffer_char(out, ' ');
        if (symbols[t] == ANY)
            buffer_markup(out, wildcard);
        else
            buffer_markup(out, machine->symbols.items[symbols[t]].name);
    }
    buffer_char(out, '"');
}

/* <transition from="A" read="1 *" write="0 *" move="L S" to="B"/>, for two tapes. */
static void write_transition(const struct machine *machine, const struct transition *transition,
                             const char *wildcard, struct buffer *out)
{
    buffer_add(out, "    <transition");
    write_attribute("from", machine->states.items[transition->from].name, out);
    write_symbols(machine, " read=\"", transition->read, wildcard, out);
    write_symbols(machine, " write=\"", transition->write, wildcard, out);
    buffer_add(out, " move=\"");
    for (size_t t = 0; t < machine->tape_count; t++) {
        if (t > 0)
            buffer_char(out, ' ');
        buffer_char(out, move_letter(transition->move[t]));
    }
    buffer_char(out, '"');
    write_attribute("to", machine->states.items[transition->to].name, out);
    buffer_add(out, "/>\n");
}

void machine_write_xml(const struct machine *machine, struct buffer *out)
{
    SCOPED(buffer) wildcard = {0};
    choose_wildcard(machine, &wildcard);
    buffer_add(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<turing-machine");
    if (*machine->name)
        write_attribute("name", machine->name, out);
    if (machine->nondeterministic)
        write_attribute("nondeterministic", "yes", out);
    buffer_add(out, ">\n");
    if (*machine->description)
        write_description(machine->description, out);
    write_alphabet(machine, buffer_text(&wildcard), out);
    write_states(machine, out);
    for (size_t t = 0; t < machine->tape_count; t++)
        write_tape(machine, &machine->tapes[t], out);
    buffer_add(out, "  <transitions>\n");
    for (size_t i = 0; i < machine->transitions.count; i++)
        write_transition(machine, &machine->transitions.items[i], wildcard.bytes, out);
    buffer_add(out, "  </transitions>\n</turing-machine>\n");
}
