/* Planted singular roots in several unknowns, and symbolic derivatives against those in balls. */
#include "program/program.h"
#include "search/derivative.h"
#include "support.h"

enum { CASES = 40, BITS = 128 };

#define ONE_OF(list, random) (list)[random_next(random) % (sizeof(list) / sizeof *(list))]

/* Functions of a name, written @, whose only zero with |@| < 1 in the complex plane is 0. */
typedef struct {
    const char *formula;
    int order;
} planted_t;

static const planted_t PLANTED[] = {
    {"exp(@) - 1 - @", 2}, {"cos(@) - 1 - @^2", 2},    {"@*sinh(@) + @^2", 2},   {"sin(@) - @", 3},
    {"tan(@) - @", 3},     {"cosh(@) - 1 - @^2/2", 4}, {"sin(@) - @ + @^3/6", 5}};
static const char *const PLACES[] = {"0", "1", "-2.5", "0.375", "2"};

static void add_planted(text_t *text, const planted_t *planted, char name)
{
    text_add(text, "(");
    for (const char *c = planted->formula; *c; c++)
        text_printf(text, "%c", *c == '@' ? name : *c);
    text_add(text, ")");
}

static void check_rows(const text_t *text, const text_t *expected, random_t *random)
{
    text_t out = {0};
    solve_to_text(&out, text->data, "auto", random_next(random));
    CHECK(strcmp(out.data, expected->data) == 0, "%s gives %s", text->data, out.data);
    text_clear(&out);
}

/* In the ranges, u and v are coordinates, and the two equations generate the ideal of f(u) and
   g(v), whose multiplicity is the product of the orders. */
static void real_roots_are_found(random_t *random)
{
    static const planted_t SIMPLE = {"@ + sin(@)", 1};
    text_t text = {0}, expected = {0};
    for (int k = 0; k < CASES; k++) {
        const char *x = ONE_OF(PLACES, random), *y = ONE_OF(PLACES, random);
        const bool has_corank_two = k % 4 == 0;
        const planted_t *f =
            has_corank_two ? PLANTED + random_next(random) % 3 : &ONE_OF(PLANTED, random);
        const planted_t *g = has_corank_two ? PLANTED + random_next(random) % 3 : &SIMPLE;
        text_truncate(&text, 0);
        text_printf(&text, "vars x, y; let a = x - (%s); let b = y - (%s); ", x, y);
        text_add(&text, "let u = a + sin(b)/2; let v = b - a/2 + a*b/4; let f = ");
        add_planted(&text, f, 'u');
        text_add(&text, "; let g = ");
        add_planted(&text, g, 'v');
        text_printf(&text, "; f + %d*g = 0; g = exp(a)*f; ", 1 + (int)(random_next(random) % 3));
        text_printf(&text, "%s - 0.4 < x < %s + 0.5; %s - 0.5 < y < %s + 0.3", x, x, y, y);
        text_truncate(&expected, 0);
        text_printf(&expected, "0\n%s\t0\t%s\t0\t%d\t0\n", x, y, f->order * g->order);
        check_rows(&text, &expected, random);
    }
    text_clear(&text);
    text_clear(&expected);
}

static void complex_roots_are_found(random_t *random)
{
    text_t text = {0}, expected = {0};
    for (int k = 0; k < CASES; k++) {
        const char *x = ONE_OF(PLACES, random), *y = ONE_OF(PLACES, random);
        const planted_t *f = &ONE_OF(PLANTED, random);
        text_truncate(&text, 0);
        text_printf(&text, "complex z; let u = z - (%s) - (%s)*I; ", x, y);
        add_planted(&text, f, 'u');
        text_add(&text, "*(2 + I*u) = 0; abs(u - 0.1) < 0.8");
        text_truncate(&expected, 0);
        text_printf(&expected, "0\n%s\t%s\t%d\t0\n", x, y, f->order);
        check_rows(&text, &expected, random);
    }
    text_clear(&text);
    text_clear(&expected);
}

static void derivatives_match_slopes(random_t *random)
{
    context_t context;
    context_init(&context, 1);
    acb_t slope;
    acb_init(slope);
    for (function_kind kind = FUNCTION_ROOT; kind <= FUNCTION_TANH; kind++) {
        const function_t function = {.kind = kind, .index = kind == FUNCTION_ROOT ? 5 : 0};
        const interval_t x = interval_point(0.1 + 0.8 * random_unit(random));
        graph_t graph;
        calculus_t calculus;
        poly_t operand = {0};
        graph_init(&graph, 1);
        calculus_init(&calculus, &graph, &context);
        poly_set_variable(&operand, 0);
        const slong node =
            calculus_derivative(&calculus, graph_add_function(&graph, function, &operand), 0);
        acb_set_d(slope, x.low);
        function_slope_acb(slope, function, slope, BITS);
        interval_t value;
        CHECK(!calculus.has_failed && calculus_enclose(&value, &calculus, &node, 1, &x) &&
                  !interval_is_empty(
                      interval_intersect(value, interval_from_arb(acb_realref(slope)))),
              "%s at %a", function_name(kind), x.low);
        calculus_clear(&calculus);
        graph_clear(&graph);
    }
    acb_clear(slope);
    context_clear(&context);
}

const test_t TESTS[] = {{"real singular roots are found", real_roots_are_found},
                        {"multiple complex roots are found", complex_roots_are_found},
                        {"derivatives match slopes", derivatives_match_slopes},
                        {0}};
