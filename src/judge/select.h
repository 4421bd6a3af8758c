/* The roots of the written model among those of the rational one. */
#ifndef PSOLVE_JUDGE_SELECT_H
#define PSOLVE_JUDGE_SELECT_H

#include "judge/verdict.h"

/* The roots that the ranges of angles may hold, before other conditions are applied. */
enum { LIMIT_ROOTS_IN_RANGES = 100000 };

typedef struct {
    readings_t *readings;
    lowering_t *lowering; /* NULL if the model was rational as it was written */
    bool only_real;
    slong unknowns; /* the user's */
    pick_t *picks;  /* those of one reading are next to each other */
    slong length, capacity;
    bool has_solution; /* with a lowering: some root solves the equations, be it picked or not */
} selection_t;

/* With a lowering, picks exactly the true roots that meet the conditions, and with `only_real` are
   real. Without one, it picks each reading that may be wanted, which stands for its conjugate too.
   Either way, the unknowns that are zero are then known.

   False with an error in the context; checks may then be marked undecided. Clear the selection
   either way. */
bool selection_init(selection_t *selection, readings_t *readings, lowering_t *lowering,
                    bool only_real);
void selection_clear(selection_t *selection);

/* The multiplicity for the user, from that in the rational model. */
slong selection_multiplicity(const selection_t *selection, const pick_t *pick, slong multiplicity);

#endif
