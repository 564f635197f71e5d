/* What the parts of the Fourmilab reader share. Each function that returns false has set the error.
 *
 * As in Walker's emulator, a request that the attendant has dealt with stays in the chain as a
 * comment card, and an include adds one at each end, so that distances which were counted by hand
 * come out the same. */
#ifndef ENGINE_FOURMILAB_READER_H
#define ENGINE_FOURMILAB_READER_H

#include <sys/stat.h>

#include "engine/fourmilab/fourmilab.h"

enum { MOST_INCLUDE_DEPTH = 32 };

/* A file that is being read. */
struct source {
    const char *path;
    struct stat status; /* tells whether another path leads to the same file */
    struct card blank;  /* its cards start as copies of this, which says where they come from */
    bool unnamed;       /* an outside file includes it, so its cards take the place of that card */
    bool in_library;    /* it is library cards, or was included by such */
    struct card caller; /* if so, the user's card that asked for them */
};

/* A bracket that is not yet closed. */
struct cycle {
    struct card opener;
    size_t body;  /* the first card of the part being read; a skip's jump is the one before */
    bool in_else; /* that part follows }{ */
};

struct fourmilab_reader {
    struct fourmilab_deck *fourmilab;
    const struct deck_options *options;
    const char *libraries[MOST_REPEATS + 2]; /* folders in the order of search, and then NULL */
    int places;                              /* the decimal places now set, or NO_PLACES */
    VECTOR(struct cycle) cycles;             /* the innermost is last */
    struct source sources[MOST_INCLUDE_DEPTH + 1]; /* from the deck itself to sources[depth] */
    size_t depth;
    size_t included_bytes; /* so far, in all */
    struct error *error;
};

/* Sets the error at the card's place, and is false. */
#define CARD_FAIL(reader, card, ...) \
    FAIL((reader)->error, (reader)->fourmilab->files.items[(card).file], (card).line, __VA_ARGS__)

/* card.c */

/* The setting of decimal places before any card has made one. */
enum { NO_PLACES = -1 };

/* Fills in a card from its text. A card that makes no sense becomes CARD_BAD; the only failure is
 * a card that needs decimal places when there are none. */
bool card_parse(const struct fourmilab_reader *reader, struct card *card);
/* Sets that error. For library cards, its place is the user's card that asked for them. */
bool card_refuse_without_places(const struct fourmilab_reader *reader, const struct card *card);
/* Moves past these words, in either case and with any spacing, if *text starts with them. It sets
 * no error. */
bool card_skip_words(const char **text, const char *words);

/* include.c */

/* Lists the libraries, and makes the deck's own file the one being read. */
void include_enter_deck(struct fourmilab_reader *reader, const char *file);
/* Finds the file that `card` names, reads it into `text`, and makes it the one being read. */
bool include_enter(struct fourmilab_reader *reader, struct card card, const char *name,
                   bool from_library, struct buffer *text);

#endif
