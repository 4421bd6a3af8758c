/* The tracker alone, on paths whose ends are known in closed form. */
#include "numeric/track.h"
#include "support.h"

enum { PATHS = 300 };

static const track_options_t OPTIONS = {
    .steps = 1000, .tolerance = 0.01, .horizon = 1e9, .accuracy = 1e-10};

/* The expression 1 / (x^2 + a), in the unknowns x and a. */
static void build_fraction(graph_t *graph, system_t *system)
{
    graph_init(graph, 2);
    *system = (system_t){.variables = 2};
    poly_t f = {0};
    number_set_si(poly_push(&f, &(power_t){.variable = 0, .exponent = 2}, 1), 1, 0);
    number_set_si(poly_push(&f, &(power_t){.variable = 1, .exponent = 1}, 1), 1, 0);
    const slong inverse = graph_add(graph, NODE_INVERSE, &f);
    poly_set_variable(&f, inverse);
    system_push(system, &f);
}

/* Path k has a = k / PATHS, and leads from x = 1 to x = 2 + k / PATHS along the real line. */
static double track_fractions(const deformation_t *deformation, int threads)
{
    path_t *paths = paths_new(PATHS, 2), *list[PATHS];
    cplx from[PATHS], to[PATHS];
    for (slong k = 0; k < PATHS; k++) {
        const double a = (double)k / PATHS;
        from[k] = (cplx){1 / (1 + a), 0};
        to[k] = (cplx){1 / ((2 + a) * (2 + a) + a), 0};
        paths[k].y[0] = (cplx){1, 0};
        paths[k].y[1] = (cplx){a, 0};
        paths[k].from = from + k;
        paths[k].to = to + k;
        list[k] = paths + k;
    }
    const double work = track_paths(list, PATHS, deformation, &OPTIONS, threads);
    for (slong k = 0; k < PATHS; k++) {
        const cplx miss = cplx_sub(paths[k].y[0], (cplx){2 + (double)k / PATHS, 0});
        CHECK(paths[k].status == PATH_ARRIVED && cplx_abs(miss) < 1e-10, "path %ld misses by %g", k,
              cplx_abs(miss));
    }
    paths_free(paths, PATHS);
    return work;
}

static void moving_sides(random_t *random)
{
    (void)random;
    graph_t graph;
    system_t system;
    program_t program;
    build_fraction(&graph, &system);
    program_init_block(&program, &graph, &system, (slong[]){0}, (slong[]){0}, 1);
    cplx *target = track_coefficients(&program);
    const deformation_t deformation = {.program = &program, .target = target};
    const double work = track_fractions(&deformation, 1);
    CHECK(work > 0 && work == track_fractions(&deformation, 3), "work %g", work);
    flint_free(target);
    program_clear(&program);
    system_clear(&system);
    graph_clear(&graph);
}

static void sides_kernels(random_t *random)
{
    for_each_kernel(moving_sides, random);
}

/* A cyclic shift with a dense part, large enough to be eliminated in panels, whose rows must be
   exchanged. Path k leads from 0 to the point y_j = j + k. */
static void large_matrix(random_t *random)
{
    enum { SIZE = 31, COUNT = 5 };
    system_t system = {.variables = SIZE};
    cplx from[SIZE] = {{0}}, to[COUNT][SIZE] = {{{0}}};
    for (int i = 0; i < SIZE; i++) {
        poly_t f = {0};
        for (int j = 0; j < SIZE; j++) {
            const slong entry = j == (i + 7) % SIZE ? 1000 : random_signed(random, 9);
            number_set_si(poly_push(&f, &(power_t){.variable = j, .exponent = 1}, 1), entry, 0);
            for (int k = 0; k < COUNT; k++)
                to[k][i].re += (double)(entry * (j + k));
        }
        system_push(&system, &f);
    }
    program_t program;
    program_init(&program, NULL, &system);
    cplx *target = track_coefficients(&program);
    path_t *paths = paths_new(COUNT, SIZE);
    for (path_t *path = paths; path < paths + COUNT; path++) {
        const slong k = path - paths;
        *path = (path_t){.y = path->y, .from = from, .to = to[k], .tau = -1, .step = 1};
        track_paths(&path, 1, &(deformation_t){.program = &program, .target = target}, &OPTIONS, 1);
        CHECK(path->steps == 2, "a straight path took %d steps, besides its tangent",
              path->steps - 1);
        for (slong j = 0; j < SIZE; j++)
            CHECK(fabs(path->y[j].re - (double)(j + k)) < 1e-10, "path %ld, coordinate %ld", k, j);
    }
    paths_free(paths, COUNT);
    flint_free(target);
    program_clear(&program);
    system_clear(&system);
}

static void matrix_kernels(random_t *random)
{
    for_each_kernel(large_matrix, random);
}

const test_t TESTS[] = {
    {"each path has its own fixed inputs and right-hand sides, on any threads", sides_kernels},
    {"a large linear system is solved in one step", matrix_kernels},
    {0}};
