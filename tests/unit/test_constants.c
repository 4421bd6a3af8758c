#include "support.h"

#include "constant/constants.h"
#include "program/program.h"

enum { PRECISION = 768, AGREED_BITS = 100, MOST_ENUMERATED = 100 };

typedef struct {
    model_t written, rational;
    context_t context;
    constants_t *constants;
} lowered_t;

static bool lowered_init(lowered_t *lowered, const char *format, ...) PRINTF_LIKE(2);

static bool lowered_init(lowered_t *lowered, const char *format, ...)
{
    text_t text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    parse_input(&lowered->written, text.data);
    text_clear(&text);
    context_init(&lowered->context, 1);
    lowered->constants = constants_lower(&lowered->rational, &lowered->written, &lowered->context);
    return lowered->constants != NULL;
}

static void lowered_clear(lowered_t *lowered)
{
    if (lowered->constants)
        model_clear(&lowered->rational);
    constants_free(lowered->constants);
    model_clear(&lowered->written);
    context_clear(&lowered->context);
}

/* Of the field that the added unknowns generate, in a model of one unknown and one equation. */
static slong field_degree(const lowered_t *lowered)
{
    slong degree = 1;
    for (slong k = 1; k < lowered->rational.graph.unknowns; k++)
        degree *= poly_degree_in(lowered->rational.equations.polys + k, k);
    return degree;
}

static void evaluate(acb_t value, const model_t *model, slong equation, acb_srcptr point)
{
    program_t program;
    program_init_values(&program, &model->graph, &model->equations);
    acb_ptr values = _acb_vec_init(model->equations.length);
    program_evaluate_acb(values, NULL, &program, point, PRECISION);
    acb_set(value, values + equation);
    _acb_vec_clear(values, model->equations.length);
    program_clear(&program);
}

/* Tries every root of the added equations from the kth on, in a model of one unknown and one
   equation. Returns how many are kept, and sets `value` to the first equation at such a one. */
static slong count_kept(acb_t value, const lowered_t *lowered, acb_ptr point, slong k)
{
    const model_t *model = &lowered->rational;
    if (k == model->graph.unknowns) {
        if (constants_judge(lowered->constants, point + 1) == VERDICT_DROP)
            return 0;
        CHECK(constants_judge(lowered->constants, point + 1) == VERDICT_KEEP, "a narrow ball");
        evaluate(value, model, 0, point);
        return 1;
    }
    const slong degree = poly_degree_in(model->equations.polys + k, k);
    acb_ptr xs = _acb_vec_init(degree + 1), ys = _acb_vec_init(degree + 1);
    for (slong j = 0; j <= degree; j++) {
        acb_set_si(xs + j, j);
        acb_set_si(point + k, j);
        evaluate(ys + j, model, k, point);
    }
    acb_poly_t f;
    acb_poly_init(f);
    acb_poly_interpolate_newton(f, xs, ys, degree + 1, PRECISION);
    CHECK(acb_poly_find_roots(xs, f, NULL, PRECISION, PRECISION) == degree, "distinct roots");
    slong kept = 0;
    for (slong j = 0; j < degree; j++) {
        acb_set(point + k, xs + j);
        kept += count_kept(value, lowered, point, k + 1);
    }
    acb_poly_clear(f);
    _acb_vec_clear(xs, degree + 1);
    _acb_vec_clear(ys, degree + 1);
    return kept;
}

static void check_value(const lowered_t *lowered, const char *expression)
{
    const slong unknowns = lowered->rational.graph.unknowns;
    acb_ptr point = _acb_vec_init(unknowns);
    acb_t expected, found;
    acb_init(expected);
    acb_init(found);
    evaluate(expected, &lowered->written, 0, point);
    CHECK(count_kept(found, lowered, point, 1) == 1, "%s", expression);
    CHECK(acb_overlaps(expected, found), "%s", expression);
    CHECK(acb_rel_one_accuracy_bits(found) >= AGREED_BITS, "%s", expression);
    acb_clear(expected);
    acb_clear(found);
    _acb_vec_clear(point, unknowns);
}

static void add_random_constant(text_t *text, int depth, random_t *random)
{
    static const char *const LEAVES[] = {"1", "2",  "3",    "(-2)", "0.3", "0.5",
                                         "6", "pi", "pi/3", "pi/5", "I",   "(1 - 2*I)"};
    static const char *const FUNCTIONS[] = {"sqrt", "cbrt", "abs",  "sin",  "cos",   "tan",  "cot",
                                            "sec",  "csc",  "exp",  "log",  "log10", "log2", "asin",
                                            "acos", "atan", "sinh", "cosh", "tanh",  "sqrt"};
    if (depth == 0) {
        text_add(text, LEAVES[random_below(random, sizeof LEAVES / sizeof *LEAVES)]);
        return;
    }
    const bool function = random_below(random, 3) > 0;
    if (function)
        text_add(text, FUNCTIONS[random_below(random, sizeof FUNCTIONS / sizeof *FUNCTIONS)]);
    text_add(text, "(");
    add_random_constant(text, depth - 1, random);
    if (!function) {
        text_add_char(text, "+-*"[random_below(random, 3)]);
        add_random_constant(text, depth - 1, random);
    }
    text_add(text, ")");
}

/* The reader itself refuses a pole at a rational number. */
static bool is_readable(const text_t *text)
{
    const passage_t passage = {.name = "test", .text = text->data, .length = text->length};
    text_t message = {0};
    model_t model;
    const bool readable = read_input(&model, &message, &passage, &(read_options_t){0});
    if (readable)
        model_clear(&model);
    text_clear(&message);
    return readable;
}

static void random_constants_keep_their_values(random_t *random)
{
    enum { CASES = 400 };
    slong checked = 0;
    for (int round = 0; round < CASES; round++) {
        text_t text = {0};
        text_add(&text, "x = ");
        add_random_constant(&text, 1 + round % 3, random);
        if (is_readable(&text)) {
            lowered_t lowered;
            if (lowered_init(&lowered, "%s", text.data) &&
                field_degree(&lowered) <= MOST_ENUMERATED) {
                check_value(&lowered, text.data);
                checked++;
            }
            lowered_clear(&lowered);
        }
        text_clear(&text);
    }
    CHECK(checked > CASES * 9 / 10, "only %ld have a value", checked);
}

static void identities_cancel(random_t *random)
{
    (void)random;
    static const char *const ZEROS[] = {
        "sqrt(2)*sqrt(3) - sqrt(6)",
        "sqrt(2)*sqrt(3)*sqrt(5)*sqrt(7)*sqrt(11)*sqrt(13) - sqrt(30030)",
        "10^(-4.76)*10^(-7.21) - 10^(-11.97)",
        "sqrt(8) - 2*sqrt(2)",
        "sqrt(2) - 2*cos(pi/4)",
        "sqrt(5 + 2*sqrt(6)) - sqrt(2) - sqrt(3)",
        "cbrt(2 + sqrt(5)) + cbrt(2 - sqrt(5)) - 1",
        "cbrt(cbrt(2) - 1) - cbrt(1/9) + cbrt(2/9) - cbrt(4/9)",
        "(2^0.3)^10 - 8",
        "sqrt(3 + 4*I) - 2 - I",
        "(-8)^(1/3) - 1 - I*sqrt(3)",
        "abs(1 - sqrt(2)) + 1 - abs(1 + I)",
        "cos(pi/7) - cos(2*pi/7) + cos(3*pi/7) - 1/2",
        "tan(3*pi/11) + 4*sin(2*pi/11) - sqrt(11)",
        "sqrt(13) - 1 - 4*(cos(2*pi/13) + cos(6*pi/13) + cos(8*pi/13))",
        "sin(37°)*cos(23°) + cos(37°)*sin(23°) - sqrt(3)/2",
        "cos(36.87°)^2 + sin(36.87°)^2 - 1",
        "cos(36.87°) - sin(53.13°)",
        "sin(24.68°) - 2*sin(12.34°)*cos(12.34°)",
        "cos(36.87°)*cos(0.87°) + sin(36.87°)*sin(0.87°) - (1 + sqrt(5))/4",
        "cos(36.87°)*cos(35.87°) + sin(36.87°)*sin(35.87°) - cos(1°)",
        "asin(sin(36.8712°)) - 36.8712°",
        "2^0.1234*3^0.1234 - 6^0.1234",
        "2^0.1234*4^0.1883 - sqrt(2)",
        "2^0.5002 - 2^0.0002*2*cos(pi/4)",
        "exp(0.1234*log(2)) - 2^0.1234",
        "10^(-4.7612)*10^(-0.2388) - 1e-5",
        "exp(I*pi) + 1",
        "acos(1/2) - pi/3",
        "atan(2 - sqrt(3)) - pi/12",
        "4*atan(1) - pi",
        "16*atan(1/5) - 4*atan(1/239) - pi",
        "asin(0.6) + asin(0.8) - pi/2",
        "sin(0.3)^2 + cos(0.3)^2 - 1",
        "sin(0.6) - 2*sin(0.3)*cos(0.3)",
        "sin(1 + pi) + sin(1)",
        "sin(1 + sqrt(2)) - sin(1)*cos(sqrt(2)) - cos(1)*sin(sqrt(2))",
        "sin(0.423456) - sin(0.3)*cos(0.123456) - cos(0.3)*sin(0.123456)",
        "sin(asin(0.3)) - 0.3",
        "asin(sin(2)) + 2 - pi",
        "sqrt(1 - sin(2)^2) + cos(2)",
        "log(6) - log(2) - log(3)",
        "log10(1000) - log2(8)",
        "log(1 + sqrt(2)) + log(sqrt(2) - 1)",
        "log(-1) - I*pi",
        "exp(1)^2 - exp(2)",
        "exp(1/2)*exp(1/3) - exp(5/6)",
        "exp(1)*exp(400) - exp(20)^20*exp(1)",
        "exp(log(5)) - 5",
        "log(exp(pi)) - pi",
        "cosh(2)^2 - sinh(2)^2 - 1",
        "2^pi*3^pi - 6^pi",
        "(2^sqrt(2))^sqrt(2) - 4",
        "I^I - exp(-pi/2)",
        "sqrt(pi)^2 - pi",
        "sqrt(2*pi)/sqrt(pi) - sqrt(2)",
        "sqrt(pi^2 + 2*pi + 1) - pi - 1",
    };
    for (size_t j = 0; j < sizeof ZEROS / sizeof *ZEROS; j++) {
        lowered_t lowered;
        const bool done = lowered_init(&lowered, "x = %s", ZEROS[j]);
        CHECK(done, "%s: %s", ZEROS[j], text_string(&lowered.context.error));
        CHECK(!done || (lowered.rational.equations.polys->length == 1 &&
                        lowered.rational.graph.length == 1),
              "%s", ZEROS[j]);
        lowered_clear(&lowered);
    }
}

static void real_fields_have_their_degrees(random_t *random)
{
    (void)random;
    static const struct {
        const char *expression;
        slong degree;
    } CASES[] = {
        {"sqrt(2) + sqrt(3) + sqrt(6)", 4},
        {"sqrt(2) + sqrt(8) + cos(pi/4)", 2},
        {"sqrt(0.3) + sqrt(1.7) + sqrt(9.81)", 8},
        {"sqrt(2e-40) + cbrt(3e50)", 6},
        {"sin(pi/8)", 4},
        {"cos(2*pi/17) + sqrt(17)", 8},
        {"cos(37°) + sin(52°) + tan(11°)", 48},
        {"2^0.3", 10},
        {"1.05^(1/12)", 12},
        {"cos(36.87°) + tan(12.34°)", 1},
        {"2^0.1234 + 10^(-4.7612)", 1},
        {"sqrt(1 + pi)", 2},
        {"sqrt(log10(3))", 2},
        {"asin(0.3) + exp(1) + exp(1/2) + log(2)", 1},
        {"sin(0.3) + tan(0.47) + sec(1)", 1},
        {"sin(0.3) + sin(0.123456)", 1},
        {"exp(-45000/(8.314*298.15)) + exp(-52000/(8.314*310))", 1},
        {"exp(0.766) + exp(2.525) + exp(2.019) + exp(0.25) + exp(0.05) + exp(0.044) + exp(2.267) + "
         "exp(0.749) + exp(0.328) + exp(1.874) + exp(1.033) + exp(0.209)",
         1},
        {"exp(1e-300) + exp(1) + sin(1e22)", 1},
    };
    for (size_t j = 0; j < sizeof CASES / sizeof *CASES; j++) {
        const char *expression = CASES[j].expression;
        lowered_t lowered;
        const bool done = lowered_init(&lowered, "x = %s", expression);
        CHECK(done, "%s: %s", expression, text_string(&lowered.context.error));
        if (done) {
            const slong degree = field_degree(&lowered);
            CHECK(degree == CASES[j].degree, "%s has degree %ld", expression, degree);
            CHECK(model_is_real(&lowered.rational), "%s", expression);
            check_value(&lowered, expression);
        }
        lowered_clear(&lowered);
    }
}

static void poles_and_limits_are_refused(random_t *random)
{
    (void)random;
    static const struct {
        const char *expression, *message;
    } CASES[] = {
        {"tan(pi/2)", "tan(1/2*pi) has no value"},
        {"log(sin(pi))", "logarithm of zero"},
        {"atan(exp(I*pi/2))", "has no value"},
        {"1/(sqrt(2)^2 - 2)", "divides by zero"},
        {"1/(x*sin(pi))", "is zero"},
        {"exp(exp(100))", "size of an exponent"},
        {"sin(exp(10000))", "size of an angle"},
        {"x^600*sin(pi/1031)", "degree"},
        {"(1 + pi + exp(1) + log(2) + sin(1))^1000", "exact work"},
    };
    for (size_t j = 0; j < sizeof CASES / sizeof *CASES; j++) {
        lowered_t lowered;
        CHECK(!lowered_init(&lowered, "x = %s", CASES[j].expression), "%s", CASES[j].expression);
        const char *error = text_string(&lowered.context.error);
        CHECK(lowered.context.refused && strstr(error, CASES[j].message), "%s: %s",
              CASES[j].expression, error);
        lowered_clear(&lowered);
    }
}

static void wide_balls_are_not_judged(random_t *random)
{
    (void)random;
    lowered_t lowered;
    CHECK(lowered_init(&lowered, "x = sqrt(2)"), "a square root");
    acb_t ball;
    acb_init(ball);
    mag_set_ui(arb_radref(acb_realref(ball)), 100);
    CHECK(constants_judge(lowered.constants, ball) == VERDICT_UNSURE, "it holds both roots");
    acb_clear(ball);
    lowered_clear(&lowered);
}

const test_t TESTS[] = {
    {"identities cancel", identities_cancel},
    {"real fields have their degrees", real_fields_have_their_degrees},
    {"poles and limits are refused", poles_and_limits_are_refused},
    {"wide balls are not judged", wide_balls_are_not_judged},
    {"random constants keep their values", random_constants_keep_their_values},
    {0},
};
