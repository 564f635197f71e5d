/* What a compiled deck carries in its notes: the source machine or program, and how to read the
 * print-out and the store. This is their one reader; emit/notes.h gives the format. */
#ifndef ENGINE_VERIFY_NOTES_H
#define ENGINE_VERIFY_NOTES_H

#include "engine/core/engine.h"
#include "tmc/machine/printout.h"

/* The line of cards that belong to none, such as the ladders. */
enum { NO_LINE = 0 };

/* A variable, or an array whose element 1 is in `column`. */
struct source_name {
    const char *text;
    slot_t column;
    uint32_t length; /* 0 for a variable */
};

struct source_fault {
    const char *reason;
    uint32_t line;
};

/* The texts are the deck's. */
struct source_program {
    const char *file;
    VECTOR(const char *) lines;         /* line 1 is first */
    VECTOR(struct source_name) names;   /* in order of column */
    struct map variables;               /* their names, as a set */
    VECTOR(struct source_fault) faults; /* fault 1 is first */
    slot_t fault_column;                /* or NO_SLOT */
};

/* With both ends. */
struct column_range {
    slot_t first, last;
};

/* The cards that have one routine and one line of a program in common. */
struct section {
    uint32_t routine; /* an index into the notes' `routines` */
    uint32_t line;    /* or NO_LINE */
};

/* Start from all zeros. A plain deck has no machine, no program, and one unnamed routine. */
struct notes {
    struct machine *machine;        /* of a deck from tmc; or else NULL */
    struct source_program *program; /* of a deck from aec; or else NULL */
    struct printout_layout layout;
    VECTOR(struct column_range) prints; /* the columns of the print-out, in order */
    bool default_tape;                  /* the lengths of the tapes are a guess */
    slot_t active; /* views and lines hold only while this column is not zero; 0 if always */
    const char *column_names[BABBAGE_COLUMNS]; /* for a Fourmilab deck; NULL where there is none */
    VECTOR(const char *) routines;
    VECTOR(struct section) sections;

    /* By card. */
    bool *views;             /* whether the store shows the machine between two steps here */
    uint32_t *view_states;   /* from one; 0 where the store itself has the state */
    uint32_t *card_sections; /* an index into `sections` */
};

static inline bool notes_are_present(const struct notes *notes)
{
    return notes->machine || notes->program;
}

static inline struct section notes_section_at(const struct notes *notes, uint32_t card)
{
    return notes->sections.items[notes->card_sections[card]];
}

static inline const char *notes_routine_at(const struct notes *notes, uint32_t card)
{
    return notes->routines.items[notes_section_at(notes, card).routine];
}

/* The deck must outlive `notes`, which is to be freed whether or not this succeeds. */
bool notes_read(struct notes *notes, const struct deck *deck, struct error *error);
void notes_free(struct notes *notes);

#endif
