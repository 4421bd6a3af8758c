/* Approximates the roots of the hidden-variable resultant matrix M(y) in extended precision, from a
 * companion matrix. */
#ifndef PSOLVE_METHOD_HIDDEN_COMPANION_H
#define PSOLVE_METHOD_HIDDEN_COMPANION_H

#include "method/hidden/hiding.h"
#include "numeric/candidates.h"

/* Offers points until the sink has enough or they stop improving. A matrix that is singular for
   every y has to be `perturbed`. */
void companion_approx_roots(const sink_t *sink, const hiding_t *hiding, bool perturbed, int words,
                            context_t *context);

#endif
