/* The entry points of proofs in double-double arithmetic: converts numbers to and from balls, and
 * picks the vector kernel. */
#include "prove/quick/quick.h"
#include "numeric/wide.h"
#include "prove/quick/pair.h"

/* The lanes of AVX2, and the number of slots and matrix entries beyond which twice as many lanes
   would take megabytes more. */
enum { NARROW_LANES = 4, LARGE_PROGRAM = 20000 };

/* The second word is within 2^-53 of what the first leaves, itself 2^-53 of the part. A part that
   is too small for that loses less than 2^-1074, which is nothing beside a size of 2^-400. */
twofold_t twofold_from_midpoint(const acb_t z)
{
    const wide_scalar_t words = wide_scalar_from_acb(z, 2);
    return (twofold_t){.high = {words.part[0][0], words.part[1][0]},
                       .low = {words.part[0][1], words.part[1][1]}};
}

bool twofold_from_acb(twofold_t *x, const acb_t z)
{
    *x = twofold_from_midpoint(z);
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

static const quick_kernel_t *kernel_for(const quick_t *quick, slong count)
{
    const bool narrow =
        count <= NARROW_LANES || quick->program->slots + quick->program->outputs > LARGE_PROGRAM;
    return quick_kernel_for(narrow && quick->level == CPU_AVX512 ? CPU_AVX2 : quick->level);
}

/* Where the bounds do not hold, Arb does all. */
void quick_init(quick_t *quick, const program_t *program)
{
    *quick = (quick_t){.program = program, .level = cpu_best()};
    if (program->function_count == 0 && kernel_for(quick, 1)->is_ieee() &&
        kernel_for(quick, LANES)->is_ieee())
        quick->coefficients = NEW(twofold_t, program->coefficient_count);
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
    for (slong k = 0; k < count; k++)
        proven[k] = false;
    if (quick->coefficients && count > 0)
        kernel_for(quick, count)->prove(proven, x, radii, count, quick);
}

void quick_enclose_points(cplx *values, double *errors, const twofold_t *x, const double *radii,
                          slong width, slong count, const quick_t *quick)
{
    if (quick->coefficients) {
        kernel_for(quick, count)->enclose(values, errors, x, radii, width, count, quick);
        return;
    }
    for (slong k = 0; k < count * quick->program->equations; k++) {
        values[k] = (cplx){0};
        errors[k] = INFINITY;
    }
}

void quick_residuals(double *lower, double *upper, const twofold_t *x, slong count,
                     const quick_t *quick)
{
    if (quick->coefficients) {
        kernel_for(quick, count)->residuals(lower, upper, x, count, quick);
        return;
    }
    for (slong k = 0; k < count; k++) {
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

/* A square of these radii lies within twice them. */
void quick_get_box(acb_ptr box, const twofold_t *x, const double *radii, slong variables)
{
    for (slong j = 0; j < variables; j++) {
        set_ball(acb_realref(box + j), x[j].high.re, x[j].low.re, radii[j]);
        set_ball(acb_imagref(box + j), x[j].high.im, x[j].low.im, radii[j]);
    }
}

bool quick_prove(acb_ptr box, const quick_t *quick, const cplx *start)
{
    const slong n = quick->program->variables;
    twofold_t *x = NEW(twofold_t, n);
    double *radii = NEW(double, n);
    for (slong j = 0; j < n; j++)
        x[j].high = start[j];
    bool proven;
    quick_prove_points(&proven, x, radii, 1, quick);
    if (proven)
        quick_get_box(box, x, radii, n);
    flint_free(x);
    flint_free(radii);
    return proven;
}
