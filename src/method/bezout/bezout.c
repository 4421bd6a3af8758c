/* The back end that solves a square system by Cardinal's method of Bezout matrices.

   Barnett's formula: once B(1) is regular, the B(x_j) B(1)^-1 are the multiplication matrices. Each
   root has a vector v with B(x_j) v = x_j B(1) v for all j. */
#include "modular/krylov.h"
#include "method/bezout/bezout.h"
#include "method/resultant/family.h"
#include "numeric/eigen.h"

/* A random coefficient of the form is at least this, so that no variable is nearly left out. */
static const double LEAST_COEFFICIENT = 0.25;

typedef struct {
    problem_t problem;
    system_t square;
    perturbed_family_t family;
    slong size, count;
    number_t *entries; /* of the matrices before reduction, once lifted */
    reduction_t record;
    slong rows, columns; /* of the grid, those whose monomials occur */
    slong reduced;
} bezout_t;

static void *prepare(const problem_t *problem)
{
    context_t *context = problem->context;
    system_t square;
    system_square(&square, problem->system, &context->random);
    if (!bezoutian_fits(&square, context)) {
        system_clear(&square);
        return NULL;
    }
    bezout_t *state = NEW(bezout_t, 1);
    *state = (bezout_t){
        .problem = *problem, .size = (slong)bezoutian_size(&square), .count = square.variables + 1};
    state->square = (system_t){.variables = square.variables, .names = square.names};
    system_append(&state->square, &square);
    family_init_generic(&state->family, &square, &context->random);
    return state;
}

static void clear(void *data)
{
    bezout_t *state = data;
    number_vec_clear(state->entries, state->entries ? state->count * state->size * state->size : 0);
    system_clear(&state->square);
    family_clear(&state->family);
    reduction_clear(&state->record);
    flint_free(state);
}

static nmod_mat_struct *matrices_at(const bezout_t *state, const field_t *field, random_t *random)
{
    uint32_t **values = family_values(&state->family, field, 0);
    nmod_mat_struct *matrices = bezoutian_matrices(&state->family.system, values, field->mod,
                                                   random, state->problem.context);
    basis_free_values(values, state->family.system.length);
    return matrices;
}

static slong count_occupied(const nmod_mat_struct *matrices, slong count, bool columns)
{
    slong occupied = 0;
    for (slong a = 0; a < matrices->r; a++) {
        bool any = false;
        for (slong k = 0; !any && k < count; k++)
            for (slong b = 0; b < matrices->r; b++)
                any |= nmod_mat_entry(matrices + k, columns ? b : a, columns ? a : b) != 0;
        occupied += any;
    }
    return occupied;
}

/* Decides every rank, modulo one prime. */
static bool plan_reduction(bezout_t *state)
{
    context_t *context = state->problem.context;
    const field_t field = field_draw(state->problem.system, &context->random);
    nmod_mat_struct *matrices = matrices_at(state, &field, &context->random);
    reduction_clear(&state->record);
    if (!matrices)
        return false;
    state->rows = count_occupied(matrices, state->count, false);
    state->columns = count_occupied(matrices, state->count, true);
    reduce_modular(&state->record, matrices, state->count);
    state->reduced = matrices->r;
    nmod_mat_vec_clear(matrices, state->count);
    return state->reduced > 0;
}

static void barnett_approx(const sink_t *sink, const wide_t *matrices, slong count,
                           context_t *context)
{
    const slong size = matrices->rows;
    wide_t form, matrix, readout;
    wide_init(&form, size, size, matrices->words, matrices->parts);
    wide_init(&readout, count, size, matrices->words, matrices->parts);
    for (slong k = 1; k < count; k++) {
        const wide_scalar_t coefficient = {
            .part = {{LEAST_COEFFICIENT + random_unit(&context->random)}}};
        for (slong r = 0; r < size; r++)
            wide_add_row(&form, r, &coefficient, matrices + k, r);
    }
    for (slong r = 0; r < size; r++) {
        const wide_scalar_t weight = {.part = {{random_unit(&context->random) - 0.5}}};
        for (slong k = 0; k < count; k++)
            wide_add_row(&readout, k, &weight, matrices + k, r);
    }
    if (wide_solve(&matrix, matrices, &form, context->threads))
        eigen_approx_roots(sink, &matrix, &readout, context);
    wide_clear(&form);
    wide_clear(&matrix);
    wide_clear(&readout);
}

static bool approximate(void *data, const sink_t *sink, int effort)
{
    bezout_t *state = data;
    context_t *context = state->problem.context;
    const slong area = state->size * state->size;
    const int words = eigen_words(effort);
    if (effort == 0 && plan_reduction(state))
        state->entries = bezoutian_lift(&state->square, context);
    if (words == 0 || !state->entries || context_is_cancelled(context))
        return false;
    wide_t *matrices = NEW(wide_t, state->count);
    for (slong k = 0; k < state->count; k++) {
        wide_init(matrices + k, state->size, state->size, words,
                  system_is_real(state->problem.system) ? 1 : 2);
        for (slong at = 0; at < area; at++)
            if (!number_is_zero(state->entries + k * area + at)) {
                const wide_scalar_t value =
                    wide_scalar_from_number(state->entries + k * area + at, words);
                wide_set(matrices + k, at / state->size, at % state->size, &value);
            }
    }
    if (reduce_approx(matrices, state->count, &state->record, context->threads))
        barnett_approx(sink, matrices, state->count, context);
    for (slong k = 0; k < state->count; k++)
        wide_clear(matrices + k);
    flint_free(matrices);
    return true;
}

typedef struct {
    const bezout_t *state;
    const field_t *field;
    const ulong *form;
} modular_bezout_t;

static bool barnett_modular(points_t *points, const nmod_mat_struct *matrices, const ulong *form,
                            random_t *random)
{
    const slong size = matrices->r, n = points->variables;
    const nmod_t mod = matrices->mod;
    nmod_mat_t sum, matrix, weights, readout;
    operator_t op;
    nmod_mat_init(sum, size, size, mod.n);
    nmod_mat_init(matrix, size, size, mod.n);
    nmod_mat_init(weights, 1, size, mod.n);
    nmod_mat_init(readout, 1, size, mod.n);
    operator_init(&op, size, n, mod);
    for (slong j = 0; j < n; j++)
        nmod_mat_scalar_addmul_ui(sum, sum, matrices + j + 1, form[j]);
    nmod_mat_solve(matrix, matrices, sum);
    for (slong r = 0; r < size; r++) {
        row_init_dense(op.rows + r, &nmod_mat_entry(matrix, r, 0), size);
        nmod_mat_entry(weights, 0, r) = random_below(random, mod.n);
    }
    for (slong k = 0; k <= n; k++) {
        nmod_mat_mul(readout, weights, matrices + k);
        row_init_dense(op.readout + k, &nmod_mat_entry(readout, 0, 0), size);
    }
    const bool ok = operator_points(points, NULL, &op, random);
    operator_clear(&op);
    nmod_mat_clear(sum);
    nmod_mat_clear(matrix);
    nmod_mat_clear(weights);
    nmod_mat_clear(readout);
    return ok;
}

static bool solve_modular(points_t *points, uint32_t *const *values, const void *data,
                          random_t *random)
{
    const modular_bezout_t *modular = data;
    const bezout_t *state = modular->state;
    nmod_mat_struct *matrices = bezoutian_matrices(
        &state->family.system, values, modular->field->mod, random, state->problem.context);
    reduction_t record = {0};
    if (matrices)
        reduce_modular(&record, matrices, state->count);
    const bool ok =
        matrices && matrices->r > 0 && barnett_modular(points, matrices, modular->form, random);
    reduction_clear(&record);
    nmod_mat_vec_clear(matrices, state->count);
    return ok;
}

/* The paper does not prove that the reduction ends in the quotient ring. If it has not, the census
   shows it, and the second attempt takes the limit of a generic system. */
static bool image(points_t *points, const void *data, int attempt, const field_t *field,
                  const ulong *form, random_t *random)
{
    const modular_bezout_t modular = {.state = data, .field = field, .form = form};
    const family_image_t modulo = {.family = &modular.state->family,
                                   .field = field,
                                   .form = form,
                                   .solver = solve_modular,
                                   .data = &modular,
                                   .context = modular.state->problem.context};
    return family_solve(points, &modulo, attempt == FAMILY_LIMIT, random);
}

static void explain(void *data)
{
    bezout_t *state = data;
    context_t *context = state->problem.context;
    if (!plan_reduction(state))
        return;
    const slong size = state->reduced;
    context_explain(context, "Bezout matrices: %ldx%ld, reduced to %ldx%ld in %ld rounds",
                    state->rows, state->columns, size, size, state->record.length);
    context_t quiet;
    context_init_part(&quiet, context, context->random.state);
    exhibit_t exhibit = {0};
    if (size <= SCREEN_ROWS && bezout_add_companions(&exhibit, &state->square, size, NULL, &quiet))
        sheet_explain_labels(context, "basis of the quotient ring", exhibit.sheets);
    for (slong j = 0; j < exhibit.sheet_count; j++) {
        text_t title = {0};
        text_printf(&title, "companion matrix B(%s) B(1)^-1", problem_name(&state->problem, j));
        sheet_explain(context, title.data, exhibit.sheets + j, false);
        text_clear(&title);
    }
    exhibit_clear(&exhibit);
    context_clear(&quiet);
}

const method_t METHOD_BEZOUT = {.name = "bezout",
                                .finite_only = true,
                                .prepare = prepare,
                                .clear = clear,
                                .approximate = approximate,
                                .attempts = FAMILY_ATTEMPTS,
                                .image = image,
                                .explain = explain};
