/* A vector of rational functions in one variable, recovered from its values. */
#ifndef PSOLVE_MODULAR_RATIONAL_H
#define PSOLVE_MODULAR_RATIONAL_H

#include "modular/points.h"

typedef struct {
    slong length, count;
    nmod_poly_t denominator; /* the least common one */
    ulong *nodes, *values;   /* `length` values of the numerators at each node */
    slong node_capacity, value_capacity;
} rational_t;

/* False at a pole, or after bad luck. */
typedef bool rational_function(ulong *values, ulong at, const void *data, random_t *random);

/* Evaluates at more and more nodes, until a random sum of the entries is a fraction of clearly
   lower degree than their number. Always initialises `rational`; false if evaluations keep failing.
 */
bool rational_sample(rational_t *rational, slong length, nmod_t mod, rational_function *function,
                     const void *data, random_t *random);
void rational_clear(rational_t *rational);

void rational_numerator(nmod_poly_t numerator, const rational_t *rational, slong entry);

/* A new array of the numerators' values at zero, up to a common factor. */
ulong *rational_numerators_at_zero(const rational_t *rational);

#endif
