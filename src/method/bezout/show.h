/* The objects of Cardinal's method over the rationals, for a square system. Each function returns
   false with an error in the context. */
#ifndef PSOLVE_METHOD_BEZOUT_SHOW_H
#define PSOLVE_METHOD_BEZOUT_SHOW_H

#include "method/exhibit.h"

/* Adds B(1), B(x_1), ..., B(x_n), on the monomials that occur in any of them. */
bool bezout_show_bezoutians(exhibit_t *exhibit, const system_t *system, context_t *context);

/* Adds B(g) B(1)^-1, the matrix of multiplication by g, on the first of the Bezoutians' monomials
   in x that are independent modulo the ideal. */
bool bezout_show_multiplication(exhibit_t *exhibit, const system_t *system, const poly_t *g,
                                context_t *context);

#endif
