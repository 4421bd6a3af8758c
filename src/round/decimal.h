/* Decimal numbers, and correct rounding of balls to them. */
#ifndef PSOLVE_ROUND_DECIMAL_H
#define PSOLVE_ROUND_DECIMAL_H

#include "system/number.h"

#define LOG10_OF_2 0.30102999566398120

/* mantissa 10^exponent. All zeros is zero, and needs no other initialisation. */
typedef struct {
    fmpz mantissa;
    slong exponent;
} decimal_t;

void decimal_vec_clear(decimal_t *vector, slong length);
void decimal_set(decimal_t *a, const decimal_t *b);
int decimal_compare(const decimal_t *a, const decimal_t *b);
void decimal_get_arb(arb_t ball, const decimal_t *a, slong precision);

/* A complex number is its real part, and then its imaginary part. */
void decimal_get_acb(acb_t ball, const decimal_t *parts, slong precision);
/* A new vector. */
number_t *decimal_point_exactly(const decimal_t *parts, slong coordinates);

/* What to do with a ball that holds a tie: a number halfway between two results. */
typedef enum {
    TIES_EXCLUDED, /* the value is no tie, so the ball is too wide */
    TIES_PRESUMED, /* a value within 2^-TIE_BITS units of a tie counts as one, and goes to even */
    TIES_KNOWN     /* the value is that tie, and goes to even */
} tie_rule;
enum { TIE_BITS = 1000 };

typedef enum {
    ROUNDED,
    ROUNDED_AS_TIE, /* some part has gone to even */
    ROUND_TOO_WIDE  /* as it is if the ball holds zero and more */
} round_status;

/* Rounds both parts to nearest at digit `digits` of the larger. */
round_status decimal_round(decimal_t *re, decimal_t *im, const acb_t z, slong digits,
                           tie_rule rule);

/* The same, without trying double-doubles first. */
round_status decimal_round_in_balls(decimal_t *re, decimal_t *im, const acb_t z, slong digits,
                                    tie_rule rule);

/* For a ball that has been rounded as a tie: whether its real or its imaginary part holds a tie,
   which is then set. */
bool decimal_find_tie(decimal_t *tie, const acb_t z, bool imaginary, slong digits);

/* Sets a number beside a tie, which rounds to the tie's even neighbour. */
void decimal_step_to_even(arb_t x, const decimal_t *tie, slong digits);

/* Rounds the square root of a rational in the same way, with exact ties to even. */
void decimal_round_sqrt(decimal_t *a, const fmpq_t square, slong digits);

/* Rounds a ball that is not negative, and fails near any tie. */
bool decimal_round_strictly(decimal_t *a, const arb_t x, slong digits);

#endif
