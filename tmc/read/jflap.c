/* JFLAP's .jff files, versions 4 to 7.1: states, transitions and symbols, as docs/machines.md
 * describes them. JFLAP declares no alphabet, so symbols join it as they appear.
 *
 *   <structure> <type>turing</type> <tapes>1</tapes> <automaton>
 *     <state id="0" name="q0"> <initial/> </state>
 *     <block id="1" name="copy"> <tag>copy.jff</tag> <final/> </block>
 *     <transition> <from>0</from> <to>1</to> <read>a</read> <write/> <move>R</move> </transition>
 *     <copy.jff> the states and transitions inside that block </copy.jff>
 *   </automaton> </structure>
 */
#include "tmc/read/jflap.h"

#include <inttypes.h>

#define BLANK "\xe2\x96\xa1" /* U+25A1, the square that JFLAP shows */

struct reader {
    struct jflap jflap;
    struct map automaton_names; /* from tags to places in jflap.automata */
    /* Of the automaton being read: its states by id, and its transitions whole. */
    struct map ids, meanings;
};

/* A missing child reads as an empty one. */
static const char *child_text(const struct element *element, const char *name)
{
    const struct element *child = element_child(element, name);
    if (!child)
        return "";
    return child->text;
}

/* Fills `firsts` in one walk, so that no tag needs a search of its own. */
static void index_elements(struct reader *reader, const struct element *element)
{
    for (; element; element = element->next) {
        const uint32_t fresh = (uint32_t)reader->jflap.firsts.count;
        if (map_add(&reader->jflap.first_names, TEXT_KEY(element->name), fresh) == fresh)
            VECTOR_PUSH(reader->jflap.firsts, jflap_holds_states(element) ? element : NULL);
        index_elements(reader, element->child);
    }
}

/* The automaton that a tag names, queued to be read if it is new. */
static uint32_t find_automaton(struct reader *reader, const char *tag)
{
    tag = text_skip_space(tag);
    /* An element's name cannot hold a space, so only the tag's first word counts. */
    const size_t length = text_word_length(tag);
    const uint32_t first = map_find(&reader->jflap.first_names, tag, length);
    if (first == MAP_ABSENT || !reader->jflap.firsts.items[first])
        return MAP_ABSENT;
    const uint32_t fresh = (uint32_t)reader->jflap.automata.count;
    const uint32_t automaton = map_add(&reader->automaton_names, tag, length, fresh);
    if (automaton == fresh)
        VECTOR_PUSH(reader->jflap.automata,
                    (struct jflap_automaton){.element = reader->jflap.firsts.items[first]});
    return automaton;
}

/* The symbol for the first character of the text, added if it is new. No text is the blank. */
static bool find_symbol(struct reader *reader, const char *text, size_t line, uint16_t *symbol)
{
    if (!*text)
        text = BLANK;
    return character_symbol(reader->jflap.reading, text, line, symbol);
}

/* A <read> or <write> is one character, or nothing for the blank, or ~ for any. A <read> may also
 * be !x for all but x; or a variable, as in "a,b}v", which is refused. */
static bool read_symbol(struct reader *reader, const struct element *element, uint16_t *symbol)
{
    const char *text = element->text;
    const bool reads = element_is(element, "read");
    const bool negated = reads && *text == '!';
    const char *second = text + text_character_length(text);
    if (reads && *second && strchr(text, '}') && strcmp(text, "!}") != 0)
        return REFUSE(reader->jflap.reading, element->line,
                      "the read \"%.80s\" uses a JFLAP variable, which is not supported; write one "
                      "transition for each symbol",
                      text);
    /* JFLAP negates only on one tape, and looks no further than the character after the "!". */
    if (negated && reader->jflap.machine->tape_count == 1) {
        if (!find_symbol(reader, second, element->line, symbol))
            return false;
        *symbol += ALL_BUT;
        return true;
    }
    if (*second && !negated)
        return REFUSE(reader->jflap.reading, element->line,
                      "the %s \"%.80s\" is more than one character; a JFLAP symbol is one",
                      element->name, text);
    if (*text == '~') {
        *symbol = ANY;
        return true;
    }
    return find_symbol(reader, text, element->line, symbol);
}

/* <move>L</move>, or R, or S to stay. */
static bool read_move(const struct reader *reader, const struct element *element, int16_t *move)
{
    if (text_is_word(element->text, "L"))
        *move = MOVE_LEFT;
    else if (text_is_word(element->text, "R"))
        *move = MOVE_RIGHT;
    else if (text_is_word(element->text, "S"))
        *move = MOVE_STAY;
    else
        return REFUSE(reader->jflap.reading, element->line,
                      "the move \"%.80s\" is not known; use L, R or S", element->text);
    return true;
}

/* One child of a <transition>. The rest, such as an arrow's control point, are only drawing. */
static bool read_part(struct reader *reader, const struct element *part,
                      struct transition *transition)
{
    const bool is_move = element_is(part, "move");
    if (!is_move && !element_is(part, "read") && !element_is(part, "write"))
        return true;
    const char *number = element_attribute(part, "tape");
    uint64_t tape = 1;
    if (number && (!text_number(number, reader->jflap.machine->tape_count, &tape) || !tape))
        return REFUSE(reader->jflap.reading, part->line,
                      "there is no tape \"%.80s\"; <tapes> declares %zu", number,
                      reader->jflap.machine->tape_count);
    if (is_move)
        return read_move(reader, part, &transition->move[tape - 1]);
    if (element_is(part, "read"))
        return read_symbol(reader, part, &transition->read[tape - 1]);
    return read_symbol(reader, part, &transition->write[tape - 1]);
}

/* `text` is NULL if the id is missing. */
static bool read_id(const struct reader *reader, const char *text, size_t line, int64_t *id)
{
    if (!text)
        text = "";
    text = text_skip_space(text);
    const char *digits = text;
    const bool negative = text_skip(&digits, "-");
    uint64_t magnitude = 0;
    if (!text_number(digits, INT64_MAX, &magnitude))
        return REFUSE(reader->jflap.reading, line,
                      "a state's id must be a whole number, not \"%.80s\"", text);
    *id = (int64_t)magnitude;
    if (negative)
        *id = -*id;
    return true;
}

/* `end` is "from" or "to". */
static bool read_end(const struct reader *reader, const struct element *transition, const char *end,
                     uint32_t *state)
{
    int64_t id = 0;
    if (!element_child(transition, end))
        return REFUSE(reader->jflap.reading, transition->line, "the transition has no <%s>", end);
    if (!read_id(reader, child_text(transition, end), transition->line, &id))
        return false;
    *state = map_find(&reader->ids, &id, sizeof id);
    if (*state == MAP_ABSENT)
        return REFUSE(reader->jflap.reading, element_child(transition, end)->line,
                      "no state has the id %" PRId64 "; add it, or correct <%s>", id, end);
    return true;
}

/* An exact repeat is dropped. Two that read the same and act differently, even inside a block, make
 * the whole machine nondeterministic. */
static void add_transition(struct reader *reader, struct jflap_state *state,
                           const struct transition *transition, const struct element *element)
{
    struct machine *machine = reader->jflap.machine;
    if (!map_insert(&reader->meanings, transition, TRANSITION_MEANING_SIZE))
        return;
    if (find_repeat(reader->jflap.reading, transition, state->transitions.count) != MAP_ABSENT &&
        !machine->nondeterministic) {
        machine->nondeterministic = true;
        reader->jflap.choice_line = element->line;
    }
    VECTOR_PUSH(state->transitions, *transition);
    VECTOR_PUSH(state->arrows, element);
}

/* <transition block="true"?> <from/> <to/> { <read/> | <write/> | <move/> } </transition>
 *
 * With several tapes each part says which it is for, as in <read tape="2">. */
static bool read_transition(struct reader *reader, const struct element *element,
                            struct jflap_state *states)
{
    struct transition transition = {.line = (uint32_t)element->line};
    /* A block transition only reads. In any other, a part that is left out means the blank, or R.
     */
    const bool only_reads = jflap_only_reads(element);
    for (size_t t = 0; t < reader->jflap.machine->tape_count; t++) {
        if (only_reads) {
            transition.write[t] = ANY;
            transition.move[t] = MOVE_STAY;
        } else {
            transition.write[t] = BLANK_SYMBOL;
            transition.move[t] = MOVE_RIGHT;
        }
    }
    if (!read_end(reader, element, "from", &transition.from) ||
        !read_end(reader, element, "to", &transition.to))
        return false;
    for (const struct element *part = element->child; part; part = part->next)
        if ((!only_reads || element_is(part, "read")) && !read_part(reader, part, &transition))
            return false;
    add_transition(reader, &states[transition.from], &transition, element);
    return true;
}

/* A state with no name is called q and its id, as JFLAP draws it. */
static const char *state_name(const struct reader *reader, const struct element *state, int64_t id)
{
    const char *name = element_attribute(state, "name");
    if (name && *name)
        return name;
    char numbered[sizeof "q-9223372036854775808"];
    snprintf(numbered, sizeof numbered, "q%" PRId64, id);
    return arena_string(&reader->jflap.machine->arena, numbered);
}

/* Takes an index, since a block may add an automaton and so move them all. */
static bool read_states(struct reader *reader, size_t index)
{
    const struct element *body = jflap_body(reader->jflap.automata.items[index].element);
    uint32_t initial = MAP_ABSENT;
    int64_t initial_id = INT64_MIN;
    for (const struct element *element = body->child; element; element = element->next) {
        int64_t id = 0;
        const uint32_t fresh = (uint32_t)reader->ids.count;
        if (!jflap_is_state(element))
            continue;
        if (!read_id(reader, element_attribute(element, "id"), element->line, &id))
            return false;
        if (map_add(&reader->ids, &id, sizeof id, fresh) != fresh)
            return REFUSE(reader->jflap.reading, element->line,
                          "two states have the id %" PRId64 "; give each its own", id);
        /* Of several initial states, the one with the highest id counts. */
        if (element_child(element, "initial") && id > initial_id) {
            initial = fresh;
            initial_id = id;
        }

        const struct jflap_state state = {.name = state_name(reader, element, id),
                                          .inner =
                                              find_automaton(reader, child_text(element, "tag")),
                                          .final = element_child(element, "final"),
                                          .element = element};
        VECTOR_PUSH(reader->jflap.automata.items[index].states, state);
    }
    /* Any state will do for now, where --start is going to replace it. */
    if (index == 0 && reader->jflap.reading->overrides.start && reader->ids.count > 0)
        initial = 0;
    reader->jflap.automata.items[index].initial = initial;
    if (initial == MAP_ABSENT)
        return REFUSE(reader->jflap.reading, body->line,
                      "the %s has no initial state; mark one in JFLAP",
                      index ? "building block" : "machine");
    return true;
}

/* Ids mean something only within one automaton, so the maps start afresh. */
static bool read_automaton(struct reader *reader, size_t index)
{
    map_free(&reader->ids);
    map_free(&reader->meanings);
    map_free(&reader->jflap.reading->places);
    if (!read_states(reader, index))
        return false;
    const struct jflap_automaton *automaton = &reader->jflap.automata.items[index];
    for (const struct element *element = jflap_body(automaton->element)->child; element;
         element = element->next)
        if (element_is(element, "transition") &&
            !read_transition(reader, element, automaton->states.items))
            return false;
    return true;
}

/* Makes sure that this is a Turing machine, and counts its tapes. */
static bool read_kind(const struct reader *reader, const struct element *root)
{
    const struct element *type = element_child(root, "type");
    const struct element *tapes = element_child(root, "tapes");
    uint64_t count = 1;
    if (!type && element_attribute(root, "type"))
        return REFUSE(reader->jflap.reading, root->line,
                      "this is the format of the JFLAP 8 prototype, which is not supported; save "
                      "the machine with JFLAP 7");
    if (!type)
        return REFUSE(reader->jflap.reading, root->line,
                      "the JFLAP file has no <type>; a Turing machine has <type>turing</type>");
    if (!text_is_word(type->text, "turing") && !text_is_word(type->text, "turingbb"))
        return REFUSE(reader->jflap.reading, type->line,
                      "this JFLAP file holds another kind of automaton, \"%.80s\"; only Turing "
                      "machines compile",
                      type->text);
    if (tapes && (!text_number(tapes->text, MOST_TAPES, &count) || !count))
        return REFUSE(reader->jflap.reading, tapes->line,
                      "<tapes> must be a whole number from 1 to the limit of %d", MOST_TAPES);
    reader->jflap.machine->tape_count = (size_t)count;
    return true;
}

/* A word given by --input may hold characters that no transition names. */
static bool add_input_symbols(struct reader *reader)
{
    const struct texts *inputs = &reader->jflap.reading->overrides.inputs;
    uint16_t symbol = 0;
    for (size_t i = 0; i < inputs->count; i++)
        for (const char *at = inputs->items[i]; *at; at += text_character_length(at))
            if (!find_symbol(reader, at, 0, &symbol))
                return false;
    return true;
}

static bool read_file(struct reader *reader, const struct element *root)
{
    uint16_t blank = 0; /* met first, so that it is symbol 0 */
    if (!read_kind(reader, root) || !find_symbol(reader, BLANK, 0, &blank))
        return false;
    index_elements(reader, root);
    VECTOR_PUSH(reader->jflap.automata, (struct jflap_automaton){.element = root});
    /* The list grows as blocks are met. */
    for (size_t i = 0; i < reader->jflap.automata.count; i++)
        if (!read_automaton(reader, i))
            return false;
    if (!add_input_symbols(reader) || !jflap_expand(&reader->jflap))
        return false;
    jflap_warn(&reader->jflap);
    return true;
}

bool jflap_read(struct reading *reading, const struct element *root)
{
    struct reader reader = {.jflap = {.machine = reading->machine, .reading = reading}};
    const bool read = read_file(&reader, root);
    for (size_t i = 0; i < reader.jflap.automata.count; i++) {
        const struct jflap_automaton *automaton = &reader.jflap.automata.items[i];
        for (size_t j = 0; j < automaton->states.count; j++) {
            free(automaton->states.items[j].transitions.items);
            free(automaton->states.items[j].arrows.items);
        }
        free(automaton->states.items);
    }
    free(reader.jflap.automata.items);
    free(reader.jflap.firsts.items);
    map_free(&reader.jflap.first_names);
    map_free(&reader.automaton_names);
    map_free(&reader.ids);
    map_free(&reader.meanings);
    return read;
}
