/* Exact elimination in linear equations, sparse or dense. */
#ifndef PSOLVE_SIMPLIFY_LINEAR_H
#define PSOLVE_SIMPLIFY_LINEAR_H

#include "system/system.h"

typedef enum {
    LINEAR_SHORT, /* solve only x = c and x = c y, and what becomes so on the way */
    LINEAR_ALL
} linear_reach;

/* The rows are normalised, of degree at most 1, and are replaced by equivalent ones. Where
   pivots[i] is not -1, row i is no longer an equation but the value of that unknown, in terms of
   free unknowns and of other solved ones, with no circle; a value that is constant names none.
   The other rows name only free unknowns. Unknowns of greater weight are rather left free. */
void linear_solve(slong *pivots, system_t *rows, const double *weights, linear_reach reach);

/* The coefficient of an unknown in a normalised expression's term of degree 1, or NULL. */
const number_t *linear_coefficient(const poly_t *f, slong unknown);

/* Turns c x + g = 0 into the value of x, which is -g / c. */
void linear_isolate(poly_t *f, slong unknown);

/* f += factor a, with a not f. The result is not normalised. */
void linear_append(poly_t *f, const poly_t *a, const number_t *factor);

#endif
