#include "support.h"

#include "ideal/census.h"
#include "program/program.h"
#include "simplify/simplify.h"
#include "view/view.h"

static number_t *values_at(const model_t *model, const system_t *expressions, const number_t *x)
{
    number_t *values = number_vec_init(expressions->length);
    program_t program;
    program_init_values(&program, &model->graph, expressions);
    CHECK(program_evaluate_exactly(values, &program, x), "a pole");
    program_clear(&program);
    return values;
}

/* The unknowns that are left of a root x1, x2, ... solve the reduced model, and lead back to it. */
static void check_way_back(const model_t *reduced, const number_t *root, slong n)
{
    number_t *x = number_vec_init(reduced->graph.unknowns);
    for (slong j = 0; j < reduced->graph.unknowns; j++)
        number_set(x + j, root + strtol(reduced->names[j] + 1, NULL, 10) - 1);
    number_t *residuals = values_at(reduced, &reduced->equations, x);
    number_t *outputs = values_at(reduced, &reduced->outputs, x);
    for (slong i = 0; i < reduced->equations.length; i++)
        CHECK(number_is_zero(residuals + i), "equation %ld", i);
    CHECK(reduced->outputs.length == n, "%ld outputs", reduced->outputs.length);
    for (slong j = 0; j < n; j++)
        CHECK(number_equal(outputs + j, root + j), "output %ld of %ld", j, n);
    number_vec_clear(x, reduced->graph.unknowns);
    number_vec_clear(residuals, reduced->equations.length);
    number_vec_clear(outputs, reduced->outputs.length);
}

static void add_term(poly_t *f, slong node, int exponent, slong re, slong im)
{
    number_set_si(poly_push(f, &(power_t){.variable = (int32_t)node, .exponent = exponent}, 1), re,
                  im);
}

/* Adds the equation f = its value at the root. */
static void plant(model_t *model, poly_t *f, const number_t *root)
{
    const system_t one = {.variables = model->graph.unknowns, .polys = f, .length = 1};
    number_t *value = values_at(model, &one, root);
    number_neg(poly_push(f, NULL, 0), value);
    poly_normalise(f);
    system_push(&model->equations, f);
    number_vec_clear(value, 1);
}

static number_t *random_point(slong n, bool complex, random_t *random)
{
    number_t *point = number_vec_init(n);
    for (slong j = 0; j < n; j++)
        number_set_si(point + j, random_signed(random, 9), complex ? random_signed(random, 9) : 0);
    return point;
}

/* The linear equations are diagonally dominant, so independent, and some have parentheses. */
static void check_mostly_linear(slong n, slong left, slong width, bool complex, random_t *random)
{
    model_t model, reduced;
    model_init(&model, NULL, n);
    model_output_unknowns(&model);
    number_t *root = random_point(n, complex, random);
    for (slong i = 0; i < n; i++) {
        poly_t f = {0};
        for (slong k = 0; k < width; k++)
            add_term(&f, (slong)random_below(random, n), 1, random_signed(random, 9),
                     complex ? random_signed(random, 9) : 0);
        poly_normalise(&f);
        if (f.length > 0 && random_below(random, 2))
            add_term(&f, graph_add(&model.graph, NODE_SUM, &f), 1, -2, 0);
        add_term(&f, i, 1, 40 * width, 0);
        for (slong j = 0; j < left && i < left; j++)
            add_term(&f, j, 2, random_signed(random, 9), 0);
        plant(&model, &f, root);
    }
    CHECK(simplify_linear(&reduced, &model), "%ld unknowns", n);
    CHECK(reduced.graph.unknowns <= left && reduced.equations.length <= left, "%ld of %ld left",
          reduced.graph.unknowns, n);
    check_way_back(&reduced, root, n);
    for (slong j = 0; j < n && left == 0; j++)
        CHECK(poly_degree(reduced.outputs.polys + j) == 0, "output %ld is not a constant", j);
    number_vec_clear(root, n);
    model_clear(&reduced);
    model_clear(&model);
}

static void planted_linear(random_t *random)
{
    for (int trial = 0; trial < 120; trial++) {
        const slong left = (slong)random_below(random, 4);
        const slong n = 2 * left + 1 + (slong)random_below(random, 30);
        check_mostly_linear(n, left, trial % 3 ? 3 : n, trial % 2, random);
    }
}

/* Whether these are the polynomials of a text, each up to a factor. */
static bool is_system(const system_t *system, const char *text)
{
    system_t expected;
    parse_system(&expected, text);
    bool same = system->length == expected.length && system->variables == expected.variables;
    for (slong i = 0; same && i < system->length; i++) {
        poly_t own = {0};
        poly_set(&own, system->polys + i);
        poly_scale(&own, &expected.polys[i].terms->coefficient);
        poly_scale(expected.polys + i, &system->polys[i].terms->coefficient);
        same = poly_equal(&own, expected.polys + i);
        poly_clear(&own);
    }
    system_clear(&expected);
    return same;
}

static void what_is_solved(random_t *random)
{
    (void)random;
    const struct {
        const char *text, *reduced;
    } cases[] = {{"x^1000000 = 2y; y = 0", "x^1000000"},
                 {"x = 2; x*y + z = 1; y - z = 2; w^2 = y - z", "w^2 - 2"},
                 {"x^2 = 2; y = x^3 + 1; z = x*y", "x^2 - 2"},
                 {"x^2 + y^2 = 1; x*y = 3", NULL},
                 {"x + y + z; x*y + y*z + z*x; x*y*z = 1", NULL},
                 {"x^2 = 2; x*y + y = 1", NULL}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        model_t model, reduced;
        parse_input(&model, cases[k].text);
        const bool solved = simplify_linear(&reduced, &model);
        CHECK(solved == (cases[k].reduced != NULL), "%s", cases[k].text);
        if (solved) {
            CHECK(cases[k].reduced && is_system(&reduced.equations, cases[k].reduced), "%s",
                  cases[k].text);
            model_clear(&reduced);
        }
        model_clear(&model);
    }
}

static void hidden_constants(random_t *random)
{
    (void)random;
    model_t model, reduced;
    parse_input(&model, "vars x, y, z; x + y + z = 3; 2x + 7y + 7z = 11; 3x + 8y + 8z = 14");
    CHECK(simplify_linear(&reduced, &model) && reduced.graph.unknowns == 1, "a line");
    CHECK(reduced.equations.length == 0 && poly_degree(reduced.outputs.polys) == 0, "x = 2");
    model_clear(&reduced);
    model_clear(&model);

    parse_input(&model, "x + y = 1; 2x + 2y = 3");
    CHECK(simplify_linear(&reduced, &model) && reduced.equations.length == 1 &&
              poly_degree(reduced.equations.polys) == 0,
          "parallel lines");
    model_clear(&reduced);
    model_clear(&model);
}

static void products_and_powers(random_t *random)
{
    (void)random;
    model_t model, reduced, *branches = NULL;
    slong multiplicity = 0;
    parse_input(&model, "vars x, y; 3*x^4*y^6; y^3");
    CHECK(simplify_powers(&reduced, &multiplicity, &model) && multiplicity == 6 &&
              is_system(&reduced.equations, "vars x, y; x^2*y^3; y"),
          "multiplicity %ld", multiplicity);
    model_clear(&reduced);
    CHECK(simplify_product(&branches, &model) == 2 &&
              is_system(&branches[0].equations, "vars x, y; x^4; y^3") &&
              is_system(&branches[1].equations, "vars x, y; y^6; y^3"),
          "the branches");
    model_clear(branches);
    model_clear(branches + 1);
    flint_free(branches);
    model_clear(&model);

    parse_input(&model, "x^2; y^2; x*y");
    CHECK(!simplify_powers(&reduced, &multiplicity, &model) && !simplify_product(&branches, &model),
          "with a surplus equation the multiplicity is 3, and not a product");
    model_clear(&model);

    parse_input(&model, "w^1000000; x^1000000; y^1000000; z^1000000");
    CHECK(simplify_powers(&reduced, &multiplicity, &model) &&
              multiplicity == WORD(1000000000000000000) &&
              is_system(&reduced.equations, "w; x; y; z^1000000"),
          "multiplicity %ld", multiplicity);
    model_clear(&reduced);
    model_clear(&model);
}

typedef struct {
    slong dimension, total;
} count_t;

static count_t count_roots(const model_t *model, random_t *random)
{
    if (model->graph.unknowns == 0)
        return model->equations.length ? (count_t){.dimension = -1} : (count_t){.total = 1};
    views_t views;
    context_t context;
    census_t census;
    views_init(&views, model);
    context_init(&context, random_next(random));
    census_init(&census, views_get(&views, VIEW_EXPANDED, &context), &context);
    CHECK(census_count(&census), "%s", text_string(&context.error));
    const count_t count = {.dimension = census.dimension, .total = census.total};
    census_clear(&census);
    context_clear(&context);
    views_clear(&views);
    return count;
}

static void check_census(const char *text, random_t *random)
{
    model_t model, reduced, *branches = NULL;
    parse_input(&model, text);
    const count_t whole = count_roots(&model, random);
    for (int kind = 0; kind < 2; kind++) {
        slong multiplicity = 1;
        if (kind == 0 ? !simplify_linear(&reduced, &model)
                      : !simplify_powers(&reduced, &multiplicity, &model))
            continue;
        const count_t count = count_roots(&reduced, random);
        CHECK(count.dimension == whole.dimension && count.total * multiplicity == whole.total, "%s",
              text);
        model_clear(&reduced);
    }
    const slong count = simplify_product(&branches, &model);
    slong total = 0;
    for (slong k = 0; k < count; k++) {
        total += count_roots(branches + k, random).total;
        model_clear(branches + k);
    }
    CHECK(count == 0 || whole.dimension > 0 || total == whole.total, "%s", text);
    flint_free(branches);
    model_clear(&model);
}

/* Each @ is a random polynomial of the degree that follows, in as many unknowns as follow that. */
static void census_is_kept(random_t *random)
{
    const char *const patterns[] = {"@13; 2*@13 - @13; @23^2",
                                    "@21; 3*(x2 - @21/@11); @23*@13^2",
                                    "@23^2/@13; (@13*@13^2)^2; @13^3",
                                    "x1 = 2; x2 = 3*x3; @23/@13 = 1/@11",
                                    "@13^2; @23^3",
                                    "@13; @13; @13; @23",
                                    "x1 = x2; x3^2 = 1/(x1 - x2); @23"};
    for (size_t trial = 0; trial < 20 * sizeof patterns / sizeof *patterns; trial++) {
        text_t text = {0};
        add_variables(&text, 3);
        for (const char *c = patterns[trial / 20]; *c; c++)
            if (*c == '@') {
                add_random_poly(&text, c[2] - '0', c[1] - '0', 60, random);
                c += 2;
            } else {
                text_printf(&text, "%c", *c);
            }
        check_census(text.data, random);
        text_clear(&text);
    }
}

/* The last value has 2^60 bits. */
static void huge_constants(random_t *random)
{
    (void)random;
    text_t text = {0};
    text_add(&text, "x0 = 3\n");
    for (int k = 1; k <= 60; k++)
        text_printf(&text, "x%d = x%d^2 + 1\n", k, k - 1);
    model_t model, reduced;
    parse_input(&model, text.data);
    CHECK(simplify_linear(&reduced, &model) && reduced.graph.unknowns == 0 &&
              reduced.equations.length == 0,
          "every unknown is explicit");
    model_clear(&reduced);
    model_clear(&model);
    text_clear(&text);
}

const test_t TESTS[] = {{"a planted root survives linear elimination", planted_linear},
                        {"equations are solved where that pays", what_is_solved},
                        {"constants are found in linear systems", hidden_constants},
                        {"powers and products are taken apart", products_and_powers},
                        {"the census is kept", census_is_kept},
                        {"huge constants are not multiplied out", huge_constants},
                        {0}};
