/* Multiplying an equation by its denominators, without multiplying anything out. */
#ifndef PSOLVE_SIMPLIFY_DENOMINATORS_H
#define PSOLVE_SIMPLIFY_DENOMINATORS_H

#include "model/model.h"

/* Multiplies each equation by the operands of the inverses that its own terms name, until they name
   none. The guards stay, and so the solutions do. False if no equation has changed. */
bool model_clear_denominators(model_t *model);

/* The same for one expression and one inverse. */
void expression_clear_inverse(poly_t *f, graph_t *graph, slong inverse);

#endif
