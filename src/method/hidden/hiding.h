/* A system with one variable hidden among the coefficients (Emiris, slide 94). */
#ifndef PSOLVE_METHOD_HIDDEN_HIDING_H
#define PSOLVE_METHOD_HIDDEN_HIDING_H

#include "method/resultant/family.h"
#include "method/resultant/matrix.h"

/* The resultant matrix M(y) in all variables but the last, y. At a root, the vector of its
   monomials is in the kernel. Every equation has the terms 1, x_0, ..., so each row shows some
   monomial times each variable. */
typedef struct {
    slong *shear; /* y is the sum of shear[j] x_j */
    perturbed_family_t family;
    resultant_t matrix;
    slong degree; /* in y */
    slong *units; /* by equation: the terms x_0, ..., x_(n-2), 1 */
} hiding_t;

/* Hides the last variable, or if `sheared` a random linear form in its place. Always initialises;
   false if the rows times the degree would be more than `limit`. */
bool hiding_init(hiding_t *hiding, const system_t *square, bool sheared, slong limit,
                 context_t *context);
void hiding_clear(hiding_t *hiding);

/* Whether M(y) is regular, with these coefficients modulo a prime. If so, and unless `right` is
   NULL, sets solution = M(y)^-1 right. */
bool hiding_solve(ulong *solution, const hiding_t *hiding, uint32_t *const *values, ulong y,
                  const ulong *right, nmod_t mod);

/* About how many nanoseconds that takes, from the entries that one elimination fills. */
double hiding_solve_cost(const hiding_t *hiding, uint32_t *const *values, ulong y, nmod_t mod);

/* The power of y in a term. */
slong hiding_power(const hiding_t *hiding, slong equation, slong term);

/* The column of the multiplier of row r times x_j; of the multiplier itself for j = n - 1. */
slong hiding_column(const hiding_t *hiding, slong r, slong j);

#endif
