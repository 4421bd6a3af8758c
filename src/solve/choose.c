/* --method auto. Two routes compete. The resultant methods build larger matrices than F4 does for
   the same eigenproblem, so their estimates are never the lowest. Whatever path tracking leaves
   undone, the Gröbner route finishes. */
#include "method/cost.h"
#include "solve/run.h"

#define TROUBLE 50
enum { FEW_ROOTS = 32 };

static bool by_groebner(run_t *run)
{
    run_prepare(run, &METHOD_GROEBNER);
    return (run_prefers_exact(run) || run_approximate(run, INT32_MAX)) &&
           (run_is_complete(run) || run_exact(run));
}

/* Roots that doubles lose are mostly enormous. They spoil the multiplication matrix too, so once
   some are seen to be missing, the Gröbner route is charged many times its estimate.
   With few roots it is quick even so. */
static bool by_tracking(run_t *run, double tracking, double eigenvectors)
{
    if (!run->method)
        run_prepare(run, &METHOD_HOMOTOPY);
    if (!run_approximate(run, 1))
        return false;
    const double missing = (double)(run->roots.wanted - run->roots.simple);
    const bool precisely = run->census.total > FEW_ROOTS &&
                           missing * cost_of_precise_path(run->system) < TROUBLE * eigenvectors;
    return !precisely || run_approximate(run, 100 * tracking < eigenvectors ? 3 : 2);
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
    const double eigenvectors = cost_of_eigenvectors(&run->census);
    const double tracking = trackable ? cost_of_tracking(&run->census, eigenvectors) : INFINITY;
    if (run->census.total > 1 && tracking < eigenvectors) {
        context_explain(run->context,
                        "auto chooses homotopy: estimated at %.2g s, against %.2g s for groebner",
                        tracking / 1e9, eigenvectors / 1e9);
        if (!by_tracking(run, tracking, eigenvectors))
            return false;
        if (run_is_complete(run))
            return true;
        context_explain(run->context, "auto goes on to groebner: tracking has left roots out");
    } else if (trackable) {
        context_explain(run->context,
                        "auto chooses groebner: estimated at %.2g s, against %.2g s for homotopy",
                        eigenvectors / 1e9, tracking / 1e9);
    } else {
        context_explain(run->context, "auto chooses groebner: %s",
                        run->system->variables == 1 ? "there is one unknown"
                                                    : "the system is not square");
    }
    return by_groebner(run);
}
