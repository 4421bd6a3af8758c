/* Polyhedral start systems (Huber and Sturmfels). All coefficients are random, and those of a mixed
   cell's edges make a binomial system, to which the cell's powers of t reduce it. */
#include "method/homotopy/start/start.h"

/* Lets the polyhedral and the linear part of the homotopy overlap, which saves steps. */
#define POWER_SCALE 8.0
/* A path starts where every term outside its cell is below exp(-START_DEPTH). */
#define START_DEPTH 16.0

bool polyhedral_find_cells(homotopy_t *homotopy, double budget, context_t *context)
{
    supports_init(&homotopy->supports, &homotopy->system, homotopy->system.variables,
                  &context->random);
    const bool found = cells_find(&homotopy->cells, &homotopy->supports, budget, context);
    homotopy->paths = found ? fmpz_get_d(homotopy->cells.volume) : INFINITY;
    return found;
}

double polyhedral_powers(double *powers, slong stride, const homotopy_t *homotopy, slong cell)
{
    const supports_t *supports = &homotopy->supports;
    const slong n = supports->dimension;
    const double *normal = homotopy->cells.normals + cell * n;
    double least = INFINITY;
    for (slong i = 0; i < n; i++) {
        const int32_t *edge = homotopy->cells.edges + 2 * (cell * n + i);
        for (slong k = supports->start[i]; k < supports->start[i + 1]; k++) {
            double power = supports->heights[k] - supports->heights[*edge];
            for (slong j = 0; j < n; j++)
                power += normal[j] *
                         (supports_point(supports, k)[j] - supports_point(supports, *edge)[j]);
            power = k == edge[0] || k == edge[1] ? 0 : POWER_SCALE * fmax(power, 1e-15);
            powers[k * stride] = power;
            least = power > 0 ? fmin(least, power) : least;
        }
    }
    return least;
}

/* With y = exp(i angles), the binomials say that V angles = phases, modulo 2 pi. The diagonal of
   the Hermite form of the lattice that V's columns span tells the different solutions apart. */
static slong cell_paths(path_t *paths, slong wanted, const homotopy_t *homotopy, slong cell,
                        const double *phases)
{
    const slong n = homotopy->system.variables;
    const int32_t *edges = homotopy->cells.edges + 2 * n * cell;
    fmpz_mat_t v, inverse, hermite;
    fmpz_t denominator;
    fmpz_mat_init(v, n, n);
    fmpz_mat_init(inverse, n, n);
    fmpz_mat_init(hermite, n, n);
    fmpz_init(denominator);
    cells_edge_matrix(v, edges, &homotopy->supports);
    fmpz_mat_inv(inverse, denominator, v);
    fmpz_mat_transpose(v, v);
    fmpz_mat_hnf_classical(hermite, v);
    double *angles = NEW(double, n), volume = 1;
    for (slong i = 0; i < n; i++)
        volume *= fmpz_get_d(fmpz_mat_entry(hermite, i, i));
    const slong count = (slong)fmin(volume, (double)wanted);
    for (slong k = 0; k < count; k++) {
        memset(angles, 0, n * sizeof *angles);
        for (slong i = 0, rest = k; i < n; i++) {
            const slong period = fmpz_get_si(fmpz_mat_entry(hermite, i, i));
            const slong turn = rest % period;
            const double phase =
                phases[edges[2 * i]] - phases[edges[2 * i + 1]] + TWO_PI * (0.5 + (double)turn);
            for (slong j = 0; j < n; j++)
                if (!fmpz_is_zero(fmpz_mat_entry(inverse, j, i)))
                    angles[j] += fmpz_get_d(fmpz_mat_entry(inverse, j, i)) * phase;
            rest /= period;
        }
        for (slong j = 0; j < n; j++)
            paths[k].y[j] = cplx_polar(1, angles[j] / fmpz_get_d(denominator));
        paths[k].family = (int32_t)cell;
    }
    flint_free(angles);
    fmpz_mat_clear(v);
    fmpz_mat_clear(inverse);
    fmpz_mat_clear(hermite);
    fmpz_clear(denominator);
    return count;
}

void polyhedral_start(path_t *paths, homotopy_t *homotopy, slong count, random_t *random)
{
    const slong terms = homotopy->program.terms;
    double *phases = NEW(double, terms), *powers = NEW(double, terms);
    for (slong k = 0; k < terms; k++) {
        phases[k] = TWO_PI * random_unit(random);
        homotopy->start[k] = cplx_polar(1, phases[k]);
    }
    for (slong cell = 0, made = 0; made < count; cell++) {
        const double tau = -START_DEPTH / fmin(1, polyhedral_powers(powers, 1, homotopy, cell));
        const slong end = made + cell_paths(paths + made, count - made, homotopy, cell, phases);
        for (; made < end; made++) {
            paths[made].tau = tau;
            paths[made].step = -tau / 2;
        }
    }
    flint_free(phases);
    flint_free(powers);
}
