/* Continues a path to its end by prediction and correction in MPC.

   Near its end a path follows powers of tau, perhaps over many orders of magnitude before it
   settles on a huge or ill-conditioned root. So tau shrinks by a factor each step, and each
   coordinate is extrapolated on logarithmic scales. */
#include "method/homotopy/start/precise.h"
#include "numeric/newton.h"

enum {
    MOST_STEPS = 150,
    CORRECTIONS = 4,        /* steps of Newton's method in each */
    FIRST_CORRECTIONS = 40, /* as many as newton_approx_root may take */
    ACCURACY = -30,         /* the binary logarithm of a correction that needs no other */
    SETTLED = -12,          /* and of the rate at which a path has arrived */
    BOUNDED = -6            /* and of the growth below which it is taken to stay finite */
};

/* Strides, in natural logarithms of tau. */
#define FIRST_STRIDE 0.05
#define LONGEST_STRIDE 6.0
#define SHORTEST_STRIDE 1e-4

/* Nanoseconds for a complex multiplication and addition in PRECISE_BITS. */
#define MPC_MULTIPLICATION_COST 200.0

double precise_most_work(const homotopy_t *homotopy)
{
    return (FIRST_CORRECTIONS + MOST_STEPS * CORRECTIONS) * MPC_MULTIPLICATION_COST *
           homotopy_multiplications(homotopy);
}

/* Only the coefficient's small distance from its end value is taken from doubles. */
static void set_coefficients(newton_t *newton, mpc_srcptr exact, const homotopy_t *homotopy,
                             const double *powers, double tau)
{
    cplx *offsets = NEW(cplx, homotopy->program.terms);
    homotopy_offsets(offsets, NULL, homotopy, powers, tau);
    for (slong k = 0; k < homotopy->program.terms; k++) {
        mpc_ptr c = newton->coefficients + k;
        mpc_set_d_d(c, offsets[k].re, offsets[k].im, MPC_RNDNN);
        mpc_add(c, c, exact + k, MPC_RNDNN);
    }
    flint_free(offsets);
}

static bool converges(newton_t *newton, slong *corrections)
{
    double size = -1;
    for (int k = 0; k < CORRECTIONS && size > ACCURACY; k++) {
        const double before = size;
        size = newton_approx_step(newton);
        ++*corrections;
        if (size > before - 2)
            return false;
    }
    return size <= ACCURACY / 2.0;
}

/* Sets the rates d log x / d log(1 / tau), and returns the largest. */
static double measure_rates(cplx *rates, acb_srcptr now, acb_srcptr before, slong n, double stride)
{
    acb_t ratio;
    acb_init(ratio);
    double largest = 0;
    for (slong j = 0; j < n; j++) {
        acb_div(ratio, now + j, before + j, 64);
        const cplx z = cplx_from_acb(ratio);
        rates[j] = cplx_scale((cplx){log(cplx_abs(z)), atan2(z.im, z.re)}, 1 / stride);
        rates[j] = isfinite(cplx_size(rates[j])) ? rates[j] : (cplx){0};
        largest =
            fmax(largest, rates[j].re < -0.9 ? 0 : cplx_size(rates[j])); /* or it tends to 0 */
    }
    acb_clear(ratio);
    return largest;
}

static void extrapolate(acb_ptr guess, acb_srcptr y, const cplx *rates, slong n, double stride)
{
    for (slong j = 0; j < n; j++) {
        const cplx factor = cplx_polar(exp(rates[j].re * stride), rates[j].im * stride);
        acb_set_d_d(guess + j, factor.re, factor.im);
        acb_mul(guess + j, guess + j, y + j, PRECISE_BITS);
    }
}

static bool stays_finite(const cplx *rates, slong n)
{
    for (slong j = 0; j < n; j++)
        if (rates[j].re > exp2(BOUNDED))
            return false;
    return true;
}

precise_end_t precise_approx_end(acb_ptr y, const path_t *path, const homotopy_t *homotopy)
{
    const slong n = homotopy->system.variables, terms = homotopy->program.terms;
    newton_t newton;
    newton_init(&newton, &homotopy->program, PRECISE_BITS);
    mpc_ptr exact = mpc_vec_init(terms, PRECISE_BITS);
    for (slong k = 0; k < terms; k++)
        mpc_mul_2si(exact + k, newton.coefficients + k, homotopy->term_scale[k], MPC_RNDNN);
    double *powers = NEW(double, terms), tau = path->tau, stride = 0, rate = 1;
    cplx *rates = NEW(cplx, n);
    acb_ptr guess = _acb_vec_init(n);
    slong corrections = FIRST_CORRECTIONS;
    if (homotopy->kind == START_POLYHEDRAL)
        polyhedral_powers(powers, 1, homotopy, path->family);
    for (slong j = 0; j < n; j++)
        acb_set_d_d(y + j, path->y[j].re, path->y[j].im);

    for (int step = 0;
         step < MOST_STEPS && log2(rate) > SETTLED && log2(-tau) > -0.75 * PRECISE_BITS; step++) {
        extrapolate(guess, y, rates, n, stride);
        set_coefficients(&newton, exact, homotopy, powers, tau * exp(-stride));
        newton_set_point(&newton, guess);
        if (step == 0 ? newton_approx_root(&newton) < ACCURACY : converges(&newton, &corrections)) {
            newton_get_point(guess, &newton);
            rate = step ? measure_rates(rates, guess, y, n, stride) : 1;
            _acb_vec_set(y, guess, n);
            tau *= exp(-stride);
            stride = step ? fmin(2 * stride, LONGEST_STRIDE) : FIRST_STRIDE;
        } else if ((stride /= 4) < SHORTEST_STRIDE) {
            break;
        }
    }
    const precise_end_t end = {.arrived = log2(rate) <= SETTLED,
                               .finite = tau > path->tau && stays_finite(rates, n),
                               .work = (double)corrections * MPC_MULTIPLICATION_COST *
                                       homotopy_multiplications(homotopy)};
    mpc_vec_clear(exact, terms);
    newton_clear(&newton);
    _acb_vec_clear(guess, n);
    flint_free(powers);
    flint_free(rates);
    return end;
}
