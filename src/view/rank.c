/* Ranks the polynomial views of a model (view.h) by their estimated sizes, without building any.
   The estimates follow the steps that would build each view, on sizes in place of polynomials. */
#include "view/fraction.h"
#include "view/view.h"
#include "view/roles.h"

/* An added unknown makes every matrix of a Gröbner basis wider, which a system that stays this
   small when expanded does not repay. */
enum { LOW_DEGREE = 8, FEW_TERMS = 2000, MOST_TERM_RATIO = 4 };

/* An expansion that is not the likeliest view is worth a try only up to this degree. Past it, the
   roots that cleared denominators add at infinity far outnumber the true ones. */
enum { HIGHEST_CLEARED_DEGREE = 16 };

/* Estimates stop growing here, far past every limit, and so stay finite. */
static const double LARGEST_ESTIMATE = 1e30;

/* Upper estimates for a polynomial: `bits` is for one coefficient. */
typedef struct {
    double degree, terms, variables, bits;
} size_estimate_t;

typedef struct {
    size_estimate_t numerator, denominator;
} fraction_size_t;

static const size_estimate_t ONE = {.terms = 1},
                             VARIABLE = {.degree = 1, .terms = 1, .variables = 1};

typedef struct {
    const model_t *model;
    view_kind kind;
    const node_role_t *roles;
    double variables; /* of the view, so far */
    fraction_size_t *values, *inverses;
    slong shared;          /* unknowns for subexpressions */
    poly_size_t size;      /* of all that is made */
    poly_size_t equations; /* of those of the view */
} estimate_t;

static size_estimate_t capped(const estimate_t *estimate, size_estimate_t a)
{
    a.degree = fmin(a.degree, LARGEST_ESTIMATE);
    a.bits = fmin(a.bits, LARGEST_ESTIMATE);
    a.variables = fmin(a.variables, estimate->variables);
    a.terms = fmin(fmin(a.terms, LARGEST_ESTIMATE), poly_monomial_count(a.variables, a.degree));
    return a;
}

/* a b^exponent */
static size_estimate_t times(const estimate_t *estimate, size_estimate_t a, size_estimate_t b,
                             double exponent)
{
    return capped(estimate,
                  (size_estimate_t){.degree = a.degree + exponent * b.degree,
                                    .terms = a.terms * poly_monomial_count(b.terms - 1, exponent),
                                    .variables = a.variables + b.variables,
                                    .bits = a.bits + exponent * b.bits});
}

static size_estimate_t plus(const estimate_t *estimate, size_estimate_t a, size_estimate_t b)
{
    const double larger = fmax(a.bits, b.bits);
    return capped(estimate,
                  (size_estimate_t){.degree = fmax(a.degree, b.degree),
                                    .terms = a.terms + b.terms,
                                    .variables = a.variables + b.variables,
                                    .bits = larger + log2(1 + exp2(-fabs(a.bits - b.bits)))});
}

static void count(poly_size_t *size, size_estimate_t a)
{
    const double each = sizeof(term_t) + fmin(a.variables, a.degree) * sizeof(power_t) + a.bits / 8;
    size->degree = fmax(size->degree, a.degree);
    size->terms += a.terms;
    size->bytes += a.terms * each;
}

static fraction_size_t substitute(estimate_t *estimate, const poly_t *expression,
                                  const fraction_size_t *values)
{
    fraction_size_t sum = {.numerator = ONE, .denominator = ONE};
    for (slong t = 0; t < expression->length; t++) {
        const power_t *powers = poly_powers(expression, t);
        fraction_size_t term = {.numerator = ONE, .denominator = ONE};
        term.numerator.bits = (double)number_bits(&expression->terms[t].coefficient) - 1;
        for (slong k = 0; k < expression->terms[t].length; k++) {
            const fraction_size_t *base = values + powers[k].variable;
            const double exponent = powers[k].exponent;
            term.numerator = times(estimate, term.numerator, base->numerator, exponent);
            term.denominator = times(estimate, term.denominator, base->denominator, exponent);
        }
        if (t == 0) {
            sum = term;
            continue;
        }
        sum.numerator = plus(estimate, times(estimate, sum.numerator, term.denominator, 1),
                             times(estimate, term.numerator, sum.denominator, 1));
        sum.denominator = times(estimate, sum.denominator, term.denominator, 1);
    }
    count(&estimate->size, sum.numerator);
    if (sum.denominator.degree > 0)
        count(&estimate->size, sum.denominator);
    return sum;
}

/* The unknown that an equation of this size defines. */
static fraction_size_t add_unknown(estimate_t *estimate, size_estimate_t definition)
{
    estimate->variables++;
    count(&estimate->equations, definition);
    return (fraction_size_t){.numerator = VARIABLE, .denominator = ONE};
}

static fraction_size_t inverse_of(estimate_t *estimate, const poly_t *expression)
{
    if (roles_is_product(expression))
        return substitute(estimate, expression, estimate->inverses);
    return add_unknown(estimate, substitute(estimate, expression, estimate->values).numerator);
}

static void estimate_with_unknowns(estimate_t *estimate, slong k)
{
    const node_t *node = estimate->model->graph.nodes + k;
    const node_role_t role = estimate->roles[k];
    fraction_size_t *value = estimate->values + k, *inverse = estimate->inverses + k;
    if (node->kind == NODE_INVERSE) {
        if (role.valued)
            *value = inverse_of(estimate, &node->operand);
        if (role.inverted)
            *inverse = substitute(estimate, &node->operand, estimate->values);
        return;
    }
    if (node->kind != NODE_UNKNOWN && role.valued)
        *value = substitute(estimate, &node->operand, estimate->values);
    if (estimate->kind == VIEW_SHARED && role.multiplied && value->numerator.degree > 1) {
        estimate->shared++;
        *value = add_unknown(estimate, value->numerator);
    }
    if (role.inverted && roles_is_product(&node->operand))
        *inverse = inverse_of(estimate, &node->operand);
    else if (role.inverted)
        *inverse = add_unknown(estimate, value->numerator);
}

static void estimate_expanded(estimate_t *estimate, slong k)
{
    const node_t *node = estimate->model->graph.nodes + k;
    if (node->kind == NODE_UNKNOWN || !(estimate->roles[k].valued || estimate->roles[k].inverted))
        return;
    const fraction_size_t operand = substitute(estimate, &node->operand, estimate->values);
    estimate->values[k] = operand;
    if (node->kind == NODE_INVERSE)
        estimate->values[k] =
            (fraction_size_t){.numerator = operand.denominator, .denominator = operand.numerator};
}

static void estimate_guards(estimate_t *estimate)
{
    const system_t *guards = &estimate->model->guards;
    size_estimate_t product = ONE;
    for (const poly_t *guard = guards->polys; guard < guards->polys + guards->length; guard++) {
        if (estimate->kind == VIEW_EXPANDED)
            product = times(estimate, product,
                            substitute(estimate, guard, estimate->values).numerator, 1);
        else if (!roles_is_product(guard))
            inverse_of(estimate, guard);
    }
    count(&estimate->size, product);
    count(&estimate->equations, product);
}

static estimate_t estimate_view(const model_t *model, const node_role_t *roles, view_kind kind)
{
    const graph_t *graph = &model->graph;
    estimate_t estimate = {.model = model,
                           .kind = kind,
                           .roles = roles,
                           .variables = (double)graph->unknowns,
                           .values = NEW(fraction_size_t, graph->length),
                           .inverses = NEW(fraction_size_t, graph->length)};
    for (slong k = 0; k < graph->length; k++) {
        if (k < graph->unknowns)
            estimate.values[k] = (fraction_size_t){.numerator = VARIABLE, .denominator = ONE};
        if (kind == VIEW_EXPANDED)
            estimate_expanded(&estimate, k);
        else
            estimate_with_unknowns(&estimate, k);
    }
    for (slong i = 0; i < model->equations.length; i++)
        count(&estimate.equations,
              substitute(&estimate, model->equations.polys + i, estimate.values).numerator);
    estimate_guards(&estimate);
    flint_free(estimate.values);
    flint_free(estimate.inverses);
    estimate.values = estimate.inverses = NULL;
    return estimate;
}

static bool fits(const estimate_t *estimate)
{
    return estimate->size.degree <= LIMIT_DEGREE && estimate->size.terms <= LIMIT_TERMS &&
           estimate->size.bytes <= LIMIT_EXPANDED_BYTES;
}

/* Whether a view is no higher in degree than this, and not much longer than the shortest. */
static bool is_small(const estimate_t *view, const estimate_t *shortest, double degree)
{
    return view->equations.degree <= fmax(degree, shortest->equations.degree) &&
           view->equations.terms <= fmax(FEW_TERMS, MOST_TERM_RATIO * shortest->equations.terms);
}

/* Whether there are two denominators that differ, as written, by more than a constant factor. */
static bool has_several_denominators(const model_t *model, const node_role_t *roles)
{
    const graph_t *graph = &model->graph;
    const slong places = graph->length + model->guards.length;
    bool several = false;
    poly_t first = {0}, monic = {0};
    number_t factor;
    number_init(&factor);
    for (slong k = 0; k < places && !several; k++) {
        if (k < graph->length && (!roles[k].inverted || graph->nodes[k].kind == NODE_INVERSE))
            continue;
        const poly_t *divisor = k < graph->length ? &graph->nodes[k].operand
                                                  : model->guards.polys + (k - graph->length);
        if (k < graph->unknowns)
            poly_set_variable(&monic, k);
        else if (divisor->length > 1)
            poly_set(&monic, divisor);
        else
            continue;
        number_inv(&factor, &monic.terms->coefficient);
        poly_scale(&monic, &factor);
        if (first.length == 0)
            poly_set(&first, &monic);
        several = !poly_equal(&first, &monic);
    }
    poly_clear(&first);
    poly_clear(&monic);
    number_clear(&factor);
    return several;
}

/* Lists the views that are worth a try, whatever the limits say. */
static int list_views(view_kind *kinds, const estimate_t *estimates, bool several_denominators)
{
    const estimate_t *expanded = estimates + VIEW_EXPANDED, *shared = estimates + VIEW_SHARED;
    const bool has_guards = expanded->model->guards.length > 0;
    int length = 0;
    if (!several_denominators && is_small(expanded, shared, LOW_DEGREE)) {
        kinds[length++] = VIEW_EXPANDED;
        return length;
    }
    if (shared->shared > 0 && !is_small(estimates + VIEW_DENOMINATORS, shared, LOW_DEGREE))
        kinds[length++] = VIEW_SHARED;
    if (several_denominators || has_guards)
        kinds[length++] = VIEW_DENOMINATORS;
    if (!several_denominators || is_small(expanded, shared, HIGHEST_CLEARED_DEGREE))
        kinds[length++] = VIEW_EXPANDED;
    return length;
}

int views_rank(view_kind kinds[VIEW_KINDS], const views_t *views)
{
    const model_t *model = views->model;
    kinds[0] = VIEW_EXPANDED;
    if (model->graph.length == model->graph.unknowns && model->guards.length == 0)
        return 1;
    node_role_t *roles = roles_of(model);
    estimate_t estimates[VIEW_KINDS];
    for (view_kind kind = 0; kind < VIEW_KINDS; kind++)
        estimates[kind] = estimate_view(model, roles, kind);
    const int listed = list_views(kinds, estimates, has_several_denominators(model, roles));
    flint_free(roles);

    int length = 0;
    for (int k = 0; k < listed; k++)
        if (fits(estimates + kinds[k]))
            kinds[length++] = kinds[k];
    if (length > 0)
        return length;
    for (view_kind kind = 0; kind < VIEW_KINDS; kind++)
        if (fits(estimates + kind)) {
            kinds[0] = kind;
            return 1;
        }
    return listed;
}
