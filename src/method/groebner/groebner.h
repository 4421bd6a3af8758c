/* What the files of the Gröbner-eigenvector back end share: normal forms in floating point, and the
 * explanation of the method's work. */
#ifndef PSOLVE_METHOD_GROEBNER_GROEBNER_H
#define PSOLVE_METHOD_GROEBNER_GROEBNER_H

#include "method/method.h"
#include "numeric/wide.h"

/* Replays the trace of the quotient's basis, and then its normal forms, in wide numbers. The primes
   have decided every rank and every zero. Initialises `forms` with the coefficients of the
   monomials in B; false if the precision or range has plainly failed. */
bool replay_approx_forms(wide_t *forms, const quotient_t *quotient, const system_t *system,
                         const double *form, int words, const context_t *context);

/* The number of multiplications in replay_approx_forms. */
double replay_products(const quotient_t *quotient);

/* Shows the reduced basis, the standard monomials and the multiplication matrices. */
void groebner_explain(const problem_t *problem, const quotient_t *quotient);

#endif
