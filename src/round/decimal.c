/* Compares decimal numbers, and rounds balls to them correctly, with ties to even. */
#include "round/decimal.h"
#include "round/quick_round.h"

enum { WORD_DIGITS = FLINT_BITS == 64 ? 19 : 9 }; /* the highest power of ten in a word */

void decimal_vec_clear(decimal_t *vector, slong length)
{
    for (slong k = 0; k < length; k++)
        fmpz_clear(&vector[k].mantissa);
    flint_free(vector);
}

void decimal_set(decimal_t *a, const decimal_t *b)
{
    fmpz_set(&a->mantissa, &b->mantissa);
    a->exponent = b->exponent;
}

static void power_of_ten(fmpz_t power, slong exponent)
{
    fmpz_set_ui(power, exponent <= WORD_DIGITS ? n_pow(10, exponent) : 10);
    if (exponent > WORD_DIGITS)
        fmpz_pow_ui(power, power, exponent);
}

/* Compares a 10^places with b. Once the first is the larger in size, it stays so. */
static int compare_words(slong a, slong places, slong b)
{
    for (; places > 0 && a != 0 && labs(a) <= labs(b); places--) {
        if (labs(a) > COEFF_MAX / 10)
            return a > 0 ? 1 : -1;
        a *= 10;
    }
    return (a > b) - (a < b);
}

int decimal_compare(const decimal_t *a, const decimal_t *b)
{
    if (!COEFF_IS_MPZ(a->mantissa) && !COEFF_IS_MPZ(b->mantissa))
        return a->exponent >= b->exponent
                   ? compare_words(a->mantissa, a->exponent - b->exponent, b->mantissa)
                   : -compare_words(b->mantissa, b->exponent - a->exponent, a->mantissa);
    const int sign = fmpz_sgn(&a->mantissa);
    if (a->exponent == b->exponent || sign == 0 || sign != fmpz_sgn(&b->mantissa))
        return fmpz_cmp(&a->mantissa, &b->mantissa);
    if (a->exponent < b->exponent)
        return -decimal_compare(b, a);
    if (a->exponent - b->exponent > (slong)fmpz_bits(&b->mantissa) / 3)
        return sign;
    fmpz_t scaled;
    fmpz_init(scaled);
    power_of_ten(scaled, a->exponent - b->exponent);
    fmpz_mul(scaled, scaled, &a->mantissa);
    const int order = fmpz_cmp(scaled, &b->mantissa);
    fmpz_clear(scaled);
    return order;
}

/* y = x 10^exponent */
static void shift(arb_t y, const arb_t x, slong exponent, slong precision)
{
    if (arb_is_zero(x)) {
        arb_zero(y);
        return;
    }
    arb_t power;
    arb_init(power);
    if (labs(exponent) <= WORD_DIGITS)
        arb_set_ui(power, n_pow(10, labs(exponent)));
    else
        arb_ui_pow_ui(power, 10, labs(exponent), precision);
    if (exponent >= 0)
        arb_mul(y, x, power, precision);
    else
        arb_div(y, x, power, precision);
    arb_clear(power);
}

void decimal_get_arb(arb_t ball, const decimal_t *a, slong precision)
{
    arb_set_fmpz(ball, &a->mantissa);
    if (!fmpz_is_zero(&a->mantissa))
        shift(ball, ball, a->exponent, precision);
}

void decimal_get_acb(acb_t ball, const decimal_t *parts, slong precision)
{
    decimal_get_arb(acb_realref(ball), parts, precision);
    decimal_get_arb(acb_imagref(ball), parts + 1, precision);
}

number_t *decimal_point_exactly(const decimal_t *parts, slong coordinates)
{
    number_t *x = number_vec_init(coordinates);
    for (slong j = 0; j < coordinates; j++) {
        number_decimal(x[j].re, &parts[2 * j].mantissa, parts[2 * j].exponent);
        number_decimal(x[j].im, &parts[2 * j + 1].mantissa, parts[2 * j + 1].exponent);
    }
    return x;
}

/* Whether a distance is more (1) or less (-1) than 2^-TIE_BITS; 0 if the ball does not tell. The
   threshold is multiplied by 1 + 2^-64 pi, so that no algebraic number lies exactly on it. */
static int compare_with_threshold(const arb_t distance, slong precision)
{
    arb_t threshold;
    arb_init(threshold);
    arb_const_pi(threshold, precision);
    arb_mul_2exp_si(threshold, threshold, -64);
    arb_add_ui(threshold, threshold, 1, precision);
    arb_mul_2exp_si(threshold, threshold, -TIE_BITS);
    const int order = arb_gt(distance, threshold) - arb_lt(distance, threshold);
    arb_clear(threshold);
    return order;
}

static round_status judge_distance(const arb_t distance, tie_rule rule, slong precision)
{
    mag_t least;
    mag_init(least);
    arb_get_mag_lower(least, distance);
    const bool apart = !mag_is_zero(least), far = mag_cmp_2exp_si(least, 1 - TIE_BITS) > 0;
    mag_clear(least);
    if (far || (apart && rule != TIES_PRESUMED))
        return ROUNDED;
    if (rule != TIES_PRESUMED)
        return rule == TIES_KNOWN ? ROUNDED_AS_TIE : ROUND_TOO_WIDE;
    const int order = compare_with_threshold(distance, precision);
    return order > 0 ? ROUNDED : order < 0 ? ROUNDED_AS_TIE : ROUND_TOO_WIDE;
}

/* Rounds y to an integer, and overwrites it. */
static round_status round_to_integer(fmpz_t nearest, arb_t y, tie_rule rule, slong precision)
{
    if (arb_is_zero(y)) {
        fmpz_zero(nearest);
        return ROUNDED;
    }
    if (!arb_is_finite(y) || mag_cmp_2exp_si(arb_radref(y), -3) >= 0)
        return ROUND_TOO_WIDE;
    arf_get_fmpz(nearest, arb_midref(y), ARF_RND_FLOOR);
    arb_sub_fmpz(y, y, nearest, precision);
    arb_mul_2exp_si(y, y, 1);
    arb_sub_ui(y, y, 1, precision);
    arb_mul_2exp_si(y, y, -1);
    const bool above = arf_sgn(arb_midref(y)) > 0;
    arb_abs(y, y);
    const round_status status = judge_distance(y, rule, precision);
    fmpz_add_ui(nearest, nearest, status == ROUNDED ? above : fmpz_is_odd(nearest));
    return status;
}

/* The exponent of the last digit, or one less, for a size of about 2^exponent fraction. */
static slong estimate_exponent(double exponent, double fraction, slong digits)
{
    return (slong)floor(exponent * LOG10_OF_2 + log10(fraction) - 1e-3) - digits + 1;
}

/* No value in the ball, which excludes zero, has its last digit further right. */
static slong least_exponent(const acb_t z, slong digits)
{
    mag_t re, im;
    mag_init(re);
    mag_init(im);
    arb_get_mag_lower(re, acb_realref(z));
    arb_get_mag_lower(im, acb_imagref(z));
    mag_max(re, re, im);
    const slong exponent =
        estimate_exponent(fmpz_get_d(MAG_EXPREF(re)) - MAG_BITS, (double)MAG_MAN(re), digits);
    mag_clear(re);
    mag_clear(im);
    return exponent;
}

/* Enough bits that scaling by a power of ten adds little to the ball's own width. */
static slong working_precision(const acb_t z, slong digits)
{
    const slong least = FLINT_MAX(acb_bits(z), 4 * digits + 64);
    const slong known = acb_is_exact(z) ? least + TIE_BITS : acb_rel_accuracy_bits(z);
    return FLINT_MAX(least, FLINT_MIN(known, 2 * least + 4 * (slong)TIE_BITS)) + 16;
}

/* Whether all of a ball is at least `limit` in size. */
static bool reaches(const arb_t y, const fmpz_t limit, slong precision)
{
    arf_t least, bound;
    arf_init(least);
    arf_init(bound);
    arb_get_abs_lbound_arf(least, y, precision);
    arf_set_fmpz(bound, limit);
    const bool reached = arf_cmp(least, bound) >= 0;
    arf_clear(least);
    arf_clear(bound);
    return reached;
}

/* The unit is the smallest at which both rounded parts have no more than the digits. A unit is
   passed over only if it is too small for every value in the ball. */
round_status decimal_round_in_balls(decimal_t *re, decimal_t *im, const acb_t z, slong digits,
                                    tie_rule rule)
{
    fmpz_zero(&re->mantissa);
    fmpz_zero(&im->mantissa);
    if (acb_is_zero(z))
        return ROUNDED;
    if (!acb_is_finite(z) || acb_contains_zero(z))
        return ROUND_TOO_WIDE;

    const slong precision = working_precision(z, digits);
    fmpz_t limit;
    acb_t y;
    fmpz_init(limit);
    acb_init(y);
    power_of_ten(limit, digits);
    round_status status = ROUNDED;
    bool fits = false;
    for (slong exponent = least_exponent(z, digits); !fits && status != ROUND_TOO_WIDE;
         exponent++) {
        shift(acb_realref(y), acb_realref(z), -exponent, precision);
        shift(acb_imagref(y), acb_imagref(z), -exponent, precision);
        if (reaches(acb_realref(y), limit, precision) || reaches(acb_imagref(y), limit, precision))
            continue;
        const round_status first = round_to_integer(&re->mantissa, acb_realref(y), rule, precision);
        const round_status second =
            round_to_integer(&im->mantissa, acb_imagref(y), rule, precision);
        status = FLINT_MAX(status, FLINT_MAX(first, second));
        re->exponent = im->exponent = exponent;
        fits = fmpz_cmpabs(&re->mantissa, limit) < 0 && fmpz_cmpabs(&im->mantissa, limit) < 0;
    }
    fmpz_clear(limit);
    acb_clear(y);
    return status;
}

round_status decimal_round(decimal_t *re, decimal_t *im, const acb_t z, slong digits, tie_rule rule)
{
    decimal_t parts[] = {*re, *im};
    const bool rounded = quick_round_ball(parts, z, digits);
    *re = parts[0];
    *im = parts[1];
    return rounded ? ROUNDED : decimal_round_in_balls(re, im, z, digits, rule);
}

/* A tie has at most one digit more than the result, and its last digit other than 0 is 5. */
bool decimal_find_tie(decimal_t *tie, const acb_t z, bool imaginary, slong digits)
{
    decimal_t *parts = NEW(decimal_t, 2);
    decimal_round(parts, parts + 1, z, digits + 1, TIES_KNOWN);
    decimal_set(tie, parts + imaginary);
    decimal_vec_clear(parts, 2);
    if (fmpz_is_zero(&tie->mantissa))
        return false;
    tie->exponent += fmpz_remove(&tie->mantissa, &tie->mantissa, &(const fmpz){10});
    fmpq_t exact;
    fmpq_init(exact);
    number_decimal(exact, &tie->mantissa, tie->exponent);
    const bool holds = fmpz_fdiv_ui(&tie->mantissa, 10) == 5 &&
                       arb_contains_fmpq(imaginary ? acb_imagref(z) : acb_realref(z), exact);
    fmpq_clear(exact);
    return holds;
}

/* The mantissa is 10 q + 5, and its even neighbour lies above it if q is odd. The step is too small
   to change the rounding at any other place. */
void decimal_step_to_even(arb_t x, const decimal_t *tie, slong digits)
{
    const slong places = digits + 2;
    decimal_t beside = {.exponent = tie->exponent - places};
    power_of_ten(&beside.mantissa, places);
    fmpz_mul(&beside.mantissa, &beside.mantissa, &tie->mantissa);
    fmpz_add_si(&beside.mantissa, &beside.mantissa, fmpz_fdiv_ui(&tie->mantissa, 20) > 10 ? 1 : -1);
    decimal_get_arb(x, &beside, (slong)fmpz_bits(&beside.mantissa) + FLINT_BITS);
    fmpz_clear(&beside.mantissa);
}

bool decimal_round_strictly(decimal_t *a, const arb_t x, slong digits)
{
    decimal_t nothing = {0};
    acb_t z;
    acb_init(z);
    acb_set_arb(z, x);
    const round_status status = decimal_round(a, &nothing, z, digits, TIES_EXCLUDED);
    acb_clear(z);
    return status == ROUNDED;
}

/* With s the floor of twice the root, an odd s is past the tie, or on it if the root is exact. */
void decimal_round_sqrt(decimal_t *a, const fmpq_t square, slong digits)
{
    fmpz_zero(&a->mantissa);
    if (fmpq_is_zero(square))
        return;
    fmpq_t scaled;
    fmpz_t limit, rest;
    fmpq_init(scaled);
    fmpz_init(limit);
    fmpz_init(rest);
    power_of_ten(limit, digits);
    const double bits =
        (double)fmpz_bits(fmpq_numref(square)) - (double)fmpz_bits(fmpq_denref(square));
    a->exponent = estimate_exponent((bits - 1) / 2, 1, digits) - 1;
    do {
        fmpz_set_ui(rest, 4);
        number_decimal(scaled, rest, -2 * ++a->exponent);
        fmpq_mul(scaled, scaled, square);
        fmpz_fdiv_q(rest, fmpq_numref(scaled), fmpq_denref(scaled));
        fmpz_sqrtrem(&a->mantissa, rest, rest);
        const bool exact = fmpz_is_zero(rest) && fmpz_is_one(fmpq_denref(scaled));
        const bool half = fmpz_is_odd(&a->mantissa);
        fmpz_fdiv_q_2exp(&a->mantissa, &a->mantissa, 1);
        fmpz_add_ui(&a->mantissa, &a->mantissa, half && (!exact || fmpz_is_odd(&a->mantissa)));
    } while (fmpz_cmp(&a->mantissa, limit) >= 0);
    fmpq_clear(scaled);
    fmpz_clear(limit);
    fmpz_clear(rest);
}
