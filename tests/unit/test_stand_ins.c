/* Plans for models with transcendental constants, which are put in by hand. */
#include "program/constant.h"
#include "model/rewrite.h"
#include "support.h"
#include "write/write.h"

static void pi_init(constant_t *constant, random_t *random)
{
    graph_t graph;
    poly_t expression = {0};
    graph_init(&graph, 0);
    poly_set_variable(&expression,
                      graph_add_function(&graph, (function_t){.kind = FUNCTION_PI}, &expression));
    constant_init(constant, &graph, &expression, true, 0, "pi", random);
}

/* The last two unknowns of the text become pi, as two constants that do not know of each other.
   Sets the first two columns and the multiplicity of each real root, or the error. */
static bool solve_with_pi(text_t *out, const char *text, const char *method, random_t *random)
{
    model_t written, model;
    constant_t constants[2];
    poly_t values[2] = {{0}};
    const poly_t *definitions[4] = {NULL, NULL, values, values + 1};
    parse_input(&written, text);
    for (int k = 0; k < 2; k++) {
        pi_init(constants + k, random);
        poly_set_variable(values + k, graph_add_constant(&written.graph, constants + k));
        poly_clear(written.outputs.polys + --written.outputs.length);
    }
    const poly_t **equations = expression_list(&written.equations);
    model_init_rewritten(&model, &written, definitions, equations, written.equations.length);

    context_t context;
    answer_t answer = {0};
    context_init(&context, random_next(random));
    const solve_options_t options = {
        .method = method_named(method), .digits = 60, .only_real = true};
    const bool ok = solve_model(&answer, &model, &options, &context);
    text_truncate(out, 0);
    text_add(out, text_string(&context.error));
    for (slong k = 0; ok && k < answer.length; k++) {
        write_decimal(out, answer.roots[k].parts, 60);
        text_add(out, " ");
        write_decimal(out, answer.roots[k].parts + 2, 60);
        text_printf(out, " %ld;", answer.roots[k].multiplicity);
    }
    answer_clear(&answer);
    context_clear(&context);
    model_clear(&model);
    model_clear(&written);
    flint_free(equations);
    for (int k = 0; k < 2; k++) {
        poly_clear(values + k);
        constant_clear(constants + k);
    }
    return ok;
}

#define PI "3.14159265358979323846264338327950288419716939937510582097494"

static const char *const METHODS[] = {"auto",   "groebner", "gcp",          "bezout",
                                      "sparse", "hidden",   "subresultant", "homotopy"};

static void roots_have_the_true_digits(random_t *random)
{
    static const char *const CASES[][2] = {
        {"x^2 = p^2; x*y = p*x - p^2",
         "-" PI " 6.28318530717958647692528676655900576839433879875021164194989 1;" PI " 0 1;"},
        {"x^2 - 2p*x + p^2; y^3 = x^3", PI " " PI " 2;"},
        {"x^2 = p^2; y^2 = 1; x*y = p; x^3 + y = p^3 + 1", PI " 1 1;"},
        {"x = p; 2y = 5", PI " 2.5 1;"}};
    text_t text = {0}, found = {0};
    for (int trial = 0; trial < 32; trial++) {
        text_truncate(&text, 0);
        text_printf(&text, "vars x, y, p, q; %s", CASES[trial / 8][0]);
        solve_with_pi(&found, text.data, METHODS[trial % 8], random);
        CHECK(strcmp(text_string(&found), CASES[trial / 8][1]) == 0, "%s on %s: %s",
              METHODS[trial % 8], text.data, text_string(&found));
    }
    text_clear(&text);
    text_clear(&found);
}

static void a_hidden_relation_ends_in_an_error(random_t *random)
{
    static const char *const CASES[] = {"x^2 - (p + q)*x + p*q; y^2 = x", "x = p - q; y^2 = 2",
                                        "(p - q)*x^2 + x = 1; y^2 = x", "x^2 = p^2; y^2 = 1; x = q",
                                        "x = p; y = 1; x = q"};
    text_t text = {0}, found = {0};
    for (int trial = 0; trial < 10; trial++) {
        text_truncate(&text, 0);
        text_printf(&text, "vars x, y, p, q; %s", CASES[trial / 2]);
        CHECK(!solve_with_pi(&found, text.data, METHODS[trial % 2], random) &&
                  strstr(text_string(&found), "cannot tell apart"),
              "%s on %s: %s", METHODS[trial % 2], text.data, text_string(&found));
    }
    text_clear(&text);
    text_clear(&found);
}

const test_t TESTS[] = {
    {"every method prints the digits of the true constants", roots_have_the_true_digits},
    {"a hidden relation ends in an error", a_hidden_relation_ends_in_an_error},
    {0}};
