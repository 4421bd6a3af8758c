/* Proves and refines the roots of a model that is one univariate polynomial by the inclusion discs
 * of discs.h, which are quicker than Krawczyk's test. */
#include "prove/roots.h"

/* The bits that a box of discs_isolate counts as. */
enum { FIRST_PRECISION = 96 };

/* The polynomial's list, if the model is one and the list is not complete; or NULL. */
static discs_t *open_discs(roots_t *roots, slong count)
{
    const model_t *model = roots->model;
    if (model->graph.unknowns != 1 || model->guards.length > 0 || roots->prover.shortcut ||
        !horner_takes(&model->equations) || poly_degree(model->equations.polys) != count)
        return NULL;
    if (!roots->prover.discs)
        roots->prover.discs = discs_new(model->equations.polys);
    return roots->prover.discs;
}

static void refine_by_discs(prover_t *prover)
{
    prover->shortcut = discs_refine;
    prover->owner = prover->discs;
}

bool roots_isolate(roots_t *roots, const candidates_t *candidates)
{
    discs_t *discs = candidates->precise ? open_discs(roots, candidates->count) : NULL;
    if (!discs ||
        !discs_isolate(discs, candidates->precise, candidates->precision, roots->context->threads))
        return false;
    root_t *found = NEW(root_t, discs->length);
    for (slong k = 0; k < discs->length; k++) {
        if (roots->real && arb_is_negative(acb_imagref(discs->items[k].box)))
            continue;
        root_init(found + k, ROOT_SIMPLE, 1);
        acb_set(found[k].box, discs->items[k].box);
        found[k].precision = FIRST_PRECISION;
        root_place(found + k, roots);
    }
    for (slong k = 0; k < roots->length; k++)
        root_clear(roots->items + k, 1);
    roots->length = 0;
    roots_merge(roots, found, discs->length);
    flint_free(found);
    refine_by_discs(&roots->prover);
    return true;
}

void roots_note_discs(roots_t *roots)
{
    discs_t *discs = open_discs(roots, roots->simple);
    if (!discs || roots->distinct != roots->simple)
        return;
    acb_t mirror;
    acb_init(mirror);
    for (const root_t *root = roots->items; root < roots->items + roots->length; root++) {
        discs_add(discs, root->box);
        acb_conj(mirror, root->box);
        if (root->paired)
            discs_add(discs, mirror);
    }
    acb_clear(mirror);
    refine_by_discs(&roots->prover);
}
