/* Candidates become roots. Two boxes that meet are taken for the same root, and one is dropped.
   That is always safe: what remains is disjoint, so a count that meets the census is complete. */
#include "base/parallel.h"
#include "prove/krawczyk.h"
#include "prove/roots.h"

enum { QUICK_PRECISION = 80, SLOW_PRECISION = 127 };
#define NEARNESS 0x1p-24

void root_init(root_t *root, slong variables)
{
    *root = (root_t){_acb_vec_init(variables), NEW(unsigned char, variables), .multiplicity = 1};
}

void root_clear(root_t *root, slong variables)
{
    if (root->box)
        _acb_vec_clear(root->box, variables);
    flint_free(root->flags);
    *root = (root_t){0};
}

void roots_init(roots_t *roots, const system_t *system, context_t *context)
{
    *roots = (roots_t){system, context, system_is_real(system), .wanted = WORD_MAX};
}

void roots_clear(roots_t *roots)
{
    const slong n = roots->system->variables;
    for (slong k = 0; k < roots->length; k++)
        root_clear(roots->items + k, n);
    flint_free(roots->items);
    for (source_t *source = roots->sources, *next; source; source = next) {
        next = source->next;
        roots_clear(&source->parameters);
        system_clear(&source->system);
        number_vec_clear(source->numerators, source->numerators ? n * source->degree : 0);
        flint_free(source);
    }
    program_clear(&roots->program);
    quick_clear(&roots->quick);
}

void ball_ends(double *low, double *high, const arb_t ball)
{
    arf_t end;
    arf_init(end);
    arb_get_lbound_arf(end, ball, 53);
    *low = arf_get_d(end, ARF_RND_FLOOR);
    arb_get_ubound_arf(end, ball, 53);
    *high = arf_get_d(end, ARF_RND_CEIL);
    arf_clear(end);
}

/* The weights are arbitrary: they only keep the intervals of different roots apart. */
static void project(root_t *root, slong n)
{
    random_t weights = {0};
    arb_t sum, part;
    arb_init(sum);
    arb_init(part);
    for (slong j = 0; j < n; j++) {
        arb_abs(part, acb_imagref(root->box + j));
        arb_addmul_ui(sum, part, random_next(&weights) >> 32, 64);
        arb_addmul_ui(sum, acb_realref(root->box + j), random_next(&weights) >> 32, 64);
    }
    ball_ends(&root->low, &root->high, sum);
    arb_clear(sum);
    arb_clear(part);
}

static bool boxes_meet(acb_srcptr a, acb_srcptr b, slong n, bool conjugated)
{
    acb_t mirror;
    acb_init(mirror);
    bool meet = true;
    for (slong j = 0; meet && j < n; j++) {
        if (conjugated)
            acb_conj(mirror, b + j);
        meet = acb_overlaps(a + j, conjugated ? mirror : b + j);
    }
    acb_clear(mirror);
    return meet;
}

static int by_low_end(const void *left, const void *right)
{
    const root_t *a = left, *b = right;
    return (a->low > b->low) - (a->low < b->low);
}

static void close_gaps(roots_t *roots)
{
    const slong length = roots->length;
    roots->length = roots->simple = 0;
    for (slong k = 0; k < length; k++)
        if (roots->items[k].box) {
            roots->simple += roots->items[k].source ? 0 : root_weight(roots->items + k);
            roots->items[roots->length++] = roots->items[k];
        }
}

/* Sort and sweep. Of two boxes that meet the smaller stays, since the other could hide a root. */
static void drop_duplicates(roots_t *roots)
{
    const slong n = roots->system->variables;
    root_t *end = roots->items + roots->length;
    qsort(roots->items, roots->length, sizeof(root_t), by_low_end);
    for (root_t *a = roots->items; a < end; a++)
        for (root_t *b = a + 1; a->box && !a->source && b < end; b++) {
            if (!b->box || b->source)
                continue;
            if (b->low > a->high)
                break;
            if (boxes_meet(a->box, b->box, n, false) ||
                (roots->real && boxes_meet(a->box, b->box, n, true))) {
                const bool first =
                    mag_cmp(arb_radref(acb_realref(a->box)), arb_radref(acb_realref(b->box))) > 0;
                root_clear(first ? a : b, n);
            }
        }
    close_gaps(roots);
}

void roots_drop(roots_t *roots, bool (*drop)(const root_t *root, void *data), void *data)
{
    for (slong k = 0; k < roots->length; k++)
        if (!roots->items[k].source && (!drop || drop(roots->items + k, data)))
            root_clear(roots->items + k, roots->system->variables);
    close_gaps(roots);
}

typedef struct {
    const roots_t *roots;
    const candidates_t *candidates;
    root_t *results;
    bool *known; /* close to a root that is proven already */
    bool slow;
} batch_t;

static void prove_candidate(void *data, slong k)
{
    const batch_t *batch = data;
    const roots_t *roots = batch->roots;
    const candidates_t *candidates = batch->candidates;
    const slong n = roots->system->variables;
    const cplx *point = candidates->points + k * n;
    root_t *root = batch->results + k;
    if (root->box || batch->known[k])
        return;
    root_init(root, n);
    root->precision = QUICK_PRECISION;
    if (batch->slow) {
        for (slong j = 0; j < n; j++)
            acb_set_d_d(root->box + j, point[j].re, point[j].im);
        if (candidates->precise)
            _acb_vec_set(root->box, candidates->precise + k * n, n);
        root->precision = FLINT_MAX(SLOW_PRECISION, candidates->precision);
    }
    if (batch->slow
            ? !krawczyk_search(root->box, &roots->program, root->precision, 4 * root->precision)
            : !quick_prove(root->box, &roots->quick, point)) {
        root_clear(root, n);
        return;
    }
    root->paired = roots->real && !boxes_meet(root->box, root->box, n, true);
    project(root, n);
}

/* Adds the results, and leaves marks in their place. Returns how many candidates have none. */
static slong keep_results(roots_t *roots, const batch_t *batch, bool *kept)
{
    slong failures = 0;
    RESERVE(roots->items, roots->capacity, roots->length + batch->candidates->count + 1);
    for (slong k = 0; k < batch->candidates->count; k++) {
        failures += !batch->results[k].box && !batch->known[k];
        if (batch->results[k].box && !kept[k])
            roots->items[roots->length++] = batch->results[k];
        kept[k] = batch->results[k].box != NULL;
    }
    drop_duplicates(roots);
    context_progress(roots->context, "roots proven", roots->simple,
                     roots->wanted < WORD_MAX ? roots->wanted : 0);
    return failures;
}

/* The root whose box is within a small relative distance of the point, or -1. */
static slong find_near(const roots_t *roots, const cplx *point)
{
    const slong n = roots->system->variables;
    double size = 0;
    for (slong j = 0; j < n; j++)
        size += cplx_size(point[j]);
    if (!isfinite(size))
        return -1;
    root_t probe;
    mag_t radius;
    root_init(&probe, n);
    mag_init(radius);
    for (slong j = 0; j < n; j++) {
        acb_set_d_d(probe.box + j, point[j].re, point[j].im);
        mag_set_d(radius, NEARNESS * (cplx_size(point[j]) + NEARNESS * size));
        acb_add_error_mag(probe.box + j, radius);
    }
    project(&probe, n);
    slong k = 0, found = -1;
    for (slong step = WORD(1) << FLINT_BIT_COUNT(roots->length); step > 0; step /= 2)
        k += k + step <= roots->length && roots->items[k + step - 1].low < probe.low ? step : 0;
    for (; found < 0 && k < roots->length && roots->items[k].low <= probe.high; k++)
        if (boxes_meet(roots->items[k].box, probe.box, n, false) ||
            (roots->real && boxes_meet(roots->items[k].box, probe.box, n, true)))
            found = k;
    mag_clear(radius);
    root_clear(&probe, n);
    return found;
}

/* A method offers the same roots again in each round, and proving them again would be most of its
   time. Where too many candidates are near one root, it has a close neighbour, and all are tried.
 */
static void mark_known(bool *known, const roots_t *roots, const candidates_t *candidates)
{
    slong *near = NEW(slong, candidates->count), *claims = NEW(slong, roots->length);
    for (slong k = 0; k < candidates->count; k++) {
        near[k] = find_near(roots, candidates->points + k * roots->system->variables);
        if (near[k] >= 0)
            claims[near[k]]++;
    }
    for (slong k = 0; k < candidates->count; k++)
        known[k] = near[k] >= 0 && claims[near[k]] <= root_weight(roots->items + near[k]);
    flint_free(near);
    flint_free(claims);
}

static slong missing(const void *data)
{
    const roots_t *roots = data;
    return FLINT_MAX(roots->wanted - roots->simple, 0);
}

static slong offer(void *data, const candidates_t *candidates)
{
    roots_t *roots = data;
    const slong count = candidates->count, n = roots->system->variables;
    const int threads = roots->context->threads;
    const double cost = (double)program_cost(&roots->program) + (double)(n * n * n) / 3;
    batch_t batch = {roots, candidates, NEW(root_t, count), NEW(bool, count), false};
    bool *kept = NEW(bool, count);
    if (candidates->whole && roots->length > 0)
        mark_known(batch.known, roots, candidates);
    parallel_for(parallel_worth(threads, 20 * cost * (double)count), count, prove_candidate,
                 &batch);
    const slong failures = keep_results(roots, &batch, kept);
    if (failures > 0 && missing(roots) > 0 &&
        2000 * cost * (double)failures < candidates->patience) {
        batch.slow = true;
        parallel_for(parallel_worth(threads, 2000 * cost * (double)failures), count,
                     prove_candidate, &batch);
        keep_results(roots, &batch, kept);
    }
    flint_free(batch.results);
    flint_free(batch.known);
    flint_free(kept);
    return roots->simple;
}

sink_t roots_sink(roots_t *roots)
{
    if (!roots->program.start) {
        program_init(&roots->program, NULL, roots->system);
        quick_init(&roots->quick, &roots->program);
    }
    return (sink_t){offer, missing, roots, roots->system->variables};
}
