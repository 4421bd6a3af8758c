/* Reduced Gröbner bases with exact coefficients. */
#ifndef PSOLVE_IDEAL_EXACT_H
#define PSOLVE_IDEAL_EXACT_H

#include "base/context.h"
#include "system/system.h"

/* Initialises `reduced` with the monic reduced basis of the ideal, or of its part that is free of
   the first `eliminated` variables. False with an error in the context. */
bool basis_lift(system_t *reduced, const system_t *system, slong eliminated, context_t *context);

#endif
