/* What is on a machine's tapes, how long they are, and where the heads start. */
#ifndef TMC_TAPES_H
#define TMC_TAPES_H

#include "lib/buffer.h"
#include "tmc/machine.h"

enum { SIZING_STEPS = 100000000, SIZING_REACH = 500000, DEFAULT_CELLS = 512 };

/* Replaces a tape's input. `line` is where the text starts, or 0 for a word from the command line,
 * which may also give a symbol by its label. */
bool tape_set_input(struct machine *machine, size_t tape, const char *text, size_t line,
                    struct error *error);

/* Decides whatever is still UNPLACED, and checks that heads and inputs are on their tapes. Tapes
 * with no length are sized by a bounded reference run, and `note`, unless NULL, is told the choice.
 */
bool tapes_place(struct machine *machine, struct buffer *note, struct error *error);

/* The tape's cells before the first step. The caller frees them. */
uint8_t *tape_cells(const struct tape *tape);

#endif
