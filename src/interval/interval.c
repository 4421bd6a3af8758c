/* The operations on intervals of doubles that are not inline: powers, square roots, and conversions
   from exact numbers and balls. */
#include "interval/interval.h"

/* Up to here, (1 + u)^n - 1 < 1.01 n u for the unit roundoff u. */
#define LARGEST_EXPONENT (UINT64_C(1) << 46)

enum { CONVERSION_BITS = 128 };

/* Each lane is raised with its sign kept, in rounding to nearest. However the products are grouped,
   their relative error is below 1.01 (n - 1) u, and 2 n u covers that and the last sum. The partial
   products move away from 1, so if one underflows or overflows, so does the power. */
interval_t interval_pow(interval_t a, ulong exponent)
{
    if (exponent <= 2)
        return exponent == 2 ? interval_square(a) : exponent == 1 ? a : interval_point(1);
    const bounds_t x = bounds_of(exponent % 2 ? a : interval_abs(a));
    if (exponent > LARGEST_EXPONENT)
        return bounds_interval(bounds_from_signs(x));
    bounds_t power = x, square = bounds_max(x, -x);
    for (ulong rest = exponent - 1;; square *= square) {
        if (rest % 2)
            power *= square;
        if ((rest /= 2) == 0)
            break;
    }
    power = bounds_max(power, bounds_both(-DBL_MAX));
    power += bounds_max(power, -power) * ((double)exponent * DBL_EPSILON);
    return bounds_interval(bounds_min(power + INTERVAL_TINY, bounds_from_signs(x)));
}

/* IEEE 754 rounds a square root correctly, and it is never subnormal. */
interval_t interval_sqrt(interval_t a)
{
    a = interval_intersect(a, INTERVAL_NONNEGATIVE);
    if (interval_is_empty(a))
        return INTERVAL_EMPTY;
    return bounds_interval(bounds_round_sum((bounds_t){-sqrt(a.low), sqrt(a.high)}));
}

interval_t interval_square_back(interval_t x, interval_t value)
{
    return interval_abs_back(x, interval_sqrt(value));
}

interval_t interval_from_fmpq(const fmpq_t a)
{
    arb_t ball;
    arb_init(ball);
    arb_set_fmpq(ball, a, CONVERSION_BITS);
    const interval_t result = interval_from_arb(ball);
    arb_clear(ball);
    return result;
}

interval_t interval_from_number(const number_t *a)
{
    return interval_from_fmpq(a->re);
}

interval_t interval_from_arb(const arb_t ball)
{
    if (!arb_is_finite(ball))
        return INTERVAL_WHOLE;
    arf_t end;
    arf_init(end);
    arb_get_lbound_arf(end, ball, DBL_MANT_DIG);
    const double low = arf_get_d(end, ARF_RND_FLOOR);
    arb_get_ubound_arf(end, ball, DBL_MANT_DIG);
    const double high = arf_get_d(end, ARF_RND_CEIL);
    arf_clear(end);
    return interval_make(low, high);
}
