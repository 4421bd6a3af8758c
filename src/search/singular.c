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
} local_system_t;

static slong add_sum(local_system_t *local, const poly_t *f)
{
    poly_t copy = {0};
    poly_set(&copy, f);
    return graph_add(local->calculus.graph, NODE_SUM, &copy);
}

/* The sign of a constant. One that is not known ends the proof. */
static int sign_of(local_system_t *local, const poly_t *c)
{
    calculus_t *calculus = &local->calculus;
    const int sign = calculus->has_failed ? 0 : coefficient_sign(&calculus->scales, c);
    calculus->has_failed |= sign == SIGN_UNKNOWN;
    return sign;
}

static bool centre_is_root(local_system_t *local)
{
    slong nodes[MOST_EQUATIONS];
    memcpy(nodes, local->equations, sizeof nodes);
    calculus_substitute(nodes, local->m, &local->calculus, local->centre);
    interval_t values[MOST_EQUATIONS], origin[CALCULUS_MOST_UNKNOWNS] = {{0}};
    bool is_root = calculus_enclose(values, &local->calculus, nodes, local->m, origin);
    for (slong i = 0; is_root && i < local->m; i++)
        is_root = interval_contains(values[i], 0);
    poly_t value = {0};
    for (slong i = 0; is_root && i < local->m; i++) {
        calculus_value(&value, &local->calculus, nodes[i]);
        is_root = sign_of(local, &value) == 0;
    }
    poly_clear(&value);
    return is_root && !local->calculus.has_failed;
}

/* A row holds the gradient of an equation at the centre, and then the equation itself. */
typedef struct {
    poly_t entries[CALCULUS_MOST_UNKNOWNS + 1];
} jacobian_row_t;

/* Swaps the largest entry that is left to the next place on the diagonal. False if all are tiny. */
static bool choose_pivot(local_system_t *local, jacobian_row_t *rows)
{
    const slong r = local->rank;
    slong row = -1, column = -1;
    double largest = 0;
    arb_t ball;
    arb_init(ball);
    for (slong i = r; i < local->m; i++)
        for (slong j = r; j < local->n; j++) {
            coefficient_get_ball(ball, &local->calculus.scales,
                                 rows[i].entries + local->unknowns[j]);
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
    const slong unknown = local->unknowns[column];
    local->unknowns[column] = local->unknowns[r];
    local->unknowns[r] = unknown;
    return true;
}

/* One step of Gauss-Jordan elimination. */
static void eliminate(local_system_t *local, jacobian_row_t *rows)
{
    calculus_t *calculus = &local->calculus;
    const slong r = local->rank++, column = local->unknowns[r];
    poly_t factor = {0}, product = {0};
    poly_set(&factor, rows[r].entries + column);
    coefficient_invert(&factor, &calculus->scales);
    calculus->has_failed |= !coefficient_is_exact(&factor);
    for (slong j = 0; j <= local->n; j++) {
        calculus_addmul(&product, calculus, rows[r].entries + j, &factor);
        poly_move(rows[r].entries + j, &product);
    }
    for (slong i = 0; i < local->m; i++) {
        poly_clear(&factor);
        poly_append(&factor, rows[i].entries + column, -1);
        poly_normalise(&factor);
        for (slong j = 0; i != r && j <= local->n; j++)
            calculus_addmul(rows[i].entries + j, calculus, rows[r].entries + j, &factor);
    }
    poly_clear(&factor);
}

/* Makes G and h, and starts with p = 0. False if there is no t, or there are too many. */
static bool split_equations(local_system_t *local)
{
    calculus_t *calculus = &local->calculus;
    const slong m = local->m, n = local->n;
    jacobian_row_t *rows = NEW(jacobian_row_t, m);
    slong *nodes = NEW(slong, m * n);
    for (slong k = 0; k < m * n; k++)
        nodes[k] = calculus_derivative(calculus, local->equations[k / n], k % n);
    calculus_substitute(nodes, m * n, calculus, local->centre);
    for (slong k = 0; k < m * n; k++)
        calculus_value(rows[k / n].entries + k % n, calculus, nodes[k]);
    for (slong i = 0; i < m; i++)
        poly_set_variable(rows[i].entries + n, local->equations[i]);
    for (slong j = 0; j < n; j++)
        local->unknowns[j] = j;
    while (!calculus->has_failed && choose_pivot(local, rows))
        eliminate(local, rows);
    for (slong i = 0; i < m; i++) {
        local->equations[i] = add_sum(local, rows[i].entries + n);
        for (slong j = 0; j <= n; j++)
            poly_clear(rows[i].entries + j);
    }
    for (slong j = 0; j < n; j++) {
        poly_t *value = local->graph_of_p + local->unknowns[j];
        if (j >= local->rank)
            poly_set_variable(value, j - local->rank);
        poly_append(value, local->centre + local->unknowns[j], 1);
        poly_normalise(value);
    }
    flint_free(nodes);
    flint_free(rows);
    return !calculus->has_failed && local->rank < FLINT_MIN(m, n) &&
           n - local->rank <= FORMS_MOST_VARIABLES;
}

/* A new array with the derivatives of each equation on the graph of p, one for each monomial. */
static slong *differentiate_along_p(local_system_t *local, const form_basis_t *basis)
{
    slong along[MOST_EQUATIONS], *nodes = NEW(slong, local->m * basis->length);
    memcpy(along, local->equations, sizeof along);
    calculus_substitute(along, local->m, &local->calculus, local->graph_of_p);
    for (slong i = 0; i < local->m; i++) {
        slong *row = nodes + i * basis->length;
        row[0] = along[i];
        for (slong k = 1; k < basis->length; k++)
            row[k] = calculus_derivative(&local->calculus, row[basis->items[k].parent],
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

/* Subtracts multiples of h_i from the later h of unknown order, so that their derivative for one
   monomial becomes zero. Their lowest terms are then independent. */
static void cancel_monomial(local_system_t *local, slong *nodes, slong length, slong i,
                            slong monomial)
{
    calculus_t *calculus = &local->calculus;
    poly_t inverse = {0}, factor = {0}, sum = {0}, other = {0};
    calculus_value(&inverse, calculus, nodes[i * length + monomial]);
    coefficient_invert(&inverse, &calculus->scales);
    calculus->has_failed |= !coefficient_is_exact(&inverse);
    for (slong r = i + 1; r < local->m; r++) {
        if (local->orders[r] > 0)
            continue;
        poly_clear(&factor);
        calculus_value(&other, calculus, nodes[r * length + monomial]);
        calculus_addmul(&factor, calculus, &other, &inverse);
        for (slong t = 0; t < factor.length; t++)
            number_neg(&factor.terms[t].coefficient, &factor.terms[t].coefficient);
        for (slong k = 0; factor.length > 0 && k <= length; k++) {
            slong *target = k < length ? nodes + r * length + k : local->equations + r;
            poly_set_variable(&sum, *target);
            poly_set_variable(&other, k < length ? nodes[i * length + k] : local->equations[i]);
            calculus_addmul(&sum, calculus, &other, &factor);
            *target = graph_add(calculus->graph, NODE_SUM, &sum);
        }
    }
    poly_clear(&inverse);
    poly_clear(&factor);
    poly_clear(&other);
}

/* Takes the terms of the next degree out of G, and sees whether the h have any. True if one that
   had no order has. */
static bool take_degree(local_system_t *local, slong degree)
{
    form_basis_t basis;
    form_basis_init(&basis, local->n - local->rank, degree);
    slong *nodes = differentiate_along_p(local, &basis);
    poly_t value = {0}, term = {0};
    bool has_new_order = false;
    for (slong k = 0; k < local->m * basis.length; k++) {
        const slong i = k / basis.length;
        const form_monomial_t *monomial = basis.items + k % basis.length;
        if (monomial->degree < degree || local->orders[i] > 0)
            continue;
        calculus_value(&value, &local->calculus, nodes[k]);
        if (i < local->rank) {
            fmpq_set_si(poly_push_exponents(&term, monomial->exponents, basis.variables)->re, -1,
                        factorial_of(monomial));
            calculus_addmul(local->graph_of_p + local->unknowns[i], &local->calculus, &value,
                            &term);
            poly_clear(&term);
        } else if (sign_of(local, &value) != 0) {
            local->orders[i] = degree;
            has_new_order = true;
            cancel_monomial(local, nodes, basis.length, i, k % basis.length);
        }
    }
    poly_clear(&value);
    flint_free(nodes);
    form_basis_clear(&basis);
    return has_new_order;
}

/* What the test of one radius after another needs. */
typedef struct {
    const local_system_t *local;
    slong degree; /* of p */
    form_basis_t basis;
    slong *derivatives;       /* by equation and monomial */
    interval_t *coefficients; /* the same: at 0, but on the box for the highest degree */
    slong slopes[MOST_EQUATIONS * CALCULUS_MOST_UNKNOWNS]; /* by equation and y */
    slong graph_of_p[CALCULUS_MOST_UNKNOWNS];
    interval_t centre[CALCULUS_MOST_UNKNOWNS];
    form_series_t series[MOST_EQUATIONS]; /* the h that have an order */
    slong count;
} radius_test_t;

/* Sets the Taylor coefficients at 0, or those of the remainder on a box. */
static bool enclose_coefficients(radius_test_t *test, const interval_t *box, bool of_remainder)
{
    const form_basis_t *basis = &test->basis;
    const slong length = test->local->m * basis->length;
    interval_t *values = NEW(interval_t, length);
    const bool ok =
        calculus_enclose(values, &test->local->calculus, test->derivatives, length, box);
    for (slong k = 0; ok && k < length; k++) {
        const form_monomial_t *monomial = basis->items + k % basis->length;
        if (!of_remainder || monomial->degree == basis->items[basis->length - 1].degree)
            test->coefficients[k] =
                interval_div(values[k], interval_point((double)factorial_of(monomial)));
    }
    flint_free(values);
    return ok;
}

/* Bounds |G(t, p(t))| / |t|^(degree + 1). */
static double bound_residual(const radius_test_t *test, double radius)
{
    const form_basis_t *basis = &test->basis;
    double largest = 0;
    for (slong i = 0; i < test->local->rank; i++) {
        interval_t sum = interval_point(0);
        for (slong k = basis->length - 1; basis->items[k].degree > test->degree; k--) {
            const interval_t scale =
                interval_pow(interval_point(radius), basis->items[k].degree - test->degree - 1);
            sum = interval_add(
                sum, interval_mul(scale, interval_abs(test->coefficients[i * basis->length + k])));
        }
        largest = fmax(largest, sum.high);
    }
    return largest;
}

/* Sets the bounds of |dh/dy| |y - p(t)| / |t|^order. False unless q < 1 on the box. */
static bool set_margins(radius_test_t *test, const interval_t *box, double radius)
{
    const local_system_t *local = test->local;
    const slong rank = local->rank;
    interval_t slopes[MOST_EQUATIONS * CALCULUS_MOST_UNKNOWNS], norms[MOST_EQUATIONS] = {{0}};
    if (!calculus_enclose(slopes, &local->calculus, test->slopes, local->m * rank, box))
        return false;
    double q = 0;
    for (slong i = 0; i < local->m; i++) {
        for (slong j = 0; j < rank; j++)
            norms[i] = interval_add(
                norms[i], interval_abs(interval_sub(slopes[i * rank + j], interval_point(i == j))));
        q = i < rank ? fmax(q, norms[i].high) : q;
    }
    const double residual = bound_residual(test, radius);
    if (q >= 1 || !isfinite(residual))
        return false;
    const interval_t distance =
        interval_div(interval_point(residual), interval_sub(interval_point(1), interval_point(q)));
    for (slong i = rank, k = 0; i < local->m; i++)
        if (local->orders[i] > 0) {
            const interval_t scale =
                interval_pow(interval_point(radius), test->degree + 1 - local->orders[i]);
            test->series[k++].margin = interval_mul(interval_mul(norms[i], distance), scale).high;
        }
    return true;
}

/* Sets a box with |t| <= radius, and tells whether the centre is its only solution. */
static bool try_radius(interval_t *box, radius_test_t *test, double radius)
{
    const local_system_t *local = test->local;
    const interval_t span = interval_make(-radius, radius);
    interval_t t[CALCULUS_MOST_UNKNOWNS], values[MOST_EQUATIONS];
    for (slong j = 0; j < local->n; j++)
        t[j] = span;
    if (!calculus_enclose(box, &local->calculus, test->graph_of_p, local->n, t))
        return false;
    for (slong j = 0; j < local->rank; j++)
        box[local->unknowns[j]] =
            interval_add(box[local->unknowns[j]], interval_mul_double(span, 0.5));
    if (!calculus_enclose(values, &local->calculus, local->equations, local->m, box) ||
        !enclose_coefficients(test, t, true) || !set_margins(test, box, radius) ||
        !forms_exclude_zeros(test->series, test->count, &test->basis, radius))
        return false;
    bool holds_centre = true;
    for (slong j = 0; j < local->n; j++) {
        const slong unknown = local->unknowns[j];
        const interval_t c = test->centre[unknown];
        if (j >= local->rank)
            box[unknown] = interval_make(interval_sub(c, interval_point(radius)).high,
                                         interval_add(c, interval_point(radius)).low);
        holds_centre &= interval_is_interior(c, box[unknown]);
    }
    return holds_centre;
}

/* The dimension of the local ring; 0 if it is infinite, and -1 if it is not known. */
static slong find_multiplicity(const radius_test_t *test)
{
    const slong equations = test->local->m - test->local->rank;
    const slong variables = test->basis.variables;
    if (variables == 1)
        return test->degree;
    if (equations < variables)
        return 0;
    if (equations > variables || test->count < variables ||
        !forms_are_coprime(test->series, &test->basis))
        return -1;
    slong product = 1;
    for (slong i = 0; i < variables; i++)
        product *= test->series[i].order;
    return product;
}

static void radius_test_init(radius_test_t *test, local_system_t *local, slong degree)
{
    const slong rank = local->rank, variables = local->n - rank;
    *test = (radius_test_t){.local = local, .degree = degree};
    form_basis_init(&test->basis, variables, degree + (variables > 2 ? 1 : FURTHER_TERMS));
    test->derivatives = differentiate_along_p(local, &test->basis);
    test->coefficients = NEW(interval_t, local->m * test->basis.length);
    for (slong i = 0; i < local->m; i++) {
        for (slong j = 0; j < rank; j++)
            test->slopes[i * rank + j] =
                calculus_derivative(&local->calculus, local->equations[i], local->unknowns[j]);
        if (local->orders[i] > 0)
            test->series[test->count++] =
                (form_series_t){.coefficients = test->coefficients + i * test->basis.length,
                                .order = local->orders[i]};
    }
    for (slong j = 0; j < local->n; j++)
        test->graph_of_p[j] = add_sum(local, local->graph_of_p + j);
}

/* Sets all of the hole but its point. */
static bool isolate(hole_t *hole, local_system_t *local, slong degree)
{
    const slong n = local->n;
    radius_test_t test;
    radius_test_init(&test, local, degree);
    interval_t box[CALCULUS_MOST_UNKNOWNS] = {{0}};
    const bool is_smooth = !local->calculus.has_failed && enclose_coefficients(&test, box, false) &&
                           calculus_enclose(test.centre, &local->calculus, test.graph_of_p, n, box);
    const slong multiplicity = is_smooth ? find_multiplicity(&test) : -1;
    double size = 1;
    for (slong j = local->rank; j < n; j++)
        size = fmax(size, interval_magnitude(test.centre[local->unknowns[j]]));
    bool found = false;
    for (int k = 0; multiplicity >= 0 && !found && k <= MOST_HALVINGS; k++)
        found = try_radius(box, &test, ldexp(1, ilogb(size) - k));
    if (found)
        *hole = (hole_t){.box = COPY(interval_t, box, n),
                         .has_centre = true,
                         .centre = COPY(interval_t, test.centre, n),
                         .multiplicity = multiplicity};
    flint_free(test.derivatives);
    flint_free(test.coefficients);
    form_basis_clear(&test.basis);
    return found;
}

static bool reduce_and_isolate(hole_t *hole, local_system_t *local)
{
    if (!centre_is_root(local) || !split_equations(local))
        return false;
    const slong needed = FLINT_MIN(local->m, local->n) - local->rank;
    for (slong degree = 1; degree <= MOST_ORDER && !local->calculus.has_failed &&
                           !context_is_cancelled(local->calculus.scales.context);
         degree++) {
        slong known = 0;
        if (take_degree(local, degree))
            for (slong i = local->rank; i < local->m; i++)
                known += local->orders[i] > 0;
        if (known >= needed)
            return isolate(hole, local, degree);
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
    local_system_t local = {
        .centre = centre, .m = model->equations.length, .n = model->graph.unknowns};
    calculus_init(&local.calculus, &scratch.graph, context);
    for (slong i = 0; i < local.m; i++)
        local.equations[i] = add_sum(&local, model->equations.polys + i);
    const bool found = reduce_and_isolate(hole, &local);
    const poly_t *definitions[CALCULUS_MOST_UNKNOWNS];
    for (slong j = 0; j < local.n; j++) {
        poly_clear(local.graph_of_p + j);
        definitions[j] = centre + j;
    }
    calculus_clear(&local.calculus);
    model_clear(&scratch);
    if (found) {
        const poly_t **equations = expression_list(&model->equations);
        model_init_rewritten(&hole->point, model, definitions, equations, local.m);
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
