/* Warns of what JFLAP passes over in silence, and so we do too, where it may change a verdict. What
 * ordinary files are full of, such as repeated names and final states inside blocks, is let be. */
#include "tmc/read/jflap.h"

static bool is_drawing(const struct element *element)
{
    static const char *const names[] = {"x", "y", "label", "note", "controlx", "controly", NULL};
    return is_listed(element->name, names);
}

/* A misspelt <final/> is the kind of thing that this finds. */
static void check_children(struct reading *reading, const struct element *parent,
                           const char *const known[])
{
    for (const struct element *child = parent->child; child; child = child->next)
        if (!is_listed(child->name, known) && !is_drawing(child))
            WARN_ONCE(reading, child->line, "<%.80s> means nothing in this <%s>, and is ignored",
                      child->name, parent->name);
}

/* "!" is the one read that may be followed by more. */
static void check_negation(struct reading *reading, const struct element *read)
{
    const char *rest = read->text;
    if (!text_skip(&rest, "!"))
        return;
    const bool negates = reading->machine->tape_count == 1;
    const char *surplus = rest + text_character_length(rest);
    if (!negates && *rest)
        WARN_ONCE(
            reading, read->line,
            "with several tapes JFLAP does not negate, so \"%.80s\" reads the character \"!\"; "
            "write one transition for each symbol",
            read->text);
    else if (negates && !*rest)
        WARN_ONCE(reading, read->line,
                  "the read \"!\" means any symbol but the blank, and not that character");
    else if (negates && *surplus)
        WARN_ONCE(reading, read->line,
                  "only one character after \"!\" counts, so the read \"%.80s\" means \"%.*s\"",
                  read->text, (int)(surplus - read->text), read->text);
}

/* Each tape should have one part of this name. `meaning` is what stands in for a missing one. */
static void check_parts(struct reading *reading, const struct element *transition, const char *name,
                        const char *meaning)
{
    bool given[MOST_TAPES + 1] = {false};
    for (const struct element *part = transition->child; part; part = part->next) {
        if (!element_is(part, name))
            continue;
        const size_t tape = jflap_tape(part, reading->machine);
        if (given[tape])
            WARN_ONCE(reading, part->line, "a second <%s> for tape %zu; the last one counts", name,
                      tape);
        given[tape] = true;
    }
    for (size_t tape = 1; tape <= reading->machine->tape_count; tape++)
        if (!given[tape])
            WARN_ONCE(reading, transition->line,
                      "the transition has no <%s> for tape %zu, which means %s", name, tape,
                      meaning);
}

static void check_transition(struct reading *reading, const struct element *transition)
{
    static const char *const of_block[] = {"from", "to", "read", NULL};
    static const char *const of_others[] = {"from", "to", "read", "write", "move", NULL};
    for (const struct element *part = transition->child; part; part = part->next)
        if (element_is(part, "read"))
            check_negation(reading, part);
    if (jflap_only_reads(transition)) {
        check_children(reading, transition, of_block);
    } else {
        check_children(reading, transition, of_others);
        check_parts(reading, transition, "move", "R");
        check_parts(reading, transition, "write", "the blank");
    }
    check_parts(reading, transition, "read", "the blank");
}

/* Reads such as "a" and "~" are not the same, but both match an a. */
static void check_overlap(struct reading *reading, const struct jflap_state *state, bool at_top,
                          struct overlap *found)
{
    if (find_overlap(state->transitions.items, state->transitions.count, found))
        WARN_ONCE(reading, found->later->line,
                  "in state \"%.80s\" this read overlaps the one on line %u; wherever "
                  "reads overlap, the first match in the file is taken%s",
                  state->name, found->earlier->line,
                  at_top ? ", as in JFLAP 7.0; JFLAP 7.1 may give the opposite verdict, "
                           "since it then branches, and ~ and !x lose their meaning"
                         : "");
}

/* No version of JFLAP both branches and understands ~, !x and blocks. */
static void check_branching(const struct jflap *jflap, const struct transition *transition)
{
    bool is_special = jflap->top.next;
    for (size_t t = 0; t < jflap->reading->machine->tape_count; t++)
        is_special = is_special || transition->read[t] >= ANY || transition->write[t] == ANY;
    if (is_special)
        WARN_ONCE(
            jflap->reading, transition->line,
            "line %zu makes the machine nondeterministic, so every match starts a branch, through "
            "~, !x and building blocks too; JFLAP 7.1 may give the opposite verdict, since these "
            "lose their meaning when it branches, and so may JFLAP 7.0, which never branches",
            jflap->choice_line);
}

static void check_final(struct reading *reading, const struct jflap_state *state, bool at_top)
{
    if (!state->final || reading->overrides.accept_by_halting)
        return;
    if (at_top && state->inner)
        WARN_ONCE(
            reading, state->element->line,
            "the block \"%.80s\" is final, so the machine accepts on entering it and its inside "
            "never runs; --accept-by-halting runs it",
            state->name);
    if (state->transitions.count == 0)
        return;
    const struct transition *exit = &state->transitions.items[0];
    if (at_top)
        WARN_ONCE(reading, exit->line,
                  "this transition is never taken, since the machine accepts on entering the final "
                  "state \"%.80s\"; --accept-by-halting runs on",
                  state->name);
    else
        WARN_ONCE(
            reading, exit->line,
            "this transition is taken although \"%.80s\" is final, since a building block ends "
            "only where no transition matches",
            state->name);
}

/* Version 6.4 gives every state a tag, which names an empty element unless it is a real block. */
static void check_tag(const struct jflap *jflap, const struct jflap_state *state)
{
    const struct element *tag = element_child(state->element, "tag");
    const char *name = tag ? text_skip_space(tag->text) : "";
    if (*name && !jflap_first(jflap, name))
        WARN_ONCE(jflap->reading, tag->line,
                  "the building block \"%.80s\" is not in this file, so \"%.80s\" is a plain state",
                  name, state->name);
}

static void check_states(const struct jflap *jflap, const struct jflap_automaton *automaton,
                         struct overlap *overlap)
{
    static const char *const known[] = {"initial", "final", "tag", NULL};
    struct reading *reading = jflap->reading;
    const bool at_top = automaton == &jflap->top;
    const bool overruled = at_top && reading->overrides.start;
    const struct jflap_state *initial = &automaton->states.items[automaton->initial];
    for (size_t i = 0; i < automaton->states.count; i++) {
        const struct jflap_state *state = &automaton->states.items[i];
        if (state != initial && element_child(state->element, "initial") && !overruled)
            WARN_ONCE(
                reading, state->element->line,
                "\"%.80s\" is marked initial, but so is \"%.80s\" on line %zu, which counts since "
                "its id is higher; mark only one",
                state->name, initial->name, initial->element->line);
        check_children(reading, state->element, known);
        check_tag(jflap, state);
        check_final(reading, state, at_top);
        for (size_t j = 0; j < state->transitions.count; j++) {
            check_transition(reading, state->arrows.items[j]);
            if (reading->machine->nondeterministic)
                check_branching(jflap, &state->transitions.items[j]);
        }
        if (!reading->machine->nondeterministic)
            check_overlap(reading, state, at_top, overlap);
    }
}

static const struct element *skip_drawing(const struct element *element)
{
    while (element && is_drawing(element))
        element = element->next;
    return element;
}

/* Whether two lists of siblings are the same, apart from attributes, drawing and indentation. */
static bool same_elements(const struct element *a, const struct element *b)
{
    for (;; a = a->next, b = b->next) {
        a = skip_drawing(a);
        b = skip_drawing(b);
        if (!a || !b)
            return !a && !b;
        if (!element_is(a, b->name) || !same_elements(a->child, b->child) ||
            strcmp(text_skip_space(a->text), text_skip_space(b->text)) != 0)
            return false;
    }
}

/* A block that is used at several depths is saved at each of them, which does no harm as long as
 * the copies agree. */
static void check_namesakes(const struct jflap *jflap, const struct element *body)
{
    for (const struct element *child = body->child; child; child = child->next) {
        if (!jflap_holds_states(child))
            continue;
        const struct element *first = jflap_first(jflap, child->name)->element;
        if (first != child && !(first && same_elements(first->child, child->child)))
            WARN_ONCE(
                jflap->reading, child->line,
                "this building block is never used, since JFLAP takes the first <%.80s> in the "
                "file, which differs; rename one",
                child->name);
    }
}

/* Only the first <automaton> is read, and nothing that stands beside it. */
static void check_strays(struct reading *reading, const struct element *holder)
{
    static const char *const strays[] = {"automaton", "state", "block", "transition", NULL};
    const struct element *body = element_child(holder, "automaton");
    if (!body)
        return;
    for (const struct element *child = holder->child; child; child = child->next)
        if (child != body && is_listed(child->name, strays))
            WARN_ONCE(reading, child->line,
                      "this <%s> is ignored, since it is outside the <automaton> on line %zu",
                      child->name, body->line);
}

/* Textbooks write the blank in other ways. A machine that reads one of those, and can never read
 * the real blank, was most likely copied from one. */
static void check_blank(struct reading *reading)
{
    const struct machine *machine = reading->machine;
    const struct transition *suspect = NULL;
    const char *lookalike = NULL;
    for (size_t i = 0; i < machine->transitions.count; i++) {
        const struct transition *transition = &machine->transitions.items[i];
        for (size_t t = 0; t < machine->tape_count; t++) {
            if (transition->read[t] == BLANK_SYMBOL || transition->read[t] == ANY)
                return;
            const char *label = machine->symbols.items[transition->read[t]].label;
            if (!suspect && strchr(" _B", *label)) {
                suspect = transition;
                lookalike = label;
            }
        }
    }
    if (suspect)
        WARN_ONCE(reading, suspect->line,
                  "\"%s\" is an ordinary symbol, and no transition reads the blank; for the blank, "
                  "leave the read empty",
                  lookalike);
}

void jflap_warn(const struct jflap *jflap)
{
    struct reading *reading = jflap->reading;
    struct overlap overlap = {0};
    for (const struct jflap_automaton *each = &jflap->top; each; each = each->next) {
        check_strays(reading, each->element);
        check_states(jflap, each, &overlap);
        check_namesakes(jflap, jflap_body(each->element));
    }
    /* Only a machine that cannot accept is ever called stuck. */
    if (!reading->overrides.accept_by_halting &&
        machine_unmatched(reading->machine) == OUTCOME_STUCK)
        WARN(reading, jflap_body(jflap->top.element)->line,
             "no state is final, so the machine never accepts; mark one, or give "
             "--accept-by-halting");
    check_blank(reading);
}
