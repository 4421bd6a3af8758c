/* The poles and the real domain of each function. */
#include "model/domain.h"

static bool is_logarithm(function_kind kind)
{
    return kind == FUNCTION_LOG || kind == FUNCTION_LOG10 || kind == FUNCTION_LOG2;
}

bool function_has_real_domain(function_kind kind)
{
    return kind == FUNCTION_ROOT || kind == FUNCTION_ASIN || kind == FUNCTION_ACOS ||
           is_logarithm(kind);
}

/* Replaces u by 1 + sign u. */
static void add_to_one(poly_t *u, slong sign)
{
    poly_t sum = {0};
    poly_set_si(&sum, 1, 0);
    poly_append(&sum, u, sign);
    poly_normalise(&sum);
    poly_move(u, &sum);
}

bool graph_find_poles(poly_t *divisor, graph_t *graph, slong node)
{
    const function_kind kind = graph->nodes[node].function.kind;
    const function_kind over = kind == FUNCTION_TAN || kind == FUNCTION_SEC   ? FUNCTION_COS
                               : kind == FUNCTION_COT || kind == FUNCTION_CSC ? FUNCTION_SIN
                               : kind == FUNCTION_TANH                        ? FUNCTION_COSH
                                                                              : FUNCTION_KINDS;
    const bool at_zero = is_logarithm(kind) && graph->nodes[node].base != BASE_NOT_NEGATIVE;
    if (over == FUNCTION_KINDS && !at_zero && kind != FUNCTION_ATAN)
        return false;
    poly_set(divisor, &graph->nodes[node].operand);
    if (kind == FUNCTION_ATAN) {
        poly_set_variable(divisor, graph_add(graph, NODE_SUM, divisor));
        poly_pow(divisor, divisor, 2);
        add_to_one(divisor, 1);
    } else if (!at_zero) {
        poly_set_variable(divisor, graph_add_function(graph, (function_t){.kind = over}, divisor));
    }
    return true;
}

/* Takes over the gap. A strict condition on the same gap implies one that is not strict. */
static void require(model_t *model, poly_t *gap, relation_t relation)
{
    const conditions_t *conditions = &model->conditions;
    for (slong i = 0; i < conditions->gaps.length; i++)
        if ((conditions->relations[i] == relation ||
             conditions->relations[i] == RELATION_POSITIVE) &&
            poly_equal(conditions->gaps.polys + i, gap)) {
            poly_clear(gap);
            return;
        }
    model_add_condition(model, gap, relation);
}

static void require_real_value(model_t *model, const node_t *node)
{
    const function_kind kind = node->function.kind;
    poly_t gap = {0};
    if (kind == FUNCTION_ASIN || kind == FUNCTION_ACOS) {
        for (slong sign = -1; sign <= 1; sign += 2) {
            poly_set(&gap, &node->operand);
            add_to_one(&gap, sign);
            require(model, &gap, RELATION_NOT_NEGATIVE);
        }
        return;
    }
    const bool allows_zero = kind == FUNCTION_ROOT || node->base == BASE_NOT_NEGATIVE;
    poly_set(&gap, &node->operand);
    require(model, &gap, allows_zero ? RELATION_NOT_NEGATIVE : RELATION_POSITIVE);
}

void model_require_domain(model_t *model, slong node, domain_rule rule)
{
    const function_kind kind = model->graph.nodes[node].function.kind;
    const domain_rule real_from = kind == FUNCTION_ROOT ? DOMAINS_REAL : DOMAINS_REAL_BUT_RADICALS;
    poly_t divisor = {0};
    if (rule >= real_from && function_has_real_domain(kind))
        require_real_value(model, model->graph.nodes + node);
    else if (graph_find_poles(&divisor, &model->graph, node) &&
             !system_contains(&model->guards, &divisor))
        system_push(&model->guards, &divisor);
    poly_clear(&divisor);
}

/* `skipped` marks nodes, or is NULL. */
static void require_domains(model_t *model, const bool *skipped, domain_rule rule, bool circular)
{
    for (slong k = model->graph.unknowns, end = model->graph.length; k < end; k++) {
        const node_t *node = model->graph.nodes + k;
        if (node->kind == NODE_FUNCTION && node->varies && !(skipped && skipped[k]) &&
            (circular || !function_is_circular(node->function.kind)))
            model_require_domain(model, k, rule);
    }
}

void model_require_unused_domains(model_t *model, domain_rule rule, bool circular)
{
    bool *used = model_mark_used(model, false);
    require_domains(model, used, rule, circular);
    flint_free(used);
}

void model_require_all_domains(model_t *model, domain_rule rule)
{
    require_domains(model, NULL, rule, false);
}
