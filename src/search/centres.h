/* Guesses the exact point that keeps a search in one unknown from settling a region: a multiple
   root, a pole, a kink, or the end of a domain. A wrong guess only wastes time. */
#ifndef PSOLVE_SEARCH_CENTRES_H
#define PSOLVE_SEARCH_CENTRES_H

#include "interval/interval.h"
#include "model/model.h"

/* Adds constant expressions to a list, the likeliest first. The model gains their nodes. */
void search_guess_centres(system_t *centres, model_t *model, interval_t region);

#endif
