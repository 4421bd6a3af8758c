/* Passes what is known of signs from the unknowns and their lower bounds up through the graph. */
#include "model/signs.h"

#include "model/parts.h"

/* Each implies those before it. */
typedef enum { SIGN_ANY, SIGN_REAL, SIGN_NOT_NEGATIVE } sign_knowledge;

static sign_knowledge sign_of_expression(const poly_t *f, const sign_knowledge *signs)
{
    if (!poly_is_real(f))
        return SIGN_ANY;
    sign_knowledge sign = SIGN_NOT_NEGATIVE;
    for (slong t = 0; t < f->length; t++) {
        if (fmpq_sgn(f->terms[t].coefficient.re) < 0)
            sign = SIGN_REAL;
        for (slong k = 0; k < f->terms[t].length; k++) {
            const power_t power = poly_powers(f, t)[k];
            if (signs[power.variable] == SIGN_ANY)
                return SIGN_ANY;
            if (signs[power.variable] == SIGN_REAL && power.exponent % 2)
                sign = SIGN_REAL;
        }
    }
    return sign;
}

static sign_knowledge sign_of_node(const node_t *node, const sign_knowledge *signs)
{
    const sign_knowledge operand = sign_of_expression(&node->operand, signs);
    if (node->kind == NODE_SUM || node->kind == NODE_INVERSE)
        return operand;
    if (node->kind != NODE_FUNCTION)
        return SIGN_ANY;
    const function_kind kind = node->function.kind;
    if (kind == FUNCTION_PI || kind == FUNCTION_ABS)
        return SIGN_NOT_NEGATIVE;
    if (kind > FUNCTION_CONJ)
        return SIGN_REAL;
    if (kind == FUNCTION_ROOT)
        return operand == SIGN_NOT_NEGATIVE ? operand : SIGN_ANY;
    return function_is_circular(kind) && operand != SIGN_ANY ? SIGN_REAL : SIGN_ANY;
}

/* The unknown x of a gap a x - b with a > 0 and b >= 0, or -1. */
static slong bounded_unknown(const poly_t *gap, slong unknowns)
{
    if (!poly_is_real(gap) || gap->pool_length != 1 || gap->pool->exponent != 1 ||
        gap->pool->variable >= unknowns)
        return -1;
    for (slong t = 0; t < gap->length; t++)
        if ((fmpq_sgn(gap->terms[t].coefficient.re) > 0) != (gap->terms[t].length > 0))
            return -1;
    return gap->pool->variable;
}

bool *model_mark_doubtful_radicals(const model_t *model, bool only_real)
{
    const graph_t *graph = &model->graph;
    const conditions_t *conditions = &model->conditions;
    sign_knowledge *signs = NEW(sign_knowledge, graph->length);
    bool *doubtful = NEW(bool, graph->length);
    for (slong j = 0; j < graph->unknowns; j++)
        signs[j] = model_is_complex_unknown(model, j, only_real) ? SIGN_ANY : SIGN_REAL;
    for (slong i = 0; i < conditions->gaps.length; i++) {
        const slong j = bounded_unknown(conditions->gaps.polys + i, graph->unknowns);
        if (j >= 0 && conditions->relations[i] != RELATION_NOT_ZERO)
            signs[j] = SIGN_NOT_NEGATIVE;
    }
    for (slong k = graph->unknowns; k < graph->length; k++) {
        const node_t *node = graph->nodes + k;
        signs[k] = sign_of_node(node, signs);
        doubtful[k] = node->varies && node->function.kind == FUNCTION_ROOT && signs[k] == SIGN_ANY;
    }
    flint_free(signs);
    return doubtful;
}
