/* A deck of either card language, read and checked, so that running it never looks at text. */
#ifndef ENGINE_CORE_DECK_H
#define ENGINE_CORE_DECK_H

#include "engine/core/store.h"

/* Where the Engine stands between operations. `context` is whatever else decides what the next
 * card does, such as the place on a second string; each language's header says what it is. */
struct position {
    uint32_t card, context;
};

/* A comment marked with a colon. Only the reporting layer reads notes; no engine does. */
struct note {
    const char *text;
    size_t line;
};

/* A file that a deck includes. */
struct include {
    const char *path;
    const char *file; /* where the card that names it is */
    size_t line;
    /* Its cards run, but their text is withheld. This is left false for a file that an outside one
     * includes, since then even `path` is an outside file's text. */
    bool outside;
};

struct deck;
struct engine;
struct symbolic_block;

/* What a card language supplies to run a deck and to show it. */
struct dialect {
    const char *name;
    size_t state_size;               /* of an engine's `dialect_state`, which starts as zeros */
    void (*free)(struct deck *deck); /* releases only what the language has added to the deck */
    /* The stepper, which is the definition: `start` runs once, and `step` does one operation. */
    void (*start)(struct engine *engine);
    void (*step)(struct engine *engine);
    /* Adds the next operation to a block, or returns false to leave it to the stepper. */
    bool (*symbolic_step)(struct symbolic_block *block);
    /* Which of the mill's axes may be read from here on before they are set: a bit for each.
     * NULL in a language whose every operation fills the axes before it reads them. */
    unsigned (*live_axes)(const struct deck *deck, struct position position);
    /* Marks each column to which some card gives a result of the mill. */
    void (*mark_results)(const struct deck *deck, bool columns[]);
    /* For people. `spell_pair` is NULL in a language without pairs. */
    void (*spell_card)(const struct deck *deck, uint32_t card, struct buffer *out);
    void (*spell_pair)(const struct deck *deck, uint32_t pair, struct buffer *out);
    /* Numbers every card, and says where each jump lands. Gives up once `out` has failed. */
    void (*list)(const struct deck *deck, FILE *out);
};

/* Names for columns from outside the card language. `own` is the deck's name for the column, or
 * NULL. `spell` is false if it has written none. */
struct column_namer {
    bool (*spell)(const void *context, slot_t column, const char *own, struct buffer *out);
    const void *context;
};

/* Each language's own deck begins with this. */
struct deck {
    const struct dialect *dialect;
    const char *file;
    uint32_t columns, axes; /* in the store, the mill's axes follow the columns */
    uint32_t slots;         /* both of those, and any more that the language keeps after them */
    uint32_t cards;         /* the length of the string that a position's `card` counts along */
    uint32_t pairs;  /* the length of a separate string of variable cards; 0 if there is none */
    unsigned digits; /* that a column holds */
    /* Notes count cards from this one: past the comment cards that start a compiled Fourmilab deck,
     * and the number cards after them. */
    uint32_t first_counted;
    VECTOR(struct note) notes;
    VECTOR(struct include) includes; /* one for each card that includes */
    const char **names;              /* the deck's own, by column; NULL if it gives none */
    struct column_namer namer;       /* if set, its names are shown in place of the deck's */
    struct arena arena;              /* holds the texts and the wide numbers */
};

struct deck_options {
    struct texts libraries;  /* folders of Fourmilab library cards */
    const char *own_library; /* the folder to search after those, or NULL */
    bool drop_comments;      /* comment cards are left out, and so do not count in distances */
};

void deck_free(struct deck *deck);

/* Appends the namer's name for the column, or else the deck's. False if there is neither. */
bool deck_spell_name(const struct deck *deck, slot_t column, struct buffer *out);
/* The same, or else V and its number. */
void deck_spell_column(const struct deck *deck, slot_t column, struct buffer *out);

/* Either language's operations may be written as they are in print. */
#define MINUS_SIGN "\xe2\x88\x92"
#define TIMES_SIGN "\xc3\x97"
#define DIVISION_SIGN "\xc3\xb7"

/* For the readers: keeps a comment if it is a note. `text` follows the comment's own mark. */
void deck_note(struct deck *deck, const char *text, size_t length, size_t line);

#endif
