/* The vector kernels for linear combinations of rows of wide numbers (sums of several doubles),
   LANES numbers at a time. */
#include "numeric/wide.h"
#include "numeric/wide_lanes.h"

ALWAYS_INLINE void addmul(vec *sum, const vec *a, const double *b, int words)
{
    vec factor[WIDE_MOST];
    UNROLLED for (int l = 0; l < words; l++) factor[l] = vec_all(b[l]);
    words_addmul(sum, a, factor, words);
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
