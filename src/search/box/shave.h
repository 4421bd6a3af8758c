/* Narrows a box by propagating slices of one range at a time. This is shaving with constructive
   disjunction: 3BCID, of Trombettoni and Chabert, "Constructive interval disjunction" (2007). */
#ifndef PSOLVE_SEARCH_BOX_SHAVE_H
#define PSOLVE_SEARCH_BOX_SHAVE_H

#include "search/box/propagate.h"

typedef struct {
    propagator_t *propagator;
    interval_t *trial, *hull; /* states */
} shaver_t;

void shaver_init(shaver_t *shaver, propagator_t *propagator);
void shaver_clear(shaver_t *shaver);

/* Slices the range of an unknown, and makes the state the hull of what propagation leaves of the
   slices. False if that is nothing. */
bool shaver_narrow(shaver_t *shaver, interval_t *state, slong unknown);

#endif
