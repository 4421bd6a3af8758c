/* Intervals against Arb: every result holds the exact one, and is tight on points. */
#include "support.h"

#include "interval/elementary.h"
#include "interval/function.h"

enum {
    BITS = 192,
    EXACT_BITS = 4400, /* a sum of two doubles fits */
    ARITHMETIC_CASES = 20000,
    FUNCTION_CASES = 3000
};

/* The widths allowed on points, relative to the result. Most functions take several operations. */
#define ARITHMETIC_WIDTH (8 * DBL_EPSILON)
#define FUNCTION_WIDTH (64 * DBL_EPSILON)

static double random_size(random_t *random)
{
    static const double SPECIAL[] = {0,       0,   1,   2,   0.5, DBL_MAX,      DBL_MIN, M_PI_2,
                                     0x1p-30, 666, 709, 710, 20,  DBL_TRUE_MIN, 0x1p28,  M_SQRT2};
    const double unit = random_unit(random);
    switch (random_below(random, 8)) {
    case 0:
        return SPECIAL[random_below(random, sizeof SPECIAL / sizeof *SPECIAL)];
    case 1:
        return ldexp(1 + unit, (int)random_below(random, 2098) - 1074);
    case 2:
        return ldexp(1 + unit, (int)random_below(random, 100) - 50);
    case 3: /* a pole or a peak */
        return M_PI_2 * (double)random_below(random, UINT64_C(2) << random_below(random, 32));
    case 4:
        return 1 + ldexp(unit - 0.5, -(int)random_below(random, 53));
    case 5:
        return unit;
    default:
        return 10 * unit;
    }
}

static double random_double(random_t *random)
{
    double x = random_size(random);
    if (random_below(random, 4) == 0)
        x = nextafter(x, random_below(random, 2) ? 0 : DBL_MAX);
    return random_below(random, 2) ? x : -x;
}

static double random_end_above(double x, random_t *random)
{
    switch (random_below(random, 8)) {
    case 0:
        return INFINITY;
    case 1:
        return fmax(x, 0);
    case 2:
    case 3:
        return fmax(x, random_double(random));
    case 4:
        return x;
    default:
        return x + random_size(random) / 2;
    }
}

static interval_t random_around(interval_t x, random_t *random)
{
    const double low = -random_end_above(-x.low, random);
    return interval_make(low, random_end_above(x.high, random));
}

/* The ball is far narrower than a unit of roundoff. It may touch an end, which may be exact. */
static bool holds(interval_t a, const arb_t ball)
{
    arb_t end;
    arb_init(end);
    arb_set_d(end, a.low);
    bool inside = a.low <= a.high && a.low < INFINITY && a.high > -INFINITY && !arb_lt(ball, end);
    arb_set_d(end, a.high);
    inside = inside && !arb_gt(ball, end);
    arb_clear(end);
    return inside;
}

static bool is_tight(interval_t a, double width)
{
    return interval_width(a) <= width * interval_magnitude(a) + 4 * INTERVAL_TINY ||
           interval_mignitude(a) > 0x1p1020;
}

static bool equal(interval_t a, double low, double high)
{
    return a.low == low && a.high == high;
}

static void check_narrowed(interval_t narrowed, interval_t from, double x, const char *name)
{
    CHECK(interval_contains(narrowed, x) && interval_is_subset(narrowed, from),
          "%s back: [%a, %a] from [%a, %a] at %a", name, narrowed.low, narrowed.high, from.low,
          from.high, x);
}

static interval_t multiply_by_end(interval_t a, interval_t b)
{
    return b.low == b.high ? interval_mul_double(a, b.low) : interval_mul(a, b);
}

static const struct {
    const char *name;
    interval_t (*forward)(interval_t a, interval_t b);
    interval_t (*back)(interval_t x, interval_t value, interval_t other);
    void (*exact)(arb_t value, const arb_t x, const arb_t y, slong precision);
} OPERATIONS[] = {
    {.name = "add", .forward = interval_add, .exact = arb_add},
    {.name = "sub", .forward = interval_sub, .exact = arb_sub},
    {.name = "mul", .forward = interval_mul, .back = interval_mul_back, .exact = arb_mul},
    {.name = "scale", .forward = multiply_by_end, .exact = arb_mul},
    {.name = "div", .forward = interval_div, .exact = arb_div},
};

static void check_operation(size_t k, double x, double y, random_t *random)
{
    const interval_t p = interval_point(x), q = interval_point(y);
    const interval_t a = random_around(p, random), b = random_around(q, random);
    const char *name = OPERATIONS[k].name;
    arb_t exact, other;
    arb_init(exact);
    arb_init(other);
    arb_set_d(exact, x);
    arb_set_d(other, y);
    const bool divides = OPERATIONS[k].exact == arb_div;
    OPERATIONS[k].exact(exact, exact, other, divides ? BITS : EXACT_BITS);
    if (arb_is_finite(exact)) {
        const interval_t point = OPERATIONS[k].forward(p, q);
        CHECK(holds(point, exact), "%s %a %a", name, x, y);
        CHECK(is_tight(point, ARITHMETIC_WIDTH) || (divides && abs(ilogb(y)) > 900),
              "%s %a %a is wide", name, x, y);
        CHECK(holds(OPERATIONS[k].forward(a, q), exact), "%s [%a, %a] %a", name, a.low, a.high, y);
        CHECK(holds(OPERATIONS[k].forward(a, b), exact), "%s [%a, %a] [%a, %a]", name, a.low,
              a.high, b.low, b.high);
    }
    if (OPERATIONS[k].back) {
        const interval_t value = interval_from_arb(exact);
        check_narrowed(OPERATIONS[k].back(a, value, q), a, x, name);
        check_narrowed(OPERATIONS[k].back(a, random_around(value, random), b), a, x, name);
    }
    arb_clear(exact);
    arb_clear(other);
}

static void arithmetic(random_t *random)
{
    for (int i = 0; i < ARITHMETIC_CASES; i++) {
        const double x = random_double(random), y = random_double(random);
        for (size_t k = 0; k < sizeof OPERATIONS / sizeof *OPERATIONS; k++)
            check_operation(k, x, y, random);
    }
}

static void enclose_in_ball(arb_t ball, interval_t a)
{
    if (interval_magnitude(a) == INFINITY) {
        arb_zero_pm_inf(ball);
        return;
    }
    arf_t low, high;
    arf_init(low);
    arf_init(high);
    arf_set_d(low, a.low);
    arf_set_d(high, a.high);
    arb_set_interval_arf(ball, low, high, BITS);
    arf_clear(low);
    arf_clear(high);
}

static void powers(random_t *random)
{
    arb_t exact;
    arb_init(exact);
    for (int i = 0; i < ARITHMETIC_CASES; i++) {
        const double x = random_double(random);
        const ulong n = i % 8 ? random_below(random, 9) : random_next(random) >> (i / 8 % 64);
        const interval_t p = interval_point(x), a = random_around(p, random);
        arb_set_d(exact, x);
        arb_pow_ui(exact, exact, n, BITS);
        CHECK(holds(interval_pow(p, n), exact), "%a^%lu", x, n);
        CHECK(holds(interval_pow(a, n), exact), "[%a, %a]^%lu", a.low, a.high, n);
        CHECK(n % 2 || interval_pow(a, n).low >= 0, "[%a, %a]^%lu < 0", a.low, a.high, n);
        CHECK(n > 1000 || is_tight(interval_pow(p, n), n * ARITHMETIC_WIDTH), "%a^%lu", x, n);
        const interval_t value = interval_from_arb(exact);
        check_narrowed(interval_pow_back(a, value, n), a, x, "power");
        check_narrowed(interval_pow_back(a, random_around(value, random), n), a, x, "power");
        check_narrowed(interval_square_back(a, interval_square(p)), a, x, "square");
        if (x != 0)
            check_narrowed(interval_inverse_back(a, interval_inverse(p)), a, x, "inverse");
        CHECK(interval_contains(a, interval_midpoint(a)) && isfinite(interval_midpoint(a)),
              "the middle of [%a, %a]", a.low, a.high);
        enclose_in_ball(exact, a);
        CHECK(interval_is_subset(a, interval_from_arb(exact)), "[%a, %a]", a.low, a.high);
    }
    arb_clear(exact);
}

static void zeros_and_signs(random_t *random)
{
    (void)random;
    const interval_t zero = interval_point(0), tiny = interval_point(DBL_TRUE_MIN);
    const interval_t unit = interval_make(0, 1), one = interval_point(1);
    CHECK(equal(interval_mul(zero, INTERVAL_WHOLE), 0, 0), "0 inf");
    CHECK(equal(interval_mul_double(INTERVAL_WHOLE, 0), 0, 0), "inf 0");
    CHECK(equal(interval_mul(unit, INTERVAL_NONNEGATIVE), 0, INFINITY), "[0, 1] [0, inf]");
    CHECK(equal(interval_sub(one, one), 0, 0), "1 - 1");
    CHECK(equal(interval_mul(tiny, tiny), 0, INTERVAL_TINY), "underflow");
    CHECK(equal(interval_square(INTERVAL_WHOLE), 0, INFINITY), "a square");
    CHECK(equal(interval_inverse(INTERVAL_NONNEGATIVE), 0, INFINITY), "1 / [0, inf]");
    CHECK(interval_is_empty(interval_div(one, zero)), "1 / 0");
    CHECK(interval_mul_back(interval_make(-0.5, 3), one, INTERVAL_UNIT).low > 0.99, "a gap");
    CHECK(interval_is_empty(interval_mul_back(INTERVAL_WHOLE, one, zero)), "0 x = 1");
    CHECK(interval_square_back(interval_make(-0.5, 3), one).low > 0.99, "x^2 = 1");
    CHECK(interval_is_empty(interval_pow_back(INTERVAL_WHOLE, interval_neg(one), 4)), "x^4 = -1");
    CHECK(equal(interval_sin(zero), 0, 0) && equal(interval_log(one), 0, 0), "sin 0 and log 1");
}

static void constants(random_t *random)
{
    (void)random;
    arb_t exact;
    arb_init(exact);
    arb_const_pi(exact, BITS);
    CHECK(holds(INTERVAL_PI, exact), "pi");
    arb_mul_2exp_si(exact, exact, -1);
    CHECK(holds(INTERVAL_HALF_PI, exact), "pi / 2");
    arb_log_ui(exact, 2, BITS);
    CHECK(holds(INTERVAL_LOG_2, exact), "log 2");
    arb_log_ui(exact, 10, BITS);
    CHECK(holds(INTERVAL_LOG_10, exact), "log 10");
    arb_one(exact);
    arb_mul_2exp_si(exact, exact, 5000);
    CHECK(equal(interval_from_arb(exact), DBL_MAX, INFINITY), "2^5000");
    arb_inv(exact, exact, BITS);
    CHECK(equal(interval_from_arb(exact), 0, DBL_TRUE_MIN), "2^-5000");
    arb_clear(exact);

    number_t a;
    number_init(&a);
    fmpq_set_si(a.re, -3, 8);
    CHECK(equal(interval_from_number(&a), -0.375, -0.375), "-3/8");
    fmpq_set_si(a.re, 1, 3);
    CHECK(equal(interval_from_number(&a), 0x1.5555555555555p-2, 0x1.5555555555556p-2), "1/3");
    number_clear(&a);
}

/* Returns whether the function is defined at x. */
static bool exact_value(arb_t value, function_t function, const arb_t x, slong precision)
{
    acb_t z;
    acb_init(z);
    acb_set_arb(z, x);
    function_acb(z, function, z, precision);
    const bool defined = acb_is_finite(z) && arb_contains_zero(acb_imagref(z));
    arb_set(value, acb_realref(z));
    acb_clear(z);
    return defined;
}

static bool in_domain(function_kind kind, double x)
{
    if (kind == FUNCTION_ASIN || kind == FUNCTION_ACOS)
        return fabs(x) <= 1;
    if (kind >= FUNCTION_LOG && kind <= FUNCTION_LOG2)
        return x > 0;
    if (kind == FUNCTION_COT || kind == FUNCTION_CSC)
        return x != 0;
    if (kind == FUNCTION_EVEN_ATANH)
        return x < 1;
    return kind != FUNCTION_ROOT || x >= 0;
}

/* By the mean value theorem, a difference quotient over x and the next double lies in the slope on
   any interval that holds both, if the function is regular between them. */
static void check_slope(function_t function, double x, random_t *random)
{
    const interval_t step = interval_make(x, nextafter(x, DBL_MAX));
    interval_regularity regularity = INTERVAL_SMOOTH;
    const interval_t value = interval_function(&regularity, function, step);
    if (regularity == INTERVAL_SINGULAR || x == DBL_MAX)
        return;
    const slong precision = BITS + (x == 0 ? 1074 : abs(ilogb(x)));
    arb_t from, to, run;
    arb_init(from);
    arb_init(to);
    arb_init(run);
    arb_set_d(from, step.low);
    arb_set_d(to, step.high);
    arb_sub(run, to, from, BITS);
    if (exact_value(from, function, from, precision) && exact_value(to, function, to, precision)) {
        arb_sub(to, to, from, BITS);
        arb_div(to, to, run, BITS);
        const interval_t a = random_around(step, random),
                         all = interval_function(NULL, function, a);
        const char *name = function_name(function.kind);
        CHECK(holds(interval_function_slope(function, step, value), to), "%s' at %a", name, x);
        CHECK(holds(interval_function_slope(function, a, all), to), "%s' at %a of [%a, %a]", name,
              x, a.low, a.high);
    }
    arb_clear(from);
    arb_clear(to);
    arb_clear(run);
}

static void check_function(function_t function, double x, random_t *random)
{
    const char *name = function_name(function.kind);
    const interval_t p = interval_point(x), a = random_around(p, random);
    interval_regularity regularity = INTERVAL_SMOOTH;
    const interval_t point = interval_function(NULL, function, p);
    const interval_t all = interval_function(&regularity, function, a);
    if (!in_domain(function.kind, x)) {
        CHECK(interval_is_empty(point) && regularity == INTERVAL_SINGULAR, "%s(%a)", name, x);
        return;
    }
    arb_t exact;
    arb_init(exact);
    arb_set_d(exact, x);
    if (exact_value(exact, function, exact, BITS + (fabs(x) > 1 ? ilogb(x) : 0))) {
        CHECK(holds(point, exact), "%s(%a) is not in [%a, %a]", name, x, point.low, point.high);
        CHECK(holds(all, exact), "%s(%a) of [%a, %a]", name, x, a.low, a.high);
        const interval_t value = interval_from_arb(exact);
        check_narrowed(interval_function_back(function, a, value), a, x, name);
        check_narrowed(interval_function_back(function, a, random_around(value, random)), a, x,
                       name);
    } else {
        CHECK(fabs(x) > 1e6, "Arb has no value for %s(%a)", name, x);
    }
    arb_clear(exact);
    check_slope(function, x, random);
}

static function_t random_function(function_kind kind, random_t *random)
{
    const ulong indices = random_below(random, 8) ? 6 : 100000;
    const int32_t index = kind == FUNCTION_ROOT ? 2 + (int32_t)random_below(random, indices) : 0;
    return (function_t){.kind = kind, .index = index};
}

static void functions(random_t *random)
{
    for (function_kind kind = 0; kind < FUNCTION_RESERVED_KINDS; kind++)
        for (int i = 0; i < FUNCTION_CASES; i++) {
            const function_t function = random_function(kind, random);
            check_function(function, random_double(random), random);
        }
}

/* At z = t^2, against atanh(t)/t, cosh(t) and sinh(t)/t; and the slope in balls against that in
   intervals, which check_function compares with difference quotients. */
static void check_even_form(function_t function, double z)
{
    acb_t t, value, expected;
    acb_init(t);
    acb_init(value);
    acb_init(expected);
    acb_set_d(t, z);
    function_slope_acb(value, function, t, BITS);
    CHECK(acb_is_real(value) && acb_rel_accuracy_bits(value) > BITS / 2 &&
              holds(interval_function_slope(function, interval_point(z), INTERVAL_WHOLE),
                    acb_realref(value)),
          "the slope of %s at %a", function_name(function.kind), z);
    function_acb(value, function, t, BITS);
    acb_sqrt(t, t, BITS);
    if (function.kind == FUNCTION_EVEN_COSH) {
        acb_cosh(expected, t, BITS);
    } else {
        (function.kind == FUNCTION_EVEN_SINH ? acb_sinh : acb_atanh)(expected, t, BITS);
        acb_div(expected, expected, t, BITS);
    }
    CHECK(acb_overlaps(value, expected) && acb_rel_accuracy_bits(value) > BITS / 2, "%s(%a)",
          function_name(function.kind), z);
    acb_clear(t);
    acb_clear(value);
    acb_clear(expected);
}

static void even_forms(random_t *random)
{
    for (function_kind kind = FUNCTION_EVEN_ATANH; kind <= FUNCTION_EVEN_SINH; kind++)
        for (int i = 0; i < FUNCTION_CASES; i++) {
            const function_t function = {.kind = kind};
            const double z = ldexp(2 * random_unit(random) - 1, 8 - (int)random_below(random, 16));
            check_function(function, i % 2 ? z : random_double(random), random);
            if (in_domain(kind, z) && z != 0)
                check_even_form(function, z);
        }
}

/* Values and slopes are tight at ordinary points, and a value leads back to its argument. */
static void tightness(random_t *random)
{
    for (function_kind kind = FUNCTION_ROOT; kind < FUNCTION_RESERVED_KINDS; kind++)
        for (int i = 0; i < FUNCTION_CASES; i++) {
            const function_t function = random_function(kind, random);
            const double x = ldexp(2 * random_unit(random) - 1, 4 - (int)random_below(random, 12));
            if (!in_domain(kind, x))
                continue;
            const char *name = function_name(kind);
            const interval_t p = interval_point(x);
            interval_regularity regularity = INTERVAL_SMOOTH;
            const interval_t value = interval_function(&regularity, function, p);
            const interval_t slope = interval_function_slope(function, p, value);
            CHECK(regularity == INTERVAL_SMOOTH, "%s at %a", name, x);
            CHECK(is_tight(value, FUNCTION_WIDTH), "%s(%a) is wide", name, x);
            CHECK(is_tight(slope, (3 + function.index) * FUNCTION_WIDTH), "%s'(%a)", name, x);

            const double blur = 1 + fabs(x) + interval_magnitude(value) / interval_mignitude(slope);
            const interval_t near = interval_make(x - 1e-3 * fabs(x), x + 1e-3 * fabs(x));
            const interval_t back = interval_function_back(function, near, value);
            const interval_t turn =
                interval_function_slope(function, near, interval_function(NULL, function, near));
            CHECK(interval_contains(turn, 0) || interval_width(back) < 4 * FUNCTION_WIDTH * blur,
                  "%s back at %a", name, x);
        }
}

static interval_regularity regularity_on(function_kind kind, double low, double high)
{
    interval_regularity regularity = INTERVAL_SMOOTH;
    const function_t function = {.kind = kind, .index = kind == FUNCTION_ROOT ? 2 : 0};
    interval_function(&regularity, function, interval_make(low, high));
    return regularity;
}

static void poles_and_periods(random_t *random)
{
    (void)random;
    const double before = INTERVAL_HALF_PI.low, after = INTERVAL_HALF_PI.high;
    CHECK(regularity_on(FUNCTION_TAN, -before, before) == INTERVAL_SMOOTH, "between poles");
    CHECK(regularity_on(FUNCTION_TAN, before, after) == INTERVAL_SINGULAR, "tan");
    CHECK(regularity_on(FUNCTION_SEC, -1, 6) == INTERVAL_SINGULAR, "two poles");
    CHECK(regularity_on(FUNCTION_COT, 3, 4) == INTERVAL_SINGULAR, "cot");
    CHECK(regularity_on(FUNCTION_ROOT, 0, 1) == INTERVAL_SINGULAR, "sqrt");
    CHECK(regularity_on(FUNCTION_CBRT, -1, 1) == INTERVAL_SINGULAR, "cbrt");
    CHECK(regularity_on(FUNCTION_ACOS, 0, 1) == INTERVAL_SINGULAR, "acos");
    CHECK(regularity_on(FUNCTION_ABS, -1, 1) == INTERVAL_KINKED, "abs");

    /* sin(x) = 1/2 at 5 pi / 6 and 37 pi / 6, and nowhere between 5 pi / 6 and 13 pi / 6. */
    const function_t sine = {.kind = FUNCTION_SIN};
    const interval_t half = interval_point(0.5);
    const interval_t hull = interval_function_back(sine, interval_make(1, 20), half);
    CHECK(fabs(hull.low - 5 * M_PI / 6) < 1e-13 && fabs(hull.high - 37 * M_PI / 6) < 1e-13, "hull");
    CHECK(interval_is_empty(interval_function_back(sine, interval_make(3, 6.5), half)), "a gap");
}

const test_t TESTS[] = {
    {"arithmetic holds the exact result, forward and backward", arithmetic},
    {"so do powers", powers},
    {"zeros and signs are kept", zeros_and_signs},
    {"constants and conversions", constants},
    {"functions hold the exact result, forward, in slope and backward", functions},
    {"so do the even functions of a square root", even_forms},
    {"functions are tight on points", tightness},
    {"poles and periods", poles_and_periods},
    {0},
};
