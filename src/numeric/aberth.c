/* The starting points lie on circles read off the Newton polygon (Bini, "Numerical computation of
   polynomial zeros by means of Aberth's method"). Doubles go first, then ever more bits. */
#include <float.h>

#include "numeric/aberth.h"

/* Bits for what needs only the accuracy of a double, but more range. */
enum { LOW_PRECISION = 64 };
/* A push is so many bits larger than the square root of the rounding error. */
enum { PUSH_BITS = 16 };
/* Doubles give a gap well enough if it is this large beside the root, and within this range. */
static const double DISTANT = 0x1p-20, LEAST_GAP = 0x1p-900, LARGEST_GAP = 0x1p900;
/* Nanoseconds for points that doubles cannot prove, besides so many for each pair of roots: about
   what the iteration in balls would take. */
static const double LEAST_PATIENCE = 1e6, PATIENCE_A_PAIR = 1e3;

enum { DOUBLE_STEPS = 200, DOUBLE_RANGE = 450 };

typedef struct {
    const poly_t *f;
    slong zeros, degree; /* f is x^zeros, with zeros 0 or 1, times a polynomial of this degree */
    acb_poly_t poly, derivative;
    acb_ptr roots; /* midpoints; any zero root is last */
    cplx *shadow;  /* the same in doubles */
} aberth_t;

static void round_coefficients(aberth_t *aberth, slong precision)
{
    acb_t c;
    acb_init(c);
    for (slong t = 0; t < aberth->f->length; t++) {
        number_get_acb(c, &aberth->f->terms[t].coefficient, precision);
        acb_poly_set_coeff_acb(aberth->poly, aberth->f->terms[t].degree - aberth->zeros, c);
    }
    acb_poly_derivative(aberth->derivative, aberth->poly, precision);
    acb_clear(c);
}

static double log2_coefficient(const aberth_t *aberth, slong k)
{
    mag_t size;
    mag_init(size);
    acb_get_mag(size, aberth->poly->coeffs + k);
    const double result =
        mag_is_zero(size) ? -INFINITY
                          : fmpz_get_d(MAG_EXPREF(size)) + log2((double)MAG_MAN(size)) - MAG_BITS;
    mag_clear(size);
    return result;
}

/* Returns the logarithm of the largest coefficient if doubles have the range, else NaN. */
static double start_on_circles(aberth_t *aberth, random_t *random)
{
    const slong d = aberth->degree;
    double *height = NEW(double, d + 1), top = -INFINITY, extreme = 0;
    slong *hull = NEW(slong, d + 1), corners = 0;
    for (slong k = 0; k <= d; k++) {
        height[k] = log2_coefficient(aberth, k);
        top = fmax(top, height[k]);
        for (; corners >= 2 && isfinite(height[k]); corners--) {
            const slong a = hull[corners - 2], b = hull[corners - 1];
            if ((height[b] - height[a]) * (double)(k - a) >
                (height[k] - height[a]) * (double)(b - a))
                break;
        }
        if (isfinite(height[k]))
            hull[corners++] = k;
    }
    for (slong e = 1; e < corners; e++) {
        const slong a = hull[e - 1], count = hull[e] - a;
        const double radius = (height[a] - height[a + count]) / (double)count;
        const double turn = random_unit(random);
        extreme = fmax(extreme, fabs(radius));
        for (slong k = 0; k < count; k++) {
            const cplx z = cplx_polar(exp2(radius - floor(radius)),
                                      TWO_PI * ((double)k + turn) / (double)count);
            acb_set_d_d(aberth->roots + a + k, z.re, z.im);
            acb_mul_2exp_si(aberth->roots + a + k, aberth->roots + a + k, (slong)floor(radius));
            aberth->shadow[a + k] = cplx_from_acb(aberth->roots + a + k);
        }
    }
    const bool fits = extreme < DOUBLE_RANGE && top - fmin(height[0], height[d]) < 2 * DOUBLE_RANGE;
    flint_free(height);
    flint_free(hull);
    return fits ? top : NAN;
}

static slong *all_roots(const aberth_t *aberth)
{
    slong *active = NEW(slong, aberth->degree);
    for (slong k = 0; k < aberth->degree; k++)
        active[k] = k;
    return active;
}

static void iterate_in_doubles(aberth_t *aberth, double top, context_t *context)
{
    const slong d = aberth->degree;
    const aberth_kernel_t *kernel = aberth_kernel_for(cpu_best());
    cplx *coefficients = NEW(cplx, d + 1);
    slong *active = all_roots(aberth);
    acb_t c;
    acb_init(c);
    for (slong k = 0; k <= d; k++) {
        acb_mul_2exp_si(c, aberth->poly->coeffs + k, -(slong)top);
        coefficients[k] = cplx_from_acb(c);
    }
    for (slong count = d, step = 0; count > 0 && step < DOUBLE_STEPS; step++) {
        context_progress(context, "roots approximated", d - count, d);
        count = kernel->step(aberth->shadow, active, count, coefficients, d);
    }
    for (slong k = 0; k < d; k++)
        acb_set_d_d(aberth->roots + k, aberth->shadow[k].re, aberth->shadow[k].im);
    acb_clear(c);
    flint_free(coefficients);
    flint_free(active);
}

/* Subtracts the sum of 1 / (z - w). Few bits of it matter, so distant roots take doubles. */
static void repel(acb_t sum, const aberth_t *aberth, slong root, slong precision)
{
    const cplx z = aberth->shadow[root];
    cplx distant = {0};
    acb_t term;
    acb_init(term);
    for (slong k = 0; k < aberth->degree; k++) {
        const cplx gap = cplx_sub(z, aberth->shadow[k]);
        if (cplx_size(gap) > DISTANT * cplx_size(z) + LEAST_GAP && cplx_size(gap) < LARGEST_GAP) {
            distant = cplx_add(distant, cplx_inv(gap));
        } else if (!acb_equal(aberth->roots + root, aberth->roots + k)) {
            acb_sub(term, aberth->roots + root, aberth->roots + k, LOW_PRECISION);
            acb_inv(term, term, LOW_PRECISION);
            acb_sub(sum, sum, term, precision);
        }
    }
    acb_set_d_d(term, distant.re, distant.im);
    acb_sub(sum, sum, term, precision);
    acb_clear(term);
}

/* By the modulus, since an imaginary part that tends to zero keeps its own relative accuracy. */
static bool is_noise(const acb_t value)
{
    return acb_contains_zero(value) || acb_rel_accuracy_bits(value) < 0;
}

/* False once the value there cannot be told from zero. */
static bool improve(aberth_t *aberth, slong root, slong precision)
{
    acb_ptr z = aberth->roots + root;
    acb_t value, slope;
    acb_init(value);
    acb_init(slope);
    acb_poly_evaluate_rectangular(value, aberth->poly, z, precision);
    bool moving = !is_noise(value);
    if (moving) {
        acb_poly_evaluate_rectangular(slope, aberth->derivative, z, precision);
        acb_get_mid(value, value);
        acb_div(slope, slope, value, precision);
        repel(slope, aberth, root, precision);
        acb_get_mid(slope, slope);
        acb_inv(slope, slope, precision);
        acb_sub(value, z, slope, precision);
        acb_get_mid(value, value);
        moving = acb_is_finite(value) && !acb_equal(value, z);
    }
    if (moving) {
        acb_set(z, value);
        aberth->shadow[root] = cplx_from_acb(z);
    }
    acb_clear(value);
    acb_clear(slope);
    return moving;
}

/* A small random push keeps a real polynomial from holding two iterates on one line. */
static void iterate_in_balls(aberth_t *aberth, slong precision, context_t *context)
{
    slong *active = all_roots(aberth);
    acb_t push;
    acb_init(push);
    round_coefficients(aberth, precision);
    for (slong k = 0; k < aberth->degree; k++) {
        const cplx turn = cplx_polar(1, TWO_PI * random_unit(&context->random));
        acb_set_d_d(push, turn.re, turn.im);
        acb_mul_2exp_si(push, push, PUSH_BITS - precision / 2);
        acb_addmul(aberth->roots + k, aberth->roots + k, push, precision);
        acb_get_mid(aberth->roots + k, aberth->roots + k);
    }
    for (slong count = aberth->degree, step = 0; count > 0 && step < precision; step++) {
        context_progress(context, "roots approximated", aberth->degree - count, aberth->degree);
        const slong before = count;
        count = 0;
        for (slong k = 0; k < before; k++)
            if (improve(aberth, active[k], precision))
                active[count++] = active[k];
    }
    acb_clear(push);
    flint_free(active);
}

void aberth_approx_roots(const sink_t *sink, const poly_t *f, context_t *context)
{
    const slong count = poly_degree(f), zeros = f->terms[f->length - 1].degree;
    aberth_t aberth = {.f = f,
                       .zeros = zeros,
                       .degree = count - zeros,
                       .roots = _acb_vec_init(count),
                       .shadow = NEW(cplx, count)};
    acb_poly_init(aberth.poly);
    acb_poly_init(aberth.derivative);
    round_coefficients(&aberth, LOW_PRECISION);
    const double top = start_on_circles(&aberth, &context->random);
    if (isfinite(top)) {
        iterate_in_doubles(&aberth, top, context);
        const double patience = LEAST_PATIENCE + PATIENCE_A_PAIR * (double)count * (double)count;
        sink->offer(sink->data, &(candidates_t){.count = count,
                                                .points = aberth.shadow,
                                                .precise = NULL,
                                                .precision = DBL_MANT_DIG,
                                                .patience = patience});
    }
    slong precision = LOW_PRECISION;
    while (sink->missing(sink->data) > 0) {
        iterate_in_balls(&aberth, precision *= 2, context);
        sink->offer(sink->data, &(candidates_t){.count = count,
                                                .points = aberth.shadow,
                                                .precise = aberth.roots,
                                                .precision = precision,
                                                .patience = INFINITY});
    }
    context_explain(context, "Aberth's iteration: %ld roots in %ld bits", count,
                    precision == LOW_PRECISION ? DBL_MANT_DIG : precision);
    acb_poly_clear(aberth.poly);
    acb_poly_clear(aberth.derivative);
    _acb_vec_clear(aberth.roots, count);
    flint_free(aberth.shadow);
}
