/* Reduction of an overdetermined model to a square one, whose roots include those of the
   original. */
#ifndef PSOLVE_SIMPLIFY_SQUARE_H
#define PSOLVE_SIMPLIFY_SQUARE_H

#include "model/model.h"

/* Initialises `square` with some of the equations: those of lowest degree that look independent at
   a random point. They may have a curve through a root. False, with nothing to clear, if too few
   do. Unless it is NULL, `kept` marks them. */
bool model_choose_square(model_t *square, bool *kept, const model_t *model, random_t *random);

/* Initialises `square` with the equations of highest degree, each plus a random combination of the
   others. For all but a few choices an isolated root stays isolated, and a simple one simple. */
void model_combine_square(model_t *square, const model_t *model, random_t *random);

/* The same with `count` equations, for a model in which some unknowns are parameters. */
void model_combine_to(model_t *square, const model_t *model, slong count, random_t *random);

/* The binary logarithm of the product of the lowest degrees, one for each unknown. */
double model_approx_log_roots(const model_t *model);

#endif
