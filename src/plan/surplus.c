/* The task of a plan for a system with more equations than unknowns. A plan of its own finds all
   isolated roots of a square model that has every isolated root of this one. Then the equations
   exclude roots, in ever smaller boxes, until only as many are left as the census has counted. */
#include "program/constant.h"
#include "simplify/square.h"
#include "plan/plan.h"

/* The squares are tried in this order. */
typedef enum { SQUARE_CHOSEN, SQUARE_COMBINED, SQUARE_COMBINED_AGAIN, SQUARE_NONE } square_kind;

typedef struct {
    square_kind next;
    bool open; /* the square and its plan */
    model_t square;
    plan_t plan;
    program_t equations; /* all of them */
} surplus_t;

static double expect(task_t *task)
{
    plan_t *plan = task->owner;
    return plan->census ? task->account.needed : INFINITY;
}

static void close_square(surplus_t *surplus)
{
    if (!surplus->open)
        return;
    plan_clear(&surplus->plan);
    model_clear(&surplus->square);
    surplus->open = false;
}

/* A chosen square is of use only if it has finitely many solutions, for a curve could hide a root.
 */
static bool open_square(surplus_t *surplus, plan_t *plan)
{
    context_t *context = plan->context;
    if (surplus->next++ != SQUARE_CHOSEN)
        model_combine_square(&surplus->square, plan->model, &context->random);
    else if (plan->census->dimension > 0 ||
             !model_choose_square(&surplus->square, NULL, plan->model, &context->random))
        return false;
    context_explain(context, "a square system stands in for the surplus equations");
    plan_options_t options = plan->options;
    options.partial = false;
    options.deadline = 0;
    options.no_lifting = !plan->has_constants;
    surplus->open = true;
    return plan_init(&surplus->plan, &surplus->square, &options, context) &&
           plan_is_square(&surplus->plan);
}

static bool is_excluded(const root_t *root, void *data)
{
    const program_t *equations = data;
    acb_ptr values = _acb_vec_init(equations->equations);
    program_evaluate_acb(values, NULL, equations, root->box, root->precision + 32);
    bool excluded = false;
    for (slong i = 0; i < equations->equations; i++)
        excluded |= acb_is_finite(values + i) && !acb_contains_zero(values + i);
    _acb_vec_clear(values, equations->equations);
    return excluded;
}

/* A multiplicity in the square bounds the true one, so if they add up to the total they are true.
   Otherwise a root that is simple in the square is simple, and the others get the one multiplicity
   that the census leaves for them; false if it leaves several. */
static bool assign_multiplicities(roots_t *roots, const census_t *census)
{
    const classes_t *classes = &census->winner->classes;
    if (roots->total == census->total)
        return true;
    slong multiplicity = 0;
    for (const points_t *set = classes->sets; set && set < classes->sets + classes->length; set++) {
        if (set->multiplicity == 1 && points_count(set) == roots->simple)
            continue;
        if (multiplicity > 0)
            return false;
        multiplicity = set->multiplicity;
    }
    for (root_t *root = roots->items; root && root < roots->items + roots->length; root++)
        if (root->kind != ROOT_SIMPLE)
            root->multiplicity = multiplicity;
    roots_tally(roots);
    return true;
}

static work_status select_roots(surplus_t *surplus, plan_t *plan)
{
    roots_t *roots = surplus->plan.roots;
    census_t *census = plan->census;
    roots_drop(roots, is_excluded, &surplus->equations);
    const bool all_simple = roots->simple == roots->distinct;
    if (!all_simple && !census_classify(census))
        return WORK_FAILED;
    const slong wanted = all_simple ? census->total : census->distinct;
    while (roots->distinct > wanted) {
        if (plan->has_constants && roots->items->precision > CONSTANT_SEPARATION_BITS) {
            constants_fail(&plan->model->graph, plan->context);
            return WORK_FAILED;
        }
        for (root_t *root = roots->items; root < roots->items + roots->length; root++)
            root_refine(root, roots, 2 * root->precision);
        roots_drop(roots, is_excluded, &surplus->equations);
        if (!context_may_continue(plan->context))
            return WORK_FAILED;
    }
    if (roots->distinct < wanted || !(all_simple || assign_multiplicities(roots, census)))
        return WORK_EXHAUSTED;
    context_explain(plan->context, "the other equations leave %ld roots, as the census has it",
                    wanted);
    plan->roots = roots;
    plan->awaits_exclusion = false;
    plan->credited = surplus->plan.credited;
    return WORK_DONE;
}

static work_status advance_square(surplus_t *surplus, plan_t *plan, account_t *account)
{
    if (!surplus->open && !open_square(surplus, plan))
        return WORK_EXHAUSTED;
    const work_status status = plan_advance(&surplus->plan, account);
    const census_t *own = surplus->plan.census;
    if (status == WORK_FAILED || (own && own->dimension > FLINT_MAX(plan->census->dimension, 0)))
        return WORK_EXHAUSTED;
    return status == WORK_DONE ? select_roots(surplus, plan) : status;
}

static work_status advance(task_t *task)
{
    plan_t *plan = task->owner;
    surplus_t *surplus = task->state;
    if (!surplus->equations.start)
        program_init_values(&surplus->equations, &plan->model->graph, &plan->model->equations);
    while (surplus->open || surplus->next < SQUARE_NONE) {
        const work_status status = advance_square(surplus, plan, &task->account);
        if (status != WORK_EXHAUSTED)
            return status;
        context_recover(plan->context);
        close_square(surplus);
        if (!context_may_continue(plan->context))
            return WORK_FAILED;
    }
    return WORK_EXHAUSTED;
}

static void clear(void *state)
{
    surplus_t *surplus = state;
    close_square(surplus);
    program_clear(&surplus->equations);
    flint_free(surplus);
}

static const task_type_t SURPLUS = {.expect = expect, .advance = advance, .clear = clear};

void plan_add_surplus(plan_t *plan)
{
    plan->awaits_exclusion = plan->has_constants;
    schedule_add(&plan->schedule,
                 (task_t){.type = &SURPLUS, .name = "a square system", .state = NEW(surplus_t, 1)});
}
