/* Programs for Martin Ugarte's turingmachinesimulator.com.
 *
 *   header     = "name:" text | "init:" state | "accept:" state { "," state }
 *   transition = state { "," read } newline next { "," write } { "," move }
 *   move       = "<" | ">" | "-"
 *
 * There is one read, write and move for each tape. White space within a line means nothing, "//"
 * starts a comment, and "_" is the blank. Only a missing transition stops the machine, which then
 * accepts if its state is listed.
 */
#include "tmc/read/reader.h"

struct line {
    char *rest; /* the fields not yet taken, without white space or comment */
    size_t number;
    bool has_comment;
};

struct reader {
    struct reading *reading;
    size_t init_line, accept_line; /* 0 until there is such a header */
    const char *init;
    char *accept;
    size_t first_transition_line; /* of the transition that fixed the number of tapes, or 0 */
    struct transition transition; /* the one being read */
    size_t transition_line;       /* of its first half, while the second is awaited; otherwise 0 */
};

static void drop_spaces(char *text)
{
    char *kept = text;
    for (; *text; text++)
        if (!text_is_space(*text))
            *kept++ = *text;
    *kept = '\0';
}

static size_t count_fields(const char *text)
{
    size_t count = 1;
    for (; *text; text++)
        if (*text == ',')
            count++;
    return count;
}

/* Ends the next field in place and returns it. */
static const char *take_field(char **rest)
{
    char *field = *rest;
    *rest += strcspn(field, ",");
    if (**rest)
        *(*rest)++ = '\0';
    return field;
}

/* A symbol for each tape. */
static bool read_symbols(struct reading *reading, struct line *line, uint16_t symbols[])
{
    for (size_t t = 0; t < reading->machine->tape_count; t++) {
        const char *field = take_field(&line->rest);
        if (!*field)
            return REFUSE(reading, line->number, "a symbol is missing; write _ for the blank");
        if (!simulator_symbol(reading, field, line->number, &symbols[t]))
            return false;
    }
    return true;
}

/* state { "," read } */
static bool read_condition(struct reader *reader, struct line *line)
{
    struct reading *reading = reader->reading;
    struct machine *machine = reading->machine;
    const size_t tapes = count_fields(line->rest) - 1;
    if (tapes == 0)
        return REFUSE(reading, line->number,
                      "\"%.80s\" is neither name:, init: or accept:, nor the start of a "
                      "transition, such as q0,1; a comment starts with //",
                      line->rest);
    if (!reader->first_transition_line) {
        if (tapes > MOST_TAPES)
            return REFUSE(reading, line->number,
                          "this transition reads more than the limit of %d tapes", MOST_TAPES);
        machine->tape_count = tapes;
        reader->first_transition_line = line->number;
    }
    if (tapes != machine->tape_count)
        return REFUSE(reading, line->number,
                      "a transition starts with a state and a symbol for each tape: %zu fields, "
                      "as on line %zu, and not %zu",
                      machine->tape_count + 1, reader->first_transition_line, tapes + 1);
    reader->transition = (struct transition){.line = (uint32_t)line->number};
    reader->transition_line = line->number;
    return simulator_state(reading, take_field(&line->rest), line->number,
                           &reader->transition.from) &&
           read_symbols(reading, line, reader->transition.read);
}

static bool read_moves(struct reading *reading, struct line *line, int16_t moves[])
{
    const size_t tapes = reading->machine->tape_count;
    for (size_t t = 0; t < tapes; t++) {
        const char *field = take_field(&line->rest);
        if (strcmp(field, "<") == 0)
            moves[t] = MOVE_LEFT;
        else if (strcmp(field, ">") == 0)
            moves[t] = MOVE_RIGHT;
        else if (strcmp(field, "-") != 0)
            return REFUSE(reading, line->number, "\"%.80s\" is no move; write < or >, or - to stay",
                          field);
    }
    if (line->has_comment && moves[tapes - 1] != MOVE_STAY)
        WARN(reading, line->number,
             "the head moves as written, but on the site a comment after the last move "
             "may make it stay; give the comment a line of its own");
    return true;
}

/* A transition may be repeated, but not contradicted. */
static bool add_transition(struct reader *reader, size_t line)
{
    struct reading *reading = reader->reading;
    struct machine *machine = reading->machine;
    const struct transition *transition = &reader->transition;
    const uint32_t place = find_repeat(reading, transition, machine->transitions.count);
    if (place == MAP_ABSENT)
        return reading_add_transition(reading, transition);
    if (memcmp(&machine->transitions.items[place], transition, TRANSITION_MEANING_SIZE) == 0)
        return true;
    return REFUSE(reading, line,
                  "state %s has a different transition for the same symbols on line %u; remove "
                  "one of them",
                  machine->states.items[transition->from].name,
                  machine->transitions.items[place].line);
}

/* next { "," write } { "," move } */
static bool read_action(struct reader *reader, struct line *line)
{
    struct reading *reading = reader->reading;
    const size_t transition_line = reader->transition_line;
    const size_t wanted = 1 + 2 * reading->machine->tape_count;
    const size_t fields = count_fields(line->rest);
    if (fields != wanted)
        return REFUSE(reading, line->number,
                      "the transition of line %zu must go on with the next state, a symbol for "
                      "each tape and a move for each tape: %zu fields, and not %zu",
                      transition_line, wanted, fields);
    reader->transition_line = 0;
    return simulator_state(reading, take_field(&line->rest), line->number,
                           &reader->transition.to) &&
           read_symbols(reading, line, reader->transition.write) &&
           read_moves(reading, line, reader->transition.move) &&
           add_transition(reader, transition_line);
}

/* What follows `key` and a colon, or NULL if the line is not that header. */
static char *find_value(char *text, const char *key)
{
    const char *at = text_skip_space(text);
    if (!text_skip(&at, key) || *text_skip_space(at) != ':')
        return NULL;
    return strchr(text, ':') + 1;
}

static void read_name(struct machine *machine, const char *value)
{
    value = text_skip_space(value);
    const size_t length = text_trimmed_length(value, strlen(value));
    machine->name = arena_text(&machine->arena, value, length);
}

/* Records in `place` that "init:" or "accept:" is on this line. */
static void place_header(struct reading *reading, const struct line *line, size_t *place)
{
    if (*place)
        WARN(reading, line->number, "this header replaces that of line %zu", *place);
    if (line->has_comment)
        WARN(reading, line->number,
             "the comment is ignored, but the site may take it as part of the state's "
             "name; give it a line of its own");
    *place = line->number;
}

static bool read_line(struct reader *reader, char *text, size_t number)
{
    char *comment = strstr(text, "//");
    if (comment)
        *comment = '\0';
    const char *name = find_value(text, "name");
    if (name) {
        read_name(reader->reading->machine, name);
        return true;
    }

    drop_spaces(text);
    struct line line = {.rest = text, .number = number, .has_comment = comment != NULL};
    const char *init = find_value(text, "init");
    char *accept = find_value(text, "accept");
    if (init) {
        place_header(reader->reading, &line, &reader->init_line);
        reader->init = init;
    } else if (accept) {
        place_header(reader->reading, &line, &reader->accept_line);
        reader->accept = accept;
    } else if (*text && reader->transition_line) {
        return read_action(reader, &line);
    } else if (*text) {
        return read_condition(reader, &line);
    }
    return true;
}

/* The headers are applied after the transitions, so that a state which is new by then shows as a
 * slip. */
static bool find_header_state(struct reading *reading, const char *name, size_t line,
                              uint32_t *state)
{
    const size_t known = reading->machine->states.count;
    if (!simulator_state(reading, name, line, state))
        return false;
    if (*state >= known)
        WARN(reading, line, "no transition mentions the state \"%s\"; check its spelling", name);
    return true;
}

static bool apply_headers(struct reader *reader)
{
    struct reading *reading = reader->reading;
    struct machine *machine = reading->machine;
    if (!reader->init || !*reader->init || strchr(reader->init, ','))
        return REFUSE(reading, reader->init_line, "name one start state, as in \"init: q0\"");
    if (!find_header_state(reading, reader->init, reader->init_line, &machine->start))
        return false;
    while (reader->accept && *reader->accept) {
        const char *name = take_field(&reader->accept);
        uint32_t state = 0;
        if (!*name)
            continue;
        if (!find_header_state(reading, name, reader->accept_line, &state))
            return false;
        machine->states.items[state].accepts_if_stuck = true;
    }
    return true;
}

bool ugarte_read(struct reading *reading)
{
    static const struct input_habits habits = {.blanks = "", .dropped = " \t\r\n"};
    struct reader reader = {.reading = reading};
    char *text = arena_string(&reading->scratch, reading->text);
    size_t number = reading->first_line;
    uint16_t blank = 0;
    if (!simulator_symbol(reading, "_", number, &blank))
        return false;
    for (char *line = text_line(&text); line; line = text_line(&text), number++)
        if (!read_line(&reader, line, number))
            return false;
    if (reader.transition_line)
        return REFUSE(reading, reader.transition_line,
                      "this transition lacks its second line: the next state, what to write and "
                      "how to move");
    if (!apply_headers(&reader))
        return false;
    struct machine *machine = reading->machine;
    simulator_place_states(machine, machine->transitions.items, machine->transitions.count);
    simulator_check_states(reading, false);
    return simulator_input(reading, &habits, "", 0);
}
