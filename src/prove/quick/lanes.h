/* Complex double-doubles, one in each lane, for the kernels alone. Below, u = 2^-53, and
   |a| <= size(a) = |re| + |im| <= sqrt(2) |a|.

   Sums of products. A real sum of k products, whose sizes add up to S, is kept as the rounded sum
   of their high words and a rest: Dot2 of Ogita, Rump and Oishi, "Accurate sum and dot product"
   (2005). A product a b gives the rest 3 u |a b| at most, found to within 8 u^2 |a b|, for low
   times low is dropped. The sum of the high words gives it u S, exactly. To add these two costs u^2
   (S + 3 |a b|). If the sum is normalised after every 32 products, the rest stays below 36 u S, and
   to add to it costs 36 u^2 S. In all that is (37 k + 11) u^2 S.

   Each part of a complex sum of m products is such a sum with k = 2 m, and by Cauchy's inequality
   its S is at most T, the sum of the products' moduli. So the complex sum is off by less than
   (105 m + 16) u^2 T, and so by less than 2^-99 m T. It may start from a number, which counts in T.

   Inverses. For any double y, let r = 1 - a y. Then 1 / a = y (1 + r) + y r^2 / (1 - r). If r is
   found to be below 2^-50, the error of its computation (2.1 2^-99), that of y + y r (1.1 2^-99
   |y|) and the last term (0.6 2^-99 |y|) add up to less than 8 2^-99 |y|. */
#ifndef PSOLVE_PROVE_QUICK_LANES_H
#define PSOLVE_PROVE_QUICK_LANES_H

#include "base/cvec.h"
#include "prove/quick/quick.h"

#define TWOFOLD_ERROR 0x1p-99
/* Complex products that a sum may take before it is normalised. */
enum { MOST_UNNORMALISED = 16 };

typedef struct {
    vec high, low;
} pairs_t;

typedef struct {
    pairs_t re, im;
} twofolds_t;

ALWAYS_INLINE vec vec_sqrt(vec a)
{
#if WIDTH == 8
    return _mm512_sqrt_pd(a);
#elif WIDTH == 4
    return _mm256_sqrt_pd(a);
#else
    return (vec){sqrt(a[0]), sqrt(a[1])};
#endif
}

ALWAYS_INLINE twofolds_t twofolds_of(cvec high, cvec low)
{
    return (twofolds_t){.re = {high.re, low.re}, .im = {high.im, low.im}};
}

ALWAYS_INLINE cvec twofolds_high(twofolds_t a)
{
    return (cvec){a.re.high, a.im.high};
}

ALWAYS_INLINE cvec twofolds_low(twofolds_t a)
{
    return (cvec){a.re.low, a.im.low};
}

/* Exact. */
ALWAYS_INLINE pairs_t pairs_sum(vec a, vec b)
{
    const vec s = a + b, from_b = s - a;
    return (pairs_t){s, (a - (s - from_b)) + (b - from_b)};
}

ALWAYS_INLINE pairs_t pairs_neg(pairs_t a)
{
    return (pairs_t){-a.high, -a.low};
}

/* The factors are normalised, and the results of these two are not. */
ALWAYS_INLINE pairs_t pairs_mul(pairs_t a, pairs_t b)
{
    const vec p = a.high * b.high, error = vec_fma(a.high, b.high, -p);
    return (pairs_t){p, vec_muladd(a.high, b.low, vec_muladd(a.low, b.high, error))};
}

ALWAYS_INLINE pairs_t pairs_add(pairs_t sum, pairs_t term)
{
    const pairs_t s = pairs_sum(sum.high, term.high);
    return (pairs_t){s.high, sum.low + (s.low + term.low)};
}

ALWAYS_INLINE twofolds_t twofolds_normalise(twofolds_t a)
{
    return (twofolds_t){pairs_sum(a.re.high, a.re.low), pairs_sum(a.im.high, a.im.low)};
}

/* sum + a b, not normalised. Products with a part that is known to be zero are left out. */
ALWAYS_INLINE twofolds_t twofolds_addmul(twofolds_t sum, twofolds_t a, bool a_is_real, twofolds_t b,
                                         bool b_is_real)
{
    sum.re = pairs_add(sum.re, pairs_mul(a.re, b.re));
    if (!b_is_real)
        sum.im = pairs_add(sum.im, pairs_mul(a.re, b.im));
    if (!a_is_real)
        sum.im = pairs_add(sum.im, pairs_mul(a.im, b.re));
    if (!a_is_real && !b_is_real)
        sum.re = pairs_add(sum.re, pairs_mul(pairs_neg(a.im), b.im));
    return sum;
}

/* The same from a sum of zero, and normalised. */
ALWAYS_INLINE twofolds_t twofolds_mul(twofolds_t a, bool a_is_real, twofolds_t b, bool b_is_real)
{
    twofolds_t product = {.re = pairs_mul(a.re, b.re)};
    if (a_is_real && b_is_real)
        return (twofolds_t){.re = pairs_sum(product.re.high, product.re.low)};
    product.im = a_is_real ? pairs_mul(a.re, b.im) : pairs_mul(a.im, b.re);
    if (!a_is_real && !b_is_real) {
        product.re = pairs_add(product.re, pairs_mul(pairs_neg(a.im), b.im));
        product.im = pairs_add(product.im, pairs_mul(a.re, b.im));
    }
    return twofolds_normalise(product);
}

/* a - b. The one rounding, of the rest, is below 2.1 u^2 of the larger of |a| and the result. */
ALWAYS_INLINE twofolds_t twofolds_sub(twofolds_t a, cvec b)
{
    return twofolds_normalise((twofolds_t){pairs_add(a.re, (pairs_t){.high = -b.re}),
                                           pairs_add(a.im, (pairs_t){.high = -b.im})});
}

/* NaN where the range or the accuracy runs short. */
ALWAYS_INLINE twofolds_t twofolds_inv(twofolds_t a)
{
    const cvec zero = {0}, guess = cvec_inv(twofolds_high(a));
    const twofolds_t one = {.re = {.high = vec_all(1)}}, y = twofolds_of(guess, zero);
    const twofolds_t negated = twofolds_of(cvec_sub(zero, guess), zero);
    const twofolds_t rest = twofolds_normalise(twofolds_addmul(one, a, false, negated, false));
    const vec size = cvec_size(twofolds_high(a));
    const ivec sound = (ivec)(cvec_size(twofolds_high(rest)) < 0x1p-51 * 1.9) &
                       (ivec)(size > 1 / TWOFOLD_RANGE) & (ivec)(size < TWOFOLD_RANGE);
    twofolds_t inverse = twofolds_normalise(twofolds_addmul(y, y, false, rest, false));
    inverse.re.high = vec_select(sound, inverse.re.high, vec_all(NAN));
    return inverse;
}

#endif
