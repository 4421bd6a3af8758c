/* Eliminates variables by a maximal minor of the Bezout matrix. */
#ifndef PSOLVE_METHOD_BEZOUT_ELIMINATE_H
#define PSOLVE_METHOD_BEZOUT_ELIMINATE_H

#include "base/context.h"
#include "system/system.h"

/* Eliminates the first m variables from m + 1 real equations. The corank is the larger side of the
 * matrix less its rank. False with an error in the context. */
bool bezout_eliminate(poly_t *result, slong *corank, const system_t *system, context_t *context);

#endif
