/* Exact facts about a root that a search has found, for which no count is at hand. */
#ifndef PSOLVE_SEARCH_EXACT_H
#define PSOLVE_SEARCH_EXACT_H

#include "interval/interval.h"
#include "prove/roots.h"

/* The one root of the square model in a region. The root's box is real. */
typedef struct {
    const roots_t *roots;
    const root_t *root;
    const interval_t *region;
} sole_root_t;

/* Whether the real parts of a box lie in a region. */
bool box_is_within(acb_srcptr box, const interval_t *region, slong unknowns);

/* Each is true only if it has a proof. False says nothing, but a narrower box may help. */

/* The unknowns whose balls hold zero are all zero. */
bool box_proves_zeros(const sole_root_t *sole);

/* An expression on the model's graph is zero at the root, if it is defined there. */
bool box_proves_vanishing(const sole_root_t *sole, const poly_t *expression);

#endif
