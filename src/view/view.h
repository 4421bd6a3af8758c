/* Polynomial views of a model, for F4, the resultants and the start systems.

   The first variables of a view are the model's unknowns, and any others are functions of those. So
   a view has the model's solutions, with the same multiplicities. No equation of it is zero. */
#ifndef PSOLVE_VIEW_VIEW_H
#define PSOLVE_VIEW_VIEW_H

#include "base/context.h"
#include "model/model.h"

typedef enum {
    VIEW_EXPANDED,     /* the numerators, and t g_1 g_2 ... = 1 for all the guards (Rabinowitsch) */
    VIEW_DENOMINATORS, /* an unknown for the inverse of each guard, and the rest expanded */
    VIEW_SHARED,       /* and one for each subexpression that is not linear, nor used linearly */
    VIEW_KINDS
} view_kind;

/* Each view is built when it is first asked for. */
typedef struct {
    const model_t *model;
    struct view *built[VIEW_KINDS];
} views_t;

void views_init(views_t *views, const model_t *model);
void views_clear(views_t *views);

/* Valid until the views are cleared. NULL, with a refusal in the context, if it would pass a limit.
 */
const system_t *views_get(views_t *views, view_kind kind, context_t *context);

/* Lists the different views that could make the work smallest, the likeliest first, and returns how
   many they are: at least one. It expands nothing, and leaves out a view that would pass a limit
   unless all would. */
int views_rank(view_kind kinds[VIEW_KINDS], const views_t *views);

#endif
