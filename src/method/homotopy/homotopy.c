/* Homotopy continuation from a start system, as a finder. This file chooses the polynomial view of
   the model whose paths are tracked; start/rounds.c does the tracking. */
#include "method/homotopy/homotopy.h"
#include "method/cost.h"
#include "method/homotopy/start/rounds.h"
#include "method/method.h"

/* Nanoseconds of tracking that would not repay building a second view. */
#define LEAST_COST_FOR_SECOND_VIEW 1e6

static const system_t *square_view(views_t *views, view_kind kind, context_t *context)
{
    const system_t *view = views_get(views, kind, context);
    if (!view)
        context_recover(context);
    return view && view->length == view->variables ? view : NULL;
}

/* The view that ranks first for Groebner bases suits path tracking too: a long chain of squarings
   stays a chain, whose roots lie far apart, and never becomes one polynomial that doubles cannot
   evaluate. The view with shared subexpressions is taken instead if its paths are cheaper and no
   more numerous. */
static const system_t *choose_view(views_t *views, context_t *context)
{
    view_kind kinds[VIEW_KINDS];
    const int count = views_rank(kinds, views);
    const system_t *view = NULL;
    for (int k = 0; k < count && !view; k++)
        view = square_view(views, kinds[k], context);
    const graph_t *graph = &views->model->graph;
    if (!view || graph->length == graph->unknowns ||
        cost_of_total_degree(view) < LEAST_COST_FOR_SECOND_VIEW)
        return view;
    const system_t *shared = square_view(views, VIEW_SHARED, context);
    const bool is_better = shared && cost_bezout_number(shared) <= cost_bezout_number(view) &&
                           cost_of_path(shared) < cost_of_path(view);
    return is_better ? shared : view;
}

static void *open_paths(views_t *views, context_t *context)
{
    const slong unknowns = views->model->graph.unknowns;
    if (unknowns == 0 || views->model->equations.length != unknowns)
        return NULL;
    const system_t *view = choose_view(views, context);
    return view ? rounds_new(view, &views->model->graph, context) : NULL;
}

const finder_t FINDER_PATHS = {.name = "homotopy",
                               .open = open_paths,
                               .close = rounds_free,
                               .outlook = rounds_outlook,
                               .advance = rounds_advance};

/* The plan gives time to the finders of this folder directly. */
const method_t METHOD_HOMOTOPY = {.name = "homotopy", .takes_any_view = true};
