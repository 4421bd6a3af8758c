/* Asymptotic expansions, with proven bounds, of functions of t on 0 < t <= r.

   Unlike an interval, an expansion can show the sign of a function that vanishes to a high order at
   t = 0, or has a pole, a branch point or an essential singularity there. It is a short sum of
   coefficients times monomials (search/scale.h), which equals the function on the whole range: a
   remainder is a term whose coefficient is a ball. */
#ifndef PSOLVE_SEARCH_ASYMPTOTIC_H
#define PSOLVE_SEARCH_ASYMPTOTIC_H

#include "search/scale.h"

typedef struct {
    poly_t coefficient, exponent;
} asymptotic_term_t;

/* All zeros is the function 0. */
typedef struct {
    asymptotic_term_t *terms; /* each infinitely smaller than the one before */
    slong length, capacity;
    bool is_unknown; /* nothing is known of the function, or it is not defined */
} asymptotic_t;

typedef struct {
    scales_t scales;
    slong most_terms; /* of an expansion; more can show what remains where terms cancel */
} asymptotics_t;

void asymptotic_clear(asymptotic_t *a); /* leaves 0 */
void asymptotic_set(asymptotic_t *a, const asymptotic_t *b);

/* Adds one term. An exponent of NULL stands for the monomial 1. */
void asymptotic_add_term(asymptotic_t *sum, asymptotics_t *setting, const poly_t *coefficient,
                         const poly_t *exponent);

/* Adds sign times an expansion, which is not the sum. */
void asymptotic_add(asymptotic_t *sum, asymptotics_t *setting, const asymptotic_t *a, slong sign);

/* Multiplies by a factor, which may be the product itself. */
void asymptotic_mul(asymptotic_t *product, asymptotics_t *setting, const asymptotic_t *factor);

/* Drops the terms that are zero, and takes those past this many into a remainder. */
void asymptotic_truncate(asymptotic_t *a, asymptotics_t *setting, slong most);

/* The sign for all t, or SIGN_UNKNOWN. */
int asymptotic_sign(asymptotics_t *setting, const asymptotic_t *a);

/* Encloses all values. The ball is not finite unless the function is shown to be bounded. */
void asymptotic_enclose(arb_t ball, asymptotics_t *setting, const asymptotic_t *a);

/* The expansion of an expression with real coefficients, from those of its nodes. */
void asymptotic_evaluate(asymptotic_t *value, asymptotics_t *setting, const poly_t *f,
                         const asymptotic_t *nodes);

/* asymptotic_functions.c: these replace an expansion by its inverse, or by a function of it. */
void asymptotic_invert(asymptotic_t *a, asymptotics_t *setting);
void asymptotic_apply(asymptotic_t *a, asymptotics_t *setting, function_t function);

#endif
