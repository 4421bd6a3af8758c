/* Estimates the running times of path tracking and of eigenproblems, for the choice of a route.

   The constants are rough, and follow times measured with AVX-512. Their scale matters too, since
   the plan weighs these estimates against the clock. */
#include "method/cost.h"
#include "numeric/lapack.h"

/* A path in doubles: nanoseconds to start it, and for each multiplication of one correction, over
   the 30 or so steps of a usual path. */
#define PATH_OVERHEAD 1000.0
#define PATH_MULTIPLICATION 12.0

/* Multiplications in one correction: for a term, to move its coefficient and add it to the value
   and the slope; for each of its unknowns, a derivative; for an entry of the Jacobian, all but the
   elimination. */
#define PER_TERM 3.0
#define PER_POWER 2.0
#define PER_ENTRY 4.0

/* A real eigenproblem of size n: nanoseconds for n^3 and for n^2. A complex one takes so many times
   as long. Arb's QR iteration, for the smallest, takes ARB_CUBIC n^3. */
#define LAPACK_CUBIC 0.6
#define LAPACK_QUADRATIC 300.0
#define COMPLEX_SLOWDOWN 2.5
#define ARB_CUBIC 3000.0
/* Nanoseconds to load the library. With 0, PHCpack's tangents0 takes 1.5 times as long. */
#define LOADING_LAPACK 3e6

/* The Gröbner route: replaying the basis in floating point, in units of its work modulo a prime,
   and the eigenproblems' worth of work that follows. Beside a curve the matrix is larger than the
   count and mostly needs lifting, so both are far more; the second is in nanoseconds for n^3. */
#define REPLAY_SLOWDOWN 3.0
/* Where degrees fall, it takes twice the bits. With 3, PHCpack's filter9 takes 1.5 times as long.
 */
#define FALLING_REPLAY_SLOWDOWN 6.0
#define EIGENPROBLEMS 2.0
#define CURVE_REPLAY_SLOWDOWN 100.0
#define CURVE_CUBIC 20.0

enum { MOST_BOUND_BITS = 500 }; /* half the range of doubles */

double cost_of_path(const system_t *system)
{
    const double n = (double)system->variables;
    double work = n * n * n / 3 + PER_ENTRY * n * n;
    for (slong i = 0; i < system->length; i++)
        work += PER_TERM * (double)system->polys[i].length +
                PER_POWER * (double)system->polys[i].pool_length;
    return PATH_OVERHEAD + PATH_MULTIPLICATION * work;
}

double cost_bezout_number(const system_t *system)
{
    fmpz_t bound;
    fmpz_init(bound);
    system_bezout(bound, system);
    const double number =
        fmpz_bits(bound) < MOST_BOUND_BITS ? fmpz_get_d(bound) : ldexp(1, MOST_BOUND_BITS);
    fmpz_clear(bound);
    return number;
}

double cost_of_total_degree(const system_t *system)
{
    return cost_bezout_number(system) * cost_of_path(system);
}

double cost_of_lapack(slong size, int parts)
{
    const double n = (double)size;
    return (LAPACK_CUBIC * n + LAPACK_QUADRATIC) * n * n * (parts == 1 ? 1 : COMPLEX_SLOWDOWN);
}

double cost_of_eigenvectors(const census_t *census)
{
    const double size = (double)census->total, cube = size * size * size;
    if (census->dimension > 0)
        return CURVE_REPLAY_SLOWDOWN * census->winner->basis.work + CURVE_CUBIC * cube +
               LOADING_LAPACK;
    const bool degrees_fall = size < cost_bezout_number(census->system);
    return (degrees_fall ? FALLING_REPLAY_SLOWDOWN : REPLAY_SLOWDOWN) * census->winner->basis.work +
           (size > LAPACK_SMALL
                ? LOADING_LAPACK +
                      EIGENPROBLEMS *
                          cost_of_lapack(census->total, system_is_real(census->system) ? 1 : 2)
                : ARB_CUBIC * cube);
}
