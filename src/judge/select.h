/* The judge: it selects the solutions among the roots that a route has found.

   For every route it decides the branches of radicals, the domains of functions, the conditions,
   the surplus equations that the route has left open, which values are zero or real, and the
   multiplicities. */
#ifndef PSOLVE_JUDGE_SELECT_H
#define PSOLVE_JUDGE_SELECT_H

#include "judge/verdict.h"

/* The roots that the ranges of angles may hold, before other conditions are applied. */
enum { LIMIT_ROOTS_IN_RANGES = 100000 };

typedef struct {
    readings_t readings;
    criteria_t criteria;
    pick_t *picks; /* those of one reading are next to each other */
    slong length, capacity;
    bool has_pairs;    /* a pick of a paired root stands for its conjugate too */
    bool has_solution; /* with a lowering: some root solves the equations, be it picked or not */
} selection_t;

/* Picks exactly the roots that pass; but with `has_pairs`, whether one of a complex model is real
   is left to rounding. The unknowns that are zero are then known. In an incomplete list, a root
   that stays undecided is left out. False with an error in the context; the lowering's checks may
   then be marked undecided. Clear the selection either way. */
bool selection_init(selection_t *selection, const findings_t *findings, const criteria_t *criteria);
void selection_clear(selection_t *selection);

/* The multiplicity for the user, from that in the roots' model; 0 if none is defined. */
slong selection_multiplicity(const selection_t *selection, const pick_t *pick, slong multiplicity);

#endif
