/* A JFLAP file as it is written, before its building blocks are expanded. */
#ifndef TMC_READ_JFLAP_H
#define TMC_READ_JFLAP_H

#include "tmc/read/reader.h"

struct jflap_state {
    const char *name;
    const struct jflap_automaton *inner; /* inside this block, or NULL */
    bool final;
    const struct element *element;
    VECTOR(struct transition) transitions; /* `from` and `to` number the states of one automaton */
    VECTOR(const struct element *) arrows; /* the element of each */
};

/* The whole machine, or the inside of a building block, which many blocks may share. */
struct jflap_automaton {
    const struct element *element; /* NULL if it holds no states */
    VECTOR(struct jflap_state) states;
    uint32_t initial;             /* one of its own states */
    struct jflap_automaton *next; /* of those in use, in the order in which blocks name them */
};

struct jflap {
    struct reading *reading;
    struct jflap_automaton top, *last; /* the ends of the list of those in use */
    /* A block's <tag> means the first element of that name in the file. */
    VECTOR(struct jflap_automaton) firsts;
    struct map first_names; /* to places in `firsts` */
    size_t choice_line;     /* of the transition that made the machine nondeterministic */
};

/* The element whose children are the states and transitions. Only some versions of JFLAP wrap
 * them in an <automaton>. */
static inline const struct element *jflap_body(const struct element *element)
{
    const struct element *automaton = element_child(element, "automaton");
    return automaton ? automaton : element;
}

/* NULL if no element has the name. A name cannot hold a space, so only the first word counts. */
static inline struct jflap_automaton *jflap_first(const struct jflap *jflap, const char *name)
{
    name = text_skip_space(name);
    const uint32_t place = map_find(&jflap->first_names, name, text_word_length(name));
    return place == MAP_ABSENT ? NULL : &jflap->firsts.items[place];
}

/* A block is a state that may have an automaton inside. */
static inline bool jflap_holds_states(const struct element *element)
{
    const struct element *body = jflap_body(element);
    return element_child(body, "state") || element_child(body, "block");
}

/* Whether it is a block transition, which keeps the cell and stays. */
static inline bool jflap_only_reads(const struct element *transition)
{
    const char *block = element_attribute(transition, "block");
    return block && text_is_word(block, "true");
}

/* The tape that a part of a transition is for, from 1; or 0 if the machine has no such tape. */
static inline size_t jflap_tape(const struct element *part, const struct machine *machine)
{
    const char *number = element_attribute(part, "tape");
    uint64_t tape = 1;
    return !number || text_number(number, machine->tape_count, &tape) ? (size_t)tape : 0;
}

/* Gives the machine a state for every state of every use of a block, and their transitions. */
bool jflap_expand(struct reading *reading, const struct jflap_automaton *top);
/* Call after jflap_expand. */
void jflap_warn(const struct jflap *jflap);

#endif
