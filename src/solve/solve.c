/* The entry to the solver. It splits off the cases in which the base of a power is zero, and races
   the routes on each case. */
#include "solve/solve.h"

#include "solve/powers.h"
#include "solve/race.h"
#include "solve/scope.h"

solve_options_t solve_options_for(const solve_options_t *options, const model_t *model)
{
    solve_options_t own = *options;
    own.only_real |= model->only_real;
    own.is_for_count |= own.only_count;
    own.only_count &= model_is_rational(model);
    return own;
}

static bool solve_cases(answer_t *answer, const model_t *model, const solve_options_t *options,
                        bool needs_search, context_t *context);

/* Adds the roots at which the base of this logarithm is zero. If the model needs a search, so does
   this case, since its functions have their real domains. */
static bool add_zero_case(answer_t *answer, const model_t *model, slong logarithm,
                          const solve_options_t *options, bool needs_search, context_t *context)
{
    model_t part;
    bool has_equation;
    if (!powers_init_zero_case(&part, &has_equation, model, logarithm))
        return true;
    context_explain(context, "the base of a power may be zero");
    text_t obstacle = {0};
    needs_search |= lowering_find_reach(&obstacle, model) == REACH_NONE;
    text_clear(&obstacle);
    answer_t found = {0};
    const bool ok = solve_cases(&found, &part, options, needs_search, context);
    for (slong k = 0; has_equation && k < found.length; k++)
        found.roots[k].multiplicity = 0;
    answer->method = answer->method ? answer->method : found.method;
    answer_join(answer, &found, model->graph.unknowns);
    answer_clear(&found);
    model_clear(&part);
    return ok;
}

static bool solve_cases(answer_t *answer, const model_t *model, const solve_options_t *options,
                        bool needs_search, context_t *context)
{
    const slong logarithm = powers_find_base(model, options->only_real);
    if (logarithm < 0)
        return race_routes(answer, model, options, needs_search, context);
    model_t part;
    bool ok = true;
    answer->dimension = -1;
    if (powers_init_other_case(&part, model, logarithm)) {
        ok = solve_cases(answer, &part, options, needs_search, context);
        model_clear(&part);
    }
    return ok && add_zero_case(answer, model, logarithm, options, needs_search, context);
}

bool solve_model(answer_t *answer, const model_t *model, const solve_options_t *options,
                 context_t *context)
{
    context->random.state = random_mix(context->random.state, model_hash(model));
    context_explain(context, "%ld equation%s in %ld unknown%s, with %ld subexpression%s",
                    COUNTED(model->equations.length), COUNTED(model->graph.unknowns),
                    COUNTED(model->graph.length - model->graph.unknowns));
    const solve_options_t own = solve_options_for(options, model);
    if (own.only_count && own.method)
        context_explain(context, "the count comes from Groebner bases, whatever the method");
    *answer = (answer_t){0};
    const bool ok = solve_cases(answer, model, &own, false, context);
    if (ok && own.only_real)
        powers_note_bases(&answer->notes, model);
    if (ok && own.method == &METHOD_BOX)
        scope_note_radicals(&answer->notes, model);
    return ok;
}
