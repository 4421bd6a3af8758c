/* Dividing out a family of roots with x = y, which a strict condition or a guard excludes.

   Two phases in equilibrium satisfy equations such as f(x) = f(y), g(x) = g(y). Intervals cannot
   tell the points beside the diagonal from those on it, so a strip along it is searched in other
   unknowns (simplify/parity.h), in which the family is gone. */
#ifndef PSOLVE_SEARCH_DIAGONAL_H
#define PSOLVE_SEARCH_DIAGONAL_H

#include "interval/interval.h"
#include "model/model.h"

/* On each side of the diagonal, the strip and the rest. */
enum { MOST_DIAGONAL_PARTS = 4 };

typedef struct {
    model_t model;
    interval_t *ranges; /* for a strip; NULL if the unknowns and their ranges are unchanged */
} diagonal_part_t;

/* For a real model that states its domains. Initialises parts that share out its solutions, with
   their multiplicities, and returns their number: 0 if it finds no such family. The caller clears
   each model, and frees its ranges. */
int diagonal_split(diagonal_part_t *parts, const model_t *model, const interval_t *ranges);

#endif
