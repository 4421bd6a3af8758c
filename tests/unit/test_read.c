/* The shape of the model that the reader builds, and its expansion. */
#include "support.h"
#include "write/write.h"

static void models_keep_their_shape(random_t *random)
{
    (void)random;
    static const struct {
        const char *text;
        slong unknowns, inner_nodes, guards, terms; /* terms of the first equation */
    } CASES[] = {{"x^2 + 2*(3*x*y)^2 - x*x = (1 + 2)*y", 2, 0, 0, 2},
                 {"(x - 1)*(x + y)^2 = 0", 2, 2, 0, 1},
                 {"(x + y)^2 + 2*(y + x)^2 = (x + y)", 2, 1, 0, 2},
                 {"let p = x + 1; 1/p + y/(1 + x)^2; y^-1 = 1/y", 2, 3, 2, 2},
                 {"let a = 1/(z + 1); let b = a + 1; x = 1", 1, 0, 0, 2},
                 {"let a = 1/(z + 1); let b = 0*a; x = b", 2, 1, 1, 1}};
    for (size_t c = 0; c < sizeof CASES / sizeof *CASES; c++) {
        model_t model;
        parse_input(&model, CASES[c].text);
        const graph_t *graph = &model.graph;
        CHECK(graph->unknowns == CASES[c].unknowns && model.outputs.length == graph->unknowns &&
                  graph->length - graph->unknowns == CASES[c].inner_nodes &&
                  model.guards.length == CASES[c].guards &&
                  model.equations.polys->length == CASES[c].terms,
              "%s", CASES[c].text);
        model_clear(&model);
    }
}

static void decimals_are_noticed(random_t *random)
{
    (void)random;
    static const char *const TEXTS[] = {"x^2 = 1/3", "x = 2.", "x = 1e3", "let a = 0.5; x = a"};
    for (int k = 0; k < 4; k++) {
        model_t model;
        parse_input(&model, TEXTS[k]);
        CHECK(model.has_decimals == (k > 0), "%s", TEXTS[k]);
        model_clear(&model);
    }
}

/* Nothing cancels, and a denominator joins unless it is that of the sum so far. */
static void fractions_add_in_their_order(random_t *random)
{
    (void)random;
    static const char *const CASES[][2] = {
        {"1/x + 1/x + y", "vars x, y\n(x*y + 2)/(x)\n"},
        {"1/x + 1/y + 1/x", "vars x, y\n(x^2 + 2*x*y)/(x^2*y) + 0/(x) + 0/(y)\n"},
        {"x/(2/(x + 1))", "vars x\n1/2*x^2 + 1/2*x + 0/(x + 1)\n"}};
    for (int c = 0; c < 3; c++) {
        expansion_t expansion;
        text_t echo = {0};
        parse_expansion(&expansion, CASES[c][0]);
        write_input(&echo, &expansion, FORMAT_PSOLVE);
        CHECK(strcmp(echo.data, CASES[c][1]) == 0, "%s", echo.data);
        text_clear(&echo);
        expansion_clear(&expansion);
    }
}

/* The reader's own prime is drawn from a generator of zeros. */
static void multiples_of_the_prime_are_not_zero(random_t *random)
{
    (void)random;
    const ulong p = field_draw(&(system_t){0}, &(random_t){0}).mod.n;
    text_t text = {0};
    model_t model;
    text_printf(&text, "1/(%lu*x + %lu) + 1/(x/%lu + 1)", p, p, p);
    parse_input(&model, text.data);
    CHECK(model.guards.length == 2, "%s", text.data);
    model_clear(&model);
    text_clear(&text);
}

const test_t TESTS[] = {
    {"models keep the shape of their text", models_keep_their_shape},
    {"decimals are noticed", decimals_are_noticed},
    {"fractions add in their order", fractions_add_in_their_order},
    {"multiples of the prime are not zero", multiples_of_the_prime_are_not_zero},
    {0}};
