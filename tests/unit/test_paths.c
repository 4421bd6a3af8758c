/* The finder that tracks paths, against planted roots and published counts, with a sink that only
   runs Newton's method. */
#include "method/homotopy/homotopy.h"
#include "method/homotopy/start/rounds.h"
#include "numeric/newton.h"
#include "support.h"

enum { MOST_ROOTS = 512, MOST_UNKNOWNS = 13, BITS = 127 };

typedef struct {
    model_t model;
    views_t views;
    program_t program;
    context_t context;
    text_t explained;
    rounds_t *rounds;
    account_t account;
    slong wanted, found;
    cplx roots[MOST_ROOTS][MOST_UNKNOWNS];
    /* A planted multiple root, which counts once a singular point is offered within `near`. */
    const cplx *multiple;
    double near;
    slong singular_offers;
} attempt_t;

static double distance(const cplx *a, const cplx *b, slong n)
{
    double sum = 0;
    for (slong j = 0; j < n; j++)
        sum += cplx_abs(cplx_sub(a[j], b[j]));
    return sum;
}

static void keep_if_new(attempt_t *trial, const cplx *root)
{
    const slong n = trial->model.graph.unknowns;
    for (slong k = 0; k < trial->found; k++)
        if (distance(trial->roots[k], root, n) < 1e-12)
            return;
    if (trial->found < MOST_ROOTS)
        memcpy(trial->roots[trial->found++], root, n * sizeof(cplx));
}

static void take_simple(attempt_t *trial, const cplx *point)
{
    const slong n = trial->model.graph.unknowns;
    if (trial->multiple && distance(point, trial->multiple, n) < 1e-2)
        return;
    newton_t newton;
    newton_init(&newton, &trial->program, BITS);
    acb_ptr x = _acb_vec_init(n);
    for (slong j = 0; j < n; j++)
        acb_set_d_d(x + j, point[j].re, point[j].im);
    newton_set_point(&newton, x);
    if (newton_approx_root(&newton) < -50) {
        cplx root[MOST_UNKNOWNS];
        newton_get_point(x, &newton);
        for (slong j = 0; j < n; j++)
            root[j] = cplx_from_acb(x + j);
        keep_if_new(trial, root);
    }
    _acb_vec_clear(x, n);
    newton_clear(&newton);
}

static slong offer(void *data, const candidates_t *candidates)
{
    attempt_t *trial = data;
    const slong n = trial->model.graph.unknowns;
    for (slong k = 0; k < candidates->count; k++) {
        const cplx *point = candidates->points + k * n;
        trial->singular_offers += candidates->singular;
        if (!candidates->singular)
            take_simple(trial, point);
        else if (trial->multiple && distance(point, trial->multiple, n) < trial->near)
            keep_if_new(trial, trial->multiple);
    }
    return trial->found;
}

static slong missing(const void *data)
{
    const attempt_t *trial = data;
    return FLINT_MAX(trial->wanted - trial->found, 0);
}

static void record(void *listener, const char *line)
{
    text_printf(listener, "%s\n", line);
}

static attempt_t *trial_new(const char *text, slong wanted, uint64_t seed)
{
    attempt_t *trial = NEW(attempt_t, 1);
    parse_input(&trial->model, text);
    views_init(&trial->views, &trial->model);
    program_init(&trial->program, &trial->model.graph, &trial->model.equations);
    context_init(&trial->context, seed);
    trial->context.explain = record;
    trial->context.listener = &trial->explained;
    text_add(&trial->explained, "\n");
    trial->rounds = FINDER_PATHS.open(&trial->views, &trial->context);
    trial->wanted = wanted;
    trial->account = ACCOUNT_UNLIMITED;
    return trial;
}

static void trial_free(attempt_t *trial)
{
    FINDER_PATHS.close(trial->rounds);
    context_clear(&trial->context);
    text_clear(&trial->explained);
    program_clear(&trial->program);
    views_clear(&trial->views);
    model_clear(&trial->model);
    flint_free(trial);
}

static work_status advance(attempt_t *trial, goal_t goal)
{
    const sink_t sink = {.offer = offer,
                         .missing = missing,
                         .data = trial,
                         .variables = trial->model.graph.unknowns};
    return FINDER_PATHS.advance(trial->rounds, &sink, &goal, &trial->account);
}

/* With a finite account, gives each time just what is asked for. */
static work_status finish(attempt_t *trial, goal_t goal)
{
    work_status status;
    do {
        trial->account.allowed = fmax(trial->account.allowed, trial->account.needed);
        status = advance(trial, goal);
        CHECK(trial->account.spent <= trial->account.allowed * (1 + 1e-9), "spent %g of %g",
              trial->account.spent, trial->account.allowed);
    } while (status == WORK_PAUSED);
    return status;
}

static const goal_t UNCOUNTED = {.total = -1};

static const char CYCLIC_5[] = "a + b + c + d + f; a*b + b*c + c*d + d*f + f*a;"
                               "a*b*c + b*c*d + c*d*f + d*f*a + f*a*b;"
                               "a*b*c*d + b*c*d*f + c*d*f*a + d*f*a*b + f*a*b*c; a*b*c*d*f = 1";

/* Tracks all paths, and checks that they are as many as the roots and reach them all. */
static void check_start(attempt_t *trial, homotopy_t *homotopy, random_t *random)
{
    const slong count = (slong)homotopy->paths, n = trial->model.graph.unknowns;
    const track_options_t options = {.steps = 5000, .tolerance = 0.002, .horizon = 1e9};
    path_t *paths = homotopy_start(homotopy, count, random);
    trial->found = 0;
    for (path_t *path = paths; path < paths + count; path++) {
        track_paths(&path, 1, &homotopy->deformation, &options, 1);
        for (slong j = 0; j < n; j++)
            path->y[j] = cplx_scale(path->y[j], ldexp(1, (int)homotopy->variable_scale[j]));
        if (path->status == PATH_ARRIVED)
            take_simple(trial, path->y);
    }
    CHECK(count == trial->wanted && trial->found == count,
          "start %d, kernel %d: %ld roots from %ld paths", homotopy->kind, cpu_best(), trial->found,
          count);
    paths_free(paths, count);
    homotopy_free(homotopy);
}

static void each_start(random_t *random)
{
    attempt_t *trial = trial_new("x^3 = 4*y; y^7 = 128", 21, random_next(random));
    check_start(trial, homotopy_total_degree(&trial->model.equations), random);
    check_start(trial, homotopy_polyhedral(&trial->model.equations, 0, &trial->context), random);
    check_start(trial,
                homotopy_multihomogeneous(&trial->model.equations, (slong[]){0, 1}, 21, random),
                random);
    trial_free(trial);

    /* Three players with two strategies have two totally mixed equilibria: the derangements. */
    trial = trial_new("vars x, y, z; y*z + 2y - 3z + 5; x*z - 7x + z + 2; x*y + 3x + 4y - 1", 2, 0);
    check_start(trial,
                homotopy_multihomogeneous(&trial->model.equations, (slong[]){0, 1, 2}, 2, random),
                random);
    trial_free(trial);
}

static void start_systems(random_t *random)
{
    for_each_kernel(each_start, random);
}

/* Björck and Fröberg count 70. */
static void within_the_account(random_t *random)
{
    for (slong total = -1; total <= 70; total += 71) {
        attempt_t *trial = trial_new(CYCLIC_5, 70, random_next(random));
        trial->account = (account_t){0};
        CHECK(advance(trial, UNCOUNTED) == WORK_PAUSED && trial->account.spent == 0, "no time");
        CHECK(finish(trial, (goal_t){.total = total}) == WORK_DONE && trial->found == 70,
              "%ld roots", trial->found);
        trial_free(trial);
    }
}

static void same_on_any_threads(random_t *random)
{
    const uint64_t seed = random_next(random);
    double spent[2];
    for (int k = 0; k < 2; k++) {
        attempt_t *trial = trial_new("x^15 + x*y = 3; y^16 - x = 2y", 240, seed);
        trial->context.threads = 1 + 2 * k;
        CHECK(finish(trial, UNCOUNTED) == WORK_DONE, "%ld roots", trial->found);
        spent[k] = trial->account.spent;
        trial_free(trial);
    }
    CHECK(spent[0] == spent[1], "%g and %g", spent[0], spent[1]);
}

/* Half the equations are x1 L + L' and half x2 L + L', with dense linear forms. A value of x1 and
   one of x2 leave n linear equations in the other n - 2 unknowns: a two-parameter eigenproblem. At
   most one equation of each half can pick the set {x1} or {x2}, so there are (n / 2 + 1)^2 roots.
 */
static void linear_product(random_t *random)
{
    enum { SIZE = MOST_UNKNOWNS - 1, ROOTS = (SIZE / 2 + 1) * (SIZE / 2 + 1) };
    text_t text = {0};
    add_variables(&text, SIZE);
    for (int i = 0; i < SIZE; i++) {
        text_printf(&text, "\nx%d*(0", 1 + i % 2);
        for (int j = 1; j <= 2 * SIZE; j++)
            text_printf(&text, " + (%ld.5)*x%d%s", random_signed(random, 99), 1 + (j - 1) % SIZE,
                        j == SIZE ? ")" : "");
        text_printf(&text, " = %ld.5", random_signed(random, 99));
    }
    attempt_t *trial = trial_new(text.data, ROOTS, random_next(random));
    CHECK(finish(trial, UNCOUNTED) == WORK_DONE && trial->found == ROOTS, "%ld roots",
          trial->found);
    CHECK(strstr(trial->explained.data, "linear-product start system: 49 paths"), "%s",
          trial->explained.data);
    trial_free(trial);
    text_clear(&text);
}

/* The matrix min(i, j) is dense, so its mixed cells are dear. Its eigenvalues are 1 / (4 sin^2 a)
   for the odd multiples a of pi / (4 n + 2), and no eigenvector has a zero first coordinate. */
static void eigenpairs(random_t *random)
{
    enum { SIZE = MOST_UNKNOWNS - 1 };
    text_t text = {0};
    add_variables(&text, SIZE + 1);
    text_add(&text, "\nx1 = 1\n");
    for (int i = 1; i <= SIZE; i++) {
        text_printf(&text, "x%d*x%d = x1", SIZE + 1, i);
        for (int j = 2; j <= SIZE; j++)
            text_printf(&text, " + %d*x%d", FLINT_MIN(i, j), j);
        text_add(&text, "\n");
    }
    attempt_t *trial = trial_new(text.data, SIZE, random_next(random));
    CHECK(finish(trial, UNCOUNTED) == WORK_DONE, "%ld roots", trial->found);
    CHECK(strstr(trial->explained.data, "multihomogeneous start system: 12 paths"), "%s",
          trial->explained.data);
    CHECK(FINDER_PATHS.outlook(trial->rounds, &UNCOUNTED).bound == SIZE, "the bound");
    for (slong k = 0; k < trial->found; k++) {
        const double value = trial->roots[k][SIZE].re;
        const double multiple = asin(0.5 / sqrt(value)) * 2 * (4 * SIZE + 2) / TWO_PI;
        CHECK(fabs(remainder(multiple - 1, 2)) < 1e-9, "eigenvalue %g", value);
    }
    trial_free(trial);
    text_clear(&text);
}

/* With x = sin^2 a, the map 4x(1 - x) doubles a. So the points of period n are sin^2(k pi / m) for
   m = 2^n - 1 and 2^n + 1. */
static void periodic_points(random_t *random)
{
    enum { PERIOD = 8, POINTS = 1 << PERIOD };
    text_t text = {0};
    text_add(&text, "let y0 = x\n");
    for (int k = 0; k < PERIOD; k++)
        text_printf(&text, "let y%d = 4*y%d*(1 - y%d)\n", k + 1, k, k);
    text_printf(&text, "y%d = x\n", PERIOD);
    attempt_t *trial = trial_new(text.data, POINTS, random_next(random));
    CHECK(finish(trial, UNCOUNTED) == WORK_DONE, "%ld roots", trial->found);
    const outlook_t outlook = FINDER_PATHS.outlook(trial->rounds, &UNCOUNTED);
    CHECK(outlook.bound == POINTS && outlook.bound_is_likely, "bound %ld", outlook.bound);
    for (slong k = 0; k < trial->found; k++) {
        const double turn = asin(sqrt(fabs(trial->roots[k][0].re))) * 2 / TWO_PI;
        const double miss =
            fmin(fabs(remainder(turn * (POINTS - 1), 1)), fabs(remainder(turn * (POINTS + 1), 1)));
        CHECK(miss < 1e-8, "x = %g", trial->roots[k][0].re);
    }
    trial_free(trial);
    text_clear(&text);
}

/* Between each two poles the sum falls from infinity to minus infinity, and once more to 0. */
static void fractions(random_t *random)
{
    attempt_t *trial =
        trial_new("1/x + 1/(x - 1) + 1/(x - 2) + 1/(x - 3) = 1", 4, random_next(random));
    CHECK(finish(trial, UNCOUNTED) == WORK_DONE, "%ld roots", trial->found);
    trial_free(trial);
}

/* One root is all there is, and the other paths diverge. */
static void hopeless_work(random_t *random)
{
    attempt_t *trial = trial_new("x*y^2 = 4; x*y = 2", 2, random_next(random));
    trial->account = (account_t){0};
    CHECK(finish(trial, (goal_t){.total = 2, .multiple = true}) == WORK_EXHAUSTED, "it ends");
    CHECK(trial->found == 1 && trial->singular_offers == 0, "%ld roots, %ld singular points",
          trial->found, trial->singular_offers);
    CHECK(strstr(trial->explained.data, "in 191 bits"), "%s", trial->explained.data);
    trial_free(trial);
}

static void multiple_roots(random_t *random)
{
    static const struct {
        const char *text;
        slong total, distinct;
        cplx root[3];
        double near;
    } CASES[] = {{"vars x, y; x^2 + y^2 = 25; 3x + 4y = 25", 2, 1, {{3, 0}, {4, 0}}, 1e-4},
                 {"vars x, y, z; x^3 = y*z; y^3 = x*z; z^3 = x*y", 27, 17, {{0}}, 1e-3},
                 {"vars x, y; (x - 1)^5*(x + 2); y = x^2 + 1", 6, 2, {{1, 0}, {2, 0}}, 1e-2}};
    for (size_t k = 0; k < sizeof CASES / sizeof *CASES; k++)
        for (int late = 0; late < 2; late++) {
            attempt_t *trial = trial_new(CASES[k].text, CASES[k].distinct, random_next(random));
            trial->multiple = CASES[k].root;
            trial->near = CASES[k].near;
            while (late && !FINDER_PATHS.outlook(trial->rounds, &UNCOUNTED).round_is_over)
                advance(trial, UNCOUNTED);
            CHECK(trial->singular_offers == 0, "case %zu: none is wanted yet", k);
            const double spent = trial->account.spent;
            const work_status status =
                finish(trial, (goal_t){.total = CASES[k].total, .multiple = true});
            CHECK(status == WORK_DONE && trial->rounds->round <= 1,
                  "case %zu: %ld roots in round %d", k, trial->found, trial->rounds->round);
            CHECK(!late || trial->account.spent == spent, "case %zu is tracked twice", k);
            trial_free(trial);
        }
}

const test_t TESTS[] = {
    {"each start system reaches all roots, with each kernel", start_systems},
    {"cyclic 5 has its 70 roots, and no slice overruns", within_the_account},
    {"the work does not depend on the threads", same_on_any_threads},
    {"an eigenproblem takes one path for each eigenvalue", eigenpairs},
    {"so does one with two parameters, from a linear product", linear_product},
    {"a chain of squarings has its periodic points", periodic_points},
    {"a sum of fractions has a root beside each pole", fractions},
    {"hopeless rounds stay within the account, and end", hopeless_work},
    {"the ends at multiple roots are offered when they are wanted", multiple_roots},
    {0}};
