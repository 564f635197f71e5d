/* A long run of the reference interpreter, with a person waiting for it. */
#ifndef TMC_WATCH_H
#define TMC_WATCH_H

#include "tmc/machine/reference.h"

/* Runs until the machine stops, has taken `most_steps` in all, or Ctrl-C has been caught. A
 * terminal is shown the progress. A run that outlasts the usual sizing run prints `advice`, unless
 * NULL. */
void watch_run(struct endless_run *run, uint64_t most_steps, const char *advice);
/* The same for a check. Even a run of no steps is told whether it has ended. */
void watch_reference(struct endless_run *run, uint64_t most_steps);

#endif
