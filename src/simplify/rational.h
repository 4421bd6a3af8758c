/* Real expressions as rational functions, in lowest terms, of their atoms: unknowns and functions.
   Each claim holds wherever the expressions are defined. One that is too large gives false. */
#ifndef PSOLVE_SIMPLIFY_RATIONAL_H
#define PSOLVE_SIMPLIFY_RATIONAL_H

#include "model/graph.h"

/* True only if f is zero, or is the product of one of the divisors and a function without poles. */
bool rational_is_multiple(const graph_t *graph, const poly_t *f, const system_t *divisors);

/* The radicals whose powers r^n are replaced by their radicands. That can make a common factor
   appear, or hide it. */
typedef enum { RADICALS_NONE, RADICALS_UNSHARED, RADICALS_ALL, RADICAL_RULES } radical_rule;

/* Sets the greatest common divisor of the numerators, so that f and g are zero wherever it is.
   False if it does not vary. */
bool rational_common_factor(poly_t *factor, const graph_t *graph, const poly_t *f, const poly_t *g,
                            radical_rule rule);

#endif
