/* The multihomogeneous Bézout bound, for a partition of the unknowns into groups (Morgan and
   Sommese; Emiris, Computational Algebra). With n_g unknowns in group g, in which equation i has
   degree d_ig, it is the coefficient of the product of the a_g^n_g in the product of the linear
   forms sum_g d_ig a_g. It bounds the isolated roots, counted with multiplicity.

   Systems are square. Unknown j is in group group_of[j], a number below that of the unknowns. */
#ifndef PSOLVE_POLYTOPE_GROUPS_H
#define PSOLVE_POLYTOPE_GROUPS_H

#include "system/system.h"

/* Enough for 20 groups of one unknown, all in every equation. A step is the product of two terms,
   and counts more with more groups. */
enum { GROUPS_MOST_STEPS = 100000000 };

/* Returns false, with the bound undefined, if it would take more than GROUPS_MOST_STEPS. */
bool groups_bound(fmpz_t bound, const system_t *system, const slong *group_of);

/* Finds the best partition of up to 8 unknowns, and a good one of more. It is never worse than one
   group, and groups_bound accepts it. Groups are numbered in the order of their first unknowns. */
void groups_search(slong *group_of, const system_t *system);

#endif
