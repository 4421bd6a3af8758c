/* Finds a range for each unknown of a model from its conditions and equations, by interval
   propagation in doubles (hull.h). */
#include "interval/ranges.h"

#include "interval/hull.h"

/* An end that the equations imply is moved out by this share of the range's size, since roots tend
   to lie just on it. */
#define IMPLIED_END_MARGIN 0.0625

/* Tries every way to find ends. Returns whether all unknowns are then bounded. */
static bool propagate_fully(hull_t *hull, bool with_equations)
{
    for (slong before = WORD_MAX; !hull_propagate(hull, with_equations);) {
        if (hull_infinite_ends(hull) >= before)
            return false;
        before = hull_infinite_ends(hull);
        hull_evaluate(hull);
        hull_combine_linear(hull, with_equations);
        hull_compare_growth(hull, with_equations);
    }
    return true;
}

static void supply_ends(interval_t *range, interval_t implied)
{
    const double size = interval_magnitude(implied),
                 margin = IMPLIED_END_MARGIN * (size > 0 ? size : 1);
    if (!isfinite(range->low))
        range->low = isfinite(margin) ? fmax(implied.low - margin, -DBL_MAX) : implied.low;
    if (!isfinite(range->high))
        range->high = isfinite(margin) ? fmin(implied.high + margin, DBL_MAX) : implied.high;
}

ranges_status ranges_find(interval_t *ranges, const model_t *model, bool real_domains)
{
    const graph_t *graph = &model->graph;
    hull_t hull;
    hull_init(&hull, model, real_domains);
    /* With unbounded unknowns, a node that may not be real counts like an imaginary constant. */
    bool real = hull_evaluate(&hull);
    ranges_status status = hull_propagate(&hull, false) ? RANGES_STATED : RANGES_IMPLIED;
    memcpy(ranges, hull.values, graph->unknowns * sizeof *ranges);
    if (!hull_propagate(&hull, true) &&
        (!real_domains || hull.contradicted || !propagate_fully(&hull, true)))
        status = RANGES_OPEN;
    const bool empty = status == RANGES_OPEN && hull.contradicted && real_domains;
    for (slong j = 0; j < graph->unknowns; j++)
        supply_ends(ranges + j,
                    empty ? interval_point(interval_midpoint(hull.values[j])) : hull.values[j]);
    status = empty ? RANGES_IMPLIED : status;
    if (!real_domains)
        real = hull_evaluate(&hull);
    real &= model_is_real(model) && system_is_real(&model->conditions.gaps);
    hull_clear(&hull);
    return real ? status : RANGES_COMPLEX;
}

/* A condition of order holds only where its gap is real. If all its terms are real but for a
   multiple of one radical, that radical is real too. */
static void restrict_radical(hull_t *hull, const poly_t *gap)
{
    const graph_t *graph = &hull->model->graph;
    slong radical = -1, unreal = 0;
    for (slong t = 0; t < gap->length; t++)
        for (slong k = 0; k < gap->terms[t].length; k++) {
            const slong node = poly_powers(gap, t)[k].variable;
            unreal += hull->unreal[node];
            if (hull->unreal[node] && gap->terms[t].degree == 1 &&
                !number_is_zero(&gap->terms[t].coefficient) &&
                graph->nodes[node].function.kind == FUNCTION_ROOT)
                radical = node;
        }
    if (unreal == 1 && radical >= 0 && poly_is_real(gap))
        hull->in_domain[radical] = true;
}

/* Initialises a hull by the conditions alone, from these ranges, or from none if that is NULL. */
static void init_from_conditions(hull_t *hull, const model_t *model, const interval_t *ranges)
{
    const conditions_t *conditions = &model->conditions;
    hull_init(hull, model, false);
    if (ranges)
        memcpy(hull->values, ranges, model->graph.unknowns * sizeof *ranges);
    hull_evaluate(hull);
    for (slong i = 0; i < conditions->gaps.length; i++)
        if (conditions->relations[i] != RELATION_NOT_ZERO)
            restrict_radical(hull, conditions->gaps.polys + i);
    propagate_fully(hull, false);
}

void ranges_narrow(interval_t *ranges, const model_t *model)
{
    hull_t hull;
    init_from_conditions(&hull, model, ranges);
    for (slong j = 0; j < model->graph.unknowns; j++)
        ranges[j] =
            hull.contradicted ? interval_point(interval_midpoint(hull.values[j])) : hull.values[j];
    hull_clear(&hull);
}

interval_t *ranges_of_operands(const model_t *model)
{
    const graph_t *graph = &model->graph;
    hull_t hull;
    init_from_conditions(&hull, model, NULL);
    memset(hull.in_domain, true, graph->length * sizeof(bool));
    hull_evaluate(&hull);
    interval_t *operands = NEW(interval_t, graph->length);
    for (slong k = graph->unknowns; k < graph->length; k++) {
        const poly_t *operand = &graph->nodes[k].operand;
        operands[k] = hull_is_complex(&hull, operand) ? INTERVAL_WHOLE : hull_value(&hull, operand);
    }
    hull_clear(&hull);
    return operands;
}
