/* The even and odd parts of equations under the exchange of two unknowns x and y.

   With s = (x + y)/2, d = (y - x)/2 and u = d^2, an expression is E + d O, where E and O are
   analytic in s and u, also at u = 0. */
#ifndef PSOLVE_SIMPLIFY_PARITY_H
#define PSOLVE_SIMPLIFY_PARITY_H

#include "model/model.h"

/* Initialises a model with s in the place of x and u in that of y, and with only equations: E and
   O for each of the model's in turn, of which some may be zero. The formulas hold wherever the
   model's guards and conditions do and d is not zero. False, with nothing to clear, if some
   function has no such formula, or if its mirror image may lack a value. */
bool model_init_parity(model_t *halves, const model_t *model, slong x, slong y);

#endif
