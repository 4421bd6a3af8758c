/* Quotients of polynomials, and multiplying out one expression to such a quotient within the limits
   on size that psolve(5) states. */
#ifndef PSOLVE_VIEW_FRACTION_H
#define PSOLVE_VIEW_FRACTION_H

#include "base/context.h"
#include "system/poly.h"

enum { LIMIT_DEGREE = 1000000, LIMIT_TERMS = 10000000, LIMIT_EXPANDED_BYTES = 1 << 30 };

/* Whether a polynomial of this size may join those that are held, whose degree does not matter. If
   not, there is a refusal in the context. */
bool limits_allow(poly_size_t size, poly_size_t held, context_t *context);

/* Adds the size of a polynomial to `held`. False, with a refusal, if the total passes a limit. */
bool limits_hold(poly_size_t *held, const poly_t *f, context_t *context);

/* Whether a sum that had `collected` terms when like ones were last collected has grown so much
   that it is time to do that again. */
bool fraction_should_collect(const poly_t *sum, slong collected);

/* A quotient of polynomials, in which nothing is cancelled. A zero denominator stands for 1, and no
   other is constant. */
typedef struct {
    poly_t numerator, denominator;
} fraction_t;

void fraction_clear(fraction_t *a);

/* Leaves zero as it is. */
void fraction_invert(fraction_t *a);

/* Variable k stands for values[k] from `first` on, and for itself before. */
typedef struct {
    const fraction_t *values;
    slong first;
    poly_size_t held;
    context_t *context;
} substitution_t;

/* Sets a zero fraction to the expression, multiplied out. Terms are added in their order, and a
   denominator that differs from that of the sum so far multiplies it. False, with a refusal in the
   context, if a limit could be passed, or with an error if the work is cancelled. The caller clears
   the result either way. */
bool fraction_substitute(fraction_t *result, const poly_t *expression,
                         const substitution_t *substitution);

#endif
