/* The roots that a finished search has listed, proven again in balls that can be refined. */
#ifndef PSOLVE_SEARCH_ROOTS_H
#define PSOLVE_SEARCH_ROOTS_H

#include "judge/findings.h"
#include "search/box/search.h"

typedef struct {
    roots_t roots;
    const box_search_t *search;
    const interval_t **regions; /* by root: the square model has no other root there */
} search_roots_t;

/* Lists each root once. The search is NULL if the model has no unknowns, and so one point. False
   with an error in the context. Clear the result either way; it may not move. */
bool search_roots_init(search_roots_t *found, const box_search_t *search, const model_t *square,
                       context_t *context);
void search_roots_clear(search_roots_t *found);

/* The oracle proves zeros by substitution; see search/exact.h. */
findings_t search_roots_findings(search_roots_t *found);

#endif
