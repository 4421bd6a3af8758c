/* The main loop: hands systems to workers, holds them to their limits, and delivers in input order.
 */
#ifndef PSOLVE_POOL_POOL_H
#define PSOLVE_POOL_POOL_H

#include "cli/output.h"

void pool_run(output_t *output, const options_t *options);

#endif
