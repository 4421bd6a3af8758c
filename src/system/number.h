/* Exact complex numbers: a + b i with rational a and b. Outputs may alias inputs. */
#ifndef PSOLVE_SYSTEM_NUMBER_H
#define PSOLVE_SYSTEM_NUMBER_H

#include "base/memory.h"

typedef struct {
    fmpq re[1], im[1];
} number_t;

void number_init(number_t *z);
void number_clear(number_t *z);
number_t *number_vec_init(slong length);
void number_vec_clear(number_t *vector, slong length);

void number_set(number_t *z, const number_t *a);
void number_set_si(number_t *z, slong re, slong im);
void number_neg(number_t *z, const number_t *a);
void number_add(number_t *z, const number_t *a, const number_t *b);
void number_mul(number_t *z, const number_t *a, const number_t *b);
void number_inv(number_t *z, const number_t *a); /* a is not zero */
void number_pow(number_t *z, const number_t *a, ulong exponent);
void number_norm(fmpq_t norm, const number_t *a); /* |a|^2 */

bool number_is_zero(const number_t *a);

bool number_equal(const number_t *a, const number_t *b);

/* The bits of its numerators and denominators together. */
slong number_bits(const number_t *a);

void number_get_acb(acb_t ball, const number_t *a, slong precision);

/* value = mantissa 10^exponent */
void number_decimal(fmpq_t value, const fmpz_t mantissa, slong exponent);

/* Whether the real root of q is rational; only then it is set. For an even index, q >= 0. */
bool number_exact_root(fmpq *root, const fmpq *q, slong index);

/* The logarithm of the modulus, at any size; minus infinity for zero. */
double number_approx_log2(const number_t *z);

/* The modulus, which may overflow or underflow. */
static inline double number_approx_abs(const number_t *z)
{
    return hypot(fmpq_get_d(z->re), fmpq_get_d(z->im));
}

#endif
