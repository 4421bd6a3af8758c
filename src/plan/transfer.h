/* Lifting finds the roots for the stand-ins of transcendental constants. They are close to the true
   ones, and serve as candidates. */
#ifndef PSOLVE_PLAN_TRANSFER_H
#define PSOLVE_PLAN_TRANSFER_H

#include "plan/plan.h"

/* Adds to the plan's roots what can be proven from a complete list for the stand-ins. The plan is
   square, and its census classified. */
void transfer_roots(plan_t *plan, roots_t *stand_ins);

#endif
