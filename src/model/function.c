/* The table of functions, and their values and derivatives in complex balls. */
#include "model/function.h"

#include "model/special.h"
#include "model/even.h"

typedef void ball_function(acb_t value, const acb_t z, slong precision);

static void pi(acb_t value, const acb_t z, slong precision)
{
    (void)z;
    acb_const_pi(value, precision);
}

/* Arb's root of a ball about zero is not finite, though the function is continuous there. */
static void principal_root(acb_t value, const acb_t z, ulong index, slong precision)
{
    if (index == 2) {
        acb_sqrt(value, z, precision);
    } else if (acb_contains_zero(z)) {
        mag_t size;
        mag_init(size);
        acb_get_mag(size, z);
        mag_root(size, size, index);
        acb_zero(value);
        acb_add_error_mag(value, size);
        mag_clear(size);
    } else if (acb_is_real(z) && arb_is_positive(acb_realref(z))) {
        arb_root_ui(acb_realref(value), acb_realref(z), index, precision);
        arb_zero(acb_imagref(value));
    } else {
        acb_root_ui(value, z, index, precision);
    }
}

/* A ball that meets the negative axis and more holds points of both kinds. */
static void cube_root(acb_t value, const acb_t z, slong precision)
{
    const bool real = acb_is_real(z);
    if (!arb_contains_zero(acb_imagref(z)) || arb_is_positive(acb_realref(z))) {
        principal_root(value, z, 3, precision);
    } else if (real && arb_is_negative(acb_realref(z))) {
        acb_neg(value, z);
        principal_root(value, value, 3, precision);
        acb_neg(value, value);
    } else {
        acb_t whole;
        acb_init(whole);
        arb_add_error(acb_realref(whole), acb_realref(z));
        arb_add_error(acb_imagref(whole), acb_imagref(z));
        principal_root(value, whole, 3, precision);
        acb_clear(whole);
    }
    if (real)
        arb_zero(acb_imagref(value));
}

static void modulus(acb_t value, const acb_t z, slong precision)
{
    acb_abs(acb_realref(value), z, precision);
    arb_zero(acb_imagref(value));
}

static void conjugate(acb_t value, const acb_t z, slong precision)
{
    acb_set_round(value, z, precision);
    acb_conj(value, value);
}

static void real_part(acb_t value, const acb_t z, slong precision)
{
    acb_set_round_arb(value, acb_realref(z), precision);
}

static void imaginary_part(acb_t value, const acb_t z, slong precision)
{
    acb_set_round_arb(value, acb_imagref(z), precision);
}

static void argument(acb_t value, const acb_t z, slong precision)
{
    acb_log(value, z, precision);
    if (acb_is_finite(value))
        imaginary_part(value, value, precision);
}

static void logarithm(acb_t value, const acb_t z, ulong base, slong precision)
{
    arb_t divisor;
    arb_init(divisor);
    arb_log_ui(divisor, base, precision);
    acb_log(value, z, precision);
    acb_div_arb(value, value, divisor, precision);
    arb_clear(divisor);
}

static void common_logarithm(acb_t value, const acb_t z, slong precision)
{
    logarithm(value, z, 10, precision);
}

static void binary_logarithm(acb_t value, const acb_t z, slong precision)
{
    logarithm(value, z, 2, precision);
}

static const struct {
    const char *name;
    ball_function *evaluate;
} FUNCTIONS[FUNCTION_KINDS] = {
    [FUNCTION_PI] = {"pi", pi},
    [FUNCTION_ROOT] = {"sqrt", NULL},
    [FUNCTION_CBRT] = {"cbrt", cube_root},
    [FUNCTION_ABS] = {"abs", modulus},
    [FUNCTION_SIN] = {"sin", acb_sin},
    [FUNCTION_COS] = {"cos", acb_cos},
    [FUNCTION_TAN] = {"tan", acb_tan},
    [FUNCTION_COT] = {"cot", acb_cot},
    [FUNCTION_SEC] = {"sec", acb_sec},
    [FUNCTION_CSC] = {"csc", acb_csc},
    [FUNCTION_EXP] = {"exp", acb_exp},
    [FUNCTION_LOG] = {"log", acb_log},
    [FUNCTION_LOG10] = {"log10", common_logarithm},
    [FUNCTION_LOG2] = {"log2", binary_logarithm},
    [FUNCTION_ASIN] = {"asin", acb_asin},
    [FUNCTION_ACOS] = {"acos", acb_acos},
    [FUNCTION_ATAN] = {"atan", acb_atan},
    [FUNCTION_SINH] = {"sinh", acb_sinh},
    [FUNCTION_COSH] = {"cosh", acb_cosh},
    [FUNCTION_TANH] = {"tanh", acb_tanh},
    [FUNCTION_COTH] = {"coth", acb_coth},
    [FUNCTION_SECH] = {"sech", acb_sech},
    [FUNCTION_CSCH] = {"csch", acb_csch},
    [FUNCTION_ASINH] = {"asinh", acb_asinh},
    [FUNCTION_ERF] = {"erf", NULL},
    [FUNCTION_ERFC] = {"erfc", NULL},
    [FUNCTION_LAMBERTW] = {"lambertw", NULL},
    [FUNCTION_RGAMMA] = {"rgamma", NULL},
    [FUNCTION_GAMMA] = {"gamma", NULL},
    [FUNCTION_DIGAMMA] = {"digamma", NULL},
    [FUNCTION_POLYGAMMA] = {"polygamma", NULL},
    [FUNCTION_LGAMMA] = {"lgamma", NULL},
    [FUNCTION_BESSELJ] = {"besselj", NULL},
    [FUNCTION_BESSELY] = {"bessely", NULL},
    [FUNCTION_BESSELI] = {"besseli", NULL},
    [FUNCTION_BESSELK] = {"besselk", NULL},
    [FUNCTION_CONJ] = {"conj", conjugate},
    [FUNCTION_RE] = {"re", real_part},
    [FUNCTION_IM] = {"im", imaginary_part},
    [FUNCTION_ARG] = {"arg", argument},
    [FUNCTION_ATAN2] = {"atan2", argument},
    [FUNCTION_EVEN_ATANH] = {"even_atanh", NULL},
    [FUNCTION_EVEN_COSH] = {"even_cosh", NULL},
    [FUNCTION_EVEN_SINH] = {"even_sinh", NULL},
};

const char *function_name(function_kind kind)
{
    return FUNCTIONS[kind].name;
}

void function_add_order(text_t *text, function_t function)
{
    if (function.order.denominator > 1)
        text_printf(text, "%d/%d, ", (int)function.order.numerator,
                    (int)function.order.denominator);
    else if (function.order.denominator == 1)
        text_printf(text, "%d, ", (int)function.order.numerator);
}

void function_acb(acb_t value, function_t function, const acb_t z, slong precision)
{
    acb_t operand;
    acb_init(operand);
    acb_set(operand, z);
    if (function.kind == FUNCTION_ROOT)
        principal_root(value, operand, function.index, precision);
    else if (function_is_special(function.kind))
        special_acb(value, function, operand, precision);
    else if (function_is_even_form(function.kind))
        even_acb(value, function.kind, false, operand, precision);
    else
        FUNCTIONS[function.kind].evaluate(value, operand, precision);
    acb_clear(operand);
}

static void evaluate_kind(acb_t value, function_kind kind, const acb_t z, slong precision)
{
    function_acb(value, (function_t){.kind = kind}, z, precision);
}

/* sign f(z) g(z) */
static void signed_product(acb_t value, int sign, function_kind f, function_kind g, const acb_t z,
                           slong precision)
{
    acb_t factor;
    acb_init(factor);
    evaluate_kind(factor, g, z, precision);
    evaluate_kind(value, f, z, precision);
    acb_mul(value, value, factor, precision);
    acb_mul_si(value, value, sign, precision);
    acb_clear(factor);
}

/* 1 + sign z^2 */
static void one_plus_square(acb_t value, int sign, const acb_t z, slong precision)
{
    acb_sqr(value, z, precision);
    acb_mul_si(value, value, sign, precision);
    acb_add_ui(value, value, 1, precision);
}

/* It is zero for other functions. */
static void differentiate_hyperbolic(acb_t slope, function_kind kind, const acb_t z,
                                     slong precision)
{
    switch (kind) {
    case FUNCTION_SINH:
        acb_cosh(slope, z, precision);
        break;
    case FUNCTION_COSH:
        acb_sinh(slope, z, precision);
        break;
    case FUNCTION_TANH:
        signed_product(slope, 1, FUNCTION_SECH, FUNCTION_SECH, z, precision);
        break;
    case FUNCTION_COTH:
        signed_product(slope, -1, FUNCTION_CSCH, FUNCTION_CSCH, z, precision);
        break;
    case FUNCTION_SECH:
        signed_product(slope, -1, FUNCTION_SECH, FUNCTION_TANH, z, precision);
        break;
    case FUNCTION_CSCH:
        signed_product(slope, -1, FUNCTION_CSCH, FUNCTION_COTH, z, precision);
        break;
    case FUNCTION_ASINH:
        one_plus_square(slope, 1, z, precision);
        acb_rsqrt(slope, slope, precision);
        break;
    default:
        acb_zero(slope);
    }
}

/* The slope is not z. */
static void differentiate(acb_t slope, function_t function, const acb_t z, slong precision)
{
    switch (function.kind) {
    case FUNCTION_ROOT:
    case FUNCTION_CBRT:
    case FUNCTION_ABS:
        function_acb(slope, function, z, precision);
        acb_div(slope, slope, z, precision);
        if (function.kind != FUNCTION_ABS)
            acb_div_si(slope, slope, function.kind == FUNCTION_ROOT ? function.index : 3,
                       precision);
        break;
    case FUNCTION_SIN:
        acb_cos(slope, z, precision);
        break;
    case FUNCTION_COS:
        acb_sin(slope, z, precision);
        acb_neg(slope, slope);
        break;
    case FUNCTION_TAN:
        signed_product(slope, 1, FUNCTION_SEC, FUNCTION_SEC, z, precision);
        break;
    case FUNCTION_COT:
        signed_product(slope, -1, FUNCTION_CSC, FUNCTION_CSC, z, precision);
        break;
    case FUNCTION_SEC:
        signed_product(slope, 1, FUNCTION_SEC, FUNCTION_TAN, z, precision);
        break;
    case FUNCTION_CSC:
        signed_product(slope, -1, FUNCTION_CSC, FUNCTION_COT, z, precision);
        break;
    case FUNCTION_EXP:
        acb_exp(slope, z, precision);
        break;
    case FUNCTION_LOG:
        acb_inv(slope, z, precision);
        break;
    case FUNCTION_LOG10:
    case FUNCTION_LOG2:
        acb_zero(slope);
        arb_const_e(acb_realref(slope), precision);
        function_acb(slope, function, slope, precision);
        acb_div(slope, slope, z, precision);
        break;
    case FUNCTION_ASIN:
    case FUNCTION_ACOS:
        one_plus_square(slope, -1, z, precision);
        acb_rsqrt(slope, slope, precision);
        if (function.kind == FUNCTION_ACOS)
            acb_neg(slope, slope);
        break;
    case FUNCTION_ATAN:
        one_plus_square(slope, 1, z, precision);
        acb_inv(slope, slope, precision);
        break;
    case FUNCTION_CONJ:
    case FUNCTION_RE:
        acb_one(slope);
        break;
    default:
        differentiate_hyperbolic(slope, function.kind, z, precision);
    }
}

void function_slope_acb(acb_t slope, function_t function, const acb_t z, slong precision)
{
    acb_t result;
    acb_init(result);
    if (function_is_even_form(function.kind))
        even_acb(result, function.kind, true, z, precision);
    else
        (function_is_special(function.kind) ? special_slope_acb : differentiate)(result, function,
                                                                                 z, precision);
    acb_swap(slope, result);
    acb_clear(result);
}
