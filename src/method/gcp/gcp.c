/* The back end that solves a system by Canny's generalized characteristic polynomial.

   Canny's section 3.1: Macaulay's matrix of the system and a linear form, with f_i - s x_i^d_i in
   place of f_i. For all but a few s, that has no root at infinity, and so d_1 ... d_n roots with
   multiplicity. They need not be simple: x^2 - s x^2 has a double root for every s.

   A trial modulo one prime tells whether s is needed, and what each further prime will cost. A
   small matrix is also taken as a dense one, in floating point, where that is cheaper than all the
   primes. */
#include "method/gcp/gcp.h"
#include "method/gcp/lowest.h"
#include "method/resultant/schur.h"
#include "numeric/eigen.h"

/* The limits of the trial: columns, stored entries, and lowest_report_t's work. */
#define MOST_COLUMNS 4e5
#define MOST_ENTRIES 1e8
#define MOST_TRIAL_WORK 1e9
/* The most nanoseconds for all primes together. */
#define MOST_LIFTING_COST 6e10
/* C(s) is formed whole for an explanation if the matrix has no more rows. */
enum { MOST_EXPLAINED_ROWS = 500 };

enum { ATTEMPT_TRIAL_DEGREE, ATTEMPT_HIGHER_DEGREE, ATTEMPT_DENSE, ATTEMPTS };

typedef struct {
    problem_t problem;
    system_t square;
    slong *degrees;
    double rows; /* of Macaulay's matrix */
    lowest_plan_t plan;
    bool has_plan;
    lowest_report_t trial;
    double lifting_cost; /* nanoseconds */
    schur_t *dense;      /* or NULL */
} gcp_state_t;

static void clear(void *data)
{
    gcp_state_t *state = data;
    if (state->dense)
        schur_clear(state->dense);
    columns_clear(&state->plan.columns);
    system_clear(&state->square);
    flint_free(state->degrees);
    flint_free(state);
}

static bool extended_matrix(macaulay_t *macaulay, const gcp_state_t *state)
{
    system_t extended = {.variables = state->square.variables};
    system_append(&extended, &state->square);
    schur_add_form(&extended);
    return macaulay_init(macaulay, &extended, state->problem.context);
}

static void prepare_dense(gcp_state_t *state)
{
    macaulay_t macaulay;
    if (extended_matrix(&macaulay, state)) {
        perturbed_family_t family;
        family_init(&family, &macaulay.system);
        for (slong i = 0; i < state->square.variables; i++)
            family.direction[i][macaulay.diagonal[i]] = -1;
        state->dense = schur_new(&state->problem, &family, &macaulay.matrix);
        macaulay.matrix = (resultant_t){0};
    }
    macaulay_clear(&macaulay);
}

/* Starts at Macaulay's degree, and raises it while the roots at infinity are not yet apart. Leaves
   the plan with that degree, and returns whether there is one within the limits. */
static bool try_degrees(lowest_plan_t *plan, lowest_report_t *report, slong degree,
                        const field_t *field, const ulong *form, operator_t *op, random_t *random)
{
    const slong n = plan->square->variables;
    for (slong step = 1; poly_monomial_count((double)n, (double)degree) <= MOST_COLUMNS;) {
        columns_clear(&plan->columns);
        columns_init(&plan->columns, n, degree);
        const lowest_status status = lowest_operator(op, report, plan, field, form, random);
        plan->most_work -= report->work;
        if (status == LOWEST_VANISHES && plan->perturbed_degree < degree) {
            plan->perturbed_degree = WORD_MAX;
        } else if (status == LOWEST_LOW_DEGREE) {
            degree += step;
            step += n <= 3 ? step : 0; /* with few variables, the columns grow slowly */
        } else {
            return status == LOWEST_FOUND;
        }
    }
    return false;
}

static slong macaulay_degree(const gcp_state_t *state)
{
    slong degree = 1;
    for (slong i = 0; i < state->square.length; i++)
        degree += state->degrees[i] - 1;
    return degree;
}

static void make_trial(gcp_state_t *state)
{
    context_t *context = state->problem.context;
    const slong n = state->square.variables;
    lowest_plan_t *plan = &state->plan;
    *plan = (lowest_plan_t){.square = &state->square,
                            .degrees = state->degrees,
                            .most_work = MOST_TRIAL_WORK,
                            .most_entries = fmin(MOST_ENTRIES, context->memory / sizeof(uint64_t)),
                            .context = context};
    const field_t field = field_draw(&state->square, &context->random);
    ulong *form = field_random_vector(&field, n, &context->random);
    operator_t op;
    state->has_plan = try_degrees(plan, &state->trial, macaulay_degree(state), &field, form, &op,
                                  &context->random);
    flint_free(form);
    state->lifting_cost = INFINITY;
    if (!state->has_plan)
        return;
    operator_clear(&op);
    const double size = (double)state->trial.finite;
    const double primes = schur_expected_primes(&state->square, size);
    state->lifting_cost = primes * SCHUR_ENTRY_COST * (state->trial.work + pow(size, 3) / LANES);
    plan->most_work = MOST_TRIAL_WORK;
}

static void *prepare(const problem_t *problem)
{
    context_t *context = problem->context;
    const slong n = problem->system->variables;
    gcp_state_t *state = NEW(gcp_state_t, 1);
    *state = (gcp_state_t){.problem = *problem, .degrees = NEW(slong, n + 1)};
    system_square(&state->square, problem->system, &context->random);
    for (slong i = 0; i <= n; i++)
        state->degrees[i] = i < n ? FLINT_MAX(poly_degree(state->square.polys + i), 1) : 1;
    state->rows = macaulay_size(state->degrees, n + 1);
    make_trial(state);
    if (state->rows <= (double)resultant_row_limit(context))
        prepare_dense(state);
    if (state->dense || state->lifting_cost <= MOST_LIFTING_COST)
        return state;
    context_fail(context, "Macaulay's matrix would be %.15g by %.15g, and %s", state->rows,
                 state->rows,
                 state->has_plan ? "the roots need its elimination modulo too many primes"
                                 : "its elimination passes the limit on work or memory");
    clear(state);
    return NULL;
}

/* A perturbation in floating point mostly needs the next precision too. */
static bool approximate(void *data, const sink_t *sink, int effort)
{
    const gcp_state_t *state = data;
    const int words = eigen_words(effort) * (state->plan.perturbed_degree > 0 ? 2 : 1);
    const double cost =
        pow(state->rows, 3) * wide_cost(words, system_is_real(&state->square) ? 1 : 2);
    return state->dense && cost < state->lifting_cost &&
           schur_approximate(state->dense, sink, effort);
}

/* The degrees past that of the trial's report change only the factors at infinity. Spurious
   eigenvalues can hide a multiple root, and a higher degree removes them. */
static bool image(points_t *points, const void *data, int attempt, const field_t *field,
                  const ulong *form, random_t *random)
{
    const gcp_state_t *state = data;
    if (attempt == ATTEMPT_DENSE)
        return state->dense &&
               schur_image(points, state->dense, SCHUR_SAMPLED, field, form, random);
    if (!state->has_plan)
        return schur_image(points, state->dense, attempt, field, form, random);
    if (state->trial.finite == 0)
        return true;
    lowest_plan_t plan = state->plan;
    const slong degree =
        attempt == ATTEMPT_TRIAL_DEGREE ? state->trial.degree : plan.columns.degree + 2;
    plan.columns = (gcp_columns_t){0};
    if (attempt == ATTEMPT_TRIAL_DEGREE)
        plan.perturbed_degree = state->trial.last_division;
    lowest_report_t report;
    operator_t op;
    bool ok = try_degrees(&plan, &report, degree, field, form, &op, random);
    if (ok) {
        ok = op.size == 0 || operator_points(points, NULL, &op, random);
        operator_clear(&op);
    }
    columns_clear(&plan.columns);
    return ok;
}

static void explain_order(const gcp_state_t *state)
{
    context_t *context = state->problem.context;
    const slong n = state->square.variables;
    const field_t field = field_draw(&state->square, &context->random);
    macaulay_t macaulay;
    extended_matrix(&macaulay, state);
    uint32_t **values = family_values(&state->dense->family, &field, 0);
    for (slong j = 0; j <= n; j++)
        values[n][j] = (uint32_t)random_below(&context->random, field.mod.n);
    nmod_poly_t gcp;
    nmod_poly_init_mod(gcp, field.mod);
    gcp_polynomial(gcp, &macaulay, values);
    slong order = 0;
    while (gcp->coeffs[order] == 0)
        order++;
    context_explain(context, "the lowest coefficient of C(s) has order k = %ld%s", order,
                    order ? ": the u-resultant vanishes" : "");
    nmod_poly_clear(gcp);
    basis_free_values(values, n + 1);
    macaulay_clear(&macaulay);
}

static void explain(void *data)
{
    const gcp_state_t *state = data;
    const problem_t *problem = &state->problem;
    slong bezout = 1, degree = 0;
    for (slong i = 0; i < state->square.length; i++)
        bezout *= state->degrees[i];
    for (slong i = 0; i <= state->square.length; i++)
        degree += bezout / state->degrees[i];
    context_explain(problem->context, "Macaulay's matrix: N = %.15g; C(s) has degree D = %ld",
                    state->rows, degree);
    if (state->dense && state->rows <= MOST_EXPLAINED_ROWS)
        explain_order(state);
    if (!state->has_plan)
        return;
    const slong finite = state->trial.finite, isolated = problem->census->total;
    context_explain(problem->context, "one elimination up to degree %ld, with %ld divisions by s",
                    state->plan.columns.degree, state->trial.divisions);
    context_explain(problem->context,
                    "%ld candidates with multiplicity: %ld at infinity, %ld %s, %ld isolated",
                    bezout, bezout - finite, finite - isolated,
                    problem->system->length > problem->system->variables
                        ? "on a larger component or from squaring up"
                        : "on a larger component",
                    isolated);
}

const method_t METHOD_GCP = {.name = "gcp",
                             .prepare = prepare,
                             .clear = clear,
                             .approximate = approximate,
                             .attempts = ATTEMPTS,
                             .image = image,
                             .explain = explain};
