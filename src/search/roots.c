/* Krawczyk's test encloses a root near each one that the search lists. If the balls lie in the
   listed region, it is the same root, since the region holds no other. */
#include "search/roots.h"

#include "base/parallel.h"
#include "search/exact.h"

/* A root starts with so many bits. Each doubt multiplies them, until it is given up. */
enum { FIRST_BITS = 128, BITS_FACTOR = 4, LAST_BITS = 8192 };
/* From so many unknowns on, linear algebra in doubles is tried before that in balls. The
   second number holds if the quick prover cannot take the system. */
enum { MANY_UNKNOWNS = 32, SEVERAL_UNKNOWNS = 8 };
/* Nanoseconds to prove a root, for each operation of its program. */
#define OPERATION_COST 100.0

typedef struct {
    const search_roots_t *owner;
    const box_root_t *listed;
    root_t root;
} proof_t;

/* A box that is its own conjugate and holds one root of a real system holds a real one. */
static bool prove_quickly(acb_ptr box, const roots_t *roots, const box_root_t *listed)
{
    const slong n = roots->model->graph.unknowns;
    cplx *start = NEW(cplx, n);
    for (slong j = 0; j < n; j++)
        start[j].re = interval_midpoint(listed->enclosure[j]);
    bool proven = quick_prove(box, &roots->prover.quick, start);
    for (slong j = 0; j < n; j++) {
        proven &= arf_is_zero(arb_midref(acb_imagref(box + j)));
        arb_zero(acb_imagref(box + j));
    }
    flint_free(start);
    return proven && box_is_within(box, listed->region, n);
}

static bool prove_in_balls(acb_ptr box, const roots_t *roots, const box_root_t *listed)
{
    const slong n = roots->model->graph.unknowns;
    for (slong j = 0; j < n; j++)
        acb_set_d(box + j, interval_midpoint(listed->enclosure[j]));
    for (slong bits = FIRST_BITS; bits <= LAST_BITS; bits *= BITS_FACTOR)
        if (krawczyk_search(box, &roots->prover.stages, bits, bits) &&
            box_is_within(box, listed->region, n))
            return true;
    return false;
}

static bool prove_large(acb_ptr box, const search_roots_t *found, const box_root_t *listed)
{
    const slong n = found->roots.model->graph.unknowns;
    if (n < (found->roots.prover.quick.coefficients ? MANY_UNKNOWNS : SEVERAL_UNKNOWNS))
        return false;
    for (slong j = 0; j < n; j++)
        acb_set_d(box + j, interval_midpoint(listed->enclosure[j]));
    return box_search_sharpen(box, found->search, &found->roots.prover.whole, FIRST_BITS / 2) &&
           box_is_within(box, listed->region, n);
}

/* Its steps each gain a fixed number of bits, so for very many, Newton's method in balls wins. */
static bool refine_large(acb_ptr box, const void *owner, slong precision)
{
    const search_roots_t *found = owner;
    const slong n = found->roots.model->graph.unknowns;
    if (precision > n * n)
        return false;
    acb_ptr inner = _acb_vec_init(n);
    _acb_vec_set(inner, box, n);
    const bool refined =
        box_search_sharpen(inner, found->search, &found->roots.prover.whole, precision) &&
        box_contains(box, inner, n);
    if (refined)
        _acb_vec_set(box, inner, n);
    _acb_vec_clear(inner, n);
    return refined;
}

/* Leaves the root cleared if that fails. */
static void prove_listed(void *data, slong k)
{
    proof_t *proof = (proof_t *)data + k;
    const roots_t *roots = &proof->owner->roots;
    root_init(&proof->root, ROOT_SIMPLE, roots->model->graph.unknowns);
    proof->root.precision = FIRST_BITS / 2;
    if (!prove_large(proof->root.box, proof->owner, proof->listed) &&
        !prove_quickly(proof->root.box, roots, proof->listed)) {
        proof->root.precision = FIRST_BITS;
        if (!prove_in_balls(proof->root.box, roots, proof->listed)) {
            root_clear(&proof->root, roots->model->graph.unknowns);
            return;
        }
    }
    root_place(&proof->root, roots);
}

/* A root is in the interior of its region, so narrower boxes tell in the end. */
static bool are_same(proof_t *a, proof_t *b, const roots_t *roots)
{
    const slong n = roots->model->graph.unknowns;
    while (!context_is_cancelled(roots->context)) {
        for (slong j = 0; j < n; j++)
            if (!acb_overlaps(a->root.box + j, b->root.box + j))
                return false;
        if (box_is_within(a->root.box, b->listed->region, n) ||
            box_is_within(b->root.box, a->listed->region, n))
            return true;
        root_refine(&a->root, roots, 2 * a->root.precision);
        root_refine(&b->root, roots, 2 * b->root.precision);
    }
    return false;
}

static int by_projection(const void *left, const void *right)
{
    const proof_t *a = left, *b = right;
    return (a->root.projection.low > b->root.projection.low) -
           (a->root.projection.low < b->root.projection.low);
}

/* Sort and sweep. Moves one copy of each root to the list. */
static void keep_distinct(search_roots_t *found, proof_t *proofs, slong count)
{
    roots_t *roots = &found->roots;
    proof_t *const end = proofs + count;
    qsort(proofs, count, sizeof(proof_t), by_projection);
    RESERVE(roots->items, roots->capacity, count);
    for (proof_t *a = proofs; a < end; a++) {
        if (!a->root.box)
            continue;
        for (proof_t *b = a + 1;
             b < end && (!b->root.box || b->root.projection.low <= a->root.projection.high); b++)
            if (b->root.box && are_same(a, b, roots))
                root_clear(&b->root, roots->model->graph.unknowns);
        found->regions[roots->length] = a->listed->region;
        roots->items[roots->length++] = a->root;
    }
    roots_tally(roots);
}

static bool prove_all(search_roots_t *found, const box_root_t *listed, slong count)
{
    roots_t *roots = &found->roots;
    roots_prepare_prover(roots);
    roots->prover.stages.real = true;
    roots->prover.shortcut = refine_large;
    roots->prover.owner = found;
    proof_t *proofs = NEW(proof_t, count);
    for (slong k = 0; k < count; k++)
        proofs[k] = (proof_t){.owner = found, .listed = listed + k};
    const double work = OPERATION_COST * (double)(program_cost(&roots->prover.whole) * count);
    parallel_for(parallel_worth(roots->context->threads, work), count, prove_listed, proofs);
    bool proven = true;
    for (slong k = 0; k < count; k++)
        proven &= proofs[k].root.box != NULL;
    keep_distinct(found, proofs, count);
    flint_free(proofs);
    return proven || context_fail(roots->context, "a root that the search has found could not be "
                                                  "refined; try other ranges");
}

bool search_roots_init(search_roots_t *found, const box_search_t *search, const model_t *square,
                       context_t *context)
{
    slong count = 1;
    const box_root_t *listed = search ? box_search_roots(&count, search) : NULL;
    *found = (search_roots_t){.search = search, .regions = NEW(const interval_t *, count)};
    roots_init(&found->roots, square, true, context);
    if (search)
        return count == 0 || prove_all(found, listed, count);
    root_t point;
    root_init(&point, ROOT_SIMPLE, 0);
    point.precision = FIRST_BITS;
    roots_merge(&found->roots, &point, 1);
    return true;
}

void search_roots_clear(search_roots_t *found)
{
    roots_clear(&found->roots);
    flint_free(found->regions);
}

static void prove_vanishing(bool *proven, void *owner, const system_t *expressions,
                            const root_t *root)
{
    const search_roots_t *found = owner;
    const sole_root_t sole = {
        .roots = &found->roots, .root = root, .region = found->regions[root - found->roots.items]};
    search_prove_vanishing(proven, &sole, expressions);
}

findings_t search_roots_findings(search_roots_t *found)
{
    return (findings_t){
        .roots = &found->roots,
        .completeness = COMPLETE_BY_SEARCH,
        .oracle = {.owner = found, .prove_vanishing = prove_vanishing, .last_bits = LAST_BITS}};
}
