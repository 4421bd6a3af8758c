/* Evaluates the elementary functions at complex elements of the field of constants, by reducing
   them to real roots, exponentials, logarithms and arctangents. */
#include "constant/functions.h"

#include "constant/special.h"

static bool is_real(numbers_t *field, element_t z)
{
    return element_equal(field, z, element_conjugate(field, z));
}

static element_t times_i(numbers_t *field, element_t z)
{
    return element_mul(field, field->i, z);
}

static element_t over_i(numbers_t *field, element_t z)
{
    return element_scale(field, times_i(field, z), -1, 1);
}

/* |z|, or its square if that saves a root; `exponent` says which. */
static element_t modulus_power(ulong *exponent, numbers_t *field, element_t z)
{
    const bool real = is_real(field, z);
    *exponent = real ? 1 : 2;
    return real ? element_scale(field, z, element_sign(field, z), 1)
                : element_mul(field, z, element_conjugate(field, z));
}

/* |z|^(1/index) */
static element_t modulus_root(numbers_t *field, element_t z, ulong index)
{
    ulong exponent;
    element_t power = modulus_power(&exponent, field, z);
    return element_is_zero(z) ? z : element_root(field, power, exponent * index);
}

/* In (-pi, pi]. */
static element_t argument(exponentials_t *all, element_t z)
{
    numbers_t *field = all->field;
    element_t re = element_real_part(field, z), im = element_imaginary_part(field, z);
    const int right = element_sign(field, re), up = element_sign(field, im);
    if (right == 0)
        return element_scale(field, field->pi, up, 2);
    element_t angle = exponentials_atan(all, element_div(field, im, re));
    if (right > 0)
        return angle;
    return element_add(field, angle, element_scale(field, field->pi, up < 0 ? -1 : 1, 1));
}

/* Off the real axis it is u + I Im(z)/(2 u), where 2 u^2 = |z| + Re(z). That needs no angle. */
static element_t complex_square_root(numbers_t *field, element_t z)
{
    element_t sum = element_add(field, modulus_root(field, z, 1), element_real_part(field, z));
    element_t u = element_root(field, element_scale(field, sum, 1, 2), 2);
    element_t v =
        element_div(field, element_imaginary_part(field, z), element_scale(field, u, 2, 1));
    return element_add(field, u, times_i(field, v));
}

static element_t root(exponentials_t *all, element_t z, ulong index)
{
    numbers_t *field = all->field;
    if (index == 2 && !is_real(field, z))
        return complex_square_root(field, z);
    element_t size = modulus_root(field, z, index);
    element_t angle = element_scale(field, argument(all, z), 1, index);
    return element_mul(field, size, exponentials_power(all, LATTICE_CIRCULAR, angle));
}

static element_t cube_root(exponentials_t *all, element_t z)
{
    numbers_t *field = all->field;
    if (!is_real(field, z))
        return root(all, z, 3);
    const int sign = element_sign(field, z);
    return element_scale(field, modulus_root(field, z, 3), sign, 1);
}

static element_t exponential(exponentials_t *all, element_t z)
{
    numbers_t *field = all->field;
    element_t size = exponentials_power(all, LATTICE_REAL, element_real_part(field, z));
    element_t unit = exponentials_power(all, LATTICE_CIRCULAR, element_imaginary_part(field, z));
    return element_mul(field, size, unit);
}

static element_t logarithm(exponentials_t *all, element_t z)
{
    numbers_t *field = all->field;
    if (element_is_zero(z))
        return numbers_refuse(field, "has no value: it takes the logarithm of zero");
    ulong exponent;
    element_t re = exponentials_log(all, modulus_power(&exponent, field, z));
    element_t im = argument(all, z);
    return element_add(field, element_scale(field, re, 1, exponent), times_i(field, im));
}

static element_t logarithm_to_base(exponentials_t *all, element_t z, slong base)
{
    element_t divisor = exponentials_log(all, element_si(all->field, base, 1));
    return element_div(all->field, logarithm(all, z), divisor);
}

/* -I log(I z + sqrt(1 - z^2)) */
static element_t arcsine(exponentials_t *all, element_t z)
{
    numbers_t *field = all->field;
    element_t cosine = root(all, element_sub(field, field->one, element_pow(field, z, 2)), 2);
    return over_i(field, logarithm(all, element_add(field, times_i(field, z), cosine)));
}

/* (log(1 + I z) - log(1 - I z))/(2 I) */
static element_t arctangent(exponentials_t *all, element_t z)
{
    numbers_t *field = all->field;
    if (is_real(field, z))
        return exponentials_atan(all, z);
    element_t above = logarithm(all, element_add(field, field->one, times_i(field, z)));
    element_t below = logarithm(all, element_sub(field, field->one, times_i(field, z)));
    return element_scale(field, over_i(field, element_sub(field, above, below)), 1, 2);
}

/* A circular or hyperbolic function. */
static element_t trigonometric(exponentials_t *all, function_kind kind, element_t z)
{
    numbers_t *field = all->field;
    const bool circular = function_is_circular(kind);
    element_t exponent = circular ? times_i(field, z) : z;
    element_t power = exponential(all, exponent);
    element_t inverse = element_is_zero(element_real_part(field, exponent))
                            ? element_conjugate(field, power)
                            : element_div(field, field->one, power);
    element_t cosine = element_scale(field, element_add(field, power, inverse), 1, 2);
    element_t sine = element_sub(field, power, cosine);
    if (circular)
        sine = over_i(field, sine);
    switch (kind) {
    case FUNCTION_SIN:
    case FUNCTION_SINH:
        return sine;
    case FUNCTION_COS:
    case FUNCTION_COSH:
        return cosine;
    case FUNCTION_COT:
    case FUNCTION_COTH:
        return element_div(field, cosine, sine);
    case FUNCTION_SEC:
    case FUNCTION_SECH:
        return element_div(field, field->one, cosine);
    case FUNCTION_CSC:
    case FUNCTION_CSCH:
        return element_div(field, field->one, sine);
    default:
        return element_div(field, sine, cosine);
    }
}

element_t element_function(exponentials_t *all, function_t function, element_t z)
{
    numbers_t *field = all->field;
    switch (function.kind) {
    case FUNCTION_PI:
        return field->pi;
    case FUNCTION_ROOT:
        return root(all, z, function.index);
    case FUNCTION_CBRT:
        return cube_root(all, z);
    case FUNCTION_ABS:
        return modulus_root(field, z, 1);
    case FUNCTION_EXP:
        return exponential(all, z);
    case FUNCTION_LOG:
        return logarithm(all, z);
    case FUNCTION_LOG10:
        return logarithm_to_base(all, z, 10);
    case FUNCTION_LOG2:
        return logarithm_to_base(all, z, 2);
    case FUNCTION_ASIN:
        return arcsine(all, z);
    case FUNCTION_ACOS:
        return element_sub(field, element_scale(field, field->pi, 1, 2), arcsine(all, z));
    case FUNCTION_ATAN:
        return arctangent(all, z);
    case FUNCTION_ASINH:
        return times_i(field, arcsine(all, over_i(field, z)));
    default:
        return function_is_special(function.kind) ? element_special(all, function, z)
                                                  : trigonometric(all, function.kind, z);
    }
}
