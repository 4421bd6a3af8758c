/* McNaughton's method. The first attempt is the paper's. Where roots share a coordinate, or a
   resultant vanishes, the second repeats it in random coordinates. */
#include "method/method.h"
#include "method/subresultant/triangle.h"

enum {
    HIGHEST_DEGREE = 1000,
    MOST_TERMS = 2000,
    MOST_UNKNOWNS = 40,
    SCREEN_TERMS = 24,
    CHANGE_BOUND = 1000
};

typedef struct {
    problem_t problem;
    system_t changed; /* in y, where y_v = x_v + the sum of change[v][j] x_j over j < v */
    slong *change;
} subresultant_t;

static int by_size(const void *left, const void *right)
{
    const double *a = left, *b = right;
    return (*a > *b) - (*a < *b);
}

/* A resultant multiplies total degrees. False if a level would be too large. */
static bool check_degrees(const system_t *system, context_t *context)
{
    const slong n = system->variables, m = system->length;
    double *degrees = NEW(double, m);
    for (slong i = 0; i < m; i++)
        degrees[i] = (double)poly_degree(system->polys + i);
    qsort(degrees, m, sizeof *degrees, by_size);
    bool ok =
        n <= MOST_UNKNOWNS || context_fail(context, "it takes at most %d unknowns", MOST_UNKNOWNS);
    for (slong v = 1; ok && v < n; v++) {
        double terms = 1;
        for (slong i = v; i < m; i++)
            degrees[i] *= degrees[v - 1];
        for (slong j = 1; j <= n - v; j++)
            terms *= (degrees[m - 1] + (double)j) / (double)j;
        if (degrees[m - 1] > HIGHEST_DEGREE || terms > MOST_TERMS)
            ok = context_fail(context,
                              "the resultants would reach degree %.0f with %ld unknowns left",
                              degrees[m - 1], n - v);
    }
    flint_free(degrees);
    return ok;
}

static void *prepare(const problem_t *problem)
{
    const slong n = problem->system->variables;
    if (!check_degrees(problem->system, problem->context))
        return NULL;
    subresultant_t *state = NEW(subresultant_t, 1);
    *state = (subresultant_t){*problem, .change = NEW(slong, n * n)};
    for (slong v = n - 1; v >= 0; v--) {
        system_t next;
        for (slong j = 0; j <= v; j++)
            state->change[v * n + j] =
                j == v ? 1 : random_signed(&problem->context->random, CHANGE_BOUND);
        system_shear(&next, v == n - 1 ? problem->system : &state->changed, v,
                     state->change + v * n);
        system_clear(&state->changed);
        state->changed = next;
    }
    return state;
}

static void clear(void *data)
{
    subresultant_t *state = data;
    system_clear(&state->changed);
    flint_free(state->change);
    flint_free(state);
}

static const system_t *system_of(const subresultant_t *state, int attempt)
{
    return attempt ? &state->changed : state->problem.system;
}

static bool image(points_t *points, const void *data, int attempt, const field_t *field,
                  const ulong *form, random_t *random)
{
    const subresultant_t *state = data;
    const slong n = points->variables;
    triangle_t triangle;
    (void)form;
    const bool ok =
        triangle_init(&triangle, system_of(state, attempt), field, attempt > 0, random) &&
        triangle_points(points, &triangle);
    triangle_clear(&triangle);
    nmod_poly_t x;
    nmod_poly_init_mod(x, field->mod);
    for (slong v = 1; ok && attempt > 0 && v < n; v++) {
        ulong *back = field_reduce_integers(field, state->change + v * n, n);
        _nmod_vec_neg(back, back, v, field->mod);
        points_form(x, points, back);
        nmod_poly_swap(x, points->x + v);
        flint_free(back);
    }
    nmod_poly_clear(x);
    return ok;
}

/* Coefficients that are small fractions show as such; the others as residues. */
static void explain_pivot(const subresultant_t *state, const triangle_t *triangle, slong v)
{
    const nmod_mpoly_struct *pivot = triangle->levels[v].polys;
    const nmod_t mod = triangle->ring->mod;
    context_explain(state->problem.context, "level %ld: degree %ld in %s, %ld terms", v + 1,
                    nmod_mpoly_degree_si(pivot, v, triangle->ring),
                    problem_name(&state->problem, v), pivot->length);
    if (pivot->length > SCREEN_TERMS)
        return;
    int *exponents = NEW(int, triangle->variables);
    poly_t f = {0};
    for (slong t = 0; t < pivot->length; t++) {
        for (slong j = 0; j < triangle->variables; j++)
            exponents[j] = (int)nmod_mpoly_get_term_var_exp_si(pivot, t, j, triangle->ring);
        fmpq *c = poly_push_exponents(&f, exponents, triangle->variables)->re;
        fmpz_t residue, modulus;
        fmpz_init_set_ui(residue, nmod_div(pivot->coeffs[t], pivot->coeffs[0], mod));
        fmpz_init_set_ui(modulus, mod.n);
        if (!fmpq_reconstruct_fmpz(c, residue, modulus) || fmpq_height_bits(c) > 12)
            fmpq_set_ui(c, fmpz_get_ui(residue), 1);
        fmpz_clear(residue);
        fmpz_clear(modulus);
    }
    explain_poly(state->problem.context, &f, state->problem.system);
    poly_clear(&f);
    flint_free(exponents);
}

static void explain(void *data)
{
    const subresultant_t *state = data;
    context_t *context = state->problem.context;
    const slong n = state->problem.system->variables;
    const field_t field = field_draw(state->problem.system, &context->random);
    bool shown = false;
    for (int attempt = 0; !shown && attempt < 2; attempt++) {
        triangle_t triangle;
        points_t points;
        points_init(&points, n, field.mod);
        shown = triangle_init(&triangle, system_of(state, attempt), &field, attempt > 0,
                              &context->random) &&
                triangle_points(&points, &triangle) &&
                points_count(&points) == state->problem.census->distinct;
        if (shown) {
            context_explain(context, "triangular system modulo %lu%s:", field.mod.n,
                            attempt ? ", after a random change of coordinates" : "");
            for (slong v = 0; v < n; v++)
                explain_pivot(state, &triangle, v);
            triangle_univariate(points.f, &triangle, 0);
            nmod_poly_radical(points.f, points.f);
            context_explain(context, "%ld candidates, %ld of them extraneous",
                            points_count(&points),
                            points_count(&points) - state->problem.census->distinct);
        }
        points_clear(&points);
        triangle_clear(&triangle);
    }
}

const method_t METHOD_SUBRESULTANT = {.name = "subresultant",
                                      .finite_only = true,
                                      .prepare = prepare,
                                      .clear = clear,
                                      .attempts = 2,
                                      .image = image,
                                      .explain = explain};
