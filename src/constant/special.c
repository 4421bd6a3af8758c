/* Evaluates the special functions at real elements of the field of constants. Symmetries,
   recurrences and known values reduce them to as few new generators as they can. */
#include "constant/special.h"

#include "constant/guess.h"
#include "constant/tower.h"

/* The most steps of a recurrence, and the bits to which W is looked at for a rational value. */
enum { MOST_STEPS = 2000, MOST_BESSEL_STEPS = 30, LOOK_BITS = 256 };

#define AT_POLE "has no value: it takes a function at a pole"
#define NOT_REAL "is not supported: it takes a special function where that is not real"

static element_t generator_for(numbers_t *field, function_t function, element_t z)
{
    for (slong k = GENERATOR_PI + 1; k < field->count; k++)
        if (function_equal(field->generators[k].function, function) &&
            element_equal(field, field->generators[k].operand, z))
            return element_variable(field, k);
    return numbers_add(field,
                       (generator_t){.kind = GENERATOR_FREE, .function = function, .operand = z});
}

static element_t exponential(exponentials_t *all, element_t z)
{
    return exponentials_power(all, LATTICE_REAL, z);
}

static element_t complementary_error(numbers_t *field, element_t z)
{
    const int sign = element_sign(field, z);
    if (sign == 0)
        return field->one;
    element_t value =
        generator_for(field, (function_t){.kind = FUNCTION_ERFC}, element_scale(field, z, sign, 1));
    return sign > 0 ? value : element_sub(field, element_si(field, 2, 1), value);
}

static element_t lambert(exponentials_t *all, element_t z)
{
    numbers_t *field = all->field;
    const function_t function = {.kind = FUNCTION_LAMBERTW};
    if (element_is_zero(z))
        return z;
    acb_t ball;
    fmpq_t guess;
    acb_init(ball);
    fmpq_init(guess);
    element_get_acb(ball, field, z, (slong)2 * LOOK_BITS);
    function_acb(ball, function, ball, LOOK_BITS);
    const bool is_real = acb_is_real(ball) && acb_is_finite(ball);
    fmpq_set_si(guess, -1, 1);
    element_t w = !is_real || guess_fraction(guess, acb_realref(ball)) ? element_fmpq(field, guess)
                                                                       : field->zero;
    acb_clear(ball);
    fmpq_clear(guess);
    if (element_equal(field, element_mul(field, w, exponential(all, w)), z))
        return w;
    return is_real ? generator_for(field, function, z) : numbers_refuse(field, NOT_REAL);
}

/* The whole number of steps from a point of (0, 1] up to z, if z is rational; else 0. */
static slong count_steps(bool *is_pole, numbers_t *field, element_t z)
{
    fmpq_t q;
    fmpq_init(q);
    slong steps = 0;
    *is_pole = false;
    if (element_get_fmpq(q, field, z)) {
        *is_pole = fmpz_is_one(fmpq_denref(q)) && fmpq_sgn(q) <= 0;
        fmpz_cdiv_q(fmpq_numref(q), fmpq_numref(q), fmpq_denref(q));
        if (fmpz_cmpabs(fmpq_numref(q), &(const fmpz){MOST_STEPS}) <= 0)
            steps = fmpz_get_si(fmpq_numref(q)) - 1;
    }
    fmpq_clear(q);
    return steps;
}

/* gamma or a derivative of digamma, where no recurrence helps. */
static element_t gamma_at_base(numbers_t *field, function_t function, element_t z)
{
    const bool is_one = element_equal(field, z, field->one);
    if (function.kind == FUNCTION_GAMMA && is_one)
        return z;
    if (function.kind == FUNCTION_GAMMA && element_equal(field, z, element_si(field, 1, 2)))
        return element_root(field, field->pi, 2);
    if (is_one && function.order.numerator == 1)
        return element_scale(field, element_pow(field, field->pi, 2), 1, 6);
    return generator_for(field, function, z);
}

/* gamma(u + 1) = u gamma(u), and derivative n of digamma gains (-1)^n n! / u^(n + 1). */
static element_t gamma_by_steps(numbers_t *field, function_t function, element_t z, slong steps)
{
    const slong n = function.order.numerator, direction = steps < 0 ? -1 : 1;
    element_t base = element_sub(field, z, element_si(field, steps, 1));
    element_t value = gamma_at_base(field, function, base);
    element_t factor = element_si(field, direction, 1);
    for (slong k = 1; k <= n; k++)
        factor = element_scale(field, factor, -k, 1);
    for (slong j = FLINT_MIN(steps, 0); j < FLINT_MAX(steps, 0) && !field->failed; j++) {
        element_t u = element_add(field, base, element_si(field, j, 1));
        value = function.kind == FUNCTION_GAMMA
                    ? element_mul(field, value, element_pow(field, u, direction))
                    : element_add(field, value,
                                  element_mul(field, factor, element_pow(field, u, -n - 1)));
    }
    return value;
}

static element_t gamma_family(exponentials_t *all, function_t function, element_t z)
{
    numbers_t *field = all->field;
    const function_kind kind = function.kind;
    bool is_pole;
    const slong steps = count_steps(&is_pole, field, z);
    if (is_pole)
        return kind == FUNCTION_RGAMMA ? field->zero : numbers_refuse(field, AT_POLE);
    if (kind == FUNCTION_LGAMMA && element_sign(field, z) < 0)
        return numbers_refuse(field, NOT_REAL);
    if (kind != FUNCTION_LGAMMA && kind != FUNCTION_RGAMMA)
        return gamma_by_steps(field, function, z, steps);
    element_t value = gamma_by_steps(field, (function_t){.kind = FUNCTION_GAMMA}, z, steps);
    return kind == FUNCTION_LGAMMA ? exponentials_log(all, value)
                                   : element_div(field, field->one, value);
}

/* Of order 1/2 or -1/2, for z > 0: an elementary function times sqrt(2 / (pi z)). */
static element_t bessel_of_half_order(exponentials_t *all, function_t function, element_t z)
{
    numbers_t *field = all->field;
    const slong sign = function.order.numerator;
    element_t wave;
    if (function.kind == FUNCTION_BESSELJ || function.kind == FUNCTION_BESSELY) {
        element_t unit = exponentials_power(all, LATTICE_CIRCULAR, z);
        const bool is_j = function.kind == FUNCTION_BESSELJ;
        wave = is_j == (sign > 0)
                   ? element_imaginary_part(field, unit)
                   : element_scale(field, element_real_part(field, unit), is_j ? 1 : -1, 1);
    } else {
        element_t falling = exponential(all, element_scale(field, z, -1, 1));
        wave =
            function.kind == FUNCTION_BESSELK
                ? element_mul(field, falling, field->pi)
                : element_sub(field, exponential(all, z), element_scale(field, falling, sign, 1));
        wave = element_scale(field, wave, 1, 2);
    }
    element_t square =
        element_div(field, element_si(field, 2, 1), element_mul(field, field->pi, z));
    return element_mul(field, wave, element_root(field, square, 2));
}

/* For z > 0. The recurrence starts from the two orders in (-1, 1]. With the signs a and b of the
   neighbours in the derivative, a C(n - 1) - b C(n + 1) = 2 n C(n) / z. */
static element_t bessel_by_steps(exponentials_t *all, function_t function, element_t z)
{
    numbers_t *field = all->field;
    const int32_t p = function.order.numerator, q = function.order.denominator;
    const int32_t steps = p > q ? (p - 1) / q : p <= -q ? p / q : 0, way = steps < 0 ? -1 : 1;
    if (steps == 0 || abs(steps) > MOST_BESSEL_STEPS)
        return q == 2 && steps == 0 ? bessel_of_half_order(all, function, z)
                                    : generator_for(field, function, z);
    function_t at = function_shift_order(function, -steps);
    element_t last = bessel_by_steps(all, function_shift_order(at, -way), z);
    element_t value = bessel_by_steps(all, at, z);
    for (; !function_equal(at, function); at = function_shift_order(at, way)) {
        element_t middle = element_scale(field, element_div(field, value, z),
                                         (slong)2 * way * at.order.numerator, q);
        element_t next = element_sub(
            field, element_scale(field, last, function_neighbour_sign(at.kind, -way), 1), middle);
        last = value;
        value = element_scale(field, next, function_neighbour_sign(at.kind, way), 1);
    }
    return value;
}

static element_t bessel(exponentials_t *all, function_t function, element_t z)
{
    numbers_t *field = all->field;
    const int sign = element_sign(field, z);
    if (sign == 0)
        return function_is_infinite_at_zero(function)
                   ? numbers_refuse(field, AT_POLE)
                   : element_si(field, function.order.numerator == 0, 1);
    if (sign < 0 && function_needs_sign(function))
        return numbers_refuse(field, NOT_REAL);
    element_t value = bessel_by_steps(all, function, element_scale(field, z, sign, 1));
    return element_scale(field, value, function.order.numerator % 2 ? sign : 1, 1);
}

element_t element_special(exponentials_t *all, function_t function, element_t z)
{
    numbers_t *field = all->field;
    if (!element_equal(field, z, element_conjugate(field, z)))
        return numbers_refuse(field, NOT_REAL);
    if (function.kind == FUNCTION_ERFC)
        return complementary_error(field, z);
    if (function.kind == FUNCTION_ERF)
        return element_sub(field, field->one, complementary_error(field, z));
    if (function.kind == FUNCTION_LAMBERTW)
        return lambert(all, z);
    return function_is_bessel(function.kind) ? bessel(all, function, z)
                                             : gamma_family(all, function, z);
}
