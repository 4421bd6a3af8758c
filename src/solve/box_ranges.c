/* Intervals go up the graph and back down (hull consistency, after Benhamou, Goualard, Granvilliers
   and Puget, 1999), for as long as an unknown gains an end. Narrowing is left to the search. */
#include "interval/function.h"
#include "solve/box_ranges.h"

/* An end that the equations imply is moved out by this share of the range's size, since roots tend
   to lie just on it. */
#define MARGIN 0.0625

typedef struct {
    const model_t *model;
    bool real_domains;
    bool contradicted;  /* there is no root, so any ranges will do */
    interval_t *values; /* by node */
    bool *unreal;       /* by node: it may not be real, and its interval says nothing */
    bool *narrowed;     /* by node, since the last pass upward */
} hull_t;

/* Term t of f, without power number `skipped`. */
static interval_t term_value(const hull_t *hull, const poly_t *f, slong t, slong skipped)
{
    interval_t product = interval_from_number(&f->terms[t].coefficient);
    for (slong k = 0; k < f->terms[t].length; k++) {
        const power_t power = poly_powers(f, t)[k];
        if (k != skipped)
            product =
                interval_mul(product, interval_pow(hull->values[power.variable], power.exponent));
    }
    return product;
}

static bool is_complex(const hull_t *hull, const poly_t *f)
{
    for (slong k = 0; k < f->pool_length; k++)
        if (hull->unreal[f->pool[k].variable])
            return true;
    return !poly_is_real(f);
}

static interval_t value_of(const hull_t *hull, const poly_t *f)
{
    interval_t sum = interval_point(0);
    for (slong t = 0; t < f->length; t++)
        sum = interval_add(sum, term_value(hull, f, t, -1));
    return sum;
}

static bool may_leave_reals(function_kind kind, interval_t x)
{
    if (kind == FUNCTION_ASIN || kind == FUNCTION_ACOS)
        return interval_magnitude(x) > 1;
    return x.low < 0 && (kind == FUNCTION_ROOT || kind == FUNCTION_LOG || kind == FUNCTION_LOG10 ||
                         kind == FUNCTION_LOG2);
}

/* Returns whether every node is real. */
static bool go_up(hull_t *hull)
{
    const graph_t *graph = &hull->model->graph;
    bool real = true;
    for (slong k = graph->unknowns; k < graph->length; k++) {
        const node_t *node = graph->nodes + k;
        interval_t value = value_of(hull, &node->operand);
        hull->unreal[k] = is_complex(hull, &node->operand);
        if (node->kind == NODE_FUNCTION) {
            hull->unreal[k] |= !hull->real_domains && may_leave_reals(node->function.kind, value);
            value = interval_function(NULL, node->function, value);
        } else if (node->kind == NODE_INVERSE) {
            value = interval_inverse(value);
        }
        hull->unreal[k] |= interval_is_empty(value);
        hull->values[k] = hull->unreal[k] ? INTERVAL_WHOLE : value;
        hull->narrowed[k] = false;
        real &= !hull->unreal[k];
    }
    return real;
}

static void narrow_term(hull_t *hull, const poly_t *f, slong t, interval_t value)
{
    for (slong k = 0; k < f->terms[t].length; k++) {
        const power_t power = poly_powers(f, t)[k];
        interval_t *base = hull->values + power.variable;
        const interval_t raised = interval_mul_back(interval_pow(*base, power.exponent), value,
                                                    term_value(hull, f, t, k));
        const interval_t narrower =
            interval_is_empty(raised) ? raised : interval_pow_back(*base, raised, power.exponent);
        hull->contradicted |= interval_is_empty(narrower);
        if (!interval_is_empty(narrower) && !interval_is_subset(*base, narrower)) {
            *base = narrower;
            hull->narrowed[power.variable] = true;
        }
    }
}

static void narrow(hull_t *hull, const poly_t *f, interval_t value)
{
    if (interval_is_empty(value) || is_complex(hull, f))
        return;
    interval_t *later = NEW(interval_t, f->length + 1); /* the sums of the terms from t on */
    for (slong t = f->length - 1; t > 0; t--)
        later[t] = interval_add(later[t + 1], term_value(hull, f, t, -1));
    for (slong t = 0; t < f->length; t++) {
        narrow_term(hull, f, t, interval_sub(value, later[t + 1]));
        value = interval_sub(value, term_value(hull, f, t, -1));
    }
    flint_free(later);
}

static void go_down(hull_t *hull)
{
    const graph_t *graph = &hull->model->graph;
    for (slong k = graph->length - 1; k >= graph->unknowns; k--) {
        const node_t *node = graph->nodes + k;
        if (!hull->narrowed[k])
            continue;
        interval_t value = hull->values[k];
        if (node->kind == NODE_FUNCTION)
            value = interval_function_back(node->function, value_of(hull, &node->operand), value);
        else if (node->kind == NODE_INVERSE)
            value = interval_inverse(value);
        narrow(hull, &node->operand, value);
    }
}

static slong infinite_ends(const hull_t *hull)
{
    slong count = 0;
    for (slong j = 0; j < hull->model->graph.unknowns; j++)
        count += !isfinite(hull->values[j].low) + !isfinite(hull->values[j].high);
    return count;
}

/* Returns whether every unknown is bounded. */
static bool propagate(hull_t *hull, bool with_equations)
{
    const model_t *model = hull->model;
    const conditions_t *conditions = &model->conditions;
    slong open = infinite_ends(hull);
    for (slong before = open + 1; open > 0 && open < before; open = infinite_ends(hull)) {
        before = open;
        go_up(hull);
        for (slong i = 0; i < conditions->gaps.length; i++)
            if (conditions->relations[i] != RELATION_NOT_ZERO)
                narrow(hull, conditions->gaps.polys + i, INTERVAL_NONNEGATIVE);
        for (slong i = 0; with_equations && i < model->equations.length; i++)
            narrow(hull, model->equations.polys + i, interval_point(0));
        go_down(hull);
    }
    return open == 0;
}

static void supply_ends(interval_t *range, interval_t implied)
{
    const double size = interval_magnitude(implied), margin = MARGIN * (size > 0 ? size : 1);
    if (!isfinite(range->low))
        range->low = isfinite(margin) ? fmax(implied.low - margin, -DBL_MAX) : implied.low;
    if (!isfinite(range->high))
        range->high = isfinite(margin) ? fmin(implied.high + margin, DBL_MAX) : implied.high;
}

ranges_status box_find_ranges(interval_t *ranges, const model_t *model, bool real_domains)
{
    const graph_t *graph = &model->graph;
    hull_t hull = {.model = model,
                   .real_domains = real_domains,
                   .values = NEW(interval_t, graph->length),
                   .unreal = NEW(bool, graph->length),
                   .narrowed = NEW(bool, graph->length)};
    for (slong j = 0; j < graph->unknowns; j++)
        hull.values[j] = INTERVAL_WHOLE;
    /* On the whole space, a node with no real value is as good as an imaginary constant. */
    bool real = go_up(&hull);
    ranges_status status = propagate(&hull, false) ? RANGES_STATED : RANGES_IMPLIED;
    memcpy(ranges, hull.values, graph->unknowns * sizeof *ranges);
    if (!propagate(&hull, true))
        status = RANGES_OPEN;
    const bool empty = status == RANGES_OPEN && hull.contradicted && real_domains;
    for (slong j = 0; j < graph->unknowns; j++)
        supply_ends(ranges + j,
                    empty ? interval_point(interval_midpoint(hull.values[j])) : hull.values[j]);
    status = empty ? RANGES_IMPLIED : status;
    if (!real_domains)
        real = go_up(&hull);
    real &= model_is_real(model) && system_is_real(&model->conditions.gaps);
    flint_free(hull.values);
    flint_free(hull.unreal);
    flint_free(hull.narrowed);
    return real ? status : RANGES_COMPLEX;
}
