/* Tests whether polynomials vanish at one point of a finite set modulo a prime, without factoring
   to find the point. The point is chosen lazily: the set shrinks so that every answer given so far
   holds for all its remaining points. */
#ifndef PSOLVE_COMPONENT_LAZY_POINT_H
#define PSOLVE_COMPONENT_LAZY_POINT_H

#include "component/fibre.h"

typedef struct {
    points_t points; /* never none */
    slong terms;     /* that have been evaluated */
    enum { POINT_AMONG_ALL, POINT_OF_HIGH_DEGREE, POINT_AMONG_FEW } stage;
} lazy_point_t;

void lazy_point_init(lazy_point_t *point, const points_t *points);
void lazy_point_clear(lazy_point_t *point);

bool lazy_point_vanishes(lazy_point_t *point, const fmpz_mpoly_t f, const space_t *space);

#endif
