/* Proving that a small box holds a multiple root of a square system, in balls alone. */
#ifndef PSOLVE_PROVE_CLUSTER_CLUSTER_H
#define PSOLVE_PROVE_CLUSTER_CLUSTER_H

#include "base/context.h"
#include "program/program.h"

typedef struct cluster cluster_t;

/* From the midpoint of a rough point (3 to 8 digits), which `box` may alias. Sets a box, one ball
   for each unknown, that holds a root in its inner half, no pole, and only isolated roots. Returns
   NULL and leaves the box alone if that fails, or if the root seems to be simple or of multiplicity
   above `most`. Gives up after about `budget` estimated nanoseconds, and adds its work to *work.
   Threads may share the program. */
cluster_t *cluster_prove(acb_ptr box, const program_t *program, acb_srcptr point, slong most,
                         double budget, double *work);

/* A proven upper bound for the sum of the multiplicities of the roots in the box. */
slong cluster_multiplicity(const cluster_t *cluster);

/* The box must be known to hold just one root. Replaces it by a proven box inside it, whose radii
   are at most 2^-precision of the root's largest coordinate, or of 1 while the box holds the
   origin. Returns the precision reached, which is at least that unless the context, which may be
   NULL, is cancelled. */
slong cluster_refine(acb_ptr box, cluster_t *cluster, const program_t *program, slong precision,
                     const context_t *context);

void cluster_free(cluster_t *cluster); /* accepts NULL */

#endif
