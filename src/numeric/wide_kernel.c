/* Error-free transformations: Knuth's two-sum, and the exact error of a product from a fused
   multiply-add. Word l of a sum collects all that is of order 2^(-53 l), and passes its rounding
   errors on to word l + 1. */
#include "base/vector.h"
#include "numeric/wide.h"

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

ALWAYS_INLINE void addmul(vec *sum, const vec *a, const double *b, int words)
{
    vec last = a[0] * b[words - 1];
    UNROLLED for (int i = 1; i < words; i++) last =
        vec_muladd(a[i], vec_all(b[words - 1 - i]), last);
    UNROLLED for (int level = words - 2; level >= 0; level--)
    {
        UNROLLED for (int i = 0; i <= level; i++)
        {
            const vec factor = vec_all(b[level - i]), product = a[i] * factor;
            last += cascade(sum, vec_fma(a[i], factor, -product), level + 1, words);
            last += cascade(sum, product, level, words);
        }
    }
    sum[words - 1] += last;
}

ALWAYS_INLINE void settle(vec *x, int words)
{
    UNROLLED for (int top = 0; top < words - 1; top++)
    {
        UNROLLED for (int l = words - 1; l > top; l--) x[l] = two_sum(x + l - 1, x[l]);
    }
}

ALWAYS_INLINE void load(vec *x, const double *from, int words)
{
    UNROLLED for (slong l = 0; l < words; l++) x[l] = vec_load(from + l * LANES);
}

ALWAYS_INLINE void store(double *to, const vec *x, int words)
{
    UNROLLED for (slong l = 0; l < words; l++) vec_store(to + l * LANES, x[l]);
}

ALWAYS_INLINE void combine_in(double *row, const double *const *sources, const double *scalars,
                              slong count, slong chunks, int words)
{
    for (slong chunk = 0; chunk < chunks; chunk++)
        for (slong h = 0; h < LANES; h += WIDTH) {
            const slong at = chunk * words * LANES + h;
            vec sum[WIDE_MOST], a[WIDE_MOST];
            load(sum, row + at, words);
            for (slong t = 0; t < count; t++) {
                load(a, sources[t] + at, words);
                addmul(sum, a, scalars + t * words, words);
            }
            settle(sum, words);
            store(row + at, sum, words);
        }
}

ALWAYS_INLINE void scatter_in(double *block, const uint32_t *columns, const double *scalars,
                              slong count, const double *factor, int words)
{
    for (slong h = 0; h < LANES; h += WIDTH) {
        vec sum[WIDE_MOST], a[WIDE_MOST];
        load(a, factor + h, words);
        for (slong k = 0; k < count; k++) {
            double *entry = block + (slong)columns[k] * words * LANES + h;
            load(sum, entry, words);
            addmul(sum, a, scalars + k * words, words);
            store(entry, sum, words);
        }
    }
}

ALWAYS_INLINE void tidy_in(double *chunk, int words)
{
    for (slong h = 0; h < LANES; h += WIDTH) {
        vec x[WIDE_MOST];
        load(x, chunk + h, words);
        settle(x, words);
        store(chunk + h, x, words);
    }
}

/* With a constant number of words the loops unroll, and the sums stay in registers. */
#define FOR_WORDS(function, ...)                                                                   \
    (words == 2   ? function(__VA_ARGS__, 2)                                                       \
     : words == 4 ? function(__VA_ARGS__, 4)                                                       \
                  : function(__VA_ARGS__, 8))

static void combine(double *row, const double *const *sources, const double *scalars, slong count,
                    slong chunks, int words)
{
    FOR_WORDS(combine_in, row, sources, scalars, count, chunks);
}

static void scatter(double *block, const uint32_t *columns, const double *scalars, slong count,
                    const double *factor, int words)
{
    FOR_WORDS(scatter_in, block, columns, scalars, count, factor);
}

static void tidy(double *chunk, int words)
{
    FOR_WORDS(tidy_in, chunk);
}

const wide_kernel_t KERNEL(wide_kernel) = {.combine = combine, .scatter = scatter, .tidy = tidy};
