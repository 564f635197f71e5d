/* What the formats of the web simulators share. Their symbols are single characters that no file
 * declares, as JFLAP's are, and their input may hold characters that the table never mentions. */
#include "tmc/read/reader.h"

enum {
    CHARACTER_ROOM = 5, /* for UTF-8 and a terminator */
    OPEN_BOX = 0x2423,  /* the usual picture of a space; other pictures follow it */
};

/* White space cannot be a name in our format, so it is named by a picture and shown as itself. So
 * is a character whose name a picture has taken. */
static void choose_name(const struct machine *machine, const char *label, char name[CHARACTER_ROOM])
{
    snprintf(name, CHARACTER_ROOM, "%s", label);
    unsigned picture = OPEN_BOX;
    while (text_is_space(*name) || map_find(&machine->symbol_names, TEXT_KEY(name)) != MAP_ABSENT) {
        /* The UTF-8 of a character from U+2000 to U+2FFF. */
        snprintf(name, CHARACTER_ROOM, "\xe2%c%c", 0x80 | (picture >> 6 & 0x3f),
                 0x80 | (picture & 0x3f));
        picture++;
    }
}

/* The character is always the symbol's label, and usually its name too. */
bool character_symbol(struct reading *reading, const char *text, size_t line, uint16_t *symbol)
{
    struct machine *machine = reading->machine;
    char label[CHARACTER_ROOM] = {0};
    memcpy(label, text, text_character_length(text));
    uint32_t known = map_find(&machine->symbol_names, TEXT_KEY(label));
    if (known == MAP_ABSENT || strcmp(machine->symbols.items[known].label, label) != 0)
        known = find_label(machine, TEXT_KEY(label));
    if (known != MAP_ABSENT) {
        *symbol = (uint16_t)known;
        return true;
    }

    char name[CHARACTER_ROOM];
    choose_name(machine, label, name);
    *symbol = (uint16_t)machine->symbols.count;
    const char *own_label = strcmp(name, label) != 0 ? label : NULL;
    return machine_add_symbol(machine, name, own_label, line, &reading->error);
}

bool named_state(struct reading *reading, const char *name, size_t line, uint32_t *state)
{
    struct machine *machine = reading->machine;
    *state = map_find(&machine->state_names, TEXT_KEY(name));
    if (*state != MAP_ABSENT)
        return true;
    *state = (uint32_t)machine->states.count;
    return machine_add_state(machine, name, NULL, line, &reading->error);
}

bool simulator_symbol(struct reading *reading, const char *character, size_t line, uint16_t *symbol)
{
    if (!text_is_one_character(character))
        return REFUSE(reading, line, "a symbol is one character, and \"%.80s\" is not", character);
    return character_symbol(reading, character, line, symbol);
}

void simulator_place_states(struct machine *machine, const struct transition *transitions,
                            size_t count)
{
    while (count-- > 0)
        if (transitions[count].from < machine->states.count) /* and so is no wildcard */
            machine->states.items[transitions[count].from].line = transitions[count].line;
}

/* The first lines on which a transition leaves and enters a state, or 0. */
struct use {
    size_t left, entered;
};

static bool is_dead_end(const struct state *state, struct use use)
{
    return !use.left && state->ending == OUTCOME_RUNNING && !state->accepts_if_stuck;
}

/* One character for all that are easily taken for each other. */
static char fold(char character)
{
    character = text_upper(character);
    if (character == 'O')
        return '0';
    if (character == 'I' || character == 'L')
        return '1';
    return character;
}

static bool look_alike(const char *first, const char *second)
{
    for (; *first && fold(*first) == fold(*second); first++)
        second++;
    return !*first && !*second;
}

/* The name of a working state that this one may be a slip for, or NULL. */
static const char *find_meant(const struct machine *machine, const struct use *uses, size_t slip)
{
    enum { SHORTEST_WORD = 5 }; /* shorter names, such as q1 and q2, are close by design */
    const char *name = machine->states.items[slip].name;
    const bool is_word = strlen(name) >= SHORTEST_WORD && !strpbrk(name, "0123456789");
    struct suggestion suggestion = {.word = name};
    for (size_t i = 0; i < machine->states.count; i++) {
        const struct state *state = &machine->states.items[i];
        if (i == slip || is_dead_end(state, uses[i]))
            continue;
        if (look_alike(name, state->name))
            return state->name;
        if (is_word && !uses[slip].left)
            suggestion_offer(&suggestion, state->name);
    }
    return suggestion.best;
}

static bool names_verdict(const char *name)
{
    text_skip(&name, "q");
    name += strspn(name, "-_");
    return text_is_word(name, "accept") || text_is_word(name, "reject");
}

void simulator_check_states(struct reading *reading, bool halts_by_name)
{
    const struct machine *machine = reading->machine;
    SCOPED_MEMORY struct use *uses = memory_new(machine->states.count, sizeof *uses);
    for (size_t i = machine->transitions.count; i-- > 0;) {
        const struct transition *transition = &machine->transitions.items[i];
        uses[transition->from].left = transition->line;
        uses[transition->to].entered = transition->line;
    }
    size_t suspects = 0; /* bounded, since each is compared with every state */
    for (size_t i = 0; i < machine->states.count && suspects < MOST_WARNINGS; i++) {
        const struct state *state = &machine->states.items[i];
        const bool never_left = uses[i].entered && is_dead_end(state, uses[i]);
        const bool never_entered = uses[i].left && !uses[i].entered;
        if (i == machine->start || (!never_left && !never_entered))
            continue;
        suspects++;
        const char *meant = find_meant(machine, uses, i);
        if (meant)
            WARN(reading, never_left ? uses[i].entered : uses[i].left,
                 "no transition %s the state \"%s\"; check its spelling (did you mean \"%s\"?)",
                 never_left ? "leaves" : "enters", state->name, meant);
        else if (never_left && halts_by_name && !names_verdict(state->name))
            WARN(reading, uses[i].entered,
                 "no transition leaves the state \"%s\"; check its spelling, or begin its name "
                 "with \"halt\"",
                 state->name);
    }
}

static bool has_wildcard(const struct machine *machine)
{
    for (size_t i = 0; i < machine->transitions.count; i++)
        if (machine->transitions.items[i].read[0] == ANY)
            return true;
    return false;
}

static bool fill_tape(struct reading *reading, const struct input_habits *habits, struct tape *tape,
                      const char *word, size_t line)
{
    bool marked = false;
    for (; *word; text_next(&word)) {
        if (*word == habits->head_mark && !marked) {
            tape->lead = (uint32_t)tape->input.count;
            marked = true;
        }
        if (strchr(habits->dropped, *word))
            continue;
        uint16_t symbol = BLANK_SYMBOL;
        if (!strchr(habits->blanks, *word) && !character_symbol(reading, word, line, &symbol))
            return false;
        if (!tape_append(reading, tape, symbol, line))
            return false;
    }
    return true;
}

/* A character that is new to the alphabet is no error, since the sites run until they meet it.
 * Wildcards are there to read such characters, and typed_warn sees to those of --input. */
bool simulator_input(struct reading *reading, const struct input_habits *habits, const char *word,
                     size_t line)
{
    struct machine *machine = reading->machine;
    const struct texts *typed = &reading->overrides.inputs;
    reading->inputs_taken = true;
    if (typed->count == 0) {
        const size_t known = machine->symbols.count;
        const bool filled = fill_tape(reading, habits, &machine->tapes[0], word, line);
        for (size_t i = known; i < machine->symbols.count && !has_wildcard(machine); i++)
            WARN(reading, line, "the input has \"%s\", which the table never mentions",
                 machine->symbols.items[i].label);
        return filled;
    }
    /* Too many words are refused later, as they are for every format. */
    for (size_t i = 0; i < MIN(typed->count, machine->tape_count); i++)
        if (!fill_tape(reading, habits, &machine->tapes[i], typed->items[i], TYPED))
            return false;
    return true;
}
