/* Ruling out the surroundings of a point that is no root, though intervals cannot tell: 0 is one
   for tan(x) = x with x > 0, and for a cosh(1/a) = 2, and infinity for 3^x + 4^x = 5^x. */
#ifndef PSOLVE_SEARCH_HOLE_H
#define PSOLVE_SEARCH_HOLE_H

#include "interval/interval.h"
#include "model/model.h"

/* For a real model in one unknown. Looks for a range about the region in which it has no solution.
   If that succeeds, adds a condition that holds just outside the range. */
bool search_find_hole(conditions_t *holes, const model_t *model, interval_t region);

#endif
