/* Tells an algebraic generator from the other roots of its equation. */
#ifndef PSOLVE_CONSTANT_CONJUGATE_H
#define PSOLVE_CONSTANT_CONJUGATE_H

#include "constant/field.h"

/* An added unknown. */
typedef struct {
    acb_t value;
    acb_poly_t derivative; /* of its equation, at the true values of the generators before it */
} conjugate_t;

void conjugate_init(conjugate_t *conjugate, numbers_t *field, slong k);
void conjugate_clear(conjugate_t *conjugate);

/* True proves that the ball holds no other root. */
bool conjugate_isolates(const conjugate_t *conjugate, const acb_t ball, slong precision);

#endif
