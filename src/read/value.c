/* The arithmetic of the reader. A product is collected whole, sized, and only then expanded. */
#include "read/parser.h"

void value_clear(value_t *value)
{
    poly_clear(&value->numerator);
    poly_clear(&value->denominator);
}

bool value_is_constant(const value_t *value)
{
    return poly_degree(&value->numerator) <= 0 && value->denominator.length == 0;
}

bool value_check_size(parser_t *parser, poly_size_t size)
{
    const char *at = parser->previous.start;
    if (size.degree > LIMIT_DEGREE)
        return parser_fail(parser, at, "degree %.0f is past the limit of %d; lower the exponents",
                           size.degree, LIMIT_DEGREE);
    if (size.terms + parser->terms > LIMIT_TERMS)
        return parser_fail(parser, at,
                           "expanded, the system could pass the limit of %d terms; give a "
                           "subexpression an unknown and an equation of its own",
                           LIMIT_TERMS);
    if (size.bytes + parser->bytes > LIMIT_EXPANDED_BYTES)
        return parser_fail(parser, at,
                           "expanded, the system could pass the limit of 1 GiB; use smaller "
                           "numbers or exponents");
    return true;
}

void factors_init(factors_t *product, slong sign)
{
    *product = (factors_t){0};
    number_init(&product->coefficient);
    fmpz_set_si(fmpq_numref(product->coefficient.re), sign);
}

void factors_clear(factors_t *product)
{
    number_clear(&product->coefficient);
    flint_free(product->powers);
    poly_vec_clear(product->factors, product->length);
    flint_free(product->exponents);
}

bool factors_add_number(parser_t *parser, factors_t *product, number_t *base, slong exponent)
{
    if (exponent < 0 && number_is_zero(base))
        return parser_fail(parser, parser->previous.start, "division by zero; check the divisor");
    if (exponent < 0)
        number_inv(base, base);
    if (labs(exponent) != 1) {
        term_t term = {.coefficient = *base};
        const poly_t constant = {.terms = &term, .length = 1};
        poly_size_t size = poly_size_of_product(&constant, &(slong){labs(exponent)}, 1);
        size.bytes += (double)number_bits(&product->coefficient) / 8;
        if (!value_check_size(parser, size))
            return false;
        if (8 * size.bytes * log10(2) > LIMIT_NUMBER_DIGITS)
            return parser_fail(parser, parser->previous.start,
                               "this number would have more than %d digits, which is the limit; "
                               "use a smaller exponent",
                               LIMIT_NUMBER_DIGITS);
        number_pow(base, base, labs(exponent));
    }
    number_mul(&product->coefficient, &product->coefficient, base);
    return true;
}

static void push_factor(factors_t *product, poly_t *factor, slong exponent)
{
    RESERVE(product->factors, product->factor_capacity, product->length + 1);
    RESERVE(product->exponents, product->exponent_capacity, product->length + 1);
    product->factors[product->length] = *factor;
    product->exponents[product->length++] = exponent;
    *factor = (poly_t){0};
}

bool factors_add_value(parser_t *parser, factors_t *product, value_t *base, slong exponent)
{
    if (base->denominator.length)
        push_factor(product, &base->denominator, -exponent);
    if (poly_degree(&base->numerator) > 0) {
        if (exponent < 0)
            usage_guard(parser, &base->numerator);
        push_factor(product, &base->numerator, exponent);
        return true;
    }
    if (base->numerator.length == 0)
        poly_push(&base->numerator, NULL, 0);
    return factors_add_number(parser, product, &base->numerator.terms->coefficient, exponent);
}

bool factors_add_unknown(parser_t *parser, factors_t *product, slong variable, slong exponent)
{
    if (exponent < 0) {
        value_t base = {0};
        poly_set_variable(&base.numerator, variable);
        return factors_add_value(parser, product, &base, exponent);
    }
    slong at = product->power_count;
    while (at > 0 && product->powers[at - 1].variable > variable)
        at--;
    const bool repeated = at > 0 && product->powers[at - 1].variable == variable;
    exponent += repeated ? product->powers[at - 1].exponent : 0;
    if (!value_check_size(parser, (poly_size_t){.degree = (double)exponent}))
        return false;
    if (repeated) {
        product->powers[at - 1].exponent = (int32_t)exponent;
    } else if (exponent > 0) {
        RESERVE(product->powers, product->power_capacity, FLINT_MAX(product->power_count + 1, 8));
        memmove(product->powers + at + 1, product->powers + at,
                (product->power_count++ - at) * sizeof(power_t));
        product->powers[at] = (power_t){(int32_t)variable, (int32_t)exponent};
    }
    return true;
}

/* The product of the factors with positive exponents, by halves; 1 if there are none. */
static void multiply_out(poly_t *f, const poly_t *factors, const slong *exponents, slong count)
{
    if (count == 1) {
        poly_pow(f, factors, FLINT_MAX(*exponents, 0));
        return;
    }
    poly_t other = {0};
    multiply_out(f, factors, exponents, count / 2);
    multiply_out(&other, factors + count / 2, exponents + count / 2, count - count / 2);
    poly_mul(f, f, &other);
    poly_clear(&other);
}

static bool expand(parser_t *parser, poly_t *f, const poly_t *factors, const slong *exponents,
                   slong count)
{
    if (!value_check_size(parser, poly_size_of_product(factors, exponents, count)))
        return false;
    poly_t product = {0};
    multiply_out(&product, factors, exponents, count);
    poly_move(f, &product);
    return true;
}

/* f = f times a denominator */
static bool scale_by(parser_t *parser, poly_t *f, const poly_t *denominator)
{
    return denominator->length == 0 || f->length == 0 ||
           expand(parser, f, (poly_t[]){*f, *denominator}, (slong[]){1, 1}, 2);
}

static bool value_add(parser_t *parser, value_t *sum, value_t *term)
{
    if (term->numerator.length && !poly_equal(&sum->denominator, &term->denominator)) {
        poly_normalise(&sum->numerator);
        if (!scale_by(parser, &sum->numerator, &term->denominator) ||
            !scale_by(parser, &term->numerator, &sum->denominator) ||
            !scale_by(parser, &sum->denominator, &term->denominator))
            return false;
        if (sum->denominator.length == 0)
            poly_move(&sum->denominator, &term->denominator);
    }
    if (sum->numerator.length)
        poly_append(&sum->numerator, &term->numerator, 1);
    else
        poly_move(&sum->numerator, &term->numerator);
    return true;
}

bool value_add_product(parser_t *parser, value_t *sum, factors_t *product)
{
    if (number_is_zero(&product->coefficient))
        return true;
    value_t term = {0};
    const bool plain = product->length == 0 && sum->denominator.length == 0;
    poly_t *monomial = plain ? &sum->numerator : &term.numerator;
    *poly_push(monomial, product->powers, product->power_count) = product->coefficient;
    number_init(&product->coefficient);
    if (plain)
        return value_check_size(
            parser, (poly_size_t){.degree = monomial->terms[monomial->length - 1].degree});

    push_factor(product, monomial, 1);
    bool ok =
        expand(parser, &term.numerator, product->factors, product->exponents, product->length);
    bool divides = false;
    for (slong k = 0; k < product->length; k++) {
        product->exponents[k] = -product->exponents[k];
        divides |= product->exponents[k] > 0;
    }
    if (ok && divides)
        ok = expand(parser, &term.denominator, product->factors, product->exponents,
                    product->length);
    ok = ok && value_add(parser, sum, &term);
    value_clear(&term);
    return ok;
}
