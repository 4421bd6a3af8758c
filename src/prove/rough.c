/* Proves multiple roots from rough approximations, such as the ends of homotopy paths, within a
   budget of time.

   As many paths end near a root as its multiplicity, and one proof is enough. So points are tried
   in batches that lie apart, and each new root takes its share of the others. A proof that runs out
   of time is tried again with more, after all those that have had less. */
#include "base/parallel.h"
#include "prove/rough.h"

/* The relative distance within which rough points may belong to one root. It only saves work: a
   root accounts for no more points than its multiplicity, and the others are tried all the same. */
#define ROUGHNESS 0.02
/* Nanoseconds for the first try at a point, which is enough for a double root in ten unknowns; the
   factor for each later try; and the most. */
#define FIRST_BUDGET 6e6
#define BUDGET_GROWTH 6.0
#define LAST_BUDGET 1e11
/* The bits that the first box of a cluster counts as. */
enum { FIRST_PRECISION = 64 };
/* Points of a batch, for each thread. */
enum { POINTS_A_THREAD = 4 };

static void point_clear(rough_point_t *point, slong unknowns)
{
    _acb_vec_clear(point->precise, unknowns);
    flint_free(point->point);
    *point = (rough_point_t){0};
}

void rough_clear(rough_t *rough)
{
    for (slong k = 0; k < rough->length; k++)
        point_clear(rough->items + k, rough->unknowns);
    flint_free(rough->items);
}

static void close_gaps(rough_t *rough)
{
    const slong length = rough->length;
    rough->length = 0;
    for (slong k = 0; k < length; k++)
        if (rough->items[k].point)
            rough->items[rough->length++] = rough->items[k];
}

/* For a real model, a point is as near as its conjugate. */
static double distance(const roots_t *roots, const cplx *a, const cplx *b)
{
    double size = 1, gap = 0, mirror_gap = 0;
    for (slong j = 0; j < roots->model->graph.unknowns; j++) {
        size = fmax(size, cplx_size(a[j]));
        gap = fmax(gap, cplx_size(cplx_sub(a[j], b[j])));
        mirror_gap = fmax(mirror_gap, cplx_size(cplx_sub(a[j], cplx_conj(b[j]))));
    }
    return (roots->real ? fmin(gap, mirror_gap) : gap) / size;
}

/* Clears up to `most` of the points from `first` on that are near a root, the nearest first. */
static void account_for(rough_t *rough, slong first, const roots_t *roots, const root_t *root,
                        slong most)
{
    cplx *centre = NEW(cplx, rough->unknowns);
    for (slong j = 0; j < rough->unknowns; j++)
        centre[j] = cplx_from_acb(root->box + j);
    for (; most > 0; most--) {
        rough_point_t *nearest = NULL;
        double least = ROUGHNESS;
        for (rough_point_t *p = rough->items + first; p < rough->items + rough->length; p++) {
            const double gap = p->point ? distance(roots, centre, p->point) : INFINITY;
            if (gap < least) {
                least = gap;
                nearest = p;
            }
        }
        if (!nearest)
            break;
        point_clear(nearest, rough->unknowns);
    }
    flint_free(centre);
}

void rough_add_new(rough_t *rough, const roots_t *roots, const candidates_t *candidates)
{
    const slong n = rough->unknowns = roots->model->graph.unknowns;
    RESERVE(rough->items, rough->capacity, rough->length + candidates->count);
    for (slong k = 0; k < candidates->count; k++) {
        rough_point_t *point = rough->items + rough->length++;
        *point = (rough_point_t){.precise = _acb_vec_init(n),
                                 .point = COPY(cplx, candidates->points + k * n, n),
                                 .budget = FIRST_BUDGET};
        candidate_get_box(point->precise, candidates, k * n, n);
    }
}

void rough_add(rough_t *rough, const roots_t *roots, const candidates_t *candidates)
{
    const slong first = rough->length;
    rough_add_new(rough, roots, candidates);
    for (slong k = 0; k < roots->length; k++) {
        const root_t *root = roots->items + k;
        if (root->kind == ROOT_CLUSTER)
            account_for(rough, first, roots, root, root->multiplicity * root_weight(root));
    }
    close_gaps(rough);
}

double rough_next_cost(const rough_t *rough)
{
    double least = INFINITY;
    for (slong k = 0; k < rough->length; k++)
        least = fmin(least, rough->items[k].budget);
    return least;
}

bool rough_has_untried(const rough_t *rough)
{
    return rough_next_cost(rough) == FIRST_BUDGET;
}

typedef struct {
    const roots_t *roots;
    slong highest, count;
    rough_point_t **points;
    root_t *results;
    double *work;
} cluster_batch_t;

static void choose_batch(cluster_batch_t *batch, rough_t *rough, slong most)
{
    const double budget = rough_next_cost(rough);
    batch->count = 0;
    for (slong k = 0; k < rough->length && batch->count < most; k++) {
        rough_point_t *point = rough->items + k;
        bool apart = point->budget == budget;
        for (slong c = 0; apart && c < batch->count; c++)
            apart = distance(batch->roots, batch->points[c]->point, point->point) >= ROUGHNESS;
        if (apart)
            batch->points[batch->count++] = point;
    }
}

static void prove_point(void *data, slong c)
{
    const cluster_batch_t *batch = data;
    const roots_t *roots = batch->roots;
    const rough_point_t *point = batch->points[c];
    root_t *root = batch->results + c;
    root_init(root, ROOT_CLUSTER, roots->model->graph.unknowns);
    root->precision = FIRST_PRECISION;
    batch->work[c] = 0;
    root->cluster = cluster_prove(root->box, &roots->prover.whole, point->precise, batch->highest,
                                  point->budget, batch->work + c);
    if (root->cluster && roots_clear_of_guards(roots, root->box, 2 * (slong)FIRST_PRECISION)) {
        root->multiplicity = cluster_multiplicity(root->cluster);
        root_place(root, roots);
    } else {
        root_clear(root, roots->model->graph.unknowns);
    }
}

/* A point that has run out of time stands for its neighbours, which would run out too. */
static void postpone(rough_t *rough, const roots_t *roots, const rough_point_t *point)
{
    const double budget = point->budget;
    for (rough_point_t *p = rough->items; p < rough->items + rough->length; p++)
        if (p->point && p->budget == budget && distance(roots, point->point, p->point) < ROUGHNESS)
            p->budget *= BUDGET_GROWTH;
}

static void record_batch(rough_t *rough, roots_t *roots, const cluster_batch_t *batch,
                         account_t *account)
{
    for (slong c = 0; c < batch->count; c++) {
        rough_point_t *point = batch->points[c];
        const bool ran_out = !batch->results[c].box && batch->work[c] >= point->budget / 2;
        account->spent += batch->work[c];
        if (ran_out && point->budget < LAST_BUDGET)
            postpone(rough, roots, point);
        else
            point_clear(point, rough->unknowns);
    }
    for (const root_t *root = batch->results; root < batch->results + batch->count; root++)
        if (root->box)
            account_for(rough, 0, roots, root, root->multiplicity * root_weight(root) - 1);
    close_gaps(rough);
    const slong before = roots->distinct;
    roots_merge(roots, batch->results, batch->count);
    rough->proven += roots->distinct - before;
}

void rough_prove(rough_t *rough, roots_t *roots, slong distinct, slong highest, account_t *account)
{
    const int threads = roots->context->threads;
    const slong most = threads > 1 ? (slong)POINTS_A_THREAD * threads : 1;
    cluster_batch_t batch = {.roots = roots,
                             .highest = highest,
                             .points = NEW(rough_point_t *, most),
                             .results = NEW(root_t, most),
                             .work = NEW(double, most)};
    while (rough->length > 0 && roots->distinct < distinct &&
           !context_is_cancelled(roots->context) &&
           account_affords(account, rough_next_cost(rough))) {
        choose_batch(&batch, rough, most);
        parallel_for(threads, batch.count, prove_point, &batch);
        record_batch(rough, roots, &batch, account);
        context_progress(roots->context, "roots proven", roots->distinct, distinct);
    }
    flint_free(batch.points);
    flint_free(batch.results);
    flint_free(batch.work);
}
