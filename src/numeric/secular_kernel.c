/* The vector kernels of the secular equation: the sums and the product over all other nodes that
   one node needs, WIDTH nodes at a time. */
#include "base/cvec.h"
#include "numeric/secular.h"

/* A norm that keeps zero from being a divisor. */
#define TINY 0x1p-1000

ALWAYS_INLINE cvec load(split_vector_t column, slong k)
{
    return (cvec){vec_load(column.re + k), vec_load(column.im + k)};
}

ALWAYS_INLINE cvec spread(split_vector_t column, slong k)
{
    return cvec_all((cplx){column.re[k], column.im[k]});
}

ALWAYS_INLINE cvec gaps(const secular_table_t *table, slong node, slong k)
{
    return cvec_add(cvec_sub(spread(table->high, node), load(table->high, k)),
                    cvec_sub(spread(table->low, node), load(table->low, k)));
}

ALWAYS_INLINE cvec quotient(vec numerator, cvec z)
{
    const vec scale = numerator / (cvec_norm(z) + TINY);
    return (cvec){z.re * scale, -z.im * scale};
}

ALWAYS_INLINE xcplx total(cvec a)
{
    cplx sum = {0};
    for (int lane = 0; lane < WIDTH; lane++)
        sum = cplx_add(sum, cvec_get(a, lane));
    return xcplx_make(sum, 0);
}

static secular_sums_t sums(const secular_table_t *table, slong node)
{
    const cvec offset = spread(table->offset, node);
    cvec value = {0}, size = {0}, slope = {0}, repulsion = {0};
    for (slong k = 0; k < table->length; k += WIDTH) {
        const vec counts = vec_load(table->counts + k);
        const cvec gap = cvec_add(gaps(table, node, k), offset);
        const cvec inverse = quotient(counts, gap);
        const cvec term = cvec_mul(load(table->weight, k), inverse);
        value = cvec_add(value, term);
        size.re += cvec_size(term);
        slope = cvec_muladd(term, inverse, slope);
        const cvec push = quotient(counts, cvec_sub(gap, load(table->offset, k)));
        repulsion = cvec_add(repulsion, cvec_sub(inverse, push));
    }
    return (secular_sums_t){.value = total(value),
                            .size = total(size),
                            .slope = total(slope),
                            .repulsion = total(repulsion)};
}

/* Each factor's exponent is moved from the product to an integer, by the bits of IEEE doubles. */
static xcplx product(double *least, const secular_table_t *table, slong node)
{
    enum { FRACTION_BITS = DBL_MANT_DIG - 1, BIAS = DBL_MAX_EXP - 1 };
    const cvec one = cvec_all((cplx){1, 0});
    cvec mantissa = one;
    ivec exponent = {0};
    vec nearest = vec_all(INFINITY);
    for (slong k = 0; k < table->length; k += WIDTH) {
        const ivec counts = (ivec)(vec_load(table->counts + k) > 0);
        const cvec gap = gaps(table, node, k);
        const vec norm = cvec_norm(gap);
        nearest = vec_select(counts & (ivec)(norm < nearest), norm, nearest);
        mantissa = cvec_mul(mantissa, cvec_select(counts, gap, one));
        const ivec biased = (ivec)cvec_size(mantissa) >> FRACTION_BITS;
        mantissa = cvec_scale(mantissa, (vec)((2 * (uint64_t)BIAS - biased) << FRACTION_BITS));
        exponent += biased - (uint64_t)BIAS;
    }
    xcplx result = xcplx_real(1);
    *least = INFINITY;
    for (int lane = 0; lane < WIDTH; lane++) {
        result = xcplx_mul(result, (xcplx){cvec_get(mantissa, lane), (slong)exponent[lane]});
        *least = fmin(*least, nearest[lane]);
    }
    return result;
}

const secular_kernel_t KERNEL(secular_kernel) = {.sums = sums, .product = product};
