/* A JFLAP file as it is written, before its building blocks are expanded. */
#ifndef TMC_READ_JFLAP_H
#define TMC_READ_JFLAP_H

#include "tmc/read/reader.h"

struct jflap_state {
    const char *name;
    uint32_t inner; /* the automaton inside this block, or MAP_ABSENT */
    bool final;
    const struct element *element;
    VECTOR(struct transition) transitions; /* `from` and `to` number the states of one automaton */
    VECTOR(const struct element *) arrows; /* the element of each */
};

/* The whole machine, or the inside of a building block, which many blocks may share. */
struct jflap_automaton {
    const struct element *element;
    VECTOR(struct jflap_state) states;
    uint32_t initial; /* one of its own states */
};

struct jflap {
    struct machine *machine;
    VECTOR(struct jflap_automaton) automata; /* the first is the top level */
    /* A block's <tag> means the first element of that name in the file. */
    VECTOR(const struct element *) firsts; /* NULL for one that holds no states */
    struct map first_names;                /* to places in `firsts` */
    size_t choice_line; /* of the transition that made the machine nondeterministic */
    struct reading *reading;
};

/* A block is a state that may have an automaton inside. */
static inline bool jflap_is_state(const struct element *element)
{
    return element_is(element, "state") || element_is(element, "block");
}

/* The element whose children are the states and transitions. Only some versions wrap them in an
 * <automaton>. */
static inline const struct element *jflap_body(const struct element *element)
{
    const struct element *automaton = element_child(element, "automaton");
    if (automaton)
        return automaton;
    return element;
}

static inline bool jflap_holds_states(const struct element *element)
{
    for (const struct element *child = jflap_body(element)->child; child; child = child->next)
        if (jflap_is_state(child))
            return true;
    return false;
}

/* Whether it is a block transition, which keeps the cell and stays. */
static inline bool jflap_only_reads(const struct element *transition)
{
    const char *block = element_attribute(transition, "block");
    return block && text_is_word(block, "true");
}

/* Gives the machine a state for every state of every use of a block, and their transitions. */
bool jflap_expand(const struct jflap *jflap);
/* Call after jflap_expand. */
void jflap_warn(const struct jflap *jflap);

#endif
