/* Powers u^c whose exponent is a positive constant and no fraction.

   Such a power is 0 at u = 0, where the exp(c log u) that stands for it has no value. So a model
   with one is solved in two cases: where u is not zero, and where it is. */
#ifndef PSOLVE_SOLVE_POWERS_H
#define PSOLVE_SOLVE_POWERS_H

#include "base/text.h"
#include "model/model.h"

/* The logarithm of a base that may be zero at a solution, or -1. */
slong powers_find_base(const model_t *model, bool only_real);

/* Each initialises the model of one case, and returns false with nothing to clear if that case
   plainly has no solution. If `*has_equation` is set, u = 0 has become an equation. The power was
   then in the equations, so no multiplicity is defined at their roots. */
bool powers_init_other_case(model_t *part, const model_t *model, slong logarithm);
bool powers_init_zero_case(model_t *part, bool *has_equation, const model_t *model,
                           slong logarithm);

/* Adds a line if the conditions allow a negative base, for a power whose exponent is no fraction.
 */
void powers_note_bases(text_t *notes, const model_t *model);

#endif
