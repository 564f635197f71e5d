/* What the readers of all formats share. lib/recognise.c says which of them a file needs. */
#ifndef TMC_READ_READER_H
#define TMC_READ_READER_H

#include "lib/text.h"
#include "tmc/read/read.h"

/* What a reader is given. */
struct document {
    const char *text;
    size_t first_line;          /* of the file, since the text may be part of a deck or a list */
    const struct element *root; /* the text parsed, if it is XML; otherwise NULL */
};

/* Each fills reading->machine, up to machine_finish; or sets reading->error. */
typedef bool format_reader(struct reading *reading, const struct document *document);
format_reader xml_read, jflap_read, standard_read, yaml_read, morphett_read, ugarte_read;

/* Whether standard text holds a machine on each line, and not one machine. */
bool standard_is_list(const char *text);
/* `root` is a <turing-machine>. If this passes, every required element and attribute is there. */
bool xml_check_schema(struct reading *reading, const struct element *root);

/* ---- reading.c: errors, remarks, and transitions that compete ---- */

/* Sets the error and is false, as FAIL is. */
#define REFUSE(reading, line, ...) \
    FAIL(&(reading)->error, (reading)->machine->file, line, __VA_ARGS__)

/* Each takes a line and a format too, and adds a remark, cut to the length that a struct error
 * holds. Warnings stop once there are too many to read. The last is for a habit that can leave very
 * many, and tells only of the first. */
#define NOTE(reading, ...) reading_remark(reading, REMARK_NOTE, false, __VA_ARGS__)
#define WARN(reading, ...) reading_remark(reading, REMARK_WARNING, false, __VA_ARGS__)
#define WARN_ONCE(reading, ...) reading_remark(reading, REMARK_WARNING, true, __VA_ARGS__)
void reading_remark(struct reading *reading, enum remark_kind kind, bool once, size_t line,
                    const char *format, ...) __attribute__((format(printf, 5, 6)));
enum { MOST_WARNINGS = 50 };

/* Adds the transition, from this line, to the machine. */
bool reading_add_transition(struct reading *reading, const struct transition *transition,
                            size_t line);

/* The place of an earlier transition with the same state and reads. If there is none, it is
 * MAP_ABSENT, and `places` records this transition at `place`. */
uint32_t find_repeat(struct map *places, const struct transition *transition, size_t place);

/* In JFLAP's one-tape `read`, until it is spelt out: every symbol but (read - ALL_BUT). */
enum { ALL_BUT = ANY + 1 };

/* Whether some cells match the reads of both. */
bool transitions_overlap(const struct transition *first, const struct transition *second);

/* The search is quadratic, so one serves a whole machine and bounds it. Start from all zeros. */
struct overlap {
    const struct transition *earlier, *later;
    size_t comparisons;
};

/* Finds the first pair that overlap among one state's transitions. */
bool find_overlap(const struct transition *transitions, size_t count, struct overlap *overlap);
/* Tells where a nondeterministic machine, which is finished, has a choice. */
void note_choices(struct reading *reading);

/* ---- simulator.c: formats that declare neither symbols nor states ---- */

/* Each finds a number, adding the state or symbol if it is new. The first symbol is the blank.
 * character_symbol takes the first character of a text, and simulator_symbol refuses any more. */
bool simulator_state(struct reading *reading, const char *name, size_t line, uint32_t *state);
bool character_symbol(struct reading *reading, const char *text, size_t line, uint16_t *symbol);
bool simulator_symbol(struct reading *reading, const char *character, size_t line,
                      uint16_t *symbol);

/* How a site takes its input. Any character not listed here is a symbol. */
struct input_habits {
    const char *blanks;  /* characters that stand for the blank */
    const char *dropped; /* characters that take no cell */
    char head_mark;      /* the first of these puts the head on the next cell; or 0 */
};

/* Moves each state's line to the first of its transitions among these, which are in file order. */
void simulator_place_states(struct machine *machine, const struct transition *transitions,
                            size_t count);

/* Call once all transitions and verdicts are in. No file declares its states, so a misspelt one is
 * just a new state; this warns of those that seem so. `halts_by_name` is for a format with its own
 * way to stop, in which any other state without transitions is suspect. */
void simulator_check_states(struct reading *reading, bool halts_by_name);

/* Call after the last transition. Fills the tapes from --input, or else the first from `word`,
 * which is the file's own input on `line`. */
bool simulator_input(struct reading *reading, const struct input_habits *habits, const char *word,
                     size_t line);

/* ---- input.c: words on a tape ---- */

/* Each replaces a tape's input: from the machine's file, starting on `line`; or from --input. */
bool tape_read_input(struct reading *reading, size_t index, const char *text, size_t line);
bool tape_type_input(struct reading *reading, size_t index, const char *word);
/* Adds a symbol to the input, within the limit. */
bool tape_append(struct reading *reading, struct tape *tape, uint32_t symbol, size_t line);

/* Stray characters in the words of --input. `own` is the machine as read with no input, since in
 * some formats a word's characters join the alphabet. */
/* Whether there can be nothing stray in these words, for a machine with this text. */
bool typed_is_plain(const struct texts *words, const char *text);
/* Replaces each word with a copy in `arena`, less what nobody meant to type. */
void typed_tidy(const struct machine *own, struct texts *words, struct arena *arena);
/* Warns of symbols on the tapes that are not the machine's own, and look like slips. */
void typed_warn(const struct machine *own, const struct machine *machine, struct reading *reading);

#endif
