/* Functions of t on 0 < t <= r, where they may vanish to a high order at 0, or have a pole. */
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
} germ_t;

void germ_init(germ_t *germ);
void germ_clear(germ_t *germ);

/* Here and below, `span` holds [0, r]. Sets centre + scale t^order. */
void germ_set_path(germ_t *germ, const fmpq_t centre, const fmpz_t scale, slong order,
                   const arb_t span);

/* The value of an expression with real coefficients, from those of its nodes. */
void germ_evaluate(germ_t *value, const poly_t *f, const germ_t *nodes, const arb_t span);

void germ_invert(germ_t *germ);

/* False if the function has no real value for any t. */
bool germ_apply(germ_t *germ, function_t function, const arb_t span);

/* The sign for all t, or 0 if that is not known. */
int germ_sign(const germ_t *germ);

/* True only if the limit at 0 is zero. */
bool germ_vanishes(const germ_t *germ);

#endif
