/* One level of back-substitution, modulo a prime: McNaughton's Algorithms 7 and 8. */
#ifndef PSOLVE_METHOD_SUBRESULTANT_SUBSTITUTE_H
#define PSOLVE_METHOD_SUBRESULTANT_SUBSTITUTE_H

#include "method/subresultant/chain.h"
#include "modular/points.h"

/* The polynomials of a level that hold its variable. The member of the triangular system is first.
 */
typedef struct {
    const nmod_mpoly_struct **polys;
    slong length, variable;
    const nmod_mpoly_ctx_struct *ring;
} level_polys_t;

/* Replaces each point, which has all other coordinates that the polynomials hold, by the points
   above it at which they all vanish. A point with infinitely many is dropped. Returns the most
   common roots, with multiplicity, that were above one point. */
slong back_substitute(points_t *points, const level_polys_t *level, random_t *random);

/* Adds the points of `more` to `points`. It may shift the parameter of `more`. */
void substitution_gather(points_t *points, points_t *more, random_t *random);

#endif
