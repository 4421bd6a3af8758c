/* From the regions of a finished search to the rows of the answer. */
#ifndef PSOLVE_SOLVE_BOX_ROOTS_H
#define PSOLVE_SOLVE_BOX_ROOTS_H

#include "method/box/box.h"
#include "prove/answer.h"

/* Adds each root of the square model that the search lists, once, if it solves the surplus
   equations and meets the model's guards and conditions. The model gains conditions for the
   domains of its functions. False with an error in the context. */
bool box_add_roots(answer_t *answer, const box_search_t *search, model_t *square,
                   const system_t *surplus, const rounding_t *rounding, context_t *context);

#endif
