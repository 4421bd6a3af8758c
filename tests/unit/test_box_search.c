/* The search of a box, against roots that are known in closed form or were planted. */
#include "search/box/search.h"
#include "search/box/curve.h"
#include "search/box/simplex.h"
#include "support.h"

enum { MOST_UNKNOWNS = 40 };

typedef struct {
    model_t model;
    context_t context;
    box_search_t *search;
    work_status status;
    const box_root_t *roots;
    slong count, pauses;
} run_t;

/* Each unknown ranges over [-reach, reach]. Equations beyond the unknowns are surplus. */
static void run_init(run_t *run, const char *text, double reach, int threads, double slice)
{
    *run = (run_t){0};
    parse_input(&run->model, text);
    context_init(&run->context, 1);
    run->context.threads = threads;
    interval_t ranges[MOST_UNKNOWNS];
    for (slong j = 0; j < MOST_UNKNOWNS; j++)
        ranges[j] = interval_make(-reach, reach);
    model_t square = run->model;
    square.equations.length = FLINT_MIN(square.equations.length, square.graph.unknowns);
    const system_t surplus = {.polys = square.equations.polys + square.equations.length,
                              .length = run->model.equations.length - square.equations.length};
    run->search = box_search_new(&square, &surplus, ranges, &run->context);
    account_t account = {.allowed = slice};
    while ((run->status = box_search_advance(run->search, &account)) == WORK_PAUSED) {
        account.allowed = account.needed + slice;
        run->pauses++;
    }
    run->roots = box_search_roots(&run->count, run->search);
}

static void run_clear(run_t *run)
{
    box_search_free(run->search);
    context_clear(&run->context);
    model_clear(&run->model);
}

/* Whether an enclosure has the point, which may be off by a rounding or two. */
static bool encloses(const run_t *run, const double *point)
{
    for (const box_root_t *root = run->roots; root < run->roots + run->count; root++) {
        bool is_inside = true;
        for (slong j = 0; j < run->model.graph.unknowns; j++) {
            const double error = 4 * DBL_EPSILON * fabs(point[j]);
            is_inside &= root->enclosure[j].low <= point[j] + error &&
                         point[j] - error <= root->enclosure[j].high &&
                         interval_is_interior(root->enclosure[j], root->region[j]);
        }
        if (is_inside)
            return true;
    }
    return false;
}

static void test_known_roots(random_t *random)
{
    (void)random;
    const struct {
        const char *text;
        double reach;
        slong count;
        double root[2];
    } cases[] = {{"sin(10*x) = x/2", 3, 11, {0}},
                 {"x^2 = 4", 2, 2, {-2}},
                 {"x^2 = 2", INFINITY, 2, {M_SQRT2}},
                 {"sin(x) = 0", 100, 63, {31 * M_PI}},
                 {"3*cos(x) + 4*sin(x) = 3", 3, 2, {2 * atan(4.0 / 3)}},
                 {"2*(1 - cos(x)) = 2*sin(x)", 3, 2, {M_PI_2}},
                 {"(x - 1e-30)*(x - 2e-30) = 0", 1, 2, {2e-30}},
                 {"x^3 + x^2 = 1e-60", 2, 3, {-1e-30}},
                 {"(x - 1000)^6 + x = 1002", 1e8, 2, {1001}},
                 {"1e-400*x = 2e-400", 3, 1, {2}},
                 {"2e400*sin(x) = 1e400", 2, 1, {M_PI / 6}},
                 {"x/1e18 + x^2/1e18 = 0", 0.5, 1, {0}},
                 {"x/1e30 + x^2 = 0", 1, 2, {-1e-30}},
                 {"exp(2*x) - exp(x) = 2", 1e8, 1, {M_LN2}},
                 {"exp(-x^2) = exp(-(x - 1)^2)", 100, 1, {0.5}},
                 {"x*exp(x) = 2*exp(x)", 1e8, 1, {2}},
                 {"tan(x) = 1", 5, 3, {M_PI_4}},
                 {"tan(x)^2 - 3*tan(x) = -2", 2, 2, {M_PI_4}},
                 {"1/(x - 1) + x/(x - 1)^2 = 3", 1e8, 2, {2}},
                 {"x*log2(x) = -1/2", 9, 2, {0.25}},
                 {"sqrt(x) = x - 2", 1e8, 1, {4}},
                 {"abs(x) = 2 - x^2", 5, 2, {-1}},
                 {"exp(x*y) = 1; x^2 + y^2 = 4", 1e8, 4, {0, -2}},
                 {"x^2 + y^2 = 25; x*y = 12; x - y = 1", 1e8, 2, {4, 3}},
                 {"x^2 + y^2 = 25; x*y = 12; x > y^2 - 6", 1e8, 1, {4, 3}},
                 {"x*(y - 1) = 0; x*(x - 2) = 0; x > 0", 5, 1, {2, 1}}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        run_t run;
        run_init(&run, cases[k].text, cases[k].reach, 1, INFINITY);
        CHECK(run.status == WORK_DONE && run.count == cases[k].count, "%s: status %d, %ld roots",
              cases[k].text, run.status, run.count);
        CHECK(encloses(&run, cases[k].root), "%s", cases[k].text);
        run_clear(&run);
    }
}

static void test_unsettled(random_t *random)
{
    (void)random;
    const struct {
        const char *text;
        double x; /* the first unknown, at the trouble */
    } cases[] = {{"x^2 = 0", 0},
                 {"x^3 - 3*x^2 + 3*x = 1", 1},
                 {"sin(x) = x", 0},
                 {"sin(1/x) = 0", 0},
                 {"x^2 + y^2 = 1; x = 1", 1},
                 {"vars x, y; x = 1", 1},
                 {"(x - 1)*y = 0; (x - 1)*(y - 1) = 0", 1}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        run_t run;
        run_init(&run, cases[k].text, 2, 1, INFINITY);
        CHECK(run.status == WORK_EXHAUSTED &&
                  fabs(interval_midpoint(*box_search_unsettled(run.search)) - cases[k].x) < 1e-4,
              "%s: status %d", cases[k].text, run.status);
        run_clear(&run);
    }
}

/* Equation i is (u - a)(u - b), for u = x_i plus multiples of the earlier unknowns, and then gets
   multiples of the later equations. So there are 2^n integer roots, and no structure to see. */
static void plant(text_t *text, slong (*mix)[4], slong (*levels)[2], slong n, random_t *random)
{
    add_variables(text, n);
    for (slong i = 0; i < n; i++) {
        text_printf(text, "\nlet u%ld = x%ld", i, i + 1);
        for (slong j = 0; j < i; j++)
            text_printf(text, " + (%ld)*x%ld", mix[i][j] = random_signed(random, 2), j + 1);
        levels[i][0] = (slong)random_below(random, 7) - 3;
        levels[i][1] = levels[i][0] + 1 + (slong)random_below(random, 3);
        text_printf(text, "\nlet f%ld = (u%ld - (%ld))*(u%ld - (%ld))", i, i, levels[i][0], i,
                    levels[i][1]);
    }
    for (slong i = 0; i < n; i++) {
        text_printf(text, "\nf%ld", i);
        for (slong j = i + 1; j < n; j++)
            text_printf(text, " + (%ld)*f%ld", random_signed(random, 3), j);
        text_printf(text, " = 0");
    }
}

static void test_planted_roots(random_t *random)
{
    for (int trial = 0; trial < 60; trial++) {
        const slong n = 1 + trial % 4;
        slong mix[4][4], levels[4][2];
        text_t text = {0};
        plant(&text, mix, levels, n, random);
        run_t run;
        run_init(&run, text_string(&text), trial % 3 ? 1000 : 1e8, 1, INFINITY);
        CHECK(run.status == WORK_DONE && run.count == 1 << n, "%s", text_string(&text));
        for (int choice = 0; choice < 1 << n; choice++) {
            double point[4] = {0};
            for (slong i = 0; i < n; i++) {
                point[i] = (double)levels[i][choice >> i & 1];
                for (slong j = 0; j < i; j++)
                    point[i] -= (double)mix[i][j] * point[j];
            }
            CHECK(encloses(&run, point), "root %d of %s", choice, text_string(&text));
        }
        run_clear(&run);
        text_clear(&text);
    }
}

static void test_threads_and_slices(random_t *random)
{
    (void)random;
    const char *text = "sin(7*x + y) = y/3; cos(5*y - x*z) = x/3; x + y*z = sin(3*z)";
    run_t whole, sliced;
    run_init(&whole, text, 4, 1, INFINITY);
    run_init(&sliced, text, 4, 3, 1e5);
    CHECK(whole.status == WORK_DONE && sliced.status == WORK_DONE, "status");
    CHECK(whole.count > 0 && whole.count == sliced.count && sliced.pauses > 0, "counts");
    for (slong k = 0; k < FLINT_MIN(whole.count, sliced.count); k++)
        for (slong j = 0; j < 3; j++)
            CHECK(whole.roots[k].region[j].low == sliced.roots[k].region[j].low, "root %ld", k);
    run_clear(&whole);
    run_clear(&sliced);
}

static void test_curves_keep_points(random_t *random)
{
    fmpq_poly_t p;
    fmpq_t x, y;
    fmpq_poly_init(p);
    fmpq_init(x);
    fmpq_init(y);
    for (int trial = 0; trial < 300; trial++) {
        fmpq_poly_zero(p);
        for (int k = 2 + trial % (CURVE_DEGREE - 1); k > 0; k--)
            fmpq_poly_set_coeff_si(p, k,
                                   k % 3 == trial % 5 && p->length ? 0 : random_signed(random, 30));
        fmpq_poly_scalar_div_si(p, p, 7);
        curve_t curve;
        curve_set(&curve, p);
        for (int k = 0; k < 50; k++) {
            fmpq_set_si(x, random_signed(random, 4096), 1024);
            fmpq_poly_evaluate_fmpq(y, p, x);
            const double point = fmpq_get_d(x), scale = ldexp(1, (int)random_signed(random, 30));
            const interval_t around = {point - scale * random_unit(random),
                                       k ? point + scale * random_unit(random) : INFINITY};
            const interval_t value = interval_from_fmpq(y);
            CHECK(interval_is_subset(value, curve_shape_range(&curve.value, around)), "range %d",
                  trial);
            CHECK(interval_contains(curve_back(&curve, around, value), point), "back %d", trial);
        }
    }
    fmpq_poly_clear(p);
    fmpq_clear(x);
    fmpq_clear(y);
}

/* x + y = 1/2 and |x - y| <= 1/4 give 1/8 <= x, y <= 3/8. With x - y >= 7/4 they are impossible. */
static void test_simplex(random_t *random)
{
    (void)random;
    for (int is_possible = 0; is_possible < 2; is_possible++) {
        dual_simplex_t simplex;
        simplex_init(&simplex, 2, 2);
        simplex.rows = simplex.columns = 2;
        simplex.length = dense_length(2);
        simplex.matrix[0] = simplex.matrix[1] = simplex.matrix[simplex.length] = 1;
        simplex.matrix[simplex.length + 1] = -1;
        simplex.ranges[0] = simplex.ranges[1] = interval_make(-1, 1);
        simplex.ranges[2] = interval_point(0.5);
        simplex.ranges[3] = is_possible ? interval_make(-0.25, 0.25) : interval_make(1.75, 2);
        CHECK(simplex_narrow(&simplex, 2) == is_possible, "feasibility");
        for (int j = 0; is_possible && j < 2; j++)
            CHECK(interval_is_subset(interval_make(0.125, 0.375), simplex.ranges[j]) &&
                      interval_width(simplex.ranges[j]) < 0.25 + 1e-6,
                  "column %d", j);
        simplex_clear(&simplex);
    }
}

static void test_planted_roots_by_kernel(random_t *random)
{
    for_each_kernel(test_planted_roots, random);
}

const test_t TESTS[] = {{"roots in closed form are enclosed, and no others", test_known_roots},
                        {"a multiple root or a curve is named", test_unsettled},
                        {"planted roots are all found", test_planted_roots_by_kernel},
                        {"threads and slices do not change the result", test_threads_and_slices},
                        {"a curve keeps each point, forward and back", test_curves_keep_points},
                        {"a linear program gives the exact hull", test_simplex},
                        {0}};
