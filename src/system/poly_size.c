/* Upper estimates of the degree, terms and bytes of a product of polynomials, made before it is
   expanded so that limits can be checked. */
#include "system/poly.h"

double poly_bytes(const poly_t *f)
{
    double bytes = (double)f->length * sizeof(term_t) + (double)f->pool_length * sizeof(power_t);
    for (slong t = 0; t < f->length; t++)
        bytes += (double)number_bits(&f->terms[t].coefficient) / 8;
    return bytes;
}

static double log2_size(const fmpz_t a)
{
    slong exponent = 0;
    const double mantissa = fmpz_get_d_2exp(&exponent, a);
    return fmpz_is_zero(a) ? 0 : log2(fabs(mantissa)) + (double)exponent;
}

/* Bits that one factor f adds to a coefficient of a product. */
static double height(const poly_t *f)
{
    fmpz_t denominator;
    fmpz_init(denominator);
    poly_denominator(denominator, f);
    double numerator = 0, parts = 0;
    for (slong t = 0; t < f->length; t++) {
        const number_t *c = &f->terms[t].coefficient;
        numerator = fmax(numerator, log2_size(fmpq_numref(c->re)));
        numerator = fmax(numerator, log2_size(fmpq_numref(c->im)));
        parts += !fmpq_is_zero(c->re) + !fmpq_is_zero(c->im);
    }
    const double bits = numerator + log2(fmax(parts, 1)) + log2_size(denominator);
    fmpz_clear(denominator);
    return bits;
}

double poly_monomial_count(double variables, double degree)
{
    double count = 1;
    for (slong i = 1; (double)i <= fmin(variables, degree) && count < 1e30; i++)
        count = count * (variables + degree + 1 - (double)i) / (double)i;
    return count;
}

/* Adds `weight` times the degree of f in each variable. */
static void add_degrees(double *degrees, const poly_t *f, double weight)
{
    const slong count = poly_variables(f);
    int32_t *own = NEW(int32_t, count);
    for (slong k = 0; k < f->pool_length; k++)
        own[f->pool[k].variable] = FLINT_MAX(own[f->pool[k].variable], f->pool[k].exponent);
    for (slong j = 0; j < count; j++)
        degrees[j] += weight * own[j];
    flint_free(own);
}

/* The terms are at most the ways to pick terms of the factors, the monomials within the degree in
   each variable, and the monomials between the lowest and the highest total degree. */
poly_size_t poly_size_of_product(const poly_t *factors, const slong *exponents, slong count)
{
    slong variables = 0;
    for (slong k = 0; k < count; k++) {
        const slong own = poly_variables(factors + k);
        variables = FLINT_MAX(variables, own);
        if (exponents[k] > 0 && factors[k].length == 0)
            return (poly_size_t){0};
    }
    double *degrees = NEW(double, variables);
    double picks = 1, highest = 0, lowest = 0, bits = 0, box = 1, used = 0;
    for (slong k = 0; k < count; k++) {
        const poly_t *f = factors + k;
        const double exponent = (double)exponents[k];
        if (exponent <= 0)
            continue;
        picks *= poly_monomial_count((double)f->length - 1, exponent);
        highest += exponent * f->terms->degree;
        lowest += exponent * f->terms[f->length - 1].degree;
        bits += exponent * height(f);
        add_degrees(degrees, f, exponent);
    }
    for (slong j = 0; j < variables; j++) {
        box *= degrees[j] + 1;
        used += degrees[j] > 0;
    }
    flint_free(degrees);
    const double band = (highest - lowest + 1) * poly_monomial_count(used - 1, highest);
    const double terms = fmin(fmin(picks, box), fmin(band, poly_monomial_count(used, highest)));
    const double each = sizeof(term_t) + fmin(used, highest) * sizeof(power_t) + bits / 8;
    return (poly_size_t){.degree = highest, .terms = terms, .bytes = terms * each};
}
