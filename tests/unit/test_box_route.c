/* The route through a box: derivatives against differences, and rows against the algebraic route's.
 */
#include "support.h"

enum { CASES = 150, MOST_UNKNOWNS = 3, BITS = 256 };
/* The binary logarithms of a step, and of the error of a central difference with it. */
enum { STEP = -60, TOLERANCE = -80 };

static void slopes_match_differences(random_t *random)
{
    acb_t z, step, slope, above, below;
    acb_ptr all[] = {z, step, slope, above, below};
    for (int k = 0; k < 5; k++)
        acb_init(all[k]);
    acb_one(step);
    acb_mul_2exp_si(step, step, STEP);
    for (int k = 0; k < CASES * FUNCTION_REAL_KINDS; k++) {
        const function_kind kind = k % FUNCTION_REAL_KINDS;
        function_t function = {.kind = kind, .index = kind == FUNCTION_ROOT ? 2 + k % 3 : 0};
        if (function_is_bessel(kind)) {
            function.order.numerator = k / FUNCTION_REAL_KINDS % 3;
            function.order.denominator = 1;
        }
        const double x = (0.1 + 0.8 * random_unit(random)) * (random_next(random) % 2 ? 1 : -1);
        acb_set_d(z, x);
        function_slope_acb(slope, function, z, BITS);
        acb_add(above, z, step, BITS);
        acb_sub(below, z, step, BITS);
        function_acb(above, function, above, BITS);
        function_acb(below, function, below, BITS);
        acb_sub(above, above, below, BITS);
        acb_mul_2exp_si(above, above, -STEP - 1);
        acb_sub(above, above, slope, BITS);
        acb_abs(acb_realref(z), above, BITS);
        arb_mul_2exp_si(acb_realref(z), acb_realref(z), -TOLERANCE);
        arb_one(acb_imagref(z));
        CHECK(arb_lt(acb_realref(z), acb_imagref(z)), "%s at %a", function_name(kind), x);
    }
    for (int k = 0; k < 5; k++)
        acb_clear(all[k]);
}

/* Small integers put many roots on zero, on a cut, or on an edge. */
static void add_random_problem(text_t *text, random_t *random)
{
    const slong n = 1 + (slong)(random_next(random) % MOST_UNKNOWNS);
    add_variables(text, n);
    for (slong j = 1; j <= n; j++) {
        text_add(text, "\n");
        add_random_poly(text, n, 1 + (slong)(random_next(random) % 3), 50, random);
        text_printf(text, "\n%d %s x%ld %s %d", -(int)(random_next(random) % 4),
                    random_next(random) % 2 ? "<" : "<=", j,
                    random_next(random) % 2 ? "<" : "<=", 1 + (int)(random_next(random) % 4));
    }
}

static const char *rows_of(const text_t *out)
{
    return strchr(out->data, '\n') + 1;
}

/* A search may stop only if some solution is not a simple root. */
static bool is_regular(const char *text)
{
    model_t model;
    context_t context;
    answer_t answer = {0};
    parse_input(&model, text);
    context_init(&context, 1);
    system_clear(&model.conditions.gaps);
    model.only_real = false;
    const bool regular =
        solve_model(&answer, &model, &(solve_options_t){.only_count = true}, &context) &&
        answer.dimension <= 0 && answer.distinct == answer.with_multiplicity;
    answer_clear(&answer);
    context_clear(&context);
    model_clear(&model);
    return regular;
}

static void box_prints_what_algebra_prints(random_t *random)
{
    text_t text = {0}, expected = {0}, found = {0};
    slong with_roots = 0;
    for (int k = 0; k < CASES; k++) {
        text_truncate(&text, 0);
        add_random_problem(&text, random);
        if (!is_regular(text.data))
            continue;
        const bool solved = solve_to_text(&expected, text.data, "groebner", k) &&
                            solve_to_text(&found, text.data, "box", k);
        CHECK(solved && strcmp(rows_of(&found), rows_of(&expected)) == 0,
              "%s\ngave\n%s\nand not\n%s", text.data, text_string(&found), expected.data);
        with_roots += solved && *rows_of(&found);
    }
    CHECK(with_roots > CASES / 5, "only %ld cases have a root", with_roots);
    text_clear(&text);
    text_clear(&expected);
    text_clear(&found);
}

/* Each takes another way out, and none may leak. */
static void exact_facts_and_errors(random_t *random)
{
    static const struct {
        const char *text, *start; /* of the dimension and the rows, or of the error */
    } EXPECTED[] = {
        {"exp(x) = 1; -1 < x < 1", "0\n0\t0\t1\t0\n"},
        {"log(x) = sin(pi*x); x <= 1; x >= 1/2", "0\n1\t0\t1\t0\n"},
        {"2^x = x^2; sin(pi*x/4) = 1; -9 < x < 9", "0\n2\t0\t1\t0\n"},
        {"sin(x)/x = 1; 1 < x < 2", "-1\n"},
        {"(exp(x) - 1)/x = 1/2; -1 < x < 1", "-1\n"},
        {"exp(x) = 1 + x; -1 < x < 1", "0\n0\t0\t2\t0\n"},
        {"sin(x)^2 + cos(x)^2 + x = x + exp(x)*exp(-x); -1 < x < 1", "the search cannot settle"},
        {"x = cos(x); y = sin(2*x) - 2*sin(x)*cos(x); 0 < x < 1", "at a root, y cannot"},
        {"x^2 = 2; y^2 = 3; z^2 = 6; x*y >= z; 0 < x; 0 < y; 0 < z", "0\n1.414213562373095\t"},
        {"tan(x) = x", "the search cannot bound"}};
    text_t out = {0};
    for (size_t k = 0; k < sizeof EXPECTED / sizeof *EXPECTED; k++) {
        solve_to_text(&out, EXPECTED[k].text, "box", random_next(random));
        CHECK(strncmp(out.data, EXPECTED[k].start, strlen(EXPECTED[k].start)) == 0, "%s gave %s",
              EXPECTED[k].text, out.data);
    }
    text_clear(&out);
}

const test_t TESTS[] = {{"slopes match differences", slopes_match_differences},
                        {"box prints what algebra prints", box_prints_what_algebra_prints},
                        {"exact facts and errors", exact_facts_and_errors},
                        {0}};
