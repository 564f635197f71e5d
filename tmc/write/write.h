/* Machines and results, written out for people and for other programs. */
#ifndef TMC_WRITE_WRITE_H
#define TMC_WRITE_WRITE_H

#include "tmc/machine/result.h"

/* Our own format, in printable ASCII, so that it can also travel in a deck's comments. The step
 * limit is not part of it. */
void machine_write_xml(const struct machine *machine, struct buffer *out);
/* The state diagram, for Graphviz. */
void machine_write_dot(const struct machine *machine, struct buffer *out);

static inline char move_letter(int move)
{
    static const char letters[] = "LSR";
    return letters[move - MOVE_LEFT];
}

/* report.c. `fate` says why the outcome is ours and not the machine's, and what to try; it is empty
 * if the outcome is the machine's own. */

/* Adds keys to an open object: `key`, which has the machine, and any that go beside it. */
void result_json(const struct machine *machine, const struct result *result, const char *fate,
                 const char *key, struct json *json);
/* The lines of the report. Long tapes are shortened unless `whole`. */
void result_report(const struct machine *machine, const struct result *result, const char *fate,
                   bool whole, struct buffer *out);
/* As in: state q1 (even.txt:3) has no transition for "b". Without `names_file`: (line 3). */
void missing_describe(const struct machine *machine, const struct missing *missing, bool names_file,
                      struct buffer *out);

/* tape.c */

enum tape_style {
    TAPE_SHORTENED, /* what is written; if that is long, its ends and the head's neighbours */
    TAPE_WHOLE,     /* all that is written */
    TAPE_STEADY,    /* below -O3, every cell of a short tape, so that the steps line up */
};

/* Writes a tape's symbols with the head's cell in brackets, and returns whether it has left any
 * out. Below -O3 it costs only the cells that are shown. */
bool tape_show(const struct machine *machine, const struct result *result, size_t index,
               enum tape_style style, struct buffer *out);
/* Sets the least range that holds the head and all that is written. */
void tape_find_shown(const struct result_tape *tape, mpz_t first, mpz_t end);

#endif
