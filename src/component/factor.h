/* Irreducible factors over the rationals, with positive leading coefficients. Where factoring
   fails, a polynomial is included whole, and the space records the failure. */
#ifndef PSOLVE_COMPONENT_FACTOR_H
#define PSOLVE_COMPONENT_FACTOR_H

#include "component/space.h"

void polys_include_factors(polys_t *list, const fmpz_mpoly_t f, const space_t *space);

/* Only those that have one of the marked variables. */
void polys_include_factors_in(polys_t *list, const fmpz_mpoly_t f, const bool *marks,
                              const space_t *space);

#endif
