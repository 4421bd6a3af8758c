/* The back end that solves a system by subresultants: it makes the system triangular, and
   substitutes back.

   G. McNaughton, "Solving polynomial systems using subresultants", 2024, modulo a prime:

       Definition 2               subresultant     chain.c
       Definition 4, Algorithm 6  cases_search     cases.c; as printed, in triangle.c
       Algorithms 7 and 8         back_substitute  substitute.c

   At a first prime, the survey tries strategies until their cases have given all the roots that the
   census counts. The other primes enter only the cases that gave some. */
#include "method/method.h"
#include "method/subresultant/cases.h"
#include "method/subresultant/triangle.h"
#include "modular/parameter.h"

#include <float.h>

enum {
    SCREEN_TERMS = 24,  /* the longest polynomial that is explained in full */
    SCREEN_CASES = 4,   /* the triangular systems that are explained */
    FRACTION_BITS = 10, /* few residues of 31 bits are such small fractions by chance */
    MOST_UNKNOWNS = 100,
    SMALL_TERMS = 2000, /* see is_small */
    ALL_DETOURS = 1000,
    ROUNDS = 3,
    ROUND_GROWTH = 6,
    MANY_ROOTS = 4096 /* see is_hopeless */
};

/* Counted work, in about nanoseconds: of a strategy in the first round, and of all primes. */
static const double FIRST_ALLOWANCE = 1.5e7, MOST_WORK = 2e10;

typedef struct {
    uint64_t order;
    bool changes_coordinates, mixes;
} strategy_t;

/* The last is the slowest, and copes with the most degenerate systems. */
static const strategy_t STRATEGIES[] = {{.order = 0},
                                        {.order = 1},
                                        {.order = 2},
                                        {.order = 3},
                                        {.changes_coordinates = true},
                                        {.changes_coordinates = true, .mixes = true}};
enum { STRATEGY_COUNT = sizeof STRATEGIES / sizeof *STRATEGIES };

typedef struct {
    problem_t problem;
    uint64_t *wanted; /* the names of the cases that have roots */
    slong length, capacity;
} subresultant_t;

/* The work at one prime. */
typedef struct {
    const subresultant_t *state;
    const field_t *field;
    triangle_t given; /* its first level holds the equations */
    ulong *change;    /* x = change y, or NULL */
    points_t *points;
    slong cases;
    /* For the survey alone: */
    subresultant_t *learner;
    ulong *form;
    nmod_poly_t
        missing; /* its roots are the form's values at the roots not yet found; 0 at first */
    bool has_failed;
} pass_t;

/* Returns the equations in random coordinates, or NULL if they would be too long. */
static nmod_mpoly_struct *change_coordinates(pass_t *pass, case_search_t *search)
{
    const system_t *system = pass->state->problem.system;
    const slong n = system->variables;
    double work = 0;
    for (slong i = 0; i < system->length; i++)
        work += 100 * (double)system->polys[i].length *
                poly_monomial_count((double)n, (double)poly_degree(system->polys + i));
    if (work > search->allowance) {
        search->is_partial = true;
        return NULL;
    }
    search->allowance -= work;
    pass->change = field_random_vector(pass->field, n * n, search->random);
    nmod_mpoly_struct *out = NEW(nmod_mpoly_struct, system->length);
    nmod_mpoly_struct *forms = NEW(nmod_mpoly_struct, n + 1), **list = NEW(nmod_mpoly_struct *, n);
    for (slong j = 0; j <= n; j++)
        nmod_mpoly_init(forms + j, search->ring);
    for (slong j = 0; j < n * n; j++) {
        nmod_mpoly_struct *form = list[j / n] = forms + j / n;
        nmod_mpoly_gen(forms + n, j % n, search->ring);
        nmod_mpoly_scalar_addmul_ui(form, form, forms + n, pass->change[j], search->ring);
    }
    for (slong i = 0; i < system->length; i++) {
        nmod_mpoly_init(out + i, search->ring);
        nmod_mpoly_compose_nmod_mpoly(out + i, pass->given.levels->h + i, list, search->ring,
                                      search->ring);
    }
    for (slong j = 0; j <= n; j++)
        nmod_mpoly_clear(forms + j, search->ring);
    flint_free(forms);
    flint_free((void *)list);
    return out;
}

static void change_back(points_t *points, const pass_t *pass)
{
    const slong n = points->variables;
    if (!pass->change)
        return;
    nmod_poly_struct *x = nmod_poly_vec_init(n, pass->field->mod);
    for (slong j = 0; j < n; j++)
        points_form(x + j, points, pass->change + j * n);
    nmod_poly_vec_clear(points->x, n);
    points->x = x;
}

static void run_strategy(pass_t *pass, case_search_t *search, slong s)
{
    const slong length = pass->state->problem.system->length;
    search->ring = pass->given.ring;
    search->context = pass->state->problem.context;
    search->owner = pass;
    search->order = STRATEGIES[s].order;
    search->mixes = STRATEGIES[s].mixes;
    search->cleans = !search->mixes;
    if (!cases_wants(search, s))
        return;
    if (!STRATEGIES[s].changes_coordinates) {
        cases_search(search, pass->given.levels->h, length, s);
        return;
    }
    nmod_mpoly_struct *changed = change_coordinates(pass, search);
    if (!changed)
        return;
    cases_search(search, changed, length, s);
    for (slong i = 0; i < length; i++)
        nmod_mpoly_clear(changed + i, search->ring);
    flint_free(changed);
    flint_free(pass->change);
    pass->change = NULL;
}

/* The census waits until it is needed, so that a system that is too large is refused without it. */
static bool ask_census(pass_t *pass)
{
    const problem_t *problem = &pass->state->problem;
    if (pass->missing->length > 0 || pass->has_failed)
        return !pass->has_failed;
    classes_t classes = {0};
    pass->has_failed = !census_count(problem->census) || !census_classify(problem->census);
    bool ok = !pass->has_failed && problem->census->distinct == 0;
    for (int trial = 0; !ok && !pass->has_failed && trial < CENSUS_MOST_PRIMES; trial++) {
        classes_clear(&classes);
        classes = (classes_t){0};
        flint_free(pass->form);
        random_t *random = &problem->context->random;
        pass->form = field_random_vector(pass->field, problem->system->variables, random);
        ok = census_classes_at(&classes, problem->census, pass->field, pass->form, random) &&
             census_matches(problem->census, &classes);
    }
    if (!ok && !pass->has_failed)
        pass->has_failed = !context_fail(problem->context, CENSUS_CONTRADICTED);
    nmod_poly_one(pass->missing);
    for (slong k = 0; ok && k < classes.length; k++)
        nmod_poly_mul(pass->missing, pass->missing, classes.sets[k].f);
    classes_clear(&classes);
    return ok;
}

static void note_case(case_search_t *search, points_t *points, const case_level_t *last,
                      slong candidates)
{
    pass_t *pass = search->owner;
    subresultant_t *state = pass->learner;
    (void)last;
    (void)candidates;
    change_back(points, pass);
    if (ask_census(pass) && pass->missing->length > 1 &&
        points_reparametrise(points, pass->form, search->random)) {
        points_keep_zeros(points, pass->missing);
        nmod_poly_div(pass->missing, pass->missing, points->f);
        RESERVE(state->wanted, state->capacity, state->length + search->depth);
        for (slong k = 0; points_count(points) > 0 && k < search->depth; k++)
            state->wanted[state->length++] = search->path[k];
    }
    search->is_done = pass->missing->length == 1;
}

static int by_size(const void *left, const void *right)
{
    const double *a = left, *b = right;
    return (*a > *b) - (*a < *b);
}

/* Whether even dense resultants, which multiply total degrees, stay small with all their extraneous
   factors. Such a system is never refused. */
static bool is_small(const system_t *system)
{
    const slong n = system->variables, m = system->length;
    double *degrees = NEW(double, m);
    for (slong i = 0; i < m; i++)
        degrees[i] = (double)poly_degree(system->polys + i);
    qsort(degrees, m, sizeof *degrees, by_size);
    bool ok = true;
    for (slong v = 1; ok && v < n; v++) {
        for (slong i = v; i < m; i++)
            degrees[i] *= degrees[v - 1];
        ok = degrees[m - 1] <= TRIANGLE_HIGHEST_DEGREE &&
             poly_monomial_count((double)(n - v), degrees[m - 1]) <= SMALL_TERMS;
    }
    flint_free(degrees);
    return ok;
}

/* Most roots lie where few leading coefficients vanish, so those cases come first. */
static void try_strategy(pass_t *pass, slong s, double allowance)
{
    static const slong DETOURS[] = {0, 1, ALL_DETOURS};
    subresultant_t *state = pass->learner;
    case_search_t search = {
        .random = &state->problem.context->random, .allowance = allowance, .found = note_case};
    for (int k = 0; k < 3 && pass->missing->length != 1 && !search.is_partial; k++) {
        search.detours = DETOURS[k];
        run_strategy(pass, &search, s);
        if (!search.is_partial)
            ask_census(pass);
    }
}

/* The last round costs most of the work. It is not spent where the degrees allow far more roots
   than could be lifted, and no case has yet been finished. */
static bool is_hopeless(const pass_t *pass, int round)
{
    const system_t *system = pass->state->problem.system;
    double bound = 1;
    for (slong i = 0; i < FLINT_MIN(system->length, system->variables); i++)
        bound *= (double)poly_degree(system->polys + i);
    return round == ROUNDS - 1 && pass->missing->length == 0 && bound >= MANY_ROOTS;
}

/* Whether the cases that it notes have all the roots. */
static bool survey(subresultant_t *state, bool small)
{
    const problem_t *problem = &state->problem;
    const field_t field = field_draw(problem->system, &problem->context->random);
    pass_t pass = {.state = state, .learner = state, .field = &field};
    triangle_init(&pass.given, problem->system, &field);
    nmod_poly_init_mod(pass.missing, field.mod);
    double allowance = FIRST_ALLOWANCE;
    for (int round = 0; round < ROUNDS && !is_hopeless(&pass, round); round++) {
        for (slong s = 0; s < STRATEGY_COUNT - !small; s++)
            try_strategy(&pass, s, s == 0 ? 3 * allowance : allowance);
        allowance *= ROUND_GROWTH;
    }
    if (small) {
        try_strategy(&pass, 0, DBL_MAX);
        try_strategy(&pass, STRATEGY_COUNT - 1, DBL_MAX);
    }
    const bool ok = pass.missing->length == 1 && !pass.has_failed;
    if (!ok && !pass.has_failed && context_may_continue(problem->context))
        context_fail(problem->context,
                     "its resultants grow too large in every order that is tried");
    nmod_poly_clear(pass.missing);
    flint_free(pass.form);
    triangle_clear(&pass.given);
    return ok;
}

static void gather_case(case_search_t *search, points_t *points, const case_level_t *last,
                        slong candidates)
{
    const pass_t *pass = search->owner;
    (void)last;
    (void)candidates;
    change_back(points, pass);
    substitution_gather(pass->points, points, search->random);
}

/* Enters the cases that the survey noted, and returns the work. `search` has `found` and `random`.
 */
static double replay(points_t *points, const subresultant_t *state, const field_t *field,
                     case_search_t search)
{
    const double allowance = 1e15;
    pass_t pass = {.state = state, .field = field, .points = points};
    triangle_init(&pass.given, state->problem.system, field);
    search.allowance = allowance;
    search.detours = ALL_DETOURS;
    search.wanted = state->wanted;
    search.wanted_length = state->length;
    for (slong s = 0; s < STRATEGY_COUNT && state->length > 0; s++)
        run_strategy(&pass, &search, s);
    triangle_clear(&pass.given);
    return allowance - search.allowance;
}

static bool image(points_t *points, const void *data, int attempt, const field_t *field,
                  const ulong *form, random_t *random)
{
    (void)attempt;
    (void)form;
    replay(points, data, field, (case_search_t){.random = random, .found = gather_case});
    return true;
}

/* By the arithmetic Bezout theorem, each root adds to the height about the bits of each equation
   over its degree. A prime gives 15 bits of a fraction. */
static double estimate_primes(const problem_t *problem)
{
    double bits = 0;
    for (slong i = 0; i < problem->system->length; i++) {
        const poly_t *f = problem->system->polys + i;
        slong most = 0;
        for (slong t = 0; t < f->length; t++)
            most = FLINT_MAX(most, number_bits(&f->terms[t].coefficient));
        bits += (double)most / (double)poly_degree(f);
    }
    return 4 + (double)problem->census->distinct * bits / 15;
}

static bool check_work(const subresultant_t *state)
{
    const problem_t *problem = &state->problem;
    random_t *random = &problem->context->random;
    const field_t field = field_draw(problem->system, random);
    points_t points;
    points_init(&points, problem->system->variables, field.mod);
    const double primes = estimate_primes(problem), count = (double)problem->census->distinct;
    const double work =
        replay(&points, state, &field, (case_search_t){.random = random, .found = gather_case});
    points_clear(&points);
    /* Complex coefficients take an image for each square root of -1. */
    const double images = system_is_real(problem->system) ? primes : 2 * primes;
    return (work + count * count * count) * images <= MOST_WORK ||
           context_fail(problem->context,
                        "its resultants are too large to be formed at about %.0f primes", primes);
}

static void clear(void *data)
{
    subresultant_t *state = data;
    flint_free(state->wanted);
    flint_free(state);
}

static void *prepare(const problem_t *problem)
{
    if (problem->system->variables > MOST_UNKNOWNS) {
        context_fail(problem->context, "it takes at most %d unknowns", MOST_UNKNOWNS);
        return NULL;
    }
    subresultant_t *state = NEW(subresultant_t, 1);
    state->problem = *problem;
    const bool small = is_small(problem->system);
    if (survey(state, small) && (small || check_work(state)))
        return state;
    clear(state);
    return NULL;
}

/* Coefficients that are small fractions show as such; the others as residues. */
static void explain_member(const pass_t *pass, const nmod_mpoly_t member)
{
    const problem_t *problem = &pass->state->problem;
    const nmod_t mod = pass->field->mod;
    poly_t f = {0};
    fmpz_t residue, modulus;
    fmpz_init(residue);
    fmpz_init_set_ui(modulus, mod.n);
    for (slong t = 0; t < member->length; t++) {
        fmpq *c = triangle_push_monomial(&f, member, t, &pass->given)->re;
        fmpz_set_ui(residue, nmod_div(member->coeffs[t], member->coeffs[0], mod));
        if (!fmpq_reconstruct_fmpz(c, residue, modulus) || fmpq_height_bits(c) > FRACTION_BITS)
            fmpq_set_ui(c, fmpz_get_ui(residue), 1);
    }
    method_explain_poly(problem->context, &f, problem->system);
    poly_clear(&f);
    fmpz_clear(residue);
    fmpz_clear(modulus);
}

/* Explains a level after those above it, and returns its number. */
static slong explain_level(const pass_t *pass, const case_level_t *level)
{
    const problem_t *problem = &pass->state->problem;
    const slong number = level->above ? explain_level(pass, level->above) + 1 : 1;
    const char *name = problem_name(problem, level->variable);
    const bool has_first =
        nmod_mpoly_degree_si(level->first, level->variable, pass->given.ring) > 0;
    const nmod_mpoly_struct *member = has_first ? level->first : level->equations->poly;
    text_t source = {0};
    if (has_first)
        text_printf(&source, ", the subresultant R_{%s,1}", name);
    context_explain(problem->context, "level %ld: degree %ld in %s, %ld terms%s", number,
                    nmod_mpoly_degree_si(member, level->variable, pass->given.ring), name,
                    member->length, text_string(&source));
    text_clear(&source);
    if (member->length <= SCREEN_TERMS)
        explain_member(pass, member);
    if (level->length > 1 && level->highest > 1)
        context_explain(problem->context, "at some candidates, a gcd of degree %ld gives %s",
                        level->highest, name);
    return number;
}

static void explain_case(case_search_t *search, points_t *points, const case_level_t *last,
                         slong candidates)
{
    pass_t *pass = search->owner;
    if (++pass->cases == SCREEN_CASES + 1)
        context_explain(search->context, "more triangular systems follow");
    if (pass->cases > SCREEN_CASES)
        return;
    context_explain(
        search->context, "triangular system %ld modulo %lu, %s:", pass->cases, pass->field->mod.n,
        pass->change ? "after a random change of coordinates" : "in the given coordinates");
    explain_level(pass, last);
    context_explain(search->context, "back-substitution: %ld candidate%s, %ld solution%s",
                    COUNTED(candidates), COUNTED(points_count(points)));
}

static void explain(void *data)
{
    const subresultant_t *state = data;
    random_t *random = &state->problem.context->random;
    const field_t field = field_draw(state->problem.system, random);
    replay(NULL, state, &field, (case_search_t){.random = random, .found = explain_case});
}

const method_t METHOD_SUBRESULTANT = {.name = "subresultant",
                                      .prepare = prepare,
                                      .clear = clear,
                                      .attempts = 1,
                                      .image = image,
                                      .explain = explain};
