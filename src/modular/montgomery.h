/* Montgomery's reduction modulo a prime below 2^31, in each lane of a vector. Only the vector
 * kernels include it. */
#ifndef PSOLVE_MODULAR_MONTGOMERY_H
#define PSOLVE_MODULAR_MONTGOMERY_H

#include "base/vector.h"

enum { PARTS = LANES / WIDTH };

/* Montgomery's constants for R = 2^32. */
typedef struct {
    ivec p, negated_inverse, r_squared, bound;
} modulus_t;

ALWAYS_INLINE modulus_t modulus_of(ulong p)
{
    uint32_t inverse = (uint32_t)p;
    for (int k = 0; k < 4; k++)
        inverse *= 2 - (uint32_t)p * inverse;
    return (modulus_t){.p = ivec_all(p),
                       .negated_inverse = ivec_all(-inverse),
                       .r_squared = ivec_all(-(uint64_t)p % p),
                       .bound = ivec_all(2 * p * p)};
}

/* x / R modulo p, below x / R + p, for x < 2^63. */
ALWAYS_INLINE ivec divide_by_r(ivec x, const modulus_t *m)
{
    return (x + ivec_mul(ivec_mul(x, m->negated_inverse), m->p)) >> 32;
}

/* From x < 2 p^2, both divisions give less than 2 p. */
ALWAYS_INLINE ivec reduce(ivec x, const modulus_t *m)
{
    return ivec_fold(divide_by_r(ivec_mul(divide_by_r(x, m), m->r_squared), m), m->p);
}

#endif
