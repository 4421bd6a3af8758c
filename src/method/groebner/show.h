/* The objects of the eigenvector method, over the rationals. Each function returns false with an
   error in the context. */
#ifndef PSOLVE_METHOD_GROEBNER_SHOW_H
#define PSOLVE_METHOD_GROEBNER_SHOW_H

#include "method/exhibit.h"

/* Whether the reduced basis is small enough to be lifted, by its image modulo one prime. */
bool groebner_basis_fits(const system_t *system, context_t *context);

/* Puts the terms of each polynomial in falling degree reverse lexicographic order, and makes it
   monic. That is not the order of poly.h, so the result is only for printing. */
void groebner_arrange(system_t *basis);

/* Adds the matrix of multiplication by g on the standard monomials. */
bool groebner_show_multiplication(exhibit_t *exhibit, const system_t *system, const poly_t *g,
                                  context_t *context);

#endif
