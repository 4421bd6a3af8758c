/* Multiple roots, planted at rational points with multiplicities that are known from their normal
   forms. */
#include "prove/cluster/cluster.h"
#include "support.h"

enum { COARSE = 60, FINE = 1000 };

static const double BUDGET = 2e10;

typedef struct {
    system_t system;
    program_t program;
    slong n;
    number_t *root;
    acb_ptr box;
    cluster_t *cluster;
    double work;
} case_t;

/* The root is written as equations too: "x - 1/3; y - 2". */
static void case_init(case_t *c, const char *text, const char *root)
{
    *c = (case_t){0};
    system_t point;
    parse_system(&c->system, text);
    parse_system(&point, root);
    program_init(&c->program, NULL, &c->system);
    c->n = c->system.variables;
    c->box = _acb_vec_init(c->n);
    c->root = number_vec_init(c->n);
    number_t *origin = number_vec_init(c->n);
    for (slong j = 0; j < c->n; j++) {
        poly_evaluate(c->root + j, point.polys + j, origin);
        number_neg(c->root + j, c->root + j);
    }
    number_vec_clear(origin, c->n);
    system_clear(&point);
}

static void case_clear(case_t *c)
{
    cluster_free(c->cluster);
    _acb_vec_clear(c->box, c->n);
    number_vec_clear(c->root, c->n);
    program_clear(&c->program);
    system_clear(&c->system);
}

/* Starts from the root with this relative error, or absolute for a coordinate that is zero. */
static bool case_prove(case_t *c, slong most, double error, random_t *random)
{
    acb_t noise;
    acb_init(noise);
    for (slong j = 0; j < c->n; j++) {
        number_get_acb(c->box + j, c->root + j, 53);
        acb_set_d_d(noise, error * (random_unit(random) - 0.5),
                    error * (random_unit(random) - 0.5));
        if (acb_is_zero(c->box + j))
            acb_set(c->box + j, noise);
        else
            acb_addmul(c->box + j, noise, c->box + j, 53);
    }
    acb_clear(noise);
    c->cluster = cluster_prove(c->box, &c->program, c->box, most, BUDGET, &c->work);
    return c->cluster != NULL;
}

static bool holds_root(const case_t *c)
{
    bool holds = true;
    for (slong j = 0; j < c->n; j++)
        holds &= arb_contains_fmpq(acb_realref(c->box + j), c->root[j].re) &&
                 arb_contains_fmpq(acb_imagref(c->box + j), c->root[j].im);
    return holds;
}

static void check_refinement(case_t *c, slong precision, const char *text)
{
    acb_ptr before = _acb_vec_init(c->n);
    _acb_vec_set(before, c->box, c->n);
    CHECK(cluster_refine(c->box, c->cluster, &c->program, precision, NULL) >= precision, "%s",
          text);
    CHECK(holds_root(c), "%s", text);
    mag_t allowed, size;
    mag_init(allowed);
    mag_init(size);
    bool origin = true;
    for (slong j = 0; j < c->n; j++) {
        acb_get_mag(size, c->box + j);
        mag_max(allowed, allowed, size);
        origin &= number_is_zero(c->root + j);
    }
    if (origin)
        mag_one(allowed);
    mag_mul_2exp_si(allowed, allowed, -precision);
    for (slong j = 0; j < c->n; j++)
        CHECK(acb_contains(before + j, c->box + j) &&
                  mag_cmp(arb_radref(acb_realref(c->box + j)), allowed) <= 0,
              "%s", text);
    mag_clear(allowed);
    mag_clear(size);
    _acb_vec_clear(before, c->n);
}

static double random_error(random_t *random)
{
    return pow(10, -3 - (double)random_below(random, 6));
}

static void check_case(case_t *c, const char *text, slong multiplicity, slong precision,
                       random_t *random)
{
    const double error = random_error(random);
    const slong most = multiplicity + (slong)random_below(random, 3);
    CHECK(case_prove(c, most, error, random), "error %g in %s", error, text);
    if (!c->cluster)
        return;
    CHECK(holds_root(c) && c->work > 0, "%s", text);
    CHECK(cluster_multiplicity(c->cluster) == multiplicity, "%ld for %s",
          cluster_multiplicity(c->cluster), text);
    check_refinement(c, precision, text);
}

static void check_root(const char *text, const char *root, slong multiplicity, slong precision,
                       random_t *random)
{
    case_t c;
    case_init(&c, text, root);
    check_case(&c, text, multiplicity, precision, random);
    case_clear(&c);
}

/* Germs at the origin of u1, ..., u_corank. */
typedef struct {
    slong corank, multiplicity;
    const char *equations[3];
} germ_t;

static const germ_t GERMS[] = {
    {1, 2, {"u1^2"}},
    {1, 3, {"u1^3 + u1^4"}},
    {1, 5, {"u1^5"}},
    {2, 4, {"u1^2", "u2^2"}},
    {2, 5, {"u1*u2", "u1^2 + u2^3"}},
    {2, 6, {"u1^2 - u2^3", "u2^3 + u1^3"}},
    {2, 7, {"u1*u2", "u1^3 - u2^4"}},
    {3, 8, {"u1^2 + u2*u3", "u2^2", "u3^2 + u1^3"}},
    {3, 11, {"u1^3 - u2*u3", "u2^3 - u1*u3", "u3^3 - u1*u2"}},
};

/* Defines new1, new2, ... from old1, old2, ... by a random matrix with a dominant diagonal. */
static void add_mixing(text_t *text, const char *new, const char *old, slong n, random_t *random)
{
    for (slong i = 1; i <= n; i++) {
        text_printf(text, "let %s%ld = 0", new, i);
        for (slong j = 1; j <= n; j++)
            text_printf(text, " + %ld/%ld*%s%ld", i == j ? 5 * n : random_signed(random, 4), 5 * n,
                        old, j);
        text_add(text, "\n");
    }
}

/* Moves a germ to a random point by a change of coordinates that is not linear, and mixes its
   equations. */
static void plant(text_t *text, text_t *root, const germ_t *germ, slong n, random_t *random)
{
    add_variables(text, n);
    add_variables(root, n);
    for (slong j = 1; j <= n; j++) {
        const slong re = random_below(random, 3) ? random_signed(random, 20) : 0;
        const slong im = random_below(random, 3) ? 0 : random_signed(random, 20);
        text_printf(root, "x%ld - (%ld + %ld*I)/21\n", j, re, im);
        text_printf(text, "let d%ld = x%ld - (%ld + %ld*I)/21\n", j, j, re, im);
    }
    for (slong j = 1; j <= n; j++)
        text_printf(text, "let c%ld = d%ld + %ld/3*d1*d%lu\n", j, j, random_signed(random, 3),
                    1 + random_below(random, n));
    add_mixing(text, "u", "c", n, random);
    for (slong i = 1; i <= n; i++) {
        if (i <= germ->corank)
            text_printf(text, "let g%ld = %s\n", i, germ->equations[i - 1]);
        else
            text_printf(text, "let g%ld = u%ld\n", i, i);
    }
    add_mixing(text, "f", "g", n, random);
    for (slong i = 1; i <= n; i++)
        text_printf(text, "f%ld*1e%ld\n", i, random_signed(random, 9));
}

static void planted_roots(random_t *random)
{
    for (size_t k = 0; k < sizeof GERMS / sizeof *GERMS; k++) {
        const germ_t *germ = GERMS + k;
        for (slong extra = 0; extra <= 3 - germ->corank + (germ->multiplicity == 8); extra++) {
            text_t text = {0}, root = {0};
            plant(&text, &root, germ, germ->corank + extra, random);
            check_root(text.data, root.data, germ->multiplicity, FINE, random);
            text_clear(&text);
            text_clear(&root);
        }
    }
}

static void powers(random_t *random)
{
    for (slong k = 2; k <= 20; k++) {
        text_t text = {0};
        text_printf(&text, "(x - 1)^%ld", k);
        check_root(text.data, "x - 1", k, FINE, random);
        text_truncate(&text, 0);
        text_printf(&text, "(3*x - 1)^%ld*(x + 2)", k);
        check_root(text.data, "x - 1/3", k, FINE, random);
        text_clear(&text);
    }
}

/* For some of these, the derivative is barely above its rounding error. */
static void powers_from_any_distance(random_t *random)
{
    for (slong k = 2; k <= 14; k++) {
        text_t text = {0};
        text_printf(&text, "(x - 1)^%ld", k);
        for (int bits = 10; bits <= 60; bits++) {
            case_t c;
            case_init(&c, text.data, "x - 1");
            CHECK(case_prove(&c, k, ldexp(1, -bits), random) && holds_root(&c), "%s from 2^-%d",
                  text.data, bits);
            case_clear(&c);
        }
        text_clear(&text);
    }
}

static void hard_roots(random_t *random)
{
    static const struct {
        const char *text, *root;
        slong multiplicity;
    } CASES[] = {
        {"x^2 + y + z - 1; x + y^2 + z - 1; x + y + z^2 - 1", "x; y - 1; z", 2},
        {"vars x, y, z; x^3 - y*z; y^3 - x*z; z^3 - x*y", "x; y; z", 11},
        /* Newton's method diverges here (Griewank and Osborne). */
        {"29/16*x^3 - 2*x*y; y - x^2", "x; y", 3},
        /* beside the line x + y = 1 */
        {"(x + y - 1)*(x - 1/3)^2; (x + y - 1)*(y - 3/5)", "x - 1/3; y - 3/5", 2},
        {"(x - 1e-20/3)^2; (y - 1e20/7)^2", "x - 1e-20/3; y - 1e20/7", 4},
        {"(x^2 - 1e-60)^2", "x - 1e-30", 2},
        {"(x^2 - 1e-40)^3; y - 1e30*x", "x - 1e-20; y - 1e10", 3},
        {"x^2 + y - 1e30; y - 1e30", "x; y - 1e30", 2},
        /* The corank seems to be 2 until the box is very small. */
        {"(x - 1/3)^2 + 1e-60*(y - 1/7); (y - 1/7)^2", "x - 1/3; y - 1/7", 4},
    };
    for (size_t k = 0; k < sizeof CASES / sizeof *CASES; k++)
        for (int trial = 0; trial < 3; trial++)
            check_root(CASES[k].text, CASES[k].root, CASES[k].multiplicity, trial ? COARSE : FINE,
                       random);
}

/* x + 1/x = 2 has a double root at 1, and then y^2/x = 0 doubles it again. */
static void fractions(random_t *random)
{
    case_t c;
    case_init(&c, "vars x, y, w; x + w - 2; y^2*w; w", "x - 1; y; w");
    program_clear(&c.program);
    graph_t graph;
    graph_init(&graph, 2);
    poly_t x = {0};
    poly_set_variable(&x, 0);
    CHECK(graph_add(&graph, NODE_INVERSE, &x) == 2, "w is the third node");
    poly_clear(c.system.polys + --c.system.length);
    c.n = c.system.variables = 2;
    program_init(&c.program, &graph, &c.system);
    check_case(&c, "x + 1/x - 2; y^2/x", 4, FINE, random);
    c.n = 3;
    case_clear(&c);
    graph_clear(&graph);
}

static void close_roots_count_twice(random_t *random)
{
    for (slong digits = 5; digits <= 60; digits++) {
        text_t text = {0};
        text_printf(&text, "(x - 1/3)*(x - 1/3 - 1e-%ld) + y - x; y^2 - x^2", digits);
        case_t c;
        case_init(&c, text.data, "x - 1/3; y - 1/3");
        const bool proven = case_prove(&c, 3, 1e-4, random);
        CHECK(proven || digits < 30, "%s", text.data);
        CHECK(!proven || (holds_root(&c) && cluster_multiplicity(c.cluster) == 2), "%s", text.data);
        case_clear(&c);
        text_clear(&text);
    }
}

static void nothing_else_is_proven(random_t *random)
{
    static const char *const CASES[] = {
        "x^2 - 1; y^2 - 1",                             /* a simple root */
        "x^2 - 2; y^2 + 1",                             /* no root near */
        "(x - y)*(x + 2); (x - y)*(y + 3)",             /* a line */
        "(x^2 - y)^2; (x^2 - y)^2*(x + 5)",             /* a double curve */
        "(x - 1)*(y - 1); (x - 1)^2",                   /* a line with an embedded point */
        "(x - y)*(x - 1); (x - y)*(y - 1)",             /* another */
        "x - y; x - y + 1e-100",                        /* no root at all */
        "(x - y)^2; (x - y)^2*x + 1e-100",              /* likewise */
        "(x - 1)^2 + 1e-30; y - x",                     /* roots outside any box */
        "(x - 1)^2 + 1e-30; (y - 1)^2 + 1e-30*(x - 2)", /* likewise */
        "(x - 1)^7; y - 1",                             /* above the largest multiplicity */
    };
    for (size_t k = 0; k < sizeof CASES / sizeof *CASES; k++) {
        for (int digits = 3; digits <= 18; digits += 5) {
            case_t c;
            case_init(&c, CASES[k], "x - 1; y - 1");
            CHECK(!case_prove(&c, 6, pow(10, -digits), random), "%s", CASES[k]);
            case_clear(&c);
        }
    }
}

static void budget_is_kept(random_t *random)
{
    (void)random;
    case_t c;
    case_init(&c, "x^5; y^5; z^5", "x; y; z");
    c.cluster = cluster_prove(c.box, &c.program, c.box, 125, 1e6, &c.work);
    CHECK(!c.cluster && c.work < 2e6, "%g", c.work);
    case_clear(&c);
}

const test_t TESTS[] = {{"planted roots of corank 1 to 3", planted_roots},
                        {"powers up to the twentieth", powers},
                        {"powers, from any distance", powers_from_any_distance},
                        {"roots that are deep, beside a curve, or badly scaled", hard_roots},
                        {"a root of equations with fractions", fractions},
                        {"two simple roots in one box count twice", close_roots_count_twice},
                        {"simple roots, curves and near misses fail", nothing_else_is_proven},
                        {"the search stops at its budget", budget_is_kept},
                        {0}};
