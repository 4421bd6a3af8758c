/* Vectors and small dense matrices of complex doubles: random directions, row operations and
   Gaussian elimination. Nothing here carries a guarantee. */
#ifndef PSOLVE_BASE_CPLX_VEC_H
#define PSOLVE_BASE_CPLX_VEC_H

#include "base/cplx.h"
#include "base/random.h"

/* A uniform point of the unit circle. */
static inline cplx cplx_random_phase(random_t *random)
{
    return cplx_polar(1, TWO_PI * random_unit(random));
}

/* a -= factor b. A factor of zero costs nothing, so sparse matrices are cheap to eliminate. */
static inline void cplx_vec_submul(cplx *a, cplx factor, const cplx *b, slong n)
{
    for (slong j = cplx_size(factor) == 0 ? n : 0; j < n; j++)
        a[j] = cplx_sub(a[j], cplx_mul(factor, b[j]));
}

/* The index of the first largest of n entries that lie `stride` apart. */
static inline slong cplx_vec_largest(const cplx *a, slong n, slong stride)
{
    slong best = 0;
    for (slong j = 1; j < n; j++)
        best = cplx_size(a[j * stride]) > cplx_size(a[best * stride]) ? j : best;
    return best;
}

/* For a matrix [p q] of n rows of `width` entries, with p square, overwrites q with p^-1 q and
   destroys p. The result is not finite if p is singular. */
void cplx_approx_solve(cplx *matrix, slong n, slong width);

#endif
