/* Finds the movable equations by experiment: each right-hand side in turn goes round a loop, and
   the roots that return are counted. */
#include "method/homotopy/monodromy/movable.h"

/* The doublings of a side at the corners of a loop, which is to enclose many branch points. */
#define LOOP_OCTAVES 7.0

/* The right-hand side of one equation goes round a triangle. Returns how many paths come back. */
static slong count_returns(double *work, const cplx *roots, slong count, slong equation,
                           const variations_t *family, const track_options_t *options,
                           random_t *random)
{
    const slong n = family->n;
    const deformation_t deformation = {.program = &family->program,
                                       .target = family->target.coefficients};
    const cplx corner = variations_random_number(random, LOOP_OCTAVES, LOOP_OCTAVES);
    const cplx corners[] = {{0}, corner, cplx_mul(corner, cplx_polar(1, TWO_PI / 3)), {0}};
    cplx *from = NEW(cplx, n), *to = NEW(cplx, n), *points = COPY(cplx, roots, count * n);
    for (int leg = 0; leg < 3; leg++) {
        from[equation] = corners[leg];
        to[equation] = corners[leg + 1];
        const slong started = count;
        path_t *paths = paths_new(started, n);
        for (slong k = 0; k < started; k++) {
            memcpy(paths[k].y, points + k * n, n * sizeof(cplx));
            paths[k].from = from;
            paths[k].to = to;
        }
        *work += track_array(paths, started, &deformation, options, 1);
        count = 0;
        for (slong k = 0; k < started; k++)
            if (paths[k].status == PATH_ARRIVED)
                memcpy(points + n * count++, paths[k].y, n * sizeof(cplx));
        paths_free(paths, started);
    }
    flint_free(from);
    flint_free(to);
    flint_free(points);
    return count;
}

double movable_equations(bool *movable, const cplx *roots, slong count, const variations_t *family,
                         const track_options_t *options, random_t *random)
{
    double work = 0;
    slong *returns = NEW(slong, family->n), most = 0;
    for (slong i = 0; i < family->n; i++) {
        returns[i] = count_returns(&work, roots, count, i, family, options, random);
        most = FLINT_MAX(most, returns[i]);
    }
    for (slong i = 0; i < family->n; i++)
        movable[i] = returns[i] == most;
    flint_free(returns);
    return work;
}
