/* Fast conversions between decimals and double-doubles. Each function returns false if it cannot
   prove its result, and the caller then uses balls. */
#ifndef PSOLVE_ROUND_QUICK_ROUND_H
#define PSOLVE_ROUND_QUICK_ROUND_H

#include "round/decimal.h"
#include "prove/quick/quick.h"

/* Up to here, double-doubles mostly settle a rounding, and leave three digits of a residual. */
enum { TWOFOLD_DIGITS = 24 };

/* Sets both parts as decimal_round does for every number whose parts are within the radius of z's.
   False near zero or a tie, out of range, or for more than TWOFOLD_DIGITS. */
bool quick_round(decimal_t *parts, twofold_t z, double radius, slong digits);

/* The same for a ball. */
bool quick_round_ball(decimal_t *parts, const acb_t z, slong digits);

/* As decimal_round_strictly does for every number from lower to upper. */
bool quick_round_between(decimal_t *a, double lower, double upper, slong digits);

/* Sets z within 2^-103 of the number, relatively. False if a part is out of range. */
bool twofold_from_decimals(twofold_t *z, const decimal_t *parts);

#endif
