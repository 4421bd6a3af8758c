/* Holes in several unknowns: a box about an exact singular root that holds no other solution. */
#ifndef PSOLVE_SEARCH_SINGULAR_H
#define PSOLVE_SEARCH_SINGULAR_H

#include "search/hole.h"

/* Seeks a hole near a region, whose centre lies in none of the `count` known holes. It need not
   hold the region. The model is real and states its domains. False leaves nothing to clear. */
bool hole_init_singular(hole_t *hole, const model_t *model, const interval_t *region,
                        const hole_t *known, slong count, const context_t *context);

#endif
