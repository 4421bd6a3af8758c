/* One meaning for a text: functions keep their domains when they cancel, and all methods agree. */
#include "support.h"

enum { CANCELLING_CASES = 400, METHOD_CASES = 60, MOST_ROOTS = 4 };

/* How the roots of a text are asked for. */
typedef enum { COMPLEX, REAL_BY_ALGEBRA, REAL_BY_SEARCH, SETTINGS } setting_t;

/* A function of u, and where it is defined. The ends are those of its real domain. */
typedef struct {
    const char *before, *after;
    double low, high;
    bool has_pole; /* at u = 0 */
    bool is_radical;
} sample_t;

static const sample_t SAMPLES[] = {{"sqrt(", ")", 0, INFINITY, false, true},
                                   {"(", ")^(2/3)", 0, INFINITY, false, true},
                                   {"(", ")^(-1/2)", 0, INFINITY, true, true},
                                   {"cbrt(", ")", -INFINITY, INFINITY},
                                   {"log(", ")", 0, INFINITY, true},
                                   {"log10(", ")", 0, INFINITY, true},
                                   {"asin(", ")", -1, 1},
                                   {"acos(", ")", -1, 1},
                                   {"1/(", ")", -INFINITY, INFINITY, true},
                                   {"cot(", ")", -INFINITY, INFINITY, true},
                                   {"(", ")^pi", 0, INFINITY},
                                   {"(", ")^(-pi)", 0, INFINITY, true},
                                   {"exp(log(", "))", 0, INFINITY, true},
                                   {"atan(", ")", -INFINITY, INFINITY}};

static bool is_defined(const sample_t *sample, double u, setting_t setting)
{
    const bool must_be_real =
        setting == REAL_BY_SEARCH || (setting == REAL_BY_ALGEBRA && !sample->is_radical);
    return !(sample->has_pole && u == 0) &&
           (!must_be_real || (sample->low <= u && u <= sample->high));
}

static slong pick(random_t *random, slong low, slong high)
{
    return low + (slong)(random_next(random) % (ulong)(high - low + 1));
}

/* The roots are halves of integers, and so is the operand at each. Many lie on an end. */
static void a_cancelled_function_keeps_its_domain(random_t *random)
{
    text_t text = {0}, function = {0}, expected = {0}, out = {0};
    for (int k = 0; k < CANCELLING_CASES; k++) {
        const setting_t setting = k % SETTINGS;
        const sample_t *sample = SAMPLES + pick(random, 0, sizeof SAMPLES / sizeof *SAMPLES - 1);
        const slong slope = pick(random, 0, 1) ? 1 : -1, offset = pick(random, -2, 2);
        text_truncate(&text, 0);
        text_truncate(&function, 0);
        text_truncate(&expected, 0);
        text_printf(&function, "%s%ld*x + %ld%s", sample->before, slope, offset, sample->after);
        text_add(&text, setting == REAL_BY_SEARCH ? "exp(x)" : "1");
        for (slong twice = pick(random, -6, -2), r = 0; r < MOST_ROOTS;
             r++, twice += pick(random, 1, 3)) {
            const double x = (double)twice / 2;
            text_printf(&text, "*(x - (%g))", x);
            if (is_defined(sample, (double)slope * x + (double)offset, setting))
                text_printf(&expected, "%g\t0\t1\t0\n", x);
        }
        text_printf(&text, " + %s = %s", function.data, function.data);
        text_add(&text, setting == COMPLEX ? "" : "; -9 < x < 9");
        CHECK(solve_to_text(&out, text.data, "auto", random_next(random)), "%s: %s", text.data,
              out.data);
        CHECK(strcmp(strchr(out.data, '\n') + 1, text_string(&expected)) == 0, "%s gives %s",
              text.data, out.data);
    }
    text_clear(&text);
    text_clear(&function);
    text_clear(&expected);
    text_clear(&out);
}

/* Every radicand is a square or is kept from being negative, so --method box must agree too. */
static void add_random_problem(text_t *text, random_t *random)
{
    static const char *const TERMS[] = {"abs(x1)",       "x1*abs(x1 - 1)", "sqrt(x1^2 + x2^2)",
                                        "cbrt(x2)",      "sqrt(x1 + 3)",   "1/(x2 - 1)",
                                        "0*log(x1 + 1)", "abs(x1 - x2)"};
    static const char *const CONDITIONS[] = {"x1 != 0",        "x1 + x2 >= 0", "log(x1 + 2) < 1",
                                             "abs(x2) > 1",    "x1*x2 <= 1",   "sqrt(x1 + 3) >= 2",
                                             "asin(x2/2) != 3"};
    add_variables(text, 2);
    text_add(text, "\n");
    add_random_poly(text, 2, 1, 70, random);
    text_printf(text, " + %s\n", TERMS[pick(random, 0, sizeof TERMS / sizeof *TERMS - 1)]);
    add_random_poly(text, 2, pick(random, 1, 2), 50, random);
    text_printf(text, "\n%s\n",
                CONDITIONS[pick(random, 0, sizeof CONDITIONS / sizeof *CONDITIONS - 1)]);
    text_add(text, "x1 >= -3\nx1 <= 3\nx2 > -3\nx2 <= 3");
}

/* The dimension speaks of the complex solutions after algebra, and of the box after a search. */
static void all_methods_print_the_same(random_t *random)
{
    static const char *const METHODS[] = {"groebner",     "homotopy", "gcp",    "bezout",
                                          "subresultant", "sparse",   "hidden", "box"};
    enum { METHOD_COUNT = sizeof METHODS / sizeof *METHODS };
    text_t text = {0}, expected = {0}, out = {0};
    int answers[METHOD_COUNT] = {0};
    for (int k = 0; k < METHOD_CASES; k++) {
        text_truncate(&text, 0);
        add_random_problem(&text, random);
        CHECK(solve_to_text(&expected, text.data, "auto", 1), "%s: %s", text.data, expected.data);
        if (strtol(expected.data, NULL, 10) > 0)
            continue;
        for (int m = 0; m < METHOD_COUNT; m++) {
            if (!solve_to_text(&out, text.data, METHODS[m], random_next(random)) ||
                strtol(out.data, NULL, 10) > 0)
                continue;
            answers[m]++;
            CHECK(strcmp(strchr(out.data, '\n'), strchr(expected.data, '\n')) == 0,
                  "%s by %s:\n%sand not\n%s", text.data, METHODS[m], out.data, expected.data);
        }
    }
    for (int m = 0; m < METHOD_COUNT; m++)
        CHECK(answers[m] > METHOD_CASES / 3, "%s answers %d", METHODS[m], answers[m]);
    text_clear(&text);
    text_clear(&expected);
    text_clear(&out);
}

const test_t TESTS[] = {
    {"a cancelled function keeps its domain", a_cancelled_function_keeps_its_domain},
    {"all methods print the same", all_methods_print_the_same},
    {0}};
