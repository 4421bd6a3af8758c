/* A hole is a range that the search leaves out because it is shown to hold no solution, though
   intervals cannot show that. There is one about 0 for tan(x) = x with x > 0, and for a cosh(1/a) =
   2, and one about infinity for 3^x + 4^x = 5^x. */
#ifndef PSOLVE_SEARCH_HOLE_H
#define PSOLVE_SEARCH_HOLE_H

#include "interval/interval.h"
#include "model/model.h"

/* For a real model in one unknown. Looks for a range about the region in which it has no solution.
   If that succeeds, adds a condition that holds just outside the range. */
bool search_find_hole(conditions_t *holes, const model_t *model, interval_t region);

#endif
