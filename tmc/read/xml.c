/* Our own XML format, which machines/turing-machine.xsd also describes:
 *
 *   <turing-machine name="invert">
 *     <alphabet blank="_" any="*"> <symbol name="_"/> <symbol name="1"/> </alphabet>
 *     <states start="A"> <state name="A"/> <state name="Z" halt="yes"/> </states>
 *     <tape length="8" head="0">1_1</tape>
 *     <transitions> <transition from="A" read="1" write="_" move="R" to="Z"/> </transitions>
 *   </turing-machine>
 *
 * With several <tape> elements, read, write and move each list one item a tape.
 */
#include <strings.h>

#include "tmc/read/reader.h"

/* ---- Elements and attributes ----
 *
 * The file is first checked to have those that it should, and no others. */

/* Room for the longest list below, and the NULL that ends it. */
enum { MOST_WORDS = 6 };

/* What each element may hold. The root comes first. */
static const struct shape {
    const char *name, *attributes[MOST_WORDS], *children[MOST_WORDS];
    size_t required; /* how many of the attributes, from the first, must be there */
    bool has_text;
} shapes[] = {
    {"turing-machine",
     {"name", "nondeterministic"},
     .children = {"description", "alphabet", "states", "tape", "transitions"}},
    {"description", .has_text = true},
    {"alphabet", {"blank", "any"}, .required = 1, .children = {"symbol"}},
    {"symbol", {"name", "label"}, .required = 1},
    {"states", {"start"}, .required = 1, .children = {"state"}},
    {"state", {"name", "halt", "stuck", "label"}, .required = 1},
    {"tape", {"length", "head", "origin", "lead"}, .has_text = true},
    {"transitions", .children = {"transition"}},
    {"transition", {"from", "read", "move", "to", "write"}, .required = 4},
};

/* `word` names an attribute or element, as `kind` says, that was found in the element `holder`. */
static bool check_word(struct reading *reading, const struct element *at, const char *kind,
                       const char *word, const char *holder, const char *const allowed[])
{
    struct suggestion suggestion = {.word = word};
    for (size_t i = 0; allowed[i]; i++)
        if (strcmp(allowed[i], word) == 0)
            return true;
    for (size_t i = 0; allowed[i]; i++)
        suggestion_offer(&suggestion, allowed[i]);
    error_set(&reading->error, reading->machine->file, at->line, "unknown %s \"%.80s\"", kind,
              word);
    error_append(&reading->error, "%s", suggestion.hint);
    error_append(&reading->error, "; <%s> takes ", holder);
    if (!allowed[0]) {
        error_append(&reading->error, "none, so remove it");
        return false;
    }
    error_append(&reading->error, "%s", allowed[0]);
    for (size_t i = 1; allowed[i]; i++)
        error_append(&reading->error, ", %s", allowed[i]);
    return false;
}

/* The element's own name has been checked. */
static bool check_shape(struct reading *reading, const struct element *element)
{
    const struct shape *shape = shapes;
    while (!element_is(element, shape->name))
        shape++;
    for (const char **pair = element->attributes; *pair; pair += 2)
        if (!check_word(reading, element, "attribute", *pair, shape->name, shape->attributes))
            return false;
    for (size_t i = 0; i < shape->required; i++)
        if (!element_attribute(element, shape->attributes[i]))
            return REFUSE(reading, element->line, "<%s> needs the attribute %s=\"...\"",
                          shape->name, shape->attributes[i]);
    const char *text = text_skip_space(element->text);
    if (!shape->has_text && *text)
        return REFUSE(reading, element->line,
                      "<%s> holds the stray text \"%.*s\"; remove it, or make it a comment",
                      shape->name, text_shown(text_word_length(text)), text);
    for (const struct element *child = element->child; child; child = child->next)
        if (!check_word(reading, child, "element", child->name, shape->name, shape->children) ||
            !check_shape(reading, child))
            return false;
    return true;
}

/* Only <tape> may be repeated, and only <description> left out. */
static bool check_sections(struct reading *reading, const struct element *root)
{
    for (const struct element *child = root->child; child; child = child->next)
        if (!element_is(child, "tape") && element_child(root, child->name) != child)
            return REFUSE(reading, child->line, "a second <%s>; merge it with the first",
                          child->name);
    for (const char *const *section = shapes[0].children; *section; section++)
        if (strcmp(*section, "description") != 0 && !element_child(root, *section))
            return REFUSE(reading, root->line, "the machine has no <%s>; add one", *section);
    return true;
}

/* If this passes, every required element and attribute is there. */
static bool xml_check_schema(struct reading *reading, const struct element *root)
{
    return check_shape(reading, root) && check_sections(reading, root);
}

/* ---- Their values ---- */

struct reader {
    struct machine *machine;
    const char *wildcard; /* the word that stands for any symbol, or NULL */
    struct reading *reading;
};

/* Part of an attribute's value. It has no terminator. */
struct item {
    const char *text;
    size_t length;
};

static struct item whole(const char *text)
{
    return (struct item){text, strlen(text)};
}

static struct item trim(struct item item)
{
    while (item.length > 0 && text_is_space(*item.text)) {
        item.text++;
        item.length--;
    }
    item.length = text_trimmed_length(item.text, item.length);
    return item;
}

/* A name as written, or else without the space around it. */
static uint32_t find_name(const struct map *names, struct item name)
{
    const uint32_t exact = map_find(names, name.text, name.length);
    if (exact != MAP_ABSENT)
        return exact;
    name = trim(name);
    return map_find(names, name.text, name.length);
}

static bool refuse_state(const struct reader *reader, const struct element *element,
                         const char *name)
{
    const struct machine *machine = reader->machine;
    struct error *error = &reader->reading->error;
    error_set(error, machine->file, element->line, "the state \"%.*s\" is not declared",
              MOST_NAME_BYTES, name);
    error_append(error, "%s", machine_suggest_state(machine, name).hint);
    error_append(error, "; add it to <states>");
    return false;
}

static bool refuse_symbol(const struct reader *reader, const struct element *element,
                          struct item item)
{
    const struct machine *machine = reader->machine;
    struct error *error = &reader->reading->error;
    char name[MOST_NAME_BYTES + 1];
    snprintf(name, sizeof name, "%.*s", (int)item.length, item.text);
    struct suggestion suggestion = {.word = name};
    for (size_t i = 0; i < machine->symbols.count; i++)
        suggestion_offer(&suggestion, machine->symbols.items[i].name);
    error_set(error, machine->file, element->line, "the symbol \"%s\" is not declared", name);
    error_append(error, "%s", suggestion.hint);

    /* Other simulators take nothing for the blank, and * for any symbol, without being told. */
    if (item.length == 0)
        error_append(error, "; the blank is \"%s\"", machine->symbols.items[BLANK_SYMBOL].name);
    else
        error_append(error, "; add it to <alphabet>");
    if (!reader->wildcard && strcmp(name, "*") == 0)
        error_append(error, ", or make it the wildcard with <alphabet any=\"*\">");
    return false;
}

static bool read_state_name(const struct reader *reader, const struct element *element,
                            const char *attribute, uint32_t *state)
{
    const char *name = element_attribute(element, attribute);
    *state = find_name(&reader->machine->state_names, whole(name));
    if (*state == MAP_ABSENT)
        return refuse_state(reader, element, name);
    return true;
}

/* Whether the item is `word`, apart from the space around it. */
static bool item_is(struct item item, const char *word,
                    int (*compare)(const char *, const char *, size_t))
{
    const char *start = text_skip_space(item.text);
    const size_t length = strlen(word);
    return compare(start, word, length) == 0 &&
           text_skip_space(start + length) >= item.text + item.length;
}

static bool add_symbol(const struct reader *reader, const struct element *symbol)
{
    const char *name = element_attribute(symbol, "name");
    if (reader->wildcard && strcmp(name, reader->wildcard) == 0)
        return REFUSE(reader->reading, symbol->line,
                      "\"%s\" is both a symbol and the wildcard; change any=\"...\"", name);
    return machine_add_symbol(reader->machine, name, element_attribute(symbol, "label"),
                              symbol->line, &reader->reading->error);
}

/* The <symbol> of that name as written, or else without the space around it; or NULL. */
static const struct element *find_declaration(const struct element *alphabet, const char *name)
{
    for (const struct element *symbol = alphabet->child; symbol; symbol = symbol->next)
        if (strcmp(element_attribute(symbol, "name"), name) == 0)
            return symbol;
    for (const struct element *symbol = alphabet->child; symbol; symbol = symbol->next)
        if (item_is(whole(name), element_attribute(symbol, "name"), strncmp))
            return symbol;
    return NULL;
}

/* any="*". It must be one word, so that it can be an item in a list for several tapes. */
static bool read_wildcard(struct reader *reader, const struct element *alphabet)
{
    const char *any = element_attribute(alphabet, "any");
    if (!any)
        return true;
    const struct item word = trim(whole(any));
    if (word.length == 0 || text_word_length(word.text) != word.length)
        return REFUSE(reader->reading, alphabet->line,
                      "the wildcard must be one word, such as any=\"*\"");
    reader->wildcard = arena_text(&reader->machine->arena, word.text, word.length);
    return true;
}

/* <alphabet blank="NAME" any="WORD"?> { <symbol name="NAME" label="TEXT"?/> } </alphabet> */
static bool read_alphabet(struct reader *reader, const struct element *alphabet)
{
    /* Counted first, since the search for the blank reads its name once for each symbol. */
    size_t count = 0;
    for (const struct element *symbol = alphabet->child; symbol; symbol = symbol->next)
        if (++count > MOST_SYMBOLS)
            return REFUSE(reader->reading, symbol->line,
                          "the machine has more than the limit of %d symbols", MOST_SYMBOLS);
    const char *name = element_attribute(alphabet, "blank");
    const struct element *blank = find_declaration(alphabet, name);
    if (!blank)
        return REFUSE(reader->reading, alphabet->line,
                      "the blank \"%.80s\" is not declared; add a <symbol> with that name", name);
    if (!read_wildcard(reader, alphabet))
        return false;
    /* The blank is symbol 0, wherever it is declared. */
    if (!add_symbol(reader, blank))
        return false;
    for (const struct element *symbol = alphabet->child; symbol; symbol = symbol->next)
        if (symbol != blank && !add_symbol(reader, symbol))
            return false;
    return true;
}

/* halt="no", "yes", "accept" or "reject", in either letter case. */
static bool read_ending(const struct reader *reader, const struct element *state,
                        enum outcome *ending)
{
    static const struct {
        const char *word;
        enum outcome ending;
    } words[] = {
        {"no", OUTCOME_RUNNING},
        {"yes", OUTCOME_HALT},
        {"accept", OUTCOME_ACCEPT},
        {"reject", OUTCOME_REJECT},
    };
    const char *halt = element_attribute(state, "halt");
    if (!halt)
        halt = "no";
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (text_is_word(halt, words[i].word)) {
            *ending = words[i].ending;
            return true;
        }
    return REFUSE(reader->reading, state->line,
                  "halt=\"%.80s\" is not known; use yes, accept or reject", halt);
}

/* stuck="accept", on a state whose ending has been read. */
static bool read_stuck(const struct reader *reader, const struct element *element,
                       struct state *state)
{
    const char *stuck = element_attribute(element, "stuck");
    if (!stuck)
        return true;
    if (!text_is_word(stuck, "accept"))
        return REFUSE(reader->reading, element->line,
                      "stuck=\"%.80s\" is not known; use accept, or leave it out", stuck);
    if (state->ending != OUTCOME_RUNNING)
        return REFUSE(reader->reading, element->line,
                      "a halting state is never stuck; keep halt to end the run on entering "
                      "\"%s\", or stuck to end it only where no transition matches",
                      state->name);
    state->accepts_if_stuck = true;
    return true;
}

/* <states start="NAME"> { <state name="NAME" halt="..."? stuck="accept"? label="TEXT"?/> }
 * </states> */
static bool read_states(const struct reader *reader, const struct element *states)
{
    struct machine *machine = reader->machine;
    for (const struct element *state = states->child; state; state = state->next) {
        enum outcome ending = OUTCOME_RUNNING;
        if (!read_ending(reader, state, &ending))
            return false;
        if (!machine_add_state(machine, element_attribute(state, "name"),
                               element_attribute(state, "label"), state->line,
                               &reader->reading->error))
            return false;
        struct state *added = &machine->states.items[machine->states.count - 1];
        added->ending = ending;
        if (!read_stuck(reader, state, added))
            return false;
    }
    return read_state_name(reader, states, "start", &machine->start);
}

/* Leaves the number missing if the attribute is. */
static bool read_number(const struct reader *reader, const struct element *tape,
                        const char *attribute, uint32_t least, struct number *number)
{
    const char *text = element_attribute(tape, attribute);
    if (!text)
        return true;
    *number = number_parse_digits(text, &reader->machine->arena);
    if (!number->is_given || number->word < least)
        return REFUSE(reader->reading, tape->line,
                      "%s=\"%.80s\" must be a whole number from %u to the limit of %d (or more at "
                      "-O3), in digits",
                      attribute, text, least, MOST_CELLS);
    return true;
}

static bool read_places(const struct reader *reader, const struct element *element,
                        struct tape *tape)
{
    return read_number(reader, element, "length", 1, &tape->length) &&
           read_number(reader, element, "head", 0, &tape->head) &&
           read_number(reader, element, "origin", 0, &tape->origin);
}

static bool check_endless(const struct reader *reader, const struct element *element,
                          const struct tape *tape)
{
    const bool endless = machine_is_endless(reader->machine);
    if (endless == tape->length.is_given)
        return REFUSE(reader->reading, element->line,
                      "only some tapes have a length; give one to every <tape>, or to none");
    if (endless && element_attribute(element, "origin"))
        return REFUSE(reader->reading, element->line,
                      "a tape with no length has no cell for origin; add length, or use lead");
    return true;
}

/* Comes after the input, of which it counts a part. */
static bool read_lead(const struct reader *reader, const struct element *element, struct tape *tape)
{
    struct number lead = NO_NUMBER;
    if (!read_number(reader, element, "lead", 0, &lead))
        return false;
    if (lead.is_given && tape->origin.is_given)
        return REFUSE(reader->reading, element->line,
                      "origin and lead both place the input; keep one");
    if (lead.word > tape->input.count)
        return REFUSE(reader->reading, element->line,
                      "lead may be at most %zu, the length of the input", tape->input.count);
    tape->lead = (uint32_t)lead.word;
    return true;
}

/* <tape length="N"? head="N"? (origin="N" | lead="N")?> INPUT </tape>, once for each tape. */
static bool read_tapes(const struct reader *reader, const struct element *root)
{
    struct machine *machine = reader->machine;
    machine->tape_count = 0;
    for (const struct element *child = root->child; child; child = child->next) {
        if (!element_is(child, "tape"))
            continue;
        if (machine->tape_count == MOST_TAPES)
            return REFUSE(reader->reading, child->line,
                          "the machine has more than the limit of %d tapes", MOST_TAPES);
        struct tape *tape = &machine->tapes[machine->tape_count++];
        tape->line = child->line;
        if (!read_places(reader, child, tape) || !check_endless(reader, child, tape) ||
            !tape_read_input(reader->reading, tape, child->text, child->line) ||
            !read_lead(reader, child, tape))
            return false;
    }
    return true;
}

/* One item a tape. With one tape the whole value is the item, so that a name may hold a space. */
static bool split_items(const struct reader *reader, const struct element *element,
                        const char *attribute, struct item items[])
{
    const size_t tapes = reader->machine->tape_count;
    const char *text = element_attribute(element, attribute);
    if (tapes == 1) {
        items[0] = whole(text);
        return true;
    }
    size_t count = 0;
    for (text = text_skip_space(text); *text; count++) {
        const size_t length = text_word_length(text);
        if (count < tapes)
            items[count] = (struct item){text, length};
        text = text_skip_space(text + length);
    }
    if (count != tapes)
        return REFUSE(reader->reading, element->line,
                      "%s lists %zu item%s for %zu tapes; give one a tape, with spaces between",
                      attribute, count, count == 1 ? "" : "s", tapes);
    return true;
}

/* A symbol is tried first, since a name such as " * " differs from the wildcard only by its spaces.
 */
static bool read_symbol(const struct reader *reader, const struct element *element,
                        struct item item, uint16_t *symbol)
{
    const uint32_t found = find_name(&reader->machine->symbol_names, item);
    if (found != MAP_ABSENT)
        *symbol = (uint16_t)found;
    else if (reader->wildcard && item_is(item, reader->wildcard, strncmp))
        *symbol = ANY;
    else
        return refuse_symbol(reader, element, item);
    return true;
}

/* read="1 *" or write="0 1": a symbol or the wildcard for each tape. */
static bool read_symbols(const struct reader *reader, const struct element *element,
                         const char *attribute, uint16_t symbols[])
{
    const size_t tapes = reader->machine->tape_count;
    /* Only `write` may be left out, and then every cell keeps its symbol. */
    if (!element_attribute(element, attribute)) {
        for (size_t t = 0; t < tapes; t++)
            symbols[t] = ANY;
        return true;
    }
    struct item items[MOST_TAPES] = {{0}};
    if (!split_items(reader, element, attribute, items))
        return false;
    for (size_t t = 0; t < tapes; t++)
        if (!read_symbol(reader, element, items[t], &symbols[t]))
            return false;
    return true;
}

/* move="L R": a move for each tape, in either letter case. */
static bool read_moves(const struct reader *reader, const struct element *element, int16_t moves[])
{
    static const struct {
        const char *word;
        int16_t move;
    } words[] = {{"L", MOVE_LEFT},    {"R", MOVE_RIGHT},     {"S", MOVE_STAY},   {"N", MOVE_STAY},
                 {"left", MOVE_LEFT}, {"right", MOVE_RIGHT}, {"stay", MOVE_STAY}};
    struct item items[MOST_TAPES] = {{0}};
    if (!split_items(reader, element, "move", items))
        return false;
    for (size_t t = 0; t < reader->machine->tape_count; t++) {
        size_t i = 0;
        while (i < COUNT_OF(words) && !item_is(items[t], words[i].word, strncasecmp))
            i++;
        if (i == COUNT_OF(words))
            return REFUSE(reader->reading, element->line,
                          "the move \"%.*s\" is not known; use L, R or S",
                          text_shown(items[t].length), items[t].text);
        moves[t] = words[i].move;
    }
    return true;
}

/* A transition is dead if its state halts, or if an earlier one matches every read. */
static void warn_if_dead(struct reader *reader, const struct transition *transition, size_t line)
{
    const struct machine *machine = reader->machine;
    const struct state *from = &machine->states.items[transition->from];
    struct transition anything = {.from = transition->from};
    for (size_t t = 0; t < machine->tape_count; t++)
        anything.read[t] = ANY;
    const uint32_t wildcard = map_find(&reader->reading->places, &anything, TRANSITION_KEY_SIZE);
    const bool revived =
        reader->reading->overrides.accept_by_halting && from->ending != OUTCOME_REJECT;
    if (from->ending != OUTCOME_RUNNING && !revived)
        WARN_ONCE(reader->reading, line,
                  "this transition is never taken, since \"%s\" is a halting state", from->name);
    else if (wildcard != MAP_ABSENT && !machine->nondeterministic)
        WARN_ONCE(reader->reading, line,
                  "this transition is never taken, since the wildcard on line %u matches "
                  "first; move that one down",
                  machine->transitions.items[wildcard].line);
}

/* <transition from="STATE" read="..." write="..."? move="..." to="STATE"/> */
static bool read_transition(struct reader *reader, const struct element *element)
{
    const struct machine *machine = reader->machine;
    struct transition transition = {.line = (uint32_t)element->line};
    if (!read_state_name(reader, element, "from", &transition.from) ||
        !read_symbols(reader, element, "read", transition.read))
        return false;
    warn_if_dead(reader, &transition, element->line);
    const uint32_t earlier = find_repeat(reader->reading, &transition, machine->transitions.count);
    if (earlier != MAP_ABSENT && !machine->nondeterministic)
        return REFUSE(reader->reading, element->line,
                      "this clashes with the transition on line %u: both leave \"%s\" on reading "
                      "\"%.200s\"; remove one, or give <turing-machine> nondeterministic=\"yes\"",
                      machine->transitions.items[earlier].line,
                      machine->states.items[transition.from].name,
                      element_attribute(element, "read"));
    return read_symbols(reader, element, "write", transition.write) &&
           read_moves(reader, element, transition.move) &&
           read_state_name(reader, element, "to", &transition.to) &&
           reading_add_transition(reader->reading, &transition);
}

/* nondeterministic="yes" or "no" */
static bool read_nondeterminism(const struct reader *reader, const struct element *root)
{
    const char *word = element_attribute(root, "nondeterministic");
    if (!word || text_is_word(word, "no"))
        return true;
    if (!text_is_word(word, "yes"))
        return REFUSE(reader->reading, root->line,
                      "nondeterministic=\"%.80s\" is not known; use yes or no", word);
    reader->machine->nondeterministic = true;
    return true;
}

/* The sections may come in any order in the file. They are read in the order in which each needs
 * the others: input needs the alphabet, and transitions need everything. */
static bool read_machine(struct reader *reader, const struct element *root)
{
    struct machine *machine = reader->machine;
    if (!xml_check_schema(reader->reading, root) || !read_nondeterminism(reader, root) ||
        !read_alphabet(reader, element_child(root, "alphabet")) ||
        !read_states(reader, element_child(root, "states")) || !read_tapes(reader, root))
        return false;
    for (const struct element *child = element_child(root, "transitions")->child; child;
         child = child->next)
        if (!read_transition(reader, child))
            return false;
    const char *name = element_attribute(root, "name");
    if (name)
        machine->name = arena_string(&machine->arena, name);
    const struct element *description = element_child(root, "description");
    if (description)
        machine->description = arena_string(&machine->arena, description->text);
    return true;
}

bool xml_read(struct reading *reading, const struct element *root)
{
    return read_machine(&(struct reader){.machine = reading->machine, .reading = reading}, root);
}
