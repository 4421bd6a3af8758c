/* Checks that a system without solutions for rational stand-ins of its constants has none for their
   true values. The constants become parameters of the model, and ideal/specialise.h follows the
   Gröbner basis in balls. */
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

bool true_constants_confirm_empty(const model_t *model, context_t *context)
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
    model_t family;
    model_init_renumbered(&family, model, places, graph->unknowns + count);
    generic_basis_t generic;
    bool confirmed = true;
    if (generic_basis_init(&generic, &family, count, SPECIALISE_IN_BALLS, 0, BASIS_ALLOWANCE,
                           context) == WORK_DONE) {
        confirmed = specialises(&generic, constants);
        context_explain(context, "the true constants %s that there is no solution",
                        confirmed ? "confirm" : "do not confirm");
        generic_basis_clear(&generic);
    }
    model_clear(&family);
    flint_free(places);
    flint_free(constants);
    return confirmed || constants_fail(graph, context);
}
