/* Real double-doubles, one at a time. Below, u = 2^-53, and errors are relative. They hold barring
   overflow and underflow. */
#ifndef PSOLVE_PROVE_QUICK_PAIR_H
#define PSOLVE_PROVE_QUICK_PAIR_H

#include "base/compat.h"

/* high + low, where |low| <= u |high|. */
typedef struct {
    double high, low;
} pair_t;

/* Exact. */
static inline pair_t two_sum(double a, double b)
{
    const double s = a + b, from_b = s - a;
    return (pair_t){s, (a - (s - from_b)) + (b - from_b)};
}

/* Exact. */
static inline pair_t two_product(double a, double b)
{
    const double p = a * b;
    return (pair_t){p, fma(a, b, -p)};
}

/* Exact, for an integer that FLINT keeps in a word. */
static inline pair_t pair_from_small(slong a)
{
    const double high = (double)a;
    return (pair_t){high, (double)(a - (slong)high)};
}

/* The two roundings are of 2 u and 3 u of the product, and low times low is dropped: 6.1 u^2. */
static inline pair_t pair_mul(pair_t a, pair_t b)
{
    const pair_t p = two_product(a.high, b.high);
    const double rest = fma(a.low, b.high, p.low);
    return two_sum(p.high, b.low == 0 ? rest : fma(a.high, b.low, rest));
}

/* Long division, within 4.1 u^2. The remainder of a rounded quotient is a double. With a short
   divisor, a sum and a quotient of size 2 u are rounded. With a long one, the first remainder is
   kept exactly and a third word is found, so that only the last sum, of size u, loses much. */
static inline pair_t pair_div(pair_t a, pair_t b)
{
    const double first = a.high / b.high, left = fma(-first, b.high, a.high);
    if (b.low == 0)
        return two_sum(first, (left + a.low) / b.high);
    const pair_t s = two_sum(left, a.low), p = two_product(first, b.low);
    const pair_t t = two_sum(s.high, -p.high);
    const double second = t.high / b.high;
    const double rest = fma(-second, b.high, t.high) + (t.low + s.low - p.low) - second * b.low;
    const pair_t quotient = two_sum(first, second);
    return two_sum(quotient.high, quotient.low + rest / b.high);
}

/* Not every compiler tells when it may reorder or fuse. So known sums are run, on operands that it
   cannot see. */
static inline bool pairs_are_exact(void)
{
    static const volatile double ONE = 1, SMALL = 0x1p-60, ODD = 1 + 0x1p-30;
    const double odd = ODD;
    const bool keeps_order = two_sum(ONE, SMALL).low == 0x1p-60;
    const bool rounds_products = odd * odd - ONE == 0x1p-29;
    return FLT_EVAL_METHOD == 0 && keeps_order && rounds_products;
}

#endif
