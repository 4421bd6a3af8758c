/* The back end that solves a square system by Cardinal's method of Bezout matrices.

   Barnett's formula: once B(1) is regular, the B(x_j) B(1)^-1 are the multiplication matrices. Each
   root has a vector v with B(x_j) v = x_j B(1) v for all j.

   That holds beside a curve too. The reduction divides only by members of the ideal, and the Bezout
   polynomial of 1 is not zero in the local ring of an isolated root, so that root keeps its vector.
   Other eigenvectors give candidates that the equations or the census reject. */
#include "modular/krylov.h"
#include "method/bezout/bezout.h"
#include "method/bezout/minors.h"
#include "method/resultant/family.h"
#include "numeric/eigen.h"

/* A random coefficient of the form is at least this, so that no variable is nearly left out. */
static const double LEAST_COEFFICIENT = 0.25;

/* Products of terms in an expansion by minors. Each is recorded in 4 bytes. */
#define MOST_PRODUCTS 4e7
/* Of bezout_work, for one reduction and for all those of one limit. */
#define MOST_WORK 3e10
/* For an entry of the matrices and of the relations, in wide numbers of two words. */
#define BYTES_AN_ENTRY 48.0

typedef struct {
    problem_t problem;
    system_t square;
    perturbed_family_t family;
    slong count; /* of the matrices */
    slong *order;
    bool on_grid; /* the system is so dense that interpolation is cheaper than minors */
    minors_t minors,
        perturbed;     /* if not: for the system, and for its family if that is affordable */
    number_t *entries; /* if so: of the matrices before reduction, once lifted */
    reduction_t record;
    slong rows, columns; /* those whose monomials occur */
    slong reduced;
} bezout_t;

static void clear(void *data)
{
    bezout_t *state = data;
    const slong size = state->entries ? (slong)bezoutian_size(&state->square) : 0;
    number_vec_clear(state->entries, state->count * size * size);
    minors_clear(&state->minors);
    minors_clear(&state->perturbed);
    system_clear(&state->square);
    family_clear(&state->family);
    reduction_clear(&state->record);
    flint_free(state->order);
    flint_free(state);
}

static bool expand(minors_t *minors, const bezout_t *state, bool perturbed)
{
    context_t *context = state->problem.context;
    const minors_request_t request = {.system = perturbed ? &state->family.system : &state->square,
                                      .order = state->order,
                                      .generic = perturbed,
                                      .most_products =
                                          fmin(MOST_PRODUCTS, context->memory / BYTES_AN_ENTRY),
                                      .context = context};
    return minors_init(minors, &request);
}

static bool fits_grid(const bezout_t *state)
{
    return bezoutian_size(&state->square) <= (double)bezoutian_row_limit(state->problem.context);
}

static bool fits_memory(const bezout_t *state, int words)
{
    const double entries = (double)state->count * (double)state->rows * (double)state->columns;
    return entries * BYTES_AN_ENTRY * words / 2 <= state->problem.context->memory;
}

/* Chooses how the matrices are computed. False with an error in the context. */
static bool choose_construction(bezout_t *state)
{
    context_t *context = state->problem.context;
    const double work =
        bezout_choose_order(state->order, &state->rows, &state->columns, &state->square, context);
    const bool small = work <= MOST_WORK && fits_memory(state, 2);
    if (small && expand(&state->minors, state, false))
        return true;
    state->on_grid = fits_grid(state);
    if (state->on_grid || !context_may_continue(context))
        return state->on_grid;
    if (isinf(work))
        return context_fail(context, "the Bezoutians have too many terms to expand");
    return context_fail(context, "the %ld Bezout matrices would be %ld by %ld, with too many %s",
                        state->count, state->rows, state->columns,
                        small ? "terms to expand" : "entries to reduce");
}

static void *prepare(const problem_t *problem)
{
    context_t *context = problem->context;
    system_t square;
    system_square(&square, problem->system, &context->random);
    bezout_t *state = NEW(bezout_t, 1);
    *state = (bezout_t){
        .problem = *problem, .count = square.variables + 1, .order = NEW(slong, square.variables)};
    state->square = (system_t){.variables = square.variables, .names = square.names};
    system_append(&state->square, &square);
    family_init_generic(&state->family, &square, &context->random);
    if (choose_construction(state))
        return state;
    clear(state);
    return NULL;
}

/* A limit takes a reduction at about 2 n D values of s, for D roots. */
static void prepare_limit(void *data)
{
    bezout_t *state = data;
    minors_t *minors = &state->perturbed;
    const double values = 2.0 * (double)(state->count * (state->problem.census->total + 1));
    if (state->on_grid || minors->count > 0)
        return;
    const double most = fits_grid(state) ? INFINITY : MOST_WORK / values;
    if (bezout_work(state->count, state->rows, state->columns) <= most &&
        expand(minors, state, true) &&
        bezout_work(state->count, minors->rows, minors->columns) > most)
        minors_clear(minors);
}

/* The matrices for coefficients of the family, which are the system's unless `perturbed`; or NULL.
   The family's terms are those of the system, in their order, and then perhaps a constant. */
static nmod_mat_struct *matrices_for(const bezout_t *state, uint32_t *const *values, bool perturbed,
                                     nmod_t mod, random_t *random)
{
    const minors_t *minors = perturbed ? &state->perturbed : &state->minors;
    if (minors->count == 0 && fits_grid(state))
        return bezoutian_matrices(&state->family.system, values, mod, random,
                                  state->problem.context);
    return minors->count > 0 ? minors_modular(minors, values, mod) : NULL;
}

static nmod_mat_struct *matrices_at(const bezout_t *state, const field_t *field, random_t *random)
{
    uint32_t **values = family_values(&state->family, field, 0);
    nmod_mat_struct *matrices = matrices_for(state, values, false, field->mod, random);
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
    if (state->on_grid) {
        state->rows = count_occupied(matrices, state->count, false);
        state->columns = count_occupied(matrices, state->count, true);
    }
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

static wide_t *round_entries(const bezout_t *state, int words)
{
    const slong size = (slong)bezoutian_size(&state->square), area = size * size;
    wide_t *matrices = NEW(wide_t, state->count);
    for (slong k = 0; k < state->count; k++) {
        wide_init(matrices + k, size, size, words, system_is_real(state->problem.system) ? 1 : 2);
        for (slong at = 0; at < area; at++)
            if (!number_is_zero(state->entries + k * area + at)) {
                const wide_scalar_t value =
                    wide_scalar_from_number(state->entries + k * area + at, words);
                wide_set(matrices + k, at / size, at % size, &value);
            }
    }
    return matrices;
}

static bool approximate(void *data, const sink_t *sink, int effort)
{
    bezout_t *state = data;
    context_t *context = state->problem.context;
    const int words = eigen_words(effort);
    if (effort == 0 && (state->reduced > 0 || plan_reduction(state)) && state->on_grid)
        state->entries = bezoutian_lift(&state->square, context);
    const bool ready =
        state->on_grid ? state->entries != NULL : state->reduced > 0 && fits_memory(state, words);
    if (words == 0 || !ready || context_is_cancelled(context))
        return false;
    wide_t *matrices = state->on_grid
                           ? round_entries(state, words)
                           : minors_approx(&state->minors, &state->square, words, context);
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
    bool perturbed;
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
    nmod_mat_struct *matrices =
        matrices_for(state, values, modular->perturbed, modular->field->mod, random);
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
    const modular_bezout_t modular = {
        .state = data, .field = field, .form = form, .perturbed = attempt == FAMILY_LIMIT};
    const family_image_t modulo = {.family = &modular.state->family,
                                   .field = field,
                                   .form = form,
                                   .solver = solve_modular,
                                   .data = &modular,
                                   .context = modular.state->problem.context};
    return family_solve(points, &modulo, modular.perturbed, random);
}

/* The exact companion matrices take the whole grid at a prime for every few of their digits. */
static bool has_short_companions(const system_t *system)
{
    enum { MOST_GRID_ROWS = 200, MOST_BITS = 64 };
    bool ok = bezoutian_size(system) <= MOST_GRID_ROWS;
    for (slong i = 0; ok && i < system->length; i++)
        for (slong t = 0; ok && t < system->polys[i].length; t++) {
            const number_t *z = &system->polys[i].terms[t].coefficient;
            ok = fmpq_height_bits(z->re) <= MOST_BITS && fmpq_height_bits(z->im) <= MOST_BITS;
        }
    return ok;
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
    if (state->problem.census->dimension == 0 && size <= SCREEN_ROWS &&
        has_short_companions(&state->square) &&
        bezout_add_companions(&exhibit, &state->square, size, NULL, &quiet))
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
                                .prepare = prepare,
                                .clear = clear,
                                .approximate = approximate,
                                .attempts = FAMILY_ATTEMPTS,
                                .image = image,
                                .before_classes = prepare_limit,
                                .explain = explain};
