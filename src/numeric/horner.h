/* One polynomial in one variable, for evaluation in balls at any precision. */
#ifndef PSOLVE_NUMERIC_HORNER_H
#define PSOLVE_NUMERIC_HORNER_H

#include "system/system.h"

/* The terms x^first y^k, for k < length, where y = x^stride. */
typedef struct {
    slong first, length;
    acb_ptr coefficients;
    acb_ptr slopes; /* each coefficient times its exponent */
} horner_block_t;

/* It holds f times `denominator`, exactly. So it never changes, and threads may share it. */
typedef struct {
    slong degree;
    slong stride;           /* divides the difference of any two exponents */
    slong width;            /* no block is longer */
    horner_block_t *blocks; /* by decreasing exponents */
    slong count;
    fmpz_t denominator;
    bool real;
} horner_t;

/* Whether a list is one polynomial in the first variable alone, and no constant. */
bool horner_takes(const system_t *equations);

/* The greatest common divisor of the differences of exponents; 1 for a single term. */
slong horner_stride(const poly_t *f);

horner_t *horner_new(const poly_t *f);
void horner_free(horner_t *horner); /* accepts NULL */

void horner_evaluate(acb_t value, const horner_t *horner, const acb_t x, slong precision);

/* Also x times the derivative, with a precision of its own, which is not the larger. */
void horner_evaluate_with_slope(acb_t value, acb_t slope, const horner_t *horner, const acb_t x,
                                slong precision, slong slope_precision);

#endif
