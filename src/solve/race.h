/* Running the routes that can take a model, side by side, until one has the answer. */
#ifndef PSOLVE_SOLVE_RACE_H
#define PSOLVE_SOLVE_RACE_H

#include "solve/solve.h"

/* As solve_model, for a model in which no base of a general power is zero. With `needs_search`, it
   is a case of one that needs a search, so its functions have their real domains. */
bool race_routes(answer_t *answer, const model_t *model, const solve_options_t *options,
                 bool needs_search, context_t *context);

#endif
