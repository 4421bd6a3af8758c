/* A route takes a model as it was written to an answer, and can be paused on the way.

   It states the domains of the functions, and either lowers them to polynomials or keeps them for a
   search. It simplifies that model, perhaps into several parts. Each part gets a plan, whose
   findings go to the judge. */
#ifndef PSOLVE_SOLVE_ROUTE_H
#define PSOLVE_SOLVE_ROUTE_H

#include "model/domain.h"
#include "solve/solve.h"

typedef struct route route_t;

typedef struct {
    solve_options_t solving;
    domain_rule domains;
    const interval_t *ranges; /* for a search; NULL for the algebraic route */
    /* For a search: algebra could take the whole model, and defines the multiplicity at a kink. */
    bool is_lowerable;
    bool hands_over; /* a part without functions goes to algebra if its search fails */
} route_options_t;

/* The model, the ranges and the residual are borrowed. The route has a copy of the context, with
   its own error. */
route_t *route_new(const model_t *written, const route_options_t *options,
                   const residual_t *residual, const context_t *context);
void route_free(route_t *route); /* accepts NULL */

/* WORK_DONE, WORK_PAUSED or WORK_FAILED. */
work_status route_advance(route_t *route, account_t *account);

/* The answer of a route that is done, which the caller may take. */
answer_t *route_answer(route_t *route);

/* For the error of one that has failed. */
const context_t *route_context(const route_t *route);

/* Whether it has failed with all roots found, for want of an exact fact about one. */
bool route_is_undecided(const route_t *route);

#endif
