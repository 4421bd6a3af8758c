#include "method/cost.h"
#include "method/homotopy/homotopy.h"
#include "polytope/cells.h"
#include "solve/run.h"

/* Tracking that costs less than this is cheaper than two bases. */
#define TRIFLE 3e5

#define CENSUS_SHARE 0.25

void run_init(run_t *run, const system_t *system, context_t *context)
{
    *run = (run_t){system, context};
    census_init(&run->census, system, context);
    roots_init(&run->roots, system, context);
    run->problem = (problem_t){system, &run->census, context, &run->roots.wanted};
}

static void dismiss_method(run_t *run)
{
    if (run->state)
        run->method->clear(run->state);
    run->state = NULL;
}

void run_clear(run_t *run)
{
    dismiss_method(run);
    roots_clear(&run->roots);
    census_clear(&run->census);
}

bool run_prepare(run_t *run, const method_t *method)
{
    dismiss_method(run);
    run->method = method;
    run->effort = 0;
    run->state = method->prepare(&run->problem);
    return run->state != NULL;
}

bool run_count(run_t *run, double budget)
{
    account_t account = {.allowed = budget > 0 ? budget : INFINITY};
    if (census_advance(&run->census, &account) != WORK_DONE)
        return false;
    run->roots.wanted = run->census.total;
    return run->census.stage < CENSUS_STRATIFIED || problem_stratify(&run->problem);
}

static bool count_within(run_t *run, double budget)
{
    const bool counted = run_count(run, budget);
    text_truncate(&run->context->error, 0); /* a census that is too large will fail again */
    return counted;
}

/* With many unknowns even a sample of paths can cost more than the census. */
bool run_count_if_cheap(run_t *run)
{
    const double cost = cost_of_total_degree(run->system),
                 budget = CENSUS_SHARE * cost / run->context->threads;
    const double sample = SAMPLE_PATHS * cost_of_path(run->system);
    if (cost < TRIFLE)
        return false;
    if (budget < 4 * sample)
        return count_within(run, budget);
    return count_within(run, sample) ||
           (homotopy_sample_yield(run->system, run->context) < 1 && count_within(run, budget));
}

/* Roots that reach either bound leave no room for a curve: near it the equations take small values
   c, and f = c would have one more isolated root, with the same bound. */
bool run_to_bound(run_t *run)
{
    const sink_t sink = roots_sink(&run->roots);
    if (!run->method->approximate(run->state, &sink, run->effort++) || sink.missing(sink.data) > 0)
        return false;
    fmpz_t bound;
    fmpz_init(bound);
    system_bezout(bound, run->system);
    const bool is_bezout = fmpz_equal_si(bound, run->roots.simple);
    fmpz_clear(bound);
    context_explain(run->context, "%ld proven roots reach the %s bound, so they are all",
                    run->roots.simple, is_bezout ? "Bezout" : "affine");
    return true;
}

bool run_approximate(run_t *run, int last_effort)
{
    if (run->system->length != run->system->variables || !run->method->approximate)
        return true;
    const sink_t sink = roots_sink(&run->roots);
    while (sink.missing(sink.data) > 0 && run->effort <= last_effort) {
        if (run->effort > 0 && !problem_stratify(&run->problem))
            return false;
        if (sink.missing(sink.data) > 0 &&
            !run->method->approximate(run->state, &sink, run->effort++))
            break;
    }
    if (run->roots.simple > run->roots.wanted)
        return context_fail(run->context, CENSUS_CONTRADICTED);
    return run->context->error.length == 0;
}
