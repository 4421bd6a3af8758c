/* Scales the unknowns and equations of a homotopy's target so that its coefficients are near 1. The
   factors are powers of two, which change no digit. */
#include "method/homotopy/start/start.h"

enum { SCALING_SWEEPS = 32 };
#define SETTLED_SHIFT 0.05 /* bits; the result is rounded to whole ones */
#define DAMPING 0.01       /* keeps a scale that nothing determines at 1 */

/* One Gauss-Seidel step, for an equation if j is -1 and else for variable j. Returns the shift. */
static double rebalance(double *logs, const supports_t *supports, slong first, slong end, slong j)
{
    double sum = 0, weight = DAMPING;
    for (slong k = first; k < end; k++) {
        const double a = j < 0 ? 1 : supports_point(supports, k)[j];
        sum += a * logs[k];
        weight += a * a;
    }
    for (slong k = first; k < end; k++)
        logs[k] -= sum / weight * (j < 0 ? 1 : supports_point(supports, k)[j]);
    return -sum / weight;
}

/* Morgan's scaling: least squares on the logarithms of the coefficients. */
static void scale_variables(slong *scale, const system_t *system)
{
    const slong n = system->variables, terms = system_terms(system);
    supports_t supports;
    supports_init(&supports, system, n, &(random_t){0});
    double *logs = NEW(double, terms), *shifts = NEW(double, n), moved = 1;
    for (slong i = 0; i < n; i++)
        for (slong t = 0; t < system->polys[i].length; t++)
            logs[supports.start[i] + t] =
                number_approx_log2(&system->polys[i].terms[t].coefficient);
    for (int sweep = 0; sweep < SCALING_SWEEPS && moved > SETTLED_SHIFT; sweep++) {
        moved = 0;
        for (slong i = 0; i < n; i++)
            rebalance(logs, &supports, supports.start[i], supports.start[i + 1], -1);
        for (slong j = 0; j < n; j++) {
            const double shift = rebalance(logs, &supports, 0, terms, j);
            shifts[j] += shift;
            moved = fmax(moved, fabs(shift));
        }
    }
    for (slong j = 0; j < n; j++)
        scale[j] = lround(shifts[j]);
    flint_free(logs);
    flint_free(shifts);
    supports_clear(&supports);
}

/* Brings the largest coefficient near 1. */
static void scale_equation(slong *term_scale, const poly_t *f, const slong *variable_scale)
{
    double largest = -INFINITY;
    for (slong t = 0; t < f->length; t++) {
        if (number_is_zero(&f->terms[t].coefficient))
            continue;
        const power_t *powers = poly_powers(f, t);
        for (slong k = 0; k < f->terms[t].length; k++)
            term_scale[t] += powers[k].exponent * variable_scale[powers[k].variable];
        largest =
            fmax(largest, number_approx_log2(&f->terms[t].coefficient) + (double)term_scale[t]);
    }
    for (slong t = 0; t < f->length; t++)
        term_scale[t] -= lround(largest);
}

void homotopy_coefficient(acb_t c, const homotopy_t *homotopy, slong k, slong precision)
{
    number_get_acb(c, homotopy->program.coefficients[k], precision);
    acb_mul_2exp_si(c, c, k < homotopy->program.terms ? homotopy->term_scale[k] : 0);
}

void homotopy_scale(homotopy_t *homotopy, const system_t *target)
{
    const program_t *program = &homotopy->program;
    scale_variables(homotopy->variable_scale, target);
    for (slong i = 0; i < program->equations; i++)
        scale_equation(homotopy->term_scale + program->start[i], homotopy->system.polys + i,
                       homotopy->variable_scale);
    acb_t c;
    acb_init(c);
    for (slong k = 0; k < program->coefficient_count; k++) {
        homotopy_coefficient(c, homotopy, k, 53);
        homotopy->target[k] = cplx_from_acb(c);
    }
    acb_clear(c);
}
