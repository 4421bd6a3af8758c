/* The elementary functions of asymptotic expansions.

   An addition theorem takes out the constant and the infinite terms of the operand. What is left
   tends to 0, and goes into a Taylor polynomial with Lagrange's remainder. */
#include "interval/function.h"
#include "search/asymptotic.h"

/* Series about 0 with rational coefficients. */
typedef enum {
    TAYLOR_EXP,
    TAYLOR_LOG,
    TAYLOR_POWER,
    TAYLOR_SIN,
    TAYLOR_COS,
    TAYLOR_ATAN
} taylor_kind;

/* The logarithm and the power are of 1 + s. */
typedef struct {
    taylor_kind kind;
    fmpq exponent; /* of the power */
} taylor_t;

static void add_fraction(asymptotic_t *sum, asymptotics_t *setting, const fmpq_t fraction)
{
    poly_t c = {0};
    fmpq_set(poly_push(&c, NULL, 0)->re, fraction);
    poly_normalise(&c);
    asymptotic_add_term(sum, setting, &c, NULL);
    poly_clear(&c);
}

static void add_ball(asymptotic_t *sum, asymptotics_t *setting, const arb_t ball)
{
    poly_t c = {0};
    coefficient_set_ball(&c, &setting->scales, ball);
    asymptotic_add_term(sum, setting, &c, NULL);
    sum->is_unknown |= !arb_is_finite(ball);
    poly_clear(&c);
}

/* Multiplies by a coefficient, and by a monomial unless that is NULL. */
static void multiply_by_term(asymptotic_t *a, asymptotics_t *setting, const poly_t *coefficient,
                             const poly_t *exponent)
{
    asymptotic_t factor = {0};
    asymptotic_add_term(&factor, setting, coefficient, exponent);
    asymptotic_mul(a, setting, &factor);
    asymptotic_clear(&factor);
}

static void multiply_by_fraction(asymptotic_t *a, asymptotics_t *setting, slong numerator,
                                 slong denominator)
{
    poly_t c = {0};
    fmpq_set_si(poly_push(&c, NULL, 0)->re, numerator, denominator);
    multiply_by_term(a, setting, &c, NULL);
    poly_clear(&c);
}

/* Coefficient k; for a circular function, without its factor 0, 1 or -1. */
static void taylor_size(fmpq_t c, const taylor_t *taylor, slong k)
{
    fmpq_one(c);
    if (taylor->kind == TAYLOR_LOG || taylor->kind == TAYLOR_ATAN) {
        fmpq_set_si(c,
                    k == 0                                     ? 0
                    : taylor->kind == TAYLOR_LOG && k % 2 == 0 ? -1
                                                               : 1,
                    FLINT_MAX(k, 1));
        return;
    }
    fmpq_t factor;
    fmpq_init(factor);
    for (slong j = 0; j < k; j++) {
        fmpq_sub_si(factor, &taylor->exponent, j);
        if (taylor->kind == TAYLOR_POWER)
            fmpq_mul(c, c, factor);
        fmpq_div_fmpz(c, c, &(const fmpz){j + 1});
    }
    fmpq_clear(factor);
}

static void taylor_coefficient(fmpq_t c, const taylor_t *taylor, slong k)
{
    static const slong SINE[] = {0, 1, 0, -1};
    taylor_size(c, taylor, k);
    if (taylor->kind >= TAYLOR_SIN)
        fmpq_mul_si(c, c, SINE[(k + (taylor->kind == TAYLOR_COS)) % 4]);
}

/* Replaces a ball of arguments by one of derivative k over k! there. That of atan is at most 1/k in
   size. */
static void taylor_remainder(arb_t ball, const taylor_t *taylor, slong k)
{
    fmpq_t c;
    fmpq_init(c);
    if (taylor->kind == TAYLOR_EXP) {
        arb_exp(ball, ball, SCALE_BITS);
    } else if (taylor->kind < TAYLOR_SIN) {
        fmpq_sub_si(c, &taylor->exponent, k);
        arb_add_ui(ball, ball, 1, SCALE_BITS);
        if (!arb_is_positive(ball))
            arb_indeterminate(ball);
        arb_pow_fmpq(ball, ball, c, SCALE_BITS);
    } else {
        arb_zero(ball);
        mag_one(arb_radref(ball));
    }
    taylor_size(c, taylor, k);
    arb_mul_fmpz(ball, ball, fmpq_numref(c), SCALE_BITS);
    arb_div_fmpz(ball, ball, fmpq_denref(c), SCALE_BITS);
    fmpq_clear(c);
}

/* Encloses the numbers between 0 and the values of s. */
static void enclose_from_zero(arb_t ball, asymptotics_t *setting, const asymptotic_t *s)
{
    arb_t zero;
    arb_init(zero);
    asymptotic_enclose(ball, setting, s);
    arb_union(ball, ball, zero, SCALE_BITS);
    arb_clear(zero);
}

/* Replaces s, which tends to 0, by a function of it, with Horner's rule. */
static void compose(asymptotic_t *s, asymptotics_t *setting, taylor_kind kind, fmpq exponent)
{
    const taylor_t taylor = {kind, exponent};
    const slong order = s->length == 0 ? 1 : setting->most_terms;
    asymptotic_t value = {0};
    arb_t ball;
    fmpq_t c;
    arb_init(ball);
    fmpq_init(c);
    enclose_from_zero(ball, setting, s);
    taylor_remainder(ball, &taylor, order);
    add_ball(&value, setting, ball);
    for (slong k = order - 1; k >= 0; k--) {
        asymptotic_mul(&value, setting, s);
        taylor_coefficient(c, &taylor, k);
        add_fraction(&value, setting, c);
    }
    asymptotic_clear(s);
    *s = value;
    arb_clear(ball);
    fmpq_clear(c);
}

static void compose_plain(asymptotic_t *s, asymptotics_t *setting, taylor_kind kind)
{
    compose(s, setting, kind, (fmpq){0, 1});
}

/* Moves the first term of an expansion to `term`, which is zero. */
static void take_first(asymptotic_term_t *term, asymptotic_t *a)
{
    *term = a->terms[0];
    memmove(a->terms, a->terms + 1, --a->length * sizeof *a->terms);
}

static int first_trend(asymptotics_t *setting, const asymptotic_t *a)
{
    return a->length == 0 ? -1 : scales_trend(&setting->scales, &a->terms->exponent);
}

/* Takes the constant term of an expansion that has no infinite one. */
static poly_t take_constant(asymptotic_t *a, asymptotics_t *setting)
{
    asymptotic_term_t term = {0};
    if (first_trend(setting, a) == 0)
        take_first(&term, a);
    a->is_unknown |= first_trend(setting, a) != -1;
    poly_clear(&term.exponent);
    return term.coefficient;
}

/* Writes a as c m (1 + s), and leaves s in it. If the sign of a is not this one, a becomes unknown.
 */
static asymptotic_term_t factor_out(asymptotic_t *a, asymptotics_t *setting, int sign)
{
    asymptotic_term_t first = {0}, inverse = {0};
    a->is_unknown |= sign == 0 || sign == SIGN_UNKNOWN || asymptotic_sign(setting, a) != sign;
    if (a->is_unknown)
        return first;
    take_first(&first, a);
    poly_set(&inverse.coefficient, &first.coefficient);
    coefficient_invert(&inverse.coefficient, &setting->scales);
    poly_append(&inverse.exponent, &first.exponent, -1);
    poly_normalise(&inverse.exponent);
    multiply_by_term(a, setting, &inverse.coefficient, &inverse.exponent);
    poly_clear(&inverse.coefficient);
    poly_clear(&inverse.exponent);
    return first;
}

/* The inverse for index -1, and otherwise the root of a function that is positive or 0. */
static void take_root(asymptotic_t *a, asymptotics_t *setting, int32_t index)
{
    const int sign = asymptotic_sign(setting, a);
    if (sign == 0 && index > 0)
        return;
    asymptotic_term_t first = factor_out(a, setting, index > 0 ? 1 : sign);
    number_t exponent;
    number_init(&exponent);
    fmpq_set_si(exponent.re, index > 0 ? 1 : -1, abs(index));
    if (!a->is_unknown) {
        compose(a, setting, TAYLOR_POWER, *exponent.re);
        poly_scale(&first.exponent, &exponent);
        if (index > 0)
            coefficient_apply(&first.coefficient, &setting->scales,
                              (function_t){FUNCTION_ROOT, index});
        else
            coefficient_invert(&first.coefficient, &setting->scales);
        multiply_by_term(a, setting, &first.coefficient, &first.exponent);
    }
    number_clear(&exponent);
    poly_clear(&first.coefficient);
    poly_clear(&first.exponent);
}

void asymptotic_invert(asymptotic_t *a, asymptotics_t *setting)
{
    take_root(a, setting, -1);
}

static void take_exponential(asymptotic_t *a, asymptotics_t *setting)
{
    poly_t exponent = {0};
    while (!a->is_unknown && first_trend(setting, a) == 1) {
        asymptotic_term_t term;
        take_first(&term, a);
        const slong scale = scales_include(&setting->scales, &term.exponent);
        a->is_unknown = scale < 0;
        poly_set_variable(&term.exponent, FLINT_MAX(scale, 0));
        poly_mul(&term.exponent, &term.exponent, &term.coefficient);
        poly_append(&exponent, &term.exponent, 1);
        poly_clear(&term.coefficient);
        poly_clear(&term.exponent);
    }
    poly_normalise(&exponent);
    poly_t c = take_constant(a, setting);
    coefficient_apply(&c, &setting->scales, (function_t){.kind = FUNCTION_EXP});
    compose_plain(a, setting, TAYLOR_EXP);
    multiply_by_term(a, setting, &c, &exponent);
    poly_clear(&c);
    poly_clear(&exponent);
}

/* The slowest scale is no monomial. With L = log(1/t), it lies between 0 and sqrt(L). */
static void take_logarithm(asymptotic_t *a, asymptotics_t *setting)
{
    scales_t *scales = &setting->scales;
    asymptotic_term_t first = factor_out(a, setting, 1);
    compose_plain(a, setting, TAYLOR_LOG);
    coefficient_apply(&first.coefficient, scales, (function_t){.kind = FUNCTION_LOG});
    asymptotic_add_term(a, setting, &first.coefficient, NULL);
    poly_t share = {0}, monomial = {0};
    for (slong scale;
         (scale = scales_take_fastest(&first.coefficient, &first.exponent, scales)) >= 0;) {
        poly_set(&monomial, &scales->symbols[scale - SCALE_LOG_LOG].exponent);
        if (scale == SCALE_LOG_LOG) {
            arb_t unit;
            arb_init(unit);
            arb_unit_interval(unit);
            coefficient_set_ball(&share, scales, unit);
            coefficient_mul(&first.coefficient, scales, &first.coefficient, &share);
            poly_set_variable(&monomial, SCALE_LOG_LOG);
            fmpq_set_si(monomial.terms->coefficient.re, 1, 2);
            arb_clear(unit);
        }
        asymptotic_add_term(a, setting, &first.coefficient, &monomial);
    }
    poly_clear(&share);
    poly_clear(&monomial);
    poly_clear(&first.coefficient);
    poly_clear(&first.exponent);
}

/* Replaces an operand by one ball for all values of a function of it. This needs only the operand's
   sign and a bound of its inverse, if it tends to infinity. */
static void bound_by_intervals(asymptotic_t *a, asymptotics_t *setting, function_t function)
{
    arb_t ball;
    arb_init(ball);
    const int sign = asymptotic_sign(setting, a);
    interval_t x = INTERVAL_WHOLE;
    if (!a->is_unknown && first_trend(setting, a) == 1 && abs(sign) == 1) {
        asymptotic_invert(a, setting);
        asymptotic_enclose(ball, setting, a);
        x.low = interval_inverse(
                    interval_make(0, interval_magnitude(interval_from_arb(ball)) + DBL_MIN))
                    .low;
        x = sign > 0 ? x : interval_neg(x);
    } else {
        asymptotic_enclose(ball, setting, a);
        x = interval_from_arb(ball);
    }
    const interval_t value = interval_function(NULL, function, x);
    asymptotic_clear(a);
    a->is_unknown = interval_is_empty(value) || !isfinite(interval_magnitude(value));
    if (!a->is_unknown) {
        arb_t high;
        arb_init(high);
        arb_set_d(ball, value.low);
        arb_set_d(high, value.high);
        arb_union(ball, ball, high, SCALE_BITS);
        add_ball(a, setting, ball);
        arb_clear(high);
    }
    arb_clear(ball);
}

static bool is_bounded(asymptotics_t *setting, const asymptotic_t *a)
{
    return !a->is_unknown && first_trend(setting, a) <= 0;
}

/* f(c + s) = f(c) cos(s) + f'(c) sin(s), for the sine and the cosine. */
static void take_sinusoid(asymptotic_t *a, asymptotics_t *setting, bool is_sine)
{
    poly_t c = take_constant(a, setting), slope = {0};
    asymptotic_t odd = {0};
    asymptotic_set(&odd, a);
    poly_set(&slope, &c);
    coefficient_apply(&c, &setting->scales,
                      (function_t){.kind = is_sine ? FUNCTION_SIN : FUNCTION_COS});
    coefficient_apply(&slope, &setting->scales,
                      (function_t){.kind = is_sine ? FUNCTION_COS : FUNCTION_SIN});
    compose_plain(a, setting, TAYLOR_COS);
    compose_plain(&odd, setting, TAYLOR_SIN);
    multiply_by_term(a, setting, &c, NULL);
    multiply_by_term(&odd, setting, &slope, NULL);
    asymptotic_add(a, setting, &odd, is_sine ? 1 : -1);
    asymptotic_clear(&odd);
    poly_clear(&c);
    poly_clear(&slope);
}

static void add_half_pi(asymptotic_t *a, asymptotics_t *setting, slong sign)
{
    poly_t c = {0};
    coefficient_apply(&c, &setting->scales, (function_t){.kind = FUNCTION_PI});
    fmpq_set_si(c.terms->coefficient.re, sign, 2);
    asymptotic_add_term(a, setting, &c, NULL);
    poly_clear(&c);
}

/* atan(u) = +-pi/2 - atan(1/u), and atan(c + s) = atan(c) + atan(s / (1 + c (c + s))) while that
   divisor is positive. */
static void take_arctangent(asymptotic_t *a, asymptotics_t *setting)
{
    if (!is_bounded(setting, a)) {
        const int sign = asymptotic_sign(setting, a);
        asymptotic_invert(a, setting);
        a->is_unknown |= first_trend(setting, a) != -1;
        multiply_by_fraction(a, setting, -1, 1);
        compose_plain(a, setting, TAYLOR_ATAN);
        add_half_pi(a, setting, sign);
        return;
    }
    asymptotic_t divisor = {0};
    asymptotic_set(&divisor, a);
    poly_t c = take_constant(a, setting);
    multiply_by_term(&divisor, setting, &c, NULL);
    add_fraction(&divisor, setting, &(const fmpq){1, 1});
    divisor.is_unknown |= asymptotic_sign(setting, &divisor) != 1;
    asymptotic_invert(&divisor, setting);
    asymptotic_mul(a, setting, &divisor);
    compose_plain(a, setting, TAYLOR_ATAN);
    coefficient_apply(&c, &setting->scales, (function_t){.kind = FUNCTION_ATAN});
    asymptotic_add_term(a, setting, &c, NULL);
    asymptotic_clear(&divisor);
    poly_clear(&c);
}

/* asin(u) = 2 atan(u / (1 + sqrt(1 - u^2))) */
static void take_arcsine(asymptotic_t *a, asymptotics_t *setting)
{
    asymptotic_t divisor = {0};
    asymptotic_set(&divisor, a);
    multiply_by_fraction(&divisor, setting, -1, 1);
    asymptotic_mul(&divisor, setting, a);
    add_fraction(&divisor, setting, &(const fmpq){1, 1});
    asymptotic_apply(&divisor, setting, (function_t){FUNCTION_ROOT, 2});
    add_fraction(&divisor, setting, &(const fmpq){1, 1});
    asymptotic_invert(&divisor, setting);
    asymptotic_mul(a, setting, &divisor);
    take_arctangent(a, setting);
    multiply_by_fraction(a, setting, 2, 1);
    asymptotic_clear(&divisor);
}

/* (exp(u) + sign exp(-u)) / 2 */
static void take_hyperbolic(asymptotic_t *a, asymptotics_t *setting, slong sign)
{
    asymptotic_t mirror = {0};
    asymptotic_add(&mirror, setting, a, -1);
    take_exponential(&mirror, setting);
    take_exponential(a, setting);
    asymptotic_add(a, setting, &mirror, sign);
    multiply_by_fraction(a, setting, 1, 2);
    asymptotic_clear(&mirror);
}

/* The numerator is 1 if `above` is FUNCTION_KINDS. */
static void take_quotient(asymptotic_t *a, asymptotics_t *setting, function_kind above,
                          function_kind below)
{
    asymptotic_t numerator = {0};
    asymptotic_set(&numerator, a);
    asymptotic_apply(a, setting, (function_t){.kind = below});
    asymptotic_invert(a, setting);
    if (above != FUNCTION_KINDS) {
        asymptotic_apply(&numerator, setting, (function_t){.kind = above});
        asymptotic_mul(a, setting, &numerator);
    }
    asymptotic_clear(&numerator);
}

static void divide_by_logarithm(asymptotic_t *a, asymptotics_t *setting, slong base)
{
    poly_t c = {0};
    poly_set_si(&c, base, 0);
    coefficient_apply(&c, &setting->scales, (function_t){.kind = FUNCTION_LOG});
    coefficient_invert(&c, &setting->scales);
    multiply_by_term(a, setting, &c, NULL);
    poly_clear(&c);
}

/* For any function that is smooth at c: f(c + s) = f(c) + f'(c + h s) s, with 0 <= h <= 1. */
static void take_mean_value(asymptotic_t *a, asymptotics_t *setting, function_t function)
{
    poly_t c = take_constant(a, setting), slope = {0};
    acb_t z;
    arb_t centre;
    acb_init(z);
    arb_init(centre);
    enclose_from_zero(acb_realref(z), setting, a);
    coefficient_get_ball(centre, &setting->scales, &c);
    acb_add_arb(z, z, centre, SCALE_BITS);
    function_slope_acb(z, function, z, SCALE_BITS);
    coefficient_set_ball(&slope, &setting->scales, acb_realref(z));
    a->is_unknown |= a->length > 0 && !(acb_is_real(z) && acb_is_finite(z));
    multiply_by_term(a, setting, &slope, NULL);
    coefficient_apply(&c, &setting->scales, function);
    asymptotic_add_term(a, setting, &c, NULL);
    acb_clear(z);
    arb_clear(centre);
    poly_clear(&c);
    poly_clear(&slope);
}

static void apply_formula(asymptotic_t *a, asymptotics_t *setting, function_t function)
{
    const function_kind kind = function.kind;
    const int sign =
        kind == FUNCTION_ABS || kind == FUNCTION_CBRT ? asymptotic_sign(setting, a) : 1;
    a->is_unknown |= sign == SIGN_UNKNOWN;
    if (sign < 0)
        multiply_by_fraction(a, setting, -1, 1);
    switch (kind) {
    case FUNCTION_ABS:
        break;
    case FUNCTION_ROOT:
    case FUNCTION_CBRT:
        take_root(a, setting, kind == FUNCTION_ROOT ? function.index : 3);
        multiply_by_fraction(a, setting, sign < 0 ? -1 : 1, 1);
        break;
    case FUNCTION_EXP:
        take_exponential(a, setting);
        break;
    case FUNCTION_LOG:
    case FUNCTION_LOG10:
    case FUNCTION_LOG2:
        take_logarithm(a, setting);
        if (kind != FUNCTION_LOG)
            divide_by_logarithm(a, setting, kind == FUNCTION_LOG2 ? 2 : 10);
        break;
    case FUNCTION_SIN:
    case FUNCTION_COS:
        take_sinusoid(a, setting, kind == FUNCTION_SIN);
        break;
    case FUNCTION_TAN:
    case FUNCTION_SEC:
        take_quotient(a, setting, kind == FUNCTION_TAN ? FUNCTION_SIN : FUNCTION_KINDS,
                      FUNCTION_COS);
        break;
    case FUNCTION_COT:
    case FUNCTION_CSC:
        take_quotient(a, setting, kind == FUNCTION_COT ? FUNCTION_COS : FUNCTION_KINDS,
                      FUNCTION_SIN);
        break;
    case FUNCTION_SINH:
    case FUNCTION_COSH:
        take_hyperbolic(a, setting, kind == FUNCTION_COSH ? 1 : -1);
        break;
    case FUNCTION_TANH:
        take_quotient(a, setting, FUNCTION_SINH, FUNCTION_COSH);
        break;
    case FUNCTION_ATAN:
        take_arctangent(a, setting);
        break;
    case FUNCTION_ASIN:
    case FUNCTION_ACOS:
        take_arcsine(a, setting);
        multiply_by_fraction(a, setting, kind == FUNCTION_ACOS ? -1 : 1, 1);
        if (kind == FUNCTION_ACOS)
            add_half_pi(a, setting, 1);
        break;
    default:
        take_mean_value(a, setting, function);
    }
}

void asymptotic_apply(asymptotic_t *a, asymptotics_t *setting, function_t function)
{
    if (function.kind == FUNCTION_PI) {
        add_half_pi(a, setting, 2);
        return;
    }
    asymptotic_truncate(a, setting, setting->most_terms);
    asymptotic_t value = {0};
    asymptotic_set(&value, a);
    if (!value.is_unknown)
        apply_formula(&value, setting, function);
    asymptotic_truncate(&value, setting, setting->most_terms);
    if (value.is_unknown)
        bound_by_intervals(a, setting, function);
    else
        asymptotic_set(a, &value);
    asymptotic_clear(&value);
}
