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

/* What the lines so far have left for later. */
struct pending {
    struct line init, accept;     /* after the colon; all zeros until there is such a header */
    struct transition transition; /* whose second half is awaited, if it has a line */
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

/* A symbol for each tape. */
static bool read_symbols(struct reading *reading, struct line *line, uint16_t symbols[])
{
    for (size_t t = 0; t < reading->machine->tape_count; t++) {
        const char *field = strsep(&line->rest, ",");
        if (!*field)
            return REFUSE(reading, line->number, "a symbol is missing; write _ for the blank");
        if (!simulator_symbol(reading, field, line->number, &symbols[t]))
            return false;
    }
    return true;
}

/* state { "," read } */
static bool read_condition(struct reading *reading, struct line *line,
                           struct transition *transition)
{
    struct machine *machine = reading->machine;
    const size_t tapes = count_fields(line->rest) - 1;
    if (tapes == 0)
        return REFUSE(reading, line->number,
                      "\"%.80s\" is neither name:, init: or accept:, nor the start of a "
                      "transition, such as q0,1; a comment starts with //",
                      line->rest);
    if (machine->transitions.count == 0) {
        if (tapes > MOST_TAPES)
            return REFUSE(reading, line->number,
                          "this transition reads more than the limit of %d tapes", MOST_TAPES);
        machine->tape_count = tapes;
    } else if (tapes != machine->tape_count) {
        return REFUSE(reading, line->number,
                      "a transition starts with a state and a symbol for each tape: %zu fields, "
                      "as on line %u, and not %zu",
                      machine->tape_count + 1, machine->transitions.items[0].line, tapes + 1);
    }
    transition->line = (uint32_t)line->number;
    return named_state(reading, strsep(&line->rest, ","), line->number, &transition->from) &&
           read_symbols(reading, line, transition->read);
}

static bool read_moves(struct reading *reading, struct line *line, int16_t moves[])
{
    static const struct keyword signs[] = {
        {"<", MOVE_LEFT}, {">", MOVE_RIGHT}, {"-", MOVE_STAY}, {NULL, UNKNOWN_WORD}};
    const size_t tapes = reading->machine->tape_count;
    for (size_t t = 0; t < tapes; t++) {
        const char *field = strsep(&line->rest, ",");
        moves[t] = keyword_meaning(field, signs);
        if (moves[t] == UNKNOWN_WORD)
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
static bool add_transition(struct reading *reading, const struct transition *transition)
{
    const struct machine *machine = reading->machine;
    const uint32_t fresh = (uint32_t)machine->transitions.count;
    const uint32_t place = map_add(&reading->places, transition, TRANSITION_KEY_SIZE, fresh);
    if (place == fresh)
        return reading_add_transition(reading, transition);
    if (memcmp(&machine->transitions.items[place], transition, TRANSITION_MEANING_SIZE) == 0)
        return true;
    return REFUSE(reading, transition->line,
                  "state %s has a different transition for the same symbols on line %u; remove "
                  "one of them",
                  machine->states.items[transition->from].name,
                  machine->transitions.items[place].line);
}

/* next { "," write } { "," move } */
static bool read_action(struct reading *reading, struct line *line, struct transition transition)
{
    const size_t wanted = 1 + 2 * reading->machine->tape_count;
    const size_t fields = count_fields(line->rest);
    if (fields != wanted)
        return REFUSE(reading, line->number,
                      "the transition of line %u must go on with the next state, a symbol for "
                      "each tape and a move for each tape: %zu fields, and not %zu",
                      transition.line, wanted, fields);
    return named_state(reading, strsep(&line->rest, ","), line->number, &transition.to) &&
           read_symbols(reading, line, transition.write) &&
           read_moves(reading, line, transition.move) && add_transition(reading, &transition);
}

static bool is_header(const char *text, const char *key)
{
    text = text_skip_space(text);
    return text_skip(&text, key) && *text_skip_space(text) == ':';
}

/* "init:" or "accept:", whose value is kept for later. */
static void keep_header(struct reading *reading, struct line line, struct line *header)
{
    if (header->number)
        WARN(reading, line.number, "this header replaces that of line %zu", header->number);
    if (line.has_comment)
        WARN(reading, line.number,
             "the comment is ignored, but the site may take it as part of the state's "
             "name; give it a line of its own");
    strsep(&line.rest, ":");
    *header = line;
}

static bool read_line(struct reading *reading, struct pending *pending, char *text, size_t number)
{
    char *comment = strstr(text, "//");
    if (comment)
        *comment = '\0';
    if (is_header(text, "name")) {
        reading->machine->name = copy_trimmed(&reading->machine->arena, strchr(text, ':') + 1);
        return true;
    }

    drop_spaces(text);
    struct line line = {.rest = text, .number = number, .has_comment = comment != NULL};
    if (is_header(text, "init")) {
        keep_header(reading, line, &pending->init);
    } else if (is_header(text, "accept")) {
        keep_header(reading, line, &pending->accept);
    } else if (*text && pending->transition.line) {
        const struct transition begun = pending->transition;
        pending->transition.line = 0;
        return read_action(reading, &line, begun);
    } else if (*text) {
        return read_condition(reading, &line, &pending->transition);
    }
    return true;
}

/* The headers are applied after the transitions, so that a state which is still new by then can be
 * seen to be a slip. */
static bool find_header_state(struct reading *reading, const char *name, size_t line,
                              uint32_t *state)
{
    const size_t known = reading->machine->states.count;
    if (!named_state(reading, name, line, state))
        return false;
    if (*state >= known)
        WARN(reading, line, "no transition mentions the state \"%s\"; check its spelling", name);
    return true;
}

static bool apply_headers(struct reading *reading, struct line init, struct line accept)
{
    struct machine *machine = reading->machine;
    if (!init.rest || !*init.rest || strchr(init.rest, ','))
        return REFUSE(reading, init.number, "name one start state, as in \"init: q0\"");
    if (!find_header_state(reading, init.rest, init.number, &machine->start))
        return false;
    while (accept.rest) {
        const char *name = strsep(&accept.rest, ",");
        uint32_t state = 0;
        if (!*name)
            continue;
        if (!find_header_state(reading, name, accept.number, &state))
            return false;
        machine->states.items[state].accepts_if_stuck = true;
    }
    return true;
}

bool ugarte_read(struct reading *reading)
{
    static const struct input_habits habits = {.blanks = "", .dropped = " \t\r\n"};
    struct machine *machine = reading->machine;
    struct pending pending = {0};
    size_t number = reading->first_line;
    if (!machine_add_symbol(machine, "_", NULL, number, &reading->error))
        return false;
    for (char *rest = arena_string(&reading->scratch, reading->text); *rest; number++)
        if (!read_line(reading, &pending, text_line(&rest), number))
            return false;
    if (pending.transition.line)
        return REFUSE(reading, pending.transition.line,
                      "this transition lacks its second line: the next state, what to write and "
                      "how to move");
    if (!apply_headers(reading, pending.init, pending.accept))
        return false;
    simulator_place_states(machine, machine->transitions.items, machine->transitions.count);
    simulator_check_states(reading, false);
    return simulator_input(reading, &habits, "", 0);
}
