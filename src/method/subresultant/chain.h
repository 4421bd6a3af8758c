/* The subresultants of two polynomials, modulo a prime: McNaughton's Definition 2. */
#ifndef PSOLVE_METHOD_SUBRESULTANT_CHAIN_H
#define PSOLVE_METHOD_SUBRESULTANT_CHAIN_H

#include "base/memory.h"

#include <flint/nmod_mpoly.h>

/* Sets out = R_{x,k}(f, g), where x is variable v. With p and q the degrees of f and g in x, it is
   the determinant whose rows are x^(q-k-1) f, ..., f, x^(p-k-1) g, ..., g: in each the coefficients
   of x^(p+q-k-1), ..., x^(k+1), and then the polynomial itself. R_{x,0} is the resultant.

   Needs 0 <= k < min(p, q), and a prime below 2^31.
   `out` is neither f nor g. */
void subresultant(nmod_mpoly_t out, const nmod_mpoly_t f, const nmod_mpoly_t g, slong v, slong k,
                  const nmod_mpoly_ctx_t ring);

/* The same, paid from an allowance of counted work, in about nanoseconds. False if that is too
   small. */
bool subresultant_within(nmod_mpoly_t out, const nmod_mpoly_t f, const nmod_mpoly_t g, slong v,
                         slong k, double *allowance, const nmod_mpoly_ctx_t ring);

/* The coefficient of the given power of variable v, a polynomial in the other variables. */
void chain_coefficient(nmod_mpoly_t out, const nmod_mpoly_t f, slong v, slong power,
                       const nmod_mpoly_ctx_t ring);

#endif
