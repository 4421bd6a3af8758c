/* The back end that solves a system by the hidden-variable resultant: one variable y is taken for a
   coefficient, and the resultant matrix M(y) in the others is singular at the roots.

   Hides the last variable. Where roots share it, the kernel of M(y) mixes them, and a random linear
   form is hidden instead. Modulo a prime the roots are the poles of M(y)^-1 r, whose leading parts
   lie in the kernel; if M(y) is singular throughout, the system is perturbed. */
#include "method/hidden/companion.h"
#include "method/hidden/pencil.h"
#include "method/method.h"
#include "method/resultant/schur.h"
#include "modular/rational.h"
#include "numeric/eigen.h"

/* The QZ iteration takes about a minute at this size. */
enum { LARGEST_PENCIL = 1500 };

/* Counted work on a singular M(y), in about nanoseconds: of a higher precision when the last one
   has stalled, and of the exact route. */
static const double MOST_FRUITLESS_WORK = 3e9, MOST_EXACT_WORK = 6e10;

enum { AS_GIVEN, SHEARED, HIDINGS };
enum { ATTEMPT_AS_GIVEN, ATTEMPT_SHEARED, ATTEMPT_PERTURBED, ATTEMPTS };

typedef struct {
    problem_t problem;
    hiding_t hidings[HIDINGS];
    bool usable[HIDINGS];
    bool has_stalled; /* double-doubles found no root, or wider numbers less than half the rest */
} hidden_t;

static void clear(void *data)
{
    hidden_t *state = data;
    for (int k = 0; k < HIDINGS; k++)
        hiding_clear(state->hidings + k);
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
    state->usable[AS_GIVEN] =
        hiding_init(state->hidings + AS_GIVEN, &square, false, limit, context);
    state->usable[SHEARED] =
        state->usable[AS_GIVEN] &&
        hiding_init(state->hidings + SHEARED, &square, true, 2 * limit, context);
    system_clear(&square);
    if (state->usable[AS_GIVEN])
        return state;
    context_fail(context, "the eigenproblem would have more than %ld rows", limit);
    clear(state);
    return NULL;
}

/* Whether det M(y) vanishes for every y, as it does at a random one modulo a prime. */
static bool is_singular(const hiding_t *hiding, const problem_t *problem)
{
    random_t *random = &problem->context->random;
    const field_t field = field_draw(problem->system, random);
    uint32_t **values = family_values(&hiding->family, &field, 0);
    const ulong y = random_below(random, field.mod.n);
    const bool singular = !hiding_solve(NULL, hiding, values, y, NULL, field.mod);
    basis_free_values(values, hiding->family.system.length);
    return singular;
}

/* In doubles if `words` is 1. They have no room for a perturbation. */
static void solve_hiding(const sink_t *sink, const hidden_t *state, int choice, int words)
{
    const problem_t *problem = &state->problem;
    const hiding_t *hiding = state->hidings + choice;
    const char *name = choice == SHEARED ? "a random linear form"
                                         : problem_name(problem, problem->system->variables - 1);
    const bool singular = is_singular(hiding, problem);
    const double cost = pow((double)(hiding->matrix.size * hiding->degree), 3) *
                        wide_cost(words, system_is_real(problem->system) ? 1 : 2);
    if (singular && (words == 1 || (state->has_stalled && cost > MOST_FRUITLESS_WORK)))
        return;
    context_explain(problem->context, "hiding %s: a matrix with %ld rows, of degree %ld%s", name,
                    hiding->matrix.size, hiding->degree,
                    singular ? "; it is singular, so the system is perturbed" : "");
    if (hiding->matrix.size * hiding->degree > LARGEST_PENCIL)
        return;
    if (words > 1)
        companion_approx_roots(sink, hiding, singular, words, problem->context);
    else
        pencil_approx_roots(sink, hiding, problem->context);
}

/* Effort 0 is the pencil in doubles, and the higher efforts use wide numbers of more and more
 * words. */
static bool approximate(void *data, const sink_t *sink, int effort)
{
    hidden_t *state = data;
    const slong missing = sink->missing(sink->data);
    const int words = effort == 0 ? 1 : eigen_words(effort - 1);
    if (words == 0 || context_is_cancelled(state->problem.context))
        return false;
    for (int choice = 0; choice < HIDINGS && sink->missing(sink->data) > 0; choice++)
        if (state->usable[choice])
            solve_hiding(sink, state, choice, words);
    const slong left = sink->missing(sink->data);
    state->has_stalled = words > 2 ? 2 * left > missing : words > 1 && left == missing;
    return true;
}

typedef struct {
    const hiding_t *hiding;
    const field_t *field;
    uint32_t *const *values;
    ulong *right, *weights;
    slong *allowance; /* of further evaluations, or NULL for no limit */
    const context_t *context;
} resolvent_t;

/* The readouts of M(y)^-1 r: by each visible variable, and last by 1. */
static bool resolvent(ulong *sums, ulong y, const void *data, random_t *random)
{
    const resolvent_t *input = data;
    if (context_is_cancelled(input->context) || (input->allowance && --*input->allowance < 0))
        return false;
    const hiding_t *hiding = input->hiding;
    const slong size = hiding->matrix.size;
    const nmod_t mod = input->field->mod;
    ulong *solution = NEW(ulong, size);
    (void)random;
    const bool regular = hiding_solve(solution, hiding, input->values, y, input->right, mod);
    for (slong j = 0; j < hiding->family.system.variables; j++) {
        sums[j] = 0;
        for (slong r = 0; r < size; r++)
            sums[j] = (sums[j] + input->weights[r] * solution[hiding_column(hiding, r, j)]) % mod.n;
    }
    flint_free(solution);
    return regular;
}

static bool solve_modular(points_t *points, uint32_t *const *values, const void *data,
                          random_t *random)
{
    resolvent_t input = *(const resolvent_t *)data;
    const slong n = points->variables, size = input.hiding->matrix.size;
    input.values = values;
    input.right = field_random_vector(input.field, size, random);
    input.weights = field_random_vector(input.field, size, random);
    rational_t rational;
    bool ok = rational_sample(&rational, n, input.field->mod, resolvent, &input, random);
    if (ok) {
        nmod_poly_struct *numerators = nmod_poly_vec_init(n, input.field->mod);
        nmod_poly_t one;
        nmod_poly_init_mod(one, input.field->mod);
        rational_numerator(one, &rational, n - 1);
        for (slong j = 0; j < n - 1; j++)
            rational_numerator(numerators + j, &rational, j);
        nmod_poly_shift_left(numerators + n - 1, one, 1);
        nmod_poly_radical(points->f, rational.denominator);
        points_drop_zeros(points, one); /* roots at infinity */
        ok = points_set_quotients(points, numerators, one);
        nmod_poly_clear(one);
        nmod_poly_vec_clear(numerators, n);
    }
    rational_clear(&rational);
    flint_free(input.right);
    flint_free(input.weights);
    return ok;
}

static bool image(points_t *points, const void *data, int attempt, const field_t *field,
                  const ulong *form, random_t *random)
{
    const hidden_t *state = data;
    const int choice = attempt == ATTEMPT_AS_GIVEN ? AS_GIVEN : SHEARED;
    const hiding_t *hiding = state->hidings + choice;
    if (!state->usable[choice])
        return false;
    const slong n = points->variables;
    const resolvent_t input = {.hiding = hiding, .field = field, .context = state->problem.context};
    const family_image_t modulo = {.family = &hiding->family,
                                   .field = field,
                                   .form = form,
                                   .solver = solve_modular,
                                   .data = &input,
                                   .context = state->problem.context};
    if (!family_solve(points, &modulo, attempt == ATTEMPT_PERTURBED, random))
        return false;
    points_unshear(points, n - 1, hiding->shear, field);
    return true;
}

/* The limit of a perturbed system is interpolated in y, and then in s. If k values of y determine
   the roots at one s, there are about k / 2 of them. Their u-resultant has about k / (2 d_i) for
   its degree in the coefficients of equation i, and takes twice the sum of those in values of s. So
   the work grows as k^2, and this is the largest k that can be afforded. The estimate of the primes
   is often far too high, and only a tenth of it counts. */
static slong most_evaluations(const problem_t *problem, double cost_of_one)
{
    const system_t *system = problem->system;
    const double primes = 3 + schur_expected_primes(system, (double)problem->census->distinct) / 10;
    double share = 0;
    for (slong i = 0; i < system->variables; i++)
        share += 1 / (double)poly_degree(system->polys + i);
    return (slong)sqrt(MOST_EXACT_WORK / (primes * share * cost_of_one));
}

/* Where M(y) is singular for every y, a trial at one value of s counts the work. */
static bool can_lift(void *data)
{
    const hidden_t *state = data;
    const problem_t *problem = &state->problem;
    const hiding_t *hiding = state->hidings + SHEARED;
    if (!state->usable[SHEARED] || !is_singular(hiding, problem) ||
        !is_singular(state->hidings + AS_GIVEN, problem))
        return true;
    random_t *random = &problem->context->random;
    const field_t field = field_draw(problem->system, random);
    const ulong s = random_below(random, field.mod.n), y = random_below(random, field.mod.n);
    uint32_t **values = family_values(&hiding->family, &field, s);
    slong allowance = most_evaluations(problem, hiding_solve_cost(hiding, values, y, field.mod));
    const resolvent_t input = {
        .hiding = hiding, .field = &field, .allowance = &allowance, .context = problem->context};
    points_t points;
    points_init(&points, problem->system->variables, field.mod);
    solve_modular(&points, values, &input, random);
    points_clear(&points);
    basis_free_values(values, hiding->family.system.length);
    return allowance >= 0 ||
           context_fail(problem->context,
                        "its matrix of %ld rows is singular for every value of the hidden "
                        "variable, and too large to be perturbed exactly",
                        hiding->matrix.size);
}

const method_t METHOD_HIDDEN = {.name = "hidden",
                                .finite_only = true,
                                .prepare = prepare,
                                .clear = clear,
                                .approximate = approximate,
                                .attempts = ATTEMPTS,
                                .image = image,
                                .can_lift = can_lift};
