/* Converts the ends of paths to candidate roots, and picks out the ends that suggest multiple
   roots. */
#include "method/homotopy/start/ends.h"
#include "method/homotopy/start/precise.h"

enum { EXTREME_SCALE = 900 }; /* bits; past this a point may leave the range of doubles */

#define USABLE_LIMIT 1e-2 /* the largest error of a limit that is worth offering */
#define BETTER_LIMIT 1e-2 /* and the gain for which it is offered again */
#define SAME_END 1e-6     /* doubles find a double root to about 1e-8 */

static void offer_balls(const outlet_t *outlet, acb_ptr balls, candidates_t candidates)
{
    const slong n = outlet->unknowns;
    cplx *points = NEW(cplx, candidates.count * n);
    for (slong k = 0; k < candidates.count * n; k++)
        acb_mul_2exp_si(balls + k, balls + k, outlet->homotopy->variable_scale[k % n]);
    for (slong k = 0; k < candidates.count; k++)
        isotropic_restore_acb(balls + k * n, outlet->change, candidates.precision);
    for (slong k = 0; k < candidates.count * n; k++)
        points[k] = cplx_from_acb(balls + k);
    candidates.points = points;
    candidates.precise = balls;
    outlet->sink->offer(outlet->sink->data, &candidates);
    flint_free(points);
}

/* The candidates have all but their points. */
static void offer_doubles(const outlet_t *outlet, const cplx *const *ends, candidates_t candidates)
{
    const slong n = outlet->unknowns, length = candidates.count * n;
    const slong *scale = outlet->homotopy->variable_scale;
    if (candidates.count == 0)
        return;
    candidates.precision = 53;
    bool extreme = false;
    for (slong j = 0; j < n; j++)
        extreme |= labs(scale[j]) > EXTREME_SCALE;
    if (extreme) {
        acb_ptr balls = _acb_vec_init(length);
        for (slong k = 0; k < length; k++)
            acb_set_d_d(balls + k, ends[k / n][k % n].re, ends[k / n][k % n].im);
        offer_balls(outlet, balls, candidates);
        _acb_vec_clear(balls, length);
        return;
    }
    cplx *points = NEW(cplx, length);
    for (slong j = 0; j < n; j++) {
        const double factor = ldexp(1, (int)scale[j]);
        for (slong k = 0; k < candidates.count; k++)
            points[k * n + j] = cplx_scale(ends[k][j], factor);
    }
    for (slong k = 0; k < candidates.count; k++)
        isotropic_restore(points + k * n, outlet->change);
    candidates.points = points;
    outlet->sink->offer(outlet->sink->data, &candidates);
    flint_free(points);
}

slong ends_offer(const outlet_t *outlet, path_t *const *paths, slong count, double patience)
{
    const cplx **ends = NEW(const cplx *, count);
    candidates_t candidates = {.patience = patience};
    for (slong k = 0; k < count; k++)
        if (paths[k]->status == PATH_ARRIVED)
            ends[candidates.count++] = paths[k]->y;
    offer_doubles(outlet, ends, candidates);
    flint_free(ends);
    return candidates.count;
}

void ends_offer_precise(const outlet_t *outlet, acb_srcptr ends, const bool *wanted, slong count,
                        bool singular)
{
    const slong n = outlet->unknowns, stride = outlet->homotopy->system.variables;
    acb_ptr balls = _acb_vec_init(count * n);
    candidates_t candidates = {
        .precision = PRECISE_BITS, .patience = INFINITY, .singular = singular};
    for (slong k = 0; k < count; k++)
        if (wanted[k])
            _acb_vec_set(balls + n * candidates.count++, ends + k * stride, n);
    if (candidates.count > 0)
        offer_balls(outlet, balls, candidates);
    _acb_vec_clear(balls, count * n);
}

/* Where a path seems to end. */
typedef struct {
    const cplx *point;
    slong path;
    double key, reach; /* a projection, and the distance within which another end is the same */
    bool shared;
} end_t;

static end_t end_of(const path_t *paths, slong k, slong n)
{
    const path_t *path = paths + k;
    const bool by_limit = path->status != PATH_ARRIVED || path->limit_error < SAME_END;
    end_t end = {.point = by_limit ? path->limit : path->y, .path = k, .reach = SAME_END};
    random_t weights = {0};
    for (slong j = 0; j < n; j++) {
        end.key += random_unit(&weights) * end.point[j].re;
        end.key += random_unit(&weights) * end.point[j].im;
        end.reach += SAME_END * cplx_size(end.point[j]);
    }
    return end;
}

static int by_key(const void *left, const void *right)
{
    const end_t *a = left, *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return (a->path > b->path) - (a->path < b->path);
}

/* Sort and sweep. The weights of the key are below 1, so near ends have near keys. */
static void mark_shared(end_t *ends, slong count, slong n)
{
    qsort(ends, count, sizeof *ends, by_key);
    for (end_t *a = ends; a < ends + count; a++)
        for (end_t *b = a + 1; b < ends + count && b->key - a->key <= a->reach; b++) {
            double distance = 0;
            for (slong j = 0; j < n; j++)
                distance += cplx_size(cplx_sub(a->point[j], b->point[j]));
            if (distance <= a->reach) {
                a->shared = b->shared = true;
                break;
            }
        }
}

void ends_offer_singular(const outlet_t *outlet, const path_t *paths, double *offered, slong count)
{
    const slong n = outlet->homotopy->system.variables;
    end_t *ends = NEW(end_t, count);
    slong finite = 0;
    for (slong k = 0; k < count; k++)
        if (paths[k].status == PATH_ARRIVED || paths[k].limit_error < USABLE_LIMIT)
            ends[finite++] = end_of(paths, k, n);
    mark_shared(ends, finite, n);

    const cplx **points = NEW(const cplx *, finite);
    candidates_t candidates = {.patience = INFINITY, .singular = true};
    for (const end_t *end = ends; end < ends + finite; end++) {
        const path_t *path = paths + end->path;
        const bool arrived = path->status == PATH_ARRIVED;
        const double error = arrived ? fmin(path->limit_error, SAME_END) : path->limit_error;
        if ((end->shared || !arrived) && error < BETTER_LIMIT * offered[end->path]) {
            points[candidates.count++] = end->point;
            offered[end->path] = error;
        }
    }
    offer_doubles(outlet, points, candidates);
    flint_free(points);
    flint_free(ends);
}
