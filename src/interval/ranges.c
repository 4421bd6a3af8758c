/* Finds a range for each unknown of a model from its conditions and equations, by interval
   propagation in doubles (hull.h). */
#include "interval/ranges.h"

#include "interval/hull.h"
#include "model/expression.h"

/* An end that the equations imply is moved out by this share of the range's size, since roots tend
   to lie just on it. */
#define IMPLIED_END_MARGIN 0.0625

/* The sign of the imaginary part of term t where its one factor that may be complex is not real; or
   0 if that is not known. That factor must be a power of a root of something real, or of its
   inverse, and *radical is then the root. A root of index q of a negative number has the argument
   pi/q. */
static int imaginary_sign(slong *radical, const hull_t *hull, const poly_t *f, slong t)
{
    const graph_t *graph = &hull->model->graph;
    slong place = -1;
    for (slong k = 0; k < f->terms[t].length; k++)
        if (hull->unreal[poly_powers(f, t)[k].variable]) {
            if (place >= 0)
                return 0;
            place = k;
        }
    *radical = poly_powers(f, t)[place].variable;
    slong exponent = poly_powers(f, t)[place].exponent;
    const node_t *node = graph->nodes + *radical;
    const poly_t *divisor = &node->operand;
    if (node->kind == NODE_INVERSE && divisor->length == 1 && divisor->terms->length == 1 &&
        fmpq_is_one(divisor->terms->coefficient.re) && poly_is_real(divisor)) {
        *radical = poly_powers(divisor, 0)->variable;
        exponent *= -poly_powers(divisor, 0)->exponent;
        node = graph->nodes + *radical;
    }
    if (node->function.kind != FUNCTION_ROOT || hull_is_complex(hull, &node->operand) ||
        exponent % node->function.index == 0)
        return 0;
    const interval_t rest = hull_term_value(hull, f, t, place);
    const int half_turns =
        (labs(exponent) / node->function.index % 2 ? -1 : 1) * (exponent > 0 ? 1 : -1);
    return half_turns * ((rest.low > 0) - (rest.high < 0));
}

/* For an expression that is real at each solution. If the imaginary parts of its terms cannot
   cancel, the radicals in them are real too. */
static void restrict_radicals(hull_t *hull, const poly_t *f)
{
    slong *radicals = NEW(slong, f->length), count = 0, balance = 0;
    for (slong t = 0; t < f->length; t++) {
        bool is_complex = false;
        for (slong k = 0; k < f->terms[t].length; k++)
            is_complex |= hull->unreal[poly_powers(f, t)[k].variable];
        if (is_complex)
            balance += imaginary_sign(radicals + count++, hull, f, t);
    }
    for (slong k = 0; labs(balance) == count && poly_is_real(f) && k < count; k++)
        hull->in_domain[radicals[k]] = true;
    flint_free(radicals);
}

/* Intervals are rounded outward, and so cannot show that a range ends just where a domain does. */
static void restrict_stated(hull_t *hull, const poly_t *gap)
{
    const graph_t *graph = &hull->model->graph;
    fmpq_t ratio;
    fmpq_init(ratio);
    for (slong k = graph->unknowns; k < graph->length; k++)
        hull->in_domain[k] |= graph->nodes[k].function.kind == FUNCTION_ROOT &&
                              expression_ratio(ratio, &graph->nodes[k].operand, gap) &&
                              fmpq_sgn(ratio) > 0;
    fmpq_clear(ratio);
}

/* A condition of order holds only where its gap is real. */
static void restrict_all_radicals(hull_t *hull, bool with_equations)
{
    const model_t *model = hull->model;
    for (slong i = 0; i < model->conditions.gaps.length; i++)
        if (model->conditions.relations[i] != RELATION_NOT_ZERO) {
            restrict_radicals(hull, model->conditions.gaps.polys + i);
            restrict_stated(hull, model->conditions.gaps.polys + i);
        }
    for (slong i = 0; with_equations && i < model->equations.length; i++)
        restrict_radicals(hull, model->equations.polys + i);
}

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
    restrict_all_radicals(&hull, true);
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

/* Initialises a hull by the conditions alone, from these ranges, or from none if that is NULL. */
static void init_from_conditions(hull_t *hull, const model_t *model, const interval_t *ranges)
{
    hull_init(hull, model, false);
    if (ranges)
        memcpy(hull->values, ranges, model->graph.unknowns * sizeof *ranges);
    hull_evaluate(hull);
    restrict_all_radicals(hull, false);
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
