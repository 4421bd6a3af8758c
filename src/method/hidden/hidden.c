/* Hides the last variable. Where roots share it, the kernel of M(y) mixes them, and a random linear
   form is hidden instead. Modulo a prime the roots are the poles of M(y)^-1 r, whose leading parts
   lie in the kernel; if M(y) is singular throughout, the system is perturbed. */
#include "method/hidden/hidden.h"
#include "modular/rational.h"

/* The QZ iteration takes about a minute at this size. */
enum { LARGEST_PENCIL = 1500, SHEAR_BOUND = 15 };

typedef struct {
    problem_t problem;
    hiding_t hidings[2]; /* as given, and sheared */
    bool usable[2];
} hidden_t;

slong hiding_power(const hiding_t *hiding, slong equation, slong term)
{
    const system_t *system = &hiding->family.system;
    const slong length = system->polys[equation].terms[term].length;
    const power_t *last = length ? poly_powers(system->polys + equation, term) + length - 1 : NULL;
    return last && last->variable == system->variables - 1 ? last->exponent : 0;
}

slong hiding_column(const hiding_t *hiding, slong r, slong j)
{
    const pattern_t *row = hiding->matrix.rows.items + r;
    return row->columns[hiding->units[row->source * hiding->family.system.variables + j]];
}

static bool hiding_init(hiding_t *hiding, const system_t *square, bool sheared, slong limit,
                        random_t *random)
{
    const slong n = square->variables;
    *hiding = (hiding_t){NEW(slong, n), .degree = 1, .units = NEW(slong, n * n)};
    for (slong j = 0; j < n; j++)
        hiding->shear[j] = j == n - 1 ? 1 : sheared * random_signed(random, SHEAR_BOUND * (j + 1));
    system_t system;
    system_shear(&system, square, n - 1, hiding->shear);
    for (slong i = 0; i < n; i++) {
        hiding->degree = FLINT_MAX(hiding->degree, poly_degree_in(system.polys + i, n - 1));
        for (int32_t j = 0; j < n; j++)
            hiding->units[i * n + j] = poly_include(system.polys + i, &(power_t){j, 1}, j < n - 1);
    }
    family_init_generic(&hiding->family, &system, random);
    return resultant_init_sparse(&hiding->matrix, &hiding->family.system, false,
                                 limit / hiding->degree, random);
}

static void clear(void *data)
{
    hidden_t *state = data;
    for (int k = 0; k < 2; k++) {
        flint_free(state->hidings[k].shear);
        flint_free(state->hidings[k].units);
        family_clear(&state->hidings[k].family);
        resultant_clear(&state->hidings[k].matrix);
    }
    flint_free(state);
}

static void *prepare(const problem_t *problem)
{
    context_t *context = problem->context;
    const slong limit = FLINT_MIN(LARGEST_PENCIL, resultant_row_limit(context));
    hidden_t *state = NEW(hidden_t, 1);
    system_t square;
    state->problem = *problem;
    system_square(&square, problem->system, &context->random);
    state->usable[0] = hiding_init(state->hidings, &square, false, limit, &context->random);
    state->usable[1] = state->usable[0] &&
                       hiding_init(state->hidings + 1, &square, true, 2 * limit, &context->random);
    system_clear(&square);
    if (state->usable[0])
        return state;
    context_fail(context, "the eigenproblem would have more than %ld rows", limit);
    clear(state);
    return NULL;
}

static bool approximate(void *data, const sink_t *sink, int effort)
{
    const hidden_t *state = data;
    if (effort >= 2 || !state->usable[effort])
        return false;
    const hiding_t *hiding = state->hidings + effort;
    context_explain(state->problem.context, "hiding %s: a matrix with %ld rows, of degree %ld",
                    effort ? "a random linear form"
                           : problem_name(&state->problem, state->problem.system->variables - 1),
                    hiding->matrix.size, hiding->degree);
    if (hiding->matrix.size * hiding->degree <= LARGEST_PENCIL)
        pencil_approx_roots(sink, hiding, state->problem.context);
    return true;
}

typedef struct {
    const hiding_t *hiding;
    const field_t *field;
    uint32_t *const *values;
    ulong *right, *weights;
} request_t;

/* The readouts of M(y)^-1 r: by each visible variable, and last by 1. */
static bool resolvent(ulong *sums, ulong y, const void *data, random_t *random)
{
    const request_t *request = data;
    const hiding_t *hiding = request->hiding;
    const slong size = hiding->matrix.size;
    const nmod_t mod = request->field->mod;
    ulong *solution = NEW(ulong, size);
    nmod_mat_t matrix;
    nmod_mat_init(matrix, size, size, mod.n);
    (void)random;
    for (slong r = 0; r < size; r++) {
        const pattern_t *row = hiding->matrix.rows.items + r;
        for (slong t = 0; t < row->length; t++) {
            ulong *entry = &nmod_mat_entry(matrix, r, row->columns[t]);
            const ulong power = nmod_pow_ui(y, hiding_power(hiding, row->source, t), mod);
            *entry = (*entry + power * request->values[row->source][t]) % mod.n;
        }
    }
    const bool regular = nmod_mat_solve_vec(solution, matrix, request->right);
    for (slong j = 0; j < hiding->family.system.variables; j++) {
        sums[j] = 0;
        for (slong r = 0; r < size; r++)
            sums[j] =
                (sums[j] + request->weights[r] * solution[hiding_column(hiding, r, j)]) % mod.n;
    }
    nmod_mat_clear(matrix);
    flint_free(solution);
    return regular;
}

static bool solve_modular(points_t *points, uint32_t *const *values, const void *data,
                          random_t *random)
{
    request_t request = *(const request_t *)data;
    const slong n = points->variables, size = request.hiding->matrix.size;
    request.values = values;
    request.right = field_random_vector(request.field, 2 * size, random);
    request.weights = request.right + size;
    rational_t rational;
    bool ok = rational_sample(&rational, n, request.field->mod, resolvent, &request, random);
    if (ok) {
        nmod_poly_struct *numerators = nmod_poly_vec_init(n + 1, request.field->mod);
        for (slong j = 0; j < n; j++)
            rational_numerator(numerators + j + (j == n - 1), &rational, j);
        nmod_poly_shift_left(numerators + n - 1, numerators + n, 1);
        nmod_poly_radical(points->f, rational.denominator);
        points_drop_zeros(points, numerators + n); /* roots at infinity */
        ok = points_set_quotients(points, numerators, numerators + n);
        nmod_poly_vec_clear(numerators, n + 1);
    }
    rational_clear(&rational);
    flint_free(request.right);
    return ok;
}

static bool image(points_t *points, const void *data, int attempt, const field_t *field,
                  const ulong *form, random_t *random)
{
    const hidden_t *state = data;
    const hiding_t *hiding = state->hidings + (attempt > 0);
    if (!state->usable[attempt > 0])
        return false;
    const slong n = points->variables;
    const request_t request = {hiding, field};
    const family_task_t task = {&hiding->family, field, form, solve_modular, &request};
    if (attempt < 2 ? !family_solve_unperturbed(points, &task, random)
                    : family_limit(points, &task, random) < 0)
        return false;
    ulong *back = field_reduce_integers(field, hiding->shear, n);
    _nmod_vec_neg(back, back, n - 1, field->mod);
    nmod_poly_t last;
    nmod_poly_init_mod(last, field->mod);
    points_form(last, points, back);
    nmod_poly_swap(last, points->x + n - 1);
    nmod_poly_clear(last);
    flint_free(back);
    return true;
}

const method_t METHOD_HIDDEN = {.name = "hidden",
                                .finite_only = true,
                                .prepare = prepare,
                                .clear = clear,
                                .approximate = approximate,
                                .attempts = 3,
                                .image = image};
