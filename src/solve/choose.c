/* --method auto. Two routes compete. The resultant methods build larger matrices than F4 does for
   the same eigenproblem, so their estimates are never the lowest. If the first route leaves simple
   roots out, the other gets its turn. The Gröbner route, which always ends, has the last one. */
#include "method/cost.h"
#include "solve/run.h"

/* Roots that doubles lose are mostly enormous, and they spoil the multiplication matrix too. So
   once some are missing, the Gröbner route is charged TROUBLE times its estimate. With few roots it
   is quick even so. */
enum { TROUBLE = 50, FEW_ROOTS = 32, FIRST_EFFORTS = 2 };

typedef struct {
    double tracking, eigenvectors;
} estimates_t;

static bool lacks_simple_roots(const run_t *run)
{
    return run->roots.simple < run->roots.wanted;
}

static bool by_groebner(run_t *run, int first_effort)
{
    if (run->method != &METHOD_GROEBNER)
        run_prepare(run, &METHOD_GROEBNER);
    run->effort = first_effort;
    return (run_prefers_exact(run) || run_approximate(run, INT32_MAX)) &&
           (run_is_complete(run) || run_exact(run));
}

static bool by_tracking(run_t *run, const estimates_t *cost)
{
    if (run->method != &METHOD_HOMOTOPY)
        run_prepare(run, &METHOD_HOMOTOPY);
    if (!run_approximate(run, FIRST_EFFORTS - 1))
        return false;
    const double missing = (double)(run->roots.wanted - run->roots.simple);
    const bool precisely =
        run->census.total > FEW_ROOTS &&
        missing * cost_of_precise_path(run->system) < TROUBLE * cost->eigenvectors;
    if (precisely &&
        !run_approximate(run, FIRST_EFFORTS + (100 * cost->tracking < cost->eigenvectors)))
        return false;
    if (!run_is_complete(run))
        context_explain(run->context, "auto goes on to groebner: tracking has left roots out");
    return true;
}

static bool tracking_first(run_t *run, const estimates_t *cost)
{
    context_explain(run->context,
                    "auto chooses homotopy: estimated at %.2g s, against %.2g s for groebner",
                    cost->tracking / 1e9, cost->eigenvectors / 1e9);
    return by_tracking(run, cost) && (run_is_complete(run) || by_groebner(run, 0));
}

static bool groebner_first(run_t *run, const estimates_t *cost)
{
    context_explain(run->context,
                    "auto chooses groebner: estimated at %.2g s, against %.2g s for homotopy",
                    cost->eigenvectors / 1e9, cost->tracking / 1e9);
    if (run->census.total <= FEW_ROOTS || cost->tracking > TROUBLE * cost->eigenvectors)
        return by_groebner(run, 0);
    run_prepare(run, &METHOD_GROEBNER);
    if (!run_approximate(run, FIRST_EFFORTS - 1))
        return false;
    if (lacks_simple_roots(run)) {
        context_explain(run->context,
                        "auto goes on to homotopy: the eigenvectors have left roots out");
        if (!by_tracking(run, cost))
            return false;
    }
    return run_is_complete(run) || by_groebner(run, FIRST_EFFORTS);
}

/* True if the roots reach a bound. Otherwise the census may or may not have been taken. */
static bool tracking_is_enough(run_t *run)
{
    if (run_count_if_cheap(run))
        return false;
    context_explain(
        run->context,
        "auto chooses homotopy: it is estimated at %.2g s, and may make the census needless",
        cost_of_total_degree(run->system) / 1e9);
    run_prepare(run, &METHOD_HOMOTOPY);
    return run_to_bound(run);
}

bool run_auto(run_t *run, bool only_count)
{
    const bool trackable =
        run->system->length == run->system->variables && run->system->variables > 1;
    if (trackable && tracking_is_enough(run))
        return true;
    if (!run_count(run, 0))
        return false;
    if (only_count || run_is_complete(run))
        return true;
    if (!trackable || run->census.total == 1) {
        context_explain(run->context, "auto chooses groebner: %s",
                        trackable                     ? "there is one root"
                        : run->system->variables == 1 ? "there is one unknown"
                                                      : "the system is not square");
        return by_groebner(run, 0);
    }
    estimates_t cost = {.eigenvectors = cost_of_eigenvectors(&run->census)};
    cost.tracking = cost_of_tracking(&run->census, cost.eigenvectors);
    return cost.tracking < cost.eigenvectors ? tracking_first(run, &cost)
                                             : groebner_first(run, &cost);
}
