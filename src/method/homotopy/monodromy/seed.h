/* Seeds: random points from which monodromy starts. Any point is a root of some member of the
   family, for example of the one whose right-hand sides are the equations' values there. */
#ifndef PSOLVE_METHOD_HOMOTOPY_MONODROMY_SEED_H
#define PSOLVE_METHOD_HOMOTOPY_MONODROMY_SEED_H

#include "method/homotopy/monodromy/family.h"

/* Draws a point y, and changes the member so that it is a root. Sides that are 0 stay so. */
void seed_fit(member_t *member, cplx *y, const variations_t *family, random_t *random);

/* Draws `count` points, and sets `values` to the member's left-hand sides there, which need not be
   finite. Sizes and distances from poles range over `octaves` doublings. Returns the work in
   estimated nanoseconds. */
double seed_draw(cplx *points, cplx *values, slong count, const member_t *member,
                 const variations_t *family, double octaves, random_t *random);

#endif
