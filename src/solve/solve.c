
#include "solve/run.h"

static bool refuse(run_t *run)
{
    text_t reason = run->context->error;
    run->context->error = (text_t){0};
    context_fail(run->context,
                 "--method %s cannot take this system: %s; use --method groebner, or auto",
                 run->method->name, text_string(&reason));
    text_clear(&reason);
    return false;
}

static bool check_dimension(run_t *run)
{
    if (!run->method->finite_only || run->census.dimension <= 0)
        return true;
    context_fail(run->context, "it has infinitely many solutions (dimension %ld)",
                 run->census.dimension);
    return refuse(run);
}

/* A method with no exact route finds simple roots or nothing. */
static bool report_missing(run_t *run)
{
    if (!problem_stratify(&run->problem))
        return false;
    const census_t *census = &run->census;
    const slong multiple = census->distinct - run->roots.wanted;
    context_fail(run->context,
                 "%ld of its %ld isolated roots are missing, of which %ld are multiple",
                 census->distinct - run->roots.simple, census->distinct, multiple);
    return refuse(run);
}

static bool run_named(run_t *run, const method_t *method, system_t *square)
{
    const bool is_square = run->system->length == run->system->variables;
    const bool has_exact = method->image || method->strata;
    if (!run_prepare(run, method))
        return refuse(run);
    run->census.record = method->traced;
    if (method->bounded && is_square && !run_count_if_cheap(run) && run_to_bound(run))
        return true;
    if (!run_count(run, 0) || !check_dimension(run))
        return false;
    if (run->census.total == 0) {
        context_explain(run->context, "there is no isolated root for a method to find");
        return true;
    }
    if ((method->image || run->context->explain) && !problem_stratify(&run->problem))
        return false;
    if (method->explain && run->context->explain)
        method->explain(run->state);
    if (!has_exact && !is_square && !(problem_stratify(&run->problem) && run_surplus(run, square)))
        return false;
    if (!(has_exact && run_prefers_exact(run)) && !run_approximate(run, INT32_MAX))
        return false;
    return run_is_complete(run) || (has_exact ? run_exact(run) : report_missing(run));
}

/* With a constant equation or too few equations there is no isolated root for a method to find. */
static bool is_trivial(const system_t *system)
{
    for (slong i = 0; i < system->length; i++)
        if (poly_degree(system->polys + i) == 0)
            return true;
    return system->length < system->variables;
}

static bool find_roots(run_t *run, const solve_options_t *options, system_t *square)
{
    if (options->only_count && (options->method || is_trivial(run->system))) {
        context_explain(run->context, "the count comes from Groebner bases, whatever the method");
        return run_count(run, 0);
    }
    if (is_trivial(run->system)) {
        context_explain(run->context, "there is no isolated root for a method to find");
        run->method = options->method;
        return run_count(run, 0) && (!run->method || check_dimension(run));
    }
    return options->method ? run_named(run, options->method, square)
                           : run_auto(run, options->only_count);
}

/* A count that the census gave is the work of the Gröbner route, even if paths were tracked first.
 */
static const method_t *credited_method(const run_t *run, const solve_options_t *options)
{
    if (!run->method || (options->only_count && run->census.stage >= CENSUS_COUNTED))
        return &METHOD_GROEBNER;
    return run->method;
}

static bool solve_expansion(answer_t *answer, const expansion_t *input,
                            const solve_options_t *options, context_t *context)
{
    system_t system, square = {0};
    run_t run;
    if (!expansion_system(&system, input, context))
        return false;
    run_init(&run, &system, context);
    context_explain(context, "%ld equations in %ld unknowns, with %ld terms", system.length,
                    system.variables, system_terms(&system));
    bool ok = find_roots(&run, options, &square);
    const bool counted = run.census.stage >= CENSUS_COUNTED;
    if (ok && counted && options->only_count && !run_is_complete(&run))
        ok = census_stratify(&run.census);
    *answer =
        (answer_t){credited_method(&run, options)->name, run.census.dimension,
                   run.census.stage == CENSUS_STRATIFIED ? run.census.distinct : run.roots.simple,
                   counted ? run.census.total : run.roots.simple};
    if (ok && !options->only_count) {
        context_explain(context, "all %ld isolated roots are found", answer->distinct);
        ok = answer_from_roots(answer, &run.roots, &run.census, input, options->digits,
                               options->only_real);
        context_explain(context, "rounded to %ld digits", options->digits);
    }
    run_clear(&run);
    system_clear(&system);
    system_clear(&square);
    return ok;
}

bool solve_unmixed(answer_t *answer, const model_t *model, const solve_options_t *options,
                   context_t *context)
{
    expansion_t expansion;
    *answer = (answer_t){0};
    const bool ok = expansion_init(&expansion, model, context) &&
                    solve_expansion(answer, &expansion, options, context);
    expansion_clear(&expansion);
    return ok;
}

bool solve(answer_t *answer, const model_t *model, const solve_options_t *options,
           context_t *context)
{
    context->random.state = random_mix(context->random.state, model_hash(model));
    return solve_unmixed(answer, model, options, context);
}
