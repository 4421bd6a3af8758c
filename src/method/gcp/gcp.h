/* Macaulay's resultant matrix and Canny's generalized characteristic polynomial C(s): the resultant
 * of a system perturbed by s, which does not vanish even where the system's own does. */
#ifndef PSOLVE_METHOD_GCP_GCP_H
#define PSOLVE_METHOD_GCP_GCP_H

#include "method/resultant/matrix.h"

/* What one value of C(s) costs besides the cube of the rows, in multiplications. */
#define GCP_VALUE_OVERHEAD 1e4

/* For k + 1 equations in the first k variables; any others are parameters. */
typedef struct {
    system_t system; /* each equation with its term x_i^d_i, the last with a constant one */
    slong *degrees;
    slong *diagonal; /* those terms */
    resultant_t matrix;
    bool *reduced;
} macaulay_t;

/* Takes over the system. False, with the size in the context's error, if the matrix would be too
   large; it must be cleared either way. */
bool macaulay_init(macaulay_t *macaulay, system_t *system, context_t *context);
void macaulay_clear(macaulay_t *macaulay);

/* C(s), the resultant of the f_i - s x_i^d_i, up to sign: the characteristic polynomial of
   Macaulay's matrix over that of its minor on the monomials that are not reduced. `values` are the
   coefficients, by equation and term. */
void gcp_polynomial(nmod_poly_t gcp, const macaulay_t *macaulay, uint32_t *const *values);

/* The same at a point, which has 1 for each of the first k variables, and then the parameters. */
void gcp_polynomial_at(nmod_poly_t gcp, const macaulay_t *macaulay, const field_t *field,
                       const ulong *point);

/* The lowest coefficient of C(s) that is not zero, as a polynomial in the parameters (Canny's
   Theorem 3.2), up to a factor; and its order. False with an error in the context. */
bool gcp_eliminate(poly_t *lowest, slong *order, const system_t *system, context_t *context);

#endif
