/* The isolated points of a generic fibre as a univariate representation over the fixed names, by
   evaluation modulo primes and interpolation. */
#ifndef PSOLVE_COMPONENT_SHAPE_H
#define PSOLVE_COMPONENT_SHAPE_H

#include "base/account.h"
#include "base/context.h"
#include "component/fibre.h"

typedef struct {
    /* An unknown that tells the points apart; or else the spare variable, which then stands for a
       linear form in few unknowns. */
    slong variable;
    slong *form; /* its coefficients, by unknown */
    /* The first is square-free, in that variable and the fixed names, and has one root for each
       point. Then, for each other unknown x that is not fixed, in their order, comes d x - n, where
       d and n are like the first, and d vanishes at none of the points. */
    polys_t equations;
} shape_lemma_t;

typedef struct shaper shaper_t;

/* Copies the fibration and its marks. There is an isolated point. */
shaper_t *shaper_new(const fibration_t *fibration, context_t *context);
void shaper_free(shaper_t *shaper); /* accepts NULL */

/* WORK_EXHAUSTED if the images keep failing, or the result would pass the memory. */
work_status shaper_advance(shaper_t *shaper, account_t *account);

/* After WORK_DONE. */
const shape_lemma_t *shaper_result(const shaper_t *shaper);

#endif
