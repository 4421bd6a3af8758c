/* Matrices of multiplication in a quotient ring, from those of the unknowns modulo primes. */
#ifndef PSOLVE_METHOD_MULTIPLICATION_H
#define PSOLVE_METHOD_MULTIPLICATION_H

#include "ideal/census.h"
#include "method/exhibit.h"

/* The quotient ring of a system with finitely many roots, on a basis of monomials. */
typedef struct {
    const system_t *system;
    slong size;
    const int *monomials; /* the exponents of one after another */

    /* Fills in one matrix of zeros for each unknown x, so that column b holds x times monomial b.
       False after bad luck. It is called from several threads at once. */
    bool (*generators)(nmod_mat_struct *matrices, const field_t *field, random_t *random,
                       const void *data);
    const void *data;
} quotient_algebra_t;

/* Takes the census. False, with an error in its context, if the quotient ring is not finite, or if
   the matrix of g would be too large. */
bool multiplication_fits(census_t *census, const poly_t *g);

/* Adds the matrix of g, or that of each unknown if g is NULL. False with an error in the context.
 */
bool exhibit_multiplication(exhibit_t *exhibit, const quotient_algebra_t *algebra, const poly_t *g,
                            context_t *context);

/* value = g at commuting matrices, one for each unknown. No denominator of g vanishes. */
void multiplication_matrix(nmod_mat_t value, const poly_t *g, const nmod_mat_struct *matrices,
                           const field_t *field);

#endif
