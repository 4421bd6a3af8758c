/* Asymptotic expansions against Arb's values, and searches for roots that were planted. */
#include "search/asymptotic_special.h"
#include "support.h"

enum { EXPANSION_CASES = 600, PLANTED_CASES = 120, BITS = 2000 };

static slong pick(random_t *random, slong count)
{
    return (slong)(random_next(random) % (ulong)count);
}

#define ONE_OF(list, random) (list)[pick(random, sizeof(list) / sizeof *(list))]

static void add_random_formula(text_t *text, int depth, random_t *random)
{
    static const char *const LEAVES[] = {"x", "x", "1/x", "x^2", "1", "2", "1/3", "pi", "x^pi"};
    static const char *const FUNCTIONS[] = {"exp",  "log",  "sqrt", "cbrt", "abs",  "sin",
                                            "cos",  "tan",  "csc",  "atan", "asin", "acos",
                                            "sinh", "cosh", "tanh", "log10"};
    static const char *const OPERATORS[] = {" + ", " - ", " - ", "*", "/"};
    const slong kind = depth == 0 ? 0 : 1 + pick(random, 2);
    text_printf(text, "%s(", kind == 1 ? ONE_OF(FUNCTIONS, random) : "");
    if (kind == 0)
        text_add(text, ONE_OF(LEAVES, random));
    else
        add_random_formula(text, depth - 1, random);
    if (kind == 2) {
        text_add(text, ONE_OF(OPERATORS, random));
        add_random_formula(text, (int)pick(random, depth), random);
    }
    text_add(text, ")");
}

/* Encloses a monomial at one t, where the slowest scale has this value. */
static void evaluate_monomial(arb_t value, scales_t *scales, const poly_t *monomial,
                              const arb_t log_log)
{
    poly_t exponent = {0}, coefficient = {0};
    arb_t scale, factor;
    arb_init(scale);
    arb_init(factor);
    arb_zero(value);
    poly_set(&exponent, monomial);
    for (slong k; (k = scales_take_fastest(&coefficient, &exponent, scales)) >= 0;) {
        arb_set(scale, log_log);
        if (k != SCALE_LOG_LOG)
            evaluate_monomial(scale, scales, &scales->symbols[k - SCALE_LOG_LOG].exponent, log_log);
        coefficient_get_ball(factor, scales, &coefficient);
        arb_addmul(value, factor, scale, BITS);
    }
    arb_exp(value, value, BITS);
    arb_clear(scale);
    arb_clear(factor);
    poly_clear(&exponent);
    poly_clear(&coefficient);
}

/* Compares the expansion of each node with its value at x = t. Returns how many it could compare.
 */
static slong compare_at(asymptotics_t *setting, const asymptotic_t *expansions, slong nodes,
                        double t, const char *text)
{
    acb_ptr values = _acb_vec_init(nodes);
    arb_ptr work = _arb_vec_init(4), log_log = work, sum = work + 1, monomial = work + 2,
            coefficient = work + 3;
    acb_set_d(values, t);
    arb_log(log_log, acb_realref(values), BITS);
    arb_neg(log_log, log_log);
    arb_log(log_log, log_log, BITS);
    slong compared = 0;
    for (slong k = 1; k < nodes; k++) {
        graph_evaluate_node(values, setting->scales.graph, k, BITS);
        if (!acb_is_real(values + k) || !acb_is_finite(values + k))
            break;
        arb_zero(sum);
        for (slong j = 0; j < expansions[k].length; j++) {
            evaluate_monomial(monomial, &setting->scales, &expansions[k].terms[j].exponent,
                              log_log);
            coefficient_get_ball(coefficient, &setting->scales,
                                 &expansions[k].terms[j].coefficient);
            arb_addmul(sum, coefficient, monomial, BITS);
        }
        compared += !expansions[k].is_unknown;
        CHECK(expansions[k].is_unknown || arb_overlaps(sum, acb_realref(values + k)),
              "node %ld of %s at %g", k, text, t);
    }
    _acb_vec_clear(values, nodes);
    _arb_vec_clear(work, 4);
    return compared;
}

static slong check_model(model_t *model, const char *text, random_t *random)
{
    context_t context;
    context_init(&context, 1);
    asymptotics_t setting = {.most_terms = 1 + pick(random, 6)};
    const slong nodes = model->graph.length, range = -2 - pick(random, 6);
    scales_init(&setting.scales, &model->graph, &context);
    scales_set_range(&setting.scales, range);
    asymptotic_t *expansions = NEW(asymptotic_t, nodes);
    poly_t one = {0}, exponent = {0};
    poly_set_si(&one, 1, 0);
    number_set_si(poly_push(&exponent, &(power_t){SCALE_LOG, 1}, 1), -1, 0);
    asymptotic_add_term(expansions, &setting, &one, &exponent);
    for (slong k = 1; k < nodes; k++) {
        const node_t node = model->graph.nodes[k];
        asymptotic_evaluate(expansions + k, &setting, &node.operand, expansions);
        if (node.kind == NODE_INVERSE)
            asymptotic_invert(expansions + k, &setting);
        else if (node.kind == NODE_FUNCTION)
            asymptotic_apply_any(expansions + k, &setting, node.function);
    }
    slong compared = 0;
    for (int j = 0; j < 4; j++)
        compared +=
            compare_at(&setting, expansions, nodes,
                       ldexp(j ? 1 - random_unit(random) / 2 : 1, (int)range - j * j), text);
    for (slong k = 0; k < nodes; k++)
        asymptotic_clear(expansions + k);
    flint_free(expansions);
    poly_clear(&one);
    poly_clear(&exponent);
    scales_clear(&setting.scales);
    context_clear(&context);
    return compared;
}

static slong check_formula(const char *text, random_t *random)
{
    const passage_t passage = {
        .name = "", .first_line = 1, .text = text, .length = (slong)strlen(text)};
    text_t message = {0};
    model_t model;
    slong compared = 0;
    if (read_input(&model, &message, &passage, &(read_options_t){0})) {
        compared = check_model(&model, text, random);
        model_clear(&model);
    }
    text_clear(&message);
    return compared;
}

static void expansions_hold_the_values(random_t *random)
{
    slong compared = 0;
    for (int k = 0; k < EXPANSION_CASES; k++) {
        text_t text = {0};
        text_add(&text, "x + ");
        add_random_formula(&text, 2 + (int)pick(random, 3), random);
        compared += check_formula(text.data, random);
        text_clear(&text);
    }
    CHECK(compared > 8 * (slong)EXPANSION_CASES, "only %ld values were compared", compared);
}

/* Each function is taken at 0, at infinity, at a regular point, and at poles or branch points. */
static void special_expansions_hold_the_values(random_t *random)
{
    static const char *const CALLS[] = {
        "erf(",           "erfc(",          "lambertw(",     "gamma(",        "rgamma(",
        "lgamma(",        "digamma(",       "polygamma(1, ", "polygamma(4, ", "asinh(",
        "coth(",          "sech(",          "csch(",         "besselj(0, ",   "besselj(-3, ",
        "besselj(-7/3, ", "bessely(0, ",    "bessely(-3, ",  "bessely(1/3, ", "bessely(-3/2, ",
        "besseli(1, ",    "besseli(-5/2, ", "besselk(0, ",   "besselk(3, ",   "besselk(-2/3, "};
    static const char *const OPERANDS[] = {"x",       "-x",    "1/x",          "-1/x",
                                           "3/2 + x", "x - 2", "x^2 - exp(-1)"};
    for (size_t i = 0; i < sizeof CALLS / sizeof *CALLS; i++) {
        slong compared = 0;
        for (size_t j = 0; j < sizeof OPERANDS / sizeof *OPERANDS; j++) {
            text_t text = {0};
            text_printf(&text, "%s%s)", CALLS[i], OPERANDS[j]);
            compared += check_formula(text.data, random);
            text_clear(&text);
        }
        CHECK(compared >= 8, "only %ld values of %s) were compared", compared, CALLS[i]);
    }
}

/* Each function of u has just the root u = 0, with this multiplicity. */
static void planted_roots_are_found(random_t *random)
{
    static const struct {
        const char *formula, *multiplicity;
    } SHAPES[] = {{"exp(u) - 1 + u", "1"},
                  {"exp(u) - 1 - u", "2"},
                  {"log(1 + u) - u", "2"},
                  {"sinh(u) - u", "3"},
                  {"atan(u) - u", "3"},
                  {"cosh(u) - 1 - u^2/2", "4"},
                  {"exp(u) - 1 - u - u^2/2", "3"},
                  {"sqrt(u) + exp(u) - 1", "NA"},
                  {"abs(u) + exp(u) - 1 - u", "NA"},
                  {"u^pi + u", "NA"}};
    static const char *const PLACES[] = {"0", "1", "-2.5", "0.375", "17", "-0.001"};
    static const char *const SIZES[] = {"1e+100", "1e-100", "-1e+100", "-1e-100"};
    static const char *const CONDITIONS[] = {"", "; u >= 0", "; u <= 0", "; -3 < u; u < 4"};
    text_t text = {0}, expected = {0}, out = {0};
    for (int k = 0; k < PLANTED_CASES; k++) {
        const slong shape = pick(random, sizeof SHAPES / sizeof *SHAPES);
        const bool is_scaled = k % 4 == 0;
        const char *root = is_scaled ? ONE_OF(SIZES, random) : ONE_OF(PLACES, random);
        text_truncate(&text, 0);
        text_printf(&text, is_scaled ? "let u = x/(%s) - 1; " : "let u = x - (%s); ", root);
        text_printf(&text, "%s = 0%s", SHAPES[shape].formula, ONE_OF(CONDITIONS, random));
        text_truncate(&expected, 0);
        text_printf(&expected, "0\n%s\t0\t%s\t0\n", root, SHAPES[shape].multiplicity);
        solve_to_text(&out, text.data, "auto", random_next(random));
        CHECK(strcmp(out.data, expected.data) == 0, "%s gives %s", text.data, out.data);
    }
    text_clear(&text);
    text_clear(&expected);
    text_clear(&out);
}

const test_t TESTS[] = {{"expansions hold the values", expansions_hold_the_values},
                        {"special expansions hold the values", special_expansions_hold_the_values},
                        {"planted roots are found", planted_roots_are_found},
                        {0}};
