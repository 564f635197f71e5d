/* What the readers of all formats share. lib/recognise.c says which of them a file needs. */
#ifndef TMC_READ_READER_H
#define TMC_READ_READER_H

#include "tmc/read/read.h"

struct element;

/* Each fills reading->machine, up to machine_finish, from reading->text or from the tree that has
 * been made of it; or sets reading->error. */
bool standard_read(struct reading *reading);
bool yaml_read(struct reading *reading);
bool morphett_read(struct reading *reading);
bool ugarte_read(struct reading *reading);
bool xml_read(struct reading *reading, const struct element *root);
bool jflap_read(struct reading *reading, const struct element *root);

/* ---- reading.c: errors, remarks, words, and transitions that compete ---- */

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

/* A table of these ends with no word, and with the meaning of any text that it lacks. */
struct keyword {
    const char *word;
    int16_t meaning;
};

enum { UNKNOWN_WORD = INT16_MAX };

/* What the text means, whatever its letter case and the space around it. */
int16_t keyword_meaning(const char *text, const struct keyword table[]);
/* Whether the word is exactly one of the list, which ends with NULL. */
bool is_listed(const char *word, const char *const list[]);
/* A copy without the space around it. */
const char *copy_trimmed(struct arena *arena, const char *text);
/* Ends each word of the text in place, and keeps the first `most`. Returns the count of all. */
size_t split_words(char *text, const char *words[], size_t most);

/* Adds the transition, which knows its line, to the machine. */
bool reading_add_transition(struct reading *reading, const struct transition *transition);

/* In JFLAP's one-tape `read`, until it is spelt out: every symbol but (read - ALL_BUT). */
enum { ALL_BUT = ANY + 1 };

/* Whether some cells match the reads of both. */
bool transitions_overlap(const struct transition *first, const struct transition *second);

/* The search is quadratic, so one of these serves a whole machine, and bounds the comparisons that
 * are made for it. Start from all zeros. */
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
bool named_state(struct reading *reading, const char *name, size_t line, uint32_t *state);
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

/* Replaces a tape's input with text that starts on `line` of the file; or with a word typed after
 * --input, whose line is TYPED. */
bool tape_read_input(struct reading *reading, struct tape *tape, const char *text, size_t line);
enum { TYPED = 0 };
/* The first symbol that has this label and another name; or MAP_ABSENT. */
uint32_t find_label(const struct machine *machine, const char *text, size_t length);
/* Adds a symbol to the input, within the limit. */
bool tape_append(struct reading *reading, struct tape *tape, uint32_t symbol, size_t line);

/* Stray characters in the words of --input. `own` is the machine as read with no input, since in
 * some formats a word's characters join the alphabet. */
/* Whether there can be nothing stray in these words, for a machine with this text. */
bool typed_is_plain(const struct texts *words, const char *text);
/* A copy of the word, less what nobody meant to type. */
const char *typed_tidy(const struct machine *own, const char *word, struct arena *arena);
/* Warns of symbols on the tapes that are not the machine's own, and look like slips. */
void typed_warn(const struct machine *own, struct reading *reading);

/* ---- headings.c: the entries of standard text, and tables of them with headings ---- */

enum { LETTERS = 26, DIGITS = 10, MOST_ENTRIES = LETTERS * DIGITS, ENTRY_LENGTH = 3 };

/* What stands between two entries, from the narrowest to the widest. */
enum gap { GAP_NONE, GAP_SPACE, GAP_WIDE, GAP_LINE, GAP_UNDERSCORE };

struct entry {
    char write, move, state; /* as written, in upper case */
    enum gap before;
    size_t line;
};

/* State by state, and within a state symbol by symbol. */
struct table {
    struct entry entries[MOST_ENTRIES];
    size_t count;
    size_t symbols; /* the entries in a row, once that is decided */
};

/* The next state of the entry "---", which is read as "1R" and a halt. */
enum { UNDEFINED = '-' };

/* entry = digit ("L" | "R") letter | "---" | "...". Reads nothing past a terminator. */
bool parse_entry(const char *text, struct entry *entry);

/* Whether the text is a table with headings for its rows, its columns or both. */
bool headings_recognise(const char *text);
bool headings_read(struct table *table, struct reading *reading);

/* ---- xml_tree.c: an XML document as a small tree, with namespaces dropped ---- */

struct element {
    const char *name;
    const char *text;             /* all the character data directly inside */
    const char **attributes;      /* name, value, name, value, ..., NULL */
    struct element *child, *next; /* its first child, and its next sibling */
    size_t line;                  /* where its start tag opens */
};

/* The text is UTF-8, whatever its declaration says. The tree lives in reading->scratch. No
 * entity is expanded, and no other file is opened. */
bool xml_tree_parse(struct reading *reading, struct element **root);

bool element_is(const struct element *element, const char *name);
/* Each is NULL if there is none. */
const char *element_attribute(const struct element *element, const char *name);
const struct element *element_child(const struct element *element, const char *name);

/* ---- xml_markup.c: a first look at the text, before libxml2 has it ---- */

/* Text that passes may still be ill-formed. */
bool xml_markup_check(struct reading *reading);
/* The line of the file for a place in reading->text. */
size_t xml_line_of(const struct reading *reading, const char *place);

/* ---- yaml_tree.c: YAML as a small tree, in which every node knows its line of the file ---- */

enum node_kind { NODE_SCALAR, NODE_LIST, NODE_MAP };

/* An alias is the very node that it names, so a node may have several parents. */
struct node {
    enum node_kind kind;
    uint32_t column; /* where it starts, with any anchor or tag; in characters, from 0 */
    size_t line;
    /* A scalar as written, untyped. A list of scalars has them joined by commas, as JavaScript
     * makes a key of it; any other node has "". */
    const char *text;
    bool is_plain; /* a scalar with no quotes or tag, which YAML may take for a number or null */
    /* A list's items; or a map's keys and values by turns, with "<<" merged and no key twice. */
    const struct node **items;
    size_t count;
    size_t weight; /* the nodes and bytes of text in it, with its aliases expanded */
};

/* Returns the root, which lives in reading->scratch; or sets the error and returns NULL. If the
 * root has a string under "source code", that is parsed in turn and its root is left in `inner`. */
const struct node *yaml_tree_parse(struct reading *reading, const struct node **inner);
/* The value under `key`, or NULL if there is none or the node is no map. */
const struct node *node_find(const struct node *map, const char *key);
bool node_is_null(const struct node *node);

/* ---- yaml_text.c: the work that needs the raw text, which libyaml does not show ---- */

/* For each line of a text, counted from 0, its line in the user's file. */
typedef VECTOR(size_t) line_map;

/* Respells what js-yaml takes and libyaml refuses. Every line keeps its number. */
void yaml_mend(const char *text, struct buffer *mended);
/* Maps the lines of a string. It was parsed from `text`, which starts on `first_line`. */
void yaml_map_lines(const struct node *string, const char *text, size_t first_line, line_map *map);

#endif
