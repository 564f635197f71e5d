/* Notes: what a deck says about itself, for programs to read back. No card depends on them. This
 * is their one writer, and engine/verify/notes.c their one reader.
 *
 * A note is a comment line marked with a colon: "#: width 61" among Rojas cards, ".: width 61"
 * among Fourmilab cards. They all stand at the top, since a comment among Fourmilab cards would
 * count in some emulators' jumps and not in others'.
 *
 * The first note is NOTES_FORMAT and NOTES_VERSION, "tmc 1". Each of the rest is a keyword and its
 * arguments, with a space before each. Numbers are decimal. CARD is a place in the deck: the number
 * of operation cards before it, or of all cards in a language with one string. A reader passes over
 * keywords that it does not know, so a new kind of note needs no new version.
 *
 * A deck from aec starts with NOTES_PROGRAM_FORMAT, "aec 1", and carries a program in place of a
 * machine. It has the kinds from FILE on, and ACTIVE, ROUTINE and COLUMN:
 *  - A routine starts at the first card ("main"), at each of the program's labels, and at each
 *    ladder. There may be any number of them.
 *  - LINE notes come in the order of their cards, and each holds until the next. Several may have
 *    one CARD, and then the last holds. Line 0 stands for cards that all lines share, such as the
 *    ladders. Without branches every card is read on every turn, and a line is being obeyed only
 *    if the ACTIVE column is not zero at its first card.
 *  - To stop at an error, the deck puts a number in the FAULT_COLUMN, which is zero until then, and
 *    makes the Engine fault. The FAULT note with that number has the line and the reason.
 */
#ifndef EMIT_NOTES_H
#define EMIT_NOTES_H

#include "emit/program.h"

#define NOTES_FORMAT "tmc"
#define NOTES_PROGRAM_FORMAT "aec"
enum { NOTES_VERSION = 1 };

/* The walk in emit/targets/ gives PRINTS to COLUMN, and LINE; the front end gives the others, as it
 * sees fit. The reader takes those from FILE on to be for programs only. */
#define NOTE_KINDS(X)                                                                             \
    X(WIDTH, "width") /* N: cells to a column, or 0 if they are not packed; once */               \
    X(RUNS, "runs") /* N: the room for them, if the tape is runs of blocks of that width; once */ \
    X(FINDS_LOOPS, "finds-loops")   /* the print-out ends with any endless loop that was found */ \
    X(MAX_STEPS, "max-steps")       /* N: the step limit; at most once */                         \
    X(DEFAULT_TAPE, "default-tape") /* the source has endless tapes; their lengths are a guess */ \
    X(MACHINE, "machine")           /* TEXT: the next line of the source */                       \
    X(MACHINE_FILE, "machine-file") /* NAME: the source's file, with no folder; %XX is a byte */  \
    X(STATE_LINES, "state-lines")   /* 3 7 9: where each state is in that file; at most once */   \
    X(PRINTS, "prints")             /* 7 9 1-4: the columns that the print-out shows, in order */ \
    X(ACTIVE, "active")     /* COLUMN: views hold only while it is not zero; at most once */      \
    X(ROUTINE, "routine")   /* CARD NAME: a routine starts here */                                \
    X(VIEW, "view")         /* CARD TAG: the store can be shown here */                           \
    X(COLUMN, "column")     /* COLUMN NAME: where the card language has no names of its own */    \
    X(FILE, "file")         /* NAME: the program's file, without its folder; once */              \
    X(SOURCE, "source")     /* TEXT: the program's next line, from line 1; TEXT may be missing */ \
    X(VARIABLE, "variable") /* COLUMN NAME: as the program spells it */                           \
    X(ARRAY, "array")       /* COLUMN LENGTH NAME: element 1 is in COLUMN, and the rest follow */ \
    X(FAULT_COLUMN, "fault-column") /* COLUMN: at most once */                                    \
    X(FAULT, "fault")               /* NUMBER LINE REASON: numbered in order, from 1 */           \
    X(LINE, "line") /* CARD LINE: the cards of this line of the program start here */

#define AS_NOTE_KIND(name, keyword) NOTE_##name,
enum note_kind { NOTE_KINDS(AS_NOTE_KIND) NOTE_KIND_COUNT };

const char *note_keyword(enum note_kind kind);

/* Each of these appends whole lines, without the comment mark, which the target adds. Any text is
 * printable ASCII. */
void notes_write_version(struct buffer *notes, const char *format);
void notes_write_flag(struct buffer *notes, enum note_kind kind);
#define NOTES_WRITE(notes, kind, format, ...) \
    buffer_format(notes, "%s " format "\n", note_keyword(kind), __VA_ARGS__)
/* Each line of `text` after a mark, such as a keyword, and then a space unless it is empty. */
void notes_mark_lines(struct buffer *out, const char *mark, const char *text);
/* NOTE_PRINTS unless the program prints anywhere, and NOTE_ACTIVE if it has such a column. */
void notes_write_printout(struct buffer *notes, const struct program *program);
/* A NOTE_COLUMN for each column that has a name. */
void notes_write_columns(struct buffer *notes, const struct program *program);

#endif
