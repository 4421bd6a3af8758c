/* Symbolic differentiation by the chain rule. Each derivative of a node is made once, as a node, so
   those of high order share their parts. */
#include "search/derivative.h"

#include "constant/identity.h"
#include "model/derivative.h"

/* Products of terms, for about a tenth of a second. */
enum { MOST_WORK = 300000 };
/* A longer constant becomes a node, so that its products are not multiplied out. */
enum { MOST_VALUE_TERMS = 8 };
enum { ENCLOSURE_BITS = 128 };

void calculus_init(calculus_t *calculus, graph_t *graph, const context_t *context)
{
    *calculus = (calculus_t){.graph = graph};
    scales_init(&calculus->scales, graph, context);
}

void calculus_clear(calculus_t *calculus)
{
    for (slong k = 0; k < calculus->length; k++)
        poly_clear(&calculus->entries[k].value);
    flint_free(calculus->entries);
    scales_clear(&calculus->scales);
}

/* The address lasts until the next call. */
static calculus_entry_t *entry_of(calculus_t *calculus, slong node)
{
    RESERVE(calculus->entries, calculus->capacity, node + 1);
    while (calculus->length <= node)
        calculus->entries[calculus->length++] = (calculus_entry_t){0};
    return calculus->entries + node;
}

static void multiply(poly_t *product, calculus_t *calculus, const poly_t *factor)
{
    calculus->work += 1 + product->length * factor->length;
    calculus->has_failed |= calculus->work > MOST_WORK;
    if (calculus->has_failed)
        poly_clear(product);
    else
        poly_mul(product, product, factor);
}

void calculus_addmul(poly_t *sum, calculus_t *calculus, const poly_t *a, const poly_t *b)
{
    poly_t product = {0};
    poly_set(&product, a);
    multiply(&product, calculus, b);
    poly_append(sum, &product, 1);
    poly_normalise(sum);
    poly_clear(&product);
}

/* Multiplies by a power of a node. A sum of at most one term is written out, so zeros vanish. */
static void multiply_by_node(poly_t *product, calculus_t *calculus, slong k, slong exponent)
{
    const node_t *node = calculus->graph->nodes + k;
    poly_t factor = {0};
    if (exponent == 0)
        return;
    if (node->kind == NODE_SUM && node->operand.length <= 1)
        poly_set(&factor, &node->operand);
    else
        poly_set_variable(&factor, k);
    if (exponent > 1)
        poly_pow(&factor, &factor, exponent);
    multiply(product, calculus, &factor);
    poly_clear(&factor);
}

static void set_coefficient(poly_t *term, const poly_t *f, slong t)
{
    poly_clear(term);
    number_set(poly_push(term, NULL, 0), &f->terms[t].coefficient);
    poly_normalise(term);
}

/* Multiplies by the derivative of node k by its operand u. That of the same function of unknown 0
   is made first, and u is put in. */
static void multiply_by_slope(poly_t *f, calculus_t *calculus, slong k, const poly_t *u)
{
    graph_t *graph = calculus->graph;
    const node_t like = graph->nodes[k];
    differentiator_t room = {0};
    slong allowance = MOST_WORK;
    poly_t slope = {0};
    poly_set_variable(&slope, 0);
    poly_set_variable(&slope, graph_add_like(graph, &like, &slope));
    calculus->has_failed |=
        expression_differentiate(&slope, &allowance, &room, graph, 0) != DERIVATIVE_DONE;
    differentiator_clear(&room);
    slong node = graph_add(graph, NODE_SUM, &slope);
    calculus_substitute(&node, 1, calculus, u);
    multiply_by_node(f, calculus, node, 1);
}

/* The product rule. `sum` is zero, and f is not in the graph, whose nodes may move. */
static void differentiate(poly_t *sum, calculus_t *calculus, const poly_t *f, slong unknown)
{
    poly_t term = {0};
    for (slong t = 0; t < f->length && !calculus->has_failed; t++) {
        const power_t *powers = poly_powers(f, t);
        for (slong i = 0; i < f->terms[t].length; i++) {
            set_coefficient(&term, f, t);
            multiply_by_node(&term, calculus,
                             calculus_derivative(calculus, powers[i].variable, unknown), 1);
            for (slong k = 0; term.length > 0 && k < f->terms[t].length; k++)
                multiply_by_node(&term, calculus, powers[k].variable,
                                 powers[k].exponent - (k == i));
            poly_append(sum, &term, powers[i].exponent);
        }
    }
    poly_normalise(sum);
    poly_clear(&term);
}

slong calculus_derivative(calculus_t *calculus, slong node, slong unknown)
{
    graph_t *graph = calculus->graph;
    if (entry_of(calculus, node)->derivatives[unknown] > 0)
        return entry_of(calculus, node)->derivatives[unknown] - 1;
    poly_t slope = {0}, operand = {0};
    if (node == unknown) {
        poly_set_si(&slope, 1, 0);
    } else if (node >= graph->unknowns && graph->nodes[node].varies) {
        poly_set(&operand, &graph->nodes[node].operand);
        differentiate(&slope, calculus, &operand, unknown);
        if (graph->nodes[node].kind != NODE_SUM && slope.length > 0) {
            const slong inner = graph_add(graph, NODE_SUM, &slope);
            poly_set_si(&slope, 1, 0);
            multiply_by_node(&slope, calculus, inner, 1);
            multiply_by_slope(&slope, calculus, node, &operand);
        }
        poly_clear(&operand);
    }
    const slong derivative = graph_add(graph, NODE_SUM, &slope);
    entry_of(calculus, node)->derivatives[unknown] = derivative + 1;
    return derivative;
}

/* A new array that marks some nodes and all below them. */
static bool *mark_needed(const graph_t *graph, const slong *nodes, slong count)
{
    bool *needed = NEW(bool, graph->length);
    for (slong i = 0; i < count; i++)
        needed[nodes[i]] = true;
    graph_mark_below(needed, graph);
    return needed;
}

void calculus_substitute(slong *nodes, slong count, calculus_t *calculus, const poly_t *values)
{
    graph_t *graph = calculus->graph;
    const slong length = graph->length;
    bool *needed = mark_needed(graph, nodes, count);
    slong *images = NEW(slong, length);
    poly_t sum = {0}, term = {0};
    for (slong k = 0; k < length; k++) {
        const node_t node = graph->nodes[k];
        images[k] = k;
        if (!needed[k] || !node.varies)
            continue;
        for (slong t = 0; t < node.operand.length; t++) {
            const power_t *powers = poly_powers(&node.operand, t);
            set_coefficient(&term, &node.operand, t);
            for (slong i = 0; i < node.operand.terms[t].length; i++)
                multiply_by_node(&term, calculus, images[powers[i].variable], powers[i].exponent);
            poly_append(&sum, &term, 1);
        }
        if (k < graph->unknowns)
            poly_set(&sum, values + k);
        poly_normalise(&sum);
        images[k] = k < graph->unknowns ? graph_add(graph, NODE_SUM, &sum)
                                        : graph_add_like(graph, &node, &sum);
    }
    for (slong i = 0; i < count; i++)
        nodes[i] = images[nodes[i]];
    poly_clear(&term);
    flint_free(images);
    flint_free(needed);
}

static void evaluate_operand(poly_t *sum, calculus_t *calculus, const poly_t *f)
{
    poly_t term = {0}, factor = {0};
    for (slong t = 0; t < f->length && !calculus->has_failed; t++) {
        set_coefficient(&term, f, t);
        for (slong i = 0; i < f->terms[t].length; i++) {
            const power_t power = poly_powers(f, t)[i];
            calculus_value(&factor, calculus, power.variable);
            for (slong e = 0; e < power.exponent && term.length > 0; e++)
                multiply(&term, calculus, &factor);
        }
        poly_append(sum, &term, 1);
    }
    poly_normalise(sum);
    poly_clear(&term);
    poly_clear(&factor);
}

/* Replaces a constant by its inverse or a function of it; by a fraction, if it is one. */
static void apply_node(poly_t *value, calculus_t *calculus, const node_t *node)
{
    if (node->kind == NODE_FUNCTION)
        coefficient_apply(value, &calculus->scales, node->function);
    else if (abs(coefficient_sign(&calculus->scales, value)) == 1)
        coefficient_invert(value, &calculus->scales);
    else
        calculus->has_failed = true;
    calculus->has_failed |= !coefficient_is_exact(value);
    poly_t fraction = {0};
    if (calculus->has_failed ||
        (value->pool_length > 0 &&
         constant_is_fraction(poly_push(&fraction, NULL, 0)->re, calculus->graph, value,
                              calculus->scales.context))) {
        poly_normalise(&fraction);
        poly_move(value, &fraction);
    }
    poly_clear(&fraction);
}

void calculus_value(poly_t *value, calculus_t *calculus, slong node)
{
    if (!entry_of(calculus, node)->has_value && node >= calculus->graph->unknowns) {
        const node_t copy = calculus->graph->nodes[node];
        poly_t result = {0};
        evaluate_operand(&result, calculus, &copy.operand);
        if (copy.kind != NODE_SUM)
            apply_node(&result, calculus, &copy);
        if (result.length > MOST_VALUE_TERMS)
            poly_set_variable(&result, graph_add(calculus->graph, NODE_SUM, &result));
        entry_of(calculus, node)->value = result;
        entry_of(calculus, node)->has_value = true;
    }
    poly_set(value, &entry_of(calculus, node)->value);
}

bool calculus_enclose(interval_t *values, const calculus_t *calculus, const slong *nodes,
                      slong count, const interval_t *box)
{
    const graph_t *graph = calculus->graph;
    bool *needed = mark_needed(graph, nodes, count), is_smooth = true;
    acb_ptr balls = _acb_vec_init(graph->length);
    arb_t high;
    arb_init(high);
    for (slong k = 0; is_smooth && k < graph->length; k++) {
        if (k < graph->unknowns) {
            acb_set_d(balls + k, box[k].low);
            arb_set_d(high, box[k].high);
            arb_union(acb_realref(balls + k), acb_realref(balls + k), high, ENCLOSURE_BITS);
        } else if (needed[k]) {
            graph_evaluate_node(balls, graph, k, ENCLOSURE_BITS);
        }
        is_smooth = acb_is_finite(balls + k) && acb_is_real(balls + k);
    }
    for (slong i = 0; is_smooth && i < count; i++) {
        values[i] = interval_from_arb(acb_realref(balls + nodes[i]));
        is_smooth = isfinite(interval_magnitude(values[i]));
    }
    arb_clear(high);
    _acb_vec_clear(balls, graph->length);
    flint_free(needed);
    return is_smooth;
}
