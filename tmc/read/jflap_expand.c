/* Building blocks become plain states. Entering a block costs no step, so a transition to one leads
 * straight to its innermost initial state. A block ends only when it is stuck, so each state's own
 * transitions are followed by those of the blocks around it. */
#include "tmc/read/jflap.h"

enum {
    MOST_BLOCK_DEPTH = 32,
    NAME_ROOM = MOST_NAME_BYTES - 8, /* for a path, leaving enough for "#" and a number */
};

/* One use of a JFLAP state. The uses of an automaton's states are adjacent, from `siblings` on. */
struct use {
    const struct jflap_state *state;
    const char *path; /* through the blocks, as in "outer/inner/q3" */
    uint32_t parent;  /* the use of the block around it, unless `depth` is 0 */
    uint32_t siblings, depth;
    uint32_t entered; /* for a block, the use of its initial state; otherwise the machine's state */
    bool accepts;     /* entering it ends the run */
    bool is_block;
};

struct expansion {
    struct reading *reading;
    struct machine *machine;
    VECTOR(struct use) uses;
    struct map reads; /* that the state being expanded already has */
    size_t attempts;  /* at adding a transition, counting those that an earlier transition hides */
    /* Its transitions that come from further inside than the block now being added; none unless the
     * machine is nondeterministic. */
    size_t inner_first, inner_end;
    size_t number; /* the least that may still be tried in a name */
};

static void expansion_free(struct expansion *expansion)
{
    free(expansion->uses.items);
    map_free(&expansion->reads);
}

/* Appends a use for each state of an automaton. */
static bool add_uses(struct expansion *expansion, const struct jflap_automaton *automaton,
                     uint32_t parent, uint32_t depth, size_t line)
{
    struct reading *reading = expansion->reading;
    const uint32_t siblings = (uint32_t)expansion->uses.count;
    if (depth > MOST_BLOCK_DEPTH)
        return REFUSE(
            reading, line,
            "building blocks nest deeper than the limit of %d; does this block contain itself?",
            MOST_BLOCK_DEPTH);
    if (siblings + automaton->states.count > MOST_STATES)
        return REFUSE(
            reading, line,
            "with its building blocks expanded, the machine has more than the limit of %d states",
            MOST_STATES);
    for (size_t i = 0; i < automaton->states.count; i++) {
        const struct jflap_state *state = &automaton->states.items[i];
        /* A final block at the top accepts before its inside runs. */
        const bool accepts = state->final && depth == 0 && !reading->overrides.accept_by_halting;
        VECTOR_PUSH(expansion->uses, (struct use){.state = state,
                                                  .path = state->name,
                                                  .parent = parent,
                                                  .siblings = siblings,
                                                  .depth = depth,
                                                  .accepts = accepts,
                                                  .is_block = state->inner && !accepts});
    }
    return true;
}

/* The label is as much of the path as there is room for. A repeated one gets a number to make its
 * name: the state's own, or a later one if that name is taken. No number is tried twice, so the
 * search is linear over the whole machine. */
static bool add_state(struct expansion *expansion, struct use *use)
{
    struct machine *machine = expansion->machine;
    char label[NAME_ROOM + 1] = {0};
    memcpy(label, use->path, text_cut_length(use->path, NAME_ROOM));
    char name[NAME_ROOM + sizeof "#18446744073709551615"];
    memcpy(name, label, sizeof label);
    expansion->number = MAX(expansion->number, machine->states.count);
    while (map_find(&machine->state_names, TEXT_KEY(name)) != MAP_ABSENT)
        snprintf(name, sizeof name, "%s#%zu", label, expansion->number++);
    use->entered = (uint32_t)machine->states.count;
    if (!machine_add_state(machine, name, strcmp(name, label) != 0 ? label : NULL,
                           use->state->element->line, &expansion->reading->error))
        return false;
    if (use->accepts)
        machine->states.items[use->entered].ending = OUTCOME_ACCEPT;
    return true;
}

/* The machine's state that a transition to this use leads to. */
static uint32_t enter(const struct expansion *expansion, uint32_t index)
{
    assert(index < expansion->uses.count);
    while (expansion->uses.items[index].is_block)
        index = expansion->uses.items[index].entered;
    return expansion->uses.items[index].entered;
}

/* Leaves out a transition that an earlier one hides, by reading the same; or, where every match
 * starts a branch, by being the same. */
static bool add_if_new(struct expansion *expansion, const struct transition *transition)
{
    const size_t size =
        expansion->machine->nondeterministic ? TRANSITION_MEANING_SIZE : TRANSITION_KEY_SIZE;
    if (!map_insert(&expansion->reads, transition, size))
        return true;
    return reading_add_transition(expansion->reading, transition);
}

/* Where every match starts a branch, the order of transitions no longer keeps a block from being
 * left early. So a block's transition is cut down to what the transitions inside do not match: a ~
 * that meets one of them is spelt out, symbol by symbol. */
static bool add_unhidden(struct expansion *expansion, struct transition transition)
{
    const struct machine *machine = expansion->machine;
    /* Attempts are limited, so that transitions which are all hidden cannot take unbounded time. */
    expansion->attempts += 1 + expansion->inner_end - expansion->inner_first;
    if (expansion->attempts > MOST_TRANSITIONS)
        return REFUSE(expansion->reading, transition.line,
                      "with its building blocks expanded, the machine has more than the limit of "
                      "%d transitions",
                      MOST_TRANSITIONS);
    size_t inner = expansion->inner_first;
    while (inner < expansion->inner_end &&
           !transitions_overlap(&machine->transitions.items[inner], &transition))
        inner++;
    if (inner == expansion->inner_end)
        return add_if_new(expansion, &transition);
    for (size_t t = 0; t < machine->tape_count; t++) {
        if (transition.read[t] != ANY || machine->transitions.items[inner].read[t] == ANY)
            continue;
        for (transition.read[t] = 0; transition.read[t] < machine->symbols.count;
             transition.read[t]++)
            if (!add_unhidden(expansion, transition))
                return false;
        return true;
    }
    return true; /* the inner transition matches all that this one does */
}

/* A negated read becomes a transition for each of the other symbols. */
static bool add_transition(struct expansion *expansion, struct transition transition)
{
    if (transition.read[0] < ALL_BUT)
        return add_unhidden(expansion, transition);
    const size_t excluded = transition.read[0] - ALL_BUT;
    for (transition.read[0] = 0; transition.read[0] < expansion->machine->symbols.count;
         transition.read[0]++)
        if (transition.read[0] != excluded && !add_unhidden(expansion, transition))
            return false;
    return true;
}

/* The state's own transitions, and then those of each block around it, outwards. */
static bool add_transitions(struct expansion *expansion, const struct use *use)
{
    const uint32_t from = use->entered;
    const struct machine *machine = expansion->machine;
    map_free(&expansion->reads);
    expansion->inner_first = expansion->inner_end = machine->transitions.count;
    for (;; use = &expansion->uses.items[use->parent]) {
        for (size_t i = 0; i < use->state->transitions.count; i++) {
            struct transition transition = use->state->transitions.items[i];
            transition.from = from;
            transition.to = enter(expansion, use->siblings + transition.to);
            if (!add_transition(expansion, transition))
                return false;
        }
        if (!use->depth)
            return true;
        if (machine->nondeterministic)
            expansion->inner_end = machine->transitions.count;
    }
}

/* One byte more of each than can be kept shows whether a cut there would split a character. */
static const char *join_path(struct arena *arena, const char *outer, const char *name)
{
    SCOPED(buffer) path = {0};
    buffer_bytes(&path, outer, strnlen(outer, NAME_ROOM + 1));
    buffer_char(&path, '/');
    buffer_bytes(&path, name, strnlen(name, NAME_ROOM + 1));
    return arena_string(arena, buffer_text(&path));
}

/* A block adds the uses of the states inside it; any other use becomes a state. */
static bool expand_use(struct expansion *expansion, uint32_t index)
{
    struct use *use = &expansion->uses.items[index];
    if (use->depth)
        use->path = join_path(&expansion->reading->scratch, expansion->uses.items[use->parent].path,
                              use->state->name);
    if (!use->is_block)
        return add_state(expansion, use);
    const struct jflap_automaton *inner = use->state->inner;
    use->entered = (uint32_t)expansion->uses.count + inner->initial;
    return add_uses(expansion, inner, index, use->depth + 1, use->state->element->line);
}

/* A block is no state of the machine, but --start may name one, for the state that it leads to. */
static void name_blocks(const struct expansion *expansion)
{
    for (uint32_t i = 0; i < expansion->uses.count; i++) {
        const struct use *use = &expansion->uses.items[i];
        if (use->is_block)
            map_add(&expansion->machine->state_names, use->path,
                    text_cut_length(use->path, NAME_ROOM), enter(expansion, i));
    }
}

bool jflap_expand(struct reading *reading, const struct jflap_automaton *top)
{
    SCOPED(expansion) expansion = {.reading = reading, .machine = reading->machine};
    if (!add_uses(&expansion, top, 0, 0, top->element->line))
        return false;
    for (uint32_t i = 0; i < expansion.uses.count; i++)
        if (!expand_use(&expansion, i))
            return false;
    /* Transitions come second, since they may lead to any state. */
    for (size_t i = 0; i < expansion.uses.count; i++) {
        const struct use *use = &expansion.uses.items[i];
        if (!use->is_block && !use->accepts && !add_transitions(&expansion, use))
            return false;
    }
    name_blocks(&expansion);
    reading->machine->start = enter(&expansion, top->initial);
    return true;
}
