/* Applies functions and powers to formulas. A value that is evidently
   rational becomes a number, so that it can be an exponent; every other identity is left to the
   solver. */
#include "read/elaborate.h"
#include "program/program.h"
#include "constant/identity.h"

enum { EXPONENT_BITS = 41, HALF_TURN = 180 };

/* Bits at which a constant exponent is first evaluated, and at which a doubt about it is an error.
 */
enum { FIRST_BITS = 128, LAST_BITS = 8192 };

typedef enum { FOLD_NONE, FOLD_DONE, FOLD_POLE } fold_t;

static fold_t fold_to(number_t *z, slong value)
{
    number_set_si(z, value, 0);
    return FOLD_DONE;
}

static fold_t fold_real_root(fmpq *q, slong index)
{
    return number_exact_root(q, q, index) ? FOLD_DONE : FOLD_NONE;
}

static fold_t fold_root(number_t *z, slong index)
{
    if (fmpq_sgn(z->re) >= 0)
        return fold_real_root(z->re, index);
    if (index > 2)
        return FOLD_NONE;
    fmpq_neg(z->im, z->re);
    fmpq_zero(z->re);
    return fold_real_root(z->im, index);
}

static fold_t fold_logarithm(number_t *z, fmpz base)
{
    const bool whole = fmpz_is_one(fmpq_denref(z->re));
    if (fmpq_sgn(z->re) <= 0)
        return fmpq_is_zero(z->re) ? FOLD_POLE : FOLD_NONE;
    fmpz *power = whole ? fmpq_numref(z->re) : fmpq_denref(z->re);
    const slong exponent = fmpz_remove(power, power, &base);
    return fmpq_is_one(z->re) ? fold_to(z, whole ? exponent : -exponent) : FOLD_NONE;
}

static fold_t fold_special(number_t *z, function_t function)
{
    enum { LARGEST_FACTORIAL = 10000 };
    const function_kind kind = function.kind;
    const bool zero = fmpq_is_zero(z->re), whole = fmpz_is_one(fmpq_denref(z->re));
    if (whole && fmpq_sgn(z->re) <= 0 &&
        (function_has_gamma_poles(kind) || kind == FUNCTION_LGAMMA))
        return FOLD_POLE;
    if (zero && function_is_infinite_at_zero(function))
        return FOLD_POLE;
    if (zero)
        return fold_to(z, kind == FUNCTION_ERFC ||
                              (function_is_bessel(kind) && function.order.numerator == 0));
    if (kind != FUNCTION_GAMMA || !whole || fmpz_cmp_si(fmpq_numref(z->re), LARGEST_FACTORIAL) > 0)
        return FOLD_NONE;
    fmpz_fac_ui(fmpq_numref(z->re), fmpz_get_ui(fmpq_numref(z->re)) - 1);
    return FOLD_DONE;
}

static fold_t fold_real(number_t *z, function_t function)
{
    const bool zero = fmpq_is_zero(z->re), one = fmpq_is_one(z->re);
    switch (function.kind) {
    case FUNCTION_ROOT:
        return fold_root(z, function.index);
    case FUNCTION_CBRT:
        return fold_real_root(z->re, 3);
    case FUNCTION_ABS:
        fmpq_abs(z->re, z->re);
        return FOLD_DONE;
    case FUNCTION_SIN:
    case FUNCTION_TAN:
    case FUNCTION_ASIN:
    case FUNCTION_ATAN:
    case FUNCTION_SINH:
    case FUNCTION_TANH:
    case FUNCTION_ASINH:
        return zero ? FOLD_DONE : FOLD_NONE;
    case FUNCTION_COS:
    case FUNCTION_SEC:
    case FUNCTION_EXP:
    case FUNCTION_COSH:
    case FUNCTION_SECH:
        return zero ? fold_to(z, 1) : FOLD_NONE;
    case FUNCTION_COT:
    case FUNCTION_CSC:
    case FUNCTION_COTH:
    case FUNCTION_CSCH:
        return zero ? FOLD_POLE : FOLD_NONE;
    case FUNCTION_LOG:
        return zero ? FOLD_POLE : one ? fold_to(z, 0) : FOLD_NONE;
    case FUNCTION_ARG:
        return zero ? FOLD_POLE : fmpq_sgn(z->re) > 0 ? fold_to(z, 0) : FOLD_NONE;
    case FUNCTION_ACOS:
        return one ? fold_to(z, 0) : FOLD_NONE;
    case FUNCTION_LOG10:
        return fold_logarithm(z, 10);
    case FUNCTION_LOG2:
        return fold_logarithm(z, 2);
    default:
        return function_is_special(function.kind) ? fold_special(z, function) : FOLD_NONE;
    }
}

/* Leaves the function's value in z if it is done, and otherwise anything. */
static fold_t fold(number_t *z, function_t function)
{
    if (function.kind == FUNCTION_CONJ) {
        fmpq_neg(z->im, z->im);
        return FOLD_DONE;
    }
    if (function.kind == FUNCTION_IM)
        fmpq_swap(z->re, z->im);
    if (function.kind == FUNCTION_RE || function.kind == FUNCTION_IM) {
        fmpq_zero(z->im);
        return FOLD_DONE;
    }
    if (fmpq_is_zero(z->im))
        return fold_real(z, function);
    if (function.kind == FUNCTION_ATAN && fmpq_is_zero(z->re) && fmpq_is_pm1(z->im))
        return FOLD_POLE;
    if (function.kind != FUNCTION_ABS)
        return FOLD_NONE;
    fmpq_mul(z->re, z->re, z->re);
    fmpq_addmul(z->re, z->im, z->im);
    fmpq_zero(z->im);
    return fold_real_root(z->re, 2);
}

bool builtin_apply(elaborator_t *self, function_t function, poly_t *value, const char *at)
{
    if (!formula_fold(self, value))
        return formula_wrap(self, function, value);
    poly_t result = {0};
    number_t *z = poly_push(&result, NULL, 0);
    if (value->length > 0)
        number_set(z, &value->terms->coefficient);
    const fold_t outcome = fold(z, function);
    if (outcome == FOLD_DONE) {
        poly_normalise(&result);
        poly_move(value, &result);
        return function.kind != FUNCTION_GAMMA ||
               elaborator_spend(self, number_bits(&value->terms->coefficient) / FLINT_BITS);
    }
    poly_clear(&result);
    if (outcome == FOLD_POLE)
        return FAIL(self, at, "%s is infinite at this number; check its argument",
                    function_name(function.kind));
    return formula_wrap(self, function, value);
}

/* Replaces the value by its product with a factor. Uses up the product. */
static bool multiply(elaborator_t *self, poly_t *value, parsed_factors_t *product)
{
    const bool ok = factors_add_formula(self, product, value, 1);
    poly_clear(value);
    return ok && formula_add_product(self, value, product);
}

bool builtin_degrees(elaborator_t *self, poly_t *value)
{
    poly_t pi = {0};
    parsed_factors_t product;
    factors_init(&product, 1);
    fmpq_set_si(product.coefficient.re, 1, HALF_TURN);
    const bool ok = formula_wrap(self, (function_t){.kind = FUNCTION_PI}, &pi) &&
                    factors_add_formula(self, &product, &pi, 1) && multiply(self, value, &product);
    factors_clear(&product);
    poly_clear(&pi);
    return ok;
}

/* Encloses a constant exponent. False if it cannot be told from a whole number. */
static bool enclose_exponent(acb_t value, const graph_t *graph, const poly_t *exponent)
{
    for (slong bits = FIRST_BITS; bits <= LAST_BITS; bits *= 4) {
        expression_constant_acb(value, graph, exponent, bits);
        if (!acb_contains_int(value) || acb_rel_accuracy_bits(value) < -bits)
            return true;
    }
    return !acb_is_finite(value) || mag_cmp_2exp_si(arb_radref(acb_realref(value)), 0) > 0;
}

/* Which bases a power takes depends on its exponent: any if that is whole, 0 if it is positive. So
   a constant one is replaced by a fraction if it is proven to be one, and otherwise gets its sign.
 */
static bool examine_exponent(elaborator_t *self, bool *positive, parsed_factors_t *exponent,
                             const char *at)
{
    poly_t constant = {0};
    number_set(poly_push(&constant, exponent->powers, exponent->power_count),
               &exponent->coefficient);
    poly_normalise(&constant);
    bool ok = true;
    if (!graph_varies(&self->graph, &constant)) {
        fmpq_t fraction;
        acb_t value;
        fmpq_init(fraction);
        acb_init(value);
        if (constant_is_fraction(fraction, &self->graph, &constant, &self->limits) &&
            fmpz_cmp_si(fmpq_denref(fraction), LIMIT_ROOT_INDEX) <= 0) {
            fmpq_swap(exponent->coefficient.re, fraction);
            fmpq_zero(exponent->coefficient.im);
            exponent->power_count = exponent->degree = 0;
        } else {
            ok = enclose_exponent(value, &self->graph, &constant) ||
                 FAIL(self, at,
                      "this exponent cannot be told from a whole number, and the bases that "
                      "a power takes depend on that; write its value");
            *positive = arb_is_positive(acb_realref(value));
        }
        fmpq_clear(fraction);
        acb_clear(value);
    }
    poly_clear(&constant);
    return ok;
}

/* `positive` says that the exponent is a constant with a positive real part. */
static bool general_power(elaborator_t *self, poly_t *base, parsed_factors_t *exponent,
                          bool positive, const char *at)
{
    if (self->parameters)
        poly_push(&self->exponents, exponent->powers, exponent->power_count);
    if (formula_fold(self, base) && base->length == 0)
        return positive ||
               FAIL(self, at,
                    "a power of 0 needs a positive constant exponent; check the base, or write 0");
    const node_t logarithm = {.kind = NODE_FUNCTION,
                              .function.kind = FUNCTION_LOG,
                              .base = positive ? BASE_NOT_NEGATIVE : BASE_POSITIVE};
    return (graph_varies(&self->graph, base) ? formula_wrap_like(self, &logarithm, base)
                                             : builtin_apply(self, logarithm.function, base, at)) &&
           multiply(self, base, exponent) &&
           builtin_apply(self, (function_t){.kind = FUNCTION_EXP}, base, at);
}

static bool is_fraction(const parsed_factors_t *exponent)
{
    return exponent->power_count == 0 && fmpq_is_zero(exponent->coefficient.im);
}

/* Whether a power with this exponent is past the limits as a power of a root. */
static bool is_long_fraction(const fmpq_t ratio)
{
    return fmpz_cmp_si(fmpq_denref(ratio), LIMIT_ROOT_INDEX) > 0 ||
           (!fmpz_is_one(fmpq_denref(ratio)) &&
            fmpz_cmpabs(fmpq_numref(ratio), &(const fmpz){LIMIT_DEGREE}) > 0);
}

bool builtin_power(elaborator_t *self, slong *whole, poly_t *base, parsed_factors_t *exponent,
                   const char *at)
{
    const fmpq *ratio = exponent->coefficient.re;
    *whole = 1;
    bool positive = false;
    if (!is_fraction(exponent)) {
        const bool may_vanish =
            formula_fold(self, base) ? base->length == 0 : graph_varies(&self->graph, base);
        if (may_vanish && !examine_exponent(self, &positive, exponent, at))
            return false;
    }
    if (!is_fraction(exponent))
        return general_power(self, base, exponent, positive, at);
    if (is_long_fraction(ratio))
        return general_power(self, base, exponent, fmpq_sgn(ratio) > 0, at);
    if (fmpz_bits(fmpq_numref(ratio)) > EXPONENT_BITS)
        return FAIL(self, at, "the exponent is far past the limit of degree %d", LIMIT_DEGREE);
    *whole = fmpz_get_si(fmpq_numref(ratio));
    const function_t root = {.kind = FUNCTION_ROOT,
                             .index = (int32_t)fmpz_get_si(fmpq_denref(ratio))};
    return root.index == 1 || builtin_apply(self, root, base, at);
}
