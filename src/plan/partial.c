/* The findings of a plan that has stopped short, and their oracle.

   No argument from counting applies to a list that may lack roots. So each fact is proven in the
   box of one root, which holds no other: the root is real if the box holds its conjugate, and
   expressions vanish there if it holds a root of the model with those as further equations. */
#include "base/parallel.h"
#include "plan/partial.h"

/* Doublings of the precision that a box gets to come to lie inside another. */
enum { MOST_REFINEMENTS = 3 };
/* A doubt gets the first bits before a proof is sought. The last tell any value in the range of
   doubles from zero. */
enum { FIRST_BITS = 256, LAST_BITS = 1200 };
#define REFINEMENT_COST 1e5 /* nanoseconds, for a small system */

/* The model with more equations, and its isolated roots if they could be had in time. */
struct restriction {
    model_t model;
    plan_t plan;
    bool solved;
    restriction_t *next;
};

static bool all_pairs(int (*holds)(const acb_t, const acb_t), acb_srcptr a, acb_srcptr b, slong n)
{
    for (slong j = 0; j < n; j++)
        if (!holds(a + j, b + j))
            return false;
    return true;
}

/* Refines a root until it lies in the box or outside it, and tells whether it is seen to be in. */
static bool lies_in(acb_srcptr box, slong precision, root_t *root, const roots_t *roots)
{
    const slong n = roots->model->graph.unknowns;
    for (int tries = 0; !all_pairs(acb_contains, box, root->box, n); tries++) {
        if (tries == MOST_REFINEMENTS || !all_pairs(acb_overlaps, box, root->box, n))
            return false;
        root_refine(root, roots, FLINT_MAX(precision + FLINT_BITS / 2, 3 * root->precision / 2));
    }
    return true;
}

/* The mirror image of the box holds just the conjugate. Clears a root that stays in doubt. */
static void keep_if_described(void *data, slong k)
{
    const roots_t *roots = data;
    const slong n = roots->model->graph.unknowns;
    root_t *root = roots->items + k;
    if (root->kind != ROOT_SIMPLE) {
        root_clear(root, n);
    } else if (roots->real && !root->paired) {
        acb_ptr mirror = _acb_vec_init(n);
        for (slong j = 0; j < n; j++)
            acb_conj(mirror + j, root->box + j);
        if (!lies_in(mirror, root->precision, root, roots)) {
            root_place(root, roots);
            if (!root->paired)
                root_clear(root, n);
        }
        _acb_vec_clear(mirror, n);
    }
}

void partial_init(partial_t *partial, plan_t *plan)
{
    roots_t *roots = plan->roots;
    *partial = (partial_t){
        .plan = plan, .found = roots->distinct, .account = {.allowed = plan_grace(plan)}};
    const double work = REFINEMENT_COST * (double)roots->length;
    parallel_for(parallel_worth(plan->context->threads, work), roots->length, keep_if_described,
                 roots);
    roots_tally(roots);
}

void partial_clear(partial_t *partial)
{
    for (restriction_t *next; partial->restrictions; partial->restrictions = next) {
        next = partial->restrictions->next;
        plan_clear(&partial->restrictions->plan);
        model_clear(&partial->restrictions->model);
        flint_free(partial->restrictions);
    }
}

static bool is_restricted_by(const restriction_t *restriction, const system_t *expressions,
                             slong first)
{
    const system_t *equations = &restriction->model.equations;
    bool same = equations->length == first + expressions->length;
    for (slong i = 0; same && i < expressions->length; i++)
        same = poly_equal(equations->polys + first + i, expressions->polys + i);
    return same;
}

/* NULL if it is new, and there is no time left. */
static restriction_t *find_restriction(partial_t *partial, const system_t *expressions)
{
    const model_t *model = partial->plan->model;
    context_t *context = partial->plan->context;
    for (restriction_t *known = partial->restrictions; known; known = known->next)
        if (is_restricted_by(known, expressions, model->equations.length))
            return known;
    if (partial->account.spent >= partial->account.allowed)
        return NULL;
    restriction_t *restriction = NEW(restriction_t, 1);
    restriction->next = partial->restrictions;
    partial->restrictions = restriction;
    model_init_copy(&restriction->model, model);
    system_append(&restriction->model.equations, expressions);
    context_explain(context, "exact zeros need the roots at which %ld values vanish",
                    expressions->length);
    restriction->solved =
        plan_init(&restriction->plan, &restriction->model, &(plan_options_t){0}, context) &&
        plan_advance(&restriction->plan, &partial->account) == WORK_DONE;
    context_recover(context);
    return restriction;
}

static bool vanishes_at(void *owner, const system_t *expressions, const root_t *root)
{
    const restriction_t *restriction = find_restriction(owner, expressions);
    if (!restriction || !restriction->solved)
        return false;
    const roots_t *roots = restriction->plan.roots;
    for (slong k = 0; k < roots->length; k++)
        if (lies_in(root->box, root->precision, roots->items + k, roots))
            return true;
    return false;
}

static void prove_vanishing(bool *proven, void *owner, const system_t *expressions,
                            const root_t *root)
{
    memset(proven, vanishes_at(owner, expressions, root), expressions->length * sizeof *proven);
}

findings_t partial_findings(partial_t *partial)
{
    return (findings_t){.roots = partial->plan->roots,
                        .completeness = INCOMPLETE,
                        .oracle = {.owner = partial,
                                   .prove_vanishing = prove_vanishing,
                                   .first_bits = FIRST_BITS,
                                   .last_bits = LAST_BITS}};
}

void partial_note(text_t *notes, const partial_t *partial, slong left_out, bool lowered)
{
    static const char *const REASONS[] = {
        [EVIDENCE_NONE] = "the search has ended without them all",
        [EVIDENCE_PATHS] = "every path of a start system was tracked, and no new root turns up",
        [EVIDENCE_TRACE] = "monodromy finds no new root, and a trace test agrees",
        [EVIDENCE_COUNT] = "all were found"};
    const plan_t *plan = partial->plan;
    const bool cut_short = plan->timed_out && plan->evidence == EVIDENCE_NONE;
    const slong dropped = partial->found - plan->roots->distinct + left_out;
    text_printf(notes, "partial answer: %s",
                cut_short ? "the time ran out, so roots may well be missing"
                          : REASONS[plan->evidence]);
    if (plan->census && plan->evidence != EVIDENCE_COUNT)
        text_printf(notes, "; %ld of %ld %s were found, counted with multiplicity",
                    plan->roots->total + dropped - left_out, plan->census->total,
                    lowered ? "candidates" : "isolated roots");
    else if (!cut_short && plan->evidence != EVIDENCE_COUNT)
        text_add(notes, "; multiple roots, curves and a proof that none is missing need a count");
    if (dropped > 0)
        text_printf(notes,
                    "; %ld%s left out, since a multiplicity or an exactly zero or real value "
                    "cannot be proven",
                    dropped, lowered ? " of the candidates" : "");
    text_add(notes, "\n");
}
