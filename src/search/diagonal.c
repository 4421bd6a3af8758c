/* Finds a pair of unknowns whose diagonal is excluded, and in which the equations are symmetric.

   Off the diagonal, E + d O = 0 is equivalent to O = 0 if E is a multiple of an earlier equation,
   and to E = 0 if O is. Two equations that are mirror images are equivalent to E = O = 0. If E
   drops out of two equations, both hold all along the diagonal, which then has a family. An
   equation without symmetry, such as the lever rule, stays as it is. */
#include "search/diagonal.h"

#include "model/expression.h"
#include "model/rewrite.h"
#include "simplify/denominators.h"
#include "simplify/isolate.h"
#include "simplify/mirror.h"
#include "simplify/parity.h"
#include "simplify/rational.h"

/* Larger models are not examined. */
enum { MOST_UNKNOWNS = 8, MOST_NODES = 200 };
/* The width of a strip, as a share of the diagonal's length. It is no simple fraction, so that no
   root is likely to lie on its edge. */
#define STRIP_SHARE 0x1.e5b9dp-9
/* The square of a width must be far from the limits of doubles. */
#define WIDTH_LIMIT 0x1p400

typedef struct {
    slong x, y;
    int side;     /* the sign of y - x at each solution, or 0 if that is not known */
    double width; /* of the strip, in y - x */
    bool is_symmetric[MOST_UNKNOWNS]; /* by equation */
} diagonal_t;

static double strip_width(interval_t a, interval_t b)
{
    const interval_t common = interval_intersect(a, b);
    if (isfinite(common.low) && isfinite(common.high))
        return STRIP_SHARE * (common.high - common.low);
    const double end = isfinite(common.low) ? common.low : isfinite(common.high) ? common.high : 0;
    return STRIP_SHARE * (end == 0 ? 1 : fabs(end));
}

static void add_double(poly_t *f, double value)
{
    arf_t exact;
    arf_init(exact);
    arf_set_d(exact, value);
    arf_get_fmpq(poly_push(f, NULL, 0)->re, exact);
    poly_normalise(f);
    arf_clear(exact);
}

/* side (y - x) */
static poly_t difference(const diagonal_t *diagonal, int side)
{
    poly_t f = {0};
    number_set_si(poly_push(&f, &(power_t){(int32_t)diagonal->y, 1}, 1), side, 0);
    number_set_si(poly_push(&f, &(power_t){(int32_t)diagonal->x, 1}, 1), -side, 0);
    poly_normalise(&f);
    return f;
}

/* If a gap is a positive multiple of side (y - x) - distance, returns the side; otherwise 0. */
static int read_separation(double *distance, const poly_t *gap, const diagonal_t *diagonal)
{
    poly_t linear = {0}, across = difference(diagonal, 1);
    double constant = 0;
    for (slong t = 0; t < gap->length; t++)
        if (gap->terms[t].degree > 0)
            number_set(poly_push(&linear, poly_powers(gap, t), gap->terms[t].length),
                       &gap->terms[t].coefficient);
        else
            constant += fmpq_get_d(gap->terms[t].coefficient.re);
    poly_normalise(&linear);
    fmpq_t ratio;
    fmpq_init(ratio);
    const bool is_exact = constant != 0 || linear.length == gap->length;
    const int side = is_exact && expression_ratio(ratio, &linear, &across) ? fmpq_sgn(ratio) : 0;
    *distance = side ? -constant / fabs(fmpq_get_d(ratio)) : 0;
    const bool separates = constant <= 0;
    fmpq_clear(ratio);
    poly_clear(&linear);
    poly_clear(&across);
    return separates ? side : 0;
}

/* Whether solutions may lie in the strip, but none on the diagonal. Sets the side. */
static bool is_barely_excluded(diagonal_t *diagonal, const model_t *model)
{
    poly_t across = difference(diagonal, 1);
    bool excluded = model_excludes_zero(model, &across);
    poly_clear(&across);
    for (slong i = 0; i < model->conditions.gaps.length; i++) {
        double distance;
        const int side = read_separation(&distance, model->conditions.gaps.polys + i, diagonal);
        if (side == 0 || model->conditions.relations[i] == RELATION_NOT_ZERO)
            continue;
        if (distance >= diagonal->width)
            return false;
        diagonal->side = side;
        excluded |= distance > 0;
    }
    return excluded;
}

/* Multiplies the equations by those divisors that are multiples of y - x. */
static void clear_poles(model_t *model, const diagonal_t *diagonal)
{
    poly_t across = difference(diagonal, 1);
    const system_t divisors = {.polys = &across, .length = 1};
    for (slong k = model->graph.length - 1; k >= model->graph.unknowns; k--) {
        if (model->graph.nodes[k].kind != NODE_INVERSE ||
            !rational_is_multiple(&model->graph, &model->graph.nodes[k].operand, &divisors))
            continue;
        for (slong i = 0; i < model->equations.length; i++)
            if (poly_degree_in(model->equations.polys + i, k) > 0)
                expression_clear_inverse(model->equations.polys + i, &model->graph, k);
    }
    poly_clear(&across);
}

/* Each argument points to an even part, which the odd part follows. */
static bool are_mirror_images(const poly_t *f, const poly_t *g)
{
    fmpq_t even, odd;
    fmpq_init(even);
    fmpq_init(odd);
    const bool similar = expression_ratio(even, f, g) && expression_ratio(odd, f + 1, g + 1);
    const bool independent = similar && !fmpq_equal(even, odd);
    fmpq_clear(even);
    fmpq_clear(odd);
    return independent;
}

/* Adds what is equivalent to equation i, and perhaps to another with it, and marks them as done.
   Returns how many odd parts it has added. */
static int take_equation(system_t *taken, bool *done, const model_t *halves, slong i)
{
    const poly_t *all = halves->equations.polys, *f = all + 2 * i;
    for (slong j = 0; 2 * j < halves->equations.length; j++)
        if (!done[j] && are_mirror_images(f, all + 2 * j)) {
            system_push_copy(taken, f);
            system_push_copy(taken, f + 1);
            done[i] = done[j] = true;
            return 1;
        }
    const bool is_odd = f[1].length > 0 && rational_is_multiple(&halves->graph, f, taken);
    done[i] = is_odd || rational_is_multiple(&halves->graph, f + 1, taken);
    if (done[i])
        system_push_copy(taken, f + is_odd);
    return is_odd;
}

/* Replaces the even and odd parts by one for each symmetric equation, and marks those. False if the
   diagonal has no family. */
static bool choose_halves(model_t *halves, bool *done)
{
    const slong count = halves->equations.length / 2;
    system_t taken = {.variables = halves->graph.unknowns};
    int odd = 0;
    for (slong before = -1; taken.length > before;) {
        before = taken.length;
        for (slong i = 0; i < count; i++)
            odd += done[i] ? 0 : take_equation(&taken, done, halves, i);
    }
    system_clear(&halves->equations);
    halves->equations = taken;
    return odd >= 2;
}

static bool init_halves(model_t *halves, const model_t *model, diagonal_t *diagonal)
{
    model_t cleared;
    model_init_written(&cleared, model);
    clear_poles(&cleared, diagonal);
    const bool exists = model_init_parity(halves, &cleared, diagonal->x, diagonal->y);
    model_clear(&cleared);
    if (exists && choose_halves(halves, diagonal->is_symmetric))
        return true;
    if (exists)
        model_clear(halves);
    return false;
}

/* The node s + sign sqrt(u). */
static slong add_coordinate(graph_t *graph, const diagonal_t *diagonal, int sign)
{
    poly_t f = {0};
    poly_set_variable(&f, diagonal->y);
    const slong root =
        graph_add_function(graph, (function_t){.kind = FUNCTION_ROOT, .index = 2}, &f);
    poly_set_variable(&f, diagonal->x);
    number_set_si(poly_push(&f, &(power_t){(int32_t)root, 1}, 1), sign, 0);
    poly_normalise(&f);
    return graph_add(graph, NODE_SUM, &f);
}

/* 0 < u < (width/2)^2 */
static void confine_to_strip(model_t *strip, const diagonal_t *diagonal)
{
    poly_t u = {0}, gap = {0};
    poly_set_variable(&u, diagonal->y);
    add_double(&gap, diagonal->width);
    poly_mul(&gap, &gap, &gap);
    poly_append(&gap, &u, -4);
    poly_normalise(&gap);
    conditions_push_from(&strip->conditions, &u, RELATION_POSITIVE, ORIGIN_DOMAIN);
    conditions_push_from(&strip->conditions, &gap, RELATION_POSITIVE, ORIGIN_DOMAIN);
}

/* In the strip, u > 0 implies x < y or x != y. Their gaps there are multiples of sqrt(u), whose
   infinite slope would make the search cut u again and again. */
static void drop_implied(model_t *strip, slong first, const model_t *model,
                         const diagonal_t *diagonal, int side)
{
    for (slong i = 0; i < model->conditions.gaps.length; i++) {
        double distance;
        const poly_t *gap = model->conditions.gaps.polys + i;
        const int sign = gap->length == 2 ? read_separation(&distance, gap, diagonal) : 0;
        if (sign == side || (sign != 0 && model->conditions.relations[i] == RELATION_NOT_ZERO))
            poly_set_si(strip->conditions.gaps.polys + first + i, 1, 0);
    }
}

static void init_strip(diagonal_part_t *part, const model_t *halves, const model_t *model,
                       const interval_t *ranges, const diagonal_t *diagonal, int side)
{
    const slong n = model->graph.unknowns, x = diagonal->x, y = diagonal->y;
    model_t strip;
    model_init_copy(&strip, halves);
    bool *used = model_mark_used(halves, false);
    for (slong k = n; k < halves->graph.length; k++)
        if (used[k] && halves->graph.nodes[k].kind == NODE_INVERSE)
            system_push_copy(&strip.guards, &halves->graph.nodes[k].operand);
    confine_to_strip(&strip, diagonal);
    slong *images = NEW(slong, model->graph.length);
    for (slong j = 0; j < n; j++)
        images[j] = j;
    images[x] = add_coordinate(&strip.graph, diagonal, -side);
    images[y] = add_coordinate(&strip.graph, diagonal, side);
    graph_add_images(images, &strip.graph, &model->graph);
    const slong first = strip.conditions.gaps.length;
    model_append_restrictions(&strip, model, images);
    drop_implied(&strip, first, model, diagonal, side);
    for (slong i = 0; i < model->equations.length; i++)
        if (!diagonal->is_symmetric[i]) {
            poly_t equation = expression_image(model->equations.polys + i, images);
            system_push(&strip.equations, &equation);
        }
    for (slong i = 0; i < model->outputs.length; i++) {
        poly_t output = expression_image(model->outputs.polys + i, images);
        system_push(&strip.outputs, &output);
    }
    const poly_t **equations = expression_list(&strip.equations);
    model_init_rewritten(&part->model, &strip, NULL, equations, strip.equations.length);
    const interval_t half = interval_mul_double(interval_make(-1, 1), diagonal->width / 2);
    part->ranges = COPY(interval_t, ranges, n);
    part->ranges[x] =
        interval_intersect(interval_mul_double(interval_add(ranges[x], ranges[y]), 0.5),
                           interval_add(interval_intersect(ranges[x], ranges[y]), half));
    part->ranges[y] = interval_make(0, interval_square(half).high);
    model_clear(&strip);
    flint_free(equations);
    flint_free(images);
    flint_free(used);
}

static void init_rest(diagonal_part_t *part, const model_t *model, const diagonal_t *diagonal,
                      int side)
{
    poly_t gap = difference(diagonal, side);
    add_double(&gap, -diagonal->width);
    model_init_written(&part->model, model);
    conditions_push_from(&part->model.conditions, &gap, RELATION_NOT_NEGATIVE, ORIGIN_DOMAIN);
    part->ranges = NULL;
}

/* Solves a linear equation for an unknown other than x and y, as x2 = 1 - x1 for a mole fraction,
   and renumbers the ranges and the pair. False if there is none. */
static bool eliminate_other(model_t *model, interval_t *ranges, diagonal_t *diagonal)
{
    const slong n = model->graph.unknowns;
    for (slong i = 0; i < model->equations.length; i++) {
        poly_t *f = model->equations.polys + i, value = {0};
        const bool is_linear = poly_degree(f) == 1 && poly_variables(f) <= n;
        for (slong j = 0; is_linear && j < n; j++) {
            if (j == diagonal->x || j == diagonal->y || !model_isolate(&value, model, f, j, NULL))
                continue;
            const poly_t **equations = expression_list(&model->equations);
            const poly_t **definitions = NEW(const poly_t *, n);
            definitions[j] = &value;
            poly_clear(f);
            model_t reduced;
            model_init_rewritten(&reduced, model, definitions, equations, model->equations.length);
            model_clear(model);
            *model = reduced;
            memmove(ranges + j, ranges + j + 1, (n - j - 1) * sizeof *ranges);
            diagonal->x -= diagonal->x > j;
            diagonal->y -= diagonal->y > j;
            poly_clear(&value);
            flint_free(equations);
            flint_free(definitions);
            return true;
        }
        poly_clear(&value);
    }
    return false;
}

static int split_pair(diagonal_part_t *parts, const model_t *model, const interval_t *ranges,
                      slong x, slong y)
{
    diagonal_t diagonal = {.x = x, .y = y, .width = strip_width(ranges[x], ranges[y])};
    if (!(diagonal.width > 1 / WIDTH_LIMIT && diagonal.width < WIDTH_LIMIT) ||
        !is_barely_excluded(&diagonal, model))
        return 0;
    model_t reduced, halves;
    diagonal_t renumbered = diagonal;
    interval_t *kept = COPY(interval_t, ranges, model->graph.unknowns);
    model_init_written(&reduced, model);
    while (eliminate_other(&reduced, kept, &renumbered))
        continue;
    int count = 0;
    if (reduced.equations.length == reduced.graph.unknowns &&
        init_halves(&halves, &reduced, &renumbered)) {
        for (int side = -1; side <= 1; side += 2)
            if (side != -diagonal.side) {
                init_rest(parts + count++, model, &diagonal, side);
                init_strip(parts + count++, &halves, &reduced, kept, &renumbered, side);
            }
        model_clear(&halves);
    }
    model_clear(&reduced);
    flint_free(kept);
    return count;
}

int diagonal_split(diagonal_part_t *parts, const model_t *model, const interval_t *ranges)
{
    const slong n = model->graph.unknowns;
    if (n > MOST_UNKNOWNS || model->equations.length != n || model->graph.length > MOST_NODES)
        return 0;
    int count = 0;
    for (slong y = 1; y < n; y++)
        for (slong x = 0; count == 0 && x < y; x++)
            count = split_pair(parts, model, ranges, x, y);
    return count;
}
