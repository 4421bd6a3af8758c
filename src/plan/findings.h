/* The prover's questions about the roots of a plan that is done, and the counts that answer them.
 */
#ifndef PSOLVE_PLAN_FINDINGS_H
#define PSOLVE_PLAN_FINDINGS_H

#include "judge/reading.h"
#include "plan/plan.h"

counter_t plan_counter(plan_t *plan);

#endif
