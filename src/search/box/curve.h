/* A "curve" is a polynomial in one variable, treated as one operation on intervals. Its turning
   points are found once. Between them it is monotone, so its range and its inverse image have no
   overestimate, however often the variable occurs. */
#ifndef PSOLVE_SEARCH_BOX_CURVE_H
#define PSOLVE_SEARCH_BOX_CURVE_H

#include "interval/interval.h"

#include <flint/fmpq_poly.h>

enum { CURVE_DEGREE = 8 };

/* A polynomial with its turning points. */
typedef struct {
    int degree, turns;
    double coefficients[CURVE_DEGREE + 1]; /* each within two units in the last place */
    /* The real roots of the derivative, from left to right, and the values there. */
    interval_t turn[CURVE_DEGREE], height[CURVE_DEGREE];
} shape_t;

typedef struct {
    shape_t value, mirror, slope, second_derivative; /* p(x), p(-x), p'(x) and p''(x) */
} curve_t;

/* Whether the degree and the coefficients are small enough. */
bool curve_admits(const fmpq_poly_t p);
void curve_set(curve_t *curve, const fmpq_poly_t p);

interval_t curve_shape_range(const shape_t *shape, interval_t x);

/* A part of x, perhaps empty, with all the members that the curve takes into `value`. */
interval_t curve_back(const curve_t *curve, interval_t x, interval_t value);

#endif
