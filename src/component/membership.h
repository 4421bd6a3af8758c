/* Tests which points modulo a prime lie on the irreducible components found so far. */
#ifndef PSOLVE_COMPONENT_MEMBERSHIP_H
#define PSOLVE_COMPONENT_MEMBERSHIP_H

#include "component/component.h"
#include "component/fibre.h"

/* Sets a polynomial whose roots are those of the points that are generic ones of a
   component: they solve its equations, and no leading coefficient vanishes. */
void membership_locate(nmod_poly_t roots, const points_t *points, const polys_t *equations,
                       const slong *solves, const space_t *space);

/* Drops the generic points of the components from `first` on that have this dimension. */
void membership_drop_points(points_t *points, const components_t *components, slong first,
                            slong dimension);

#endif
