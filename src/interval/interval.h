/* Intervals of real numbers with ends in double precision.

   An interval is empty if !(low <= high). Otherwise low < inf and high > -inf: an infinite end
   says that there is no bound, and is not a member. Operands must not be empty unless that is
   allowed below. A result holds the exact one for all members of the operands.

   The rounding mode stays at nearest, and ends are moved outward by arithmetic, after Rump,
   Zimmermann, Boldo and Melquiond, "Computing predecessor and successor in rounding to nearest"
   (2009). No end is moved across zero, so signs and exact zeros survive. */
#ifndef PSOLVE_INTERVAL_INTERVAL_H
#define PSOLVE_INTERVAL_INTERVAL_H

#include "system/number.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

typedef struct {
    double low, high;
} interval_t;

#define INTERVAL_EMPTY ((interval_t){.low = INFINITY, .high = -INFINITY})
#define INTERVAL_WHOLE ((interval_t){.low = -INFINITY, .high = INFINITY})
#define INTERVAL_NONNEGATIVE ((interval_t){.low = 0, .high = INFINITY})

/* What is allowed for underflow. Its roundoff is still a normal number: subnormal ones are slow. */
#define INTERVAL_TINY 0x1p-960

/* Sets. These take empty operands too. */

static inline interval_t interval_make(double low, double high)
{
    return (interval_t){.low = low, .high = high};
}

static inline interval_t interval_point(double x)
{
    return interval_make(x, x);
}

static inline bool interval_is_empty(interval_t a)
{
    return !(a.low <= a.high);
}

static inline bool interval_contains(interval_t a, double x)
{
    return (a.low <= x) & (x <= a.high);
}

static inline interval_t interval_intersect(interval_t a, interval_t b)
{
    return interval_make(a.low > b.low ? a.low : b.low, a.high < b.high ? a.high : b.high);
}

static inline interval_t interval_hull(interval_t a, interval_t b)
{
    if (interval_is_empty(a))
        return b;
    if (interval_is_empty(b))
        return a;
    return interval_make(a.low < b.low ? a.low : b.low, a.high > b.high ? a.high : b.high);
}

static inline interval_t interval_neg(interval_t a)
{
    return interval_make(-a.high, -a.low);
}

/* Measures. */

static inline bool interval_is_subset(interval_t a, interval_t of)
{
    return (of.low <= a.low) & (a.high <= of.high);
}

static inline bool interval_is_interior(interval_t a, interval_t of)
{
    return (of.low < a.low) & (a.high < of.high);
}

/* Rounded to nearest, so not a bound. */
static inline double interval_width(interval_t a)
{
    return a.high - a.low;
}

/* A member: near the middle, or the one nearest to zero if an end is infinite. */
static inline double interval_midpoint(interval_t a)
{
    const double middle = 0.5 * a.low + 0.5 * a.high;
    const double finite = fabs(middle) <= DBL_MAX ? middle : 0;
    const double above = finite > a.low ? finite : a.low;
    return above < a.high ? above : a.high;
}

/* The largest absolute value. */
static inline double interval_magnitude(interval_t a)
{
    return -a.low > a.high ? -a.low : a.high;
}

/* The least absolute value. */
static inline double interval_mignitude(interval_t a)
{
    const double gap = a.low > -a.high ? a.low : -a.high;
    return gap > 0 ? gap : 0;
}

/* The arithmetic works on (-low, high) in one register: two upper bounds, both rounded up. */

typedef double bounds_t __attribute__((vector_size(16)));
typedef int64_t bounds_mask __attribute__((vector_size(16)));

static inline bounds_t bounds_of(interval_t a)
{
    return (bounds_t)((bounds_mask)(bounds_t){a.low, a.high} ^ (bounds_mask){INT64_MIN, 0});
}

static inline interval_t bounds_interval(bounds_t a)
{
    const bounds_t ends = (bounds_t)((bounds_mask)a ^ (bounds_mask){INT64_MIN, 0});
    return interval_make(ends[0], ends[1]);
}

static inline bounds_t bounds_both(double x)
{
    return (bounds_t){x, x};
}

static inline bounds_t bounds_swap(bounds_t a)
{
    return (bounds_t){a[1], a[0]};
}

/* Zero where the mask is not set. */
static inline bounds_t bounds_where(bounds_mask mask, bounds_t a)
{
#ifdef __SSE2__
    return _mm_and_pd((bounds_t)mask, a);
#else
    return (bounds_t)(mask & (bounds_mask)a);
#endif
}

static inline bounds_t bounds_max(bounds_t a, bounds_t b)
{
#ifdef __SSE2__
    return _mm_max_pd(a, b);
#else
    const bounds_mask first = (bounds_mask)(a > b);
    return (bounds_t)((first & (bounds_mask)a) | (~first & (bounds_mask)b));
#endif
}

static inline bounds_t bounds_min(bounds_t a, bounds_t b)
{
#ifdef __SSE2__
    return _mm_min_pd(a, b);
#else
    return -bounds_max(-a, -b);
#endif
}

/* Infinity in the lanes that are positive, and zero in the others. */
static inline bounds_t bounds_from_signs(bounds_t a)
{
    return bounds_where((bounds_mask)(a > bounds_both(0)), bounds_both(INFINITY));
}

/* For a normal c, 2^-52 |c| is at least the gap to its neighbours. That gap is a double, and
   rounding is monotone, so the result is at least the successor of c. An overflow to -inf stands
   for a number below -DBL_MAX. This suffices for a sum, which is exact if it is not normal. */
static inline bounds_t bounds_round_sum(bounds_t c)
{
    const bounds_t finite = bounds_max(c, bounds_both(-DBL_MAX));
    return finite + (bounds_t)((bounds_mask)finite & INT64_MAX) * DBL_EPSILON;
}

/* The same for an operation that may underflow. `limit` is a bound known from the signs. */
static inline bounds_t bounds_round(bounds_t c, bounds_t limit)
{
    return bounds_min(bounds_round_sum(c) + INTERVAL_TINY, limit);
}

/* Zero times an infinite end is zero, as it is for all the members. */
static inline bounds_t bounds_product(bounds_t a, bounds_t b)
{
    const bounds_t product = a * b;
    return bounds_where((bounds_mask)(product <= bounds_both(INFINITY)), product);
}

/* Arithmetic. */

static inline interval_t interval_add(interval_t a, interval_t b)
{
    return bounds_interval(bounds_round_sum(bounds_of(a) + bounds_of(b)));
}

static inline interval_t interval_sub(interval_t a, interval_t b)
{
    return bounds_interval(bounds_round_sum(bounds_of(a) + bounds_swap(bounds_of(b))));
}

/* Up to sign, the four products of ends are the lanes of p and q. */
static inline interval_t interval_mul(interval_t a, interval_t b)
{
    const bounds_t x = bounds_of(a), swapped = bounds_swap(x);
    const bounds_t high = bounds_both(b.high), low = bounds_both(-b.low);
    const bounds_t p = bounds_product(x, high), q = bounds_product(swapped, low);
    const bounds_t largest = bounds_max(bounds_max(p, q), -bounds_swap(bounds_min(p, q)));
    const bounds_t sign = bounds_max(bounds_min(x, high), bounds_min(swapped, low));
    return bounds_interval(bounds_round(largest, bounds_from_signs(sign)));
}

/* The product with a finite double, which is cheaper. */
static inline interval_t interval_mul_double(interval_t a, double factor)
{
    const bounds_t x = bounds_of(a), size = bounds_both(fabs(factor));
    const bounds_mask negative = (bounds_mask)(bounds_both(factor) < bounds_both(0));
    const bounds_t turned = bounds_where(negative, bounds_swap(x)) + bounds_where(~negative, x);
    const bounds_t limit = bounds_from_signs(bounds_min(turned, size));
    return bounds_interval(bounds_round(bounds_product(turned, size), limit));
}

static inline interval_t interval_abs(interval_t a)
{
    return interval_make(interval_mignitude(a), interval_magnitude(a));
}

static inline interval_t interval_square(interval_t a)
{
    const bounds_t x = bounds_of(a), swapped = bounds_swap(x);
    const bounds_t least = bounds_min(bounds_min(x, swapped), bounds_both(0));
    const bounds_t size = {least[0], bounds_max(x, swapped)[1]};
    const bounds_t square = size * (bounds_t)((bounds_mask)size & INT64_MAX);
    return bounds_interval(bounds_round(square, bounds_from_signs(size)));
}

/* The hull of 1/x for the members other than zero. It is empty if there are none. */
static inline interval_t interval_inverse(interval_t a)
{
    if (__builtin_expect(interval_contains(a, 0), 0)) {
        if (a.low == a.high)
            return INTERVAL_EMPTY;
        if (a.low < 0 && a.high > 0)
            return INTERVAL_WHOLE;
        a = a.high > 0 ? interval_make(0.0, a.high) : interval_make(a.low, -0.0);
    }
    const bounds_t x = bounds_of(a);
    return bounds_interval(bounds_round(-1.0 / bounds_swap(x), bounds_from_signs(x)));
}

/* The hull of the quotients by the members other than zero. It is empty if there are none. */
static inline interval_t interval_div(interval_t a, interval_t b)
{
    const interval_t inverse = interval_inverse(b);
    return interval_is_empty(inverse) ? INTERVAL_EMPTY : interval_mul(a, inverse);
}

/* 0^0 is 1. */
interval_t interval_pow(interval_t a, ulong exponent);

/* The hull of the square roots of the members that are not negative. It may be empty. */
interval_t interval_sqrt(interval_t a);

/* Backward operations. Each returns a part of x, perhaps empty, that has all the members for which
   the operation can give a member of `value`. */

/* x other = value */
static inline interval_t interval_mul_back(interval_t x, interval_t value, interval_t other)
{
    if (!interval_contains(other, 0))
        return interval_intersect(x, interval_div(value, other));
    if (interval_contains(value, 0))
        return x;
    const interval_t below = interval_div(value, interval_make(other.low, 0));
    const interval_t above = interval_div(value, interval_make(0, other.high));
    return interval_hull(interval_intersect(x, below), interval_intersect(x, above));
}

/* 1/x = value */
static inline interval_t interval_inverse_back(interval_t x, interval_t value)
{
    return interval_mul_back(x, interval_point(1), value);
}

/* |x| = value. The value may be empty. */
static inline interval_t interval_abs_back(interval_t x, interval_t value)
{
    const interval_t size = interval_intersect(value, INTERVAL_NONNEGATIVE);
    return interval_hull(interval_intersect(x, interval_neg(size)), interval_intersect(x, size));
}

/* x^2 = value */
interval_t interval_square_back(interval_t x, interval_t value);

/* Conversions. A number that is a double becomes a point. */

interval_t interval_from_fmpq(const fmpq_t a);
interval_t interval_from_number(const number_t *a); /* its real part */
interval_t interval_from_arb(const arb_t ball);     /* the whole line if it is not finite */

#endif
