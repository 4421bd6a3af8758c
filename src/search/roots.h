/* From the regions of a finished search to the rows of the answer. */
#ifndef PSOLVE_SEARCH_ROOTS_H
#define PSOLVE_SEARCH_ROOTS_H

#include "search/box/search.h"
#include "round/answer.h"

typedef struct {
    model_t *square; /* it gains conditions for the domains of its functions */
    const system_t *surplus;
    slong stated_conditions; /* the first ones, which the user wrote */
    bool is_lowerable;       /* so algebra defines the multiplicity at a kink */
} box_problem_t;

/* Adds each root of the square model that the search lists, once, if it solves the surplus
   equations and meets the model's guards and conditions. False with an error in the context. */
bool box_add_roots(answer_t *answer, const box_search_t *search, const box_problem_t *problem,
                   const rounding_t *rounding, context_t *context);

#endif
