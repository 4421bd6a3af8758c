/* Converts real polynomials to FLINT's multivariate polynomials over the integers, and back. */
#ifndef PSOLVE_SYSTEM_INTEGRAL_H
#define PSOLVE_SYSTEM_INTEGRAL_H

#include "system/system.h"

#include <flint/fmpz_mpoly.h>

/* f = g times its common denominator. The ring has at least the variables of g. */
void integral_set_poly(fmpz_mpoly_t f, const poly_t *g, const fmpz_mpoly_ctx_t ring);
void integral_get_poly(poly_t *g, const fmpz_mpoly_t f, const fmpz_mpoly_ctx_t ring);

fmpz_mpoly_struct *integral_vec_init(slong length, const fmpz_mpoly_ctx_t ring);
void integral_vec_clear(fmpz_mpoly_struct *vector, slong length, const fmpz_mpoly_ctx_t ring);

#endif
