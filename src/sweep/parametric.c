/* Rewrites a model with parameters as a rational model for a sweep, and computes its inputs for
   each row: the parameters, and the values of functions of them. */
#include "constant/measured.h"
#include "model/renumber.h"
#include "model/rewrite.h"
#include "interval/ranges.h"
#include "plan/true_constants.h"
#include "sweep/parametric.h"

#include <flint/fmpq_vec.h>

/* Enough for a double-double, even where a function loses some. */
enum { INPUT_BITS = 192 };

/* A new array that marks the unknowns from `first` to end - 1, and the nodes that depend on them.
 */
static bool *mark_dependents(const graph_t *graph, slong first, slong end)
{
    bool *marked = NEW(bool, graph->length);
    for (slong k = 0; k < graph->length; k++)
        marked[k] = k < graph->unknowns ? first <= k && k < end
                                        : expression_names_any(&graph->nodes[k].operand, marked);
    return marked;
}

static void guard_inequations(model_t *model)
{
    conditions_t *conditions = &model->conditions;
    slong kept = 0;
    for (slong i = 0; i < conditions->gaps.length; i++) {
        poly_t gap = {0};
        poly_move(&gap, conditions->gaps.polys + i);
        if (conditions->relations[i] == RELATION_NOT_ZERO) {
            system_push(&model->guards, &gap);
        } else {
            poly_move(conditions->gaps.polys + kept, &gap);
            conditions->relations[kept++] = conditions->relations[i];
        }
    }
    conditions->gaps.length = kept;
}

static bool init_direct(parametric_t *family)
{
    const bool is_measured = measured_is_worthwhile(&family->written->graph);
    if (is_measured && !measured_normalise(&family->normal, family->written))
        return false;
    const model_t *source = is_measured ? &family->normal : family->written;
    const graph_t *graph = &source->graph;
    bool *varies = mark_dependents(graph, 0, family->unknowns), possible = true;
    slong *places = NEW(slong, graph->length), count = 0;
    for (slong k = 0; k < graph->length; k++) {
        const bool is_function = graph->nodes[k].kind == NODE_FUNCTION ||
                                 (is_measured && measured_is_parameter(graph, k));
        places[k] = k < graph->unknowns || is_function ? count++ : -1;
        possible &= !(is_function && varies[k]);
    }
    for (slong k = graph->unknowns; possible && k < graph->length; k++)
        if (places[k] >= 0) {
            poly_t node = {0};
            poly_set_variable(&node, k);
            system_push(&family->functions, &node);
        }
    if (possible) {
        model_init_renumbered(&family->model, source, places, count);
        guard_inequations(&family->model);
        program_init_values(&family->function_program, graph, &family->functions);
        family->variables = family->unknowns;
        family->inputs = count - family->unknowns;
    } else {
        model_clear(&family->normal);
    }
    flint_free(varies);
    flint_free(places);
    return possible;
}

/* A parameter may not be taken for an angle, nor may the range of an angle depend on one. */
static bool lowering_suits_rows(const parametric_t *family)
{
    const model_t *written = family->written;
    const lowering_t *lowering = family->lowering;
    bool suits = lowering->written == written, has_angles = false;
    for (slong j = 0; suits && j < written->graph.unknowns; j++) {
        has_angles |= lowering->angles[j].denominator > 0;
        suits = j < family->unknowns || lowering->angles[j].denominator == 0;
    }
    bool *varies = mark_dependents(&written->graph, family->unknowns, written->graph.unknowns);
    for (slong i = 0; has_angles && i < written->conditions.gaps.length; i++)
        suits &= !expression_names_any(written->conditions.gaps.polys + i, varies);
    flint_free(varies);
    return suits;
}

/* The unknown that an expression is, or -1. */
static slong sole_unknown(const poly_t *f, const graph_t *graph)
{
    const bool is_node = f->length == 1 && f->terms->degree == 1 &&
                         fmpq_is_one(f->terms->coefficient.re) &&
                         fmpq_is_zero(f->terms->coefficient.im);
    return is_node && f->pool->variable < graph->unknowns ? f->pool->variable : -1;
}

/* Moves the parameters to the end. False if the lowering has put something else in place of one. */
static bool order_lowered(parametric_t *family)
{
    const model_t *lowered = &family->lowering->model;
    const graph_t *graph = &lowered->graph;
    slong *places = NEW(slong, graph->length);
    bool plain = true;
    family->inputs = family->parameters;
    family->variables = graph->unknowns - family->inputs;
    for (slong k = 0; k < graph->length; k++)
        places[k] = -1;
    for (slong p = 0; plain && p < family->parameters; p++) {
        const slong j = sole_unknown(lowered->outputs.polys + family->unknowns + p, graph);
        plain = j >= 0 && places[j] < 0;
        if (plain)
            places[j] = family->variables + p;
    }
    for (slong j = 0, next = 0; j < graph->unknowns; j++)
        places[j] = places[j] < 0 ? next++ : places[j];
    if (plain)
        model_init_renumbered(&family->model, lowered, places, graph->unknowns);
    flint_free(places);
    return plain;
}

static void drop_lowering(parametric_t *family)
{
    if (family->lowering)
        lowering_clear(family->lowering);
    flint_free(family->lowering);
}

/* A logarithm or an inverse function may bring a domain, which would depend on whether its operand
   has an unknown in the row. */
static bool has_domains(const graph_t *graph)
{
    for (function_kind kind = FUNCTION_LOG; kind < FUNCTION_KINDS; kind++)
        if (kind != FUNCTION_SINH && kind != FUNCTION_COSH && graph_has_function(graph, kind))
            return true;
    return false;
}

/* Lowering would then only multiply the paths by the degree of the constants. */
static bool has_only_measured_functions(const graph_t *graph)
{
    for (slong k = graph->unknowns; k < graph->length; k++)
        if (graph->nodes[k].kind == NODE_FUNCTION && graph->nodes[k].varies)
            return false;
    return measured_is_worthwhile(graph);
}

static bool init_lowered(parametric_t *family, context_t *context)
{
    if (has_domains(&family->written->graph) ||
        has_only_measured_functions(&family->written->graph))
        return false;
    family->lowering = NEW(lowering_t, 1);
    if (lowering_init_measured(family->lowering, family->written, NULL, context) &&
        lowering_suits_rows(family) && order_lowered(family))
        return true;
    context_recover(context);
    drop_lowering(family);
    return false;
}

static bool get_functions(twofold_t *results, const parametric_t *family, const fmpq *row)
{
    const slong all = family->written->graph.unknowns, count = family->functions.length;
    acb_ptr point = _acb_vec_init(all), values = _acb_vec_init(count);
    for (slong p = 0; p < family->parameters; p++)
        acb_set_fmpq(point + family->unknowns + p, row + p, INPUT_BITS);
    program_evaluate_acb(values, NULL, &family->function_program, point, INPUT_BITS);
    bool ok = true;
    for (slong k = 0; ok && k < count; k++)
        ok = acb_is_finite(values + k) && acb_is_real(values + k) &&
             twofold_from_acb(results + k, values + k);
    _acb_vec_clear(point, all);
    _acb_vec_clear(values, count);
    return ok;
}

/* Evaluates the functions once for all rows, if they are constants. */
static void fix_functions(parametric_t *family)
{
    if (family->functions.length == 0 || !has_only_measured_functions(&family->written->graph))
        return;
    fmpq *row = _fmpq_vec_init(family->parameters + 1);
    family->fixed = NEW(twofold_t, family->functions.length);
    if (!get_functions(family->fixed, family, row)) {
        flint_free(family->fixed);
        family->fixed = NULL;
    }
    _fmpq_vec_clear(row, family->parameters + 1);
}

static void make_constants_inputs(parametric_t *family)
{
    const constant_t **constants = true_constants_init_family(&family->widened, &family->model);
    family->constant_count = family->widened.graph.unknowns - family->model.graph.unknowns;
    family->constants = _acb_vec_init(family->constant_count + 1);
    for (slong k = 0; k < family->constant_count; k++)
        constant_get_acb(family->constants + k, constants[k], INPUT_BITS);
    flint_free(constants);
}

bool parametric_init(parametric_t *family, const model_t *written, slong parameters,
                     parametric_form form, context_t *context)
{
    const slong all = written->graph.unknowns;
    if (form != PARAMETRIC_DIRECT && !graph_has_kind(&written->graph, NODE_FUNCTION))
        return false;
    *family = (parametric_t){.written = written,
                             .form = form,
                             .unknowns = all - parameters,
                             .parameters = parameters,
                             .functions = {.variables = all}};
    if (!(form == PARAMETRIC_LOWERED ? init_lowered(family, context) : init_direct(family)))
        return false;
    family->real = model_is_real(&family->model) && system_is_real(&family->model.conditions.gaps);
    fix_functions(family);
    if (family->lowering && family->lowering->is_measured)
        make_constants_inputs(family);
    return true;
}

void parametric_clear(parametric_t *family)
{
    program_clear(&family->function_program);
    system_clear(&family->functions);
    model_clear(&family->model);
    model_clear(&family->normal);
    flint_free(family->fixed);
    model_clear(&family->widened);
    if (family->constants)
        _acb_vec_clear(family->constants, family->constant_count + 1);
    drop_lowering(family);
}

bool parametric_get_inputs(twofold_t *inputs, const parametric_t *family, const fmpq *row)
{
    for (slong p = 0; p < family->parameters; p++)
        if (!twofold_from_fmpq(inputs + p, row + p))
            return false;
    if (family->fixed) {
        memcpy(inputs + family->parameters, family->fixed,
               family->functions.length * sizeof *inputs);
        return true;
    }
    return family->functions.length == 0 || get_functions(inputs + family->parameters, family, row);
}

void model_init_fixed(model_t *fixed, const model_t *model, const number_t *values, slong count)
{
    const slong all = model->graph.unknowns;
    poly_t *constants = NEW(poly_t, count);
    const poly_t **definitions = NEW(const poly_t *, all);
    const poly_t **equations = expression_list(&model->equations);
    for (slong k = 0; k < count; k++) {
        number_set(poly_push(constants + k, NULL, 0), values + k);
        poly_normalise(constants + k);
        definitions[all - count + k] = constants + k;
    }
    model_t source = *model; /* shallow */
    source.conditions.gaps.length = 0;
    model_init_rewritten(fixed, &source, definitions, equations, model->equations.length);
    poly_vec_clear(constants, count);
    flint_free(definitions);
    flint_free(equations);
}

/* Each parameter gets two conditions that hold it to its value. */
bool parametric_states_box(const parametric_t *family, const fmpq *row)
{
    const conditions_t *conditions = &family->written->conditions;
    model_t held;
    model_init_like(&held, family->written);
    for (slong i = 0; i < conditions->gaps.length; i++) {
        poly_t gap = {0};
        poly_set(&gap, conditions->gaps.polys + i);
        model_add_condition(&held, &gap, conditions->relations[i]);
    }
    for (slong p = 0; p < family->parameters; p++) {
        poly_t above = {0}, below = {0};
        poly_set_variable(&above, family->unknowns + p);
        fmpq_neg(poly_push(&above, NULL, 0)->re, row + p);
        poly_normalise(&above);
        poly_append(&below, &above, -1);
        model_add_condition(&held, &above, RELATION_NOT_NEGATIVE);
        model_add_condition(&held, &below, RELATION_NOT_NEGATIVE);
    }
    interval_t *ranges = NEW(interval_t, held.graph.unknowns);
    const bool stated = ranges_find(ranges, &held, true) == RANGES_STATED;
    flint_free(ranges);
    model_clear(&held);
    return stated;
}
