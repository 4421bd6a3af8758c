/* The state of a route, and the stack on which the parts of its model wait. For route.c. */
#ifndef PSOLVE_SOLVE_STACK_H
#define PSOLVE_SOLVE_STACK_H

#include "plan/plan.h"
#include "solve/route.h"

/* Eliminating unknowns by inverse functions can make a search much slower. So it is done at once
 * only for a few unknowns, if they lack ranges or just one is left; and otherwise after a failure.
 */
enum { FEW_TO_INVERT = 4, MOST_TO_INVERT = 40 };

/* Its roots are the whole model's, each so many times. */
typedef struct {
    const model_t *model;
    model_t *owned; /* the same, or NULL */
    slong multiplicity;
    bool is_point;      /* its multiplicity is known, so its equations are only to be tested */
    interval_t *ranges; /* owned; NULL if its unknowns are the user's. Else it is not simplified. */
} part_t;

struct route {
    const model_t *written;
    route_options_t options;
    const residual_t *residual;
    context_t context;
    double started; /* by elapsed_time */

    model_t defined;  /* with its domains stated, unless the written model will do */
    bool *insisted;   /* by check of the lowering: it may not be deferred */
    bool needs_field; /* the constants may not be taken as independent */
    lowering_t lowering;
    criteria_t criteria;
    const model_t *whole; /* that is simplified; NULL before the start */

    bool may_invert;
    bool may_simplify, may_split, has_simplified, has_split;
    part_t *parts;
    slong length, capacity;
    bool has_plan; /* for the last part */
    plan_t plan;
    interval_t *ranges; /* of that part */

    answer_t answer;
    bool is_undecided;
};

/* Takes over the model. */
void route_push_part(route_t *route, const model_t *model, slong multiplicity);
void route_pop_part(route_t *route);

/* Replaces the last part by a simpler one, or by the branches of a product. False if it cannot. */
bool route_simplify_part(route_t *route);

/* Replaces the last part by those near to and far from a diagonal that it excludes, if any. */
bool route_split_at_diagonal(route_t *route);

/* The ranges for a search of a simplified model, to be freed. */
interval_t *route_ranges_of_part(const route_t *route, const model_t *model);

#endif
