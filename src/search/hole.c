/* Finds a range about a point that is free of solutions, from the signs of asymptotic expansions.

   The point is an infinity, or 0, or the simplest fraction near the region. Each side of it is
   followed along x = centre +- scale t^order, on which radicals of x - centre are smooth. */
#include "search/asymptotic.h"
#include "search/hole.h"

/* The centre is sought this far from the region: rounding hides a root of order 8 so far. */
#define REACH 0.02
/* No hole is smaller than this, for the search must be able to work at its edge. One that holds the
   region is then doubled for as long as that works, up to so many times. */
#define LEAST_RADIUS 0x1p-40
enum { MOST_DOUBLINGS = 48 };
/* The largest order of a path, and the bits of its span. */
enum { MOST_PATH_ORDER = 12, SPAN_BITS = 64 };

typedef struct {
    const model_t *model;
    bool *reached; /* by node */
    asymptotic_t *nodes;
    fmpq_t centre;
    fmpz_t scale; /* it clears the denominators in operands, so that more cancels exactly */
    slong order;
    bool lacks_centre; /* that is known to be no solution */
} hole_t;

static void choose_path(hole_t *hole)
{
    const graph_t *graph = &hole->model->graph;
    fmpz_one(hole->scale);
    hole->order = 1;
    for (slong k = graph->unknowns; k < graph->length; k++) {
        const node_t *node = graph->nodes + k;
        if (!hole->reached[k] || node->kind != NODE_FUNCTION)
            continue;
        for (slong t = 0; t < node->operand.length; t++)
            fmpz_lcm(hole->scale, hole->scale, fmpq_denref(node->operand.terms[t].coefficient.re));
        const slong index = node->function.kind == FUNCTION_CBRT ? 3 : node->function.index;
        if (index > 0 && hole->order % index != 0 && hole->order * index <= MOST_PATH_ORDER)
            hole->order *= index;
    }
}

static bool has_pole_at_zero(const node_t *node)
{
    const function_kind kind = node->function.kind;
    return node->kind == NODE_INVERSE ||
           (node->kind == NODE_FUNCTION && (kind == FUNCTION_COT || kind == FUNCTION_CSC));
}

/* False if some node has no real value on the path. Whatever is defined at the centre is continuous
   there, so a limit is the value. */
static bool evaluate_nodes(hole_t *hole, const arb_t span)
{
    const graph_t *graph = &hole->model->graph;
    for (slong k = graph->unknowns; k < graph->length; k++) {
        const node_t *node = graph->nodes + k;
        asymptotic_t *series = hole->nodes + k;
        if (!hole->reached[k])
            continue;
        asymptotic_evaluate(series, &node->operand, hole->nodes, span);
        hole->lacks_centre |= has_pole_at_zero(node) && asymptotic_vanishes(series);
        if (node->kind == NODE_INVERSE)
            asymptotic_invert(series);
        else if (node->kind == NODE_FUNCTION && !asymptotic_apply(series, node->function, span))
            return false;
    }
    return true;
}

static bool path_is_empty(hole_t *hole, const arb_t span)
{
    const model_t *model = hole->model;
    asymptotic_set_path(hole->nodes, hole->centre, hole->scale, hole->order, span);
    bool empty = !evaluate_nodes(hole, span);
    if (empty)
        return true;
    asymptotic_t value;
    asymptotic_init(&value);
    for (slong i = 0; i < model->conditions.gaps.length; i++) {
        const relation_t relation = model->conditions.relations[i];
        asymptotic_evaluate(&value, model->conditions.gaps.polys + i, hole->nodes, span);
        empty |= relation != RELATION_NOT_ZERO && asymptotic_sign(&value) < 0;
        hole->lacks_centre |= relation != RELATION_NOT_NEGATIVE && asymptotic_vanishes(&value);
    }
    for (slong i = 0; i < model->equations.length; i++) {
        asymptotic_evaluate(&value, model->equations.polys + i, hole->nodes, span);
        empty |= asymptotic_sign(&value) != 0;
        hole->lacks_centre |= asymptotic_sign(&value) != 0 && value.order <= 0;
    }
    asymptotic_clear(&value);
    return empty;
}

/* Whether there is no solution on the path up to this distance from the centre. For a negative
   order, the path comes from infinity. */
static bool side_is_empty(hole_t *hole, double radius)
{
    arb_t span, zero;
    arb_init(span);
    arb_init(zero);
    arb_set_d(span, radius);
    arb_div_fmpz(span, span, hole->scale, SPAN_BITS);
    arb_abs(span, span);
    if (hole->order < 0)
        arb_inv(span, span, SPAN_BITS);
    arb_root_ui(span, span, FLINT_ABS(hole->order), SPAN_BITS);
    arb_union(span, span, zero, SPAN_BITS);
    const bool empty = path_is_empty(hole, span);
    arb_clear(span);
    arb_clear(zero);
    return empty;
}

static bool is_empty(hole_t *hole, double radius)
{
    if (!side_is_empty(hole, radius))
        return false;
    if (hole->order < 0)
        return true;
    fmpz_neg(hole->scale, hole->scale);
    return side_is_empty(hole, radius) && hole->lacks_centre;
}

/* The radius of the largest hole that is found, from this one on; or 0. */
static double widen(hole_t *hole, double radius)
{
    const double step = hole->order < 0 ? 0.5 : 2;
    double best = 0;
    hole->lacks_centre = false;
    for (int k = 0; k <= MOST_DOUBLINGS && isnormal(radius) && is_empty(hole, radius); k++) {
        best = radius;
        radius *= step;
    }
    return best;
}

static void set_fraction(fmpq_t fraction, double x)
{
    arf_t exact;
    arf_init(exact);
    arf_set_d(exact, x);
    arf_get_fmpq(fraction, exact);
    arf_clear(exact);
}

static void choose_centre(fmpq_t centre, interval_t region)
{
    fmpq_t low, high;
    fmpq_init(low);
    fmpq_init(high);
    set_fraction(low, region.low - REACH);
    set_fraction(high, region.high + REACH);
    fmpq_simplest_between(centre, low, high);
    fmpq_clear(low);
    fmpq_clear(high);
}

/* Adds (x - centre)^2 - radius^2. */
static bool find_about_centre(conditions_t *holes, hole_t *hole, interval_t region)
{
    const double distance =
        interval_magnitude(interval_sub(region, interval_point(fmpq_get_d(hole->centre))));
    const double radius = widen(hole, ldexp(2, ilogb(fmax(distance, LEAST_RADIUS))));
    if (radius == 0 || !isfinite(radius * radius))
        return false;
    poly_t gap = {0};
    poly_set_variable(&gap, 0);
    fmpq_neg(poly_push(&gap, NULL, 0)->re, hole->centre);
    poly_normalise(&gap);
    poly_pow(&gap, &gap, 2);
    set_fraction(poly_push(&gap, NULL, 0)->re, -radius * radius);
    poly_normalise(&gap);
    conditions_push_from(holes, &gap, RELATION_POSITIVE, ORIGIN_DOMAIN);
    return true;
}

/* Adds radius - x, or radius + x. The centre is 0. */
static bool find_about_infinity(conditions_t *holes, hole_t *hole, interval_t region)
{
    const slong side = region.low > 0 ? 1 : -1;
    if (interval_mignitude(region) < 1)
        return false;
    hole->order = -hole->order;
    if (fmpz_sgn(hole->scale) != side)
        fmpz_neg(hole->scale, hole->scale);
    const double radius = widen(hole, ldexp(1, ilogb(interval_mignitude(region))));
    hole->order = -hole->order;
    if (radius == 0)
        return false;
    poly_t gap = {0};
    number_set_si(poly_push(&gap, &(power_t){.exponent = 1}, 1), -side, 0);
    set_fraction(poly_push(&gap, NULL, 0)->re, radius);
    poly_normalise(&gap);
    conditions_push_from(holes, &gap, RELATION_POSITIVE, ORIGIN_DOMAIN);
    return true;
}

bool search_find_hole(conditions_t *holes, const model_t *model, interval_t region)
{
    const graph_t *graph = &model->graph;
    if (graph->unknowns != 1 || !isfinite(region.low) || !isfinite(region.high))
        return false;
    hole_t hole = {.model = model,
                   .reached = NEW(bool, graph->length),
                   .nodes = NEW(asymptotic_t, graph->length)};
    for (slong k = 0; k < graph->length; k++)
        asymptotic_init(hole.nodes + k);
    for (slong i = 0; i < model->equations.length; i++)
        graph_mark(hole.reached, model->equations.polys + i);
    for (slong i = 0; i < model->conditions.gaps.length; i++)
        graph_mark(hole.reached, model->conditions.gaps.polys + i);
    graph_mark_below(hole.reached, graph);
    fmpq_init(hole.centre);
    fmpz_init(hole.scale);
    choose_path(&hole);
    /* The largest holes come first. */
    bool found =
        find_about_infinity(holes, &hole, region) || find_about_centre(holes, &hole, region);
    choose_centre(hole.centre, region);
    found = found || find_about_centre(holes, &hole, region);
    for (slong k = 0; k < graph->length; k++)
        asymptotic_clear(hole.nodes + k);
    fmpq_clear(hole.centre);
    fmpz_clear(hole.scale);
    flint_free(hole.nodes);
    flint_free(hole.reached);
    return found;
}
