#include "prove/quick.h"
#include "numeric/wide.h"

/* The second word is within 2^-53 of what the first leaves, itself 2^-53 of the part. A part that
   is too small for that loses less than 2^-1074, which is nothing beside a size of 2^-400. */
bool twofold_from_acb(twofold_t *x, const acb_t z)
{
    const wide_scalar_t words = wide_scalar_from_acb(z, 2);
    *x = (twofold_t){{words.part[0][0], words.part[1][0]}, {words.part[0][1], words.part[1][1]}};
    const double size = cplx_size(x->high);
    return acb_is_zero(z) || (size > 0x1p-400 && size < 0x1p400 && acb_rel_accuracy_bits(z) >= 110);
}

/* A real fraction whose parts are doubles. The remainder of a rounded quotient is a double too, so
   only the second division rounds. */
static bool twofold_from_small(twofold_t *x, const number_t *z)
{
    const fmpz *numerator = fmpq_numref(z->re), *denominator = fmpq_denref(z->re);
    if (!fmpq_is_zero(z->im) || fmpz_bits(numerator) > 53 || fmpz_bits(denominator) > 53)
        return false;
    const double a = (double)*numerator, b = (double)*denominator, high = a / b;
    *x = (twofold_t){.high = {high, 0}, .low = {fma(-high, b, a) / b, 0}};
    return true;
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
        if (!(program->constants && program->constants[t]) &&
            twofold_from_small(quick->coefficients + t, program->coefficients[t]))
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
