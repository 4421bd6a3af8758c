/* Enclosures of the error functions, of Lambert's W, and of the gamma function and its relatives,
   by their monotone pieces; and the derivatives and inverse images of all special functions. */
#include "interval/special.h"

#include "interval/bessel.h"
#include "interval/elementary.h"
#include "interval/point.h"

#if __FLINT_VERSION >= 3
#include <flint/arb_hypgeom.h>
#else
#include <arb_hypgeom.h>
#endif

#define ONE interval_point(1)
#define NOT_POSITIVE interval_make(-INFINITY, 0)
#define HUGE_VALUES interval_make(DBL_MAX, INFINITY)

/* Where the gamma function is least on the positive axis, and lower bounds of it and of its
   logarithm there. */
#define GAMMA_TURN interval_make(1.461632144968362, 1.461632144968363)
#define LEAST_GAMMA 0.885603194410888
#define LEAST_LGAMMA (-0.12148629053585)

/* From here on, gamma is above DBL_MAX, and erfc below DBL_MIN. */
#define GAMMA_OVERFLOWS 172.0
#define ERFC_UNDERFLOWS 27.0

/* The largest double below -1/e. */
#define BELOW_BRANCH_POINT (-0x1.78b56362cef38p-2)

static interval_t erfc_at(double x)
{
    if (fabs(x) >= ERFC_UNDERFLOWS)
        return x > 0 ? interval_make(0, DBL_MIN) : interval_make(2 - DBL_EPSILON, 2);
    return interval_intersect(interval_at_point((function_t){.kind = FUNCTION_ERFC}, x),
                              interval_make(0, 2));
}

static interval_t mirrored_erfc_at(double x)
{
    return erfc_at(-x);
}

static interval_t erf_at(double x)
{
    if (x >= ERFC_UNDERFLOWS)
        return interval_make(1 - DBL_EPSILON / 2, 1);
    return interval_intersect(interval_at_point((function_t){.kind = FUNCTION_ERF}, x),
                              INTERVAL_UNIT);
}

static interval_t lambertw_at(double x)
{
    if (x <= BELOW_BRANCH_POINT || x == INFINITY)
        return x < 0 ? interval_point(-1) : HUGE_VALUES;
    return interval_intersect(interval_at_point((function_t){.kind = FUNCTION_LAMBERTW}, x),
                              interval_make(-1, INFINITY));
}

static interval_t convex_at(function_kind kind, double x)
{
    const bool is_huge = x == 0 || x >= (kind == FUNCTION_GAMMA ? GAMMA_OVERFLOWS : INFINITY);
    return is_huge ? HUGE_VALUES : interval_at_point((function_t){.kind = kind}, x);
}

/* The gamma function or its logarithm, on the positive members. Both are convex there. */
static interval_t convex(function_kind kind, interval_t x)
{
    if (x.high <= 0)
        return INTERVAL_EMPTY;
    interval_t value = convex_at(kind, x.high);
    if (x.low < x.high)
        value = interval_hull(value, convex_at(kind, fmax(x.low, 0)));
    if (!interval_is_empty(interval_intersect(x, GAMMA_TURN)))
        value.low = kind == FUNCTION_GAMMA ? LEAST_GAMMA : LEAST_LGAMMA;
    return value;
}

/* 1 / gamma(x) = gamma(1 - x) sin(pi x) / pi */
static interval_t reciprocal_gamma(interval_t x)
{
    const interval_t left = interval_intersect(x, NOT_POSITIVE);
    interval_t value = x.high > 0 ? interval_inverse(convex(FUNCTION_GAMMA, x)) : INTERVAL_EMPTY;
    if (!interval_is_empty(left)) {
        const interval_t sine = interval_sin(interval_mul(left, INTERVAL_PI));
        value = interval_hull(value, interval_mul(convex(FUNCTION_GAMMA, interval_sub(ONE, left)),
                                                  interval_div(sine, INTERVAL_PI)));
    }
    return value;
}

static bool is_pole(double x)
{
    return x <= 0 && x == floor(x);
}

static bool has_pole(interval_t x)
{
    return ceil(x.low) <= fmin(x.high, 0);
}

/* Derivative n of the digamma function. Between two poles it increases if n is even, and is
   positive and convex if n is odd. On the positive axis it is then decreasing. */
static interval_t polygamma(int32_t n, interval_t x)
{
    const function_t function = function_polygamma(n);
    const bool is_odd = n % 2;
    if (x.low < 0 && (x.low < -0x1p52 || floor(x.low) + 1 < x.high))
        return is_odd ? INTERVAL_NONNEGATIVE : INTERVAL_WHOLE;
    if (x.low == x.high)
        return is_pole(x.low) ? INTERVAL_EMPTY : interval_at_point(function, x.low);
    const interval_t first = !is_pole(x.low) ? interval_at_point(function, x.low)
                             : is_odd        ? HUGE_VALUES
                                             : interval_neg(HUGE_VALUES);
    const interval_t last = is_pole(x.high) || (x.high == INFINITY && n == 0) ? HUGE_VALUES
                            : x.high == INFINITY                              ? interval_point(0)
                                                 : interval_at_point(function, x.high);
    interval_t value = interval_hull(first, last);
    if (is_odd && x.low < 0) {
        const interval_t slope = polygamma(n + 1, x);
        const interval_t step = interval_sub(x, interval_point(x.low));
        if (interval_contains(slope, 0))
            value.low = fmax(interval_add(first, interval_mul(slope, step)).low, 0);
    }
    return value;
}

interval_t interval_special(bool *regular, function_t function, interval_t x)
{
    *regular = !function_needs_sign(function) || x.low > 0;
    switch (function.kind) {
    case FUNCTION_ERF:
        return interval_increasing_odd(erf_at, x);
    case FUNCTION_ERFC:
        return interval_increasing(mirrored_erfc_at, interval_neg(x));
    case FUNCTION_LAMBERTW:
        *regular = x.low > BELOW_BRANCH_POINT;
        return x.high <= BELOW_BRANCH_POINT ? INTERVAL_EMPTY : interval_increasing(lambertw_at, x);
    case FUNCTION_GAMMA:
        *regular = !has_pole(x);
        return x.low >= 0 ? convex(FUNCTION_GAMMA, x) : interval_inverse(reciprocal_gamma(x));
    case FUNCTION_RGAMMA:
        return reciprocal_gamma(x);
    case FUNCTION_LGAMMA:
        return convex(FUNCTION_LGAMMA, x);
    case FUNCTION_DIGAMMA:
    case FUNCTION_POLYGAMMA:
        *regular = !has_pole(x);
        return polygamma(function.order.numerator, x);
    default:
        return interval_bessel(function, x);
    }
}

/* The factors may be empty. */
static interval_t product(interval_t a, interval_t b)
{
    return interval_is_empty(a) || interval_is_empty(b) ? INTERVAL_EMPTY : interval_mul(a, b);
}

/* Below 1 it is gamma(1 - x) (cos(pi x) - digamma(1 - x) sin(pi x) / pi). */
static interval_t reciprocal_gamma_slope(interval_t x, interval_t value)
{
    if (x.low > 0)
        return interval_neg(interval_mul(value, polygamma(0, x)));
    const interval_t mirror = interval_sub(ONE, x), angle = interval_mul(x, INTERVAL_PI);
    if (mirror.low <= 0)
        return INTERVAL_WHOLE;
    const interval_t sine = interval_div(interval_sin(angle), INTERVAL_PI);
    return interval_mul(
        convex(FUNCTION_GAMMA, mirror),
        interval_sub(interval_cos(angle), interval_mul(polygamma(0, mirror), sine)));
}

static interval_t bessel_neighbour(function_t function, int step, interval_t x)
{
    return product(interval_bessel(function_shift_order(function, step), x),
                   interval_point(function_neighbour_sign(function.kind, step)));
}

static interval_t bessel_slope(function_t function, interval_t x)
{
    const interval_t above = bessel_neighbour(function, 1, x);
    if (function.order.numerator == 0 || interval_is_empty(above))
        return above;
    const interval_t below = bessel_neighbour(function, -1, x);
    return interval_is_empty(below) ? below : interval_mul_double(interval_add(below, above), 0.5);
}

interval_t interval_special_slope(function_t function, interval_t x, interval_t value)
{
    switch (function.kind) {
    case FUNCTION_ERF:
    case FUNCTION_ERFC:
        return interval_mul_double(interval_div(interval_exp(interval_neg(interval_square(x))),
                                                interval_sqrt(INTERVAL_PI)),
                                   function.kind == FUNCTION_ERF ? 2 : -2);
    case FUNCTION_LAMBERTW:
        return interval_div(interval_exp(interval_neg(value)), interval_add(ONE, value));
    case FUNCTION_GAMMA:
        return product(value, polygamma(0, x));
    case FUNCTION_RGAMMA:
        return reciprocal_gamma_slope(x, value);
    case FUNCTION_LGAMMA:
        return x.high > 0 ? polygamma(0, interval_make(fmax(x.low, 0), x.high)) : INTERVAL_EMPTY;
    case FUNCTION_DIGAMMA:
    case FUNCTION_POLYGAMMA:
        return polygamma(function.order.numerator + 1, x);
    default:
        return bessel_slope(function, x);
    }
}

/* The inverse of erf or erfc at a point inside its range. */
static interval_t inverse_error_at(function_kind kind, double y)
{
    arb_t ball;
    arb_init(ball);
    arb_set_d(ball, y);
    (kind == FUNCTION_ERF ? arb_hypgeom_erfinv : arb_hypgeom_erfcinv)(ball, ball, DBL_MANT_DIG);
    const interval_t x = interval_from_arb(ball);
    arb_clear(ball);
    return x;
}

/* The C library only tells which ends are worth the work. */
static interval_t error_back(function_kind kind, interval_t x, interval_t value)
{
    const bool is_erf = kind == FUNCTION_ERF;
    const interval_t range = is_erf ? INTERVAL_UNIT : interval_make(0, 2);
    if (value.high <= range.low || value.low >= range.high)
        return INTERVAL_EMPTY;
    const double first = is_erf ? value.low : value.high, last = is_erf ? value.high : value.low;
    if (interval_is_interior(interval_point(first), range) &&
        (is_erf ? erf(x.low) < first : erfc(x.low) > first))
        x.low = inverse_error_at(kind, first).low;
    if (interval_is_interior(interval_point(last), range) &&
        (is_erf ? erf(x.high) > last : erfc(x.high) < last))
        x.high = inverse_error_at(kind, last).high;
    return x;
}

/* w exp(w), which increases from w = -1 on. */
static interval_t lambertw_inverse_at(double w)
{
    return w == INFINITY ? HUGE_VALUES : interval_mul_double(interval_exp(interval_point(w)), w);
}

static bool may_take(function_t function, interval_t x, interval_t value)
{
    bool regular;
    if (function.kind == FUNCTION_GAMMA)
        return !interval_is_empty(interval_inverse_back(reciprocal_gamma(x), value));
    return !interval_is_empty(interval_intersect(interval_special(&regular, function, x), value));
}

/* The first of 2, 4, 16, 256, ... from which on, on that side of 0, the function misses the value;
   or infinity. */
static double find_end(function_t function, double side, interval_t value)
{
    for (int exponent = 1; exponent < DBL_MAX_EXP; exponent *= 2) {
        const interval_t beyond = interval_make(ldexp(1, exponent), INFINITY);
        if (!may_take(function, side > 0 ? beyond : interval_neg(beyond), value))
            return beyond.low;
    }
    return INFINITY;
}

/* Functions without an inverse lose only what their values cannot show: infinite ends, and the
   sides of a pole. Newton's method narrows the rest at less cost. */
static interval_t shave(function_t function, interval_t x, interval_t value)
{
    if (function_needs_sign(function))
        x.low = fmax(x.low, 0);
    if (x.high == INFINITY)
        x.high = find_end(function, 1, value);
    if (x.low == -INFINITY)
        x.low = -find_end(function, -1, value);
    if (interval_is_empty(x) || !function_has_gamma_poles(function.kind) || !has_pole(x))
        return x;
    const double pole = fmin(floor(x.high), 0);
    const interval_t left = interval_make(x.low, pole), right = interval_make(pole, x.high);
    return interval_hull(may_take(function, left, value) ? left : INTERVAL_EMPTY,
                         may_take(function, right, value) ? right : INTERVAL_EMPTY);
}

interval_t interval_special_back(function_t function, interval_t x, interval_t value)
{
    if (function.kind == FUNCTION_ERF || function.kind == FUNCTION_ERFC)
        return error_back(function.kind, x, value);
    if (function.kind != FUNCTION_LAMBERTW)
        return shave(function, x, value);
    value.low = fmax(value.low, -1);
    return interval_is_empty(value) ? value : interval_increasing(lambertw_inverse_at, value);
}
