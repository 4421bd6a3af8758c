/* Arithmetic and elementary functions on asymptotic expansions.

   If w(0) = 0, each Taylor coefficient of w(t)/t is a mean of the next one of w over [0, t]. So a
   factor t comes out of both series by a shift, and what cancels at 0 costs no accuracy. */
#include "search/asymptotic.h"

/* So many orders may cancel. The bits keep products of written numbers exact. */
enum { TERMS = 24, BITS = 512 };
/* Beyond this order nothing is known, so that orders never overflow. */
enum { MOST_ORDER = 1 << 20 };

typedef void series_function(arb_poly_t value, const arb_poly_t operand, slong length, slong bits);

void asymptotic_init(asymptotic_t *series)
{
    *series = (asymptotic_t){0};
    arb_init(series->rate);
    arb_poly_init(series->at);
    arb_poly_init(series->over);
}

void asymptotic_clear(asymptotic_t *series)
{
    arb_clear(series->rate);
    arb_poly_clear(series->at);
    arb_poly_clear(series->over);
}

static void set(asymptotic_t *series, const asymptotic_t *other)
{
    series->order = other->order;
    series->length = other->length;
    arb_set(series->rate, other->rate);
    arb_poly_set(series->at, other->at);
    arb_poly_set(series->over, other->over);
}

static void set_constant(asymptotic_t *series, const arb_t value)
{
    series->order = 0;
    series->length = TERMS;
    arb_zero(series->rate);
    arb_poly_set_arb(series->at, value);
    arb_poly_set_arb(series->over, value);
}

/* Division comes last, so that a whole result is exact. */
static void scale_by(asymptotic_t *series, const fmpz_t numerator, const fmpz_t denominator)
{
    arb_poly_struct *both[] = {series->at, series->over};
    for (int s = 0; s < 2; s++)
        for (arb_ptr c = both[s]->coeffs; c < both[s]->coeffs + both[s]->length; c++) {
            arb_mul_fmpz(c, c, numerator, BITS);
            arb_div_fmpz(c, c, denominator, BITS);
        }
}

static void set_one(asymptotic_t *series)
{
    arb_t one;
    arb_init(one);
    arb_one(one);
    set_constant(series, one);
    arb_clear(one);
}

static void negate(asymptotic_t *series)
{
    arb_poly_neg(series->at, series->at);
    arb_poly_neg(series->over, series->over);
}

/* Takes out the factors t. */
static void normalise(asymptotic_t *series)
{
    if (!_arb_vec_is_finite(series->over->coeffs, series->over->length) ||
        _arb_vec_is_zero(series->at->coeffs, series->at->length) ||
        FLINT_ABS(series->order) > MOST_ORDER)
        series->length = 0;
    for (; series->length > 0 && arb_is_zero(series->at->coeffs);
         series->length--, series->order++) {
        arb_poly_shift_right(series->at, series->at, 1);
        arb_poly_shift_right(series->over, series->over, 1);
    }
}

/* Puts factors t back. */
static void lower_order(asymptotic_t *series, slong order, const arb_t span)
{
    arb_poly_t t;
    arb_poly_init(t);
    arb_poly_set_coeff_si(t, 1, 1);
    arb_poly_set_coeff_arb(t, 0, span);
    arb_poly_pow_ui_trunc_binexp(t, t, series->order - order, series->length, BITS);
    arb_poly_mullow(series->over, series->over, t, series->length, BITS);
    arb_poly_shift_left(series->at, series->at, FLINT_MIN(series->order - order, TERMS));
    series->order = order;
    arb_poly_clear(t);
}

/* Rewrites an expansion with a greater rate, and any order. What moves into w is exp(-d/t) / t^m,
   which rises from 0 for as long as m t < d. */
static void raise_rate(asymptotic_t *series, const arb_t rate, slong order, const arb_t span)
{
    arb_t end, power, factor;
    arb_init(end);
    arb_init(power);
    arb_init(factor);
    arb_get_ubound_arf(arb_midref(end), span, BITS);
    arb_sub(factor, rate, series->rate, BITS);
    arb_div(factor, factor, end, BITS);
    arb_set_si(power, FLINT_MAX(order - series->order, 0));
    series->length = series->length > 0 && arb_gt(factor, power);
    arb_log(power, end, BITS);
    arb_submul_si(factor, power, series->order - order, BITS);
    arb_neg(factor, factor);
    arb_exp(factor, factor, BITS);
    arb_zero(end);
    arb_union(factor, factor, end, BITS);
    arb_poly_truncate(series->over, 1);
    arb_poly_scalar_mul(series->over, series->over, factor, BITS);
    arb_poly_set(series->at, series->over);
    arb_set(series->rate, rate);
    series->order = order;
    arb_clear(end);
    arb_clear(power);
    arb_clear(factor);
}

/* Spoils the term. */
static void add(asymptotic_t *sum, asymptotic_t *term, const arb_t span)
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

static void multiply(asymptotic_t *product, const asymptotic_t *factor, slong exponent)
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

void asymptotic_set_path(asymptotic_t *series, const fmpq_t centre, const fmpz_t scale, slong order,
                         const arb_t span)
{
    asymptotic_t start;
    asymptotic_init(&start);
    set_one(&start);
    scale_by(&start, fmpq_numref(centre), fmpq_denref(centre));
    set_one(series);
    scale_by(series, scale, &(fmpz){1});
    series->order = order;
    if (!fmpq_is_zero(centre))
        add(series, &start, span);
    asymptotic_clear(&start);
}

void asymptotic_evaluate(asymptotic_t *value, const poly_t *f, const asymptotic_t *nodes,
                         const arb_t span)
{
    asymptotic_t term;
    asymptotic_init(&term);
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
    asymptotic_clear(&term);
}

int asymptotic_sign(const asymptotic_t *series)
{
    if (series->length == 0 || series->over->length == 0)
        return 0;
    return arb_is_positive(series->over->coeffs) - arb_is_negative(series->over->coeffs);
}

bool asymptotic_vanishes(const asymptotic_t *series)
{
    return series->length > 0 && series->order > 0 && arb_is_zero(series->rate);
}

/* Applies a function to w, if what it requires holds. */
static void map(asymptotic_t *series, series_function *function, bool applies)
{
    if (!applies)
        series->length = 0;
    if (series->length == 0)
        return;
    function(series->at, series->at, series->length, BITS);
    function(series->over, series->over, series->length, BITS);
    normalise(series);
}

void asymptotic_invert(asymptotic_t *series)
{
    series->order = -series->order;
    arb_neg(series->rate, series->rate);
    map(series, arb_poly_inv_series, asymptotic_sign(series) != 0);
}

/* exp(w(t)/t) is exp(w(0)/t) exp((w(t) - w(0))/t). */
static void exponentiate_pole(asymptotic_t *series)
{
    arb_poly_get_coeff_arb(series->rate, series->at, 0);
    arb_poly_shift_right(series->at, series->at, 1);
    arb_poly_shift_right(series->over, series->over, 1);
    series->length--;
    series->order = 0;
    map(series, arb_poly_exp_series, true);
}

/* (exp(u) + sign exp(-u)) / 2 */
static void take_hyperbolic(asymptotic_t *series, int sign, const arb_t span)
{
    asymptotic_t mirror;
    asymptotic_init(&mirror);
    set(&mirror, series);
    negate(&mirror);
    exponentiate_pole(&mirror);
    exponentiate_pole(series);
    if (sign < 0)
        negate(&mirror);
    add(series, &mirror, span);
    scale_by(series, &(fmpz){1}, &(fmpz){2});
    asymptotic_clear(&mirror);
}

static void compose(asymptotic_t *series, series_function *function, const arb_t span)
{
    if (arb_is_negative(series->rate)) {
        arb_t zero;
        arb_init(zero);
        raise_rate(series, zero, 0, span);
        arb_clear(zero);
    }
    if (!arb_is_zero(series->rate))
        series->length = 0;
    if (series->length > 0 && series->order > 0)
        lower_order(series, 0, span);
    const bool has_simple_pole = series->length > 0 && series->order == -1;
    if (has_simple_pole && function == arb_poly_exp_series)
        exponentiate_pole(series);
    else if (has_simple_pole && function == arb_poly_sinh_series)
        take_hyperbolic(series, -1, span);
    else if (has_simple_pole && function == arb_poly_cosh_series)
        take_hyperbolic(series, 1, span);
    else
        map(series, function, series->order == 0);
}

static void set_quotient(asymptotic_t *series, series_function *above, series_function *below,
                         const arb_t span)
{
    asymptotic_t divisor;
    asymptotic_init(&divisor);
    set(&divisor, series);
    compose(&divisor, below, span);
    asymptotic_invert(&divisor);
    if (above)
        compose(series, above, span);
    else
        set_one(series);
    multiply(series, &divisor, 1);
    asymptotic_clear(&divisor);
}

/* The odd root of a negative expansion is negative. */
static void take_root(asymptotic_t *series, slong index)
{
    const bool negative = asymptotic_sign(series) < 0;
    if (negative)
        negate(series);
    if (asymptotic_sign(series) == 0 || series->order % index != 0) {
        series->length = 0;
        return;
    }
    arb_t exponent;
    arb_init(exponent);
    arb_one(exponent);
    arb_div_si(exponent, exponent, index, BITS);
    arb_poly_pow_arb_series(series->at, series->at, exponent, series->length, BITS);
    arb_poly_pow_arb_series(series->over, series->over, exponent, series->length, BITS);
    arb_clear(exponent);
    series->order /= index;
    arb_div_si(series->rate, series->rate, index, BITS);
    if (negative)
        negate(series);
    normalise(series);
}

/* Base 0 stands for e. */
static void take_logarithm(asymptotic_t *series, ulong base)
{
    map(series, arb_poly_log_series,
        series->order == 0 && arb_is_zero(series->rate) && asymptotic_sign(series) > 0);
    if (base == 0)
        return;
    arb_t divisor;
    arb_init(divisor);
    arb_log_ui(divisor, base, BITS);
    arb_poly_scalar_div(series->at, series->at, divisor, BITS);
    arb_poly_scalar_div(series->over, series->over, divisor, BITS);
    arb_clear(divisor);
}

static void set_pi(asymptotic_t *series)
{
    arb_t pi;
    arb_init(pi);
    arb_const_pi(pi, BITS);
    set_constant(series, pi);
    arb_clear(pi);
}

bool asymptotic_apply(asymptotic_t *series, function_t function, const arb_t span)
{
    static series_function *const SERIES[FUNCTION_KINDS] = {
        [FUNCTION_SIN] = arb_poly_sin_series,   [FUNCTION_COS] = arb_poly_cos_series,
        [FUNCTION_ASIN] = arb_poly_asin_series, [FUNCTION_ACOS] = arb_poly_acos_series,
        [FUNCTION_ATAN] = arb_poly_atan_series, [FUNCTION_EXP] = arb_poly_exp_series,
        [FUNCTION_SINH] = arb_poly_sinh_series, [FUNCTION_COSH] = arb_poly_cosh_series};
    const function_kind kind = function.kind;
    const int sign = asymptotic_sign(series);
    switch (kind) {
    case FUNCTION_PI:
        set_pi(series);
        break;
    case FUNCTION_ROOT:
        take_root(series, function.index);
        return sign >= 0;
    case FUNCTION_CBRT:
        take_root(series, 3);
        break;
    case FUNCTION_ABS:
        if (sign < 0)
            negate(series);
        series->length = sign == 0 ? 0 : series->length;
        break;
    case FUNCTION_TAN:
    case FUNCTION_SEC:
        set_quotient(series, kind == FUNCTION_TAN ? arb_poly_sin_series : NULL, arb_poly_cos_series,
                     span);
        break;
    case FUNCTION_COT:
    case FUNCTION_CSC:
        set_quotient(series, kind == FUNCTION_COT ? arb_poly_cos_series : NULL, arb_poly_sin_series,
                     span);
        break;
    case FUNCTION_TANH:
        set_quotient(series, arb_poly_sinh_series, arb_poly_cosh_series, span);
        break;
    case FUNCTION_LOG:
    case FUNCTION_LOG10:
    case FUNCTION_LOG2:
        take_logarithm(series, kind == FUNCTION_LOG ? 0 : kind == FUNCTION_LOG2 ? 2 : 10);
        return sign >= 0;
    default:
        compose(series, SERIES[kind], span);
    }
    return true;
}
