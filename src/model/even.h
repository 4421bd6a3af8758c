/* Three even functions of t, as functions of z = t^2: atanh(t)/t, cosh(t) and sinh(t)/t. Each is
   analytic at z = 0, where it is 1, and real for real z; the first only below z = 1. */
#ifndef PSOLVE_MODEL_EVEN_H
#define PSOLVE_MODEL_EVEN_H

#include "model/function.h"

/* Up to this modulus, the Taylor series is summed. Its coefficients, and those of the derivative,
   lie in (0, 1], so the terms from z^m on add up to less than 2 |z|^m. */
#define EVEN_SERIES_RADIUS 0.0625

static inline bool function_is_even_form(function_kind kind)
{
    return kind >= FUNCTION_EVEN_ATANH && kind <= FUNCTION_EVEN_SINH;
}

/* The Taylor coefficient of z^k over that of z^(k - 1), for k >= 1. */
void even_coefficient_ratio(ulong *numerator, ulong *denominator, function_kind kind, ulong k);

/* Encloses the function, or its derivative. The value is not z. */
void even_acb(acb_t value, function_kind kind, bool derivative, const acb_t z, slong precision);

#endif
