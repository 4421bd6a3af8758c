/* Near its end a path follows powers of tau, perhaps over many orders of magnitude before it
   settles on a huge or ill-conditioned root. So tau shrinks by a factor each step, and each
   coordinate is extrapolated on logarithmic scales. */
#include "method/homotopy/homotopy.h"
#include "numeric/newton.h"

enum { MOST_STEPS = 150, CORRECTIONS = 4, ACCURACY = -30, SETTLED = -12 };

/* Only the coefficient's small distance from its end value is taken from doubles. */
static void set_coefficients(newton_t *newton, mpc_srcptr exact, const homotopy_t *homotopy,
                             const double *powers, double tau)
{
    const double remaining = homotopy->polyhedral ? -expm1(tau) : -tau;
    for (slong k = 0; k < homotopy->program.terms; k++) {
        mpc_ptr c = newton->coefficients + k;
        const cplx gap = cplx_sub(homotopy->start[k], homotopy->target[k]);
        const cplx distance = cplx_add(cplx_scale(homotopy->target[k], expm1(powers[k] * tau)),
                                       cplx_scale(gap, remaining * exp(powers[k] * tau)));
        mpc_set_d_d(c, distance.re, distance.im, MPC_RNDNN);
        mpc_mul_2si(c, c, -homotopy->term_scale[k], MPC_RNDNN);
        mpc_add(c, c, exact + k, MPC_RNDNN);
    }
}

static bool converges(newton_t *newton)
{
    double size = -1;
    for (int k = 0; k < CORRECTIONS && size > ACCURACY; k++) {
        const double before = size;
        size = newton_approx_step(newton);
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

bool track_approx_precisely(acb_ptr x, const path_t *path, const homotopy_t *homotopy,
                            slong precision)
{
    const slong n = homotopy->system.variables, terms = homotopy->program.terms;
    newton_t newton;
    newton_init(&newton, &homotopy->program, precision);
    mpc_ptr exact = newton.coefficients;
    newton.coefficients = mpc_vec_init(terms, precision);
    double *powers = NEW(double, terms), tau = path->tau, stride = 0, rate = 1;
    cplx *rates = NEW(cplx, n);
    acb_ptr guess = _acb_vec_init(n);
    if (homotopy->polyhedral)
        homotopy_powers(powers, 1, homotopy, path->family);
    for (slong j = 0; j < n; j++) {
        acb_set_d_d(x + j, path->y[j].re, path->y[j].im);
        acb_mul_2exp_si(x + j, x + j, homotopy->variable_scale[j]);
    }
    for (int step = 0;
         step < MOST_STEPS && log2(rate) > SETTLED && log2(-tau) > -0.75 * (double)precision;
         step++) {
        for (slong j = 0; j < n; j++) {
            const cplx factor = cplx_polar(exp(rates[j].re * stride), rates[j].im * stride);
            acb_set_d_d(guess + j, factor.re, factor.im);
            acb_mul(guess + j, guess + j, x + j, precision);
        }
        set_coefficients(&newton, exact, homotopy, powers, tau * exp(-stride));
        newton_set_point(&newton, guess);
        if (step == 0 ? newton_approx_root(&newton) < ACCURACY : converges(&newton)) {
            newton_get_point(guess, &newton);
            rate = step ? measure_rates(rates, guess, x, n, stride) : 1;
            _acb_vec_set(x, guess, n);
            tau *= exp(-stride);
            stride = step ? fmin(2 * stride, 6) : 0.05;
        } else if ((stride /= 4) < 1e-4) {
            break;
        }
    }
    mpc_vec_clear(exact, terms);
    newton_clear(&newton);
    _acb_vec_clear(guess, n);
    flint_free(powers);
    flint_free(rates);
    return log2(rate) <= SETTLED;
}
