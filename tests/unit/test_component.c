/* Components against those that a system was built from, and against the roots for given values. */
#include "component/component.h"
#include "component/factor.h"
#include "support.h"

enum { CASES = 40, MOST_PLANTED = 3 };

/* The dimension and degree of each component, as in "1:2 0:1". */
static void describe(text_t *text, const components_t *components)
{
    for (slong k = 0; k < components->length; k++)
        text_printf(text, "%s%ld:%ld", k ? " " : "", components->items[k].dimension,
                    components->items[k].degree);
}

static void decompose(components_t *components, model_t *model, const char *text, slong parameters,
                      random_t *random)
{
    context_t context;
    parse_input(model, text);
    context_init(&context, random_next(random));
    CHECK(components_init(components, model, parameters, &context), "%s", text);
    context_clear(&context);
}

static void known_decompositions(random_t *random)
{
    static const struct {
        const char *text;
        slong parameters;
        const char *components;
    } CASES_BY_HAND[] = {
        {"vars x; x^4 = 1", 0, "0:1 0:1 0:2"},
        {"vars x; I*x^4 = I", 0, "0:1 0:1 0:1 0:1"},
        {"vars x, y; x^2 = 2; y^2 = 2", 0, "0:2 0:2"},
        {"vars x, y; x^2 = 2; y^2 = 3", 0, "0:4"},
        {"vars x, y; x^2 = 2; y^2 = 1 + x", 0, "0:4"},
        {"vars x, y, z; x^2 = 2; y^2 = 3; z^2 = 6", 0, "0:4 0:4"},
        {"vars x, y, a; x^2 = a; y^2 = 4a", 1, "0:2 0:2"},
        {"vars x, y, a; x^3 = a; y^3 = a", 1, "0:3 0:6"},
        {"vars x, y; x^2 + y^2", 0, "1:2"},
        {"vars x, y; I*x^2 + I*y^2", 0, "1:1 1:1"},
        {"vars x, y; x^2; x*y", 0, "1:1"},
        {"vars x, y; (x - y)^3*(x - 1); (x - y)^2*(y - 2)", 0, "1:1 0:1"},
        {"vars x, y, z; x*y; x*z", 0, "2:1 1:1"},
        {"vars x, y, z; x*y; x*z; x != 0", 0, "1:1"},
        {"vars x, y, z; x*z = y^2; y = x^2; z = x*y", 0, "1:3"},
        {"vars x, y; x*(x - 1)/y = 0; y^2 = x", 0, "0:1 0:1"},
        {"vars x; x^105 = 1", 0, "0:1 0:2 0:4 0:6 0:8 0:12 0:24 0:48"},
        {"vars x, y; x^4 + 1; y^4 + 1", 0, "0:4 0:4 0:4 0:4"},
        {"vars x, y, a; x^5 = a; y^5 = 32a", 1, "0:5 0:20"},
        {"vars x, y, z, u, v; x^2 = 2; y^2 = 3; z^2 = 5; u^2 = 7; v^2 = 30", 0, "0:16 0:16"},
        {"vars x, y, z; x^3 = 2; y^3 = 3; z^3 = 6", 0, "0:9 0:18"},
        {"vars x, y; x = x", 0, "2:1"},
        {"vars x, a; x = 1; x = a", 1, ""}};
    for (size_t k = 0; k < sizeof CASES_BY_HAND / sizeof *CASES_BY_HAND; k++) {
        model_t model;
        components_t components;
        text_t found = {0};
        decompose(&components, &model, CASES_BY_HAND[k].text, CASES_BY_HAND[k].parameters, random);
        describe(&found, &components);
        CHECK(strcmp(text_string(&found), CASES_BY_HAND[k].components) == 0, "%s: %s",
              CASES_BY_HAND[k].text, text_string(&found));
        text_clear(&found);
        components_clear(&components);
        model_clear(&model);
    }
}

/* A prime ideal in x1, x2, x3. The first generator is x1^degree = x2 + constant for a surface, and
   otherwise Eisenstein's x1^degree = 2 (odd); the others are linear. Constants differ by component,
   so that none lies in another. */
typedef struct {
    slong dimension, degree;
    text_t generators[3];
} planted_t;

static void plant(planted_t *planted, slong number, random_t *random)
{
    *planted = (planted_t){.dimension = (slong)random_below(random, 3),
                           .degree = 1 + (slong)random_below(random, 3)};
    const slong odd = 1001 + 202 * number + 2 * (slong)random_below(random, 100);
    if (planted->dimension == 2) {
        text_printf(planted->generators, "(x1^%ld - x2 - %ld*x3 - %ld)", planted->degree,
                    random_signed(random, 3), odd);
        return;
    }
    text_printf(planted->generators, "(x1^%ld - %ld)", planted->degree, 2 * odd);
    text_printf(planted->generators + 1, "(x2 - %ld*x1 - %ld*x3 - %ld)", random_signed(random, 3),
                random_signed(random, 3), 7 * odd);
    text_printf(planted->generators + 2, "(x3 - %ld*x1 - %ld)", random_signed(random, 3), number);
}

/* The product of the ideals, with one of them squared now and then. */
static void add_products(text_t *text, const planted_t *planted, slong count, random_t *random)
{
    const bool squared = random_below(random, 4) == 0;
    slong products = 1;
    for (slong k = 0; k < count; k++)
        products *= 3 - planted[k].dimension;
    for (slong choice = 0; choice < products; choice++)
        for (slong k = 0, rest = choice; k < count; rest /= 3 - planted[k++].dimension)
            text_printf(text, "%s%s%s", k ? "*" : "\n",
                        planted[k].generators[rest % (3 - planted[k].dimension)].data,
                        squared && k == 0 ? "^2" : "");
}

static void planted_components(random_t *random)
{
    for (int c = 0; c < CASES; c++) {
        planted_t planted[MOST_PLANTED];
        const slong count = 1 + (slong)random_below(random, MOST_PLANTED);
        text_t text = {0};
        add_variables(&text, 3);
        for (slong k = 0; k < count; k++)
            plant(planted + k, k, random);
        add_products(&text, planted, count, random);
        model_t model;
        components_t components;
        decompose(&components, &model, text.data, 0, random);
        slong balance[3][4] = {{0}};
        for (slong k = 0; k < count; k++)
            balance[planted[k].dimension][planted[k].degree]++;
        for (slong k = 0; k < components.length; k++)
            CHECK(components.items[k].degree <= 3 &&
                      balance[components.items[k].dimension][components.items[k].degree]-- > 0,
                  "%s", text.data);
        CHECK(components.length == count, "%s", text.data);
        for (slong k = 0; k < 3 * count; k++)
            text_clear(planted[k / 3].generators + k % 3);
        text_clear(&text);
        components_clear(&components);
        model_clear(&model);
    }
}

/* Sets the rows of the roots without their last two columns, which depend on the form. */
static void solve_to_points(text_t *points, const char *text)
{
    text_t out = {0};
    CHECK(solve_to_text(&out, text, "auto", 0), "%s", text);
    for (char *line = strchr(out.data, '\n') + 1, *end; (end = strchr(line, '\n'));
         line = end + 1) {
        slong length = end - line;
        for (int tabs = 0; tabs < 2; tabs += line[length] == '\t')
            length--;
        text_add_char(points, '\n');
        text_append(points, line, length);
    }
    text_add_char(points, '\n');
    text_clear(&out);
}

/* Adds the terms of g, which lacks the spare variable, to f. */
static void space_export(poly_t *f, const fmpz_mpoly_t g, const space_t *space)
{
    ulong *exponents = NEW(ulong, space->variables);
    int *narrow = NEW(int, space->unit);
    for (slong t = 0; t < g->length; t++) {
        fmpz_mpoly_get_term_exp_ui(exponents, g, t, space->ring);
        for (slong j = 0; j < space->unit; j++)
            narrow[j] = (int)exponents[j];
        number_t *coefficient = poly_push_exponents(f, narrow, space->unit);
        const ulong quarter_turns = exponents[space->unit] % 4;
        fmpz_mul_si(fmpq_numref(quarter_turns % 2 ? coefficient->im : coefficient->re),
                    g->coeffs + t, quarter_turns < 2 ? 1 : -1);
    }
    poly_normalise(f);
    flint_free(exponents);
    flint_free(narrow);
}

/* Each point of each component must be a root, and together they must be as many. */
static void compare_with_roots(const components_t *components, const model_t *model,
                               const char *start, const char *equations)
{
    text_t text = {0}, roots = {0};
    text_printf(&text, "%s%s", start, equations);
    solve_to_points(&roots, text.data);
    slong missing = -1;
    for (slong k = 0; k < roots.length; k++)
        missing += roots.data[k] == '\n';
    for (slong k = 0; k < components->length; k++) {
        const polys_t *list = &components->items[k].equations;
        text_t formulas = {0}, points = {0};
        text_add(&formulas, start);
        for (slong i = 0; i < list->length; i++) {
            poly_t f = {0};
            space_export(&f, list->items + i, &components->space);
            poly_to_text(&formulas, &f, model->names, "I");
            text_add_char(&formulas, '\n');
            poly_clear(&f);
        }
        solve_to_points(&points, formulas.data);
        for (char *line = strtok(points.data, "\n"); line; line = strtok(NULL, "\n"), missing--)
            CHECK(strstr(roots.data, line), "%s\n%s", text.data, formulas.data);
        text_clear(&formulas);
        text_clear(&points);
    }
    CHECK(missing == 0, "%s: %ld roots are missing", text.data, missing);
    text_clear(&text);
    text_clear(&roots);
}

static void formulas_agree_with_roots(random_t *random)
{
    for (int c = 0; c < CASES; c++) {
        const slong n = 1 + (slong)random_below(random, 3);
        text_t equations = {0}, family = {0}, start = {0};
        for (slong i = 0; i < n; i++) {
            add_random_poly(&equations, n, 1 + (slong)random_below(random, 2), 40, random);
            text_add(&equations, i % 2 ? " + b*" : c % 5 ? " + a*" : " + I*a*");
            add_random_poly(&equations, n, (slong)random_below(random, 2), 30, random);
            text_add_char(&equations, '\n');
        }
        add_variables(&family, n);
        text_printf(&family, ", a, b\n%s", equations.data);
        add_variables(&start, n);
        text_printf(&start, "\nlet a = %ld/1009\nlet b = %ld/1013\n", random_signed(random, 1000),
                    random_signed(random, 1000));
        model_t model;
        components_t components;
        decompose(&components, &model, family.data, 2, random);
        if (components.dimension <= 0)
            compare_with_roots(&components, &model, start.data, equations.data);
        components_clear(&components);
        model_clear(&model);
        text_clear(&equations);
        text_clear(&family);
        text_clear(&start);
    }
}

/* A few terms in the unknowns, with small coefficients. */
static void draw_sparse(fmpz_mpoly_t f, const space_t *space, random_t *random)
{
    ulong *exponents = NEW(ulong, space->variables);
    fmpz_mpoly_zero(f, space->ring);
    for (slong t = (slong)random_below(random, 4); t >= 0; t--) {
        for (slong j = 0; j < space->unknowns; j++)
            exponents[j] = random_below(random, 2) * random_below(random, 4);
        fmpz_mpoly_set_coeff_si_ui(f, random_signed(random, 6), exponents, space->ring);
    }
    flint_free(exponents);
}

static void factors_are_those_of_flint(random_t *random)
{
    space_t space;
    space_init(&space, 4, 0);
    for (int c = 0; c < 10 * CASES; c++) {
        const bool marks[] = {c & 1, c & 2, c & 4, c & 8, false, false, false};
        fmpz_mpoly_t f, g;
        fmpz_mpoly_factor_t expected;
        fmpz_mpoly_init(f, space.ring);
        fmpz_mpoly_init(g, space.ring);
        fmpz_mpoly_factor_init(expected, space.ring);
        fmpz_mpoly_one(f, space.ring);
        for (int k = 0; k <= c % 3; k++) {
            draw_sparse(g, &space, random);
            fmpz_mpoly_pow_ui(g, g, 1 + (random_below(random, 4) == 0), space.ring);
            fmpz_mpoly_mul(f, f, g, space.ring);
        }
        CHECK(fmpz_mpoly_factor(expected, f, space.ring), "case %d", c);
        polys_t found = {0};
        polys_include_factors_in(&found, f, marks, &space);
        slong marked = 0;
        for (slong k = 0; k < expected->num; k++) {
            bool is_marked = false;
            for (slong j = 0; j < space.unknowns; j++)
                is_marked |= marks[j] && space_degree(expected->poly + k, j, &space) > 0;
            bool is_found = false;
            for (slong i = 0; i < found.length; i++)
                is_found |= fmpz_mpoly_equal(found.items + i, expected->poly + k, space.ring);
            CHECK(is_found == is_marked, "case %d, factor %ld", c, k);
            marked += is_marked;
        }
        CHECK(found.length == marked, "case %d", c);
        polys_clear(&found, &space);
        fmpz_mpoly_factor_clear(expected, space.ring);
        fmpz_mpoly_clear(f, space.ring);
        fmpz_mpoly_clear(g, space.ring);
    }
    space_clear(&space);
}

const test_t TESTS[] = {{"factors are those of FLINT", factors_are_those_of_flint},
                        {"known decompositions", known_decompositions},
                        {"planted components come back", planted_components},
                        {"formulas agree with the roots", formulas_agree_with_roots},
                        {0}};
