#include "support.h"

#include "method/homotopy/tower/tower.h"
#include "program/program.h"

/* A sink that keeps the different points at which the equations nearly hold. */
typedef struct {
    program_t program;
    slong wanted, count, singular, precise, capacity;
    cplx *points;
} collector_t;

static bool is_collected(const collector_t *collector, const cplx *x)
{
    const slong n = collector->program.inputs;
    for (slong r = 0; r < collector->count; r++) {
        slong j = 0;
        while (j < n && cplx_size(cplx_sub(x[j], collector->points[r * n + j])) <=
                            1e-7 * cplx_size(x[j]) + 1e-30)
            j++;
        if (j == n)
            return true;
    }
    return false;
}

/* Whether every equation may vanish within about nine digits of x. */
static bool is_near_root(const program_t *program, const cplx *x)
{
    acb_ptr box = _acb_vec_init(program->inputs), values = _acb_vec_init(program->equations);
    for (slong j = 0; j < program->inputs; j++) {
        acb_set_d_d(box + j, x[j].re, x[j].im);
        mag_set_d(arb_radref(acb_realref(box + j)), 1e-9 * cplx_size(x[j]) + 1e-30);
        mag_set(arb_radref(acb_imagref(box + j)), arb_radref(acb_realref(box + j)));
    }
    program_evaluate_acb(values, NULL, program, box, 64);
    bool near = true;
    for (slong i = 0; i < program->equations; i++)
        near &= acb_is_finite(values + i) && acb_contains_zero(values + i);
    _acb_vec_clear(box, program->inputs);
    _acb_vec_clear(values, program->equations);
    return near;
}

static bool is_precise_root(const program_t *program, acb_srcptr x, slong precision)
{
    acb_ptr values = _acb_vec_init(program->equations);
    program_evaluate_acb(values, NULL, program, x, precision);
    bool small = true;
    for (slong i = 0; i < program->equations; i++)
        small &= cplx_size(cplx_from_acb(values + i)) < exp2(-0.75 * (double)precision);
    _acb_vec_clear(values, program->equations);
    return small;
}

static slong collect(void *data, const candidates_t *candidates)
{
    collector_t *collector = data;
    const slong n = collector->program.inputs;
    collector->singular += candidates->singular ? candidates->count : 0;
    for (slong k = 0; k < candidates->count && !candidates->singular; k++) {
        const cplx *x = candidates->points + k * n;
        if (candidates->precise)
            collector->precise += is_precise_root(&collector->program, candidates->precise + k * n,
                                                  candidates->precision);
        if (!is_near_root(&collector->program, x) || is_collected(collector, x))
            continue;
        RESERVE(collector->points, collector->capacity, (collector->count + 1) * n);
        memcpy(collector->points + collector->count++ * n, x, n * sizeof(cplx));
    }
    return collector->count;
}

static slong still_missing(const void *data)
{
    const collector_t *collector = data;
    return FLINT_MAX(collector->wanted - collector->count, 0);
}

typedef struct {
    slong roots, bound; /* the simple roots */
    bool multiple;
    bool one_branch_is_short; /* which a sample of the branches may not show */
} expected_t;

/* Gives the finder its time in small slices. Where roots are multiple it runs to its end. */
static void check_tower(const char *text, expected_t expected, random_t *random)
{
    model_t model;
    views_t views;
    context_t context;
    parse_input(&model, text);
    views_init(&views, &model);
    context_init(&context, random_next(random));
    collector_t collector = {.wanted = expected.roots + expected.multiple};
    program_init_values(&collector.program, &model.graph, &model.equations);
    const sink_t sink = {.offer = collect,
                         .missing = still_missing,
                         .data = &collector,
                         .variables = model.graph.unknowns};
    const goal_t goal = {.total = -1, .multiple = expected.multiple};
    void *state = FINDER_TOWER.open(&views, &context);
    CHECK(state != NULL, "%.200s", text);
    if (state) {
        const outlook_t outlook = FINDER_TOWER.outlook(state, &goal);
        CHECK(outlook.bound == expected.bound, "bound %ld: %.200s", outlook.bound, text);
        CHECK(outlook.bound_is_likely == (expected.roots == expected.bound) ||
                  expected.one_branch_is_short,
              "%.200s", text);
        account_t account = {0};
        while (FINDER_TOWER.advance(state, &sink, &goal, &account) == WORK_PAUSED)
            account.allowed = account.needed;
        CHECK(collector.count == expected.roots, "%ld roots: %.200s", collector.count, text);
        CHECK(!expected.multiple || collector.precise >= expected.roots, "later rounds: %.200s",
              text);
        CHECK((collector.singular > 0) == expected.multiple, "%.200s", text);
        CHECK(FINDER_TOWER.outlook(state, &goal).bound_is_likely ==
                  (expected.roots == expected.bound),
              "afterwards: %.200s", text);
        FINDER_TOWER.close(state);
    }
    program_clear(&collector.program);
    flint_free(collector.points);
    context_clear(&context);
    views_clear(&views);
    model_clear(&model);
}

static void small_towers(random_t *random)
{
    const struct {
        const char *text;
        expected_t expected;
    } cases[] = {{"x^2 = 2; y^3 = x + 5; z*y = x", {.roots = 6, .bound = 6}},
                 {"x^2 = 3e20; y^2 + y = 1e-40*x; (z - y)^2 = 1e9*x", {.roots = 8, .bound = 8}},
                 {"a^2 = 2; x*y = a; x*y^2 + x = 5", {.roots = 4, .bound = 4}},
                 {"a^2 = 2; x*y + x = a; x*y + 3*a*y = 5", {.roots = 4, .bound = 4}},
                 {"a^2 = I; a*x + y = 1; x - a^3*y*I = 1/a + y", {.roots = 2, .bound = 2}},
                 {"a^2 = 2; 1/x + 1/(x - a) + 3/x = a", {.roots = 4, .bound = 4}},
                 {"a^2 = 2; 1/x + 1/y = a; 1/x - 3/y = 5", {.roots = 2, .bound = 4}},
                 {"x*(x - 1); x*y = 1", {.roots = 1, .bound = 2, .one_branch_is_short = true}},
                 {"x^2 = 1; (y - 3)^2 = x - 1", {.roots = 2, .bound = 4, .multiple = true}}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++)
        check_tower(cases[k].text, cases[k].expected, random);
}

/* Each joint is where two circles meet, so there are two places for it. */
static void truss(random_t *random)
{
    enum { JOINTS = 10 };
    text_t text = {0};
    text_add(&text, "let x0 = 0; let y0 = 0; let x1 = 1; let y1 = 0\n");
    for (int k = 2; k < JOINTS + 2; k++)
        for (int back = 1; back <= 2; back++)
            text_printf(&text, "(x%d - x%d)^2 + (y%d - y%d)^2 = 1.%06lu\n", k, k - back, k,
                        k - back, random_below(random, 1000000));
    check_tower(text.data, (expected_t){.roots = 1 << JOINTS, .bound = 1 << JOINTS}, random);
    text_clear(&text);
}

/* After a cubic, each block is linear in its own one, two or three unknowns. */
static void long_chain(random_t *random)
{
    text_t text = {0};
    text_add(&text, "x0^3 = x0 + 1\n");
    for (slong first = 1, size; first < 998; first += size) {
        size = 1 + (slong)random_below(random, 3);
        for (slong k = 0; k < size; k++)
            text_printf(&text, "(20 + x%ld)*x%ld + x%ld = %ld + x0\n", first - 1, first + k,
                        first + (k + 1) % size, 20 + random_signed(random, 9));
    }
    check_tower(text.data, (expected_t){.roots = 3, .bound = 3}, random);
    text_clear(&text);
}

static void one_block(random_t *random)
{
    model_t model;
    views_t views;
    context_t context;
    parse_input(&model, "x^2 + y^2 = 1; x*y = 3");
    views_init(&views, &model);
    context_init(&context, random_next(random));
    CHECK(FINDER_TOWER.open(&views, &context) == NULL, "two conics");
    context_clear(&context);
    views_clear(&views);
    model_clear(&model);
}

static void ancestors(random_t *random)
{
    model_t model, part;
    views_t views;
    context_t context;
    parse_input(&model, "vars a, b, c, d; a^2 = 2; b^3 = a; c + 1/(c - a) = 7; d^4 = 1/(b + c)");
    views_init(&views, &model);
    context_init(&context, random_next(random));
    void *state = FINDER_TOWER.open(&views, &context);
    const slong over_each = tower_ancestors(&part, state, model.outputs.polys + 2, 1);
    CHECK(over_each == 12, "b and d have 3 times 4 values, not %ld", over_each);
    CHECK(part.guards.length == 1 && part.equations.length == 4, "only c - a is a guard");
    slong zeros = 0;
    for (slong i = 0; i < part.equations.length; i++)
        zeros += poly_equal(part.equations.polys + i, model.outputs.polys + 1) ||
                 poly_equal(part.equations.polys + i, model.outputs.polys + 3);
    CHECK(zeros == 2, "b = 0 and d = 0");
    model_clear(&part);
    FINDER_TOWER.close(state);
    context_clear(&context);
    views_clear(&views);
    model_clear(&model);
}

const test_t TESTS[] = {{"small towers have their roots and bounds", small_towers},
                        {"a truss has two places for each joint", truss},
                        {"a chain of a thousand unknowns", long_chain},
                        {"one block is no tower", one_block},
                        {"the ancestors of an unknown", ancestors},
                        {0}};
