/* Adding nodes to a graph of expressions, each only once, and marking what expressions depend on.
 */
#include "model/graph.h"

void graph_init(graph_t *graph, slong unknowns)
{
    *graph = (graph_t){.unknowns = unknowns,
                       .nodes = NEW(node_t, unknowns),
                       .length = unknowns,
                       .capacity = unknowns};
    for (slong j = 0; j < unknowns; j++)
        graph->nodes[j].varies = true;
}

void graph_clear(graph_t *graph)
{
    for (slong k = graph->unknowns; k < graph->length; k++)
        poly_clear(&graph->nodes[k].operand);
    flint_free(graph->nodes);
    flint_free(graph->slots);
    *graph = (graph_t){0};
}

static int32_t *slot_of(const graph_t *graph, const node_t *node)
{
    for (uint64_t at = node->hash;; at++) {
        int32_t *slot = graph->slots + (at & graph->mask);
        if (*slot == 0)
            return slot;
        const node_t *there = graph->nodes + *slot - 1;
        if (there->hash == node->hash && there->kind == node->kind &&
            function_equal(there->function, node->function) && there->constant == node->constant &&
            there->base == node->base && poly_equal(&there->operand, &node->operand))
            return slot;
    }
}

static void grow_table(graph_t *graph)
{
    graph->mask = 4 * FLINT_MAX(graph->mask, 7) + 3;
    flint_free(graph->slots);
    graph->slots = NEW(int32_t, graph->mask + 1);
    for (slong k = graph->unknowns; k < graph->length; k++)
        *slot_of(graph, graph->nodes + k) = (int32_t)k + 1;
}

static bool is_one_node(const poly_t *f)
{
    return f->length == 1 && f->terms->degree == 1 && fmpq_is_one(f->terms->coefficient.re) &&
           fmpq_is_zero(f->terms->coefficient.im);
}

slong graph_add_like(graph_t *graph, const node_t *like, poly_t *operand)
{
    const node_kind kind = like->kind;
    if (kind == NODE_SUM && is_one_node(operand)) {
        const slong node = poly_powers(operand, 0)->variable;
        poly_clear(operand);
        return node;
    }
    if (2 * (graph->length - graph->unknowns) >= graph->mask)
        grow_table(graph);
    const node_t node = {
        .kind = kind,
        .operand = *operand,
        .function = like->function,
        .constant = like->constant,
        .base = like->base,
        .varies = graph_varies(graph, operand),
        .fractional = kind == NODE_INVERSE || graph_has_fraction(graph, operand),
        .hash = poly_hash(random_mix(kind, random_mix(like->function.kind, like->function.index)),
                          operand)};
    int32_t *slot = slot_of(graph, &node);
    if (*slot == 0) {
        RESERVE(graph->nodes, graph->capacity, graph->length + 1);
        graph->nodes[graph->length++] = node;
        *slot = (int32_t)graph->length;
        *operand = (poly_t){0};
    }
    poly_clear(operand);
    return *slot - 1;
}

slong graph_add(graph_t *graph, node_kind kind, poly_t *operand)
{
    return graph_add_like(graph, &(node_t){.kind = kind}, operand);
}

slong graph_add_function(graph_t *graph, function_t function, poly_t *operand)
{
    return graph_add_like(graph, &(node_t){.kind = NODE_FUNCTION, .function = function}, operand);
}

bool graph_has_kind(const graph_t *graph, node_kind kind)
{
    for (slong k = graph->unknowns; k < graph->length; k++)
        if (graph->nodes[k].kind == kind)
            return true;
    return false;
}

bool graph_has_function(const graph_t *graph, function_kind kind)
{
    for (const node_t *node = graph->nodes; node < graph->nodes + graph->length; node++)
        if (node->kind == NODE_FUNCTION && node->varies && node->function.kind == kind)
            return true;
    return false;
}

slong graph_power_logarithm(const graph_t *graph, slong node)
{
    const node_t *power = graph->nodes + node;
    if (power->function.kind != FUNCTION_EXP || power->operand.length != 1)
        return -1;
    for (slong k = 0; k < power->operand.pool_length; k++)
        if (graph->nodes[power->operand.pool[k].variable].base == BASE_NOT_NEGATIVE)
            return power->operand.pool[k].variable;
    return -1;
}

bool graph_has_fraction(const graph_t *graph, const poly_t *expression)
{
    for (slong k = 0; k < expression->pool_length; k++)
        if (graph->nodes[expression->pool[k].variable].fractional)
            return true;
    return false;
}

bool graph_varies(const graph_t *graph, const poly_t *expression)
{
    for (slong k = 0; k < expression->pool_length; k++)
        if (graph->nodes[expression->pool[k].variable].varies)
            return true;
    return false;
}

void expression_acb(acb_t value, const poly_t *f, acb_srcptr nodes, slong precision)
{
    acb_t term, power;
    acb_init(term);
    acb_init(power);
    acb_zero(value);
    for (slong t = 0; t < f->length; t++) {
        number_get_acb(term, &f->terms[t].coefficient, precision);
        for (const power_t *p = poly_powers(f, t); p && p < poly_powers(f, t) + f->terms[t].length;
             p++) {
            acb_pow_ui(power, nodes + p->variable, p->exponent, precision);
            acb_mul(term, term, power, precision);
        }
        acb_add(value, value, term, precision);
    }
    acb_clear(term);
    acb_clear(power);
}

void graph_evaluate_node(acb_ptr nodes, const graph_t *graph, slong k, slong precision)
{
    const node_t *node = graph->nodes + k;
    expression_acb(nodes + k, &node->operand, nodes, precision);
    if (node->kind == NODE_INVERSE)
        acb_inv(nodes + k, nodes + k, precision);
    else if (node->kind == NODE_FUNCTION)
        function_acb(nodes + k, node->function, nodes + k, precision);
}

void graph_mark(bool *reached, const poly_t *expression)
{
    for (slong k = 0; k < expression->pool_length; k++)
        reached[expression->pool[k].variable] = true;
}

void graph_mark_below(bool *reached, const graph_t *graph)
{
    for (slong k = graph->length - 1; k >= graph->unknowns; k--)
        if (reached[k])
            graph_mark(reached, &graph->nodes[k].operand);
}

bool expression_names_any(const poly_t *f, const bool *marked)
{
    for (slong k = 0; k < f->pool_length; k++)
        if (marked[f->pool[k].variable])
            return true;
    return false;
}
