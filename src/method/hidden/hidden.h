/* The hidden-variable method: what its files share. */
#ifndef PSOLVE_METHOD_HIDDEN_HIDDEN_H
#define PSOLVE_METHOD_HIDDEN_HIDDEN_H

#include "method/method.h"
#include "method/resultant/family.h"
#include "method/resultant/matrix.h"

/* The resultant matrix M(y) in all variables but the last, y. At a root, the vector of its
   monomials is in the kernel. Every equation has the terms 1, x_0, ..., so each row shows some
   monomial times each variable. */
typedef struct {
    slong *shear; /* y is the sum of shear[j] x_j */
    family_t family;
    resultant_t matrix;
    slong degree; /* in y */
    slong *units; /* by equation: the terms x_0, ..., x_(n-2), 1 */
} hiding_t;

/* The power of y in a term. */
slong hiding_power(const hiding_t *hiding, slong equation, slong term);

/* The column of the multiplier of row r times x_j; of the multiplier itself for j = n - 1. */
slong hiding_column(const hiding_t *hiding, slong r, slong j);

/* Solves the generalized eigenproblem of M(y), and offers the roots. */
void pencil_approx_roots(const sink_t *sink, const hiding_t *hiding, context_t *context);

#endif
