#include "prove/decimal.h"

#define LOG10_OF_2 0.30102999566398120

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
    fmpz_set_ui(power, exponent < 19 ? n_pow(10, exponent) : 10);
    if (exponent >= 19)
        fmpz_pow_ui(power, power, exponent);
}

int decimal_compare(const decimal_t *a, const decimal_t *b)
{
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
    arb_t power;
    arb_init(power);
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

/* Whether a distance from a tie is more (1) or less (-1) than half of 10^-digits; else 0. The
   threshold is moved by a transcendental hair, so that no root lies exactly on it. */
static int compare_with_threshold(const arb_t distance, slong digits, slong precision)
{
    arb_t threshold;
    arb_init(threshold);
    arb_const_pi(threshold, precision);
    arb_mul_2exp_si(threshold, threshold, -64);
    arb_add_ui(threshold, threshold, 1, precision);
    arb_mul_2exp_si(threshold, threshold, -1);
    shift(threshold, threshold, -digits, precision);
    const int order = arb_gt(distance, threshold) - arb_lt(distance, threshold);
    arb_clear(threshold);
    return order;
}

/* Rounds x / 10^exponent to an integer. With no digits given, any tie fails. */
static bool round_at(decimal_t *a, const arb_t x, slong exponent, slong digits, slong precision)
{
    arb_t y;
    arb_init(y);
    a->exponent = exponent;
    shift(y, x, -exponent, precision);
    bool decided = arb_is_finite(y) && mag_cmp_2exp_si(arb_radref(y), -3) < 0;
    if (decided) {
        mag_t gap;
        mag_init(gap);
        arf_get_fmpz(&a->mantissa, arb_midref(y), ARF_RND_FLOOR);
        arb_sub_fmpz(y, y, &a->mantissa, precision);
        arb_mul_2exp_si(y, y, 1);
        arb_sub_ui(y, y, 1, precision);
        arb_mul_2exp_si(y, y, -1);
        const bool above = arf_sgn(arb_midref(y)) > 0;
        arb_abs(y, y);
        arb_get_mag_lower(gap, y);
        const int order = digits == 0 ? !mag_is_zero(gap)
                          : mag_cmp_2exp_si(gap, -3 * digits) > 0
                              ? 1
                              : compare_with_threshold(y, digits, precision);
        decided = order != 0;
        fmpz_add_ui(&a->mantissa, &a->mantissa, order > 0 ? above : fmpz_is_odd(&a->mantissa));
        mag_clear(gap);
    }
    arb_clear(y);
    return decided;
}

/* The exponent of the last digit, or one less, for a size of about 2^exponent fraction. */
static slong estimate_exponent(double exponent, double fraction, slong digits)
{
    return (slong)floor(exponent * LOG10_OF_2 + log10(fraction) - 1e-3) - digits + 1;
}

/* The unit is the smallest at which both rounded parts have no more than the digits. */
static bool round_parts(decimal_t *parts[2], const acb_t z, slong digits, bool ties)
{
    arb_srcptr x[] = {acb_realref(z), acb_imagref(z)};
    if (!acb_is_finite(z) || acb_contains_zero(z))
        return false;
    mag_t size;
    fmpz_t limit;
    mag_init(size);
    fmpz_init(limit);
    arf_get_mag(size, arb_midref(x[arf_cmpabs(arb_midref(x[0]), arb_midref(x[1])) < 0]));
    power_of_ten(limit, digits);
    const slong precision = FLINT_MAX(acb_bits(z), 7 * digits + 8);
    const slong bits =
        FLINT_MAX(precision, FLINT_MIN(acb_rel_accuracy_bits(z), 4 * precision + 256));
    slong exponent =
        estimate_exponent(fmpz_get_d(MAG_EXPREF(size)) - MAG_BITS, (double)MAG_MAN(size), digits);
    bool decided = true, fits = false;
    for (; decided && !fits; exponent++) {
        fits = true;
        for (int k = 0; k < 2; k++) {
            const bool known = round_at(parts[k], x[k], exponent, ties ? digits : 0, bits);
            decided &= known;
            fits &= fmpz_cmpabs(&parts[k]->mantissa, limit) < 0;
        }
    }
    mag_clear(size);
    fmpz_clear(limit);
    return decided;
}

bool decimal_round(decimal_t *re, decimal_t *im, const acb_t z, slong digits)
{
    fmpz_zero(&re->mantissa);
    fmpz_zero(&im->mantissa);
    return acb_is_zero(z) || round_parts((decimal_t *[]){re, im}, z, digits, true);
}

bool decimal_round_strictly(decimal_t *a, const arb_t x, slong digits)
{
    decimal_t nothing = {0};
    acb_t z;
    acb_init(z);
    acb_set_arb(z, x);
    fmpz_zero(&a->mantissa);
    const bool decided =
        arb_is_zero(x) || round_parts((decimal_t *[]){a, &nothing}, z, digits, false);
    acb_clear(z);
    return decided;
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
