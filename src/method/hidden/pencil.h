/* Approximates the roots of the hidden-variable resultant matrix M(y) in doubles, from a
 * generalized eigenproblem. */
#ifndef PSOLVE_METHOD_HIDDEN_PENCIL_H
#define PSOLVE_METHOD_HIDDEN_PENCIL_H

#include "method/hidden/hiding.h"
#include "numeric/candidates.h"

/* Offers a point for each eigenvector. */
void pencil_approx_roots(const sink_t *sink, const hiding_t *hiding, context_t *context);

#endif
