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

#define BLANK "\xe2\x96\xa1" /* U+25A1, the square that JFLAP shows */

/* Fills `firsts` in one walk, so that no tag needs a search of its own. */
static void index_elements(struct jflap *jflap, const struct element *element)
{
    for (; element; element = element->next) {
        const uint32_t fresh = (uint32_t)jflap->firsts.count;
        if (map_add(&jflap->first_names, TEXT_KEY(element->name), fresh) == fresh)
            VECTOR_PUSH(
                jflap->firsts,
                (struct jflap_automaton){.element = jflap_holds_states(element) ? element : NULL});
        index_elements(jflap, element->child);
    }
}

/* The automaton that a state's tag names, queued to be read if it is new; or NULL. */
static const struct jflap_automaton *find_inner(struct jflap *jflap, const struct element *state)
{
    const struct element *tag = element_child(state, "tag");
    struct jflap_automaton *inner = tag ? jflap_first(jflap, tag->text) : NULL;
    if (!inner || !inner->element)
        return NULL;
    const bool is_queued = inner->next || inner == jflap->last;
    if (!is_queued) {
        jflap->last->next = inner;
        jflap->last = inner;
    }
    return inner;
}

/* The symbol for the first character of the text, added if it is new. No text is the blank. */
static bool find_symbol(struct reading *reading, const char *text, size_t line, uint16_t *symbol)
{
    return character_symbol(reading, *text ? text : BLANK, line, symbol);
}

/* A <read> or <write> is one character, or nothing for the blank, or ~ for any. A <read> may also
 * be !x for all but x; or a variable, as in "a,b}v", which is refused. */
static bool read_symbol(struct reading *reading, const struct element *element, uint16_t *symbol)
{
    const char *text = element->text;
    const bool reads = element_is(element, "read");
    const bool negated = reads && *text == '!';
    const char *second = text + text_character_length(text);
    if (reads && *second && strchr(text, '}') && strcmp(text, "!}") != 0)
        return REFUSE(reading, element->line,
                      "the read \"%.80s\" uses a JFLAP variable, which is not supported; write one "
                      "transition for each symbol",
                      text);
    /* JFLAP negates only on one tape, and looks no further than the character after the "!". */
    if (negated && reading->machine->tape_count == 1) {
        if (!find_symbol(reading, second, element->line, symbol))
            return false;
        *symbol += ALL_BUT;
        return true;
    }
    if (*second && !negated)
        return REFUSE(reading, element->line,
                      "the %s \"%.80s\" is more than one character; a JFLAP symbol is one",
                      element->name, text);
    if (*text == '~') {
        *symbol = ANY;
        return true;
    }
    return find_symbol(reading, text, element->line, symbol);
}

/* One child of a <transition>. The rest, such as an arrow's control point, are only drawing. */
static bool read_part(struct reading *reading, const struct element *part,
                      struct transition *transition)
{
    static const struct keyword moves[] = {
        {"L", MOVE_LEFT}, {"R", MOVE_RIGHT}, {"S", MOVE_STAY}, {NULL, UNKNOWN_WORD}};
    if (!element_is(part, "move") && !element_is(part, "read") && !element_is(part, "write"))
        return true;
    const size_t tape = jflap_tape(part, reading->machine);
    if (!tape)
        return REFUSE(reading, part->line, "there is no tape \"%.80s\"; <tapes> declares %zu",
                      element_attribute(part, "tape"), reading->machine->tape_count);
    if (element_is(part, "read"))
        return read_symbol(reading, part, &transition->read[tape - 1]);
    if (element_is(part, "write"))
        return read_symbol(reading, part, &transition->write[tape - 1]);
    transition->move[tape - 1] = keyword_meaning(part->text, moves);
    if (transition->move[tape - 1] == UNKNOWN_WORD)
        return REFUSE(reading, part->line, "the move \"%.80s\" is not known; use L, R or S",
                      part->text);
    return true;
}

/* `text` is NULL if the id is missing. */
static bool read_id(struct reading *reading, const char *text, size_t line, int64_t *id)
{
    text = text ? text_skip_space(text) : "";
    const bool negative = *text == '-';
    uint64_t magnitude = 0;
    if (!text_number(negative ? text + 1 : text, INT64_MAX, &magnitude))
        return REFUSE(reading, line, "a state's id must be a whole number, not \"%.80s\"", text);
    *id = negative ? -(int64_t)magnitude : (int64_t)magnitude;
    return true;
}

/* `name` is "from" or "to". */
static bool read_end(struct reading *reading, const struct map *ids,
                     const struct element *transition, const char *name, uint32_t *state)
{
    const struct element *end = element_child(transition, name);
    if (!end)
        return REFUSE(reading, transition->line, "the transition has no <%s>", name);
    int64_t id = 0;
    if (!read_id(reading, end->text, transition->line, &id))
        return false;
    *state = map_find(ids, &id, sizeof id);
    if (*state == MAP_ABSENT)
        return REFUSE(reading, end->line,
                      "no state has the id %" PRId64 "; add it, or correct <%s>", id, name);
    return true;
}

/* <transition block="true"?> <from/> <to/> { <read/> | <write/> | <move/> } </transition>
 *
 * With several tapes each part says which it is for, as in <read tape="2">. */
static bool read_transition(struct reading *reading, const struct map *ids,
                            const struct element *element, struct transition *transition)
{
    /* A block transition only reads. In any other, a missing part means the blank, or R. */
    const bool only_reads = jflap_only_reads(element);
    for (size_t t = 0; t < reading->machine->tape_count; t++) {
        transition->write[t] = only_reads ? ANY : BLANK_SYMBOL;
        transition->move[t] = only_reads ? MOVE_STAY : MOVE_RIGHT;
    }
    if (!read_end(reading, ids, element, "from", &transition->from) ||
        !read_end(reading, ids, element, "to", &transition->to))
        return false;
    for (const struct element *part = element->child; part; part = part->next)
        if ((!only_reads || element_is(part, "read")) && !read_part(reading, part, transition))
            return false;
    return true;
}

/* An exact repeat is dropped. Two that read the same and act differently, even inside a block, make
 * the whole machine nondeterministic. */
static bool read_transitions(struct jflap *jflap, struct jflap_automaton *automaton,
                             const struct map *ids)
{
    struct reading *reading = jflap->reading;
    SCOPED(map) meanings = {0};
    SCOPED(map) reads = {0};
    for (const struct element *arrow = jflap_body(automaton->element)->child; arrow;
         arrow = arrow->next) {
        if (!element_is(arrow, "transition"))
            continue;
        struct transition transition = {.line = (uint32_t)arrow->line};
        if (!read_transition(reading, ids, arrow, &transition))
            return false;
        if (!map_insert(&meanings, &transition, TRANSITION_MEANING_SIZE))
            continue;
        if (!map_insert(&reads, &transition, TRANSITION_KEY_SIZE) && !jflap->choice_line) {
            reading->machine->nondeterministic = true;
            jflap->choice_line = arrow->line;
        }
        VECTOR_PUSH(automaton->states.items[transition.from].transitions, transition);
        VECTOR_PUSH(automaton->states.items[transition.from].arrows, arrow);
    }
    return true;
}

/* A state with no name is called q and its id, as JFLAP draws it. */
static const char *state_name(struct reading *reading, const struct element *state, int64_t id)
{
    const char *name = element_attribute(state, "name");
    return name && *name ? name : arena_format(&reading->scratch, "q%" PRId64, id);
}

/* Fills `ids`, which lead to the automaton's states and mean nothing outside it. */
static bool read_states(struct jflap *jflap, struct jflap_automaton *automaton, struct map *ids)
{
    struct reading *reading = jflap->reading;
    const struct element *body = jflap_body(automaton->element);
    automaton->initial = MAP_ABSENT;
    int64_t initial_id = INT64_MIN;
    for (const struct element *element = body->child; element; element = element->next) {
        if (!element_is(element, "state") && !element_is(element, "block"))
            continue;
        int64_t id = 0;
        if (!read_id(reading, element_attribute(element, "id"), element->line, &id))
            return false;
        const uint32_t fresh = (uint32_t)ids->count;
        if (map_add(ids, &id, sizeof id, fresh) != fresh)
            return REFUSE(reading, element->line,
                          "two states have the id %" PRId64 "; give each its own", id);
        /* Of several initial states, the one with the highest id counts. */
        if (element_child(element, "initial") && id > initial_id) {
            automaton->initial = fresh;
            initial_id = id;
        }
        VECTOR_PUSH(automaton->states,
                    (struct jflap_state){.name = state_name(reading, element, id),
                                         .inner = find_inner(jflap, element),
                                         .final = element_child(element, "final"),
                                         .element = element});
    }
    const bool at_top = automaton == &jflap->top;
    /* Any state will do for now, where --start is going to replace it. */
    if (at_top && reading->overrides.start && ids->count > 0)
        automaton->initial = 0;
    if (automaton->initial == MAP_ABSENT)
        return REFUSE(reading, body->line, "the %s has no initial state; mark one in JFLAP",
                      at_top ? "machine" : "building block");
    return true;
}

/* Makes sure that this is a Turing machine, and counts its tapes. */
static bool read_kind(struct reading *reading, const struct element *root)
{
    const struct element *type = element_child(root, "type");
    const struct element *tapes = element_child(root, "tapes");
    uint64_t count = 1;
    if (!type && element_attribute(root, "type"))
        return REFUSE(reading, root->line,
                      "this is the format of the JFLAP 8 prototype, which is not supported; save "
                      "the machine with JFLAP 7");
    if (!type)
        return REFUSE(reading, root->line,
                      "the JFLAP file has no <type>; a Turing machine has <type>turing</type>");
    if (!text_is_word(type->text, "turing") && !text_is_word(type->text, "turingbb"))
        return REFUSE(reading, type->line,
                      "this JFLAP file holds another kind of automaton, \"%.80s\"; only Turing "
                      "machines compile",
                      type->text);
    if (tapes && (!text_number(tapes->text, MOST_TAPES, &count) || !count))
        return REFUSE(reading, tapes->line,
                      "<tapes> must be a whole number from 1 to the limit of %d", MOST_TAPES);
    reading->machine->tape_count = (size_t)count;
    return true;
}

/* A word given by --input may hold characters that no transition names. */
static bool add_input_symbols(struct reading *reading)
{
    const struct texts *inputs = &reading->overrides.inputs;
    uint16_t symbol = 0;
    for (size_t i = 0; i < inputs->count; i++)
        for (const char *at = inputs->items[i]; *at; at += text_character_length(at))
            if (!find_symbol(reading, at, 0, &symbol))
                return false;
    return true;
}

static void jflap_free(struct jflap *jflap)
{
    const struct jflap_automaton *each = &jflap->top;
    do {
        for (size_t i = 0; i < each->states.count; i++) {
            free(each->states.items[i].transitions.items);
            free(each->states.items[i].arrows.items);
        }
        free(each->states.items);
        each = each->next;
    } while (each);
    free(jflap->firsts.items);
    map_free(&jflap->first_names);
}

bool jflap_read(struct reading *reading, const struct element *root)
{
    if (!read_kind(reading, root) ||
        !machine_add_symbol(reading->machine, BLANK, NULL, 0, &reading->error))
        return false;
    SCOPED(jflap) jflap = {.reading = reading, .top = {.element = root}, .last = &jflap.top};
    index_elements(&jflap, root);
    /* The list grows as blocks are met. */
    for (struct jflap_automaton *each = &jflap.top; each; each = each->next) {
        SCOPED(map) ids = {0};
        if (!read_states(&jflap, each, &ids) || !read_transitions(&jflap, each, &ids))
            return false;
    }
    if (!add_input_symbols(reading) || !jflap_expand(reading, &jflap.top))
        return false;
    jflap_warn(&jflap);
    return true;
}
