/* Enclosures of atanh(t)/t, cosh(t) and sinh(t)/t as functions of z = t^2.

   The first is the integral of 1/(1 - z w^2) over 0 < w < 1, so it and its derivative increase for
   all z < 1. The others and their derivatives increase from z = -1 on, as their series show. */
#include "interval/even.h"

#include "interval/elementary.h"

#define ONE interval_point(1)
/* A series is summed until the rest is below this. */
#define SERIES_ERROR 0x1p-56

static interval_t sum_series(function_kind kind, bool derivative, double z)
{
    interval_t term = ONE, sum = interval_point(0), tail = interval_make(-2, 2);
    for (ulong k = 1; tail.high > SERIES_ERROR; k++) {
        ulong numerator, denominator;
        even_coefficient_ratio(&numerator, &denominator, kind, k);
        if (k > 1 || !derivative)
            term = interval_mul_double(term, z);
        term = interval_div(interval_mul_double(term, (double)numerator),
                            interval_point((double)denominator));
        sum = interval_add(sum, derivative ? interval_mul_double(term, (double)k) : term);
        tail = interval_mul_double(tail, fabs(z));
    }
    return interval_add(interval_add(sum, tail), interval_point(!derivative));
}

static interval_t cosh_of(interval_t t)
{
    return interval_mul_double(interval_add(interval_exp(t), interval_exp(interval_neg(t))), 0.5);
}

/* log((1 + t)^2 / (1 - z)) / 2, for z = t^2 < 1. */
static interval_t atanh_of(interval_t t, interval_t z)
{
    const interval_t above = interval_square(interval_add(ONE, t));
    return interval_mul_double(interval_log(interval_div(above, interval_sub(ONE, z))), 0.5);
}

/* For z of one sign. With f(z) = g(t)/t, the derivative is (g'(t) - f(z)) / (2 z). */
static interval_t use_closed_form(function_kind kind, bool derivative, interval_t z)
{
    const bool is_circular = z.high < 0;
    const interval_t t = interval_sqrt(interval_abs(z));
    interval_t g, slope;
    if (kind == FUNCTION_EVEN_ATANH) {
        g = is_circular ? interval_atan(t) : atanh_of(t, z);
        slope = interval_inverse(interval_sub(ONE, z));
    } else {
        g = is_circular ? interval_sin(t) : interval_sinh(t);
        slope = is_circular ? interval_cos(t) : cosh_of(t);
    }
    const interval_t f = interval_div(g, t);
    if (kind == FUNCTION_EVEN_COSH)
        return derivative ? interval_mul_double(f, 0.5) : slope;
    return derivative ? interval_mul_double(interval_div(interval_sub(slope, f), z), 0.5) : f;
}

/* Where the function increases, and so is positive. */
static interval_t at_point(function_kind kind, bool derivative, double z)
{
    if (!isfinite(z) || (kind == FUNCTION_EVEN_ATANH && z >= 1))
        return INTERVAL_NONNEGATIVE;
    return fabs(z) <= EVEN_SERIES_RADIUS ? sum_series(kind, derivative, z)
                                         : use_closed_form(kind, derivative, interval_point(z));
}

interval_t interval_even(function_kind kind, bool derivative, interval_t z)
{
    if (kind == FUNCTION_EVEN_ATANH && z.low >= 1)
        return INTERVAL_EMPTY;
    const double start = kind == FUNCTION_EVEN_ATANH ? z.low : fmax(z.low, -1);
    if (z.high < start)
        return use_closed_form(kind, derivative, z);
    const interval_t first = at_point(kind, derivative, start);
    const interval_t last = z.high == start ? first : at_point(kind, derivative, z.high);
    const interval_t rising = interval_make(first.low, last.high);
    if (z.low == start)
        return rising;
    return interval_hull(rising, use_closed_form(kind, derivative, interval_make(z.low, start)));
}

/* For 0 < t < 1, atanh(t) <= atanh(t)/t <= v gives z <= tanh(v)^2 = 1 - 1/cosh(v)^2. */
interval_t interval_even_back(function_kind kind, interval_t z, interval_t value)
{
    if (kind != FUNCTION_EVEN_ATANH)
        return z;
    const interval_t gap = interval_inverse(interval_square(cosh_of(value)));
    return interval_make(z.low, fmin(z.high, fmin(interval_sub(ONE, gap).high, 1)));
}
