/* Guesses, in doubles, which square part of a Jacobian stays regular near a multiple root. The
   guess only steers the proof of a cluster: a wrong one makes that proof fail. */
#ifndef PSOLVE_PROVE_CLUSTER_SPLIT_H
#define PSOLVE_PROVE_CLUSTER_SPLIT_H

#include "base/cplx.h"
#include "prove/cluster/series.h"

/* The first `rank` equations are to be solved for the first `rank` unknowns. The others are left
   over, and free. Lengths along unknown j are measured in units of 2^scale[j]. */
typedef struct {
    slong n, rank;
    slong *equation, *unknown; /* permutations */
    slong *scale;
} split_t;

void split_init(split_t *split, slong n);
void split_clear(split_t *split);

/* A rough point does not tell a small coordinate from a zero one. */
typedef enum {
    UNITS_AT_LEAST_ONE, /* each coordinate's size, or 1 if that is more */
    UNITS_OWN,          /* each coordinate's size, or far above Newton's step if that is more */
    UNITS_LARGEST,      /* the largest coordinate's size */
    UNITS_COUNT
} units_kind;

/* Given the values and the Jacobian at the point. */
void split_choose_units(split_t *split, units_kind kind, acb_srcptr point, acb_srcptr values,
                        const acb_mat_t jacobian);

/* An upper bound for the coordinates of x. */
void split_largest(mag_t largest, acb_srcptr x, slong n);

/* The binary logarithm of 1 / size, rounded down, and kept within +-most. */
slong cluster_bits_below(const mag_t size, slong most);

/* A Jacobian in the split's units, and its rate of change in some direction. Both are stored by
 * rows. */
typedef struct {
    cplx *jacobian, *slope;
} split_probe_t;

/* Given the Jacobian at x. False at a pole; clear the probe either way. */
bool split_probe_init(split_probe_t *probe, series_t *series, const split_t *split, acb_srcptr x,
                      const acb_mat_t jacobian);
void split_probe_clear(split_probe_t *probe);

/* Takes as pivots the entries that a move of 2^-tolerance would not cancel. */
void split_choose(split_t *split, const split_probe_t *probe, slong tolerance);

#endif
