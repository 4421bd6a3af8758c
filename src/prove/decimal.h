/* Decimal numbers, and correct rounding of balls to them. */
#ifndef PSOLVE_PROVE_DECIMAL_H
#define PSOLVE_PROVE_DECIMAL_H

#include "system/number.h"

/* mantissa 10^exponent. All zeros is zero, and needs no other initialisation. */
typedef struct {
    fmpz mantissa;
    slong exponent;
} decimal_t;

void decimal_vec_clear(decimal_t *vector, slong length);
void decimal_set(decimal_t *a, const decimal_t *b);
int decimal_compare(const decimal_t *a, const decimal_t *b);
void decimal_get_arb(arb_t ball, const decimal_t *a, slong precision);

/* Rounds both parts to nearest at digit `digits` of the larger. What twice the digits could not
   tell from a tie goes to even. False if the ball is too wide to decide, as it is if it holds zero
   and more. */
bool decimal_round(decimal_t *re, decimal_t *im, const acb_t z, slong digits);

/* Rounds the square root of a rational in the same way, with exact ties to even. */
void decimal_round_sqrt(decimal_t *a, const fmpq_t square, slong digits);

/* Rounds a ball that is not negative, and fails near any tie. */
bool decimal_round_strictly(decimal_t *a, const arb_t x, slong digits);

#endif
