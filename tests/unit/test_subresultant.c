#include "method/subresultant/subresultant.h"
#include "method/subresultant/cases.h"
#include "method/subresultant/dense.h"
#include "method/subresultant/triangle.h"
#include "support.h"

/* Of degree `degree` in variable 0, and at most 1 in each other. The sparser it is, the more often
   a chain is defective. */
static void random_mpoly(nmod_mpoly_t f, slong degree, ulong percent, const nmod_mpoly_ctx_t ring,
                         random_t *random)
{
    const slong n = nmod_mpoly_ctx_nvars(ring);
    ulong exponents[3] = {0};
    nmod_mpoly_zero(f, ring);
    for (slong e = 0; e <= degree; e++)
        for (int term = 0; term < 2; term++) {
            if (random_below(random, 100) >= percent && (e < degree || term > 0))
                continue;
            exponents[0] = e;
            for (slong j = 1; j < n; j++)
                exponents[j] = random_below(random, 2);
            const ulong size = 1 + random_below(random, 2);
            nmod_mpoly_set_coeff_ui_ui(f, term ? ring->mod.n - size : size, exponents, ring);
        }
}

static ulong coefficient_value(const nmod_mpoly_t f, slong power, const ulong *point,
                               const nmod_mpoly_ctx_t ring)
{
    nmod_mpoly_t c;
    nmod_mpoly_init(c, ring);
    if (power >= 0)
        chain_coefficient(c, f, 0, power, ring);
    const ulong value = nmod_mpoly_evaluate_all_ui(c, point, ring);
    nmod_mpoly_clear(c, ring);
    return value;
}

/* Definition 2 at a point, with the last column as in the proof of Theorem 3. */
static ulong determinant_at(const nmod_mpoly_t f, const nmod_mpoly_t g, slong k, const ulong *point,
                            const nmod_mpoly_ctx_t ring)
{
    const slong p = nmod_mpoly_degree_si(f, 0, ring), q = nmod_mpoly_degree_si(g, 0, ring);
    const slong size = p + q - 2 * k;
    nmod_mat_t matrix;
    nmod_mat_init(matrix, size, size, ring->mod.n);
    for (slong row = 0; row < size; row++) {
        const nmod_mpoly_struct *h = row < q - k ? f : g;
        const slong shift = row < q - k ? q - k - 1 - row : size - 1 - row;
        for (slong column = 0; column < size - 1; column++)
            nmod_mat_entry(matrix, row, column) =
                coefficient_value(h, p + q - k - 1 - column - shift, point, ring);
        nmod_mat_entry(matrix, row, size - 1) =
            nmod_mul(nmod_pow_ui(point[0], shift, ring->mod),
                     nmod_mpoly_evaluate_all_ui(h, point, ring), ring->mod);
    }
    const ulong determinant = nmod_mat_det(matrix);
    nmod_mat_clear(matrix);
    return determinant;
}

/* The chain and the grid must agree. Leading coefficients such as y - 1 vanish at the small points
   that are tried. */
static void subresultants_are_determinants(random_t *random)
{
    slong defective = 0, zero = 0;
    for (int trial = 0; trial < 900; trial++) {
        nmod_mpoly_ctx_t ring;
        nmod_mpoly_t f, g, r;
        nmod_mpoly_ctx_init(ring, 1 + trial % 3, ORD_LEX, 2147483629);
        nmod_mpoly_init(f, ring);
        nmod_mpoly_init(g, ring);
        nmod_mpoly_init(r, ring);
        const slong p = 1 + (slong)random_below(random, 7), q = 1 + (slong)random_below(random, 7);
        const ulong percent = 10 + random_below(random, 70);
        random_mpoly(f, p, percent, ring, random);
        random_mpoly(g, q, percent, ring, random);
        for (slong k = 0; k < FLINT_MIN(p, q); k++) {
            nmod_mpoly_t dense;
            nmod_mpoly_init(dense, ring);
            subresultant(r, f, g, 0, k, ring);
            CHECK(subresultant_dense(dense, f, g, 0, k, 1, ring) &&
                      nmod_mpoly_equal(dense, r, ring),
                  "trial %d: the grid, at k = %ld", trial, k);
            nmod_mpoly_clear(dense, ring);
            zero += r->length == 0;
            defective += r->length > 0 && nmod_mpoly_degree_si(r, 0, ring) < k;
            for (int small = 0; small < 2; small++) {
                ulong point[3];
                for (int j = 0; j < 3; j++)
                    point[j] = random_below(random, small ? 3 : ring->mod.n);
                CHECK(nmod_mpoly_evaluate_all_ui(r, point, ring) ==
                          determinant_at(f, g, k, point, ring),
                      "trial %d: degrees %ld and %ld, k = %ld", trial, p, q, k);
            }
        }
        nmod_mpoly_clear(f, ring);
        nmod_mpoly_clear(g, ring);
        nmod_mpoly_clear(r, ring);
        nmod_mpoly_ctx_clear(ring);
    }
    CHECK(defective > 20 && zero > 20, "%ld defective and %ld zero", defective, zero);
}

/* Each expected system is a determinant of order at most 4, expanded on paper. */
static void triangular_systems(random_t *random)
{
    static const char *const CASES[][2] = {
        {"vars x,y; x^2+y^2-5; x^2+x*y-3", "vars x,y; x*y-y^2+2; 2*y^4-9*y^2+4"},
        {"vars x,y; x^2+y^2-5; x*y-2", "vars x,y; x*y-2; y^4-5*y^2+4"},
        {"vars x,y; y^2/3-1/2; x^3-y", "vars x,y; x^3-y; 2*y^2-3"},
        {"vars x,y; x^2-y; x^2+I*x-1", "vars x,y; x-I*y+I; y^2-y+1"},
        {"vars x,y; x^2+y^2-1; x^2-y", "vars x,y; y^2+y-1; (y^2+y-1)^2"},
        {"vars x,y; x^3+y; x^3+y^2", "vars x,y; x^3+y; (y^2-y)^3"},
        {"vars x,y,z; x+y+z-6; x-y-1; x*z-3", "vars x,y,z; x+y+z-6; 2*y+z-5; z^2-7*z+6"},
        {"vars x,y; x+y-1; x+y-2", "vars x,y; x+y-1; 1"},
        {"vars x; 2-4*x^2", "vars x; 2*x^2-1"}};
    for (size_t c = 0; c < sizeof CASES / sizeof *CASES; c++) {
        system_t system, expected, triangular;
        context_t context;
        context_init(&context, random_next(random));
        parse_system(&system, CASES[c][0]);
        parse_system(&expected, CASES[c][1]);
        CHECK(subresultant_triangular(&triangular, &system, &context), "%s", CASES[c][0]);
        for (slong i = 0; i < triangular.length; i++)
            CHECK(poly_equal(triangular.polys + i, expected.polys + i), "%s: member %ld",
                  CASES[c][0], i + 1);
        system_clear(&system);
        system_clear(&expected);
        system_clear(&triangular);
        context_clear(&context);
    }
}

static void refusals(random_t *random)
{
    static const char *const CASES[][2] = {{"x+y; x-y; x*y", "3 equations in 2 unknowns"},
                                           {"(x+y)*(x-1); (x+y)*(x-2)", "vanishes identically"},
                                           {"x^40+y^40-1; x^30*y^10-2", "degree 1600"},
                                           {"x^2+10^100000*y; x^2+y^2-1", "too large"}};
    for (size_t c = 0; c < sizeof CASES / sizeof *CASES; c++) {
        system_t system, triangular;
        context_t context;
        context_init(&context, random_next(random));
        parse_system(&system, CASES[c][0]);
        CHECK(!subresultant_triangular(&triangular, &system, &context) && triangular.length == 0 &&
                  strstr(text_string(&context.error), CASES[c][1]),
              "%s: %s", CASES[c][0], text_string(&context.error));
        system_clear(&system);
        context_clear(&context);
    }
}

/* Random equations, with the constant terms that make a new random point a root. */
static number_t *plant_root(system_t *system, slong n, bool real, random_t *random)
{
    text_t text = {0};
    add_variables(&text, n);
    for (slong i = 0; i < n; i++) {
        add_random_poly(&text, n, 2 + (n < 4 ? (slong)random_below(random, 5 - n) : 0), 100,
                        random);
        text_add(&text, "\n");
    }
    parse_system(system, text.data);
    text_clear(&text);
    number_t *root = number_vec_init(n), value;
    number_init(&value);
    for (slong j = 0; j < n; j++)
        number_set_si(root + j, random_signed(random, 9), real ? 0 : random_signed(random, 9));
    for (poly_t *f = system->polys; f < system->polys + n; f++) {
        poly_evaluate(&value, f, root);
        number_neg(poly_push(f, NULL, 0), &value);
        poly_normalise(f);
    }
    number_clear(&value);
    return root;
}

static void theorem_5(random_t *random)
{
    for (int trial = 0; trial < 12; trial++) {
        const slong n = 2 + trial % 2;
        system_t system, triangular;
        context_t context;
        number_t value, *root = plant_root(&system, n, trial % 3 != 2, random);
        number_init(&value);
        context_init(&context, random_next(random));
        CHECK(subresultant_triangular(&triangular, &system, &context), "trial %d: %s", trial,
              text_string(&context.error));
        for (slong i = 0; i < triangular.length; i++) {
            const poly_t *member = triangular.polys + i;
            poly_evaluate(&value, member, root);
            CHECK(number_is_zero(&value), "trial %d: member %ld", trial, i + 1);
            for (slong j = 0; j <= i && j < n - 1; j++)
                CHECK(poly_degree_in(member, j) == (j == i), "trial %d: x%ld in member %ld", trial,
                      j + 1, i + 1);
        }
        number_clear(&value);
        number_vec_clear(root, n);
        system_clear(&system);
        system_clear(&triangular);
        context_clear(&context);
    }
}

typedef struct {
    points_t points;
    slong cases, candidates;
    slong highest;       /* the degree of a gcd in back-substitution */
    slong subresultants; /* levels whose member is R_{x,1} */
} outcome_t;

static void note_outcome(case_search_t *search, points_t *points, const case_level_t *last,
                         slong candidates)
{
    outcome_t *outcome = search->owner;
    outcome->cases++;
    outcome->candidates += candidates;
    for (const case_level_t *level = last->above; level; level = level->above) {
        outcome->highest = FLINT_MAX(outcome->highest, level->highest);
        outcome->subresultants += level->first->length > 0;
    }
    substitution_gather(&outcome->points, points, search->random);
}

/* Algorithms 6 to 8 in the given coordinates, with no census. */
static outcome_t follow_paper(const system_t *system, const field_t *field, bool cleans,
                              random_t *random)
{
    triangle_t given;
    outcome_t outcome = {0};
    points_init(&outcome.points, system->variables, field->mod);
    triangle_init(&given, system, field);
    case_search_t search = {.ring = given.ring,
                            .random = random,
                            .cleans = cleans,
                            .allowance = 1e12,
                            .found = note_outcome,
                            .owner = &outcome};
    cases_search(&search, given.levels->h, system->length, 0);
    triangle_clear(&given);
    return outcome;
}

static bool has_point(const points_t *points, const number_t *root, const field_t *field)
{
    points_t kept;
    nmod_poly_t difference;
    points_init(&kept, points->variables, field->mod);
    points_set(&kept, points);
    nmod_poly_init_mod(difference, field->mod);
    for (slong j = 0; j < points->variables; j++) {
        ulong x = 0;
        field_reduce(&x, field, root + j);
        nmod_poly_zero(difference);
        nmod_poly_set_coeff_ui(difference, 0, x);
        nmod_poly_sub(difference, difference, kept.x + j);
        points_keep_zeros(&kept, difference);
    }
    const bool found = points_count(&kept) == 1;
    nmod_poly_clear(difference);
    points_clear(&kept);
    return found;
}

/* A dense random system has as many roots as Bezout's bound, and needs only R_{x,1}. */
static void planted_roots(random_t *random)
{
    for (int trial = 0; trial < 30; trial++) {
        const slong n = 2 + trial % 3;
        system_t system;
        number_t *root = plant_root(&system, n, trial % 2 == 0, random);
        const field_t field = field_draw(&system, random);
        outcome_t clean = follow_paper(&system, &field, true, random);
        outcome_t plain = follow_paper(&system, &field, false, random);
        slong bezout = 1;
        for (slong j = 0; j < n; j++)
            bezout *= poly_degree(system.polys + j);
        CHECK(has_point(&clean.points, root, &field) && points_count(&clean.points) == bezout &&
                  points_count(&plain.points) == bezout,
              "trial %d: %ld of %ld roots", trial, points_count(&clean.points), bezout);
        CHECK(n < 4 || clean.candidates < plain.candidates, "trial %d: extraneous factors", trial);
        CHECK(clean.highest == 1 && (n < 3 || clean.subresultants > 0), "trial %d: members", trial);
        points_clear(&clean.points);
        points_clear(&plain.points);
        number_vec_clear(root, n);
        system_clear(&system);
    }
}

/* At the root (a, a) the two equations have a gcd of degree k in either unknown. */
static void multiple_roots(random_t *random)
{
    for (slong k = 2; k <= 6; k++) {
        const slong a = 1 + (slong)random_below(random, 99);
        text_t text = {0};
        system_t system;
        number_t *root = number_vec_init(2);
        number_set_si(root, a, 0);
        number_set_si(root + 1, a, 0);
        text_printf(&text, "vars x,y; (x-%ld)^%ld*(x+1)+(y-%ld)^%ld*(y+5);", a, k, a, k);
        text_printf(&text, "(x-%ld)^%ld*(x+2)+3*(y-%ld)^%ld*(y+7)", a, k, a, k);
        parse_system(&system, text.data);
        const field_t field = field_draw(&system, random);
        outcome_t outcome = follow_paper(&system, &field, true, random);
        CHECK(has_point(&outcome.points, root, &field) && outcome.highest == k, "%s", text.data);
        points_clear(&outcome.points);
        number_vec_clear(root, 2);
        system_clear(&system);
        text_clear(&text);
    }
}

/* Products of few small linear forms meet in curves, in multiple roots, and in roots that share
   coordinates. They are counted and solved a second time by a method that forms no resultant. */
static void degenerate_systems(random_t *random)
{
    text_t text = {0}, got = {0}, expected = {0};
    slong compared = 0;
    for (int trial = 0; trial < 90; trial++) {
        const slong n = 2 + trial % 3, equations = n + (trial % 5 == 0);
        text_truncate(&text, 0);
        add_variables(&text, n);
        for (slong i = 0; i < equations; i++) {
            for (slong factor = 0; factor < (n == 2 ? 3 : 2); factor++)
                text_printf(&text, "(x%ld + %lu*x%lu - %lu)*", 1 + i % n, random_below(random, 3),
                            1 + random_below(random, n), random_below(random, 2));
            text_add(&text, "1\n");
        }
        if (!solve_to_text(&expected, text.data, "groebner", trial))
            continue;
        compared++;
        solve_to_text(&got, text.data, "subresultant", trial);
        CHECK(strcmp(got.data, expected.data) == 0, "%s%s", text.data, got.data);
    }
    CHECK(compared > 30, "only %ld systems", compared);
    text_clear(&text);
    text_clear(&got);
    text_clear(&expected);
}

const test_t TESTS[] = {
    {"subresultants are the determinants of Definition 2", subresultants_are_determinants},
    {"triangular systems worked on paper", triangular_systems},
    {"a triangular system is refused with its cause", refusals},
    {"the triangular system is linear, and vanishes at a root", theorem_5},
    {"first subresultants find planted roots", planted_roots},
    {"higher subresultants find multiple roots", multiple_roots},
    {"multiple roots and shared coordinates", degenerate_systems},
    {0}};
