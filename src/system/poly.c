/* Sparse polynomials with exact complex coefficients: building, normalising, comparing, evaluating
   and hashing them. */
#include "base/random.h"
#include "system/poly.h"

void poly_clear(poly_t *f)
{
    for (slong t = 0; t < f->length; t++)
        number_clear(&f->terms[t].coefficient);
    flint_free(f->terms);
    flint_free(f->pool);
    *f = (poly_t){0};
}

void poly_vec_clear(poly_t *vector, slong length)
{
    for (slong i = 0; i < length; i++)
        poly_clear(vector + i);
    flint_free(vector);
}

void poly_move(poly_t *f, poly_t *from)
{
    poly_clear(f);
    *f = *from;
    *from = (poly_t){0};
}

void poly_set(poly_t *f, const poly_t *a)
{
    poly_t copy = {0};
    poly_append(&copy, a, 1);
    poly_move(f, &copy);
}

void poly_set_si(poly_t *f, slong re, slong im)
{
    poly_clear(f);
    if (re || im)
        number_set_si(poly_push(f, NULL, 0), re, im);
}

void poly_set_variable(poly_t *f, slong variable)
{
    poly_clear(f);
    number_set_si(poly_push(f, &(power_t){(int32_t)variable, 1}, 1), 1, 0);
}

number_t *poly_push(poly_t *f, const power_t *powers, slong length)
{
    RESERVE(f->terms, f->capacity, f->length + 1);
    RESERVE(f->pool, f->pool_capacity, f->pool_length + length);
    term_t *term = f->terms + f->length++;
    *term = (term_t){.first = f->pool_length, .length = (int32_t)length};
    for (slong k = 0; k < length; k++) {
        f->pool[f->pool_length++] = powers[k];
        term->degree += powers[k].exponent;
    }
    number_init(&term->coefficient);
    return &term->coefficient;
}

number_t *poly_push_exponents(poly_t *f, const int *exponents, slong variables)
{
    number_t *coefficient = poly_push(f, NULL, 0);
    term_t *term = f->terms + f->length - 1;
    RESERVE(f->pool, f->pool_capacity, f->pool_length + variables);
    for (int32_t j = 0; j < variables; j++)
        if (exponents[j]) {
            f->pool[f->pool_length++] = (power_t){j, exponents[j]};
            term->length++;
            term->degree += exponents[j];
        }
    return coefficient;
}

slong poly_include(poly_t *f, const power_t *powers, slong length)
{
    for (slong t = 0; t < f->length; t++)
        if (f->terms[t].length == length &&
            (length == 0 || memcmp(poly_powers(f, t), powers, length * sizeof *powers) == 0))
            return t;
    poly_push(f, powers, length);
    return f->length - 1;
}

void poly_append(poly_t *f, const poly_t *a, slong factor)
{
    for (slong t = 0; t < a->length; t++) {
        number_t *c = poly_push(f, poly_powers(a, t), a->terms[t].length);
        number_set(c, &a->terms[t].coefficient);
        if (factor == -1) {
            number_neg(c, c);
        } else if (factor != 1) {
            fmpq_mul_si(c->re, c->re, factor);
            fmpq_mul_si(c->im, c->im, factor);
        }
    }
}

typedef struct {
    const power_t *powers;
    term_t *term;
} sort_key;

static sort_key key_of(const poly_t *f, slong t)
{
    return (sort_key){.powers = poly_powers(f, t), .term = f->terms + t};
}

static int compare_keys(const void *left, const void *right)
{
    const sort_key *a = left, *b = right;
    if (a->term->degree != b->term->degree)
        return b->term->degree - a->term->degree;
    for (slong k = 0; k < a->term->length && k < b->term->length; k++) {
        if (a->powers[k].variable != b->powers[k].variable)
            return a->powers[k].variable - b->powers[k].variable;
        if (a->powers[k].exponent != b->powers[k].exponent)
            return b->powers[k].exponent - a->powers[k].exponent;
    }
    return 0;
}

/* Adds a run of like terms into its first. Halving keeps a long sum of fractions from being
   quadratic in the size of their common denominator. */
static void add_run(const sort_key *run, slong length)
{
    if (length == 1)
        return;
    const slong half = length / 2;
    add_run(run, half);
    add_run(run + half, length - half);
    number_add(&run->term->coefficient, &run->term->coefficient, &run[half].term->coefficient);
}

void poly_normalise(poly_t *f)
{
    if (f->length == 0 || (f->length == 1 && !number_is_zero(&f->terms->coefficient)))
        return;
    sort_key *keys = NEW(sort_key, f->length);
    for (slong t = 0; t < f->length; t++)
        keys[t] = key_of(f, t);
    qsort(keys, f->length, sizeof *keys, compare_keys);
    poly_t sum = {0};
    for (slong t = 0, end = 0; t < f->length; t = end) {
        while (end < f->length && compare_keys(keys + t, keys + end) == 0)
            end++;
        add_run(keys + t, end - t);
        number_t *from = &keys[t].term->coefficient;
        if (!number_is_zero(from)) {
            *poly_push(&sum, keys[t].powers, keys[t].term->length) = *from;
            number_init(from);
        }
    }
    flint_free(keys);
    poly_move(f, &sum);
}

void poly_scale(poly_t *f, const number_t *factor)
{
    if (number_is_zero(factor))
        poly_clear(f);
    for (slong t = 0; t < f->length; t++)
        number_mul(&f->terms[t].coefficient, &f->terms[t].coefficient, factor);
}

void poly_conjugate(poly_t *f)
{
    for (slong t = 0; t < f->length; t++)
        fmpq_neg(f->terms[t].coefficient.im, f->terms[t].coefficient.im);
}

bool poly_equal(const poly_t *a, const poly_t *b)
{
    if (a->length != b->length)
        return false;
    for (slong t = 0; t < a->length; t++) {
        const sort_key left = key_of(a, t), right = key_of(b, t);
        if (compare_keys(&left, &right) != 0 ||
            !number_equal(&left.term->coefficient, &right.term->coefficient))
            return false;
    }
    return true;
}

bool poly_is_real(const poly_t *f)
{
    for (slong t = 0; t < f->length; t++)
        if (!fmpq_is_zero(f->terms[t].coefficient.im))
            return false;
    return true;
}

slong poly_degree(const poly_t *f)
{
    return f->length ? f->terms->degree : -1;
}

slong poly_degree_in(const poly_t *f, slong variable)
{
    slong degree = 0;
    for (slong k = 0; k < f->pool_length; k++)
        if (f->pool[k].variable == variable)
            degree = FLINT_MAX(degree, f->pool[k].exponent);
    return degree;
}

slong poly_variables(const poly_t *f)
{
    slong count = 0;
    for (slong k = 0; k < f->pool_length; k++)
        count = FLINT_MAX(count, f->pool[k].variable + 1);
    return count;
}

void poly_exponents(int *exponents, const poly_t *f, slong term, slong variables)
{
    const power_t *powers = poly_powers(f, term);
    memset(exponents, 0, variables * sizeof *exponents);
    for (slong k = 0; k < f->terms[term].length; k++)
        exponents[powers[k].variable] = powers[k].exponent;
}

void poly_denominator(fmpz_t denominator, const poly_t *f)
{
    fmpz_one(denominator);
    for (slong t = 0; t < f->length; t++) {
        fmpz_lcm(denominator, denominator, fmpq_denref(f->terms[t].coefficient.re));
        fmpz_lcm(denominator, denominator, fmpq_denref(f->terms[t].coefficient.im));
    }
}

void poly_make_primitive(poly_t *f)
{
    if (f->length == 0)
        return;
    number_t factor;
    number_init(&factor);
    number_inv(&factor, &f->terms->coefficient);
    poly_scale(f, &factor);
    number_set_si(&factor, 1, 0);
    poly_denominator(fmpq_numref(factor.re), f);
    poly_scale(f, &factor);
    number_clear(&factor);
}

void poly_evaluate(number_t *value, const poly_t *f, const number_t *point)
{
    number_t product, power;
    number_init(&product);
    number_init(&power);
    number_set_si(value, 0, 0);
    for (slong t = 0; t < f->length; t++) {
        const power_t *powers = poly_powers(f, t);
        number_set(&product, &f->terms[t].coefficient);
        for (slong k = 0; k < f->terms[t].length; k++) {
            number_pow(&power, point + powers[k].variable, powers[k].exponent);
            number_mul(&product, &product, &power);
        }
        number_add(value, value, &product);
    }
    number_clear(&product);
    number_clear(&power);
}

/* Every limb counts, so that no multiple of a fixed modulus can be added unnoticed. */
static uint64_t hash_fmpz(uint64_t hash, const fmpz_t a)
{
    if (!COEFF_IS_MPZ(*a))
        return random_mix(hash, (uint64_t)*a);
    mpz_srcptr big = COEFF_TO_PTR(*a);
    for (size_t k = 0; k < mpz_size(big); k++)
        hash = random_mix(hash, mpz_getlimbn(big, (mp_size_t)k));
    return random_mix(hash, (uint64_t)fmpz_sgn(a));
}

uint64_t poly_hash(uint64_t hash, const poly_t *f)
{
    for (slong t = 0; t < f->length; t++) {
        const number_t *c = &f->terms[t].coefficient;
        hash = hash_fmpz(hash_fmpz(hash, fmpq_numref(c->re)), fmpq_denref(c->re));
        hash = hash_fmpz(hash_fmpz(hash, fmpq_numref(c->im)), fmpq_denref(c->im));
        hash = random_mix(hash, f->terms[t].length);
    }
    for (slong k = 0; k < f->pool_length; k++)
        hash = random_mix(hash, (uint64_t)f->pool[k].variable << 32 | f->pool[k].exponent);
    return hash;
}
