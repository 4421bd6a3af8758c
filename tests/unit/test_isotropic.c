/* Isotropic coordinates, on networks whose numbers of roots are published. */
#include "method/homotopy/start/isotropic.h"
#include "polytope/cells.h"
#include "support.h"

typedef enum { RING_OF_OSCILLATORS, COMPLETE_OSCILLATORS, COMPLETE_POWER_FLOW } network_t;

static slong weight(random_t *random)
{
    return 1000 + (slong)random_below(random, 100000);
}

/* Node k is the point (xk, yk), and node 0 is fixed. The unknowns are declared so that no pair is
   adjacent, and some are turned round. */
static void add_nodes(text_t *text, slong nodes, random_t *random)
{
    const ulong turned = random_next(random);
    for (slong side = 0; side < 2; side++)
        for (slong k = 1; k < nodes; k++)
            text_printf(text, "%s %c%ld", side == 0 && k == 1 ? "vars" : ",",
                        "xy"[(side + (turned >> k)) & 1], k);
    text_add(text, "\nlet x0 = 1\nlet y0 = 0\n");
}

static void add_oscillators(text_t *text, slong nodes, bool ring, random_t *random)
{
    for (slong k = 1; k < nodes; k++) {
        text_printf(text, "x%ld^2 + y%ld^2 = 1\n%ld", k, k, weight(random));
        for (slong j = 0; j < nodes; j++)
            if (ring ? (j + 1) % nodes == k || (k + 1) % nodes == j : j != k)
                text_printf(text, " + %ld*(y%ld*x%ld - x%ld*y%ld) + %ld*(x%ld*x%ld + y%ld*y%ld)",
                            weight(random), k, j, k, j, weight(random), k, j, k, j);
        text_add(text, "\n");
    }
}

/* The current at a node is a + i b, and its voltage times the conjugate of that is given. */
static void add_power_flow(text_t *text, slong nodes, random_t *random)
{
    for (slong k = 1; k < nodes; k++) {
        text_t a = {0}, b = {0};
        for (slong j = 0; j < nodes; j++) {
            const slong re = weight(random), im = weight(random);
            text_printf(&a, " + %ld*x%ld - %ld*y%ld", re, j, im, j);
            text_printf(&b, " + %ld*y%ld + %ld*x%ld", re, j, im, j);
        }
        text_printf(text, "x%ld*(0%s) + y%ld*(0%s) = %ld\n", k, a.data, k, b.data, weight(random));
        text_printf(text, "y%ld*(0%s) - x%ld*(0%s) = %ld\n", k, a.data, k, b.data, weight(random));
        text_clear(&a);
        text_clear(&b);
    }
}

static void write_network(text_t *text, network_t network, slong nodes, random_t *random)
{
    add_nodes(text, nodes, random);
    if (network == COMPLETE_POWER_FLOW)
        add_power_flow(text, nodes, random);
    else
        add_oscillators(text, nodes, network == RING_OF_OSCILLATORS, random);
}

/* Chen, Davis and Mehta count the ring's, and Baillieul and Byrnes the others. */
static slong published_count(network_t network, slong nodes)
{
    static const slong RING[] = {[3] = 6, 12, 30, 60, 140};
    static const slong COMPLETE[] = {[3] = 6, 20, 70, 252, 924};
    return network == RING_OF_OSCILLATORS ? RING[nodes] : COMPLETE[nodes];
}

static void bounds_are_sharp(random_t *random)
{
    for (network_t network = 0; network <= COMPLETE_POWER_FLOW; network++)
        for (slong nodes = 3; nodes <= 6; nodes++) {
            text_t text = {0};
            system_t system;
            isotropic_t change;
            context_t context;
            write_network(&text, network, nodes, random);
            parse_system(&system, text.data);
            context_init(&context, random_next(random));
            isotropic_init(&change, &system, system.variables, INFINITY);
            CHECK(change.count == nodes - 1, "%ld planes in %s", change.count, text.data);
            if (change.count > 0) {
                const double volume = mixed_volume_approx_affine(&change.system, 0, &context);
                CHECK(volume == (double)published_count(network, nodes), "%g for %s", volume,
                      text.data);
            }
            isotropic_clear(&change);
            context_clear(&context);
            system_clear(&system);
            text_clear(&text);
        }
}

/* The Gröbner route knows nothing of the change. */
static void roots_are_the_same(random_t *random)
{
    for (network_t network = 0; network <= COMPLETE_POWER_FLOW; network++) {
        text_t text = {0}, tracked = {0}, expected = {0};
        write_network(&text, network, 5, random);
        CHECK(solve_to_text(&tracked, text.data, "homotopy", random_next(random)) &&
                  solve_to_text(&expected, text.data, "groebner", random_next(random)) &&
                  strcmp(tracked.data, expected.data) == 0,
              "%s", text.data);
        text_clear(&text);
        text_clear(&tracked);
        text_clear(&expected);
    }
}

/* z = 3 + 4i and w = 1 - 2i are x = 2 + i and y = 3 - i. */
static void points_are_restored(random_t *random)
{
    (void)random;
    const isotropic_t change = {.planes = &(plane_t){.x = 0, .y = 1}, .count = 1};
    const cplx expected[] = {{2, 1}, {3, -1}};
    cplx point[] = {{3, 4}, {1, -2}};
    acb_ptr balls = _acb_vec_init(2);
    for (slong j = 0; j < 2; j++)
        acb_set_d_d(balls + j, point[j].re, point[j].im);
    isotropic_restore(point, &change);
    isotropic_restore_acb(balls, &change, 64);
    for (slong j = 0; j < 2; j++)
        CHECK(cplx_size(cplx_sub(point[j], expected[j])) == 0 &&
                  cplx_size(cplx_sub(cplx_from_acb(balls + j), expected[j])) == 0,
              "coordinate %ld", j);
    _acb_vec_clear(balls, 2);
}

static void others_are_left_alone(random_t *random)
{
    (void)random;
    static const char *const TEXTS[] = {"x^2 + 2y^2 = 1; x*y = 3", "x^2 + y^2 = 1; x^7 = 2y"};
    for (size_t k = 0; k < sizeof TEXTS / sizeof *TEXTS; k++) {
        system_t system;
        isotropic_t change;
        parse_system(&system, TEXTS[k]);
        isotropic_init(&change, &system, system.variables, INFINITY);
        CHECK(change.count == 0, "%s", TEXTS[k]);
        isotropic_clear(&change);
        system_clear(&system);
    }
}

const test_t TESTS[] = {{"the bounds for networks are their published counts", bounds_are_sharp},
                        {"paths find the roots that a basis does", roots_are_the_same},
                        {"points are restored", points_are_restored},
                        {"other systems are left alone", others_are_left_alone},
                        {0}};
