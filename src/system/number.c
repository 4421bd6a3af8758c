/* Arithmetic on exact complex numbers with rational parts, and their conversion to balls. */
#include "system/number.h"

void number_init(number_t *z)
{
    fmpq_init(z->re);
    fmpq_init(z->im);
}

void number_clear(number_t *z)
{
    fmpq_clear(z->re);
    fmpq_clear(z->im);
}

number_t *number_vec_init(slong length)
{
    number_t *vector = NEW(number_t, length);
    for (slong i = 0; i < length; i++)
        number_init(vector + i);
    return vector;
}

void number_vec_clear(number_t *vector, slong length)
{
    for (slong i = 0; i < length; i++)
        number_clear(vector + i);
    flint_free(vector);
}

void number_set(number_t *z, const number_t *a)
{
    fmpq_set(z->re, a->re);
    fmpq_set(z->im, a->im);
}

void number_set_si(number_t *z, slong re, slong im)
{
    fmpq_set_si(z->re, re, 1);
    fmpq_set_si(z->im, im, 1);
}

void number_neg(number_t *z, const number_t *a)
{
    fmpq_neg(z->re, a->re);
    fmpq_neg(z->im, a->im);
}

void number_add(number_t *z, const number_t *a, const number_t *b)
{
    fmpq_add(z->re, a->re, b->re);
    fmpq_add(z->im, a->im, b->im);
}

void number_mul(number_t *z, const number_t *a, const number_t *b)
{
    if (fmpq_is_zero(a->im) && fmpq_is_zero(b->im)) {
        fmpq_mul(z->re, a->re, b->re);
        fmpq_zero(z->im);
        return;
    }
    number_t product;
    number_init(&product);
    fmpq_mul(product.re, a->re, b->re);
    fmpq_submul(product.re, a->im, b->im);
    fmpq_mul(product.im, a->re, b->im);
    fmpq_addmul(product.im, a->im, b->re);
    number_clear(z);
    *z = product;
}

void number_norm(fmpq_t norm, const number_t *a)
{
    fmpq_mul(norm, a->re, a->re);
    fmpq_addmul(norm, a->im, a->im);
}

void number_inv(number_t *z, const number_t *a)
{
    if (fmpq_is_zero(a->im)) {
        fmpq_inv(z->re, a->re);
        fmpq_zero(z->im);
        return;
    }
    fmpq_t norm;
    fmpq_init(norm);
    number_norm(norm, a);
    fmpq_div(z->re, a->re, norm);
    fmpq_div(z->im, a->im, norm);
    fmpq_neg(z->im, z->im);
    fmpq_clear(norm);
}

void number_pow(number_t *z, const number_t *a, ulong exponent)
{
    if (fmpq_is_zero(a->im)) {
        fmpq_pow_si(z->re, a->re, (slong)exponent);
        fmpq_zero(z->im);
        return;
    }
    number_t power;
    number_init(&power);
    number_set_si(&power, 1, 0);
    for (slong bit = (slong)FLINT_BIT_COUNT(exponent) - 1; bit >= 0; bit--) {
        number_mul(&power, &power, &power);
        if (exponent >> bit & 1)
            number_mul(&power, &power, a);
    }
    number_clear(z);
    *z = power;
}

bool number_is_zero(const number_t *a)
{
    return fmpq_is_zero(a->re) && fmpq_is_zero(a->im);
}

bool number_equal(const number_t *a, const number_t *b)
{
    return fmpq_equal(a->re, b->re) && fmpq_equal(a->im, b->im);
}

slong number_bits(const number_t *a)
{
    return (slong)(fmpz_bits(fmpq_numref(a->re)) + fmpz_bits(fmpq_denref(a->re)) +
                   fmpz_bits(fmpq_numref(a->im)) + fmpz_bits(fmpq_denref(a->im)) - 2);
}

void number_get_acb(acb_t ball, const number_t *a, slong precision)
{
    arb_set_fmpq(acb_realref(ball), a->re, precision);
    arb_set_fmpq(acb_imagref(ball), a->im, precision);
}

void number_decimal(fmpq_t value, const fmpz_t mantissa, slong exponent)
{
    fmpz_t power;
    fmpz_init_set_ui(power, 10);
    fmpz_pow_ui(power, power, fmpz_is_zero(mantissa) ? 0 : FLINT_ABS(exponent));
    if (exponent >= 0) {
        fmpz_mul(fmpq_numref(value), mantissa, power);
        fmpz_one(fmpq_denref(value));
    } else {
        fmpq_set_fmpz_frac(value, mantissa, power);
    }
    fmpz_clear(power);
}

bool number_exact_root(fmpq *root, const fmpq *q, slong index)
{
    fmpq_t candidate, power;
    fmpq_init(candidate);
    fmpq_init(power);
    fmpz_root(fmpq_numref(candidate), fmpq_numref(q), index);
    fmpz_root(fmpq_denref(candidate), fmpq_denref(q), index);
    fmpz_pow_ui(fmpq_numref(power), fmpq_numref(candidate), index);
    fmpz_pow_ui(fmpq_denref(power), fmpq_denref(candidate), index);
    const bool exact = fmpq_equal(power, q);
    if (exact)
        fmpq_swap(root, candidate);
    fmpq_clear(candidate);
    fmpq_clear(power);
    return exact;
}

static double part_log2(const fmpq_t q)
{
    if (fmpq_is_zero(q))
        return -INFINITY;
    slong above, below;
    const double numerator = fmpz_get_d_2exp(&above, fmpq_numref(q));
    const double denominator = fmpz_get_d_2exp(&below, fmpq_denref(q));
    return log2(fabs(numerator) / denominator) + (double)(above - below);
}

double number_approx_log2(const number_t *z)
{
    const double re = part_log2(z->re), im = part_log2(z->im);
    const double larger = fmax(re, im), smaller = fmin(re, im);
    return isinf(smaller) ? larger : larger + log2(1 + exp2(2 * (smaller - larger))) / 2;
}
