/* Start systems. A mixed cell's is binomial (Huber and Sturmfels), and so is the total-degree one.
 */
#include "method/homotopy/homotopy.h"

/* Lets the polyhedral and the linear part of the homotopy overlap, which saves steps. */
#define POWER_SCALE 8.0
/* A path starts where every term outside its cell is below exp(-DEPTH). */
#define DEPTH 16.0

enum { SCALING_SWEEPS = 32 };

static double log2_size(const number_t *c)
{
    const fmpq *part = fmpq_is_zero(c->re) ? c->im : c->re;
    const double size = (double)fmpz_bits(fmpq_numref(part)) - (double)fmpz_bits(fmpq_denref(part));
    return part == c->im || fmpq_is_zero(c->im)
               ? size
               : fmax(size, (double)fmpz_bits(fmpq_numref(c->im)) -
                                (double)fmpz_bits(fmpq_denref(c->im)));
}

/* One Gauss-Seidel step, for equation i if j is -1 and else for variable j. Returns the shift. */
static double rebalance(double *logs, const homotopy_t *homotopy, slong first, slong end, slong j)
{
    double sum = 0, weight = 0.01;
    for (slong k = first; k < end; k++) {
        const double a = j < 0 ? 1 : supports_point(&homotopy->supports, k)[j];
        if (!number_is_zero(homotopy->program.coefficients[k])) {
            sum += a * logs[k];
            weight += a * a;
        }
    }
    for (slong k = first; k < end; k++)
        logs[k] -= sum / weight * (j < 0 ? 1 : supports_point(&homotopy->supports, k)[j]);
    return -sum / weight;
}

/* Morgan's scaling: least squares on the logarithms of the coefficients. */
static void scale_variables(homotopy_t *homotopy)
{
    const slong n = homotopy->system.variables, terms = homotopy->program.terms;
    const slong *start = homotopy->supports.start;
    double *logs = NEW(double, terms + n), *shifts = logs + terms, moved = 1;
    for (slong k = 0; k < terms; k++)
        logs[k] = log2_size(homotopy->program.coefficients[k]);
    for (int sweep = 0; sweep < SCALING_SWEEPS && moved > 0.05; sweep++) {
        moved = 0;
        for (slong i = 0; i < n; i++)
            rebalance(logs, homotopy, start[i], start[i + 1], -1);
        for (slong j = 0; j < n; j++) {
            const double shift = rebalance(logs, homotopy, 0, terms, j);
            shifts[j] += shift;
            moved = fmax(moved, fabs(shift));
        }
    }
    for (slong j = 0; j < n; j++)
        homotopy->variable_scale[j] = lround(shifts[j]);
    flint_free(logs);
}

static void scale_equation(homotopy_t *homotopy, slong first, slong end)
{
    double largest = -INFINITY;
    for (slong k = first; k < end; k++) {
        for (slong j = 0; j < homotopy->system.variables; j++)
            homotopy->term_scale[k] +=
                supports_point(&homotopy->supports, k)[j] * homotopy->variable_scale[j];
        if (!number_is_zero(homotopy->program.coefficients[k]))
            largest = fmax(largest, log2_size(homotopy->program.coefficients[k]) +
                                        (double)homotopy->term_scale[k]);
    }
    acb_t c;
    acb_init(c);
    for (slong k = first; k < end; k++) {
        homotopy->term_scale[k] -= lround(largest);
        number_get_acb(c, homotopy->program.coefficients[k], 53);
        acb_mul_2exp_si(c, c, homotopy->term_scale[k]);
        homotopy->target[k] = cplx_from_acb(c);
    }
    acb_clear(c);
}

static void write_powers(double *powers, slong stride, const void *homotopy, slong cell)
{
    homotopy_powers(powers, stride, homotopy, cell);
}

bool homotopy_init(homotopy_t *homotopy, const system_t *system, bool polyhedral, double budget,
                   context_t *context)
{
    const slong n = system->variables;
    *homotopy = (homotopy_t){{.variables = n}, .polyhedral = polyhedral};
    int32_t *edges = NEW(int32_t, 2 * n);
    for (int32_t i = 0, first = 0; i < n; i++) {
        system_push_copy(&homotopy->system, system->polys + i);
        poly_t *f = homotopy->system.polys + i;
        const power_t pure = {i, (int32_t)poly_degree(f)};
        edges[2 * (slong)i] = first + (int32_t)poly_include(f, NULL, 0);
        edges[2 * i + 1] = polyhedral ? 0 : first + (int32_t)poly_include(f, &pure, 1);
        first += (int32_t)f->length;
    }
    program_init(&homotopy->program, NULL, &homotopy->system);
    supports_init(&homotopy->supports, &homotopy->system, n, &context->random);
    homotopy->start = NEW(cplx, homotopy->program.terms);
    homotopy->target = NEW(cplx, homotopy->program.terms);
    homotopy->term_scale = NEW(slong, homotopy->program.terms);
    homotopy->variable_scale = NEW(slong, n);
    homotopy->deformation = (deformation_t){.program = &homotopy->program,
                                            .target = homotopy->target,
                                            .start = homotopy->start,
                                            .powers = polyhedral ? write_powers : NULL,
                                            .data = homotopy};
    scale_variables(homotopy);
    for (slong i = 0; i < n; i++)
        scale_equation(homotopy, homotopy->supports.start[i], homotopy->supports.start[i + 1]);
    if (polyhedral) {
        flint_free(edges);
        return cells_find(&homotopy->cells, &homotopy->supports, budget, context);
    }
    homotopy->cells = (cells_t){1, .edges = edges};
    fmpz_init(homotopy->cells.volume);
    system_bezout(homotopy->cells.volume, system);
    return true;
}

void homotopy_clear(homotopy_t *homotopy)
{
    if (!homotopy->start)
        return;
    system_clear(&homotopy->system);
    program_clear(&homotopy->program);
    supports_clear(&homotopy->supports);
    cells_clear(&homotopy->cells);
    flint_free(homotopy->start);
    flint_free(homotopy->target);
    flint_free(homotopy->term_scale);
    flint_free(homotopy->variable_scale);
    homotopy->start = NULL;
}

double homotopy_powers(double *powers, slong stride, const homotopy_t *homotopy, slong cell)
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
                        const double *phases, random_t *sample)
{
    const slong n = homotopy->system.variables;
    const int32_t *edges = homotopy->cells.edges + 2 * n * cell;
    fmpz_mat_t v, inverse, hermite;
    fmpz_t denominator;
    fmpz_mat_init(v, n, n);
    fmpz_mat_init(inverse, n, n);
    fmpz_mat_init(hermite, n, n);
    fmpz_init(denominator);
    cell_edges(v, edges, &homotopy->supports);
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
            const slong turn = count < (slong)fmin(volume, 1e18)
                                   ? (slong)random_below(sample, period)
                                   : rest % period;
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

path_t *homotopy_start(homotopy_t *homotopy, slong count, random_t *random)
{
    const slong n = homotopy->system.variables, terms = homotopy->program.terms;
    double *phases = NEW(double, 2 * terms), *powers = phases + terms;
    for (slong k = 0; k < terms; k++) {
        phases[k] = TWO_PI * random_unit(random);
        homotopy->start[k] = cplx_polar(homotopy->polyhedral, phases[k]);
    }
    for (slong e = 0; !homotopy->polyhedral && e < 2 * n; e++)
        homotopy->start[homotopy->cells.edges[e]] = cplx_polar(1, phases[homotopy->cells.edges[e]]);
    path_t *paths = paths_new(count, n);
    for (slong cell = 0, made = 0; made < count; cell++) {
        const double tau = homotopy->polyhedral
                               ? -DEPTH / fmin(1, homotopy_powers(powers, 1, homotopy, cell))
                               : -1;
        const slong end =
            made + cell_paths(paths + made, count - made, homotopy, cell, phases, random);
        for (; made < end; made++) {
            paths[made].tau = tau;
            paths[made].step = -tau * (homotopy->polyhedral ? 0.5 : 0.02);
        }
    }
    flint_free(phases);
    return paths;
}
