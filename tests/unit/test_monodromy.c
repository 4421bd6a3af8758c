/* The finder of monodromy, against the numbers of roots that theory gives. */
#include "method/homotopy/monodromy/monodromy.h"
#include "method/homotopy/monodromy/trace.h"
#include "prove/krawczyk.h"
#include "support.h"

enum { MOST_ROOTS = 200, PRECISION = 128 };

#define PLENTY 2e10 /* nanoseconds: far more than any case needs */

/* A finder at work, with a sink that proves points and counts the different ones. */
typedef struct {
    const char *text;
    model_t model;
    views_t views;
    context_t context;
    void *finder;
    goal_t goal;
    account_t account;
    program_t program;
    acb_ptr roots;
    slong found, wanted;
    cplx multiple_root; /* the first coordinate of one, and how near a singular point has come */
    double distance;
} attempt_t;

/* Proves the point that stands after the roots, and counts it if it is new. */
static void count_root(attempt_t *trial)
{
    const slong n = trial->program.variables;
    acb_ptr box = trial->roots + trial->found * n;
    const stages_t stages = stages_of_program(&trial->program);
    if (!krawczyk_search(box, &stages, PRECISION, PRECISION))
        return;
    krawczyk_refine(box, &stages, PRECISION, NULL);
    for (slong k = 0; k < trial->found; k++) {
        bool same = true;
        for (slong j = 0; j < n && same; j++)
            same = acb_overlaps(box + j, trial->roots + k * n + j);
        if (same)
            return;
    }
    trial->found++;
}

static slong offer(void *data, const candidates_t *candidates)
{
    attempt_t *trial = data;
    const slong n = trial->program.variables;
    CHECK(trial->goal.multiple || !candidates->singular, "%s", trial->text);
    for (const cplx *x = candidates->points; x < candidates->points + candidates->count * n;
         x += n) {
        for (slong j = 0; j < n; j++)
            CHECK(isfinite(cplx_size(x[j])), "%s", trial->text);
        if (candidates->singular) {
            trial->distance = fmin(trial->distance, cplx_abs(cplx_sub(*x, trial->multiple_root)));
            continue;
        }
        const int conjugates = model_is_real(&trial->model) ? 2 : 1;
        for (int c = 0; c < conjugates && trial->found < MOST_ROOTS; c++) {
            for (slong j = 0; j < n; j++)
                acb_set_d_d(trial->roots + trial->found * n + j, x[j].re, c ? -x[j].im : x[j].im);
            count_root(trial);
        }
    }
    return trial->found;
}

static slong missing(const void *data)
{
    const attempt_t *trial = data;
    return FLINT_MAX(trial->wanted - trial->found, 0);
}

static void trial_init(attempt_t *trial, const char *text, slong total, uint64_t seed)
{
    *trial = (attempt_t){.text = text,
                         .goal = {.total = total},
                         .account = {.allowed = PLENTY},
                         .wanted = total < 0 ? MOST_ROOTS : total,
                         .distance = INFINITY};
    parse_input(&trial->model, text);
    views_init(&trial->views, &trial->model);
    context_init(&trial->context, seed);
    program_init(&trial->program, &trial->model.graph, &trial->model.equations);
    trial->roots = _acb_vec_init(MOST_ROOTS * trial->program.variables);
    trial->finder = FINDER_MONODROMY.open(&trial->views, &trial->context);
}

static void trial_clear(attempt_t *trial)
{
    if (trial->finder)
        FINDER_MONODROMY.close(trial->finder);
    _acb_vec_clear(trial->roots, MOST_ROOTS * trial->program.variables);
    program_clear(&trial->program);
    context_clear(&trial->context);
    views_clear(&trial->views);
    model_clear(&trial->model);
}

static work_status advance(attempt_t *trial)
{
    const sink_t sink = {
        .offer = offer, .missing = missing, .data = trial, .variables = trial->program.variables};
    return FINDER_MONODROMY.advance(trial->finder, &sink, &trial->goal, &trial->account);
}

/* Goes on through the rounds, as long as there is time. */
static work_status finish(attempt_t *trial)
{
    work_status status;
    do
        status = advance(trial);
    while (status == WORK_PAUSED && trial->account.needed <= trial->account.allowed);
    return status;
}

static void check_count(const char *text, slong total, random_t *random)
{
    attempt_t trial;
    trial_init(&trial, text, total, random_next(random));
    CHECK(finish(&trial) == WORK_DONE && trial.found == total, "%ld of %ld roots of\n%s",
          trial.found, total, text);
    trial_clear(&trial);
}

/* Charges that repel each other between two fixed ones rest once in each order: n! roots. With
   unequal forces these are the scattering equations of n + 3 particles. */
static void add_charges(text_t *text, slong n, bool equal, const char *width, random_t *random)
{
    const uint64_t seed = random_next(random);
    for (slong i = 1; i <= n; i++) {
        text_printf(text, "%lu/x%ld", equal ? 3 : 1 + random_below(random, 999), i);
        text_printf(text, " + %lu/(x%ld - %s)", equal ? 4 : 1 + random_below(random, 999), i,
                    width);
        for (slong j = 1; j <= n; j++) {
            const ulong force = equal ? 1 : 1 + random_mix(seed, (1 << i) + (1 << j)) % 999;
            if (j != i)
                text_printf(text, " + %lu/(x%ld - x%ld)", force, i, j);
        }
        text_add(text, " = 0\n");
    }
}

static void test_charges(random_t *random)
{
    for (slong n = 1, orders = 1; n <= 5; orders *= ++n)
        for (int equal = 0; equal < 2; equal++) {
            text_t text = {0};
            add_charges(&text, n, equal, "1", random);
            check_count(text.data, orders, random);
            text_clear(&text);
        }
}

static void test_units(random_t *random)
{
    static const char *const WIDTHS[] = {"1e-200", "1e-9", "1e12", "1e200"};
    for (size_t k = 0; k < sizeof WIDTHS / sizeof *WIDTHS; k++) {
        text_t text = {0};
        add_charges(&text, 4, false, WIDTHS[k], random);
        check_count(text.data, 24, random);
        text_clear(&text);
    }
}

/* One root in each bounded region of m hyperplanes: binomial(m - 1, n), by Varchenko's theorem. */
static void test_likelihood(random_t *random)
{
    enum { MOST_UNKNOWNS = 3, TERMS = 10, BOUND = 99999 };
    static const slong REGIONS[] = {1, 9, 36, 84};
    for (slong n = 1; n <= MOST_UNKNOWNS; n++) {
        text_t text = {0}, equations[MOST_UNKNOWNS] = {0};
        for (slong i = 0; i < TERMS; i++) {
            const ulong weight = 1 + random_below(random, 499);
            text_printf(&text, "let p%ld = %ld", i, random_signed(random, BOUND));
            for (slong j = 0; j < n; j++) {
                const slong slope = random_signed(random, BOUND);
                text_printf(&text, " + (%ld)*x%ld", slope, j);
                text_printf(equations + j, " + %lu*(%ld)/p%ld", weight, slope, i);
            }
            text_add(&text, "\n");
        }
        for (slong j = 0; j < n; j++) {
            text_printf(&text, "0%s = 0\n", equations[j].data);
            text_clear(equations + j);
        }
        check_count(text.data, REGIONS[n], random);
        text_clear(&text);
    }
}

static void test_shapes(random_t *random)
{
    static const struct {
        const char *text;
        slong roots;
    } CASES[] = {/* One root between any two neighbours among the poles. */
                 {"1/x + 1/(x - 1) + 1/(x - 1.000001) + 1/(x - 2) + 1/(x - 2.0001) = 0", 4},
                 /* Every term vanishes at 0, whatever its coefficient. */
                 {"x/(x + 1) + x/(x + 2) = 0", 2},
                 /* Lone terms. */
                 {"(x^3 - 2)/(y + 5) = 0\n(y^2 - x)/(x + 7) = 0", 6},
                 /* Poles that are curved, or within poles. */
                 {"1/(x^2 + y^2 - 1) = 2\nx/y = 3", 2},
                 {"x = 1 + 1/(1 + 1/(1 + 1/x))", 2},
                 {"1/(x - I) + 2/(x - 1) + 3/(x + 2) = 1", 3}};
    for (size_t k = 0; k < sizeof CASES / sizeof *CASES; k++)
        check_count(CASES[k].text, CASES[k].roots, random);
}

static void test_polynomials(random_t *random)
{
    /* Bezout's number, with a root at which all terms vanish. */
    check_count("x^2 + 3*x*y - 2*y^2 + 5*x = 0\n7*x^3 - y^3 + 4*x*y + 2*y = 0", 6, random);
    /* Cyclic 5-roots. */
    check_count("a + b + c + d + e = 0\na*b + b*c + c*d + d*e + e*a = 0\n"
                "a*b*c + b*c*d + c*d*e + d*e*a + e*a*b = 0\n"
                "a*b*c*d + b*c*d*e + c*d*e*a + d*e*a*b + e*a*b*c = 0\na*b*c*d*e = 1",
                70, random);
}

/* Two combinations of (x - 1)(x - 2)(x - 3) and (y - 1)(y - 4)(y + 2) have their nine roots. */
static void test_trace(random_t *random)
{
    enum { ROOTS = 9, UNKNOWNS = 2 };
    static const double YS[] = {1, 4, -2};
    model_t model;
    parse_input(&model, "x^3 - 6*x^2 + 11*x - 6 + 5*y^3 - 15*y^2 - 30*y + 40 = 0\n"
                        "2*x^3 - 12*x^2 + 22*x - 12 + 3*y^3 - 9*y^2 - 18*y + 24 = 0");
    variations_t family;
    variations_init(&family, &model);
    cplx points[ROOTS][UNKNOWNS];
    for (int k = 0; k < ROOTS; k++) {
        const double x = 1 + k % 3;
        variations_scale(points[k], &family, (cplx[]){{x, 0}, {YS[k / 3], 0}});
    }
    const member_t *target = &family.target;
    for (slong count = ROOTS - 2; count <= ROOTS; count++) {
        const trace_verdict_t verdict = trace_test(points[0], count, target, &family, random);
        CHECK((verdict.agreeing > 0) == (count == ROOTS), "%ld agree on %ld roots",
              verdict.agreeing, count);
    }
    variations_clear(&family);
    model_clear(&model);
}

static void test_evidence(random_t *random)
{
    for (slong n = 3, orders = 6; n <= 5; orders *= ++n) {
        text_t text = {0};
        add_charges(&text, n, n % 2, "1", random);
        attempt_t trial;
        trial_init(&trial, text.data, -1, random_next(random));
        trial.goal.partial = true;
        bool agrees = false;
        for (int round = 0; round < 3 && !agrees && advance(&trial) == WORK_PAUSED; round++)
            agrees = FINDER_MONODROMY.outlook(trial.finder, &trial.goal).trace_agrees;
        CHECK(agrees, "%s", text.data);
        CHECK(trial.found == orders, "%ld roots of\n%s", trial.found, text.data);
        trial_clear(&trial);
        text_clear(&text);
    }
}

static void test_applies(random_t *random)
{
    static const char *const TEXTS[] = {"x^2 + y = 1/2", "1/x = 2\n1/x^2 = 4"};
    for (size_t k = 0; k < sizeof TEXTS / sizeof *TEXTS; k++) {
        attempt_t trial;
        trial_init(&trial, TEXTS[k], 1, random_next(random));
        CHECK(!trial.finder, "%s", TEXTS[k]);
        trial_clear(&trial);
    }
}

/* x + 1/x - 2 is (x - 1)^2 / x. */
static void test_multiple_root(random_t *random)
{
    attempt_t trial;
    trial_init(&trial, "x + 1/x = 2\ny + x/y = 3", 4, random_next(random));
    trial.multiple_root = (cplx){1, 0};
    CHECK(advance(&trial) == WORK_PAUSED, "no simple root");
    trial.goal.multiple = true;
    CHECK(finish(&trial) == WORK_EXHAUSTED && trial.found == 0, "%ld found", trial.found);
    CHECK(trial.distance < 1e-3, "the nearest point is %g away", trial.distance);
    trial_clear(&trial);
}

static void test_without_count(random_t *random)
{
    static const struct {
        const char *text;
        slong roots;
    } CASES[] = {{"1/x + 1/(x - 1) + 1/(x - 3) = 0", 2},
                 {"1/x = 0", 0},
                 {"1/(x + y) = 1\n2/(x + y) = 2", 0}};
    for (size_t k = 0; k < sizeof CASES / sizeof *CASES; k++) {
        attempt_t trial;
        trial_init(&trial, CASES[k].text, -1, random_next(random));
        CHECK(!FINDER_MONODROMY.outlook(trial.finder, &trial.goal).round_is_over, "%s", trial.text);
        CHECK(advance(&trial) == WORK_PAUSED && trial.found == CASES[k].roots, "%s", trial.text);
        const outlook_t outlook = FINDER_MONODROMY.outlook(trial.finder, &trial.goal);
        CHECK(outlook.round_is_over && outlook.bound == 0, "%s", trial.text);
        CHECK(finish(&trial) == WORK_EXHAUSTED, "%s", trial.text);
        trial_clear(&trial);
    }
}

/* Neither pauses nor threads change the course. */
static void test_slices(random_t *random)
{
    text_t text = {0};
    add_charges(&text, 5, false, "1", random);
    const uint64_t seed = random_next(random);
    attempt_t whole, sliced;
    trial_init(&whole, text.data, 120, seed);
    trial_init(&sliced, text.data, 120, seed);
    CHECK(finish(&whole) == WORK_DONE, "%s", text.data);
    sliced.context.threads = 3;
    sliced.account.allowed = 0;
    slong pauses = 0;
    for (; advance(&sliced) == WORK_PAUSED; pauses++)
        sliced.account.allowed = sliced.account.needed;
    CHECK(pauses > 1 && sliced.found == 120, "%ld pauses, %ld roots", pauses, sliced.found);
    CHECK(sliced.account.spent == whole.account.spent, "%g and %g", sliced.account.spent,
          whole.account.spent);
    trial_clear(&whole);
    trial_clear(&sliced);
    text_clear(&text);
}

const test_t TESTS[] = {{"charges and scattering have a root for each order", test_charges},
                        {"the size of the unknowns does not matter", test_units},
                        {"likelihoods have a root in each bounded region", test_likelihood},
                        {"fractions of other shapes", test_shapes},
                        {"polynomials", test_polynomials},
                        {"the trace test fails for a part of the roots", test_trace},
                        {"the trace agrees once all roots are found", test_evidence},
                        {"only square models are taken", test_applies},
                        {"singular points are offered when they are wanted", test_multiple_root},
                        {"rounds end when there is no count", test_without_count},
                        {"work in slices and on threads is the same", test_slices},
                        {0}};
