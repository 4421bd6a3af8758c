/* A check of a count with the true values of the constants.

   The census counts with rational stand-ins, so its count is that for generic values. Roots that it
   finds are then proven with the true values. But a count of zero leaves nothing to prove, and
   would be wrong if the constants obeyed a relation that lowering has not seen. */
#ifndef PSOLVE_PLAN_TRUE_CONSTANTS_H
#define PSOLVE_PLAN_TRUE_CONSTANTS_H

#include "plan/plan.h"

/* Initialises a copy of a rational model whose constants are further unknowns, after the others.
   Returns those constants, in an array to be released with flint_free. */
const constant_t **true_constants_init_family(model_t *family, const model_t *model);

/* For a rational model with constants, which has no solution for their stand-ins. Follows the
   derivation of 1 = 0 in balls, with the true values. False, with an error in the context, if it
   divides by a number that cannot be told from zero. True if it does not, and also if the
   derivation is too long to follow. */
bool true_constants_confirm_empty(const model_t *model, context_t *context);

/* For a plan that is done, whose constants may obey any relations. True only if the true values
   have no other solutions: the proven roots reach a bound, which holds for all coefficients, or the
   generic basis specialises. Otherwise false, with an error in the context. */
bool true_constants_confirm_count(const plan_t *plan);

#endif
