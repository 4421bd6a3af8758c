#include "prove/quick.h"
#include "numeric/wide.h"
#include "prove/pair.h"

/* The second word is within 2^-53 of what the first leaves, itself 2^-53 of the part. A part that
   is too small for that loses less than 2^-1074, which is nothing beside a size of 2^-400. */
bool twofold_from_acb(twofold_t *x, const acb_t z)
{
    const wide_scalar_t words = wide_scalar_from_acb(z, 2);
    *x = (twofold_t){{words.part[0][0], words.part[1][0]}, {words.part[0][1], words.part[1][1]}};
    const double size = cplx_size(x->high);
    return acb_is_zero(z) || (twofold_in_range(size) && acb_rel_accuracy_bits(z) >= 110);
}

bool twofold_from_fmpq(twofold_t *x, const fmpq_t a)
{
    const fmpz numerator = *fmpq_numref(a), denominator = *fmpq_denref(a);
    if (!COEFF_IS_MPZ(numerator) && !COEFF_IS_MPZ(denominator) && pairs_are_exact()) {
        const pair_t quotient = pair_div(pair_from_small(numerator), pair_from_small(denominator));
        *x = (twofold_t){.high = {quotient.high, 0}, .low = {quotient.low, 0}};
        return true;
    }
    acb_t z;
    acb_init(z);
    acb_set_fmpq(z, a, 128);
    const bool ok = twofold_from_acb(x, z);
    acb_clear(z);
    return ok;
}

/* Where the bounds do not hold, Arb does all. */
void quick_init(quick_t *quick, const program_t *program)
{
    const bool usable = program->function_count == 0 && quick_kernel_for(cpu_best())->is_ieee();
    *quick = (quick_t){.program = program,
                       .coefficients = usable ? NEW(twofold_t, program->coefficient_count) : NULL};
    acb_t c;
    acb_init(c);
    for (slong t = 0; quick->coefficients && t < program->coefficient_count; t++) {
        const number_t *exact = program->coefficients[t];
        if (!(program->constants && program->constants[t]) && fmpq_is_zero(exact->im) &&
            twofold_from_fmpq(quick->coefficients + t, exact->re))
            continue;
        program_coefficient_acb(c, program, t, 128);
        if (!twofold_from_acb(quick->coefficients + t, c))
            quick_clear(quick);
    }
    acb_clear(c);
}

void quick_clear(quick_t *quick)
{
    flint_free(quick->coefficients);
    quick->coefficients = NULL;
}

void quick_prove_points(bool *proven, twofold_t *x, double *radii, slong count,
                        const quick_t *quick)
{
    const quick_kernel_t *kernel = quick_kernel_for(cpu_best());
    const program_t *program = quick->program;
    for (slong k = 0; k < count; k++)
        proven[k] = quick->coefficients &&
                    kernel->prove(x + k * program->inputs, radii + k * program->variables, quick);
}

void quick_enclose_points(cplx *values, double *errors, const twofold_t *x, const double *radii,
                          slong width, slong count, const quick_t *quick)
{
    const quick_kernel_t *kernel = quick_kernel_for(cpu_best());
    const slong m = quick->program->equations, inputs = quick->program->inputs;
    for (slong k = 0; k < count * m; k++) {
        values[k] = (cplx){0};
        errors[k] = INFINITY;
    }
    for (slong k = 0; quick->coefficients && k < count; k++)
        kernel->enclose(values + k * m, errors + k * m, x + k * inputs, radii + k * width, width,
                        quick);
}

void quick_residuals(double *lower, double *upper, const twofold_t *x, slong count,
                     const quick_t *quick)
{
    const quick_kernel_t *kernel = quick_kernel_for(cpu_best());
    for (slong k = 0; k < count; k++)
        if (!quick->coefficients ||
            !kernel->residual(lower + k, upper + k, quick, x + k * quick->program->inputs)) {
            lower[k] = 0;
            upper[k] = INFINITY;
        }
}

static void set_ball(arb_t ball, double high, double low, double radius)
{
    arf_t rest;
    arf_init(rest);
    arf_set_d(rest, low);
    arb_set_d(ball, high);
    arb_add_arf(ball, ball, rest, 128);
    arf_set_d(rest, radius);
    arb_add_error_arf(ball, rest);
    arf_clear(rest);
}

bool quick_prove(acb_ptr box, const quick_t *quick, const cplx *start)
{
    const slong n = quick->program->variables;
    if (!quick->coefficients)
        return false;
    twofold_t *x = NEW(twofold_t, n);
    double *radii = NEW(double, n);
    for (slong j = 0; j < n; j++)
        x[j].high = start[j];
    const bool proven = quick_kernel_for(cpu_best())->prove(x, radii, quick);
    for (slong j = 0; proven && j < n; j++) {
        set_ball(acb_realref(box + j), x[j].high.re, x[j].low.re, radii[j]);
        set_ball(acb_imagref(box + j), x[j].high.im, x[j].low.im, radii[j]);
    }
    flint_free(x);
    flint_free(radii);
    return proven;
}
