/* Rigorous enclosures of exp, log, sin, cos, atan and sinh on intervals of doubles.

   A table gives the function at a point nearby, and a Taylor polynomial the rest of the way, after
   Tang, "Table-lookup algorithms for elementary functions and their error analysis" (1991).

   In the bounds, u = 2^-53 is the largest relative error of an operation or of an entry of a table.
   Each bound is rounded up by far more than the terms in u^2. */
#include "interval/elementary.h"

#include <pthread.h>

#define U 0x1p-53

/* Below this, sin, atan and sinh are within a relative 2^-60 of their argument. Above it, nothing
   underflows in their polynomials. */
#define SMALL_ARGUMENT 0x1p-30

/* Between these, exp is between INTERVAL_TINY / 2 and 2^1023. */
#define LEAST_EXPONENT (-666.0)
#define GREATEST_EXPONENT 709.0

/* Up to here an angle has fewer than 2^34 steps, and is reduced in double precision. */
#define LARGEST_QUICK_ANGLE 0x1p28

/* An interval narrower than this has at most TURN - 3 steps. */
#define NEARLY_A_TURN 6.2

enum {
    TABLE_BITS = 128,
    EXP_STEPS = 64,  /* to a doubling */
    LOG_STEPS = 128, /* to a unit, from sqrt(1/2) to sqrt(2) */
    LOG_FIRST = 90,
    LOG_LAST = 182,
    ATAN_STEPS = 64, /* from 0 to 1 */
    TURN = 256,      /* steps of an angle */
    QUARTER = TURN / 4
};

/* Written once, before the first use. */
static struct {
    double exp[EXP_STEPS], log[LOG_LAST + 1], atan[ATAN_STEPS + 1], sin[TURN];
    double exp_step[2];   /* log(2) / EXP_STEPS: a multiple of 2^-40, and the rest */
    double angle_step[3]; /* 2 pi / TURN: multiples of 2^-24 and of 2^-43, and the rest */
} tables;

static double nearest(const arb_t x)
{
    return arf_get_d(arb_midref(x), ARF_RND_NEAR);
}

/* Takes the largest multiple of 2^-bits off x. */
static double take_head(arb_t x, int bits)
{
    const double head = scalbn(floor(scalbn(arf_get_d(arb_midref(x), ARF_RND_FLOOR), bits)), -bits);
    arb_t part;
    arb_init(part);
    arb_set_d(part, head);
    arb_sub(x, x, part, TABLE_BITS);
    arb_clear(part);
    return head;
}

static double entry(void (*function)(arb_t, const arb_t, slong), double argument)
{
    arb_t x;
    arb_init(x);
    arb_set_d(x, argument);
    function(x, x, TABLE_BITS);
    const double value = nearest(x);
    arb_clear(x);
    return value;
}

static void power_of_two(arb_t value, const arb_t x, slong precision)
{
    arb_t factor;
    arb_init(factor);
    arb_const_log2(factor, precision);
    arb_mul(value, x, factor, precision);
    arb_exp(value, value, precision);
    arb_clear(factor);
}

static void make_tables(void)
{
    for (int j = 0; j < EXP_STEPS; j++)
        tables.exp[j] = entry(power_of_two, (double)j / EXP_STEPS);
    for (int j = LOG_FIRST; j <= LOG_LAST; j++)
        tables.log[j] = entry(arb_log, (double)j / LOG_STEPS);
    for (int j = 0; j <= ATAN_STEPS; j++)
        tables.atan[j] = entry(arb_atan, (double)j / ATAN_STEPS);
    for (int j = 1; j <= QUARTER; j++) {
        tables.sin[j] = tables.sin[TURN / 2 - j] = entry(arb_sin_pi, 2.0 * j / TURN);
        tables.sin[TURN - j] = tables.sin[TURN / 2 + j] = -tables.sin[j];
    }

    arb_t step;
    arb_init(step);
    arb_const_log2(step, TABLE_BITS);
    arb_div_ui(step, step, EXP_STEPS, TABLE_BITS);
    tables.exp_step[0] = take_head(step, 40);
    tables.exp_step[1] = nearest(step);
    arb_const_pi(step, TABLE_BITS);
    arb_div_ui(step, step, TURN / 2, TABLE_BITS);
    tables.angle_step[0] = take_head(step, 24);
    tables.angle_step[1] = take_head(step, 43);
    tables.angle_step[2] = nearest(step);
    arb_clear(step);
}

static void need_tables(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_tables);
}

/* For |x| < 2^51. */
static inline double nearest_integer(double x)
{
    return (x + 0x1.8p52) - 0x1.8p52;
}

/* The radius has to include u |y| for the rounding of the ends. */
static inline interval_t around(double y, double radius)
{
    return interval_make(y - radius, y + radius);
}

typedef union {
    double value;
    int64_t bits;
} double_bits;

/* x = k log(2) / 64 + r with |k| < 2^17 and |r| < 0.0055. The product of k and the step's head is
   exact, so r errs by less than 0.02 u. The polynomial p leaves out less than 0.001 u of
   exp(r) - 1, and its roundings and that of t p add less than 0.02 u. With u each for the entry t,
   the sum and the ends, the relative error is below 3.1 u. The scaling is exact. */
static inline interval_t exp_at(double x)
{
    if (x < LEAST_EXPONENT)
        return interval_make(0, INTERVAL_TINY);
    if (x > GREATEST_EXPONENT)
        return interval_make(0x1p1022, INFINITY);
    if (x == 0)
        return interval_point(1);
    const double k = nearest_integer(x * (EXP_STEPS / M_LN2));
    const double r = (x - k * tables.exp_step[0]) - k * tables.exp_step[1], s = r * r;
    const double tail = (1.0 / 24 + r * (1.0 / 120)) + s * (1.0 / 720);
    const double p = r + s * ((0.5 + r * (1.0 / 6)) + s * tail);
    const int64_t steps = (int64_t)k, j = steps & (EXP_STEPS - 1);
    const double_bits scale = {.bits = ((steps - j) / EXP_STEPS + 1023) << 52};
    const double t = tables.exp[j], y = (t + t * p) * scale.value;
    return around(y, 4 * U * y);
}

interval_t interval_exp(interval_t x)
{
    need_tables();
    return interval_increasing(exp_at, x);
}

/* x = 2^e m, and m is within 1/256 of a point c of the table. Then log(m / c) = 2 atanh(s) for
   s = (m - c) / (m + c), which is below 0.003. The difference is exact, so s errs by 2 u, and the
   series p, which leaves out less than 0.001 u, by 3.1 u. The other two terms err by 2 u and u.
   The two sums and the ends add 3 u of the sum of the terms' sizes, but only 2 u of p. */
static inline interval_t log_at(double x)
{
    if (x == 0 || x == INFINITY)
        return x == 0 ? interval_make(-INFINITY, -DBL_MAX) : interval_make(0, INFINITY);
    const int shift = x < DBL_MIN ? 64 : 0;
    double_bits m = {.value = shift ? x * 0x1p64 : x};
    const double_bits least = {.value = M_SQRT1_2};
    const int64_t unit = INT64_C(1) << 52, excess = (m.bits - least.bits) & -unit;
    const int64_t e = excess / unit - shift;
    m.bits -= excess;
    const double j = nearest_integer(m.value * LOG_STEPS), c = j / LOG_STEPS;
    const double s = (m.value - c) / (m.value + c), q = s * s;
    const double p = 2 * s + s * q * (2.0 / 3 + q * (2.0 / 5 + q * (2.0 / 7)));
    const double doublings = (double)e * M_LN2, t = tables.log[(int)j];
    return around((doublings + t) + p, 6 * U * (fabs(doublings) + fabs(t) + fabs(p)));
}

interval_t interval_log(interval_t x)
{
    if (x.high <= 0)
        return INTERVAL_EMPTY;
    need_tables();
    return interval_increasing(log_at, interval_intersect(x, INTERVAL_NONNEGATIVE));
}

/* An angle as some steps of 2 pi / TURN, modulo TURN, and a rest r with |r| < 0.0123. The rest errs
   by at most 2.1 u |r| + error. */
typedef struct {
    int64_t steps;
    double rest, error;
} reduced_angle_t;

static reduced_angle_t reduce_huge_angle(double x)
{
    const slong precision = ilogb(x) + 2 * TABLE_BITS;
    arb_t step, rest;
    fmpz_t steps;
    arb_init(step);
    arb_init(rest);
    fmpz_init(steps);
    arb_const_pi(step, precision);
    arb_div_ui(step, step, TURN / 2, precision);
    arb_set_d(rest, x);
    arb_div(rest, rest, step, precision);
    arf_get_fmpz(steps, arb_midref(rest), ARF_RND_NEAR);
    arb_sub_fmpz(rest, rest, steps, precision);
    arb_mul(rest, rest, step, precision);
    const reduced_angle_t angle = {.steps = (int64_t)fmpz_fdiv_ui(steps, TURN),
                                   .rest = nearest(rest),
                                   .error = 2 * mag_get_d(arb_radref(rest))};
    arb_clear(step);
    arb_clear(rest);
    fmpz_clear(steps);
    return angle;
}

/* The method of Cody and Waite. The first two parts of the step have 19 bits, so their products
   with k are exact. So is the first difference: it is a multiple of the last place of x, and no
   larger than x. The third product z, below |k| 2^-43, errs by 2 u |z|, and the other differences
   by u (|r| + |z|) and u |r|. */
static inline reduced_angle_t reduce_angle(double x)
{
    if (fabs(x) > LARGEST_QUICK_ANGLE)
        return reduce_huge_angle(x);
    const double k = nearest_integer(x * (TURN / 2.0 / M_PI)), *step = tables.angle_step;
    return (reduced_angle_t){.steps = (int64_t)k,
                             .rest = ((x - k * step[0]) - k * step[1]) - k * step[2],
                             .error = fabs(k) * (4 * U * 0x1p-43)};
}

/* sin(a + r) = s + (c sin(r) + s (cos(r) - 1)) for the entries s and c at a. The polynomials leave
   out less than 0.001 u of r and of s. In units of u |r|, the rest errs by 2.1, its sine by 1.1,
   and c, the product and the inner sum by 1 each. The entry s errs by u |s|, and its product by
   far less. The outer sum and the ends add 2 u (|s| + |r|). */
static inline interval_t sine_at(reduced_angle_t angle, int phase)
{
    const double s = tables.sin[(angle.steps + phase) & (TURN - 1)];
    const double c = tables.sin[(angle.steps + phase + QUARTER) & (TURN - 1)];
    const double r = angle.rest, q = r * r;
    if (s == 0 && angle.error == 0 && fabs(r) < SMALL_ARGUMENT)
        return interval_nearly(c * r);
    const double sine = r + r * q * (-1.0 / 6 + q * (1.0 / 120 - q * (1.0 / 5040)));
    const double cosine_less_one = q * (-0.5 + q * (1.0 / 24 - q * (1.0 / 720)));
    const double y = s + (c * sine + s * cosine_less_one);
    return around(y, 4 * U * fabs(s) + 9 * U * fabs(r) + angle.error);
}

/* The sine of x plus `phase` steps. It is monotone between the peaks, which lie on whole steps. */
static inline interval_t shifted_sine(interval_t x, int phase)
{
    if (!(interval_width(x) < NEARLY_A_TURN))
        return INTERVAL_UNIT;
    need_tables();
    const reduced_angle_t from = reduce_angle(x.low);
    const interval_t a = sine_at(from, phase);
    if (x.low == x.high)
        return interval_intersect(a, INTERVAL_UNIT);
    const reduced_angle_t to = reduce_angle(x.high);
    const interval_t b = sine_at(to, phase);

    /* The whole steps that may lie in x. A rest beyond twice its error has the right sign. */
    const int64_t first = from.steps + phase + (from.rest > 2 * from.error);
    const int64_t last = to.steps + phase - (to.rest < -2 * to.error);
    const int64_t count = (last - first + 1) & (TURN - 1);
    const bool peak = ((QUARTER - first) & (TURN - 1)) < count;
    const bool trough = ((3 * (int64_t)QUARTER - first) & (TURN - 1)) < count;
    const bounds_t ends = bounds_max(bounds_of(a), bounds_of(b));
    const bounds_t extremes = {2.0 * trough - 1, 2.0 * peak - 1};
    return bounds_interval(bounds_min(bounds_max(ends, extremes), bounds_both(1)));
}

interval_t interval_sin(interval_t x)
{
    return shifted_sine(x, 0);
}

interval_t interval_cos(interval_t x)
{
    return shifted_sine(x, QUARTER);
}

/* For 0 <= x <= 1, within 1/128 of a point c of the table, atan(x) = atan(c) + atan(s) with
   s = (x - c) / (1 + x c). The difference is exact, so s errs by 3 u, and the series p, which
   leaves out less than 0.02 u, by 4.2 u. The entry errs by u. The sum and the ends add 2 u of both
   terms, and one more u of both allows for an x that has been rounded. */
static inline interval_t reduced_atan_at(double x)
{
    if (x < SMALL_ARGUMENT)
        return interval_nearly(x);
    const double j = nearest_integer(x * ATAN_STEPS), c = j / ATAN_STEPS;
    const double s = (x - c) / (1 + x * c), q = s * s, t = tables.atan[(int)j];
    const double p = s + s * q * (-1.0 / 3 + q * (1.0 / 5 - q * (1.0 / 7)));
    return around(t + p, 5 * U * t + 8 * U * fabs(p));
}

static interval_t atan_at(double x)
{
    return x <= 1 ? reduced_atan_at(x) : interval_sub(INTERVAL_HALF_PI, reduced_atan_at(1 / x));
}

interval_t interval_atan(interval_t x)
{
    need_tables();
    return interval_increasing_odd(atan_at, x);
}

/* Below 1, where the exponentials would cancel, sinh(x) = x + x p with p < 0.18. The terms up to
   x^19 leave out less than 0.001 u. A step of Horner's rule adds 4 u to a twentieth of the error
   before it, so x p errs by less than 6 u, or u of the result. The sum and the ends add 2 u. */
static interval_t sinh_at(double x)
{
    if (x < SMALL_ARGUMENT)
        return interval_nearly(x);
    if (x >= 1) {
        const interval_t growing = exp_at(x);
        return interval_mul_double(interval_sub(growing, interval_inverse(growing)), 0.5);
    }
    double p = 0;
    for (int n = 19; n > 1; n -= 2)
        p = x * x / (n * (n - 1)) * (1 + p);
    const double y = x + x * p;
    return around(y, 4 * U * y);
}

interval_t interval_sinh(interval_t x)
{
    need_tables();
    return interval_increasing_odd(sinh_at, x);
}
