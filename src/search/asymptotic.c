/* If w(0) = 0, each Taylor coefficient of w(t)/t is a mean of the next one of w over [0, t]. So a
   factor t comes out of both series by a shift, and what cancels at 0 costs no accuracy. */
#include "search/asymptotic.h"

/* So many orders may cancel. The bits keep products of written numbers exact. */
enum { TERMS = 24, BITS = 512 };
/* Beyond this order nothing is known, so that orders never overflow. */
enum { MOST_ORDER = 1 << 20 };

typedef void series_function(arb_poly_t value, const arb_poly_t operand, slong length, slong bits);

void germ_init(germ_t *germ)
{
    *germ = (germ_t){0};
    arb_init(germ->rate);
    arb_poly_init(germ->at);
    arb_poly_init(germ->over);
}

void germ_clear(germ_t *germ)
{
    arb_clear(germ->rate);
    arb_poly_clear(germ->at);
    arb_poly_clear(germ->over);
}

static void set(germ_t *germ, const germ_t *other)
{
    germ->order = other->order;
    germ->length = other->length;
    arb_set(germ->rate, other->rate);
    arb_poly_set(germ->at, other->at);
    arb_poly_set(germ->over, other->over);
}

static void set_constant(germ_t *germ, const arb_t value)
{
    germ->order = 0;
    germ->length = TERMS;
    arb_zero(germ->rate);
    arb_poly_set_arb(germ->at, value);
    arb_poly_set_arb(germ->over, value);
}

/* Division comes last, so that a whole result is exact. */
static void scale_by(germ_t *germ, const fmpz_t numerator, const fmpz_t denominator)
{
    arb_poly_struct *series[] = {germ->at, germ->over};
    for (int s = 0; s < 2; s++)
        for (arb_ptr c = series[s]->coeffs; c < series[s]->coeffs + series[s]->length; c++) {
            arb_mul_fmpz(c, c, numerator, BITS);
            arb_div_fmpz(c, c, denominator, BITS);
        }
}

static void set_one(germ_t *germ)
{
    arb_t one;
    arb_init(one);
    arb_one(one);
    set_constant(germ, one);
    arb_clear(one);
}

static void negate(germ_t *germ)
{
    arb_poly_neg(germ->at, germ->at);
    arb_poly_neg(germ->over, germ->over);
}

/* Takes out the factors t. */
static void normalise(germ_t *germ)
{
    if (!_arb_vec_is_finite(germ->over->coeffs, germ->over->length) ||
        _arb_vec_is_zero(germ->at->coeffs, germ->at->length) || FLINT_ABS(germ->order) > MOST_ORDER)
        germ->length = 0;
    for (; germ->length > 0 && arb_is_zero(germ->at->coeffs); germ->length--, germ->order++) {
        arb_poly_shift_right(germ->at, germ->at, 1);
        arb_poly_shift_right(germ->over, germ->over, 1);
    }
}

/* Puts factors t back. */
static void lower_order(germ_t *germ, slong order, const arb_t span)
{
    arb_poly_t t;
    arb_poly_init(t);
    arb_poly_set_coeff_si(t, 1, 1);
    arb_poly_set_coeff_arb(t, 0, span);
    arb_poly_pow_ui_trunc_binexp(t, t, germ->order - order, germ->length, BITS);
    arb_poly_mullow(germ->over, germ->over, t, germ->length, BITS);
    arb_poly_shift_left(germ->at, germ->at, FLINT_MIN(germ->order - order, TERMS));
    germ->order = order;
    arb_poly_clear(t);
}

/* Rewrites a germ with a greater rate, and any order. What moves into w is exp(-d/t) / t^m, which
   rises from 0 for as long as m t < d. */
static void raise_rate(germ_t *germ, const arb_t rate, slong order, const arb_t span)
{
    arb_t end, power, factor;
    arb_init(end);
    arb_init(power);
    arb_init(factor);
    arb_get_ubound_arf(arb_midref(end), span, BITS);
    arb_sub(factor, rate, germ->rate, BITS);
    arb_div(factor, factor, end, BITS);
    arb_set_si(power, FLINT_MAX(order - germ->order, 0));
    germ->length = germ->length > 0 && arb_gt(factor, power);
    arb_log(power, end, BITS);
    arb_submul_si(factor, power, germ->order - order, BITS);
    arb_neg(factor, factor);
    arb_exp(factor, factor, BITS);
    arb_zero(end);
    arb_union(factor, factor, end, BITS);
    arb_poly_truncate(germ->over, 1);
    arb_poly_scalar_mul(germ->over, germ->over, factor, BITS);
    arb_poly_set(germ->at, germ->over);
    arb_set(germ->rate, rate);
    germ->order = order;
    arb_clear(end);
    arb_clear(power);
    arb_clear(factor);
}

/* Spoils the term. */
static void add(germ_t *sum, germ_t *term, const arb_t span)
{
    if (arb_lt(term->rate, sum->rate))
        raise_rate(term, sum->rate, sum->order, span);
    else if (!arb_eq(term->rate, sum->rate))
        raise_rate(sum, term->rate, term->order, span);
    sum->length = FLINT_MIN(sum->length, term->length);
    if (sum->length == 0)
        return;
    const slong order = FLINT_MIN(sum->order, term->order);
    lower_order(sum, order, span);
    lower_order(term, order, span);
    arb_poly_add_series(sum->at, sum->at, term->at, sum->length, BITS);
    arb_poly_add_series(sum->over, sum->over, term->over, sum->length, BITS);
}

static void multiply(germ_t *product, const germ_t *factor, slong exponent)
{
    product->length = FLINT_MIN(product->length, factor->length);
    if (product->length == 0)
        return;
    arb_poly_t power;
    arb_poly_init(power);
    arb_poly_pow_ui_trunc_binexp(power, factor->at, exponent, product->length, BITS);
    arb_poly_mullow(product->at, product->at, power, product->length, BITS);
    arb_poly_pow_ui_trunc_binexp(power, factor->over, exponent, product->length, BITS);
    arb_poly_mullow(product->over, product->over, power, product->length, BITS);
    arb_poly_clear(power);
    product->order += exponent * factor->order;
    arb_addmul_si(product->rate, factor->rate, exponent, BITS);
    normalise(product);
}

void germ_set_path(germ_t *germ, const fmpq_t centre, const fmpz_t scale, slong order,
                   const arb_t span)
{
    germ_t start;
    germ_init(&start);
    set_one(&start);
    scale_by(&start, fmpq_numref(centre), fmpq_denref(centre));
    set_one(germ);
    scale_by(germ, scale, &(fmpz){1});
    germ->order = order;
    if (!fmpq_is_zero(centre))
        add(germ, &start, span);
    germ_clear(&start);
}

void germ_evaluate(germ_t *value, const poly_t *f, const germ_t *nodes, const arb_t span)
{
    germ_t term;
    germ_init(&term);
    value->length = 0;
    for (slong t = 0; t < f->length; t++) {
        const fmpq *coefficient = f->terms[t].coefficient.re;
        set_one(&term);
        for (slong k = 0; k < f->terms[t].length; k++)
            multiply(&term, nodes + poly_powers(f, t)[k].variable, poly_powers(f, t)[k].exponent);
        scale_by(&term, fmpq_numref(coefficient), fmpq_denref(coefficient));
        if (t == 0)
            set(value, &term);
        else
            add(value, &term, span);
    }
    normalise(value);
    germ_clear(&term);
}

int germ_sign(const germ_t *germ)
{
    if (germ->length == 0 || germ->over->length == 0)
        return 0;
    return arb_is_positive(germ->over->coeffs) - arb_is_negative(germ->over->coeffs);
}

bool germ_vanishes(const germ_t *germ)
{
    return germ->length > 0 && germ->order > 0 && arb_is_zero(germ->rate);
}

/* Applies a function to w, if what it requires holds. */
static void map(germ_t *germ, series_function *function, bool applies)
{
    if (!applies)
        germ->length = 0;
    if (germ->length == 0)
        return;
    function(germ->at, germ->at, germ->length, BITS);
    function(germ->over, germ->over, germ->length, BITS);
    normalise(germ);
}

void germ_invert(germ_t *germ)
{
    germ->order = -germ->order;
    arb_neg(germ->rate, germ->rate);
    map(germ, arb_poly_inv_series, germ_sign(germ) != 0);
}

/* exp(w(t)/t) is exp(w(0)/t) exp((w(t) - w(0))/t). */
static void exponentiate_pole(germ_t *germ)
{
    arb_poly_get_coeff_arb(germ->rate, germ->at, 0);
    arb_poly_shift_right(germ->at, germ->at, 1);
    arb_poly_shift_right(germ->over, germ->over, 1);
    germ->length--;
    germ->order = 0;
    map(germ, arb_poly_exp_series, true);
}

/* (exp(u) + sign exp(-u)) / 2 */
static void take_hyperbolic(germ_t *germ, int sign, const arb_t span)
{
    germ_t mirror;
    germ_init(&mirror);
    set(&mirror, germ);
    negate(&mirror);
    exponentiate_pole(&mirror);
    exponentiate_pole(germ);
    if (sign < 0)
        negate(&mirror);
    add(germ, &mirror, span);
    scale_by(germ, &(fmpz){1}, &(fmpz){2});
    germ_clear(&mirror);
}

static void compose(germ_t *germ, series_function *function, const arb_t span)
{
    if (arb_is_negative(germ->rate)) {
        arb_t zero;
        arb_init(zero);
        raise_rate(germ, zero, 0, span);
        arb_clear(zero);
    }
    if (!arb_is_zero(germ->rate))
        germ->length = 0;
    if (germ->length > 0 && germ->order > 0)
        lower_order(germ, 0, span);
    const bool has_simple_pole = germ->length > 0 && germ->order == -1;
    if (has_simple_pole && function == arb_poly_exp_series)
        exponentiate_pole(germ);
    else if (has_simple_pole && function == arb_poly_sinh_series)
        take_hyperbolic(germ, -1, span);
    else if (has_simple_pole && function == arb_poly_cosh_series)
        take_hyperbolic(germ, 1, span);
    else
        map(germ, function, germ->order == 0);
}

static void set_quotient(germ_t *germ, series_function *above, series_function *below,
                         const arb_t span)
{
    germ_t divisor;
    germ_init(&divisor);
    set(&divisor, germ);
    compose(&divisor, below, span);
    germ_invert(&divisor);
    if (above)
        compose(germ, above, span);
    else
        set_one(germ);
    multiply(germ, &divisor, 1);
    germ_clear(&divisor);
}

/* The odd root of a negative germ is negative. */
static void take_root(germ_t *germ, slong index)
{
    const bool negative = germ_sign(germ) < 0;
    if (negative)
        negate(germ);
    if (germ_sign(germ) == 0 || germ->order % index != 0) {
        germ->length = 0;
        return;
    }
    arb_t exponent;
    arb_init(exponent);
    arb_one(exponent);
    arb_div_si(exponent, exponent, index, BITS);
    arb_poly_pow_arb_series(germ->at, germ->at, exponent, germ->length, BITS);
    arb_poly_pow_arb_series(germ->over, germ->over, exponent, germ->length, BITS);
    arb_clear(exponent);
    germ->order /= index;
    arb_div_si(germ->rate, germ->rate, index, BITS);
    if (negative)
        negate(germ);
    normalise(germ);
}

/* Base 0 stands for e. */
static void take_logarithm(germ_t *germ, ulong base)
{
    map(germ, arb_poly_log_series,
        germ->order == 0 && arb_is_zero(germ->rate) && germ_sign(germ) > 0);
    if (base == 0)
        return;
    arb_t divisor;
    arb_init(divisor);
    arb_log_ui(divisor, base, BITS);
    arb_poly_scalar_div(germ->at, germ->at, divisor, BITS);
    arb_poly_scalar_div(germ->over, germ->over, divisor, BITS);
    arb_clear(divisor);
}

static void set_pi(germ_t *germ)
{
    arb_t pi;
    arb_init(pi);
    arb_const_pi(pi, BITS);
    set_constant(germ, pi);
    arb_clear(pi);
}

bool germ_apply(germ_t *germ, function_t function, const arb_t span)
{
    static series_function *const SERIES[FUNCTION_KINDS] = {
        [FUNCTION_SIN] = arb_poly_sin_series,   [FUNCTION_COS] = arb_poly_cos_series,
        [FUNCTION_ASIN] = arb_poly_asin_series, [FUNCTION_ACOS] = arb_poly_acos_series,
        [FUNCTION_ATAN] = arb_poly_atan_series, [FUNCTION_EXP] = arb_poly_exp_series,
        [FUNCTION_SINH] = arb_poly_sinh_series, [FUNCTION_COSH] = arb_poly_cosh_series};
    const function_kind kind = function.kind;
    const int sign = germ_sign(germ);
    switch (kind) {
    case FUNCTION_PI:
        set_pi(germ);
        break;
    case FUNCTION_ROOT:
        take_root(germ, function.index);
        return sign >= 0;
    case FUNCTION_CBRT:
        take_root(germ, 3);
        break;
    case FUNCTION_ABS:
        if (sign < 0)
            negate(germ);
        germ->length = sign == 0 ? 0 : germ->length;
        break;
    case FUNCTION_TAN:
    case FUNCTION_SEC:
        set_quotient(germ, kind == FUNCTION_TAN ? arb_poly_sin_series : NULL, arb_poly_cos_series,
                     span);
        break;
    case FUNCTION_COT:
    case FUNCTION_CSC:
        set_quotient(germ, kind == FUNCTION_COT ? arb_poly_cos_series : NULL, arb_poly_sin_series,
                     span);
        break;
    case FUNCTION_TANH:
        set_quotient(germ, arb_poly_sinh_series, arb_poly_cosh_series, span);
        break;
    case FUNCTION_LOG:
    case FUNCTION_LOG10:
    case FUNCTION_LOG2:
        take_logarithm(germ, kind == FUNCTION_LOG ? 0 : kind == FUNCTION_LOG2 ? 2 : 10);
        return sign >= 0;
    default:
        compose(germ, SERIES[kind], span);
    }
    return true;
}
