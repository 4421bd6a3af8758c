/* The choice of the next unknown to eliminate, and of the equation that eliminates it. */
#ifndef PSOLVE_METHOD_SUBRESULTANT_PIVOT_H
#define PSOLVE_METHOD_SUBRESULTANT_PIVOT_H

#include "method/subresultant/cases.h"

typedef struct {
    slong variable, equation;
} pivot_choice_t;

/* The choice whose resultants are estimated to be smallest. The variable is -1 if the equations
   hold fewer than `unknowns` variables. A seed other than 0 disturbs the estimates. */
pivot_choice_t pivot_choose(const case_equation_t *equations, slong length, slong unknowns,
                            uint64_t seed, const nmod_mpoly_ctx_t ring);

#endif
