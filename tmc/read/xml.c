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
    if (is_listed(word, allowed))
        return true;
    struct suggestion suggestion = {.word = word};
    SCOPED(buffer) list = {0};
    for (size_t i = 0; allowed[i]; i++) {
        suggestion_offer(&suggestion, allowed[i]);
        buffer_format(&list, "%s%s", i > 0 ? ", " : "", allowed[i]);
    }
    return REFUSE(reading, at->line, "unknown %s \"%.80s\"%s; <%s> takes %s", kind, word,
                  suggestion.hint, holder, allowed[0] ? buffer_text(&list) : "none, so remove it");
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

/* ---- Their values ---- */

/* A name as written, or else without the space around it. */
static uint32_t find_name(const struct map *names, const char *name)
{
    const uint32_t exact = map_find(names, TEXT_KEY(name));
    if (exact != MAP_ABSENT)
        return exact;
    name = text_skip_space(name);
    return map_find(names, name, text_trimmed_length(name, strlen(name)));
}

static bool read_state_name(struct reading *reading, const struct element *element,
                            const char *attribute, uint32_t *state)
{
    const char *name = element_attribute(element, attribute);
    *state = find_name(&reading->machine->state_names, name);
    if (*state == MAP_ABSENT)
        return REFUSE(reading, element->line,
                      "the state \"%.*s\" is not declared%s; add it to <states>", MOST_NAME_BYTES,
                      name, machine_suggest_state(reading->machine, name).hint);
    return true;
}

/* Whether the text is `name`, apart from the space around it. */
static bool spells(const char *text, const char *name)
{
    text = text_skip_space(text);
    const size_t length = strlen(name);
    return strncmp(text, name, length) == 0 && !*text_skip_space(text + length);
}

static bool add_symbol(struct reading *reading, const struct element *symbol, const char *wildcard)
{
    const char *name = element_attribute(symbol, "name");
    if (wildcard && strcmp(name, wildcard) == 0)
        return REFUSE(reading, symbol->line,
                      "\"%s\" is both a symbol and the wildcard; change any=\"...\"", name);
    return machine_add_symbol(reading->machine, name, element_attribute(symbol, "label"),
                              symbol->line, &reading->error);
}

/* The <symbol> of that name as written, or else without the space around it; or NULL. */
static const struct element *find_declaration(const struct element *alphabet, const char *name)
{
    for (const struct element *symbol = alphabet->child; symbol; symbol = symbol->next)
        if (strcmp(element_attribute(symbol, "name"), name) == 0)
            return symbol;
    for (const struct element *symbol = alphabet->child; symbol; symbol = symbol->next)
        if (spells(name, element_attribute(symbol, "name")))
            return symbol;
    return NULL;
}

/* <alphabet blank="NAME" any="WORD"?> { <symbol name="NAME" label="TEXT"?/> } </alphabet> */
static bool read_alphabet(struct reading *reading, const struct element *alphabet,
                          const char *wildcard)
{
    /* Counted first, since the search for the blank reads its name once for each symbol. */
    size_t count = 0;
    for (const struct element *symbol = alphabet->child; symbol; symbol = symbol->next)
        if (++count > MOST_SYMBOLS)
            return REFUSE(reading, symbol->line,
                          "the machine has more than the limit of %d symbols", MOST_SYMBOLS);
    const char *name = element_attribute(alphabet, "blank");
    const struct element *blank = find_declaration(alphabet, name);
    if (!blank)
        return REFUSE(reading, alphabet->line,
                      "the blank \"%.80s\" is not declared; add a <symbol> with that name", name);
    /* With several tapes, it has to be an item in a list. */
    if (wildcard && (!*wildcard || wildcard[text_word_length(wildcard)]))
        return REFUSE(reading, alphabet->line, "the wildcard must be one word, such as any=\"*\"");
    /* The blank is symbol 0, wherever it is declared. */
    if (!add_symbol(reading, blank, wildcard))
        return false;
    for (const struct element *symbol = alphabet->child; symbol; symbol = symbol->next)
        if (symbol != blank && !add_symbol(reading, symbol, wildcard))
            return false;
    return true;
}

/* stuck="accept", on a state whose ending has been read. */
static bool read_stuck(struct reading *reading, const struct element *element, struct state *state)
{
    const char *stuck = element_attribute(element, "stuck");
    if (!stuck)
        return true;
    if (!text_is_word(stuck, "accept"))
        return REFUSE(reading, element->line,
                      "stuck=\"%.80s\" is not known; use accept, or leave it out", stuck);
    if (state->ending != OUTCOME_RUNNING)
        return REFUSE(reading, element->line,
                      "a halting state is never stuck; keep halt to end the run on entering "
                      "\"%s\", or stuck to end it only where no transition matches",
                      state->name);
    state->accepts_if_stuck = true;
    return true;
}

/* <state name="NAME" halt="..."? stuck="accept"? label="TEXT"?/> */
static bool read_state(struct reading *reading, const struct element *element)
{
    static const struct keyword endings[] = {{"no", OUTCOME_RUNNING},
                                             {"yes", OUTCOME_HALT},
                                             {"accept", OUTCOME_ACCEPT},
                                             {"reject", OUTCOME_REJECT},
                                             {NULL, UNKNOWN_WORD}};
    struct machine *machine = reading->machine;
    const char *halt = element_attribute(element, "halt");
    const int ending = halt ? keyword_meaning(halt, endings) : OUTCOME_RUNNING;
    if (ending == UNKNOWN_WORD)
        return REFUSE(reading, element->line,
                      "halt=\"%.80s\" is not known; use yes, accept or reject", halt);
    if (!machine_add_state(machine, element_attribute(element, "name"),
                           element_attribute(element, "label"), element->line, &reading->error))
        return false;
    struct state *state = &machine->states.items[machine->states.count - 1];
    state->ending = (enum outcome)ending;
    return read_stuck(reading, element, state);
}

/* <states start="NAME"> { <state/> } </states> */
static bool read_states(struct reading *reading, const struct element *states)
{
    for (const struct element *state = states->child; state; state = state->next)
        if (!read_state(reading, state))
            return false;
    return read_state_name(reading, states, "start", &reading->machine->start);
}

/* Leaves the number missing if the attribute is. */
static bool read_number(struct reading *reading, const struct element *tape, const char *attribute,
                        uint32_t least, struct number *number)
{
    const char *text = element_attribute(tape, attribute);
    if (!text)
        return true;
    *number = number_parse_digits(text, &reading->machine->arena);
    if (!number->is_given || number->word < least)
        return REFUSE(reading, tape->line,
                      "%s=\"%.80s\" must be a whole number from %u to the limit of %d (or more at "
                      "-O3), in digits",
                      attribute, text, least, MOST_CELLS);
    return true;
}

/* Where the tape ends, and where the head and the input start on it. */
static bool read_places(struct reading *reading, const struct element *element, struct tape *tape)
{
    if (!read_number(reading, element, "length", 1, &tape->length) ||
        !read_number(reading, element, "head", 0, &tape->head) ||
        !read_number(reading, element, "origin", 0, &tape->origin))
        return false;
    const bool endless = machine_is_endless(reading->machine);
    if (endless == tape->length.is_given)
        return REFUSE(reading, element->line,
                      "only some tapes have a length; give one to every <tape>, or to none");
    if (endless && element_attribute(element, "origin"))
        return REFUSE(reading, element->line,
                      "a tape with no length has no cell for origin; add length, or use lead");
    return true;
}

/* Comes after the input, of which it counts a part. */
static bool read_lead(struct reading *reading, const struct element *element, struct tape *tape)
{
    struct number lead = NO_NUMBER;
    if (!read_number(reading, element, "lead", 0, &lead))
        return false;
    if (lead.is_given && tape->origin.is_given)
        return REFUSE(reading, element->line, "origin and lead both place the input; keep one");
    if (lead.word > tape->input.count)
        return REFUSE(reading, element->line, "lead may be at most %zu, the length of the input",
                      tape->input.count);
    tape->lead = (uint32_t)lead.word;
    return true;
}

/* <tape length="N"? head="N"? (origin="N" | lead="N")?> INPUT </tape>, once for each tape. */
static bool read_tapes(struct reading *reading, const struct element *root)
{
    struct machine *machine = reading->machine;
    machine->tape_count = 0;
    for (const struct element *child = root->child; child; child = child->next) {
        if (!element_is(child, "tape"))
            continue;
        if (machine->tape_count == MOST_TAPES)
            return REFUSE(reading, child->line, "the machine has more than the limit of %d tapes",
                          MOST_TAPES);
        struct tape *tape = &machine->tapes[machine->tape_count++];
        tape->line = child->line;
        if (!read_places(reading, child, tape) ||
            !tape_read_input(reading, tape, child->text, child->line) ||
            !read_lead(reading, child, tape))
            return false;
    }
    return true;
}

/* One item a tape. With one tape the whole value is the item, so that a name may hold a space.
 * With several, the items are cut from a `copy` of it. */
static bool split_items(struct reading *reading, const struct element *element,
                        const char *attribute, struct buffer *copy, const char *items[])
{
    const size_t tapes = reading->machine->tape_count;
    items[0] = element_attribute(element, attribute);
    if (tapes == 1)
        return true;
    buffer_add(copy, items[0]);
    const size_t count = split_words(buffer_text(copy), items, tapes);
    if (count != tapes)
        return REFUSE(reading, element->line,
                      "%s lists %zu item%s for %zu tapes; give one a tape, with spaces between",
                      attribute, count, plural(count), tapes);
    return true;
}

/* Other simulators take nothing for the blank, and * for any symbol, without being told. */
static bool refuse_symbol(struct reading *reading, size_t line, const char *name,
                          const char *wildcard)
{
    const struct machine *machine = reading->machine;
    if (!*name)
        return REFUSE(reading, line, "the symbol \"\" is not declared; the blank is \"%s\"",
                      machine->symbols.items[BLANK_SYMBOL].name);
    struct suggestion suggestion = {.word = name};
    for (size_t i = 0; i < machine->symbols.count; i++)
        suggestion_offer(&suggestion, machine->symbols.items[i].name);
    const bool may_mean_any = !wildcard && strcmp(name, "*") == 0;
    return REFUSE(reading, line, "the symbol \"%.*s\" is not declared%s; add it to <alphabet>%s",
                  MOST_NAME_BYTES, name, suggestion.hint,
                  may_mean_any ? ", or make it the wildcard with <alphabet any=\"*\">" : "");
}

/* read="1 *" or write="0 1": a symbol or the wildcard for each tape. */
static bool read_symbols(struct reading *reading, const struct element *element,
                         const char *attribute, const char *wildcard, uint16_t symbols[])
{
    const struct machine *machine = reading->machine;
    for (size_t t = 0; t < machine->tape_count; t++)
        symbols[t] = ANY;
    /* Only `write` may be left out, and then every cell keeps its symbol. */
    if (!element_attribute(element, attribute))
        return true;
    SCOPED(buffer) copy = {0};
    const char *items[MOST_TAPES] = {0};
    if (!split_items(reading, element, attribute, &copy, items))
        return false;
    for (size_t t = 0; t < machine->tape_count; t++) {
        /* A symbol comes first, since a name such as " * " is the wildcard but for its spaces. */
        const uint32_t found = find_name(&machine->symbol_names, items[t]);
        if (found != MAP_ABSENT)
            symbols[t] = (uint16_t)found;
        else if (!wildcard || !spells(items[t], wildcard))
            return refuse_symbol(reading, element->line, items[t], wildcard);
    }
    return true;
}

/* move="L R": a move for each tape, in either letter case. */
static bool read_moves(struct reading *reading, const struct element *element, int16_t moves[])
{
    static const struct keyword words[] = {
        {"L", MOVE_LEFT},    {"R", MOVE_RIGHT},     {"S", MOVE_STAY},    {"N", MOVE_STAY},
        {"left", MOVE_LEFT}, {"right", MOVE_RIGHT}, {"stay", MOVE_STAY}, {NULL, UNKNOWN_WORD}};
    SCOPED(buffer) copy = {0};
    const char *items[MOST_TAPES] = {0};
    if (!split_items(reading, element, "move", &copy, items))
        return false;
    for (size_t t = 0; t < reading->machine->tape_count; t++) {
        moves[t] = keyword_meaning(items[t], words);
        if (moves[t] == UNKNOWN_WORD)
            return REFUSE(reading, element->line, "the move \"%.80s\" is not known; use L, R or S",
                          items[t]);
    }
    return true;
}

/* A transition is dead if its state halts, or if an earlier one matches every read. */
static void warn_if_dead(struct reading *reading, const struct transition *transition)
{
    const struct machine *machine = reading->machine;
    const struct state *from = &machine->states.items[transition->from];
    struct transition anything = {.from = transition->from};
    for (size_t t = 0; t < machine->tape_count; t++)
        anything.read[t] = ANY;
    const uint32_t wildcard = map_find(&reading->places, &anything, TRANSITION_KEY_SIZE);
    const bool revived = reading->overrides.accept_by_halting && from->ending != OUTCOME_REJECT;
    if (from->ending != OUTCOME_RUNNING && !revived)
        WARN_ONCE(reading, transition->line,
                  "this transition is never taken, since \"%s\" is a halting state", from->name);
    else if (wildcard != MAP_ABSENT && !machine->nondeterministic)
        WARN_ONCE(reading, transition->line,
                  "this transition is never taken, since the wildcard on line %u matches "
                  "first; move that one down",
                  machine->transitions.items[wildcard].line);
}

/* <transition from="STATE" read="..." write="..."? move="..." to="STATE"/> */
static bool read_transition(struct reading *reading, const struct element *element,
                            const char *wildcard)
{
    const struct machine *machine = reading->machine;
    struct transition transition = {.line = (uint32_t)element->line};
    if (!read_state_name(reading, element, "from", &transition.from) ||
        !read_symbols(reading, element, "read", wildcard, transition.read))
        return false;
    warn_if_dead(reading, &transition);
    const uint32_t fresh = (uint32_t)machine->transitions.count;
    const uint32_t first = map_add(&reading->places, &transition, TRANSITION_KEY_SIZE, fresh);
    if (first != fresh && !machine->nondeterministic)
        return REFUSE(reading, element->line,
                      "this clashes with the transition on line %u: both leave \"%s\" on reading "
                      "\"%.200s\"; remove one, or give <turing-machine> nondeterministic=\"yes\"",
                      machine->transitions.items[first].line,
                      machine->states.items[transition.from].name,
                      element_attribute(element, "read"));
    return read_symbols(reading, element, "write", wildcard, transition.write) &&
           read_moves(reading, element, transition.move) &&
           read_state_name(reading, element, "to", &transition.to) &&
           reading_add_transition(reading, &transition);
}

/* nondeterministic="yes" or "no" */
static bool read_nondeterminism(struct reading *reading, const struct element *root)
{
    const char *word = element_attribute(root, "nondeterministic");
    if (!word || text_is_word(word, "no"))
        return true;
    if (!text_is_word(word, "yes"))
        return REFUSE(reading, root->line, "nondeterministic=\"%.80s\" is not known; use yes or no",
                      word);
    reading->machine->nondeterministic = true;
    return true;
}

/* The sections may come in any order in the file. They are read in the order in which each needs
 * the others: input needs the alphabet, and transitions need everything. */
bool xml_read(struct reading *reading, const struct element *root)
{
    struct machine *machine = reading->machine;
    /* After this, every required element and attribute is known to be there. */
    if (!check_shape(reading, root) || !check_sections(reading, root))
        return false;
    const struct element *alphabet = element_child(root, "alphabet");
    const char *any = element_attribute(alphabet, "any"); /* the word for any symbol */
    const char *wildcard = any ? copy_trimmed(&reading->scratch, any) : NULL;
    if (!read_nondeterminism(reading, root) || !read_alphabet(reading, alphabet, wildcard) ||
        !read_states(reading, element_child(root, "states")) || !read_tapes(reading, root))
        return false;
    for (const struct element *child = element_child(root, "transitions")->child; child;
         child = child->next)
        if (!read_transition(reading, child, wildcard))
            return false;
    const char *name = element_attribute(root, "name");
    if (name)
        machine->name = arena_string(&machine->arena, name);
    const struct element *description = element_child(root, "description");
    if (description)
        machine->description = arena_string(&machine->arena, description->text);
    return true;
}
