/* Bounds on the number of isolated roots, from the exponents alone. Surplus equations are folded
   into the others. With too few equations no root is isolated, and every bound is 0. */
#ifndef PSOLVE_QUESTION_BOUNDS_H
#define PSOLVE_QUESTION_BOUNDS_H

#include "view/expansion.h"

/* The Bézout bound, the mixed volume and the affine bound, in that order. */
void question_bounds(fmpz *bounds, const expansion_t *expansion, context_t *context);

/* The multihomogeneous Bézout bound, with unknown j in group group_of[j], a number below that of
   the unknowns. With `search`, first sets group_of to a good partition. Returns false, with an
   error in the context, if a given partition takes too much work. */
bool question_groups_bound(fmpz_t bound, slong *group_of, const expansion_t *expansion, bool search,
                           context_t *context);

#endif
