/* Turns the exact roots for rational stand-ins of transcendental constants into candidates for the
   true roots, and has them proven. */
#include "plan/transfer.h"

#include "program/constant.h"

/* More than the stand-ins have in common with the constants. */
static slong candidate_bits(const graph_t *graph)
{
    slong bits = 0;
    for (const node_t *node = graph->nodes; node < graph->nodes + graph->length; node++)
        if (node->kind == NODE_CONSTANT)
            bits = FLINT_MAX(bits, 2 * node->constant->true_bits);
    return bits;
}

static bool is_sharp(const root_t *root, slong n, slong bits)
{
    for (slong j = 0; j < n; j++) {
        acb_srcptr z = root->box + j;
        const bool tiny =
            acb_is_finite(z) && mag_cmp_2exp_si(arb_radref(acb_realref(z)), -8 * bits) < 0;
        if (!tiny && acb_rel_accuracy_bits(z) < bits)
            return false;
    }
    return true;
}

/* Offers the roots that are simple, or those that are not. */
static void offer_roots(const sink_t *sink, const roots_t *roots, bool singular, slong bits)
{
    const slong n = sink->variables;
    cplx *points = NEW(cplx, roots->length * n);
    acb_ptr precise = _acb_vec_init(roots->length * n);
    slong count = 0;
    for (const root_t *root = roots->items; root < roots->items + roots->length; root++) {
        if ((root->multiplicity > 1) != singular)
            continue;
        for (slong j = 0; j < n; j++) {
            acb_get_mid(precise + count * n + j, root->box + j);
            points[count * n + j] = cplx_from_acb(root->box + j);
        }
        count++;
    }
    sink->offer(sink->data, &(candidates_t){.count = count,
                                            .points = points,
                                            .precise = precise,
                                            .precision = bits,
                                            .patience = INFINITY,
                                            .singular = singular});
    flint_free(points);
    _acb_vec_clear(precise, roots->length * n);
}

static slong distinct_roots(const void *census)
{
    return ((const census_t *)census)->distinct;
}

void transfer_roots(plan_t *plan, roots_t *stand_ins)
{
    const census_t *census = plan->census;
    const classes_t *classes = &census->winner->classes;
    const slong n = plan->model->graph.unknowns, bits = candidate_bits(&plan->model->graph);
    for (root_t *root = stand_ins->items; root < stand_ins->items + stand_ins->length; root++)
        while (!is_sharp(root, n, bits) && !context_is_cancelled(plan->context))
            root_refine(root, stand_ins, FLINT_MAX(2 * root->precision, bits));
    rough_t rough = {0};
    collector_t collector = {.roots = plan->roots,
                             .variables = n,
                             .rough = &rough,
                             .wanted = distinct_roots,
                             .owner = census};
    const sink_t sink = collector_sink(&collector);
    offer_roots(&sink, stand_ins, false, bits);
    offer_roots(&sink, stand_ins, true, bits);
    rough_prove(&rough, plan->roots, census->distinct,
                classes->sets[classes->length - 1].multiplicity, &ACCOUNT_UNLIMITED);
    rough_clear(&rough);
}
