/* Double-doubles, then balls, then exact arithmetic, which settles zeros and ties. */
#include "prove/residual.h"

void residual_init(residual_t *residual, const expansion_t *input)
{
    *residual = (residual_t){.input = input};
    program_init_values(&residual->numerators, NULL, &input->numerators);
    program_init_values(&residual->denominators, NULL, &input->denominators);
    if (residual->denominators.terms == 0)
        quick_init(&residual->quick, &residual->numerators);
}

void residual_clear(residual_t *residual)
{
    program_clear(&residual->numerators);
    program_clear(&residual->denominators);
    quick_clear(&residual->quick);
}

static void get_ball(acb_t z, const decimal_t *parts, slong precision)
{
    decimal_get_arb(acb_realref(z), parts, precision);
    decimal_get_arb(acb_imagref(z), parts + 1, precision);
}

static bool in_twofolds(decimal_t *value, const residual_t *residual, const decimal_t *point)
{
    const slong n = residual->numerators.variables;
    twofold_t *x = NEW(twofold_t, n);
    acb_t z;
    acb_init(z);
    bool ok = true;
    for (slong j = 0; ok && j < n; j++) {
        get_ball(z, point + 2 * j, 128);
        ok = twofold_from_acb(x + j, z);
    }
    double lower, upper;
    if (ok && (ok = quick_kernel_for(cpu_best())->residual(&lower, &upper, &residual->quick, x))) {
        acb_set_d_d(z, lower, upper);
        arb_union(acb_realref(z), acb_realref(z), acb_imagref(z), 64);
        ok = decimal_round_strictly(value, acb_realref(z), RESIDUAL_DIGITS);
    }
    acb_clear(z);
    flint_free(x);
    return ok;
}

static bool in_balls(decimal_t *value, const residual_t *residual, const decimal_t *point,
                     slong precision)
{
    const slong m = residual->numerators.equations, n = residual->numerators.variables;
    acb_ptr x = _acb_vec_init(n + 2 * m), values = x + n, divisors = values + m;
    arb_t largest, size;
    arb_init(largest);
    arb_init(size);
    for (slong j = 0; j < n; j++)
        get_ball(x + j, point + 2 * j, precision);
    program_evaluate_acb(values, NULL, &residual->numerators, x, precision);
    program_evaluate_acb(divisors, NULL, &residual->denominators, x, precision);
    bool finite = true;
    for (slong i = 0; i < m; i++) {
        if (!acb_is_zero(divisors + i))
            acb_div(values + i, values + i, divisors + i, precision);
        finite &= acb_is_finite(values + i);
        acb_abs(size, values + i, 64);
        arb_max(largest, largest, size, 64);
    }
    const bool ok = finite && decimal_round_strictly(value, largest, RESIDUAL_DIGITS);
    arb_clear(largest);
    arb_clear(size);
    _acb_vec_clear(x, n + 2 * m);
    return ok;
}

static void exactly(decimal_t *value, const expansion_t *input, const decimal_t *point)
{
    const slong n = input->numerators.variables;
    number_t *x = number_vec_init(n + 2), *z = x + n;
    fmpq_t largest, square, divisor;
    fmpq_init(largest);
    fmpq_init(square);
    fmpq_init(divisor);
    for (slong k = 0; k < 2 * n; k++)
        number_decimal(k % 2 ? x[k / 2].im : x[k / 2].re, &point[k].mantissa, point[k].exponent);
    for (slong i = 0; i < input->numerators.length; i++) {
        poly_evaluate(z, input->numerators.polys + i, x);
        poly_evaluate(z + 1, input->denominators.polys + i, x);
        number_norm(square, z);
        number_norm(divisor, z + 1);
        if (!fmpq_is_zero(divisor))
            fmpq_div(square, square, divisor);
        if (fmpq_cmp(square, largest) > 0)
            fmpq_swap(square, largest);
    }
    decimal_round_sqrt(value, largest, RESIDUAL_DIGITS);
    fmpq_clear(largest);
    fmpq_clear(square);
    fmpq_clear(divisor);
    number_vec_clear(x, n + 2);
}

/* Whether every part has few digits but for zeros at the end, as an exact root often has. */
static bool is_short(const decimal_t *point, slong parts, slong digits)
{
    const ulong tail = n_pow(10, FLINT_MIN(digits / 2, 9));
    for (slong k = 0; k < parts; k++)
        if (fmpz_fdiv_ui(&point[k].mantissa, tail) != 0)
            return false;
    return true;
}

void residual_at(decimal_t *value, const residual_t *residual, const decimal_t *point, slong digits)
{
    if (residual->quick.coefficients && digits <= 24 && in_twofolds(value, residual, point))
        return;
    const slong precision = 4 * digits + 96;
    if (in_balls(value, residual, point, precision) ||
        (!is_short(point, 2 * residual->numerators.variables, digits) &&
         in_balls(value, residual, point, 8 * precision)))
        return;
    exactly(value, residual->input, point);
}
