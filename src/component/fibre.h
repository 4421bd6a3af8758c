/* The isolated points of a system modulo a prime, where some of its names have values. */
#ifndef PSOLVE_COMPONENT_FIBRE_H
#define PSOLVE_COMPONENT_FIBRE_H

#include "base/context.h"
#include "component/space.h"
#include "modular/points.h"

/* The names are the unknowns and the parameters. They are the first variables of the view, and any
   others are functions of them. */
typedef struct {
    const space_t *space;
    const system_t *view;
    const bool *fixed;        /* by name; every parameter is */
    const context_t *context; /* or NULL; counts end when it is cancelled */
} fibration_t;

/* Initialises a system in the variables of the view that are not fixed, in their order, whose
   coefficients are residues. `values` is by name. Equations that vanish are left out. */
void fibre_system(system_t *system, const fibration_t *fibration, const field_t *field,
                  const ulong *values);

/* Initialises the isolated points of such a system, and sets the dimension of its solutions unless
   that is NULL. False, with no points, after bad luck, at a limit of the census, or if the context,
   which may be NULL, is cancelled. */
bool isolated_points(points_t *points, slong *dimension, const system_t *system,
                     const field_t *field, random_t *random, const context_t *context);

/* Initialises the isolated points on so many random hyperplanes, with a coordinate for each
   variable of the space; the spare one is zero. Sets the dimension of all solutions there, unless
   it is NULL. False, with nothing to clear, after bad luck or at a limit of the census. */
bool fibre_points(points_t *points, slong *dimension, const fibration_t *fibration,
                  const field_t *field, const ulong *values, slong hyperplanes, random_t *random);

/* The values of f at the points. */
void points_evaluate_mpoly(nmod_poly_t value, const points_t *points, const fmpz_mpoly_t f,
                           const space_t *space);

#endif
