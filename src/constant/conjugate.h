/* Tells the true value of an algebraic constant from its conjugates, the other roots of its minimal
   polynomial. The constant is an added unknown of the rational model, so a solver finds all of
   them. */
#ifndef PSOLVE_CONSTANT_CONJUGATE_H
#define PSOLVE_CONSTANT_CONJUGATE_H

#include "constant/field.h"

/* An algebraic generator that has become an unknown. */
typedef struct {
    acb_t value;
    acb_poly_t derivative; /* of its equation, at the true values of the generators before it */
} conjugate_t;

void conjugate_init(conjugate_t *conjugate, numbers_t *field, slong k);
void conjugate_clear(conjugate_t *conjugate);

/* True proves that the ball holds no other root. */
bool conjugate_isolates(const conjugate_t *conjugate, const acb_t ball, slong precision);

#endif
