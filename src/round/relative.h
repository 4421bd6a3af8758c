/* The relative residual: the largest, over the equations, of the modulus of the sum of its terms
   over the sum of their moduli. An equation that is one product has the product of its factors'
   ratios. */
#ifndef PSOLVE_ROUND_RELATIVE_H
#define PSOLVE_ROUND_RELATIVE_H

#include "model/model.h"
#include "round/decimal.h"

typedef struct relative relative_t;

relative_t *relative_new(const model_t *model);
void relative_free(relative_t *relative);

/* At a point that is printed with `digits`, rounded to `shown`. On a pole it is 1. */
void relative_at(decimal_t *value, const relative_t *relative, const decimal_t *point, slong digits,
                 slong shown);

#endif
