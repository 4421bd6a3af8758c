/* Solving an equation for an unknown that occurs in it once, by inverting the functions around it.
 */
#ifndef PSOLVE_SIMPLIFY_ISOLATE_H
#define PSOLVE_SIMPLIFY_ISOLATE_H

#include "model/model.h"

/* Sets a value for the unknown that solves f = 0, and adds the nodes for it to the model. False if
   the unknown does not occur exactly once, or some step has no inverse.

   Without `near`, the equation is equivalent to unknown = value, under the guards and conditions
   that are added. With it, the value is only a guess: `near` has a ball for each node at some
   point, and tells which branch of an inverse to take. */
bool model_isolate(poly_t *value, model_t *model, const poly_t *f, slong unknown, acb_srcptr near);

/* Eliminates unknowns in that way from a real model that states its domains, for as long as it can.
   Multiplicities stay, but where a radicand is zero. False, with nothing to clear, if none goes. */
bool simplify_by_inversion(model_t *reduced, const model_t *model);

#endif
