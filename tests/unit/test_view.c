/* The polynomial views of a model, and their order. */
#include "support.h"
#include "ideal/census.h"
#include "program/program.h"
#include "view/view.h"

typedef struct {
    slong dimension, total, distinct;
} figures_t;

static const system_t *view_of(views_t *views, view_kind kind)
{
    context_t context;
    context_init(&context, 0);
    const system_t *system = views_get(views, kind, &context);
    context_clear(&context);
    return system;
}

static figures_t census_of(const system_t *system, random_t *random)
{
    context_t context;
    census_t census;
    context_init(&context, random_next(random));
    census_init(&census, system, &context);
    CHECK(census_count(&census) && census_classify(&census), "%s", text_string(&context.error));
    const figures_t figures = {
        .dimension = census.dimension, .total = census.total, .distinct = census.distinct};
    census_clear(&census);
    context_clear(&context);
    return figures;
}

static void check_figures(const model_t *model, figures_t expected, const char *name,
                          random_t *random)
{
    views_t views;
    views_init(&views, model);
    for (view_kind kind = 0; kind < VIEW_KINDS; kind++) {
        const figures_t found = census_of(view_of(&views, kind), random);
        CHECK(found.dimension == expected.dimension && found.total == expected.total &&
                  found.distinct == expected.distinct,
              "view %d has dimension %ld, %ld roots, %ld distinct: %s", kind, found.dimension,
              found.total, found.distinct, name);
    }
    views_clear(&views);
}

/* In x, y and the first `lets` of a, b, c. Coefficients are small, so that divisors often vanish at
   small points, and differ by a factor. */
static void add_expression(text_t *text, int lets, int depth, random_t *random)
{
    const ulong shape = depth == 0 ? 0 : 1 + random_below(random, 4);
    const char name = "xyabc"[random_below(random, 2 + lets)];
    text_add_char(text, '(');
    if (shape == 0) {
        text_printf(text, "%ld*%c + %ld", random_signed(random, 2), name,
                    (slong)random_below(random, 3) - 1);
    } else {
        add_expression(text, lets, depth - 1, random);
        text_add(text, shape == 1 ? "*" : shape == 2 ? "/" : shape == 3 ? " + " : "^2 - ");
        add_expression(text, lets, (int)random_below(random, depth), random);
    }
    text_add_char(text, ')');
}

/* False in the rare case that the text divides by zero. */
static bool random_model(model_t *model, text_t *text, int lets, random_t *random)
{
    text_truncate(text, 0);
    text_add(text, "vars x, y\n");
    for (int k = 0; k < lets + 2; k++) {
        if (k < lets)
            text_printf(text, "let %c = ", 'a' + k);
        add_expression(text, FLINT_MIN(k, lets), k < lets ? 1 : 2, random);
        text_add_char(text, '\n');
    }
    text_t message = {0};
    const passage_t passage = {.name = "test", .text = text->data, .length = text->length};
    const bool ok = read_input(model, &message, &passage, &(read_options_t){.format = FORMAT_AUTO});
    CHECK(ok || strstr(message.data, "division by zero"), "%s", message.data);
    text_clear(&message);
    return ok;
}

static void views_have_one_census(random_t *random)
{
    text_t text = {0};
    for (int trial = 0; trial < 150; trial++) {
        model_t model;
        views_t views;
        if (!random_model(&model, &text, trial % 2, random))
            continue;
        views_init(&views, &model);
        check_figures(&model, census_of(view_of(&views, VIEW_EXPANDED), random), text.data, random);
        views_clear(&views);
        model_clear(&model);
    }
    text_clear(&text);
}

/* Whether the view has a solution over x[0] and x[1]. The last equations define the added unknowns
   one by one, and each is linear in its own. */
static bool lifts(const system_t *view, number_t *x)
{
    number_t *values = number_vec_init(2), *slope = values + 1;
    bool ok = true;
    for (slong j = 2; ok && j < view->variables; j++) {
        const poly_t *definition = view->polys + view->length - (view->variables - j);
        number_set_si(x + j, 1, 0);
        poly_evaluate(slope, definition, x);
        number_set_si(x + j, 0, 0);
        poly_evaluate(values, definition, x);
        number_neg(values, values);
        number_add(slope, slope, values);
        ok = !number_is_zero(slope);
        if (ok) {
            number_inv(slope, slope);
            number_mul(x + j, values, slope);
        }
    }
    for (slong i = 0; ok && i < view->length; i++) {
        poly_evaluate(values, view->polys + i, x);
        ok = number_is_zero(values);
    }
    number_vec_clear(values, 2);
    return ok;
}

/* False at a pole, or at a zero of a guard. */
static bool evaluate(number_t *values, const model_t *model, const number_t *x)
{
    program_t equations, guards;
    number_t *divisors = number_vec_init(model->guards.length);
    program_init_values(&equations, &model->graph, &model->equations);
    program_init_values(&guards, &model->graph, &model->guards);
    bool ok = program_evaluate_exactly(values, &equations, x) &&
              program_evaluate_exactly(divisors, &guards, x);
    for (slong k = 0; k < model->guards.length; k++)
        ok &= !number_is_zero(divisors + k);
    number_vec_clear(divisors, model->guards.length);
    program_clear(&equations);
    program_clear(&guards);
    return ok;
}

enum { MOST_VARIABLES = 64 };

/* Moves the equations so that they hold at x, unless that is excluded. */
static void plant_root(model_t *model, const number_t *x)
{
    number_t *values = number_vec_init(2);
    const bool defined = evaluate(values, model, x);
    for (slong i = 0; defined && i < 2; i++) {
        poly_t *equation = model->equations.polys + i;
        number_neg(poly_push(equation, NULL, 0), values + i);
        poly_normalise(equation);
    }
    number_vec_clear(values, 2);
}

static void views_vanish_with_the_model(random_t *random)
{
    text_t text = {0};
    number_t *x = number_vec_init(MOST_VARIABLES), *values = number_vec_init(2);
    int solutions = 0, excluded = 0;
    for (int trial = 0; trial < 200; trial++) {
        model_t model;
        views_t views;
        if (!random_model(&model, &text, trial % 3, random))
            continue;
        for (slong j = 0; j < 2; j++)
            number_set_si(x + j, (slong)random_below(random, 3) - 1, 0);
        plant_root(&model, x);
        views_init(&views, &model);
        for (slong point = 0; point < 9; point++) {
            number_set_si(x, point / 3 - 1, 0);
            number_set_si(x + 1, point % 3 - 1, 0);
            const bool defined = evaluate(values, &model, x);
            const bool solves = defined && number_is_zero(values) && number_is_zero(values + 1);
            solutions += solves;
            excluded += !defined;
            for (view_kind kind = 0; kind < VIEW_KINDS; kind++)
                CHECK(lifts(view_of(&views, kind), x) == solves, "view %d at point %ld: %s", kind,
                      point, text.data);
        }
        views_clear(&views);
        model_clear(&model);
    }
    CHECK(solutions > 50 && excluded > 50, "%d solutions, %d excluded", solutions, excluded);
    number_vec_clear(x, MOST_VARIABLES);
    number_vec_clear(values, 2);
    text_clear(&text);
}

static void denominators_share_unknowns(random_t *random)
{
    static const char *const NAMES[] = {"x", "y", "(1/(x))", "(1/(y))", "(1/(x - y))"};
    model_t model;
    views_t views;
    parse_input(&model, "1/(x - y) + 1/(x^2*y) = 1; 3/(2y - 2x)^2 + 1/(x*(y - x)) = 2");
    views_init(&views, &model);
    const system_t *view = view_of(&views, VIEW_DENOMINATORS);
    CHECK(view->variables == 5 && view->length == 5, "%ld unknowns", view->variables);
    for (slong j = 0; j < FLINT_MIN(view->variables, 5); j++)
        CHECK(strcmp(view->names[j], NAMES[j]) == 0, "%s", view->names[j]);
    check_figures(&model, census_of(view, random), "shared denominators", random);
    views_clear(&views);
    model_clear(&model);
}

/* The points whose period under the logistic map divides `links`. */
static void add_chain(text_t *text, int links)
{
    text_add(text, "let y0 = x\n");
    for (int k = 0; k < links; k++)
        text_printf(text, "let y%d = 4.5*y%d*(1 - y%d)\n", k + 1, k, k);
    text_printf(text, "y%d = x\n", links);
}

static void a_chain_becomes_quadrics(random_t *random)
{
    static const int LINKS[] = {5, 40, 5000};
    for (int k = 0; k < 3; k++) {
        text_t text = {0};
        model_t model;
        views_t views;
        view_kind kinds[VIEW_KINDS];
        add_chain(&text, LINKS[k]);
        parse_input(&model, text.data);
        views_init(&views, &model);
        const system_t *view = view_of(&views, VIEW_SHARED);
        CHECK(view->variables == LINKS[k] && view->length == LINKS[k], "%ld", view->variables);
        for (slong i = 0; i < view->length; i++)
            CHECK(poly_degree(view->polys + i) == 2, "link %ld of %d", i, LINKS[k]);
        CHECK(views_rank(kinds, &views) == (k == 0 ? 2 : 1) && kinds[0] == VIEW_SHARED, "%d links",
              LINKS[k]);
        if (k == 0)
            check_figures(&model, (figures_t){.total = 32, .distinct = 32}, text.data, random);
        views_clear(&views);
        model_clear(&model);
        text_clear(&text);
    }
}

static void views_are_ranked(random_t *random)
{
    (void)random;
    static const struct {
        const char *text, *order; /* the initials of the views */
    } CASES[] = {{"x^100 + y = 1; x*y = 2", "E"},
                 {"(x - 1)^2 + (y - 2)^2 = 3; (x^2 + y)*(x - y) = 1", "E"},
                 {"(x + y + 1)^40 = 2; x = 2y", "E"},
                 {"x/(x - y) + y/(2y - 2x) = 1; x*y = 3", "E"},
                 {"1/x + 1/(x - y) = 1; 1/y + 2/(y - x) = 3", "DE"},
                 {"1/(x+1)^9 + 1/(x+y)^9 + 1/(y+3)^9 = 1; x = 2y", "D"},
                 {"((x^2 + y)^3 + x)^4 = 1; x = 2y", "SE"},
                 {"((x^1000 + y)^1000 + x)^1000 = 1; x = 2y", "S"},
                 {"(a + b + c + d + e + f)^200", "E"}};
    for (size_t c = 0; c < sizeof CASES / sizeof *CASES; c++) {
        model_t model;
        views_t views;
        view_kind kinds[VIEW_KINDS];
        char order[VIEW_KINDS + 1] = {0};
        parse_input(&model, CASES[c].text);
        views_init(&views, &model);
        for (int k = views_rank(kinds, &views) - 1; k >= 0; k--)
            order[k] = "EDS"[kinds[k]];
        CHECK(strcmp(order, CASES[c].order) == 0, "%s: %s", order, CASES[c].text);
        views_clear(&views);
        model_clear(&model);
    }
}

static void a_view_past_a_limit_is_refused(random_t *random)
{
    model_t model;
    views_t views;
    context_t context;
    parse_input(&model, "(x^1000 + 1)^1001 = 2");
    context_init(&context, random_next(random));
    views_init(&views, &model);
    CHECK(!views_get(&views, VIEW_EXPANDED, &context) && context.refused, "expanded");
    CHECK(views_get(&views, VIEW_SHARED, &context), "shared");
    views_clear(&views);
    context_clear(&context);
    model_clear(&model);
}

/* Simplification leaves guards and nodes that nothing refers to, and may leave no unknown. */
static void leftovers_are_taken(random_t *random)
{
    model_t model;
    poly_t f = {0};
    parse_input(&model, "x^3 = x; 0; (x + 5)^2 = 1; x^2 - 1; (x + 1)^2 - x^2 - 2x - 1");
    system_t *equations = &model.equations;
    poly_clear(equations->polys + 2);
    system_push(&model.guards, equations->polys + 3);
    check_figures(&model, (figures_t){.total = 1, .distinct = 1}, "an idle guard", random);
    system_push(&model.guards, equations->polys + 4);
    check_figures(&model, (figures_t){.dimension = -1}, "a guard that is zero", random);
    model_clear(&model);

    for (slong guard = 0; guard < 2; guard++) {
        views_t views;
        view_kind kinds[VIEW_KINDS];
        model_init(&model, NULL, 0);
        system_push(&model.equations, &f);
        poly_set_si(&f, 3 * guard, 0);
        system_push(&model.guards, &f);
        views_init(&views, &model);
        CHECK(views_rank(kinds, &views) == 1, "no unknowns");
        for (view_kind kind = 0; kind < VIEW_KINDS; kind++) {
            const system_t *view = view_of(&views, kind);
            CHECK(guard ? view->length == 0 && view->variables == 0
                        : view->length == 1 && poly_degree(view->polys) == 0,
                  "view %d with the guard %ld", kind, 3 * guard);
        }
        views_clear(&views);
        model_clear(&model);
    }
}

const test_t TESTS[] = {{"views vanish where the model does", views_vanish_with_the_model},
                        {"views have one census", views_have_one_census},
                        {"proportional denominators share an unknown", denominators_share_unknowns},
                        {"a chain of lets becomes quadrics", a_chain_becomes_quadrics},
                        {"views are ranked by size", views_are_ranked},
                        {"a view past a limit is refused", a_view_past_a_limit_is_refused},
                        {"what simplification leaves is taken", leftovers_are_taken},
                        {0}};
