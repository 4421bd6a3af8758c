/* The Lyapunov-Schmidt reduction. A split names equations p and unknowns y in which the Jacobian is
   regular. Then p = 0 defines y as a function of the r free unknowns z, and the other equations
   become r functions g(z), with the same roots and multiplicities as the system. The variables z
   are measured from the centre, in the split's units. */
#ifndef PSOLVE_PROVE_CLUSTER_REDUCE_H
#define PSOLVE_PROVE_CLUSTER_REDUCE_H

#include "prove/cluster/split.h"

typedef struct {
    series_t *series;
    const split_t *split;
    slong n, rank, corank;
    acb_ptr centre; /* exact; borrowed */
    mag_ptr errors; /* by place in the split: how far y(0) may be from the centre */
    acb_ptr values; /* at the centre, after reduced_land */
    acb_mat_t jacobian;
    acb_mat_t factors; /* LU of the regular block, at or near the centre */
    slong *permutation;
    bool factored;
    jets_t jets;
    acb_mat_t y, g; /* Taylor coefficients: a row for each function, a column for each monomial */
} reduced_t;

void reduced_init(reduced_t *reduced, series_t *series, const split_t *split, acb_ptr centre);
void reduced_clear(reduced_t *reduced);

/* Offers the Jacobian at a point near the centre, which saves reduced_land an evaluation. */
void reduced_suggest(reduced_t *reduced, const acb_mat_t jacobian);

/* Moves the centre to within about 2^-bits of y(0), by Newton's method, and estimates `errors`.
   False if that does not converge. */
bool reduced_land(reduced_t *reduced, slong bits);

/* Encloses the Taylor coefficients of y and g up to this order, if `errors` is right. */
bool reduced_expand(reduced_t *reduced, slong order);

/* Moves the centre to z = step, following the series of y. */
void reduced_move(reduced_t *reduced, acb_srcptr step);

/* A polydisc about the centre on which the reduction is proven. */
typedef struct {
    slong bits;     /* it is |z_j| <= 2^-bits */
    mag_ptr radii;  /* by place in the split; for each such z, p has just one root y this close */
    mag_ptr bounds; /* of each |g_j| there */
} chart_t;

void chart_init(chart_t *chart, const reduced_t *reduced);
void chart_clear(chart_t *chart, const reduced_t *reduced);

/* Follows reduced_land. Raises chart->bits, up to `most`, until the proof succeeds. Then `errors`
   is proven too. */
bool chart_prove(chart_t *chart, reduced_t *reduced, slong most, slong test_precision);

#endif
