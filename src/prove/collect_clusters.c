/* Singular candidates become clusters. As many paths end near a root as its multiplicity, and one
   proof is enough, so the candidates are tried in waves of points that lie apart. */
#include "base/parallel.h"
#include "prove/collect.h"

/* The relative distance within which rough points may belong to one root. It only saves work: a
   root accounts for no more points than its multiplicity, and the others are tried all the same. */
#define ROUGHNESS 0.02
/* Nanoseconds that one proof may take, however little patience the finder has. */
#define LEAST_BUDGET 5e7
/* The bits that the first box of a cluster counts as. */
enum { FIRST_PRECISION = 64 };

typedef struct {
    const collector_t *collector;
    const candidates_t *candidates;
    bool *done;    /* by candidate */
    slong *chosen; /* for this wave */
    slong count;
    root_t *results;
    double *work;
} wave_t;

static const cplx *point_of(const wave_t *wave, slong k)
{
    return wave->candidates->points + k * wave->collector->variables;
}

/* For a real model, a point is as near as its conjugate. */
static bool are_near(const roots_t *roots, const cplx *a, const cplx *b)
{
    double size = 1, gap = 0, mirror_gap = 0;
    for (slong j = 0; j < roots->model->graph.unknowns; j++) {
        size = fmax(size, cplx_size(a[j]));
        gap = fmax(gap, cplx_size(cplx_sub(a[j], b[j])));
        mirror_gap = fmax(mirror_gap, cplx_size(cplx_sub(a[j], cplx_conj(b[j]))));
    }
    return (roots->real ? fmin(gap, mirror_gap) : gap) < ROUGHNESS * size;
}

/* Marks up to `most` candidates that are near a root. */
static void account_for(wave_t *wave, const root_t *root, slong most)
{
    const roots_t *roots = wave->collector->roots;
    const slong n = roots->model->graph.unknowns;
    cplx *centre = NEW(cplx, n);
    for (slong j = 0; j < n; j++)
        centre[j] = cplx_from_acb(root->box + j);
    for (slong k = 0; most > 0 && k < wave->candidates->count; k++)
        if (!wave->done[k] && are_near(roots, centre, point_of(wave, k))) {
            wave->done[k] = true;
            most--;
        }
    flint_free(centre);
}

static void choose_wave(wave_t *wave)
{
    wave->count = 0;
    for (slong k = 0; k < wave->candidates->count; k++) {
        bool apart = !wave->done[k];
        for (slong c = 0; apart && c < wave->count; c++)
            apart = !are_near(wave->collector->roots, point_of(wave, wave->chosen[c]),
                              point_of(wave, k));
        if (apart) {
            wave->chosen[wave->count++] = k;
            wave->done[k] = true;
        }
    }
}

static void prove_chosen(void *data, slong c)
{
    const wave_t *wave = data;
    const roots_t *roots = wave->collector->roots;
    const slong n = roots->model->graph.unknowns;
    const double budget =
        fmax(LEAST_BUDGET, wave->candidates->patience / (double)wave->candidates->count);
    root_t *root = wave->results + c;
    acb_ptr point = _acb_vec_init(n);
    candidate_get_box(point, wave->collector, wave->candidates, wave->chosen[c]);
    root_init(root, ROOT_CLUSTER, n);
    root->precision = FIRST_PRECISION;
    wave->work[c] = 0;
    root->cluster = cluster_prove(root->box, &roots->prover.whole, point, wave->collector->highest,
                                  budget, wave->work + c);
    if (root->cluster && guards_hold(roots, root->box, 2 * (slong)FIRST_PRECISION)) {
        root->multiplicity = cluster_multiplicity(root->cluster);
        root_place(root, roots);
    } else {
        root_clear(root, n);
    }
    _acb_vec_clear(point, n);
}

void collect_clusters(const collector_t *collector, const candidates_t *candidates)
{
    roots_t *roots = collector->roots;
    wave_t wave = {.collector = collector,
                   .candidates = candidates,
                   .done = NEW(bool, candidates->count),
                   .chosen = NEW(slong, candidates->count),
                   .results = NEW(root_t, candidates->count),
                   .work = NEW(double, candidates->count)};
    for (const root_t *root = roots->items; root && root < roots->items + roots->length; root++)
        if (root->kind == ROOT_CLUSTER)
            account_for(&wave, root, root->multiplicity * root_weight(root));
    while (collector->highest > 1 && collector_missing(collector) > 0) {
        choose_wave(&wave);
        if (wave.count == 0)
            break;
        parallel_for(roots->context->threads, wave.count, prove_chosen, &wave);
        for (slong c = 0; c < wave.count; c++) {
            const root_t *root = wave.results + c;
            roots->work += wave.work[c];
            if (root->box)
                account_for(&wave, root, root->multiplicity * root_weight(root) - 1);
        }
        roots_merge(roots, wave.results, wave.count);
        context_progress(roots->context, "roots proven", roots->distinct,
                         collector->wanted(collector->owner));
    }
    flint_free(wave.done);
    flint_free(wave.chosen);
    flint_free(wave.results);
    flint_free(wave.work);
}
