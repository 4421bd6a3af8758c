/* The back end that solves a system by a Gröbner basis and the eigenvectors of a multiplication
   matrix.

   The normal forms of (form) b, for the standard monomials b, make the matrix of multiplication by
   a linear form. At each root, the vector of the b is an eigenvector. */
#include <float.h>

#include "modular/krylov.h"
#include "method/cost.h"
#include "method/groebner/groebner.h"
#include "numeric/aberth.h"
#include "numeric/eigen.h"

/* Square matrices that the eigenproblem holds at once, besides the normal forms. */
enum { WORKING_MATRICES = 5 };
/* More bits are taken at once if the replay then costs less than so many eigenproblems. */
enum { REPLAY_ALLOWANCE = 3 };
/* A random coefficient of the form is at least this, so that no variable is nearly left out. */
static const double LEAST_COEFFICIENT = 0.25;

/* Up to this many roots, the last variable is not tried in place of a general linear form. */
enum { MOST_FOR_GENERAL_FORM = 100 };

typedef struct {
    problem_t problem;
    basis_t own;          /* if the census kept no trace */
    const basis_t *basis; /* that one or the census's; NULL until it is needed */
    quotient_t general;   /* for any form */
    quotient_t last;      /* for the last variable alone, which takes far fewer normal forms */
    bool last_separates;
    int skipped_efforts;
} groebner_t;

static void *prepare(const problem_t *problem)
{
    groebner_t *state = NEW(groebner_t, 1);
    state->problem = *problem;
    return state;
}

static void clear(void *data)
{
    groebner_t *state = data;
    quotient_clear(&state->general);
    quotient_clear(&state->last);
    basis_clear(&state->own);
    flint_free(state);
}

/* NULL if the work is cancelled. */
static const basis_t *traced_basis(groebner_t *state)
{
    census_t *census = state->problem.census;
    context_t *context = census->context;
    if (!state->basis && census->winner->basis.trace)
        state->basis = &census->winner->basis;
    if (state->basis || context_is_cancelled(context))
        return state->basis;
    const basis_options_t options = {.record = true, .progress = context, .context = context};
    basis_compute(&state->own, census->system, &census->winner->field, &options, &context->random);
    return state->basis = context_is_cancelled(context) ? NULL : &state->own;
}

/* NULL if the work is cancelled. */
static const quotient_t *general_quotient(groebner_t *state)
{
    if (!traced_basis(state))
        return NULL;
    if (!state->general.basis)
        quotient_init(&state->general, state->basis, state->problem.census->dimension == 0, 0,
                      WORD_MAX);
    return &state->general;
}

/* Whether the last variable has a different value at each root. If so, all roots are simple. */
static bool last_variable_separates(groebner_t *state)
{
    const slong n = state->problem.system->variables;
    const basis_t *basis = traced_basis(state);
    if (!basis)
        return false;
    quotient_init(&state->last, basis, true, n - 1, WORD_MAX);
    ulong *form = NEW(ulong, n);
    form[n - 1] = 1;
    row_t *forms = quotient_normal_forms(&state->last, basis->values, basis->field.mod, form);
    const slong size = state->last.standard.length;
    const operator_t op = {.size = size,
                           .variables = 0,
                           .mod = basis->field.mod,
                           .rows = forms,
                           .readout = forms + size + n - 1,
                           .context = state->problem.context};
    points_t points;

    points_init(&points, 0, op.mod);
    operator_points(&points, NULL, &op, &state->problem.context->random);
    const bool separates = points_count(&points) == size;
    points_clear(&points);
    row_vec_clear(forms, state->last.step.rows.length);
    flint_free(form);
    return separates;
}

static const quotient_t *choose_quotient(groebner_t *state, int effort)
{
    const census_t *census = state->problem.census;
    /* With few roots the general form costs little, and it also gives the quotients x h / h of
     * finite_operator. */
    if (effort == 0 && census->dimension == 0 && census->total > MOST_FOR_GENERAL_FORM)
        state->last_separates = last_variable_separates(state);
    if (state->last_separates)
        return effort == 0 ? &state->last : general_quotient(state);
    return census_classify(state->problem.census) ? general_quotient(state) : NULL;
}

/* A root is read as x / 1. At a large one the entry for 1 drowns in the others, so also as x h / h.
 */
static void finite_operator(wide_t *matrix, wide_t *readout, const wide_t *forms, slong n)
{
    const slong size = forms->columns, readings = (forms->rows - size) / n;
    wide_select(matrix, forms, NULL, size, NULL, size);
    wide_init(readout, readings * (n + 1), size, forms->words, forms->parts);
    *wide_entry(readout, 0, 0, 0) = 1;
    for (slong b = 0; readings > 1 && b < size; b++)
        *wide_entry(readout, n + 1, b, 0) = quotient_weight(b);
    for (slong k = 0; k < readings * n; k++)
        wide_add_row(readout, k + 1 + k / n, &(wide_scalar_t){.part = {{1}}}, forms, size + k);
}

/* Beside a curve, the matrix on B leaves out what falls outside B. But the polynomial h that is 1
   at an isolated root and 0 on all other components stays inside (see ideal/torsion.c), so it is a
   left eigenvector, and x h = x(root) h. */
static void infinite_operator(wide_t *matrix, wide_t *readout, const wide_t *forms, slong n,
                              random_t *random)
{
    const slong size = forms->columns;
    wide_t square, functional, values;
    wide_select(&square, forms, NULL, size, NULL, size);
    wide_transpose(matrix, &square);
    wide_init(&functional, size, 1, forms->words, forms->parts);
    for (slong b = 0; b < size; b++)
        *wide_entry(&functional, b, 0, 0) = random_unit(random) - 0.5;
    wide_mul(&values, forms, &functional, 1);
    wide_init(readout, n + 1, size, forms->words, forms->parts);
    for (slong k = 0; k < (n + 1) * size; k++) {
        const wide_scalar_t value = wide_get(k < size ? &functional : &values, k, 0);
        wide_set(readout, k / size, k % size, &value);
    }
    wide_clear(&square);
    wide_clear(&functional);
    wide_clear(&values);
}

static bool approximate_univariate(groebner_t *state, const sink_t *sink)
{
    const problem_t *problem = &state->problem;
    if (census_classify(problem->census) && problem->census->distinct == problem->census->total)
        aberth_approx_roots(sink, problem->system->polys, problem->context);
    return false;
}

/* Where degrees fall, F4 loses many bits. More are then taken at once, if they cost little beside
   the eigenproblem that would otherwise be solved in vain. */
static bool deserves_more_bits(const quotient_t *quotient, const system_t *system, int words)
{
    const int parts = system_is_real(system) ? 1 : 2;
    const slong size = quotient->standard.length;
    return system_bezout_si(system) != size && words == 2 &&
           replay_products(quotient) * wide_cost(2 * words, parts) <
               REPLAY_ALLOWANCE * cost_of_lapack(size, parts);
}

/* Whether memory holds so many normal forms, and the eigenproblem of this size. */
static bool fits(const context_t *context, int words, slong size, slong forms)
{
    const double rows = (double)forms + WORKING_MATRICES * (double)size;
    return (double)sizeof(cplx) * words * (double)size * rows <= context->memory;
}

static bool approximate(void *data, const sink_t *sink, int effort)
{
    groebner_t *state = data;
    context_t *context = state->problem.context;
    const slong n = state->problem.system->variables;
    const int real_effort = effort + state->skipped_efforts, words = eigen_words(real_effort);
    if (n == 1)
        return approximate_univariate(state, sink);
    if (words == 0 || !fits(context, words, state->problem.census->total, 0))
        return false;
    const quotient_t *quotient = choose_quotient(state, real_effort);
    if (!quotient || sink->missing(sink->data) == 0)
        return false;
    if (!fits(context, words, quotient->standard.length, quotient->step.rows.length))
        return false;
    if (deserves_more_bits(quotient, state->problem.system, words)) {
        state->skipped_efforts++;
        return approximate(data, sink, effort);
    }
    double *form = NEW(double, n);
    for (slong j = 0; j < n; j++)
        form[j] = quotient == &state->last ? 1 : LEAST_COEFFICIENT + random_unit(&context->random);
    wide_t forms, matrix, readout;
    if (replay_approx_forms(&forms, quotient, state->problem.system, form, words, context)) {
        context_explain(context, "replayed %ld steps of F4 in %d bits", state->basis->steps,
                        DBL_MANT_DIG * words);
        if (quotient->finite)
            finite_operator(&matrix, &readout, &forms, n);
        else
            infinite_operator(&matrix, &readout, &forms, n, &context->random);
        wide_clear(&forms);
        eigen_approx_roots(sink, &matrix, &readout, context);
    }
    flint_free(form);
    return true;
}

static void before_classes(void *data)
{
    groebner_t *state = data;
    if (state->problem.system->variables > 1)
        general_quotient(state);
}

/* Where the trace does not fit, as when a coefficient vanished at its own prime, F4 runs anew. */
static bool classes_at(classes_t *classes, const void *data, const field_t *field,
                       const ulong *form, random_t *random)
{
    const groebner_t *state = data;
    uint32_t **values =
        state->basis ? basis_replay(state->basis, state->problem.system, field) : NULL;
    if (!values)
        return census_classes_at(classes, state->problem.census, field, form, random);
    const bool ok = quotient_classes(classes, &state->general, values, field->mod, form, random);
    basis_free_values(values, state->basis->length);
    return ok;
}

static void explain(void *data)
{
    groebner_t *state = data;
    const census_t *census = state->problem.census;
    if (state->problem.system->variables > 1 && traced_basis(state))
        context_explain(census->context,
                        "the basis has %ld polynomials, from %ld useful steps of F4",
                        state->basis->minimal_length, state->basis->steps);
    if (census->dimension == 0 && census->total <= SCREEN_ROWS &&
        state->problem.system->variables <= SCREEN_ROWS && general_quotient(state))
        groebner_explain(&state->problem, &state->general);
}

const method_t METHOD_GROEBNER = {.name = "groebner",
                                  .traced = true,
                                  .takes_any_view = true,
                                  .prepare = prepare,
                                  .clear = clear,
                                  .approximate = approximate,
                                  .before_classes = before_classes,
                                  .classes = classes_at,
                                  .explain = explain};
