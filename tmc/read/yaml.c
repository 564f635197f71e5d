/* Machines for Andy Li's turingmachine.io, bare or exported as a string under "source code".
 *
 *   input: '1011'                    optional
 *   blank: ' '
 *   start state: right
 *   synonyms:                        optional: names for instructions
 *     finish: {write: 1, L: done}
 *   table:
 *     right:
 *       [0, 1]: R                    symbols: L | R | synonym | {write: symbol, L or R: state}
 *       ' ': finish
 *     done:                          a state without transitions halts
 *
 * The site types an unquoted scalar before it makes text of it. Here it stays as written, with a
 * warning where that makes a difference.
 */
#include <regex.h>

#include "tmc/read/reader.h"

/* An instruction's next state where it names none. */
#define SAME_STATE UINT32_MAX

struct reader {
    struct reading *reading;
    struct map numbered_states; /* from a number to the state whose unquoted name has that value */
    struct map synonym_names;   /* to places in `synonyms` */
    VECTOR(struct transition) synonyms;
};

/* Whether the node is an unquoted integer, such as 7, 07 or +7. */
static bool read_integer(const struct node *node, long long *value)
{
    char *end = NULL;
    *value = strtoll(node->text, &end, 0);
    return node->is_plain && end != node->text && !*end;
}

/* The text of a scalar that stands for a symbol. */
static const char *symbol_text(struct reading *reading, const struct node *node)
{
    long long value = 0;
    if (read_integer(node, &value) && node->text[1] && value >= 0 && value <= 9) {
        WARN(reading, node->line, "%.80s is read as the symbol %lld, as on the site", node->text,
             value);
        return arena_format(&reading->scratch, "%lld", value);
    }
    if (node->is_plain && strcmp(node->text, "~") == 0)
        WARN(reading, node->line,
             "~ is taken as a symbol, but the site reads it as null; write '~'");
    return node->text;
}

/* The value of "blank" or "write". */
static bool read_symbol(struct reading *reading, const struct node *node, uint16_t *symbol)
{
    if (node->kind != NODE_SCALAR || !*node->text)
        return REFUSE(reading, node->line,
                      "a symbol is missing; put a space or punctuation in quotes, as ' '");
    return simulator_symbol(reading, symbol_text(reading, node), node->line, symbol);
}

static bool find_state(struct reader *reader, const struct node *name, uint32_t *state)
{
    struct reading *reading = reader->reading;
    const struct machine *machine = reading->machine;
    if (name->kind != NODE_SCALAR)
        return REFUSE(reading, name->line, "a state's name cannot be a list or a map");
    *state = map_find(&machine->state_names, TEXT_KEY(name->text));
    /* To the site, 01 and 1 are one state. */
    long long value = 0;
    if (*state == MAP_ABSENT && read_integer(name, &value))
        *state = map_find(&reader->numbered_states, &value, sizeof value);
    if (*state == MAP_ABSENT)
        return REFUSE(
            reading, name->line,
            "the state \"%.80s\" is not in the table; add it, with no transitions if it halts%s",
            name->text, machine_suggest_state(machine, name->text).hint);
    return true;
}

static int16_t find_move(const struct node *node)
{
    if (node->kind == NODE_SCALAR && strcmp(node->text, "L") == 0)
        return MOVE_LEFT;
    if (node->kind == NODE_SCALAR && strcmp(node->text, "R") == 0)
        return MOVE_RIGHT;
    return MOVE_STAY;
}

/* { [ "write": symbol ], ("L" | "R") [ ":" state ] } */
static bool read_instruction_map(struct reader *reader, const struct node *map,
                                 struct transition *transition)
{
    struct reading *reading = reader->reading;
    for (size_t i = 0; i < map->count; i += 2) {
        const struct node *key = map->items[i];
        const struct node *value = map->items[i + 1];
        if (strcmp(key->text, "write") == 0) {
            if (!read_symbol(reading, value, &transition->write[0]))
                return false;
            continue;
        }
        if (find_move(key) == MOVE_STAY)
            return REFUSE(reading, key->line,
                          "an instruction has write, L or R, and not \"%.80s\"; a space "
                          "follows each colon, as in {write: 1, R: next}",
                          key->text);
        if (transition->move[0] != MOVE_STAY)
            return REFUSE(reading, key->line, "an instruction has L or R, but not both");
        transition->move[0] = find_move(key);
        if (!node_is_null(value) && !find_state(reader, value, &transition->to))
            return false;
    }
    if (transition->move[0] == MOVE_STAY)
        return REFUSE(reading, map->line,
                      "this instruction needs L or R, since the head cannot stay");
    return true;
}

/* "L" | "R" | synonym | map */
static bool read_instruction(struct reader *reader, const struct node *node,
                             struct transition *transition)
{
    *transition = (struct transition){.write = {ANY}, .move = {find_move(node)}, .to = SAME_STATE};
    if (transition->move[0] != MOVE_STAY)
        return true;
    if (node->kind == NODE_MAP)
        return read_instruction_map(reader, node, transition);
    const uint32_t place = map_find(&reader->synonym_names, TEXT_KEY(node->text));
    if (node->kind != NODE_SCALAR || place >= reader->synonyms.count) /* as MAP_ABSENT is */
        return REFUSE(reader->reading, node->line,
                      "\"%.80s\" is no instruction; write L, R, a name from \"synonyms\", "
                      "or a map such as {write: 1, R: next}",
                      node->text);
    *transition = reader->synonyms.items[place];
    return true;
}

static bool read_synonyms(struct reader *reader, const struct node *map)
{
    if (!map || node_is_null(map))
        return true;
    if (map->kind != NODE_MAP)
        return REFUSE(reader->reading, map->line,
                      "\"synonyms\" maps names to instructions, as in \"done: {R: end}\"");
    for (size_t i = 0; i < map->count; i += 2) {
        const struct node *name = map->items[i];
        struct transition transition;
        if (!read_instruction(reader, map->items[i + 1], &transition))
            return false;
        if (find_move(name) != MOVE_STAY)
            WARN(reader->reading, name->line,
                 "this synonym is ignored, as on the site: %s keeps its meaning", name->text);
        map_add(&reader->synonym_names, TEXT_KEY(name->text), (uint32_t)reader->synonyms.count);
        VECTOR_PUSH(reader->synonyms, transition);
    }
    return true;
}

/* JavaScript lists such keys before all others, so they lose to any other that has the digit. */
static bool is_lone_digit(const struct node *key)
{
    return text_is_digit(key->text[0]) && !key->text[1];
}

/* Gives the row a transition for one symbol of `key`. Where keys overlap, the later wins. */
static bool put_transition(struct reading *reading, struct transition row[], const struct node *key,
                           const char *character, struct transition transition)
{
    if (!text_is_one_character(character)) {
        WARN(reading, key->line,
             "\"%.80s\" never matches, since a symbol is one character; list several as "
             "[a, b], and write a space as ' '",
             character);
        return true;
    }
    if (!character_symbol(reading, character, key->line, &transition.read[0]))
        return false;
    const uint16_t symbol = transition.read[0];
    if (transition.write[0] == ANY)
        transition.write[0] = symbol;

    struct transition *earlier = &row[symbol];
    if (earlier->line && memcmp(earlier, &transition, TRANSITION_MEANING_SIZE) != 0) {
        const bool loses = is_lone_digit(key);
        WARN(reading, key->line,
             "\"%s\" already has a transition on line %u; that of line %u wins, as on the site",
             character, earlier->line, loses ? earlier->line : transition.line);
        if (loses)
            return true;
    }
    *earlier = transition;
    return true;
}

/* One scalar of a key, which commas part further: '0,1' is two symbols, and ',' is the comma. */
static bool put_transitions(struct reading *reading, struct transition row[],
                            const struct node *key, const struct node *scalar,
                            const struct transition *transition)
{
    const char *text = symbol_text(reading, scalar);
    SCOPED(buffer) part = {0};
    do {
        size_t length = strcspn(text, ",");
        if (*text == ',' && (text[1] == ',' || !text[1]))
            length = 1;
        if (*text == ' ' && length == 2) {
            WARN(reading, key->line,
                 "the space before %c is dropped, but with it the site never matches", text[1]);
            text++;
            length--;
        }
        part.length = 0;
        buffer_bytes(&part, text, length);
        if (!put_transition(reading, row, key, buffer_text(&part), *transition))
            return false;
        text += length;
        if (*text)
            text++;
    } while (*text);
    return true;
}

/* (symbols | [ symbols, ... ]) ":" instruction */
static bool read_entry(struct reader *reader, struct transition row[], uint32_t state,
                       const struct node *key, const struct node *instruction)
{
    struct reading *reading = reader->reading;
    struct transition transition;
    if (!read_instruction(reader, instruction, &transition))
        return false;
    transition.from = state;
    transition.line = (uint32_t)key->line;
    if (transition.to == SAME_STATE)
        transition.to = state;
    if (key->kind != NODE_LIST)
        return put_transitions(reading, row, key, key, &transition);
    for (size_t i = 0; i < key->count; i++)
        if (!put_transitions(reading, row, key, key->items[i], &transition))
            return false;
    return true;
}

static bool read_row(struct reader *reader, uint32_t state, const struct node *map)
{
    struct reading *reading = reader->reading;
    struct machine *machine = reading->machine;
    if (map->kind != NODE_MAP && !node_is_null(map))
        return REFUSE(reading, map->line,
                      "the state \"%s\" must map symbols to instructions, as in \"0: R\", "
                      "or be empty",
                      machine->states.items[state].name);
    if (map->count == 0) {
        machine->states.items[state].ending = OUTCOME_HALT;
        return true;
    }
    struct transition row[MOST_SYMBOLS] = {0}; /* by the symbol read; no line where there is none */
    for (size_t i = 0; i < map->count; i += 2)
        if (!read_entry(reader, row, state, map->items[i], map->items[i + 1]))
            return false;
    for (size_t i = 0; i < machine->symbols.count; i++)
        if (row[i].line && !reading_add_transition(reading, &row[i]))
            return false;
    return true;
}

static bool declare_states(struct reader *reader, const struct node *table)
{
    if (table->kind != NODE_MAP)
        return REFUSE(reader->reading, table->line,
                      "\"table\" needs states under it, each indented and with a colon");
    for (size_t i = 0; i < table->count; i += 2) {
        const struct node *name = table->items[i];
        uint32_t state = 0;
        long long value = 0;
        if (!named_state(reader->reading, name->text, name->line, &state))
            return false;
        if (read_integer(name, &value))
            map_add(&reader->numbered_states, &value, sizeof value, state);
    }
    return true;
}

static bool matches(const char *pattern, const char *text)
{
    regex_t compiled;
    if (regcomp(&compiled, pattern, REG_EXTENDED | REG_NOSUB) != 0)
        memory_exhausted();
    const bool matched = regexec(&compiled, text, 0, NULL, 0) == 0;
    regfree(&compiled);
    return matched;
}

/* What the site takes an unquoted input for, if that may change it; or NULL. Only a short decimal
 * integer is sure to come back from JavaScript as it was written. */
static const char *type_on_site(const struct node *input)
{
    static const char number[] = "^[-+]?(0b[01_]+|0x[0-9a-fA-F_]+|0[0-7_]*|"
                                 "([1-9]|_+[0-9])[0-9_]*(:[0-5]?[0-9])*|"
                                 "([0-9][0-9_]*\\.[0-9_]*|\\.[0-9_]+)([eE][-+][0-9]+)?)$";
    if (!input->is_plain || matches("^-?[1-9][0-9]{0,14}$", input->text))
        return NULL;
    if (matches(number, input->text))
        return "a number";
    if (matches("^[0-9]{4}-[0-9]{2}-[0-9]{2}$", input->text))
        return "a date";
    if (matches("^(True|TRUE|false|False|FALSE)$", input->text))
        return "a truth value";
    return NULL;
}

static bool read_input(struct reading *reading, const struct node *input)
{
    static const struct input_habits habits = {.blanks = "", .dropped = "\r\n"};
    const bool is_replaced = reading->overrides.inputs.count > 0;
    if (!input || node_is_null(input) || is_replaced)
        return simulator_input(reading, &habits, "", 0);
    if (input->kind != NODE_SCALAR)
        return REFUSE(reading, input->line, "the input is a string; put it in quotes");
    const char *type = type_on_site(input);
    if (type)
        WARN(reading, input->line,
             "the input %.80s is taken as written, but the site reads it as %s, "
             "which can change it (0011 is octal, and 0 is no input); put it in quotes",
             input->text, type);
    return simulator_input(reading, &habits, input->text, input->line);
}

/* The site ignores other keys, but such a key may be a misspelt "input", or the name of a state
 * that has lost its indentation. */
static void warn_of_other_keys(struct reading *reading, const struct node *root)
{
    static const char *const known[] = {"name",     "input", "blank", "start state",
                                        "synonyms", "table", NULL};
    for (size_t i = 0; i < root->count; i += 2)
        if (!is_listed(root->items[i]->text, known))
            WARN(reading, root->items[i]->line, "the key \"%.80s\" is ignored, as on the site",
                 root->items[i]->text);
}

static bool read_machine(struct reader *reader, const struct node *root)
{
    struct reading *reading = reader->reading;
    if (root->kind == NODE_MAP)
        warn_of_other_keys(reading, root);
    static const char *const required[] = {"blank", "start state", "table"};
    for (size_t i = 0; i < COUNT_OF(required); i++)
        if (!node_find(root, required[i]))
            return REFUSE(reading, root->line,
                          "\"%s:\" is missing; a machine for turingmachine.io has blank, "
                          "start state and table, indented alike",
                          required[i]);

    const struct node *table = node_find(root, "table");
    uint16_t blank = 0;
    if (!read_symbol(reading, node_find(root, "blank"), &blank) || !declare_states(reader, table) ||
        !find_state(reader, node_find(root, "start state"), &reading->machine->start) ||
        !read_synonyms(reader, node_find(root, "synonyms")))
        return false;
    for (uint32_t state = 0; state < table->count / 2; state++)
        if (!read_row(reader, state, table->items[2 * (size_t)state + 1]))
            return false;
    return read_input(reading, node_find(root, "input"));
}

bool yaml_read(struct reading *reading)
{
    const struct node *exported = NULL;
    const struct node *root = yaml_tree_parse(reading, &exported);
    if (!root)
        return false;
    const struct node *name = node_find(root, "name");
    if (name)
        reading->machine->name = arena_string(&reading->machine->arena, name->text);
    struct reader reader = {.reading = reading};
    const bool read = read_machine(&reader, exported ? exported : root);
    map_free(&reader.numbered_states);
    map_free(&reader.synonym_names);
    free(reader.synonyms.items);
    return read;
}
