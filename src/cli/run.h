/* The command's main loop: it reads systems or rows, has them solved, and writes the results in
   the order of the input. */
#ifndef PSOLVE_CLI_RUN_H
#define PSOLVE_CLI_RUN_H

#include "cli/output.h"

void run_all(output_t *output, const options_t *options);

#endif
