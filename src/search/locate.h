/* Guesses the exact singular root that keeps a search in several unknowns from settling a region. A
   wrong guess only wastes time. */
#ifndef PSOLVE_SEARCH_LOCATE_H
#define PSOLVE_SEARCH_LOCATE_H

#include "interval/interval.h"
#include "model/model.h"

/* Both set a constant expression for each unknown, from a finite region. The first gives the
   simplest fractions near it. The second follows Newton's method, and adds nodes to the model. */
void locate_simplest_point(poly_t *point, slong unknowns, const interval_t *region);
bool locate_singular_root(poly_t *point, model_t *model, const interval_t *region);

#endif
