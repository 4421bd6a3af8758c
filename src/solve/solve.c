/* Functions and conditions are lowered first. A rational model is simplified as far as it goes, and
   each part that is left gets a plan. A named method gets the rational model as it is. If there is
   a box, its search takes turns with all that. */
#include "simplify/simplify.h"
#include "solve/scope.h"
#include "plan/partial.h"
#include "plan/findings.h"
#include "solve/solve.h"
#include "model/domain.h"
#include "solve/powers.h"
#include "lower/lower.h"

/* Each branch has a plan of its own, which costs as much as tracking a few paths. So products in
   several equations are split only if they make no more branches than this. */
enum { MOST_BRANCHES = 64 };
/* Times the largest count of a census, it still fits a word. */
#define LIMIT_MULTIPLICITY (WORD(1) << 40)
/* The counts that keep an answer from being partial get so many times a plan's grace. */
#define QUESTION_GRACES 4.0

typedef struct {
    answer_t *answer;
    const solve_options_t *options;
    context_t *context;
    lowering_t *lowering; /* NULL if the model is rational as it was written */
    box_route_t *box;     /* or NULL */
    domain_rule domains;  /* for the algebraic route */
    bool real;
    residual_t residual;
    account_t account;
    double started; /* by elapsed_time */
    bool may_split, has_split;
} solver_t;

static bool solve_part(solver_t *solver, const model_t *model, slong multiplicity);

/* Only path tracking has no exact route to end with. */
static bool report_missing(plan_t *plan)
{
    census_t *census = plan->census;
    if (!census || !plan->options.method)
        return context_fail(plan->context,
                            "no route has found all the roots; try another " SETTING("seed"));
    if (!census_classify(census))
        return false;
    const slong missing = FLINT_MAX(census->distinct - plan->roots->distinct, 1);
    const slong simple = census_simple(census) - plan->roots->simple;
    context_fail(plan->context,
                 "%ld of its %ld isolated roots are missing, of which %ld are multiple", missing,
                 census->distinct, FLINT_MAX(missing - simple, 0));
    return plan_refuse(plan);
}

/* With a lowering, only the true roots count. */
static void add_count(answer_t *answer, const selection_t *selection, slong multiplicity)
{
    if (selection->has_solution)
        answer->dimension = FLINT_MAX(answer->dimension, 0);
    answer->distinct += selection->length;
    for (const pick_t *pick = selection->picks; pick < selection->picks + selection->length; pick++)
        answer->with_multiplicity += selection_multiplicity(
            selection, pick, multiplicity * pick->reading->root->multiplicity);
}

static bool add_readings(solver_t *solver, readings_t *readings, slong multiplicity)
{
    const solve_options_t *options = solver->options;
    const rounding_t rounding = {
        .digits = options->digits, .multiplicity = multiplicity, .residual = &solver->residual};
    selection_t selection;
    bool ok = selection_init(&selection, readings, solver->lowering, options->only_real);
    if (ok && solver->lowering) {
        context_explain(solver->context,
                        "%ld roots are on the right branches and meet the conditions",
                        selection.length);
        add_count(solver->answer, &selection, multiplicity);
    }
    ok = ok && answer_add_selection(solver->answer, &selection, &rounding);
    selection_clear(&selection);
    context_explain(solver->context, "rounded to %ld digits", options->digits);
    return ok;
}

static bool add_roots(solver_t *solver, plan_t *plan, slong multiplicity)
{
    const plan_count_t count = plan_count(plan);
    answer_t *answer = solver->answer;
    answer->method = plan->credited->name;
    if (!solver->lowering || count.dimension > 0)
        answer->dimension = FLINT_MAX(answer->dimension, count.dimension);
    if (!solver->lowering) {
        answer->distinct += count.distinct;
        answer->with_multiplicity += count.total * multiplicity;
    }
    if (solver->options->only_count || count.distinct == 0)
        return true;

    context_explain(solver->context, "all %ld isolated roots are found", count.distinct);
    const counter_t counter = plan_counter(plan);
    readings_t readings;
    readings_init(&readings, plan->roots, &counter);
    const bool ok = add_readings(solver, &readings, multiplicity);
    readings_clear(&readings);
    return ok;
}

/* The plan is the system's only one. Rounding begins again whenever roots have been withheld. */
static bool set_partial_roots(solver_t *solver, plan_t *plan, slong multiplicity)
{
    answer_t *answer = solver->answer;
    partial_t partial;
    partial_init(&partial, plan);
    const counter_t counter = partial_counter(&partial);
    bool ok = false;
    for (bool again = true; again;) {
        context_recover(solver->context);
        answer_clear(answer);
        answer->dimension = -1;
        readings_t readings;
        readings_init(&readings, plan->roots, &counter);
        ok = solver->options->only_count || add_readings(solver, &readings, multiplicity);
        again = readings_clear_withheld(&readings);
    }
    answer->method = plan->credited->name;
    if (!solver->lowering) {
        answer->distinct = plan->roots->distinct;
        answer->with_multiplicity = plan->roots->distinct * multiplicity;
    }
    answer->partial = plan->evidence != EVIDENCE_COUNT || plan->roots->distinct < partial.found;
    if (answer->partial)
        partial_note(&answer->notes, &partial, solver->lowering != NULL);
    else if (!solver->lowering || plan_count(plan).dimension > 0)
        answer->dimension = plan_count(plan).dimension;
    partial_clear(&partial);
    return ok;
}

/* Even with all roots, exact values may need a count that is out of reach. */
static bool conclude_partial(solver_t *solver, plan_t *plan, work_status status, slong multiplicity)
{
    if (status == WORK_DONE) {
        plan->questions.allowed = QUESTION_GRACES * plan_grace(plan);
        if (add_roots(solver, plan, multiplicity))
            return true;
        if (plan->questions.needed <= plan->questions.allowed)
            return false;
    }
    if (solver->has_split)
        return context_fail(solver->context, "a root of one branch may lie on another");
    return set_partial_roots(solver, plan, multiplicity);
}

static work_status advance(solver_t *solver, plan_t *plan)
{
    work_status status;
    do
        status = plan_advance(plan, &solver->account);
    while (status == WORK_PAUSED && solver->box &&
           box_route_take_turn(solver->box, &solver->account));
    return status;
}

/* A branch leaves half of the time to the whole product, which alone can have a partial answer. */
static double deadline_of_plan(const solver_t *solver)
{
    const double deadline = solver->options->partial ? solver->options->deadline : 0;
    return deadline > 0 && solver->has_split ? (solver->started + deadline) / 2 : deadline;
}

static bool solve_by_plan(solver_t *solver, const model_t *model, slong multiplicity)
{
    const plan_options_t options = {.method = solver->options->method,
                                    .real = solver->real,
                                    .only_count = solver->options->only_count,
                                    .partial = solver->options->partial,
                                    .deadline = deadline_of_plan(solver)};
    plan_t plan;
    work_status status = WORK_FAILED;
    if (plan_init(&plan, model, &options, solver->context))
        status = advance(solver, &plan);
    const bool settles = options.partial && (status == WORK_DONE || status == WORK_EXHAUSTED);
    if (status == WORK_EXHAUSTED && !settles)
        report_missing(&plan);
    if (status == WORK_PAUSED)
        context_fail(solver->context, "the time that was allowed has run out");
    const bool ok = settles ? conclude_partial(solver, &plan, status, multiplicity)
                            : status == WORK_DONE && add_roots(solver, &plan, multiplicity);
    plan_clear(&plan);
    return ok;
}

/* The roots of the branches are those of the product, unless a branch has a curve or shares a root.
 */
static bool solve_branches(solver_t *solver, model_t *branches, slong count, slong multiplicity)
{
    context_explain(solver->context, "a product splits the system into %ld", count);
    solver->has_split = true;
    bool ok = true;
    for (slong k = 0; k < count; k++) {
        ok = ok && solver->answer->dimension <= 0 && solve_part(solver, branches + k, multiplicity);
        model_clear(branches + k);
    }
    flint_free(branches);
    return ok;
}

static bool has_few_branches(const model_t *model)
{
    double branches = 1;
    slong products = 0;
    for (slong i = 0; i < model->equations.length; i++) {
        const poly_t *f = model->equations.polys + i;
        const slong factors = f->length == 1 ? FLINT_MAX(f->terms->length, 1) : 1;
        branches *= (double)factors;
        products += factors > 1;
    }
    return products <= 1 || branches <= MOST_BRANCHES;
}

static bool solve_reduced(solver_t *solver, model_t *reduced, slong multiplicity)
{
    const bool ok = solve_part(solver, reduced, multiplicity);
    model_clear(reduced);
    return ok;
}

/* Adds the roots of a model, each `multiplicity` times, to the answer. */
static bool solve_part(solver_t *solver, const model_t *model, slong multiplicity)
{
    if (solver->options->method)
        return solve_by_plan(solver, model, multiplicity);
    model_t reduced, *branches;
    slong factor;
    if (simplify_known_zeros(&reduced, model)) {
        context_explain(solver->context, "terms that other equations make zero are dropped");
        return solve_reduced(solver, &reduced, multiplicity);
    }
    if (simplify_powers(&reduced, &factor, model)) {
        if (multiplicity <= LIMIT_MULTIPLICITY / factor) {
            context_explain(solver->context, "powers are taken off, for a multiplicity of %ld",
                            factor);
            return solve_reduced(solver, &reduced, multiplicity * factor);
        }
        model_clear(&reduced);
    }
    if (simplify_linear(&reduced, model)) {
        context_explain(solver->context, "linear equations are solved, and leave %ld unknown%s",
                        COUNTED(reduced.graph.unknowns));
        return solve_reduced(solver, &reduced, multiplicity);
    }
    if (solver->may_split && simplify_repeated_factors(&reduced, model))
        return solve_reduced(solver, &reduced, multiplicity);
    const bool splits = solver->may_split && has_few_branches(model);
    const slong count = splits ? simplify_product(&branches, model) : 0;
    return count > 0 ? solve_branches(solver, branches, count, multiplicity)
                     : solve_by_plan(solver, model, multiplicity);
}

static bool solve_whole(solver_t *solver, const model_t *model)
{
    *solver->answer = (answer_t){.dimension = -1};
    const bool ok = solve_part(solver, model, 1);
    answer_sort(solver->answer);
    return ok;
}

/* Equal roots are rounded alike, so roots that print differently are different. */
static bool branches_are_apart(const answer_t *answer)
{
    return answer->dimension <= 0 && !answer_repeats_a_point(answer);
}

static bool solve_rational(solver_t *solver, const model_t *model)
{
    solver->real = model_is_real(model);
    solver->may_split = !solver->options->only_count;
    solver->has_split = false;
    const bool ok = solve_whole(solver, model);
    if (!solver->has_split || (ok && branches_are_apart(solver->answer)))
        return ok;
    if (!ok && solver->lowering && lowering_is_undecided(solver->lowering))
        return false;
    if (solver->box && box_route_has_ended_race(solver->box))
        return false;
    context_recover(solver->context);
    context_explain(solver->context, "the branches may meet, so the product is solved whole");
    answer_clear(solver->answer);
    solver->may_split = solver->has_split = false;
    return solve_whole(solver, model);
}

static void add_notes(answer_t *answer, lowering_t *lowering)
{
    if (answer->dimension >= 0)
        answer_note_periods(answer, lowering, lowering->written->graph.unknowns);
    if (answer->dimension <= 0)
        return;
    if (lowering->branch_count > 0)
        text_add(&answer->notes, "the infinite set may lie on other branches of the radicals, and "
                                 "may hide true roots\n");
    if (lowering_has_tests(lowering))
        text_add(&answer->notes, "the infinite set may lie outside the conditions\n");
}

/* Starts again whenever a root is too near the edge of a condition that was left to balls. */
static bool solve_lowered(solver_t *solver, const model_t *written)
{
    context_t *context = solver->context;
    bool *insisted = NEW(bool, lowering_most_checks(written));
    bool ok = false;
    for (bool again = true; again;) {
        lowering_t lowering;
        solver->lowering = &lowering;
        ok = lowering_init(&lowering, written, insisted, context);
        if (ok)
            context_explain(context, "without functions, that is %ld equation%s in %ld unknown%s",
                            COUNTED(lowering.model.equations.length),
                            COUNTED(lowering.model.graph.unknowns));
        ok = ok && solve_rational(solver, &lowering.model);
        if (ok)
            add_notes(solver->answer, &lowering);
        again = !ok && lowering_is_undecided(&lowering);
        for (slong i = 0; i < lowering.gaps.length; i++)
            insisted[i] |= lowering.checks[i].undecided;
        if (again) {
            context_recover(context);
            context_explain(context, "a root may lie on an edge, which needs an exact test");
            answer_clear(solver->answer);
        }
        solver->lowering = NULL;
        lowering_clear(&lowering);
    }
    flint_free(insisted);
    return ok;
}

static bool solve_algebraically(solver_t *solver, const model_t *model)
{
    if (model_is_rational(model))
        return solve_rational(solver, model);
    model_t defined;
    model_init_written(&defined, model);
    model_require_all_domains(&defined, solver->domains);
    const bool ok = solve_lowered(solver, &defined);
    model_clear(&defined);
    return ok;
}

static bool solve_with_box(solver_t *solver, const model_t *model)
{
    const bool solved =
        box_route_start(solver->box, &solver->account) && solve_algebraically(solver, model);
    const bool ok = box_route_conclude(solver->answer, solver->box, solved);
    box_route_free(solver->box);
    return ok;
}

solve_options_t solve_options_for(const solve_options_t *options, const model_t *model)
{
    solve_options_t own = *options;
    own.only_real |= model->only_real;
    own.only_count &= model_is_rational(model);
    return own;
}

/* For a model in which no base of a general power is zero. */
static bool solve_case(answer_t *answer, const model_t *model, const solve_options_t *options,
                       context_t *context)
{
    solve_options_t own = *options;
    solver_t solver = {.answer = answer,
                       .options = &own,
                       .context = context,
                       .domains = own.method == &METHOD_BOX ? DOMAINS_REAL
                                  : own.only_real           ? DOMAINS_REAL_BUT_RADICALS
                                                            : DOMAINS_COMPLEX,
                       .started = elapsed_time(),
                       .account = {.allowed = own.budget > 0 ? own.budget : INFINITY}};
    residual_init(&solver.residual, model, own.relative);
    bool ok = box_route_new(&solver.box, model, &own, &solver.residual, context);
    if (ok && solver.box) {
        own.method = NULL;
        ok = solve_with_box(&solver, model);
    } else if (ok) {
        ok = solve_algebraically(&solver, model);
    }
    residual_clear(&solver.residual);
    return ok;
}

static bool solve_cases(answer_t *answer, const model_t *model, const solve_options_t *options,
                        context_t *context);

/* Adds the roots at which the base of this logarithm is zero. If the model needs a search, so does
   this case, since its functions have their real domains. */
static bool add_zero_case(answer_t *answer, const model_t *model, slong logarithm,
                          const solve_options_t *options, context_t *context)
{
    model_t part;
    bool has_equation;
    if (!powers_init_zero_case(&part, &has_equation, model, logarithm))
        return true;
    context_explain(context, "the base of a power may be zero");
    solve_options_t own = *options;
    text_t obstacle = {0};
    if (lowering_find_reach(&obstacle, model) == REACH_NONE)
        own.method = &METHOD_BOX;
    text_clear(&obstacle);
    answer_t found = {0};
    const bool ok = solve_cases(&found, &part, &own, context);
    for (slong k = 0; has_equation && k < found.length; k++)
        found.roots[k].multiplicity = 0;
    answer->method = answer->method ? answer->method : found.method;
    answer_join(answer, &found, model->graph.unknowns);
    answer_clear(&found);
    model_clear(&part);
    return ok;
}

static bool solve_cases(answer_t *answer, const model_t *model, const solve_options_t *options,
                        context_t *context)
{
    const slong logarithm = powers_find_base(model, options->only_real);
    if (logarithm < 0)
        return solve_case(answer, model, options, context);
    model_t part;
    bool ok = true;
    answer->dimension = -1;
    if (powers_init_other_case(&part, model, logarithm)) {
        ok = solve_cases(answer, &part, options, context);
        model_clear(&part);
    }
    return ok && add_zero_case(answer, model, logarithm, options, context);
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
    const bool ok = solve_cases(answer, model, &own, context);
    if (ok && own.only_real)
        powers_note_bases(&answer->notes, model);
    if (ok && own.method == &METHOD_BOX)
        box_note_radicals(&answer->notes, model);
    return ok;
}
