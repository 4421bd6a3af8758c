/* Correct rounding of double-doubles to decimals, and the way back: the fast path of decimal.c, for
   few digits. */
#include "prove/quick/pair.h"
#include "round/quick_round.h"

/* The highest powers of ten that are a double, and a product of two. */
enum { DOUBLE_POWER = 22, PAIR_POWER = 2 * DOUBLE_POWER };

/* Beyond this, a decimal is out of range unless it has hundreds of digits. */
enum { FARTHEST_EXPONENT = 1000 };

/* A number in range is scaled in at most four steps of 2^-103. */
#define SCALING_ERROR 0x1p-100
/* In units of the last digit: covers the roundings in taking a fraction and in comparing it, and
   any underflow in a part that is far smaller than the other. */
#define FRACTION_ERROR 0x1p-40
/* In the same units. decimal_round gives up at twice this. */
#define LARGEST_ERROR 0x1p-4

/* Exact, up to PAIR_POWER. */
static inline pair_t power_of_ten(slong exponent)
{
    static const double POWERS[DOUBLE_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (exponent <= DOUBLE_POWER)
        return (pair_t){POWERS[exponent], 0};
    return two_product(POWERS[DOUBLE_POWER], POWERS[exponent - DOUBLE_POWER]);
}

/* a 10^exponent, within 2^-103 for each PAIR_POWER of the exponent or part of that. */
static inline pair_t shift(pair_t a, slong exponent)
{
    for (slong left = labs(exponent); left > 0 && a.high != 0; left -= PAIR_POWER) {
        const pair_t power = power_of_ten(FLINT_MIN(left, PAIR_POWER));
        a = exponent > 0 ? pair_mul(a, power) : pair_div(a, power);
    }
    return a;
}

/* The exponent of the leading digit of a normal double, or seldom one less. Its bits, read as a
   fixed-point number, are the chord of the binary logarithm between two powers of two. */
static inline slong leading_exponent(double size)
{
    enum { BIAS = 1023, OFFSET = 400 }; /* the second makes the cast round down */
    int64_t bits;
    memcpy(&bits, &size, sizeof bits);
    const double logarithm = (double)(bits >> 32) * 0x1p-20 - BIAS;
    return (slong)(logarithm * LOG10_OF_2 + OFFSET) - OFFSET;
}

/* The nearest integer, as the sum of two. False if a tie is within `error` of y. */
static inline bool round_to_integer(pair_t *nearest, pair_t y, double error)
{
    const double high = rint(y.high), rest = (y.high - high) + y.low, low = rint(rest);
    *nearest = (pair_t){high, low};
    return error < LARGEST_ERROR && fabs(rest - low) + error < 0.5;
}

/* |a| - limit. Where that is small, the difference of the high words is exact. */
static inline double excess(pair_t a, pair_t limit)
{
    return (fabs(a.high) - limit.high) + (copysign(1, a.high) * a.low - limit.low);
}

static inline void set_decimal(decimal_t *a, pair_t integer, slong exponent)
{
    a->exponent = exponent;
    if (fabs(integer.high) < (double)(COEFF_MAX / 2) && !COEFF_IS_MPZ(a->mantissa)) {
        a->mantissa = (slong)integer.high + (slong)integer.low;
    } else {
        fmpz_set_d(&a->mantissa, integer.high);
        fmpz_add_si(&a->mantissa, &a->mantissa, (slong)integer.low);
    }
}

/* The loop of decimal_round_in_balls, on one part or two. */
static inline bool round_parts(decimal_t *parts, const pair_t *x, int count, double radius,
                               slong digits)
{
    const double first = fabs(x[0].high), last = fabs(x[count - 1].high);
    const double size = first > last ? first : last;
    if (digits > TWOFOLD_DIGITS || !twofold_in_range(first + last) ||
        !(radius < LARGEST_ERROR * size) || !pairs_are_exact())
        return false;
    const pair_t limit = power_of_ten(digits);
    for (slong exponent = leading_exponent((size - radius) * (1 - 0x1p-50)) - digits + 1;;
         exponent++) {
        pair_t y[2], nearest[2];
        for (int k = 0; k < count; k++)
            y[k] = shift(x[k], -exponent);
        const pair_t larger = y[first > last ? 0 : count - 1];
        const double error = (radius / size + SCALING_ERROR) * fabs(larger.high) + FRACTION_ERROR;
        if (excess(larger, limit) > 2 * error)
            continue;
        bool fits = true;
        for (int k = 0; k < count; k++) {
            if (!round_to_integer(nearest + k, y[k], error))
                return false;
            fits &= excess(nearest[k], limit) < 0;
        }
        for (int k = 0; fits && k < count; k++)
            set_decimal(parts + k, nearest[k], exponent);
        if (fits)
            return true;
    }
}

bool quick_round(decimal_t *parts, twofold_t z, double radius, slong digits)
{
    const pair_t x[] = {{z.high.re, z.low.re}, {z.high.im, z.low.im}};
    return round_parts(parts, x, 2, radius, digits);
}

bool quick_round_ball(decimal_t *parts, const acb_t z, slong digits)
{
    if (digits > TWOFOLD_DIGITS || !acb_is_finite(z))
        return false;
    const twofold_t middle = twofold_from_midpoint(z);
    const double radius =
        fmax(mag_get_d(arb_radref(acb_realref(z))), mag_get_d(arb_radref(acb_imagref(z))));
    return quick_round(parts, middle, radius + 0x1p-103 * cplx_size(middle.high), digits);
}

/* The ends are within a factor of two, or too far apart anyway; so their difference is exact. */
bool quick_round_between(decimal_t *a, double lower, double upper, slong digits)
{
    const pair_t middle = two_sum(lower / 2, upper / 2);
    return lower > 0 && lower <= upper && round_parts(a, &middle, 1, (upper - lower) / 2, digits);
}

static bool pair_from_long_decimal(pair_t *x, const decimal_t *a)
{
    if (labs(a->exponent) > FARTHEST_EXPONENT)
        return false;
    fmpq_t exact;
    twofold_t z;
    fmpq_init(exact);
    number_decimal(exact, &a->mantissa, a->exponent);
    const bool ok = twofold_from_fmpq(&z, exact);
    *x = (pair_t){z.high.re, z.low.re};
    fmpq_clear(exact);
    return ok;
}

static inline bool pair_from_decimal(pair_t *x, const decimal_t *a)
{
    if (fmpz_is_zero(&a->mantissa))
        *x = (pair_t){0};
    else if (!COEFF_IS_MPZ(a->mantissa) && labs(a->exponent) <= PAIR_POWER)
        *x = shift(pair_from_small(a->mantissa), a->exponent);
    else
        return pair_from_long_decimal(x, a);
    return true;
}

bool twofold_from_decimals(twofold_t *z, const decimal_t *parts)
{
    pair_t re, im;
    if (!pairs_are_exact() || !pair_from_decimal(&re, parts) || !pair_from_decimal(&im, parts + 1))
        return false;
    *z = (twofold_t){.high = {re.high, im.high}, .low = {re.low, im.low}};
    return true;
}
