/* The irreducible components of a solution set, for generic values of its parameters. */
#ifndef PSOLVE_COMPONENT_COMPONENT_H
#define PSOLVE_COMPONENT_COMPONENT_H

#include "base/context.h"
#include "component/space.h"
#include "model/model.h"
#include "modular/points.h"

/* A minimal prime over the rationals, the parameters, and the unit if the system has it.

   Equation k is solved for the unknown solves[k]. Its other names are parameters, free unknowns,
   and the unknowns of earlier equations that are not linear. Those equations come first, and there
   is only one if that can be. The unit has no power above the first. */
typedef struct {
    slong dimension;
    slong degree; /* the product of those of the equations in their unknowns */
    bool *free;   /* by unknown */
    polys_t equations;
    slong *solves;
    polys_t nonzero; /* irreducible: the factors of the leading coefficients and the guards */
    /* Solutions of the input modulo a prime that lie on the component, as many as its degree, at
       one random value of each parameter and free unknown. Their coordinates are the variables of
       the space. Owned, and NULL until the component is confirmed. */
    points_t *solutions;
} component_t;

typedef struct {
    space_t space;
    slong dimension;    /* -1 if there is no component */
    component_t *items; /* by falling dimension, then by rising degree */
    slong length, capacity;
} components_t;

/* The last `parameters` unknowns of the model are its parameters. It has no functions, and no
   conditions but `!=`. False with an error in the context. Clear the components either way. */
bool components_init(components_t *components, const model_t *model, slong parameters,
                     context_t *context);
void components_clear(components_t *components);

#endif
