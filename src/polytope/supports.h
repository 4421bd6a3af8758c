/* The exponents of a system's terms, each lifted to a random height. The lower faces of the lifted
   polytopes subdivide their sum (Huber and Sturmfels). */
#ifndef PSOLVE_POLYTOPE_SUPPORTS_H
#define PSOLVE_POLYTOPE_SUPPORTS_H

#include "system/system.h"

/* Heights are multiples of 2^-HEIGHT_BITS in [0, 1), so doubles and integers both hold them. */
enum { HEIGHT_BITS = 40 };

/* Point k is term k, counted through the whole system. Coefficients play no part. */
typedef struct {
    slong dimension, count;
    slong *start; /* support i is points start[i] to start[i + 1] - 1 */
    int *points;
    double *heights;
} supports_t;

/* Takes the exponents of the first `dimension` variables. */
void supports_init(supports_t *supports, const system_t *system, slong dimension, random_t *random);
void supports_clear(supports_t *supports);
void supports_lift(supports_t *supports, random_t *random);

static inline const int *supports_point(const supports_t *supports, slong k)
{
    return supports->points + k * supports->dimension;
}

/* For one more support than dimensions: finds the cell of the subdivision that holds x, and returns
   the point that is all of the first support to contribute just one. -1 if x is outside.

   The search is in doubles, with a bounded number of steps. Rounding may lose the cell, but a point
   that is returned exceeds x in no coordinate. */
slong supports_locate(const supports_t *supports, const double *x);

#endif
