/* Applies functions and powers to the values that the parser has read. A value that is evidently
   rational becomes a number, so that it can be an exponent; every other identity is left to the
   solver. */
#include "read/parser.h"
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
        return zero ? FOLD_DONE : FOLD_NONE;
    case FUNCTION_COS:
    case FUNCTION_SEC:
    case FUNCTION_EXP:
    case FUNCTION_COSH:
        return zero ? fold_to(z, 1) : FOLD_NONE;
    case FUNCTION_COT:
    case FUNCTION_CSC:
        return zero ? FOLD_POLE : FOLD_NONE;
    case FUNCTION_LOG:
        return zero ? FOLD_POLE : one ? fold_to(z, 0) : FOLD_NONE;
    case FUNCTION_ACOS:
        return one ? fold_to(z, 0) : FOLD_NONE;
    case FUNCTION_LOG10:
        return fold_logarithm(z, 10);
    case FUNCTION_LOG2:
        return fold_logarithm(z, 2);
    default:
        return FOLD_NONE;
    }
}

/* Leaves the function's value in z if it is done, and otherwise anything. */
static fold_t fold(number_t *z, function_t function)
{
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

bool builtin_apply(parser_t *parser, function_t function, poly_t *value, const char *at)
{
    if (!value_fold(parser, value))
        return value_wrap(parser, function, value);
    poly_t result = {0};
    number_t *z = poly_push(&result, NULL, 0);
    if (value->length > 0)
        number_set(z, &value->terms->coefficient);
    const fold_t outcome = fold(z, function);
    if (outcome == FOLD_DONE) {
        poly_normalise(&result);
        poly_move(value, &result);
        return true;
    }
    poly_clear(&result);
    if (outcome == FOLD_POLE)
        return parser_fail(parser, at, "%s is infinite at this number; check its argument",
                           function_name(function.kind));
    return value_wrap(parser, function, value);
}

/* Replaces the value by its product with a factor. Uses up the product. */
static bool multiply(parser_t *parser, poly_t *value, parsed_factors_t *product)
{
    const bool ok = factors_add_value(parser, product, value, 1);
    poly_clear(value);
    return ok && value_add_product(parser, value, product);
}

bool builtin_degrees(parser_t *parser, poly_t *value)
{
    poly_t pi = {0};
    parsed_factors_t product;
    factors_init(&product, 1);
    fmpq_set_si(product.coefficient.re, 1, HALF_TURN);
    const bool ok = value_wrap(parser, (function_t){.kind = FUNCTION_PI}, &pi) &&
                    factors_add_value(parser, &product, &pi, 1) &&
                    multiply(parser, value, &product);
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
static bool examine_exponent(parser_t *parser, bool *positive, parsed_factors_t *exponent,
                             const char *at)
{
    poly_t constant = {0};
    number_set(poly_push(&constant, exponent->powers, exponent->power_count),
               &exponent->coefficient);
    poly_normalise(&constant);
    bool ok = true;
    if (!graph_varies(&parser->graph, &constant)) {
        fmpq_t fraction;
        acb_t value;
        fmpq_init(fraction);
        acb_init(value);
        if (constant_is_fraction(fraction, &parser->graph, &constant, &parser->limits) &&
            fmpz_cmp_si(fmpq_denref(fraction), LIMIT_ROOT_INDEX) <= 0) {
            fmpq_swap(exponent->coefficient.re, fraction);
            fmpq_zero(exponent->coefficient.im);
            exponent->power_count = exponent->degree = 0;
        } else {
            ok = enclose_exponent(value, &parser->graph, &constant) ||
                 parser_fail(parser, at,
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
static bool general_power(parser_t *parser, poly_t *base, parsed_factors_t *exponent, bool positive,
                          const char *at)
{
    if (parser->parameters)
        poly_push(&parser->exponents, exponent->powers, exponent->power_count);
    if (value_fold(parser, base) && base->length == 0)
        return positive ||
               parser_fail(
                   parser, at,
                   "a power of 0 needs a positive constant exponent; check the base, or write 0");
    const node_t logarithm = {.kind = NODE_FUNCTION,
                              .function.kind = FUNCTION_LOG,
                              .base = positive ? BASE_NOT_NEGATIVE : BASE_POSITIVE};
    return (graph_varies(&parser->graph, base)
                ? value_wrap_like(parser, &logarithm, base)
                : builtin_apply(parser, logarithm.function, base, at)) &&
           multiply(parser, base, exponent) &&
           builtin_apply(parser, (function_t){.kind = FUNCTION_EXP}, base, at);
}

static bool is_fraction(const parsed_factors_t *exponent)
{
    return exponent->power_count == 0 && fmpq_is_zero(exponent->coefficient.im);
}

bool builtin_power(parser_t *parser, slong *whole, poly_t *base, parsed_factors_t *exponent,
                   const char *at)
{
    const fmpq *ratio = exponent->coefficient.re;
    *whole = 1;
    bool positive = false;
    if (!is_fraction(exponent)) {
        const bool may_vanish =
            value_fold(parser, base) ? base->length == 0 : graph_varies(&parser->graph, base);
        if (may_vanish && !examine_exponent(parser, &positive, exponent, at))
            return false;
    }
    if (!is_fraction(exponent))
        return general_power(parser, base, exponent, positive, at);
    if (fmpz_cmp_si(fmpq_denref(ratio), LIMIT_ROOT_INDEX) > 0)
        return parser_fail(parser, at,
                           "this exponent asks for a root of index past %d, which is the limit; "
                           "write a fraction such as (1/3), or fewer decimals",
                           LIMIT_ROOT_INDEX);
    if (fmpz_bits(fmpq_numref(ratio)) > EXPONENT_BITS)
        return parser_fail(parser, at, "the exponent is far past the limit of degree %d",
                           LIMIT_DEGREE);
    *whole = fmpz_get_si(fmpq_numref(ratio));
    const function_t root = {.kind = FUNCTION_ROOT,
                             .index = (int32_t)fmpz_get_si(fmpq_denref(ratio))};
    return root.index == 1 || builtin_apply(parser, root, base, at);
}
