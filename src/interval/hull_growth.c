/* Bounds an unknown that occurs in several terms, as in x^2 - x < 100, by finding where the term of
   highest degree outweighs the others.

   For r >= R, where r is x or -x, each node is written as r^d times a number in an interval. In a
   sum the highest power is taken out, which leaves the other terms with factors 1/r. If what is
   left of a condition is negative, or what is left of an equation is not zero, no solution has r >=
   R. */
#include "interval/function.h"
#include "interval/hull.h"

/* R is a power of two up to this one. Degrees past the other limit count as unknown. */
enum { MOST_EXPONENT = 64, MOST_DEGREE = 1 << 20 };

typedef struct {
    slong degree;
    interval_t factor;
} growth_t;

/* The factor of the same value for another degree. */
static interval_t rescale(growth_t growth, slong degree, double least)
{
    const interval_t r = interval_make(least, INFINITY);
    const interval_t step = growth.degree < degree ? interval_inverse(r) : r;
    return growth.degree == degree
               ? growth.factor
               : interval_mul(growth.factor, interval_pow(step, labs(growth.degree - degree)));
}

static growth_t growth_of(const growth_t *nodes, const poly_t *f, double least)
{
    growth_t sum = {0};
    for (slong t = 0; t < f->length; t++) {
        growth_t term = {.factor = interval_from_number(&f->terms[t].coefficient)};
        for (slong k = 0; k < f->terms[t].length; k++) {
            const power_t power = poly_powers(f, t)[k];
            term.degree += nodes[power.variable].degree * power.exponent;
            term.factor = interval_mul(term.factor,
                                       interval_pow(nodes[power.variable].factor, power.exponent));
        }
        if (labs(term.degree) > MOST_DEGREE)
            term = (growth_t){.factor = INTERVAL_WHOLE};
        const slong degree = t == 0 ? term.degree : FLINT_MAX(sum.degree, term.degree);
        sum = (growth_t){degree,
                         interval_add(rescale(sum, degree, least), rescale(term, degree, least))};
    }
    return sum;
}

static growth_t growth_of_node(const growth_t *nodes, const node_t *node, double least)
{
    const growth_t operand = growth_of(nodes, &node->operand, least);
    if (node->kind == NODE_INVERSE)
        return (growth_t){-operand.degree, interval_inverse(operand.factor)};
    if (node->kind != NODE_FUNCTION)
        return operand;
    if (node->function.kind == FUNCTION_ABS)
        return (growth_t){operand.degree, interval_abs(operand.factor)};
    return (growth_t){.factor =
                          interval_function(NULL, node->function, rescale(operand, 0, least))};
}

/* Whether there is no solution at which side times unknown j is at least `least`. */
static bool is_excluded(const hull_t *hull, slong j, double side, double least, bool with_equations)
{
    const model_t *model = hull->model;
    const graph_t *graph = &model->graph;
    growth_t *nodes = NEW(growth_t, graph->length);
    for (slong k = 0; k < graph->length; k++) {
        if (k >= graph->unknowns)
            nodes[k] = growth_of_node(nodes, graph->nodes + k, least);
        if (k < graph->unknowns || hull->unreal[k] || interval_is_empty(nodes[k].factor))
            nodes[k] =
                k == j ? (growth_t){1, interval_point(side)} : (growth_t){0, hull->values[k]};
    }
    bool excluded = false;
    for (slong i = 0; i < model->conditions.gaps.length; i++) {
        const poly_t *gap = model->conditions.gaps.polys + i;
        excluded |= model->conditions.relations[i] != RELATION_NOT_ZERO &&
                    !hull_is_complex(hull, gap) && growth_of(nodes, gap, least).factor.high < 0;
    }
    for (slong i = 0; with_equations && i < model->equations.length; i++) {
        const poly_t *f = model->equations.polys + i;
        excluded |=
            !hull_is_complex(hull, f) && !interval_contains(growth_of(nodes, f, least).factor, 0);
    }
    flint_free(nodes);
    return excluded;
}

/* A bound for side times unknown j, or infinity. */
static double find_end(const hull_t *hull, slong j, double side, bool with_equations)
{
    if (!is_excluded(hull, j, side, ldexp(1, MOST_EXPONENT), with_equations))
        return INFINITY;
    double end = 1;
    while (!is_excluded(hull, j, side, end, with_equations))
        end *= 2;
    return end;
}

void hull_compare_growth(hull_t *hull, bool with_equations)
{
    for (slong j = 0; j < hull->model->graph.unknowns; j++) {
        interval_t *range = hull->values + j;
        if (!isfinite(range->high))
            range->high = fmax(find_end(hull, j, 1, with_equations), range->low);
        if (!isfinite(range->low))
            range->low = fmin(-find_end(hull, j, -1, with_equations), range->high);
    }
}
