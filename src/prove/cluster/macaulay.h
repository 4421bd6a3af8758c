/* The local Macaulay matrix of r functions g in r variables z: its rows are the Taylor coefficients
   of monomials times the g_j. In echelon form it locates the roots near 0, and counts them. */
#ifndef PSOLVE_PROVE_CLUSTER_MACAULAY_H
#define PSOLVE_PROVE_CLUSTER_MACAULAY_H

#include "prove/cluster/series.h"

typedef struct {
    const jets_t *jets;
    slong precision;
    acb_mat_t matrix;
    mag_ptr weights;  /* by row: if it is the sum of c z^a g_j, the sum of |c| bounds[j] */
    slong *pivot_row; /* by monomial, or -1 */
    slong used;       /* the first rows have pivots */
    slong depth;      /* the least degree in which every monomial has a pivot */
    slong basis_size; /* how many monomials of lower degree have none */
} local_t;

typedef enum {
    LOCAL_CLOSED,      /* `depth` and `basis_size` are set */
    LOCAL_NEEDS_ORDER, /* the series are too short to tell */
    LOCAL_TOO_LARGE    /* the basis is, or the cost */
} local_status;

/* The number of entries that the matrix would have. */
double local_entries(slong variables, slong order);

/* g has a row of Taylor coefficients for each function. For a proof, `bounds` holds an upper bound
   for each |g_j| on some polydisc; otherwise it is NULL. */
void local_init(local_t *local, const jets_t *jets, const acb_mat_t g, mag_srcptr bounds,
                slong precision);
void local_clear(local_t *local);

/* Eliminates by increasing degree. An entry is taken for zero if a move of 2^-tolerance could
   cancel it; no proof depends on that being right. */
local_status local_close(local_t *local, slong tolerance, slong most, account_t *account);

/* Approximates the mean of the roots near 0. For one root, the error is about its square. */
void local_approx_mean(acb_ptr mean, const local_t *local);

/* The bounds must hold for |z_j| <= 2^-outer, where outer >= 0. If this returns true, g has a root
   with all |z_j| < 2^-inner. All roots there are isolated, and their multiplicities add up to at
   most basis_size. */
bool local_proves(const local_t *local, slong inner, slong outer);

#endif
