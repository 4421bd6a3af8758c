/* Proves the roots of a system with transcendental constants from those of the same system with
   rational stand-ins for the constants. Lifting finds the latter, which are close to the true roots
   and serve as candidates. */
#ifndef PSOLVE_PLAN_TRANSFER_H
#define PSOLVE_PLAN_TRANSFER_H

#include "plan/plan.h"

/* Adds to the plan's roots what can be proven from a complete list for the stand-ins. The plan is
   square, and its census has found the multiplicities. */
void transfer_roots(plan_t *plan, roots_t *stand_ins);

#endif
