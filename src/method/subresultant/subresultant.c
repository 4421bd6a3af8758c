/* The back end that solves a system by subresultants: it makes the system triangular, and
   substitutes back.

   G. McNaughton, "Solving polynomial systems using subresultants", 2024, modulo a prime:

       Definition 2               subresultant       chain.c
       Definition 4, Algorithm 6  triangularize      triangle.c
       Algorithm 7                back_substitute    substitute.c
       Algorithm 8                choose_solutions   substitute.h

   The paper needs the last unknown to tell the roots apart, and no resultant to vanish. Where that
   fails, a second attempt repeats the method in random coordinates. */
#include "method/method.h"
#include "method/subresultant/substitute.h"

enum {
    MOST_TERMS = 2000,  /* of a resultant, which is formed anew at each prime */
    SCREEN_TERMS = 24,  /* the longest polynomial that is explained in full */
    FRACTION_BITS = 10, /* few residues of 31 bits are such small fractions by chance */
    CHANGE_BOUND = 1000 /* for the entries of the change of coordinates */
};

typedef enum { GIVEN_COORDINATES, RANDOM_COORDINATES, ATTEMPTS } attempt_t;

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
    bool ok = n <= TRIANGLE_MOST_UNKNOWNS ||
              context_fail(context, "it takes at most %d unknowns", TRIANGLE_MOST_UNKNOWNS);
    for (slong v = 1; ok && v < n; v++) {
        for (slong i = v; i < m; i++)
            degrees[i] *= degrees[v - 1];
        const double terms = poly_monomial_count((double)(n - v), degrees[m - 1]);
        if (degrees[m - 1] > TRIANGLE_HIGHEST_DEGREE || terms > MOST_TERMS)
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
    *state = (subresultant_t){.problem = *problem, .change = NEW(slong, n * n)};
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

static void change_back(points_t *points, const subresultant_t *state, const field_t *field)
{
    const slong n = points->variables;
    for (slong v = 1; v < n; v++)
        points_unshear(points, v, state->change + v * n, field);
}

/* What an attempt leaves behind, besides its points. */
typedef struct {
    triangle_t triangle;
    substitution_log_t route;
} working_t;

static void working_clear(working_t *working)
{
    triangle_clear(&working->triangle);
    substitution_log_clear(&working->route);
}

/* The paper from end to end. Initialises `working`. False if a resultant vanishes identically. */
static bool solve_modulo(points_t *points, working_t *working, const subresultant_t *state,
                         attempt_t attempt, const field_t *field, random_t *random)
{
    const bool changed = attempt == RANDOM_COORDINATES;
    *working = (working_t){0};
    triangle_init(&working->triangle, changed ? &state->changed : state->problem.system, field);
    if (!triangularize(&working->triangle, changed ? PAIR_WITH_SUMS : PAIR_BY_DEGREE, random))
        return false;
    back_substitute(points, &working->route, &working->triangle);
    if (changed)
        change_back(points, state, field);
    choose_solutions(points, state->problem.system, field);
    return true;
}

static bool image(points_t *points, const void *data, int attempt, const field_t *field,
                  const ulong *form, random_t *random)
{
    working_t working;
    (void)form;
    const bool ok = solve_modulo(points, &working, data, (attempt_t)attempt, field, random);
    working_clear(&working);
    return ok;
}

/* Coefficients that are small fractions show as such; the others as residues. */
static void explain_member(const problem_t *problem, const triangle_t *triangle, slong v)
{
    const nmod_mpoly_struct *tilde = triangle->levels[v].tilde;
    const nmod_t mod = triangle->ring->mod;
    poly_t f = {0};
    fmpz_t residue, modulus;
    fmpz_init(residue);
    fmpz_init_set_ui(modulus, mod.n);
    for (slong t = 0; t < tilde->length; t++) {
        fmpq *c = triangle_push_monomial(&f, tilde, t, triangle)->re;
        fmpz_set_ui(residue, nmod_div(tilde->coeffs[t], tilde->coeffs[0], mod));
        if (!fmpq_reconstruct_fmpz(c, residue, modulus) || fmpq_height_bits(c) > FRACTION_BITS)
            fmpq_set_ui(c, fmpz_get_ui(residue), 1);
    }
    method_explain_poly(problem->context, &f, problem->system);
    poly_clear(&f);
    fmpz_clear(residue);
    fmpz_clear(modulus);
}

static void name_source(text_t *text, const problem_t *problem, slong v, slong index)
{
    text_truncate(text, 0);
    if (index > 0)
        text_printf(text, "R_{%s,%ld}", problem_name(problem, v), index);
    else
        text_printf(text, "an equation of level %ld", v + 1);
}

static void explain_working(const problem_t *problem, const working_t *working)
{
    const triangle_t *triangle = &working->triangle;
    const substitution_log_t *route = &working->route;
    text_t source = {0};
    for (slong v = 0; v < triangle->variables; v++) {
        const level_t *level = triangle->levels + v;
        name_source(&source, problem, v, level->index);
        context_explain(problem->context, "level %ld: degree %ld in %s, %ld terms%s%s", v + 1,
                        nmod_mpoly_degree_si(level->tilde, v, triangle->ring),
                        problem_name(problem, v), level->tilde->length,
                        level->index > 0 ? ", the subresultant " : "",
                        level->index > 0 ? text_string(&source) : "");
        if (level->tilde->length <= SCREEN_TERMS)
            explain_member(problem, triangle, v);
    }
    for (slong k = 0; k < route->length; k++) {
        const substitution_step_t *step = route->steps + k;
        name_source(&source, problem, step->variable, step->index);
        context_explain(problem->context, "back-substitution: %s from %s at %ld candidate%s",
                        problem_name(problem, step->variable), text_string(&source),
                        step->candidates, step->candidates == 1 ? "" : "s");
    }
    context_explain(problem->context, "%ld candidates, %ld of them extraneous", route->candidates,
                    route->candidates - problem->census->distinct);
    text_clear(&source);
}

/* False, after saying why, if the attempt does not find all the roots. */
static bool explain_attempt(const subresultant_t *state, attempt_t attempt, const field_t *field)
{
    const problem_t *problem = &state->problem;
    context_t *context = problem->context;
    const char *where = attempt == GIVEN_COORDINATES ? "in the given coordinates"
                                                     : "after a random change of coordinates";
    working_t working;
    points_t points;
    points_init(&points, problem->system->variables, field->mod);
    const bool triangular =
        solve_modulo(&points, &working, state, attempt, field, &context->random);
    const bool complete = triangular && points_count(&points) == problem->census->distinct;
    if (complete) {
        context_explain(context, "triangular system modulo %lu, %s:", field->mod.n, where);
        explain_working(problem, &working);
    } else if (triangular) {
        context_explain(context, "%s, back-substitution tells only %ld of %ld roots apart", where,
                        points_count(&points), problem->census->distinct);
    } else {
        context_explain(context, "%s, a resultant vanishes identically", where);
    }
    points_clear(&points);
    working_clear(&working);
    return complete;
}

static void explain(void *data)
{
    const subresultant_t *state = data;
    const field_t field = field_draw(state->problem.system, &state->problem.context->random);
    if (!explain_attempt(state, GIVEN_COORDINATES, &field))
        explain_attempt(state, RANDOM_COORDINATES, &field);
}

const method_t METHOD_SUBRESULTANT = {.name = "subresultant",
                                      .finite_only = true,
                                      .prepare = prepare,
                                      .clear = clear,
                                      .attempts = ATTEMPTS,
                                      .image = image,
                                      .explain = explain};
