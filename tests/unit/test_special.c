/* The functions from coth on: their enclosures, slopes and inverse images hold Arb's values. */
#include "interval/function.h"
#include "support.h"

enum { CASES = 150, BITS = 192 };

static function_t random_function(function_kind kind, random_t *random)
{
    if (kind == FUNCTION_POLYGAMMA)
        return function_polygamma(1 + (int32_t)random_below(random, 4));
    if (!function_is_bessel(kind))
        return (function_t){.kind = kind};
    const int32_t below = 1 + (int32_t)random_below(random, 3);
    const int32_t above = (int32_t)random_below(random, 21) - 8;
    const int32_t common = above % below ? 1 : below;
    return (function_t){.kind = kind, .order = {above / common, below / common}};
}

/* Some ends are infinite, and some are whole numbers, where the poles are. */
static interval_t random_range(double x, random_t *random)
{
    double ends[2];
    for (int k = 0; k < 2; k++) {
        const ulong shape = random_below(random, 10);
        const double reach = ldexp(random_unit(random), 3 - (int)random_below(random, 8));
        ends[k] = shape == 0 ? INFINITY : shape == 1 ? ceil(k ? x : -x) : (k ? x : -x) + reach;
    }
    return interval_make(-ends[0], ends[1]);
}

static bool meets(interval_t a, const acb_t ball)
{
    return !interval_is_empty(interval_intersect(a, interval_from_arb(acb_realref(ball))));
}

static void check_at(function_t function, double x, interval_t range)
{
    acb_ptr z = _acb_vec_init(3), value = z + 1, slope = z + 2;
    acb_set_d(z, x);
    function_acb(value, function, z, BITS);
    function_slope_acb(slope, function, z, BITS);
    if (acb_is_real(value) && acb_is_finite(value)) {
        const interval_t values = interval_function(NULL, function, range);
        const interval_t back =
            interval_function_back(function, range, interval_from_arb(acb_realref(value)));
        const bool holds = meets(values, value), returns = interval_contains(back, x);
        const bool slopes = meets(interval_function_slope(function, range, values), slope);
        /* A difference quotient over 2^-80 is the slope to about that many bits. */
        acb_set_d(z, 0x1p-80);
        arf_set_d(arb_midref(acb_imagref(z)), x);
        arb_add(acb_realref(z), acb_realref(z), acb_imagref(z), BITS);
        arb_zero(acb_imagref(z));
        function_acb(z, function, z, BITS);
        acb_sub(z, z, value, BITS);
        acb_mul_2exp_si(z, z, 80);
        arb_add_error_2exp_si(acb_realref(z),
                              arf_abs_bound_lt_2exp_si(arb_midref(acb_realref(slope))) - 40);
        CHECK(holds && returns && slopes && acb_overlaps(z, slope),
              "%s of order %d/%d at %a in [%a, %a]: value %d, inverse %d, slope %d",
              function_name(function.kind), function.order.numerator, function.order.denominator, x,
              range.low, range.high, holds, returns, slopes);
    }
    _acb_vec_clear(z, 3);
}

static void enclosures(random_t *random)
{
    for (function_kind kind = FUNCTION_RESERVED_KINDS; kind < FUNCTION_REAL_KINDS; kind++)
        for (int i = 0; i < CASES; i++) {
            const double x = ldexp(3 * random_unit(random) - 1, 5 - (int)random_below(random, 9));
            check_at(random_function(kind, random), x, random_range(x, random));
        }
}

const test_t TESTS[] = {{"enclosures, slopes and inverse images hold Arb's values", enclosures},
                        {0}};
