/* Evaluates an expression node by node, putting in each exact value that a test confirms. */
#include "round/value.h"

#include "model/domain.h"

void valuer_init(valuer_t *valuer, const model_t *expression, bool is_real, slong digits)
{
    *valuer = (valuer_t){.is_real = is_real, .digits = digits};
    model_init_with_domains(&valuer->model, expression, DOMAINS_COMPLEX, true);
    valuer->may_be_complex = expression->complex_unknowns;
}

void valuer_clear(valuer_t *valuer)
{
    model_clear(&valuer->model);
}

/* Whether f, which this ball encloses, is shown to be a given real number. */
static bool equals(const valuer_t *valuer, const poly_t *f, const acb_t ball, const fmpq_t number)
{
    if (!acb_is_finite(ball) || !acb_contains_fmpq(ball, number))
        return false;
    poly_t gap = {0};
    poly_set(&gap, f);
    fmpq_neg(poly_push(&gap, NULL, 0)->re, number);
    poly_normalise(&gap);
    const bool equal = acb_is_exact(ball) ||
                       (valuer->vanishes && valuer->vanishes(valuer->owner, &valuer->model, &gap));
    poly_clear(&gap);
    return equal;
}

/* Makes the ball exact if f is shown to be this whole number. */
static void snap(acb_t ball, const valuer_t *valuer, const poly_t *f, slong number)
{
    if (equals(valuer, f, ball, &(const fmpq){number, 1}))
        acb_set_si(ball, number);
}

/* Makes the ball real if f is shown to be. The graph may gain a node. */
static void snap_to_real(acb_t ball, valuer_t *valuer, const poly_t *f)
{
    if (!valuer->vanishes || !acb_is_finite(ball) || acb_is_real(ball) ||
        !arb_contains_zero(acb_imagref(ball)))
        return;
    poly_t part = {0};
    poly_set(&part, f);
    poly_set_variable(
        &part, graph_add_function(&valuer->model.graph, (function_t){.kind = FUNCTION_IM}, &part));
    if (valuer->vanishes(valuer->owner, &valuer->model, &part))
        arb_zero(acb_imagref(ball));
    poly_clear(&part);
}

static void evaluate_node(acb_ptr nodes, valuer_t *valuer, slong k, slong precision)
{
    const graph_t *graph = &valuer->model.graph;
    const node_t *node = graph->nodes + k;
    const function_t function = node->function;
    const function_kind kind = function.kind;
    if (!function_has_real_domain(kind) && kind != FUNCTION_ARG && kind != FUNCTION_CBRT) {
        const slong logarithm = graph_power_logarithm(graph, k);
        if (logarithm >= 0)
            expression_acb(nodes + k, &graph->nodes[logarithm].operand, nodes, precision);
        if (logarithm >= 0)
            snap(nodes + k, valuer, &graph->nodes[logarithm].operand, 0);
        if (logarithm < 0 || !acb_is_zero(nodes + k))
            graph_evaluate_node(nodes, graph, k, precision);
        return;
    }
    expression_acb(nodes + k, &node->operand, nodes, precision);
    const bool is_arc = kind == FUNCTION_ASIN || kind == FUNCTION_ACOS;
    for (slong end = -is_arc; end <= is_arc; end += 2)
        snap(nodes + k, valuer, &node->operand, end);
    const bool may_be_on_cut = is_arc ? arf_cmpabs_ui(arb_midref(acb_realref(nodes + k)), 1) > 0
                                      : arb_is_negative(acb_realref(nodes + k));
    if (may_be_on_cut)
        snap_to_real(nodes + k, valuer, &node->operand);
    function_acb(nodes + k, function, nodes + k, precision);
}

/* Moves a part of z that is a tie towards its even neighbour. False if it is not shown to be one.
 */
static bool resolve_tie(acb_t z, valuer_t *valuer, bool imaginary)
{
    decimal_t tie = {0};
    bool ok = true;
    if (decimal_find_tie(&tie, z, imaginary, valuer->digits)) {
        poly_t part = {0};
        fmpq_t exact;
        acb_t ball;
        fmpq_init(exact);
        acb_init(ball);
        number_decimal(exact, &tie.mantissa, tie.exponent);
        acb_set_arb(ball, imaginary ? acb_imagref(z) : acb_realref(z));
        poly_set(&part, valuer->model.outputs.polys);
        const function_t function = {.kind = imaginary ? FUNCTION_IM : FUNCTION_RE};
        if (!acb_is_real(z))
            poly_set_variable(&part, graph_add_function(&valuer->model.graph, function, &part));
        ok = equals(valuer, &part, ball, exact);
        decimal_step_to_even(imaginary ? acb_imagref(z) : acb_realref(z), &tie, valuer->digits);
        poly_clear(&part);
        fmpq_clear(exact);
        acb_clear(ball);
    }
    fmpz_clear(&tie.mantissa);
    return ok;
}

static bool round_ball(printed_value_t *value, valuer_t *valuer, acb_t z)
{
    value->is_undefined = valuer->is_real && acb_is_finite(z) && !arb_contains_zero(acb_imagref(z));
    if (value->is_undefined)
        return true;
    snap(z, valuer, valuer->model.outputs.polys, 0);
    if (!acb_is_finite(z) || (valuer->is_real && !acb_is_real(z)))
        return false;
    decimal_t *parts = value->parts;
    if (decimal_round(parts, parts + 1, z, valuer->digits, TIES_EXCLUDED) == ROUNDED)
        return true;
    return !acb_contains_zero(z) &&
           acb_rel_accuracy_bits(z) > 4 * valuer->digits + FLINT_BITS / 4 &&
           resolve_tie(z, valuer, false) && resolve_tie(z, valuer, true) &&
           decimal_round(parts, parts + 1, z, valuer->digits, TIES_EXCLUDED) == ROUNDED;
}

bool valuer_round(printed_value_t *value, valuer_t *valuer, acb_srcptr point, slong precision)
{
    const model_t *model = &valuer->model;
    const slong length = model->graph.length;
    acb_ptr nodes = _acb_vec_init(length + 1), z = nodes + length;
    _acb_vec_set(nodes, point, model->graph.unknowns);
    poly_t unknown = {0};
    for (slong j = 0; valuer->may_be_complex && j < model->graph.unknowns; j++) {
        poly_set_variable(&unknown, j);
        if (!valuer->may_be_complex[j])
            snap_to_real(nodes + j, valuer, &unknown);
    }
    poly_clear(&unknown);
    for (slong k = model->graph.unknowns; k < length; k++)
        evaluate_node(nodes, valuer, k, precision);
    bool is_defined = true;
    value->is_undefined = false;
    for (slong j = 0; valuer->may_be_complex && j < model->graph.unknowns; j++)
        if (!valuer->may_be_complex[j]) {
            value->is_undefined |= !arb_contains_zero(acb_imagref(nodes + j));
            is_defined &= acb_is_real(nodes + j);
        }
    for (slong i = 0; i < model->guards.length && !value->is_undefined; i++) {
        expression_acb(z, model->guards.polys + i, nodes, precision);
        snap(z, valuer, model->guards.polys + i, 0);
        value->is_undefined = acb_is_zero(z);
        is_defined &= acb_is_finite(z) && !acb_contains_zero(z);
    }
    expression_acb(z, model->outputs.polys, nodes, precision);
    const bool ok = value->is_undefined || (is_defined && round_ball(value, valuer, z));
    _acb_vec_clear(nodes, length + 1);
    return ok;
}
