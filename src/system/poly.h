/* Sparse polynomials with exact complex coefficients.

   FLINT's multivariate types spend a field on every variable in every term, and rescale all terms
   when a denominator changes. Here a term lists only its own variables, so a sum is read in time
   and memory proportional to its text. Large products still go through FLINT. */
#ifndef PSOLVE_SYSTEM_POLY_H
#define PSOLVE_SYSTEM_POLY_H

#include "system/number.h"

typedef struct {
    int32_t variable, exponent;
} power_t;

typedef struct {
    number_t coefficient;
    slong first; /* its powers start here in the pool, by increasing variable */
    int32_t length, degree;
} term_t;

/* All zeros is the zero polynomial. Terms are distinct, not zero, and in decreasing graded
   lexicographic order, except between poly_push or poly_append and poly_normalise. */
typedef struct {
    term_t *terms;
    slong length, capacity;
    power_t *pool;
    slong pool_length, pool_capacity;
} poly_t;

static inline const power_t *poly_powers(const poly_t *f, slong term)
{
    return f->terms[term].length ? f->pool + f->terms[term].first : NULL;
}

void poly_clear(poly_t *f); /* leaves zero */
void poly_vec_clear(poly_t *vector, slong length);
void poly_move(poly_t *f, poly_t *from); /* leaves `from` zero */
void poly_set(poly_t *f, const poly_t *a);
void poly_set_si(poly_t *f, slong re, slong im);
void poly_set_variable(poly_t *f, slong variable);

/* These add a term with coefficient zero, and return the coefficient to be filled in. */
number_t *poly_push(poly_t *f, const power_t *powers, slong length);
number_t *poly_push_exponents(poly_t *f, const int *exponents, slong variables);

/* The number of the term with this monomial. If there is none, one with coefficient zero is added
   at the end; such a polynomial serves only as a support with coefficients. */
slong poly_include(poly_t *f, const power_t *powers, slong length);

/* Adds the terms of factor times a, which is not f. */
void poly_append(poly_t *f, const poly_t *a, slong factor);
void poly_normalise(poly_t *f);

void poly_scale(poly_t *f, const number_t *factor);
void poly_conjugate(poly_t *f);                                       /* its coefficients */
void poly_mul(poly_t *f, const poly_t *a, const poly_t *b);           /* may alias */
void poly_pow(poly_t *f, const poly_t *a, ulong exponent);            /* may alias */
void poly_mul_by_variable(poly_t *f, slong variable, slong exponent); /* f *= variable^exponent */

/* f = a with `value` in place of a variable; f is neither a nor value. */
void poly_substitute(poly_t *f, const poly_t *a, slong variable, const poly_t *value);

bool poly_equal(const poly_t *a, const poly_t *b);
uint64_t poly_hash(uint64_t seed, const poly_t *f);
bool poly_is_real(const poly_t *f);
slong poly_degree(const poly_t *f); /* -1 for zero */
slong poly_degree_in(const poly_t *f, slong variable);
slong poly_variables(const poly_t *f); /* one more than the last that occurs */
void poly_exponents(int *exponents, const poly_t *f, slong term, slong variables);

/* The least positive integer that clears all denominators. */
void poly_denominator(fmpz_t denominator, const poly_t *f);

/* Makes it monic, and then clears the denominators. That leaves coprime coefficients. */
void poly_make_primitive(poly_t *f);

void poly_evaluate(number_t *value, const poly_t *f, const number_t *point);

/* Upper estimates for a result that has not been computed. */
typedef struct {
    double degree, terms, bytes;
} poly_size_t;

/* For the product of the factors[k]^exponents[k]. A factor whose exponent is not positive is left
   out. */
poly_size_t poly_size_of_product(const poly_t *factors, const slong *exponents, slong count);
double poly_bytes(const poly_t *f);

/* The monomials of at most this degree in so many variables. Counting stops once past 10^30. */
double poly_monomial_count(double variables, double degree);

#endif
