/* The largest |left side - right side| at a printed point, correctly rounded. */
#ifndef PSOLVE_PROVE_RESIDUAL_H
#define PSOLVE_PROVE_RESIDUAL_H

#include "model/expansion.h"
#include "prove/decimal.h"
#include "prove/quick.h"

enum { RESIDUAL_DIGITS = 3 };

typedef struct {
    const expansion_t *input;
    program_t numerators, denominators;
    quick_t quick;
} residual_t;

/* The struct may not move afterwards. */
void residual_init(residual_t *residual, const expansion_t *input);
void residual_clear(residual_t *residual);

/* `point` has the real and the imaginary part of each unknown, to so many digits. Where rounding
   has put it on a zero of a denominator, that equation counts with its numerator. */
void residual_at(decimal_t *value, const residual_t *residual, const decimal_t *point,
                 slong digits);

#endif
