/* Substitutes quotients of polynomials into an expression, and multiplies it out. The size of each
   product is estimated, and checked against the limits, before the product is computed. */
#include "view/fraction.h"

/* Collecting fewer terms than this saves too little memory to be worth a sort. */
enum { FEWEST_TERMS_TO_COLLECT = 65536 };

bool limits_allow(poly_size_t size, poly_size_t held, context_t *context)
{
    if (size.degree > LIMIT_DEGREE)
        return context_refuse(context, "degree %.0f is past the limit of %d; lower the exponents",
                              size.degree, LIMIT_DEGREE);
    if (size.terms + held.terms > LIMIT_TERMS)
        return context_refuse(context,
                              "expanded, the system could pass the limit of %d terms; give a "
                              "subexpression an unknown and an equation of its own",
                              LIMIT_TERMS);
    if (size.bytes + held.bytes > LIMIT_EXPANDED_BYTES)
        return context_refuse(context, "expanded, the system could pass the limit of 1 GiB; use "
                                       "smaller numbers or exponents");
    return true;
}

bool limits_hold(poly_size_t *held, const poly_t *f, context_t *context)
{
    held->terms += (double)f->length;
    held->bytes += poly_bytes(f);
    return limits_allow((poly_size_t){0}, *held, context);
}

bool fraction_should_collect(const poly_t *sum, slong collected)
{
    return sum->length - collected >
           FLINT_MIN(collected + FEWEST_TERMS_TO_COLLECT, LIMIT_TERMS / 2);
}

void fraction_clear(fraction_t *a)
{
    poly_clear(&a->numerator);
    poly_clear(&a->denominator);
}

void fraction_invert(fraction_t *a)
{
    if (a->numerator.length == 0)
        return;
    *a = (fraction_t){.numerator = a->denominator, .denominator = a->numerator};
    if (a->numerator.length == 0)
        poly_set_si(&a->numerator, 1, 0);
    if (poly_degree(&a->denominator) == 0) {
        number_t *divisor = &a->denominator.terms->coefficient;
        number_inv(divisor, divisor);
        poly_scale(&a->numerator, divisor);
        poly_clear(&a->denominator);
    }
}

/* Powers of borrowed polynomials. */
typedef struct {
    poly_t *bases;
    slong *exponents, length;
} power_product_t;

static power_product_t product_new(slong room)
{
    return (power_product_t){.bases = NEW(poly_t, room), .exponents = NEW(slong, room)};
}

static void product_clear(power_product_t *product)
{
    flint_free(product->bases);
    flint_free(product->exponents);
}

static void product_push(power_product_t *product, const poly_t *base, slong exponent)
{
    product->bases[product->length] = *base;
    product->exponents[product->length++] = exponent;
}

static void multiply_by_halves(poly_t *f, const poly_t *bases, const slong *exponents, slong count)
{
    if (count == 1) {
        poly_pow(f, bases, *exponents);
        return;
    }
    poly_t other = {0};
    multiply_by_halves(f, bases, exponents, count / 2);
    multiply_by_halves(&other, bases + count / 2, exponents + count / 2, count - count / 2);
    poly_mul(f, f, &other);
    poly_clear(&other);
}

/* f may be one of the bases. */
static bool multiply_out(poly_t *f, const power_product_t *product,
                         const substitution_t *substitution)
{
    const poly_size_t size =
        poly_size_of_product(product->bases, product->exponents, product->length);
    if (!context_may_continue(substitution->context) ||
        !limits_allow(size, substitution->held, substitution->context))
        return false;
    poly_t result = {0};
    if (size.terms > 0)
        multiply_by_halves(&result, product->bases, product->exponents, product->length);
    poly_move(f, &result);
    return true;
}

static bool scale_by(poly_t *f, const poly_t *denominator, const substitution_t *substitution)
{
    const power_product_t product = {
        .bases = (poly_t[]){*f, *denominator}, .exponents = (slong[]){1, 1}, .length = 2};
    return denominator->length == 0 || f->length == 0 || multiply_out(f, &product, substitution);
}

/* Uses up the term, and leaves the sum's numerator to be normalised. */
static bool add_term(fraction_t *sum, fraction_t *term, const substitution_t *substitution)
{
    if (term->numerator.length == 0)
        return true;
    if (!poly_equal(&sum->denominator, &term->denominator)) {
        if (term->denominator.length)
            poly_normalise(&sum->numerator);
        if (!scale_by(&sum->numerator, &term->denominator, substitution) ||
            !scale_by(&term->numerator, &sum->denominator, substitution) ||
            !scale_by(&sum->denominator, &term->denominator, substitution))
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

static bool substitute_term(fraction_t *sum, const poly_t *expression, slong t,
                            const substitution_t *substitution)
{
    const power_t *powers = poly_powers(expression, t);
    const term_t *written = expression->terms + t;
    slong kept = 0;
    while (kept < written->length && powers[kept].variable < substitution->first)
        kept++;
    if (kept == written->length && sum->denominator.length == 0) {
        number_set(poly_push(&sum->numerator, powers, kept), &written->coefficient);
        return true;
    }

    fraction_t term = {0};
    power_product_t above = product_new(written->length + 1), below = product_new(written->length);
    for (slong k = kept; k < written->length; k++) {
        const fraction_t *value = substitution->values + powers[k].variable;
        product_push(&above, &value->numerator, powers[k].exponent);
        if (value->denominator.length)
            product_push(&below, &value->denominator, powers[k].exponent);
    }
    number_set(poly_push(&term.numerator, powers, kept), &written->coefficient);
    product_push(&above, &term.numerator, 1);
    const bool ok = multiply_out(&term.numerator, &above, substitution) &&
                    (below.length == 0 || multiply_out(&term.denominator, &below, substitution)) &&
                    add_term(sum, &term, substitution);
    product_clear(&above);
    product_clear(&below);
    fraction_clear(&term);
    return ok;
}

bool fraction_substitute(fraction_t *result, const poly_t *expression,
                         const substitution_t *substitution)
{
    poly_t *sum = &result->numerator;
    if (poly_variables(expression) <= substitution->first) {
        poly_set(sum, expression);
        return true;
    }
    slong collected = 0;
    for (slong t = 0; t < expression->length; t++) {
        if (!substitute_term(result, expression, t, substitution))
            return false;
        if (t + 1 < expression->length && !fraction_should_collect(sum, collected))
            continue;
        poly_normalise(sum);
        collected = sum->length;
        poly_size_t held = substitution->held;
        if (!limits_hold(&held, sum, substitution->context))
            return false;
    }
    return true;
}
