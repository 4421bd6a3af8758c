/* Checks that a system has as many solutions for the true values of its constants as for their
   rational stand-ins. The constants become parameters of the model, and ideal/specialise.h follows
   the Gröbner basis in balls. */
#include "ideal/specialise.h"
#include "program/constant.h"
#include "model/renumber.h"
#include "plan/true_constants.h"

/* Estimated nanoseconds for the generic basis. One that took longer could not be followed. */
#define BASIS_ALLOWANCE 1e7
/* The precision starts here, and is multiplied by 4 up to CONSTANT_SEPARATION_BITS. */
enum { FIRST_BITS = 256 };

static bool specialises(const generic_basis_t *generic, const constant_t *const *constants)
{
    acb_ptr values = _acb_vec_init(generic->parameters);
    bool holds = false;
    for (slong bits = FIRST_BITS; !holds && bits <= CONSTANT_SEPARATION_BITS; bits *= 4) {
        for (slong p = 0; p < generic->parameters; p++)
            constant_get_acb(values + p, constants[p], bits);
        holds = generic_basis_check_balls(generic, values, bits);
    }
    _acb_vec_clear(values, generic->parameters);
    return holds;
}

const constant_t **true_constants_init_family(model_t *family, const model_t *model)
{
    const graph_t *graph = &model->graph;
    slong *places = NEW(slong, graph->length), count = 0;
    const constant_t **constants = NEW(const constant_t *, graph->length);
    for (slong k = 0; k < graph->length; k++) {
        places[k] = k < graph->unknowns ? k : -1;
        if (graph->nodes[k].kind == NODE_CONSTANT) {
            places[k] = graph->unknowns + count;
            constants[count++] = graph->nodes[k].constant;
        }
    }
    model_init_renumbered(family, model, places, graph->unknowns + count);
    flint_free(places);
    return constants;
}

/* WORK_DONE if the generic basis, which has so many roots, specialises. WORK_FAILED if it is not
   seen to, and another status if there is none that can be followed. */
static work_status follow_basis(const model_t *model, slong roots, context_t *context)
{
    model_t family;
    const constant_t **constants = true_constants_init_family(&family, model);
    const slong count = family.graph.unknowns - model->graph.unknowns;
    generic_basis_t generic;
    work_status status = generic_basis_init(&generic, &family, count, SPECIALISE_IN_BALLS, roots,
                                            BASIS_ALLOWANCE, context);
    if (status == WORK_DONE) {
        status = specialises(&generic, constants) ? WORK_DONE : WORK_FAILED;
        generic_basis_clear(&generic);
    }
    model_clear(&family);
    flint_free(constants);
    return status;
}

bool true_constants_confirm_empty(const model_t *model, context_t *context)
{
    const work_status status = follow_basis(model, 0, context);
    if (status == WORK_DONE || status == WORK_FAILED)
        context_explain(context, "the true constants %s that there is no solution",
                        status == WORK_DONE ? "confirm" : "do not confirm");
    return status != WORK_FAILED || constants_fail(&model->graph, context);
}

/* Whether balls show that no guard in constants alone is zero. */
static bool constant_guards_hold(const model_t *model)
{
    bool hold = true;
    for (slong i = 0; hold && i < model->guards.length; i++) {
        system_t guard = {.variables = model->graph.unknowns};
        system_push_copy(&guard, model->guards.polys + i);
        hold = !constants_may_vanish(&model->graph, &guard);
        system_clear(&guard);
    }
    return hold;
}

static bool count_holds(const plan_t *plan)
{
    const model_t *model = plan->model;
    const plan_count_t count = plan_count(plan);
    if (count.dimension > 0 || !constant_guards_hold(model))
        return false;
    if (!plan->has_constants)
        return true;
    if (plan->bound > 0 && plan->roots->simple == plan->bound)
        return true;
    if (model->graph.unknowns == 0 && model->equations.length == 0)
        return true;
    return follow_basis(model, count.total, plan->context) == WORK_DONE;
}

bool true_constants_confirm_count(const plan_t *plan)
{
    return count_holds(plan) || constants_fail(&plan->model->graph, plan->context);
}
