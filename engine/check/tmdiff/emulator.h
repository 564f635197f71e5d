/* Someone else's emulator, run as a command. */
#ifndef ENGINE_CHECK_TMDIFF_EMULATOR_H
#define ENGINE_CHECK_TMDIFF_EMULATOR_H

#include "lib/buffer.h"
#include "lib/error.h"

struct emulator {
    const char *command; /* for sh, with {} where the deck's path goes */
    uint64_t seconds;
};

enum emulation {
    EMULATION_ENDED,
    EMULATION_CUT_OFF, /* it took too long or printed too much */
    EMULATION_FAILED,  /* it could not be started */
};

/* Appends what the command prints. Safe to call from several threads. */
enum emulation emulator_run(const struct emulator *emulator, struct buffer *deck,
                            struct buffer *printed, struct error *error);

#endif
