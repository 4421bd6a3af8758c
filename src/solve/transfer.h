/* Lifting finds the roots for the stand-ins of transcendental constants. They are close to the true
   ones, and serve as candidates. */
#ifndef PSOLVE_SOLVE_TRANSFER_H
#define PSOLVE_SOLVE_TRANSFER_H

#include "solve/plan.h"

/* Adds to the plan's roots what can be proven from a complete list for the stand-ins. The plan is
   square, and its census stratified. */
void transfer_roots(plan_t *plan, roots_t *stand_ins);

#endif
