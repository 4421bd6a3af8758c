/* The vector kernel for one step of the Ehrlich-Aberth iteration in doubles.

   z <- z - 1 / (f'(z) / f(z) - the sum of 1 / (z - w) over the other roots w), for WIDTH roots at
   once. Outside the unit circle the reversed polynomial is evaluated at 1 / z, against overflow. */
#include "base/cvec.h"
#include "numeric/aberth.h"

/* A relative size that a few roundings explain; and a norm that keeps zero from being a divisor. */
#define NOISE 0x1p-51
#define TINY 0x1p-1000

/* Returns f'/f, and sets the mask where f is no larger than its rounding error. */
ALWAYS_INLINE cvec logarithmic_derivative(ivec *settled, cvec z, const cplx *coefficients,
                                          slong degree)
{
    const ivec outside = (ivec)(cvec_norm(z) > 1);
    const cvec x = cvec_select(outside, cvec_inv(z), z);
    cvec value = {0}, slope = {0};
    vec bound = {0}, modulus = cvec_norm(x);
    for (int lane = 0; lane < WIDTH; lane++)
        modulus[lane] = sqrt(modulus[lane]);
    for (slong k = 0; k <= degree; k++) {
        const cvec c =
            cvec_select(outside, cvec_all(coefficients[k]), cvec_all(coefficients[degree - k]));
        slope = cvec_muladd(slope, x, value);
        value = cvec_muladd(value, x, c);
        bound = vec_muladd(bound, modulus, cvec_size(value));
    }
    *settled = (ivec)(cvec_size(value) <= bound * NOISE);
    const vec scale = 1 / cvec_size(value);
    const cvec ratio = cvec_mul(cvec_scale(slope, scale), cvec_inv(cvec_scale(value, scale)));
    const cvec turned = cvec_sub(cvec_all((cplx){(double)degree, 0}), cvec_mul(x, ratio));
    return cvec_select(outside, cvec_mul(x, turned), ratio);
}

static slong step(cplx *roots, slong *active, slong count, const cplx *coefficients, slong degree)
{
    slong kept = 0;
    for (slong first = 0; first < count; first += WIDTH) {
        const slong lanes = FLINT_MIN(WIDTH, count - first);
        cvec z = cvec_all(roots[active[first]]);
        for (int lane = 0; lane < WIDTH; lane++)
            cvec_set(&z, lane, roots[active[first + lane % lanes]]);
        ivec settled;
        cvec sum = logarithmic_derivative(&settled, z, coefficients, degree);
        for (slong k = 0; k < degree; k++) { /* a root's own term is 0 / tiny */
            const cvec gap = cvec_sub(z, cvec_all(roots[k]));
            const vec scale = 1 / (cvec_norm(gap) + TINY);
            sum = (cvec){vec_muladd(-gap.re, scale, sum.re), vec_muladd(gap.im, scale, sum.im)};
        }
        for (int lane = 0; lane < lanes; lane++) {
            const slong root = active[first + lane];
            const cplx change = cplx_inv(cvec_get(sum, lane));
            if (settled[lane] || !isfinite(cplx_size(change)))
                continue;
            roots[root] = cplx_sub(roots[root], change);
            if (cplx_size(change) > NOISE * cplx_size(roots[root]))
                active[kept++] = root;
        }
    }
    return kept;
}

const aberth_kernel_t KERNEL(aberth_kernel) = {.step = step};
