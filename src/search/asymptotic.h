/* Asymptotic expansions, with proven bounds, of functions of t on 0 < t <= r. Unlike an interval,
   one can show the sign of a function that vanishes to a high order at 0, or has a pole there. */
#ifndef PSOLVE_SEARCH_ASYMPTOTIC_H
#define PSOLVE_SEARCH_ASYMPTOTIC_H

#include "model/graph.h"

/* exp(rate/t) t^order w(t), for a bounded w. Its first Taylor coefficients at 0 are in `at`, and
   those at every point of (0, r] are in `over`. */
typedef struct {
    slong order;
    slong length; /* of both series; 0 if nothing is known */
    arb_t rate;
    arb_poly_t at, over;
} asymptotic_t;

void asymptotic_init(asymptotic_t *series);
void asymptotic_clear(asymptotic_t *series);

/* Here and below, `span` holds [0, r]. Sets centre + scale t^order. */
void asymptotic_set_path(asymptotic_t *series, const fmpq_t centre, const fmpz_t scale, slong order,
                         const arb_t span);

/* The value of an expression with real coefficients, from those of its nodes. */
void asymptotic_evaluate(asymptotic_t *value, const poly_t *f, const asymptotic_t *nodes,
                         const arb_t span);

void asymptotic_invert(asymptotic_t *series);

/* False if the function has no real value for any t. */
bool asymptotic_apply(asymptotic_t *series, function_t function, const arb_t span);

/* The sign for all t, or 0 if that is not known. */
int asymptotic_sign(const asymptotic_t *series);

/* True only if the limit at 0 is zero. */
bool asymptotic_vanishes(const asymptotic_t *series);

#endif
