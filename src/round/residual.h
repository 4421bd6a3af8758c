/* The residual of a printed root: the largest |left side - right side| of the equations there,
   correctly rounded. */
#ifndef PSOLVE_ROUND_RESIDUAL_H
#define PSOLVE_ROUND_RESIDUAL_H

#include "numeric/horner.h"
#include "prove/quick/quick.h"
#include "round/relative.h"

enum { RESIDUAL_DIGITS = 3 };

typedef struct {
    const model_t *model;
    program_t program;
    quick_t quick;
    horner_t *polynomial; /* if the model is one, in one unknown; or NULL */
    relative_t *relative; /* or NULL */
} residual_t;

/* For the model as it was written. The struct may not move afterwards. */
void residual_init(residual_t *residual, const model_t *model, bool with_relative);
void residual_clear(residual_t *residual);

/* `point` has the real and the imaginary part of each unknown, to so many digits. Where rounding
   has put it on a zero of a denominator, that equation counts with its numerator. `relative` is set
   only if it was asked for. */
void residual_at(decimal_t *value, decimal_t *relative, const residual_t *residual,
                 const decimal_t *point, slong digits);

#endif
