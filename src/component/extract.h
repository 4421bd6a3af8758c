/* Finds exact equations for the irreducible components that pass through the isolated points of one
   generic fibre. */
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

#endif
