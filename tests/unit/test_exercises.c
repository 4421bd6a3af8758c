/* Course exercises with random data, with ranges and without. Each answer is checked in Arb, on a
   formula of the test's own. PSOLVE_TEST_EXERCISES sets how many there are, and has the slow ones
   reported. */
#include <ctype.h>
#include <time.h>

#include "engine/engine.h"
#include "support.h"

enum { USUAL_COUNT = 380, MOST_DATA = 6, MOST_UNKNOWNS = 3, STACK = 16 };
enum { BITS = 256, BISECTIONS = 60, SCAN_POINTS = 600, DIGITS = 16 };

typedef struct {
    const char *equations; /* the capital letters from A on stand for the data */
    const char *signs;     /* what a student would say without ranges; NULL if they are needed */
    const char *ranges;
    double data[MOST_DATA][2]; /* the least and the greatest value of each */
    /* In postfix notation and in the first unknown x: a function with just the wanted zeros, and
       then the value of each other unknown. */
    const char *formulas[MOST_UNKNOWNS];
    double scan[2]; /* that function is continuous here, and every zero is wanted */
} exercise_t;

static const exercise_t EXERCISES[] = {
    /* Colebrook's friction factor, and the flow through a pipe at a given loss of head. */
    {"1/sqrt(f) = -2*log10(A/3.7 + 2.51/(B*sqrt(f)))",
     "",
     "0.001 < f < 1",
     {{1e-6, 0.05}, {4e3, 1e8}},
     {"x -0.5 ^ A 3.7 / 2.51 B x 0.5 ^ * / + log 10 log / 2 * +"},
     {0.001, 1}},
    {"vars v, f; A = f*(B/C)*v^2/(2*9.81); 1/sqrt(f) = -2*log10(D/(3.7*C) + "
     "2.51/(v*C/1e-6*sqrt(f)))",
     "v > 0",
     "0 < v < 100; 0 < f < 1",
     {{2, 50}, {50, 2000}, {0.05, 0.6}, {1e-6, 1e-3}},
     {"A 19.62 * C * B / -0.5 ^ x * D 3.7 C * / 2.51e-6 C / A 19.62 * C * B / -0.5 ^ * + log "
      "10 log / 2 * +",
      "A 19.62 * C * B / x x * /"},
     {0.01, 100}},
    /* Manning's normal depth of a channel. */
    {"A = (1/B)*(C*y)*(C*y/(C + 2*y))^(2/3)*sqrt(D)",
     "y > 0",
     "0 < y < 100",
     {{0.5, 50}, {0.011, 0.035}, {2, 20}, {2e-4, 0.01}},
     {"C x * C x * C 2 x * + / 2 3 / ^ * D 0.5 ^ * A B * -"},
     {0.001, 100}},
    /* A diode behind a resistor, in one unknown and in two, and a solar cell. */
    {"(A - v)/B = C*(exp(v/D) - 1)",
     "",
     "-50 < v < 50",
     {{1, 24}, {50, 1e5}, {1e-15, 1e-9}, {0.025, 0.052}},
     {"x D / exp 1 - C * B * x + A -"},
     {0.001, 50}},
    {"vars v, j; A = v + B*j; j = C*(exp(v/D) - 1)",
     "",
     "0 < v < 50; 0 < j < 10",
     {{1, 24}, {50, 1e5}, {1e-15, 1e-9}, {0.025, 0.052}},
     {"x D / exp 1 - C * B * x + A -", "A x - B /"},
     {0.001, 50}},
    {"j = A - C*(exp((B + j*E)/D) - 1) - (B + j*E)/F",
     "",
     "-100 < j < 100",
     {{1, 9}, {0.1, 0.5}, {1e-12, 1e-9}, {0.026, 0.04}, {0.001, 0.02}, {50, 1000}},
     {"B x E * + D / exp 1 - C * B x E * + F / + x + A -"},
     {0.001, 100}},
    /* The frequencies of a clamped beam and of a cantilever, a buckling load, and a cable. */
    {"cos(A*k)*cosh(A*k) = 1",
     NULL,
     "0 < k < 10",
     {{0.6, 4}},
     {"A x * cos A x * cosh * 1 -"},
     {0.1, 10}},
    {"cos(A*k)*cosh(A*k) + 1 = 0",
     NULL,
     "0 <= k <= 10",
     {{0.6, 4}},
     {"A x * cos A x * cosh * 1 +"},
     {0.1, 10}},
    {"tan(A*k) = A*k",
     NULL,
     "0 < k < 10",
     {{0.6, 4}},
     {"A x * sin A x * A x * cos * -"},
     {0.1, 10}},
    {"a*(cosh(A/a) - 1) = B",
     "",
     "0 < a < 100000",
     {{10, 300}, {2, 60}},
     {"A x / cosh 1 - x * B -"},
     {0.1, 1e5}},
    /* The rate of a loan with 24 or 360 payments, and its term. */
    {"A = B*(1 - (1 + r)^(-24))/r",
     "r > 0",
     "0 < r < 1",
     {{5000, 9000}, {400, 900}},
     {"1 1 x + -24 ^ - x / B * A -"},
     {1e-6, 1}},
    {"A = B*r^(-1)*(1 - 1/(1 + r)^360)",
     "r > 0",
     "0 < r < 1",
     {{1e5, 3e5}, {900, 3000}},
     {"1 1 x + -360 ^ - x / B * A -"},
     {1e-6, 1}},
    {"A*(1 + B)^n = C*((1 + B)^n - 1)/B",
     "",
     "0 < n < 1000",
     {{1000, 9000}, {0.002, 0.008}, {100, 500}},
     {"1 1 B + 0 x - ^ - B / C * A -"},
     {0.1, 1000}},
    /* The Mach number from the area of a nozzle, and from a Prandtl-Meyer angle. */
    {"A = (1/m)*((2/(B + 1))*(1 + (B - 1)/2*m^2))^((B + 1)/(2*(B - 1)))",
     "m > 0",
     "0 < m < 100",
     {{1.1, 60}, {1.1, 1.67}},
     {"2 B 1 - x * x * + B 1 + / B 1 + B 1 - / 2 / ^ A x * -"},
     {0.001, 100}},
    {"A = sqrt((B + 1)/(B - 1))*atan(sqrt((B - 1)/(B + 1)*(m^2 - 1))) - atan(sqrt(m^2 - 1))",
     "m > 0",
     "1 <= m < 100",
     {{0.05, 1.2}, {1.1, 1.67}},
     {"B 1 - B 1 + / x x * 1 - * 0.5 ^ atan B 1 + B 1 - / 0.5 ^ * x x * 1 - 0.5 ^ atan - A -"},
     {1.001, 100}},
    /* The Redlich-Kwong volume of a gas, and the steady states of a stirred reactor. */
    {"A = 0.08206*B/(v - C) - D/(sqrt(B)*v*(v + C))",
     "v > C",
     "C < v < 1000",
     {{1, 100}, {250, 700}, {0.02, 0.06}, {15, 180}},
     {"0.08206 B * x C - / D B 0.5 ^ x * x C + * / - A -"},
     {0.061, 1000}},
    {"vars t, c; 1 - c = A*exp(-B/t)*c; t = C + D*(1 - c)",
     "t > 0",
     "100 < t < 2000; 0 <= c <= 1",
     {{1e8, 1e12}, {8000, 11000}, {290, 350}, {40, 220}},
     {"D D 1 A 0 B x / - exp * + / - C + x -", "1 1 A 0 B x / - exp * + /"},
     {100, 2000}},
    /* A power law through two points, and a decay to a level through three. */
    {"vars b, a; a*A^b = C; a*B^b = D",
     "",
     "-10 < b < 10; 0 < a < 1000",
     {{1.1, 3}, {8, 40}, {1, 9}, {12, 900}},
     {"B A / x ^ D C / -", "C A x ^ /"},
     {0.001, 10}},
    {"vars k, a, c; a*exp(-k*A) + c = D; a*exp(-k*B) + c = E; a*exp(-k*C) + c = F",
     "",
     "0 < k < 100; 0 < a < 1000; -100 < c < 100",
     {{0.5, 1}, {2, 3}, {7, 9}, {9, 10}, {4, 5}, {2, 3}},
     {"D E - 0 x B * - exp 0 x C * - exp - * E F - 0 x A * - exp 0 x B * - exp - * -",
      "D E - 0 x A * - exp 0 x B * - exp - /", "D D E - 1 A B - x * exp - / -"},
     {0.001, 100}}};

typedef struct {
    const exercise_t *kind;
    char data[MOST_DATA][16];
    text_t text;
} instance_t;

/* The data have three or four digits, and their logarithms are uniform. */
static void instance_init(instance_t *instance, const exercise_t *kind, bool with_ranges,
                          random_t *random)
{
    *instance = (instance_t){.kind = kind};
    for (int k = 0; k < MOST_DATA && kind->data[k][0] > 0; k++) {
        const double share = (double)(random_next(random) % 1000000) / 1e6;
        snprintf(instance->data[k], sizeof instance->data[k], "%.*g",
                 3 + (int)(random_next(random) % 2),
                 kind->data[k][0] * pow(kind->data[k][1] / kind->data[k][0], share));
    }
    const char *pieces[] = {kind->equations, "\n",
                            with_ranges || !kind->signs ? kind->ranges : kind->signs};
    for (int k = 0; k < 3; k++)
        for (const char *c = pieces[k]; *c; c++)
            if (isupper((unsigned char)*c))
                text_add(&instance->text, instance->data[*c - 'A']);
            else
                text_printf(&instance->text, "%c", *c);
}

/* Applies one word to a stack, and returns the new top. */
static arb_ptr apply_word(arb_ptr top, const char *word, const instance_t *instance, const arb_t x)
{
    static const struct {
        const char *name;
        void (*of_one)(arb_t, const arb_t, slong);
        void (*of_two)(arb_t, const arb_t, const arb_t, slong);
    } WORDS[] = {{"+", NULL, arb_add},     {"-", NULL, arb_sub},    {"*", NULL, arb_mul},
                 {"/", NULL, arb_div},     {"^", NULL, arb_pow},    {"exp", arb_exp, NULL},
                 {"log", arb_log, NULL},   {"sin", arb_sin, NULL},  {"cos", arb_cos, NULL},
                 {"cosh", arb_cosh, NULL}, {"atan", arb_atan, NULL}};
    for (size_t k = 0; k < sizeof WORDS / sizeof *WORDS; k++) {
        if (strcmp(word, WORDS[k].name) != 0)
            continue;
        if (WORDS[k].of_one) {
            WORDS[k].of_one(top, top, BITS);
            return top;
        }
        WORDS[k].of_two(top - 1, top - 1, top, BITS);
        return top - 1;
    }
    if (*word == 'x')
        arb_set(top + 1, x);
    else
        arb_set_str(top + 1, isupper((unsigned char)*word) ? instance->data[*word - 'A'] : word,
                    BITS);
    return top + 1;
}

static void evaluate(arb_t value, const instance_t *instance, int formula, const arb_t x)
{
    arb_ptr stack = _arb_vec_init(STACK), top = stack;
    char word[16];
    int length;
    for (const char *rest = instance->kind->formulas[formula];
         sscanf(rest, "%15s%n", word, &length) == 1; rest += length)
        top = apply_word(top, word, instance, x);
    CHECK(top == stack + 1, "%s", instance->kind->formulas[formula]);
    arb_set(value, top);
    _arb_vec_clear(stack, STACK);
}

static int sign_at(const instance_t *instance, const arb_t x)
{
    arb_t value;
    arb_init(value);
    evaluate(value, instance, 0, x);
    const int sign = arb_is_positive(value) - arb_is_negative(value);
    arb_clear(value);
    return sign;
}

/* A lower bound on the number of roots. */
static slong count_sign_changes(const instance_t *instance)
{
    const double *scan = instance->kind->scan;
    arb_t x;
    arb_init(x);
    slong changes = 0;
    for (int k = 0, last = 0; k <= SCAN_POINTS; k++) {
        arb_set_d(x, scan[0] * pow(scan[1] / scan[0], (double)k / SCAN_POINTS));
        const int sign = sign_at(instance, x);
        changes += sign * last < 0;
        last = sign;
    }
    arb_clear(x);
    return changes;
}

/* All numbers that round to this decimal, and a few more beside a power of ten. */
static void set_rounding_range(arb_t ball, const char *decimal)
{
    char plain[32];
    snprintf(plain, sizeof plain, "%.*e", DIGITS, strtod(decimal, NULL));
    text_t text = {0};
    text_printf(&text, "[%s +/- 5e%ld]", decimal,
                strtol(strchr(plain, 'e') + 1, NULL, 10) - DIGITS);
    arb_set_str(ball, text.data, BITS);
    text_clear(&text);
}

/* Narrows a ball to a zero of the function in it. False if the signs at its ends agree. */
static bool bisect(arb_t ball, const instance_t *instance)
{
    arb_ptr low = _arb_vec_init(3), high = low + 1, middle = low + 2;
    arb_get_interval_arf(arb_midref(low), arb_midref(high), ball, BITS);
    const int sign = sign_at(instance, low);
    const bool changes = sign * sign_at(instance, high) < 0;
    for (int k = 0; changes && k < BISECTIONS; k++) {
        arb_add(middle, low, high, ARF_PREC_EXACT);
        arb_mul_2exp_si(middle, middle, -1);
        const int there = sign_at(instance, middle);
        if (there == 0)
            break;
        arb_set(there == sign ? low : high, middle);
    }
    arb_union(ball, low, high, BITS);
    _arb_vec_clear(low, 3);
    return changes;
}

static void check_row(const instance_t *instance, const char *row)
{
    arb_ptr root = _arb_vec_init(3), printed = root + 1, value = root + 2;
    char decimal[32];
    for (int j = 0, length; j < MOST_UNKNOWNS && instance->kind->formulas[j]; j++, row += length) {
        length = 0;
        CHECK(sscanf(row, "%31s%n", decimal, &length) == 1, "%s", instance->text.data);
        set_rounding_range(j == 0 ? root : printed, decimal);
        if (j > 0)
            evaluate(value, instance, j, root);
        CHECK(j == 0 ? bisect(root, instance) : arb_contains(printed, value), "%s gives %s",
              instance->text.data, decimal);
    }
    CHECK(strncmp(row, "\t1\t", 3) == 0, "%s: a simple root has %s", instance->text.data, row);
    _arb_vec_clear(root, 3);
}

static void check_rows(const instance_t *instance, const char *rows)
{
    slong count = 0;
    double last = -INFINITY;
    for (const char *row = rows; *row; row = strchr(row, '\n') + 1, count++) {
        check_row(instance, row);
        CHECK(strtod(row, NULL) > last, "%s gives %s", instance->text.data, rows);
        last = strtod(row, NULL);
    }
    CHECK(count > 0 && count >= count_sign_changes(instance), "%s gives only %s",
          instance->text.data, rows);
}

/* Returns the seconds of processor time that solving took. */
static double check_answer(const instance_t *instance, const engine_settings_t *settings)
{
    const passage_t passage = {
        .name = "", .first_line = 1, .text = instance->text.data, .length = instance->text.length};
    engine_result_t result = {0};
    const clock_t start = clock();
    engine_solve(&result, settings, ENGINE_NO_LABEL, &passage, &(engine_listener_t){0});
    const double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    CHECK(result.status == STATUS_DONE, "%s: %s", passage.text, text_string(&result.message));
    if (result.status == STATUS_DONE)
        check_rows(instance, text_string(&result.page.body));
    engine_result_clear(&result);
    return seconds;
}

static void exercises_are_answered(random_t *random)
{
    static const engine_style_t STYLE = {0};
    const char *asked = getenv("PSOLVE_TEST_EXERCISES");
    const slong count = asked ? strtol(asked, NULL, 10) : USUAL_COUNT;
    const slong kinds = sizeof EXERCISES / sizeof *EXERCISES;
    engine_settings_t *settings = engine_settings_new(&STYLE);
    text_t error = {0};
    CHECK(engine_settings_set(settings, &error, "real", NULL) &&
              engine_settings_set(settings, &error, "threads", "1") &&
              engine_settings_complete(settings, &error),
          "%s", error.data);
    double longest = 0;
    for (slong k = 0; k < count; k++) {
        instance_t instance;
        instance_init(&instance, EXERCISES + k % kinds, k / kinds % 2, random);
        const double seconds = check_answer(&instance, settings);
        if (asked && seconds > 1)
            printf("# %.1f s for exercise %ld, of kind %ld\n", seconds, k, k % kinds);
        longest = fmax(longest, seconds);
        text_clear(&instance.text);
    }
    if (asked)
        printf("# the longest took %.2f s\n", longest);
    text_clear(&error);
    engine_settings_free(settings);
}

const test_t TESTS[] = {{"course exercises are answered", exercises_are_answered}, {0}};
