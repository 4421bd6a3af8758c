/* The functions of even.h in complex balls: by series near zero, and by closed forms elsewhere. */
#include "model/even.h"

void even_coefficient_ratio(ulong *numerator, ulong *denominator, function_kind kind, ulong k)
{
    *numerator = kind == FUNCTION_EVEN_ATANH ? 2 * k - 1 : 1;
    *denominator = kind == FUNCTION_EVEN_COSH ? 2 * k - 1 : 2 * k + 1;
    if (kind != FUNCTION_EVEN_ATANH)
        *denominator *= 2 * k;
}

static void sum_series(acb_t value, function_kind kind, bool derivative, const acb_t z,
                       const mag_t size, slong precision)
{
    acb_t term;
    mag_t tail;
    acb_init(term);
    mag_init(tail);
    acb_one(term);
    mag_set_ui(tail, 2);
    acb_set_si(value, !derivative);
    for (ulong k = 1; mag_cmp_2exp_si(tail, -precision) > 0; k++) {
        ulong numerator, denominator;
        even_coefficient_ratio(&numerator, &denominator, kind, k);
        if (k > 1 || !derivative)
            acb_mul(term, term, z, precision);
        acb_mul_ui(term, term, numerator, precision);
        acb_div_ui(term, term, denominator, precision);
        acb_addmul_ui(value, term, derivative ? k : 1, precision);
        mag_mul(tail, tail, size);
    }
    acb_add_error_mag(value, tail);
    acb_clear(term);
    mag_clear(tail);
}

/* Either square root will do, so the one is taken whose cut is far. With f(z) = g(t)/t, the
   derivative is (g'(t) - f(z)) / (2 z). */
static void use_closed_form(acb_t value, function_kind kind, bool derivative, const acb_t z,
                            slong precision)
{
    acb_t t, slope;
    acb_init(t);
    acb_init(slope);
    if (arf_sgn(arb_midref(acb_realref(z))) < 0) {
        acb_neg(t, z);
        acb_sqrt(t, t, precision);
        acb_mul_onei(t, t);
    } else {
        acb_sqrt(t, z, precision);
    }
    if (kind == FUNCTION_EVEN_ATANH) {
        acb_atanh(value, t, precision);
        acb_sub_ui(slope, z, 1, precision);
        acb_neg(slope, slope);
        acb_inv(slope, slope, precision);
    } else {
        acb_sinh_cosh(value, slope, t, precision);
    }
    acb_div(value, value, t, precision);
    if (kind == FUNCTION_EVEN_COSH && !derivative) {
        acb_swap(value, slope);
    } else if (kind != FUNCTION_EVEN_COSH && derivative) {
        acb_sub(value, slope, value, precision);
        acb_div(value, value, z, precision);
    }
    acb_mul_2exp_si(value, value, derivative ? -1 : 0);
    acb_clear(t);
    acb_clear(slope);
}

void even_acb(acb_t value, function_kind kind, bool derivative, const acb_t z, slong precision)
{
    mag_t size;
    arb_t gap;
    mag_init(size);
    arb_init(gap);
    acb_get_mag(size, z);
    arb_sub_ui(gap, acb_realref(z), 1, precision);
    if (mag_get_d(size) <= EVEN_SERIES_RADIUS)
        sum_series(value, kind, derivative, z, size, precision);
    else
        use_closed_form(value, kind, derivative, z, precision);
    if (acb_is_real(z) && (kind != FUNCTION_EVEN_ATANH || arb_is_negative(gap)))
        arb_zero(acb_imagref(value));
    mag_clear(size);
    arb_clear(gap);
}
