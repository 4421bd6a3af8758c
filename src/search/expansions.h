/* Arithmetic on asymptotic expansions in the form of formulas. Every result is kept in a pool, and
   lives until that is cleared. */
#ifndef PSOLVE_SEARCH_EXPANSIONS_H
#define PSOLVE_SEARCH_EXPANSIONS_H

#include "interval/interval.h"
#include "search/asymptotic.h"

typedef const asymptotic_t *pooled_t;

typedef struct {
    asymptotics_t *setting;
    struct pool_item *newest;
} expansions_t;

void expansions_clear(expansions_t *pool);

/* Returns 0, for the caller to change. */
asymptotic_t *pooled_new(expansions_t *pool);

pooled_t pooled_unknown(expansions_t *pool);
pooled_t pooled_fraction(expansions_t *pool, slong numerator, slong denominator);
pooled_t pooled_coefficient(expansions_t *pool, const poly_t *c);

/* Some function of t with values between these bounds. */
pooled_t pooled_between(expansions_t *pool, double low, double high);

/* a + sign b */
pooled_t pooled_add(expansions_t *pool, pooled_t a, slong sign, pooled_t b);
pooled_t pooled_shift(expansions_t *pool, pooled_t a, slong numerator, slong denominator);
pooled_t pooled_mul(expansions_t *pool, pooled_t a, pooled_t b);
pooled_t pooled_scale(expansions_t *pool, pooled_t a, slong numerator, slong denominator);
pooled_t pooled_div(expansions_t *pool, pooled_t a, pooled_t b);
pooled_t pooled_pow(expansions_t *pool, pooled_t a, slong exponent);

/* An elementary function. A root is the square root. */
pooled_t pooled_apply(expansions_t *pool, function_kind kind, pooled_t a);
pooled_t pooled_pi(expansions_t *pool);

/* Any function of an expansion that is one coefficient, or 0. Unless that is exact, the result is
   unknown if the function may not be analytic there. */
pooled_t pooled_at_constant(expansions_t *pool, function_t function, pooled_t c);

/* Holds all values. */
interval_t pooled_range(expansions_t *pool, pooled_t a);

#endif
