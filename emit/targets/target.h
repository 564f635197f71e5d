/* Linking and writing. One walk visits the program twice: first to count cards and learn where the
 * labels fall, then to spell them. A card language supplies only the spelling. */
#ifndef EMIT_TARGETS_TARGET_H
#define EMIT_TARGETS_TARGET_H

#include "emit/program.h"

/* How many cards of each string come before a point. Fourmilab decks have only the first string. */
struct place {
    int64_t operations, variables;
};

struct walk {
    const struct program *program;
    struct buffer *out;   /* NULL while counting */
    struct place here;    /* the target adds each card that it makes */
    struct place end;     /* this and `labels` are known once the counting is over */
    struct place *labels; /* by label */
    bool ring;            /* whether the strings are glued end to start */
    column_t scratch;     /* the first of the target's own columns */
    /* For the target's own use. */
    const char *remark;  /* text waiting for a card to stand on */
    bool remark_is_line; /* and it is a source line, which no other text displaces */
    bool line_open;      /* more may be written on the last card's line */
};

/* Every target's emulators divide correctly by a number of this many bits. */
enum { PORTABLE_DIVISOR_BITS = 29 };

/* All that is true of a card language. Nothing else asks which one it has. */
struct target {
    const char *name;
    const char *comment, *note; /* what starts a comment line, and one that is a note */
    const char *first_line;     /* with its newline; empty if the language has no such mark */
    size_t most_columns;        /* the size of the largest store */
    size_t scratch_columns;     /* T1, T2, ..., which it adds to the program's */
    bool tall_columns;          /* whether a deck may declare more than 50 digits */
    bool rings;                 /* whether its strings can be glued into rings */
    bool names_columns;         /* if it does not, the names go in the notes */
    bool wraps; /* in ten's complement; if not, a sign is kept apart and a product has two halves */
    bool tests_sign;       /* whether it has cards for IF_NOT_NEGATIVE */
    unsigned divisor_bits; /* a wider divisor is not safe; 0 if any is */

    /* For the message that refuses a program. */
    const char *limit_phrase;    /* goes before `most_columns` */
    const char *division_fault;  /* the reason for `divisor_bits` */
    const struct target *larger; /* a language with a larger store, or NULL */

    /* Writes what comes between the notes and the code, such as the number cards. */
    void (*write_head)(struct walk *walk);
    /* Called twice for each instruction, and must make the same cards both times. */
    void (*write_instruction)(struct walk *walk, const struct instruction *instruction);
};

extern const struct target rojas_target, fourmilab_target;

/* NULL, with a message, if there is no such card language. */
const struct target *target_find(const char *name, struct error *error);
/* The most columns that both the target and the user allow. `asked` is 0 if the user is silent. */
size_t target_column_limit(const struct target *target, uint64_t asked);
/* Fails if --backward-only is asked of a language that has no rings. */
bool target_check_ring(const struct target *target, bool ring, struct error *error);
/* Fails if --digits asks for taller columns than the language has. */
bool target_check_digits(const struct target *target, uint64_t digits, struct error *error);

struct deck_plan {
    const struct target *target;
    bool ring;         /* §6 */
    const char *prose; /* lines of printable ASCII, for the comment at the top */
    const char *notes; /* the front end's, made with emit/notes.h; the walk adds the rest */
};

/* Appends the deck, for a program that has been through the passes, and gives the program the
 * scratch columns. False if it outgrows MOST_DECK_BYTES or MOST_CARDS. */
bool target_write_deck(struct program *program, const struct deck_plan *plan, struct buffer *out);

/* For the targets: text, unless the walk is only counting. */
static inline void walk_text(const struct walk *walk, const char *text)
{
    if (walk->out)
        buffer_add(walk->out, text);
}

#endif
