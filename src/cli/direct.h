/* Solving in the main process. Starting a worker takes longer than a small solve, so a lone system
   goes without one if there is nothing to watch: no limit, no progress line, no --explain, no file
   to remove. */
#ifndef PSOLVE_CLI_DIRECT_H
#define PSOLVE_CLI_DIRECT_H

#include "cli/output.h"

bool direct_applies(const options_t *options, bool shows_progress);

/* Nothing may have been written yet. If memory runs out, it writes that failure and exits. */
void direct_run(output_t *output, const char *label, const passage_t *passage);

#endif
