/* The univariate representation of a generic fibre, held to the points of a fibre solved apart. */
#include "component/shape.h"
#include "support.h"

typedef struct {
    const char *text;
    const char *fixed; /* a letter for each name: u unknown, f fixed unknown, p parameter */
    slong count;       /* of isolated points */
    slong variable;    /* -1 for a form */
} case_t;

/* Allows just what is needed each time, so that the shaper pauses wherever it can. */
static work_status run_in_instalments(shaper_t *shaper)
{
    account_t account = {0};
    work_status status;
    while ((status = shaper_advance(shaper, &account)) == WORK_PAUSED) {
        CHECK(account.needed > account.allowed, "a pause asks for more");
        account.allowed = account.needed;
    }
    return status;
}

static void coefficient_at(nmod_poly_t value, const points_t *points, const fmpz_mpoly_t f,
                           slong variable, const space_t *space)
{
    fmpz_mpoly_t slope;
    fmpz_mpoly_init(slope, space->ring);
    fmpz_mpoly_derivative(slope, f, variable, space->ring);
    points_evaluate_mpoly(value, points, slope, space);
    fmpz_mpoly_clear(slope, space->ring);
}

/* Sets the points from the equations alone. False if a denominator vanishes at one. */
static bool solve_lemma(points_t *points, const shape_lemma_t *lemma, const fibration_t *fibration,
                        const field_t *field, random_t *random)
{
    const space_t *space = fibration->space;
    const fmpz_mpoly_struct *equation = lemma->equations.items;
    nmod_poly_t n, d;
    nmod_poly_init_mod(n, field->mod);
    nmod_poly_init_mod(d, field->mod);
    for (slong j = 0; j < space->unit; j++)
        if (fibration->fixed[j])
            nmod_poly_set_coeff_ui(points->x + j, 0, random_below(random, field->mod.n));
    nmod_poly_set_coeff_ui(points->x + space->unit, 0, field->unit);
    nmod_poly_set_coeff_ui(points->x + lemma->variable, 1, 1);
    nmod_poly_zero(points->f);
    nmod_poly_set_coeff_ui(points->f, space_degree(equation, lemma->variable, space) + 2, 1);
    points_evaluate_mpoly(n, points, equation++, space);
    nmod_poly_make_monic(points->f, n);
    nmod_poly_rem(points->x + lemma->variable, points->x + lemma->variable, points->f);
    bool ok = nmod_poly_is_squarefree(points->f);
    for (slong j = 0; ok && j < space->unit; j++) {
        if (fibration->fixed[j] || j == lemma->variable)
            continue;
        coefficient_at(d, points, equation, j, space);
        points_evaluate_mpoly(n, points, equation++, space);
        nmod_poly_neg(n, n);
        ok = nmod_poly_invmod(d, d, points->f) || points_count(points) == 1;
        nmod_poly_mulmod(points->x + j, n, d, points->f);
    }
    nmod_poly_clear(n);
    nmod_poly_clear(d);
    return ok && equation == lemma->equations.items + lemma->equations.length;
}

static void check_lemma(const shape_lemma_t *lemma, const fibration_t *fibration, const case_t *c,
                        random_t *random)
{
    const space_t *space = fibration->space;
    const field_t field = field_draw(fibration->view, random);
    CHECK(lemma->variable == (c->variable < 0 ? space->spare : c->variable), "%s", c->text);
    points_t points;
    points_init(&points, space->variables, field.mod);
    CHECK(solve_lemma(&points, lemma, fibration, &field, random), "%s", c->text);
    for (slong j = space->unit; j < space->variables; j++)
        nmod_poly_zero(points.x + j);
    points_keep_solutions(&points, fibration->view, &field);
    ulong *form = field_random_vector(&field, space->variables, random);
    CHECK(points_count(&points) == c->count &&
              points_count_values(&points, form, random) == c->count,
          "%s has %ld points", c->text, points_count(&points));
    flint_free(form);
    points_clear(&points);
}

static work_status check_case(const case_t *c, double memory, random_t *random)
{
    system_t system;
    parse_system(&system, c->text);
    const slong unknowns = (slong)strcspn(c->fixed, "p");
    space_t space;
    space_init(&space, unknowns, system.variables - unknowns);
    bool *fixed = NEW(bool, system.variables);
    for (slong j = 0; j < system.variables; j++)
        fixed[j] = c->fixed[j] != 'u';
    const fibration_t fibration = {.space = &space, .view = &system, .fixed = fixed};
    context_t context;
    context_init(&context, random_next(random));
    context.memory = memory;
    shaper_t *shaper = shaper_new(&fibration, &context);
    const work_status status = run_in_instalments(shaper);
    if (status == WORK_DONE)
        check_lemma(shaper_result(shaper), &fibration, c, random);
    shaper_free(shaper);
    context_clear(&context);
    flint_free(fixed);
    space_clear(&space);
    system_clear(&system);
    return status;
}

static void check_cases(const case_t *cases, random_t *random)
{
    for (const case_t *c = cases; c->text; c++)
        CHECK(check_case(c, 1e9, random) == WORK_DONE, "%s", c->text);
}

static void test_no_fixed_name(random_t *random)
{
    static const case_t CASES[] = {
        {"vars x\n(x^2 - 2)^2*(3*x - 1)", "u", 3, 0},
        {"vars x, y\n3*x + y - 1\nx - 5*y", "uu", 1, 1},
        {"vars x, y\nx^2 + y^2 - 5\nx*y - 2", "uu", 4, 1},
        {"vars x, y\nx^2 - y\ny^2 - 3", "uu", 4, 0},
        {"vars x, y, z\nx^2 - 2\ny^2 - 3\nz - 1", "uuu", 4, -1},
        {"vars x, y\nx^2 - I*y\ny^2 + x - 2 - 3*I", "uu", 4, 1},
        {"vars x, y\n(x^2 - 2)^2\n(y - x)^3", "uu", 2, 1},
        {"vars x, y\n(x - y)*(x^2 - 2)\n(x - y)*(y - 3)", "uu", 2, 0},
        {"vars a, b, c, d, e\na + b + c + d + e\na*b + b*c + c*d + d*e + e*a\n"
         "a*b*c + b*c*d + c*d*e + d*e*a + e*a*b\n"
         "a*b*c*d + b*c*d*e + c*d*e*a + d*e*a*b + e*a*b*c\na*b*c*d*e - 1",
         "uuuuu", 70, -1},
        {0}};
    check_cases(CASES, random);
}

static void test_fixed_names(random_t *random)
{
    static const case_t CASES[] = {
        {"vars x, a, b, c\na*x^2 + b*x + c", "uppp", 2, 0},
        {"vars x, y, a, b, c, d\na*x + b*y - 1\nc*x + d*y - 2", "uupppp", 1, 1},
        {"vars x, y, z\nx^2 + y^2 + z^2 - 1\nx*y - z", "ufu", 2, 2},
        {"vars x, y, a, b\na*x^2 - 1\nb*y^2 - a", "uupp", 4, -1},
        {"vars x, y, a\n(a + I)*x^2 - y\ny^2 + I*a*x - 2", "uup", 4, 1},
        {"vars x, y, a, b\n(b*x^2 - a)^2\n(y - a*x)^2", "uupp", 2, 1},
        {"vars x, y, a\n(x - y)*(a*x^2 - 2)\n(x - y)*(y - a^40)", "uup", 2, 0},
        {"vars x, y, a\nx^2 - 2\ny - x", "uup", 2, 1},
        {"vars x, y, z, a, b, c\nx^2 + y^2 - a*x*y - 1\nx^2 + z^2 - b*x*z - 2\n"
         "y^2 + z^2 - c*y*z - 3",
         "uuuppp", 8, 2},
        {0}};
    check_cases(CASES, random);
}

/* The view has an unknown x, a parameter a, and the inverse t of x. */
static void check_guarded(const char *text, bool free, const char *expected, random_t *random)
{
    system_t system;
    parse_system(&system, text);
    space_t space;
    space_init(&space, 1, 1);
    context_t context;
    context_init(&context, random_next(random));
    const fibration_t fibration = {.space = &space, .view = &system, .fixed = (bool[]){free, true}};
    shaper_t *shaper = shaper_new(&fibration, &context);
    CHECK(run_in_instalments(shaper) == WORK_DONE, "%s", text);
    const polys_t *equations = &shaper_result(shaper)->equations;
    fmpz_mpoly_t f;
    fmpz_mpoly_init(f, space.ring);
    fmpz_mpoly_set_str_pretty(f, expected, (const char *[]){"x", "a", "I", "s", "w"}, space.ring);
    CHECK(equations->length == 1 && fmpz_mpoly_equal(equations->items, f, space.ring), "%s", text);
    fmpz_mpoly_clear(f, space.ring);
    shaper_free(shaper);
    context_clear(&context);
    space_clear(&space);
    system_clear(&system);
}

static void test_guards(random_t *random)
{
    check_guarded("vars x, a, t\nx*(3*x^2 - a)\nx*t - 1", false, "3*x^2-a", random);
    check_guarded("vars x, a, t\nx*t - 1", true, "s", random);
}

/* The polynomial has 12870 terms. */
static void test_memory(random_t *random)
{
    const case_t c = {"vars x, y, a, b, c, d, e, f, g, h\nx - (1 + a + b + c + d + e + f + g + h)\n"
                      "y - x^8",
                      "uupppppppp", 1, 1};
    CHECK(check_case(&c, 1e5, random) == WORK_EXHAUSTED, "%s", c.text);
}

const test_t TESTS[] = {{"no fixed name", test_no_fixed_name},
                        {"fixed names", test_fixed_names},
                        {"guards", test_guards},
                        {"memory", test_memory},
                        {0}};
