/* Set structures (Verschelde and Cools, "Symbolic homotopy construction", 1993). Each equation has
   some sets of unknowns, such that the factors of any of its terms can be taken from different
   sets. It is then a sum of products of linear forms, with one form for each set. A system of
   single such products, in general position, has at least as many isolated roots.

   Each root of that picks a set for each equation, and the picked sets have distinct
   representatives. Systems are square, and no equation is constant. */
#ifndef PSOLVE_POLYTOPE_SETS_H
#define PSOLVE_POLYTOPE_SETS_H

#include "base/random.h"
#include "system/system.h"

typedef struct {
    slong n;
    slong *first;  /* entries i and i + 1 bound the sets of equation i */
    bool *members; /* by set, then by unknown */
} sets_t;

static inline bool *sets_members(const sets_t *sets, slong set)
{
    return sets->members + set * sets->n;
}

/* For a partition as in polytope/groups.h: each group, as often as the equation's degree in it. The
   picks are as many as the multihomogeneous bound. */
void sets_init_groups(sets_t *sets, const system_t *system, const slong *group_of);

/* As many sets as the equation's degree, grown term by term. The picks are at most as many as the
   Bézout bound. */
void sets_init_greedily(sets_t *sets, const system_t *system);

void sets_clear(sets_t *sets);

/* Is given the set of each equation, and returns whether to go on. */
typedef bool pick_visitor(void *data, const slong *picked);

/* Visits all picks; or, with `sample`, random ones for as long as the visitor wants. */
void sets_walk(const sets_t *sets, random_t *sample, pick_visitor *visit, void *data);

/* The number of picks, or `most` if that is less. */
slong sets_count(const sets_t *sets, slong most);

#endif
