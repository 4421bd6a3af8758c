/* Values and derivatives of the special functions, from Arb. */
#include "model/special.h"

#if __FLINT_VERSION >= 3
#include <flint/acb_hypgeom.h>
#else
#include <acb_hypgeom.h>
#endif

/* Bits beyond those asked for: at first, at most, and for a bound of an error. */
enum { GUARD_BITS = 16, MOST_LOST_BITS = 1 << 13, BOUND_BITS = 30 };

static bool is_real_at(function_t function, const acb_t z)
{
    return acb_is_real(z) && (!function_needs_sign(function) || arb_is_positive(acb_realref(z)));
}

static void set_order(acb_t order, function_t function, slong precision)
{
    acb_set_si(order, function.order.numerator);
    acb_div_si(order, order, function.order.denominator, precision);
}

static void bessel_directly(acb_t value, function_t function, const acb_t z, slong precision)
{
    acb_t order;
    acb_init(order);
    set_order(order, function, precision);
    (function.kind == FUNCTION_BESSELJ   ? acb_hypgeom_bessel_j
     : function.kind == FUNCTION_BESSELY ? acb_hypgeom_bessel_y
     : function.kind == FUNCTION_BESSELI ? acb_hypgeom_bessel_i
                                         : acb_hypgeom_bessel_k)(value, order, z, precision);
    if (is_real_at(function, z))
        arb_zero(acb_imagref(value));
    acb_clear(order);
}

/* Arb's series cancel, and it does not make up for that. The point is exact, and not 0. */
static void bessel_at_point(acb_t value, function_t function, const acb_t z, slong precision)
{
    for (slong extra = GUARD_BITS; extra <= MOST_LOST_BITS; extra = 2 * extra + GUARD_BITS) {
        bessel_directly(value, function, z, precision + extra);
        if (acb_rel_accuracy_bits(value) >= precision)
            break;
    }
}

/* Bounds |C'| on a disc z of radius r that has neither 0 nor the cut, from C at its centre. With
   a = min |z| and k = 1 + |order| / a, Bessel's equation gives |y'| <= (k + 1/a) |y| in the maximum
   norm for y = (C, C'/k). At the centre |C'| <= |order / z| |C| + |C of the next order|. Gronwall's
   inequality does the rest. */
static void bound_bessel_slope(mag_t bound, function_t function, const acb_t z, const mag_t r,
                               const acb_t centre, const acb_t at_centre)
{
    acb_t next;
    mag_t a, k, term;
    acb_init(next);
    mag_init(a);
    mag_init(k);
    mag_init(term);
    acb_get_mag_lower(a, z);
    set_order(next, function, BOUND_BITS);
    acb_get_mag(k, next);
    mag_div(k, k, a);
    mag_add_ui(k, k, 1);
    bessel_at_point(next, function_shift_order(function, 1), centre, 2);
    acb_get_mag(bound, next);
    acb_get_mag(term, at_centre);
    mag_addmul(bound, term, k);
    mag_inv(term, a);
    mag_add(term, term, k);
    mag_mul(term, term, r);
    mag_exp(term, term);
    mag_mul(bound, bound, term);
    acb_clear(next);
    mag_clear(a);
    mag_clear(k);
    mag_clear(term);
}

/* The series would magnify the radius of z by about exp(|z|), so they get only its centre. */
static void bessel_about_centre(acb_t value, function_t function, const acb_t z, slong precision)
{
    acb_t centre;
    mag_t radius, error;
    acb_init(centre);
    mag_init(radius);
    mag_init(error);
    acb_get_mid(centre, z);
    bessel_at_point(value, function, centre, precision);
    mag_hypot(radius, arb_radref(acb_realref(z)), arb_radref(acb_imagref(z)));
    if (!mag_is_zero(radius)) {
        bound_bessel_slope(error, function, z, radius, centre, value);
        mag_mul(error, error, radius);
        acb_add_error_mag(value, error);
    }
    acb_clear(centre);
    mag_clear(radius);
    mag_clear(error);
}

static void bessel(acb_t value, function_t function, const acb_t z, slong precision)
{
    const bool is_entire = !function_needs_sign(function);
    const bool is_off_cut = is_entire || arb_is_positive(acb_realref(z)) ||
                            !arb_contains_zero(acb_imagref(z)) || acb_is_exact(z);
    const bool is_small = mag_cmp_2exp_si(arb_radref(acb_realref(z)), 0) < 0 &&
                          arf_cmpabs_2exp_si(arb_midref(acb_realref(z)), 0) < 0 && acb_is_real(z);
    if (!acb_is_finite(z) || (acb_is_zero(z) && function_is_infinite_at_zero(function)))
        acb_indeterminate(value);
    else if (acb_is_zero(z))
        acb_set_si(value, function.order.numerator == 0);
    else if (is_off_cut && !acb_contains_zero(z) && !(is_entire && is_small))
        bessel_about_centre(value, function, z, precision);
    else
        bessel_directly(value, function, z, precision + GUARD_BITS);
    if (is_real_at(function, z))
        arb_zero(acb_imagref(value));
}

static void polygamma(acb_t value, slong order, const acb_t z, slong precision)
{
    acb_t s;
    acb_init(s);
    acb_set_si(s, order);
    acb_polygamma(value, s, z, precision);
    if (acb_is_real(z))
        arb_zero(acb_imagref(value));
    acb_clear(s);
}

void special_acb(acb_t value, function_t function, const acb_t z, slong precision)
{
    switch (function.kind) {
    case FUNCTION_ERF:
        acb_hypgeom_erf(value, z, precision);
        break;
    case FUNCTION_ERFC:
        acb_hypgeom_erfc(value, z, precision);
        break;
    case FUNCTION_LAMBERTW:
        acb_lambertw(value, z, &(const fmpz){0}, 0, precision);
        break;
    case FUNCTION_GAMMA:
        acb_gamma(value, z, precision);
        break;
    case FUNCTION_RGAMMA:
        acb_rgamma(value, z, precision);
        break;
    case FUNCTION_LGAMMA:
        acb_lgamma(value, z, precision);
        break;
    case FUNCTION_DIGAMMA:
    case FUNCTION_POLYGAMMA:
        polygamma(value, function.order.numerator, z, precision);
        break;
    default:
        bessel(value, function, z, precision);
    }
}

/* +-2 exp(-z^2) / sqrt(pi) */
static void error_slope(acb_t slope, int sign, const acb_t z, slong precision)
{
    arb_t root;
    arb_init(root);
    arb_const_sqrt_pi(root, precision);
    acb_sqr(slope, z, precision);
    acb_neg(slope, slope);
    acb_exp(slope, slope, precision);
    acb_div_arb(slope, slope, root, precision);
    acb_mul_si(slope, slope, (slong)2 * sign, precision);
    arb_clear(root);
}

void special_slope_acb(acb_t slope, function_t function, const acb_t z, slong precision)
{
    const function_kind kind = function.kind;
    acb_ptr other = _acb_vec_init(4);
    if (kind == FUNCTION_ERF || kind == FUNCTION_ERFC) {
        error_slope(slope, kind == FUNCTION_ERF ? 1 : -1, z, precision);
    } else if (kind == FUNCTION_LAMBERTW) {
        special_acb(other, function, z, precision);
        acb_exp(slope, other, precision);
        acb_add_ui(other, other, 1, precision);
        acb_mul(slope, slope, other, precision);
        acb_inv(slope, slope, precision);
    } else if (kind == FUNCTION_GAMMA || kind == FUNCTION_RGAMMA) {
        acb_set(other, z);
        acb_one(other + 1);
        (kind == FUNCTION_GAMMA ? _acb_poly_gamma_series
                                : _acb_poly_rgamma_series)(other + 2, other, 2, 2, precision);
        acb_swap(slope, other + 3);
    } else if (!function_is_bessel(kind)) {
        polygamma(slope, kind == FUNCTION_LGAMMA ? 0 : function.order.numerator + 1, z, precision);
    } else {
        bessel(slope, function_shift_order(function, -1), z, precision);
        bessel(other, function_shift_order(function, 1), z, precision);
        acb_mul_si(slope, slope, function_neighbour_sign(kind, -1), precision);
        acb_addmul_si(slope, other, function_neighbour_sign(kind, 1), precision);
        acb_mul_2exp_si(slope, slope, -1);
    }
    if (is_real_at(function, z) && kind != FUNCTION_LAMBERTW)
        arb_zero(acb_imagref(slope));
    _acb_vec_clear(other, 4);
}
