/* Programs for Anthony Morphett's simulator.
 *
 *   line = [ state read write move next [ "!" ] ] [ ";" comment ]
 *   move = "l" | "r" | "*"
 *
 * "_" is the blank. "*" matches any state or symbol, and as write, move or next it changes nothing.
 * The start state is 0, and any state whose name begins with "halt" stops the run.
 */
#include "tmc/read/reader.h"

enum { STATE, READ, WRITE, MOVE, NEXT, BREAKPOINT, FIELDS };

/* "*" as a transition's state or next state. */
#define ANY_STATE UINT32_MAX

#define INPUT_MARK "$INITIAL_TAPE:"

struct line {
    size_t number;
    const char *fields[FIELDS];
    size_t count; /* of fields, which may be more than are kept */
};

struct reader {
    struct reading *reading;
    VECTOR(struct transition) transitions;
    const char *input;
    size_t input_line;
};

static void reader_free(struct reader *reader)
{
    free(reader->transitions.items);
}

static const struct keyword moves[] = {
    {"l", MOVE_LEFT}, {"r", MOVE_RIGHT}, {"*", MOVE_STAY}, {NULL, UNKNOWN_WORD}};

/* Why the line is no transition, or NULL if it is one. */
static const char *find_fault(const struct line *line)
{
    if (line->count <= NEXT)
        return "it has too few fields";
    if (line->count > FIELDS ||
        (line->count == FIELDS && strcmp(line->fields[BREAKPOINT], "!") != 0))
        return "it has too many fields";
    if (!text_is_one_character(line->fields[READ]) || !text_is_one_character(line->fields[WRITE]))
        return "a symbol must be one character";
    if (keyword_meaning(line->fields[MOVE], moves) == UNKNOWN_WORD)
        return "the move must be l, r or *";
    return NULL;
}

/* The site knows only that these states halt. Its examples give the verdict in the name. */
static enum outcome find_ending(const char *name)
{
    static const struct keyword verdicts[] = {
        {"accept", OUTCOME_ACCEPT}, {"reject", OUTCOME_REJECT}, {NULL, OUTCOME_HALT}};
    if (!text_skip(&name, "halt"))
        return OUTCOME_RUNNING;
    return (enum outcome)keyword_meaning(name + strspn(name, "-_"), verdicts);
}

static bool read_state(struct reading *reading, const char *name, size_t line, uint32_t *state)
{
    *state = ANY_STATE;
    if (strcmp(name, "*") == 0)
        return true;
    if (!named_state(reading, name, line, state))
        return false;
    reading->machine->states.items[*state].ending = find_ending(name);
    return true;
}

static bool read_symbol(struct reading *reading, const char *text, size_t line, uint16_t *symbol)
{
    *symbol = ANY;
    return *text == '*' || character_symbol(reading, text, line, symbol);
}

/* A later transition for the same state and symbol replaces the earlier. */
static void keep_transition(struct reader *reader, const struct transition *transition,
                            const struct line *line)
{
    const uint32_t fresh = (uint32_t)reader->transitions.count;
    const uint32_t place =
        map_add(&reader->reading->places, transition, TRANSITION_KEY_SIZE, fresh);
    if (place >= fresh) {
        VECTOR_PUSH(reader->transitions, *transition);
        return;
    }
    struct transition *earlier = &reader->transitions.items[place];
    if (memcmp(earlier, transition, TRANSITION_MEANING_SIZE) != 0)
        WARN(reader->reading, transition->line,
             "state %s already has a transition for %s, on line %u; the last one wins, as on "
             "the site",
             line->fields[STATE], line->fields[READ], earlier->line);
    *earlier = *transition;
}

/* state read write move next */
static bool read_transition(struct reader *reader, const struct line *line)
{
    struct reading *reading = reader->reading;
    const size_t number = line->number;
    if (reader->transitions.count == MOST_TRANSITIONS)
        return REFUSE(reading, number, "the machine has more than the limit of %d transitions",
                      MOST_TRANSITIONS);
    struct transition transition = {.move = {keyword_meaning(line->fields[MOVE], moves)},
                                    .line = (uint32_t)number};
    if (!read_state(reading, line->fields[STATE], number, &transition.from) ||
        !read_symbol(reading, line->fields[READ], number, &transition.read[0]) ||
        !read_symbol(reading, line->fields[WRITE], number, &transition.write[0]) ||
        !read_state(reading, line->fields[NEXT], number, &transition.to))
        return false;

    if (find_ending(line->fields[STATE]))
        WARN(reading, number,
             "this transition is never used, since the run stops in %s, as in any state whose "
             "name begins with \"halt\"",
             line->fields[STATE]);
    else
        keep_transition(reader, &transition, line);
    return true;
}

static void read_comment(struct reader *reader, const char *comment, size_t number)
{
    const char *mark = strstr(comment, INPUT_MARK);
    if (mark) {
        if (reader->input_line)
            WARN(reader->reading, number, "this input replaces that of line %zu",
                 reader->input_line);
        reader->input = text_skip_space(mark + strlen(INPUT_MARK));
        reader->input_line = number;
    }
    /* Some courses head a program with ";S" if it is for Sipser's tape. */
    if (number == reader->reading->first_line && text_is_word(comment, "S"))
        WARN(reader->reading, number,
             "if ;S asks for a tape with a left end, it is ignored, as on the site; the "
             "tape is endless both ways");
}

static bool read_line(struct reader *reader, char *text, size_t number)
{
    struct line line = {.number = number};
    line.count = split_words(strsep(&text, ";"), line.fields, FIELDS);
    if (text) /* goes on after a semicolon */
        read_comment(reader, text, number);
    if (line.count == 0)
        return true;
    const char *fault = find_fault(&line);
    if (!fault)
        return read_transition(reader, &line);
    if (*line.fields[0] == '#')
        WARN_ONCE(reader->reading, number,
                  "this line and others that start with # are skipped as malformed, as "
                  "on the site; start a comment with ;");
    else
        WARN(reader->reading, number,
             "this line is skipped, as on the site: %s; write STATE READ WRITE MOVE "
             "NEXT, or start a comment with ;",
             fault);
    return true;
}

static bool has_transition(const struct reading *reading, uint32_t state, uint16_t symbol)
{
    const struct transition key = {.from = state, .read = {symbol}};
    return map_find(&reading->places, &key, TRANSITION_KEY_SIZE) != MAP_ABSENT;
}

static bool add_transition(struct reading *reading, struct transition transition, uint32_t state)
{
    transition.from = state;
    if (transition.to == ANY_STATE)
        transition.to = state;
    return reading_add_transition(reading, &transition);
}

/* A transition for "*" goes to each running state that has nothing of its own for the symbol. */
static bool add_to_states(struct reading *reading, const struct transition *written)
{
    if (written->from != ANY_STATE)
        return add_transition(reading, *written, written->from);
    const struct machine *machine = reading->machine;
    for (uint32_t state = 0; state < machine->states.count; state++) {
        if (machine->states.items[state].ending || has_transition(reading, state, ANY) ||
            has_transition(reading, state, written->read[0]))
            continue;
        if (!add_transition(reading, *written, state))
            return false;
    }
    return true;
}

/* The site prefers a named symbol to "*" wherever it stands; a machine takes its first match. */
static bool add_transitions(struct reader *reader, bool reading_any)
{
    for (size_t i = 0; i < reader->transitions.count; i++) {
        const struct transition *written = &reader->transitions.items[i];
        if ((written->read[0] == ANY) == reading_any && !add_to_states(reader->reading, written))
            return false;
    }
    return true;
}

/* The page has a box for another start state, which is not saved with the program. */
static void check_start(struct reading *reading)
{
    const struct machine *machine = reading->machine;
    if (reading->overrides.start)
        return;
    for (size_t i = 0; i < machine->transitions.count; i++)
        if (machine->transitions.items[i].from == machine->start)
            return;
    WARN(reading, reading->first_line,
         "the machine starts in state 0, which has no transitions; --start names another");
}

bool morphett_read(struct reading *reading)
{
    static const struct input_habits habits = {.blanks = " ", .dropped = "*\r\n", .head_mark = '*'};
    SCOPED(reader) reader = {.reading = reading, .input = ""};
    size_t number = reading->first_line;
    if (!machine_add_symbol(reading->machine, "_", NULL, number, &reading->error) ||
        !named_state(reading, "0", number, &reading->machine->start))
        return false;
    for (char *rest = arena_string(&reading->scratch, reading->text); *rest; number++)
        if (!read_line(&reader, text_line(&rest), number))
            return false;
    if (!add_transitions(&reader, false) || !add_transitions(&reader, true))
        return false;
    simulator_place_states(reading->machine, reader.transitions.items, reader.transitions.count);
    check_start(reading);
    simulator_check_states(reading, true);
    return simulator_input(reading, &habits, reader.input, reader.input_line);
}
