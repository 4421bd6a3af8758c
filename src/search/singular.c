/* The Lyapunov-Schmidt reduction at an exact root, with bounds that hold on a box.

   Exact elimination on the Jacobian splits the unknowns into free ones t and the rest y, both taken
   from the root. It combines the equations into G with dG/dy = 1 there, and h with dh = 0. A
   polynomial p is built degree by degree, so that G(t, p(t)) = O(|t|^(d + 1)), and each h(t, p(t))
   has a known order of at most d or is left out. All these zeros are exact.

   Let |dG/dy - 1| <= q < 1 on a box that holds the graph of p. By the mean value theorem, a
   solution there has |y - p(t)| <= |G(t, p(t))| / (1 - q), and |h(t, p(t))| <= |dh/dy| |y - p(t)|.
   Taylor's theorem bounds both sides, and shows that the second fails for some h unless t = 0.

   The local ring is that of the h on the manifold G = 0, where they have the same lowest terms. For
   one t its dimension is the least order. For as many h as t, whose lowest terms have no common
   complex zero, it is the product of the orders. For fewer it is infinite. */
#include "search/singular.h"

#include "model/rewrite.h"
#include "program/program.h"
#include "search/derivative.h"
#include "search/forms.h"
#include "search/locate.h"

/* The highest order that is sought, and the terms that Taylor polynomials have beyond it. */
enum { MOST_ORDER = 10, FURTHER_TERMS = 3 };
/* The radius of a hole is halved so often, from the size of its centre or from 1. */
enum { MOST_HALVINGS = 24 };
enum { MOST_EQUATIONS = 3 * CALCULUS_MOST_UNKNOWNS };

/* Unknown i of the graph also serves as t_i. */
typedef struct {
    calculus_t calculus;
    const poly_t *centre;
    slong m, n, rank;
    slong equations[MOST_EQUATIONS];           /* nodes: first G, then h */
    slong orders[MOST_EQUATIONS];              /* of each h; 0 until it is known */
    slong unknowns[CALCULUS_MOST_UNKNOWNS];    /* first y, then t */
    poly_t graph_of_p[CALCULUS_MOST_UNKNOWNS]; /* by unknown: its value, as a function of t */
} reduction_t;

static slong add_sum(reduction_t *reduction, const poly_t *f)
{
    poly_t copy = {0};
    poly_set(&copy, f);
    return graph_add(reduction->calculus.graph, NODE_SUM, &copy);
}

/* The sign of a constant. One that is not known ends the proof. */
static int sign_of(reduction_t *reduction, const poly_t *c)
{
    calculus_t *calculus = &reduction->calculus;
    const int sign = calculus->has_failed ? 0 : coefficient_sign(&calculus->scales, c);
    calculus->has_failed |= sign == SIGN_UNKNOWN;
    return sign;
}

static bool centre_is_root(reduction_t *reduction)
{
    slong nodes[MOST_EQUATIONS];
    memcpy(nodes, reduction->equations, sizeof nodes);
    calculus_substitute(nodes, reduction->m, &reduction->calculus, reduction->centre);
    interval_t values[MOST_EQUATIONS], origin[CALCULUS_MOST_UNKNOWNS] = {{0}};
    bool is_root = calculus_enclose(values, &reduction->calculus, nodes, reduction->m, origin);
    for (slong i = 0; is_root && i < reduction->m; i++)
        is_root = interval_contains(values[i], 0);
    poly_t value = {0};
    for (slong i = 0; is_root && i < reduction->m; i++) {
        calculus_value(&value, &reduction->calculus, nodes[i]);
        is_root = sign_of(reduction, &value) == 0;
    }
    poly_clear(&value);
    return is_root && !reduction->calculus.has_failed;
}

/* A row holds the gradient of an equation at the centre, and then the equation itself. */
typedef struct {
    poly_t entries[CALCULUS_MOST_UNKNOWNS + 1];
} jacobian_row_t;

/* Swaps the largest entry that is left to the next place on the diagonal. False if all are tiny. */
static bool choose_pivot(reduction_t *reduction, jacobian_row_t *rows)
{
    const slong r = reduction->rank;
    slong row = -1, column = -1;
    double largest = 0;
    arb_t ball;
    arb_init(ball);
    for (slong i = r; i < reduction->m; i++)
        for (slong j = r; j < reduction->n; j++) {
            coefficient_get_ball(ball, &reduction->calculus.scales,
                                 rows[i].entries + reduction->unknowns[j]);
            const double size = interval_mignitude(interval_from_arb(ball));
            if (size > largest) {
                largest = size;
                row = i;
                column = j;
            }
        }
    arb_clear(ball);
    if (row < 0)
        return false;
    const jacobian_row_t chosen = rows[row];
    rows[row] = rows[r];
    rows[r] = chosen;
    const slong unknown = reduction->unknowns[column];
    reduction->unknowns[column] = reduction->unknowns[r];
    reduction->unknowns[r] = unknown;
    return true;
}

/* One step of Gauss-Jordan elimination. */
static void eliminate(reduction_t *reduction, jacobian_row_t *rows)
{
    calculus_t *calculus = &reduction->calculus;
    const slong r = reduction->rank++, column = reduction->unknowns[r];
    poly_t factor = {0}, product = {0};
    poly_set(&factor, rows[r].entries + column);
    coefficient_invert(&factor, &calculus->scales);
    calculus->has_failed |= !coefficient_is_exact(&factor);
    for (slong j = 0; j <= reduction->n; j++) {
        calculus_addmul(&product, calculus, rows[r].entries + j, &factor);
        poly_move(rows[r].entries + j, &product);
    }
    for (slong i = 0; i < reduction->m; i++) {
        poly_clear(&factor);
        poly_append(&factor, rows[i].entries + column, -1);
        poly_normalise(&factor);
        for (slong j = 0; i != r && j <= reduction->n; j++)
            calculus_addmul(rows[i].entries + j, calculus, rows[r].entries + j, &factor);
    }
    poly_clear(&factor);
}

/* Makes G and h, and starts with p = 0. False if there is no t, or there are too many. */
static bool split_equations(reduction_t *reduction)
{
    calculus_t *calculus = &reduction->calculus;
    const slong m = reduction->m, n = reduction->n;
    jacobian_row_t *rows = NEW(jacobian_row_t, m);
    slong *nodes = NEW(slong, m * n);
    for (slong k = 0; k < m * n; k++)
        nodes[k] = calculus_derivative(calculus, reduction->equations[k / n], k % n);
    calculus_substitute(nodes, m * n, calculus, reduction->centre);
    for (slong k = 0; k < m * n; k++)
        calculus_value(rows[k / n].entries + k % n, calculus, nodes[k]);
    for (slong i = 0; i < m; i++)
        poly_set_variable(rows[i].entries + n, reduction->equations[i]);
    for (slong j = 0; j < n; j++)
        reduction->unknowns[j] = j;
    while (!calculus->has_failed && choose_pivot(reduction, rows))
        eliminate(reduction, rows);
    for (slong i = 0; i < m; i++) {
        reduction->equations[i] = add_sum(reduction, rows[i].entries + n);
        for (slong j = 0; j <= n; j++)
            poly_clear(rows[i].entries + j);
    }
    for (slong j = 0; j < n; j++) {
        poly_t *value = reduction->graph_of_p + reduction->unknowns[j];
        if (j >= reduction->rank)
            poly_set_variable(value, j - reduction->rank);
        poly_append(value, reduction->centre + reduction->unknowns[j], 1);
        poly_normalise(value);
    }
    flint_free(nodes);
    flint_free(rows);
    return !calculus->has_failed && reduction->rank < FLINT_MIN(m, n) &&
           n - reduction->rank <= FORMS_MOST_VARIABLES;
}

/* A new array with the derivatives of each equation on the graph of p, one for each monomial. */
static slong *differentiate_along_p(reduction_t *reduction, const form_basis_t *basis)
{
    slong along[MOST_EQUATIONS], *nodes = NEW(slong, reduction->m * basis->length);
    memcpy(along, reduction->equations, sizeof along);
    calculus_substitute(along, reduction->m, &reduction->calculus, reduction->graph_of_p);
    for (slong i = 0; i < reduction->m; i++) {
        slong *row = nodes + i * basis->length;
        row[0] = along[i];
        for (slong k = 1; k < basis->length; k++)
            row[k] = calculus_derivative(&reduction->calculus, row[basis->items[k].parent],
                                         basis->items[k].variable);
    }
    return nodes;
}

/* The product of the factorials of the exponents. */
static slong factorial_of(const form_monomial_t *monomial)
{
    slong product = 1;
    for (slong j = 0; j < FORMS_MOST_VARIABLES; j++)
        for (slong e = 2; e <= monomial->exponents[j]; e++)
            product *= e;
    return product;
}

/* Takes the terms of the next degree out of G, and sees whether the h have any. True if one that
   had no order has. */
static bool take_degree(reduction_t *reduction, slong degree)
{
    form_basis_t basis;
    form_basis_init(&basis, reduction->n - reduction->rank, degree);
    slong *nodes = differentiate_along_p(reduction, &basis);
    poly_t value = {0}, term = {0};
    bool has_new_order = false;
    for (slong k = 0; k < reduction->m * basis.length; k++) {
        const slong i = k / basis.length;
        const form_monomial_t *monomial = basis.items + k % basis.length;
        if (monomial->degree < degree || reduction->orders[i] > 0)
            continue;
        calculus_value(&value, &reduction->calculus, nodes[k]);
        if (i < reduction->rank) {
            fmpq_set_si(poly_push_exponents(&term, monomial->exponents, basis.variables)->re, -1,
                        factorial_of(monomial));
            calculus_addmul(reduction->graph_of_p + reduction->unknowns[i], &reduction->calculus,
                            &value, &term);
            poly_clear(&term);
        } else if (sign_of(reduction, &value) != 0) {
            reduction->orders[i] = degree;
            has_new_order = true;
        }
    }
    poly_clear(&value);
    flint_free(nodes);
    form_basis_clear(&basis);
    return has_new_order;
}

/* What the test of one radius after another needs. */
typedef struct {
    const reduction_t *reduction;
    slong degree; /* of p */
    form_basis_t basis;
    slong *derivatives;       /* by equation and monomial */
    interval_t *coefficients; /* the same: at 0, but on the box for the highest degree */
    slong slopes[MOST_EQUATIONS * CALCULUS_MOST_UNKNOWNS]; /* by equation and y */
    slong graph_of_p[CALCULUS_MOST_UNKNOWNS];
    interval_t centre[CALCULUS_MOST_UNKNOWNS];
    form_series_t series[MOST_EQUATIONS]; /* the h that have an order */
    slong count;
} isolation_t;

/* Sets the Taylor coefficients at 0, or those of the remainder on a box. */
static bool enclose_coefficients(isolation_t *isolation, const interval_t *box, bool of_remainder)
{
    const form_basis_t *basis = &isolation->basis;
    const slong length = isolation->reduction->m * basis->length;
    interval_t *values = NEW(interval_t, length);
    const bool ok = calculus_enclose(values, &isolation->reduction->calculus,
                                     isolation->derivatives, length, box);
    for (slong k = 0; ok && k < length; k++) {
        const form_monomial_t *monomial = basis->items + k % basis->length;
        if (!of_remainder || monomial->degree == basis->items[basis->length - 1].degree)
            isolation->coefficients[k] =
                interval_div(values[k], interval_point((double)factorial_of(monomial)));
    }
    flint_free(values);
    return ok;
}

/* Bounds |G(t, p(t))| / |t|^(degree + 1). */
static double bound_residual(const isolation_t *isolation, double radius)
{
    const form_basis_t *basis = &isolation->basis;
    double largest = 0;
    for (slong i = 0; i < isolation->reduction->rank; i++) {
        interval_t sum = interval_point(0);
        for (slong k = basis->length - 1; basis->items[k].degree > isolation->degree; k--) {
            const interval_t scale = interval_pow(interval_point(radius),
                                                  basis->items[k].degree - isolation->degree - 1);
            sum = interval_add(
                sum,
                interval_mul(scale, interval_abs(isolation->coefficients[i * basis->length + k])));
        }
        largest = fmax(largest, sum.high);
    }
    return largest;
}

/* Sets the bounds of |dh/dy| |y - p(t)| / |t|^order. False unless q < 1 on the box. */
static bool set_margins(isolation_t *isolation, const interval_t *box, double radius)
{
    const reduction_t *reduction = isolation->reduction;
    const slong rank = reduction->rank;
    interval_t slopes[MOST_EQUATIONS * CALCULUS_MOST_UNKNOWNS], norms[MOST_EQUATIONS] = {{0}};
    if (!calculus_enclose(slopes, &reduction->calculus, isolation->slopes, reduction->m * rank,
                          box))
        return false;
    double q = 0;
    for (slong i = 0; i < reduction->m; i++) {
        for (slong j = 0; j < rank; j++)
            norms[i] = interval_add(
                norms[i], interval_abs(interval_sub(slopes[i * rank + j], interval_point(i == j))));
        q = i < rank ? fmax(q, norms[i].high) : q;
    }
    const double residual = bound_residual(isolation, radius);
    if (q >= 1 || !isfinite(residual))
        return false;
    const interval_t distance =
        interval_div(interval_point(residual), interval_sub(interval_point(1), interval_point(q)));
    for (slong i = rank, k = 0; i < reduction->m; i++)
        if (reduction->orders[i] > 0) {
            const interval_t scale =
                interval_pow(interval_point(radius), isolation->degree + 1 - reduction->orders[i]);
            isolation->series[k++].margin =
                interval_mul(interval_mul(norms[i], distance), scale).high;
        }
    return true;
}

/* Sets a box with |t| <= radius, and tells whether the centre is its only solution. */
static bool try_radius(interval_t *box, isolation_t *isolation, double radius)
{
    const reduction_t *reduction = isolation->reduction;
    const interval_t span = interval_make(-radius, radius);
    interval_t t[CALCULUS_MOST_UNKNOWNS], values[MOST_EQUATIONS];
    for (slong j = 0; j < reduction->n; j++)
        t[j] = span;
    if (!calculus_enclose(box, &reduction->calculus, isolation->graph_of_p, reduction->n, t))
        return false;
    for (slong j = 0; j < reduction->rank; j++)
        box[reduction->unknowns[j]] =
            interval_add(box[reduction->unknowns[j]], interval_mul_double(span, 0.5));
    if (!calculus_enclose(values, &reduction->calculus, reduction->equations, reduction->m, box) ||
        !enclose_coefficients(isolation, t, true) || !set_margins(isolation, box, radius) ||
        !forms_exclude_zeros(isolation->series, isolation->count, &isolation->basis, radius))
        return false;
    bool holds_centre = true;
    for (slong j = 0; j < reduction->n; j++) {
        const slong unknown = reduction->unknowns[j];
        const interval_t c = isolation->centre[unknown];
        if (j >= reduction->rank)
            box[unknown] = interval_make(interval_sub(c, interval_point(radius)).high,
                                         interval_add(c, interval_point(radius)).low);
        holds_centre &= interval_is_interior(c, box[unknown]);
    }
    return holds_centre;
}

/* The dimension of the local ring; 0 if it is infinite, and -1 if it is not known. */
static slong find_multiplicity(const isolation_t *isolation)
{
    const slong equations = isolation->reduction->m - isolation->reduction->rank;
    const slong variables = isolation->basis.variables;
    if (variables == 1)
        return isolation->degree;
    if (equations < variables)
        return 0;
    if (equations > variables || isolation->count < variables ||
        !forms_are_coprime(isolation->series, &isolation->basis))
        return -1;
    slong product = 1;
    for (slong i = 0; i < variables; i++)
        product *= isolation->series[i].order;
    return product;
}

static void isolation_init(isolation_t *isolation, reduction_t *reduction, slong degree)
{
    const slong rank = reduction->rank, variables = reduction->n - rank;
    *isolation = (isolation_t){.reduction = reduction, .degree = degree};
    form_basis_init(&isolation->basis, variables, degree + (variables > 2 ? 1 : FURTHER_TERMS));
    isolation->derivatives = differentiate_along_p(reduction, &isolation->basis);
    isolation->coefficients = NEW(interval_t, reduction->m * isolation->basis.length);
    for (slong i = 0; i < reduction->m; i++) {
        for (slong j = 0; j < rank; j++)
            isolation->slopes[i * rank + j] = calculus_derivative(
                &reduction->calculus, reduction->equations[i], reduction->unknowns[j]);
        if (reduction->orders[i] > 0)
            isolation->series[isolation->count++] = (form_series_t){
                .coefficients = isolation->coefficients + i * isolation->basis.length,
                .order = reduction->orders[i]};
    }
    for (slong j = 0; j < reduction->n; j++)
        isolation->graph_of_p[j] = add_sum(reduction, reduction->graph_of_p + j);
}

/* Sets all of the hole but its point. */
static bool isolate(hole_t *hole, reduction_t *reduction, slong degree)
{
    const slong n = reduction->n;
    isolation_t isolation;
    isolation_init(&isolation, reduction, degree);
    interval_t box[CALCULUS_MOST_UNKNOWNS] = {{0}};
    const bool is_smooth =
        !reduction->calculus.has_failed && enclose_coefficients(&isolation, box, false) &&
        calculus_enclose(isolation.centre, &reduction->calculus, isolation.graph_of_p, n, box);
    const slong multiplicity = is_smooth ? find_multiplicity(&isolation) : -1;
    double size = 1;
    for (slong j = reduction->rank; j < n; j++)
        size = fmax(size, interval_magnitude(isolation.centre[reduction->unknowns[j]]));
    bool found = false;
    for (int k = 0; multiplicity >= 0 && !found && k <= MOST_HALVINGS; k++)
        found = try_radius(box, &isolation, ldexp(1, ilogb(size) - k));
    if (found)
        *hole = (hole_t){.box = COPY(interval_t, box, n),
                         .has_centre = true,
                         .centre = COPY(interval_t, isolation.centre, n),
                         .multiplicity = multiplicity};
    flint_free(isolation.derivatives);
    flint_free(isolation.coefficients);
    form_basis_clear(&isolation.basis);
    return found;
}

static bool reduce_and_isolate(hole_t *hole, reduction_t *reduction)
{
    if (!centre_is_root(reduction) || !split_equations(reduction))
        return false;
    const slong needed = FLINT_MIN(reduction->m, reduction->n) - reduction->rank;
    for (slong degree = 1; degree <= MOST_ORDER && !reduction->calculus.has_failed &&
                           !context_is_cancelled(reduction->calculus.scales.context);
         degree++) {
        slong known = 0;
        if (take_degree(reduction, degree))
            for (slong i = reduction->rank; i < reduction->m; i++)
                known += reduction->orders[i] > 0;
        if (known >= needed)
            return isolate(hole, reduction, degree);
    }
    return false;
}

static bool is_in_hole(const poly_t *centre, const graph_t *graph, const hole_t *known, slong count)
{
    interval_t point[CALCULUS_MOST_UNKNOWNS];
    acb_t ball;
    acb_init(ball);
    for (slong j = 0; j < graph->unknowns; j++) {
        expression_constant_acb(ball, graph, centre + j, SCALE_BITS);
        point[j] = interval_from_arb(acb_realref(ball));
    }
    acb_clear(ball);
    for (slong k = 0; k < count; k++) {
        bool meets = true;
        for (slong j = 0; j < graph->unknowns; j++)
            meets &= !interval_is_empty(interval_intersect(point[j], known[k].box[j]));
        if (meets)
            return true;
    }
    return false;
}

static bool try_centre(hole_t *hole, const model_t *model, const poly_t *centre,
                       const context_t *context)
{
    model_t scratch;
    model_init_like(&scratch, model);
    reduction_t reduction = {
        .centre = centre, .m = model->equations.length, .n = model->graph.unknowns};
    calculus_init(&reduction.calculus, &scratch.graph, context);
    for (slong i = 0; i < reduction.m; i++)
        reduction.equations[i] = add_sum(&reduction, model->equations.polys + i);
    const bool found = reduce_and_isolate(hole, &reduction);
    const poly_t *definitions[CALCULUS_MOST_UNKNOWNS];
    for (slong j = 0; j < reduction.n; j++) {
        poly_clear(reduction.graph_of_p + j);
        definitions[j] = centre + j;
    }
    calculus_clear(&reduction.calculus);
    model_clear(&scratch);
    if (found) {
        const poly_t **equations = expression_list(&model->equations);
        model_init_rewritten(&hole->point, model, definitions, equations, reduction.m);
        flint_free(equations);
    }
    return found;
}

bool hole_init_singular(hole_t *hole, const model_t *model, const interval_t *region,
                        const hole_t *known, slong count, const context_t *context)
{
    const slong m = model->equations.length, n = model->graph.unknowns;
    bool fits = n <= CALCULUS_MOST_UNKNOWNS && m > 0 && m <= MOST_EQUATIONS;
    for (slong j = 0; fits && j < n; j++)
        fits = isfinite(interval_magnitude(region[j]));
    if (!fits)
        return false;
    model_t copy;
    model_init_written(&copy, model);
    poly_t *centre = NEW(poly_t, n);
    locate_simplest_point(centre, n, region);
    bool found = false;
    for (int guess = 0; !found && guess < 2; guess++)
        found = (guess == 0 || locate_singular_root(centre, &copy, region)) &&
                !is_in_hole(centre, &copy.graph, known, count) &&
                try_centre(hole, &copy, centre, context);
    poly_vec_clear(centre, n);
    model_clear(&copy);
    return found;
}
