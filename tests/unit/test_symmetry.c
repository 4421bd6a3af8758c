/* Planted symmetries, by the sizes of the orbits that they give. */
#include "prove/collect.h"
#include "prove/orbits.h"
#include "support.h"

enum { MOST_UNKNOWNS = 6, MOST_IMAGES = 1000 };

typedef struct {
    cplx x[MOST_UNKNOWNS];
} point_t;

static bool is_among(const point_t *point, const point_t *others, slong count, slong n)
{
    for (slong k = 0; k < count; k++) {
        double distance = 0;
        for (slong j = 0; j < n; j++)
            distance += cplx_size(cplx_sub(point->x[j], others[k].x[j]));
        if (distance < 1e-9)
            return true;
    }
    return false;
}

/* The order of the group is the size of a random point's orbit. */
static void check_order(const char *text, slong order, random_t *random)
{
    model_t model;
    symmetries_t symmetries;
    parse_input(&model, text);
    symmetries_init(&symmetries, &model, 1e9);
    const slong n = model.graph.unknowns;
    point_t *orbit = NEW(point_t, MOST_IMAGES + 1);
    for (slong j = 0; j < n; j++)
        orbit->x[j] = (cplx){random_unit(random), random_unit(random)};
    slong count = 1;
    for (slong k = 0; k < count; k++)
        for (slong g = 0; g < symmetries.length && count < MOST_IMAGES; g++) {
            symmetry_apply(orbit[count].x, symmetries.items + g, orbit[k].x, n);
            count += !is_among(orbit + count, orbit, count, n);
        }
    CHECK(count == order, "order %ld, not %ld, for %s", count, order, text);
    flint_free(orbit);
    symmetries_clear(&symmetries);
    model_clear(&model);
}

static void shuffle(slong *order, slong n, random_t *random)
{
    for (slong k = 0; k < n; k++) {
        const slong other = (slong)random_below(random, k + 1);
        order[k] = order[other];
        order[other] = k;
    }
}

/* Each unknown is tied to its two neighbours on a ring, in a random order, and each equation has a
   factor of its own. Equal ties allow reflections, but ties of opposite signs do not. */
static void rings(random_t *random)
{
    for (slong n = 3; n <= MOST_UNKNOWNS; n++)
        for (slong sign = -1; sign <= 1; sign += 2) {
            slong at[MOST_UNKNOWNS] = {0};
            shuffle(at, n, random);
            const slong tie = random_signed(random, 100);
            text_t text = {0};
            add_variables(&text, n);
            for (slong k = 0; k < n; k++)
                text_printf(&text, "\n%ld*(x%ld^2 + %ld*x%ld + %ld*x%ld - 3)",
                            random_signed(random, 1000), at[k] + 1, tie, at[(k + 1) % n] + 1,
                            sign * tie, at[(k + n - 1) % n] + 1);
            check_order(text.data, sign > 0 ? 2 * n : n, random);
            text_clear(&text);
        }
}

/* With x^a y^b and x^c y^d both fixed, there are |a d - b c| scalings. */
static void scalings(random_t *random)
{
    for (int trial = 0; trial < 20; trial++) {
        slong e[4];
        for (int k = 0; k < 4; k++)
            e[k] = 1 + (slong)random_below(random, 9);
        const slong order = labs(e[0] * e[3] - e[1] * e[2]);
        text_t text = {0};
        text_printf(&text, "x^%ld*y^%ld = 2; 1/(x^%ld*y^%ld + 5) = 3", e[0], e[1], e[2], e[3]);
        if (order > 0)
            check_order(text.data, order, random);
        text_clear(&text);
    }
}

static void known_groups(random_t *random)
{
    check_order("a + b + c + d + f; a*b + b*c + c*d + d*f + f*a;"
                "a*b*c + b*c*d + c*d*f + d*f*a + f*a*b;"
                "a*b*c*d + b*c*d*f + c*d*f*a + d*f*a*b + f*a*b*c; a*b*c*d*f = 1",
                50, random); /* the pentagon's ten, and the fifth roots of unity */
    check_order("1/(x - y) + 1/(x - z) = x; 1/(y - x) + 1/(y - z) = y; 1/(z - x) + 1/(z - y) = z",
                12, random); /* all permutations, and the change of all signs */
    check_order("x^2 + 2y = 1; y^2 + 3x = 1", 1, random);
    check_order("x^2 + y = 1; y^2 + x = -1", 1, random);
}

static slong given_count(const void *owner)
{
    return *(const slong *)owner;
}

/* The power sums of 1, ..., 5 have its permutations as their roots. */
static void one_root_gives_all(random_t *random)
{
    const slong wanted = 120;
    model_t model;
    context_t context;
    roots_t roots;
    orbits_t orbits = {0};
    parse_input(&model, "a + b + c + d + f = 15; a^2 + b^2 + c^2 + d^2 + f^2 = 55;"
                        "a^3 + b^3 + c^3 + d^3 + f^3 = 225; a^4 + b^4 + c^4 + d^4 + f^4 = 979;"
                        "a^5 + b^5 + c^5 + d^5 + f^5 = 4425");
    context_init(&context, random_next(random));
    roots_init(&roots, &model, true, &context);
    collector_t collector = {
        .roots = &roots, .variables = 5, .wanted = given_count, .owner = &wanted};
    const sink_t sink = orbits_sink(&orbits, collector_sink(&collector), &roots, 1e9);
    slong order[5] = {0};
    cplx point[5];
    shuffle(order, 5, random);
    for (slong j = 0; j < 5; j++)
        point[j] = (cplx){(double)order[j] + 1 + 1e-6 * random_unit(random), 0};
    const slong proven = sink.offer(
        sink.data,
        &(candidates_t){.count = 1, .points = point, .precision = 53, .patience = INFINITY});
    CHECK(proven == wanted && sink.missing(sink.data) == 0, "%ld roots", proven);
    orbits_clear(&orbits);
    roots_clear(&roots);
    context_clear(&context);
    model_clear(&model);
}

/* The roots are (2^(1/3) w, +-sqrt(3)) for the cube roots of unity w, and all are double. */
static void one_multiple_root_gives_all(random_t *random)
{
    model_t model;
    context_t context;
    roots_t roots;
    orbits_t orbits = {0};
    rough_t rough = {0};
    parse_input(&model, "x^6 - 4x^3 + y^2 + 1; y^2 - 3");
    context_init(&context, random_next(random));
    roots_init(&roots, &model, true, &context);
    roots_prepare_prover(&roots);
    const cplx point[] = {{cbrt(2) + 1e-5 * random_unit(random), 0}, {sqrt(3), 0}};
    rough_add(&rough, &roots, &(candidates_t){.count = 1, .points = point, .singular = true});
    rough_prove(&rough, &roots, 6, 2, &ACCOUNT_UNLIMITED);
    CHECK(roots.distinct == 1, "%ld roots", roots.distinct);
    orbits_add_multiple(&rough, &orbits, &roots, 1e9);
    CHECK(rough.length == 3, "%ld images, with a conjugate pair as one", rough.length);
    rough_prove(&rough, &roots, 6, 2, &ACCOUNT_UNLIMITED);
    CHECK(roots.distinct == 6 && roots.total == 12, "%ld roots", roots.distinct);
    rough_clear(&rough);
    orbits_clear(&orbits);
    roots_clear(&roots);
    context_clear(&context);
    model_clear(&model);
}

const test_t TESTS[] = {{"rings have their rotations, and reflections if they should", rings},
                        {"scalings are as many as the determinant", scalings},
                        {"known groups, and none", known_groups},
                        {"one root gives its whole orbit", one_root_gives_all},
                        {"so does a multiple root", one_multiple_root_gives_all},
                        {0}};
