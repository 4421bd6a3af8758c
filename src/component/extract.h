/* The exact components through the isolated points of one generic fibre. */
#ifndef PSOLVE_COMPONENT_EXTRACT_H
#define PSOLVE_COMPONENT_EXTRACT_H

#include "component/component.h"
#include "component/fibre.h"

/* A system, multiplied out. */
typedef struct {
    polys_t equations;
    polys_t guards; /* their irreducible factors */
    bool has_unit;
} expanded_t;

/* Adds the components of these points, whose free unknowns are the fixed ones. False after an
   unlucky prime. */
bool components_extract(components_t *components, const expanded_t *system,
                        const fibration_t *fibration, const points_t *points, context_t *context);

/* membership.c: sets a polynomial whose roots are those of the points that are generic ones of a
   component: they solve its equations, and no leading coefficient vanishes. */
void equations_locate(nmod_poly_t roots, const points_t *points, const polys_t *equations,
                      const slong *solves, const space_t *space);

/* Drops the generic points of the components from `first` on that have this dimension. */
void components_drop_points(points_t *points, const components_t *components, slong first,
                            slong dimension);

/* Removes the components from `first` on. */
void components_truncate(components_t *components, slong first);

#endif
