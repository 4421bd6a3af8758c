/* The constants are rough, and follow times measured with AVX-512. Only their ratios matter. */
#include "method/cost.h"
#include "polytope/cells.h"
#include "numeric/lapack.h"

#define LOADING_LAPACK 4e6

double cost_of_path(const system_t *system)
{
    const double n = (double)system->variables;
    double work = n * n * n / 3 + 4 * n * n;
    for (slong i = 0; i < system->length; i++)
        work += 3.0 * (double)system->polys[i].length + 2.0 * (double)system->polys[i].pool_length;
    return 1000 + 12 * work;
}

double cost_of_precise_path(const system_t *system)
{
    return 600 * cost_of_path(system);
}

static double bezout_number(const system_t *system)
{
    fmpz_t bound;
    fmpz_init(bound);
    system_bezout(bound, system);
    const double number = fmpz_bits(bound) < 500 ? fmpz_get_d(bound) : 0x1p500;
    fmpz_clear(bound);
    return number;
}

double cost_of_total_degree(const system_t *system)
{
    return bezout_number(system) * cost_of_path(system);
}

double cost_of_lapack(slong size, int parts)
{
    const double n = (double)size;
    return (0.6 * n + 300) * n * n * (parts == 1 ? 1 : 2.5);
}

double cost_of_eigenvectors(const census_t *census)
{
    const double size = (double)census->total, cube = size * size * size;
    if (census->dimension > 0) /* the matrix is larger than the count, and mostly needs lifting */
        return 100 * census->winner->basis.work + 20 * cube + LOADING_LAPACK;
    return 3 * census->winner->basis.work +
           (size > LAPACK_SMALL
                ? LOADING_LAPACK +
                      2 * cost_of_lapack(census->total, system_is_real(census->system) ? 1 : 2)
                : 3000 * cube);
}

/* Until it is known, the mixed volume is taken to lie between the count and the Bézout bound. */
double cost_of_tracking(const census_t *census, double rival)
{
    const double bezout = bezout_number(census->system), count = (double)census->total;
    const double each = cost_of_path(census->system), budget = rival / 8;
    const double guess = each * (bezout <= 2 * count ? bezout : 3 * sqrt(bezout * count));
    if (guess < rival || count * each > rival)
        return guess;
    return fmin(guess,
                budget + each * affine_approx_volume(census->system, budget, census->context));
}
