/* Finds which nodes of a model a view needs as polynomials, and which as inverses, in one pass from
   the equations and guards down the graph. */
#include "view/roles.h"

static void need_value(node_role_t *roles, const poly_t *expression)
{
    for (slong t = 0; t < expression->length; t++) {
        const power_t *powers = poly_powers(expression, t);
        for (slong k = 0; k < expression->terms[t].length; k++) {
            node_role_t *role = roles + powers[k].variable;
            role->valued = true;
            role->multiplied |= expression->terms[t].degree > 1;
        }
    }
}

static void need_inverse(node_role_t *roles, const poly_t *expression)
{
    if (!roles_is_product(expression)) {
        need_value(roles, expression);
        return;
    }
    for (slong k = 0; k < expression->pool_length; k++)
        roles[expression->pool[k].variable].inverted = true;
}

node_role_t *roles_of(const model_t *model)
{
    const graph_t *graph = &model->graph;
    node_role_t *roles = NEW(node_role_t, graph->length);
    for (slong i = 0; i < model->equations.length; i++)
        need_value(roles, model->equations.polys + i);
    for (slong i = 0; i < model->guards.length; i++)
        need_inverse(roles, model->guards.polys + i);
    for (slong k = graph->length - 1; k >= graph->unknowns; k--) {
        const poly_t *operand = &graph->nodes[k].operand;
        node_role_t *role = roles + k;
        const node_kind kind = graph->nodes[k].kind;
        if (kind == NODE_FUNCTION)
            continue;
        if (kind != NODE_INVERSE)
            role->valued |= role->inverted && !roles_is_product(operand);
        /* The value of an inverse is one over its operand, and the other way round. */
        if (kind == NODE_INVERSE ? role->inverted : role->valued)
            need_value(roles, operand);
        if (kind == NODE_INVERSE ? role->valued : role->inverted)
            need_inverse(roles, operand);
    }
    return roles;
}
