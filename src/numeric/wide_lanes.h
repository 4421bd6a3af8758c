/* Arithmetic of real wide numbers (unevaluated sums of doubles), one in each vector lane, for the
   kernels alone.

   Error-free transformations: Knuth's two-sum, and the exact error of a product from a fused
   multiply-add. Word l of a sum collects all that is of order 2^(-53 l), and passes its rounding
   errors on to word l + 1. */
#ifndef PSOLVE_NUMERIC_WIDE_LANES_H
#define PSOLVE_NUMERIC_WIDE_LANES_H

#include "base/vector.h"

/* Returns the error. */
ALWAYS_INLINE vec two_sum(vec *sum, vec b)
{
    const vec a = *sum, s = a + b, from_b = s - a;
    *sum = s;
    return (a - (s - from_b)) + (b - from_b);
}

/* Returns what is left for the last word. */
ALWAYS_INLINE vec cascade(vec *sum, vec term, int level, int words)
{
    UNROLLED for (int l = level; l < words - 1; l++) term = two_sum(sum + l, term);
    return term;
}

/* The factors are settled, and the sum is left unsettled. */
ALWAYS_INLINE void words_addmul(vec *sum, const vec *a, const vec *b, int words)
{
    vec last = a[0] * b[words - 1];
    UNROLLED for (int i = 1; i < words; i++) last = vec_muladd(a[i], b[words - 1 - i], last);
    UNROLLED for (int level = words - 2; level >= 0; level--)
    {
        UNROLLED for (int i = 0; i <= level; i++)
        {
            const vec factor = b[level - i], product = a[i] * factor;
            last += cascade(sum, vec_fma(a[i], factor, -product), level + 1, words);
            last += cascade(sum, product, level, words);
        }
    }
    sum[words - 1] += last;
}

/* Makes the words fall in size again. */
ALWAYS_INLINE void settle(vec *x, int words)
{
    UNROLLED for (int top = 0; top < words - 1; top++)
    {
        UNROLLED for (int l = words - 1; l > top; l--) x[l] = two_sum(x + l - 1, x[l]);
    }
}

#endif
