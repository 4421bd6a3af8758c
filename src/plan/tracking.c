/* The tasks of a plan that find roots by homotopy continuation: one for each path-tracking method
   ("finder") that applies, and one that proves clusters at the singular ends of paths. A "round" of
   a finder is one pass over all its paths. */
#include "method/homotopy/homotopy.h"
#include "method/homotopy/monodromy/monodromy.h"
#include "method/homotopy/tower/tower.h"
#include "prove/orbits.h"
#include "plan/plan.h"

/* The factors below were measured on the systems of scripts/family and PHCpack that are named.

   Past its estimate, a finder expects this multiple of what it has spent. With 1, gaukwa4 takes 1.4
   times as long. */
#define OVERRUN 2.0
/* Whatever it estimates, it expects no more than these multiples of what it needs for its first
   step, and for the next. A sample of paths or the mixed cells can so still correct the estimate.
   Without that, or with 32 for both, fitting 30 takes 2.3 times as long. */
#define FIRST_STEP_FACTOR 4.0
#define NEXT_STEP_FACTOR 32.0
/* A later round expects these multiples of what the finder has needed: the first while it finds
   roots that the census has counted, and else the second, so that it gives way to other tasks. */
#define FRUITFUL_RETRY 0.5
#define BARREN_RETRY 12.0
/* Of a first round, the most for the search for symmetries. */
#define SYMMETRY_SHARE 0.2
/* A start system is evidence once this multiple of its work has found no more roots. */
#define WORK_FOR_EVIDENCE 3.0
/* So in a partial plan, one that will not reach its bound gives way to monodromy, which has a
   quicker test. With 1, scattering 8 takes 3 times as long. */
#define START_SYSTEM_HANDICAP 8.0

typedef struct {
    const finder_t *finder;
    void *state;
    plan_t *plan;
    goal_t goal;
    orbits_t orbits;
    slong wanted; /* by the census; -1 without one */
    slong seen;   /* the simple roots after its last slice */
    /* What it had spent when its first round was over, or when roots last turned up after that. */
    double spent_at_last_root;
    bool was_hopeful; /* of its bound, so most of its paths are of use */
} tracking_t;

static cplx *list_roots(slong *count, const void *owner)
{
    const roots_t *roots = owner;
    const slong n = roots->model->graph.unknowns;
    cplx *points = NEW(cplx, roots->length * n), *next = points;
    for (const root_t *root = roots->items; root < roots->items + roots->length; root++)
        for (slong j = 0; root->kind == ROOT_SIMPLE && j < n; j++)
            *next++ = cplx_from_acb(root->box + j);
    *count = (next - points) / n;
    return points;
}

static void set_goal(tracking_t *tracking)
{
    const census_t *census = tracking->plan->census;
    const bool classified = plan_is_classified(tracking->plan);
    tracking->goal = (goal_t){.total = census ? census->total : -1,
                              .multiple = classified && census->distinct < census->total,
                              .all_simple = classified && census->distinct == census->total,
                              .partial = tracking->plan->options.partial,
                              .simple = tracking->plan->roots->simple,
                              .list_roots = list_roots,
                              .owner = tracking->plan->roots};
    tracking->wanted = classified ? census->distinct : tracking->goal.total;
}

static outlook_t look(const tracking_t *tracking)
{
    plan_t *plan = tracking->plan;
    const outlook_t outlook = tracking->finder->outlook(tracking->state, &tracking->goal);
    if (outlook.bound > 0 && (plan->bound == 0 || outlook.bound < plan->bound)) {
        plan->bound = outlook.bound;
        plan->tower = NULL;
    }
    const bool has_bound = outlook.bound > 0 && outlook.bound == plan->bound;
    if (has_bound && tracking->finder == &FINDER_TOWER)
        plan->tower = tracking->state;
    if (has_bound && outlook.bound_is_likely)
        plan->hopeful = tracking;
    else if (plan->hopeful == tracking)
        plan->hopeful = NULL;
    return outlook;
}

static slong wanted(const void *owner)
{
    const tracking_t *tracking = owner;
    if (tracking->wanted >= 0)
        return tracking->wanted;
    look(tracking);
    return tracking->plan->bound > 0 ? tracking->plan->bound : WORD_MAX;
}

/* A round that has not reached its bound mostly shows that there are fewer roots, so another is
   worth little until they are counted. Where singular ends have given most of the multiple roots,
   new ends are likely to give the rest. */
static double handicap_of_retry(const plan_t *plan, const task_t *task)
{
    if (!plan->census)
        return plan->options.partial ? OVERRUN : BARREN_RETRY;
    const rough_t *rough = &plan->rough;
    if (plan->roots->simple == census_simple(plan->census)) {
        if (rough_has_untried(rough))
            return BARREN_RETRY;
        if (rough->proven > plan->census->distinct - plan->roots->distinct)
            return OVERRUN;
    }
    return OVERRUN * task->last_progress > task->account.spent ? FRUITFUL_RETRY : BARREN_RETRY;
}

static double expect_alone(plan_t *plan, task_t *task)
{
    tracking_t *tracking = task->state;
    const bool awaits_count =
        plan->options.partial ? plan->evidence != EVIDENCE_NONE : tracking->finder->needs_count;
    if (plan->census ? plan->options.only_count : awaits_count)
        return INFINITY;
    set_goal(tracking);
    const outlook_t outlook = look(tracking);
    tracking->was_hopeful |= plan->hopeful == tracking;
    const account_t *account = &task->account;
    task->estimate = 0;
    if (outlook.round_is_over)
        return handicap_of_retry(plan, task) * account->needed;
    if (outlook.left > 0) /* without this, rbpl24s takes 1.4 times as long */
        return OVERRUN * outlook.left;
    const double most =
        (account->spent == 0 ? FIRST_STEP_FACTOR : NEXT_STEP_FACTOR) * account->needed;
    if (most < outlook.cost)
        return most;
    task->estimate = outlook.cost;
    return fmax(outlook.cost, OVERRUN * account->spent);
}

static double expect(task_t *task)
{
    plan_t *plan = task->owner;
    const tracking_t *tracking = task->state;
    const double cost = expect_alone(plan, task);
    const bool is_wasteful = plan->options.partial && !plan->census &&
                             (plan->fell_short || !tracking->was_hopeful) &&
                             !tracking->finder->needs_count;
    return is_wasteful ? START_SYSTEM_HANDICAP * cost : cost;
}

/* A first round that adds nothing to the roots of other finders confirms them. */
static void weigh_evidence(task_t *task, const outlook_t *outlook, work_status status)
{
    tracking_t *tracking = task->state;
    plan_t *plan = tracking->plan;
    if (outlook->trace_agrees)
        plan_add_evidence(plan, EVIDENCE_TRACE);
    if (!outlook->round_is_over || outlook->bound == 0)
        return;
    const double spent = task->account.spent;
    const bool has_news = plan->roots->simple != tracking->seen;
    const bool confirms = plan->roots->simple > 0 && task->last_progress == 0 &&
                          plan->roots->simple == tracking->goal.simple;
    if (tracking->spent_at_last_root == 0 || has_news)
        tracking->spent_at_last_root = spent;
    if (confirms || (status == WORK_EXHAUSTED && !has_news) ||
        spent > WORK_FOR_EVIDENCE * tracking->spent_at_last_root)
        plan_add_evidence(plan, EVIDENCE_PATHS);
}

static work_status advance(task_t *task)
{
    plan_t *plan = task->owner;
    tracking_t *tracking = task->state;
    collector_t collector = {.roots = plan->roots,
                             .variables = plan->model->graph.unknowns,
                             .rough = tracking->goal.multiple ? &plan->rough : NULL,
                             .account = &task->account,
                             .wanted = wanted,
                             .owner = tracking};
    const sink_t sink = orbits_sink(&tracking->orbits, collector_sink(&collector), plan->roots,
                                    SYMMETRY_SHARE * look(tracking).cost);
    const work_status status =
        tracking->finder->advance(tracking->state, &sink, &tracking->goal, &task->account);
    const outlook_t outlook = look(tracking);
    if (plan->options.partial)
        weigh_evidence(task, &outlook, status);
    tracking->seen = plan->roots->simple;
    const bool is_over = outlook.round_is_over || status == WORK_EXHAUSTED;
    plan->fell_short |=
        is_over && (plan->census || (outlook.bound > 0 && outlook.bound == plan->bound));
    return status;
}

static void clear(void *state)
{
    tracking_t *tracking = state;
    tracking->finder->close(tracking->state);
    orbits_clear(&tracking->orbits);
    flint_free(tracking);
}

const task_type_t PLAN_TRACKING = {.expect = expect, .advance = advance, .clear = clear};

/* While clusters are being proven, the rest are estimated at missing * spent / proven. The task
   expects only a part of that, since a rival's estimate grows with what the rival has spent. */
static double expect_clusters(task_t *task)
{
    plan_t *plan = task->owner;
    account_t *account = &task->account;
    task->estimate = 0;
    if (plan->rough.length == 0 || plan->roots->distinct == plan->census->distinct)
        return INFINITY;
    account->needed = account->spent + rough_next_cost(&plan->rough);
    if (plan->rough.proven == 0 || OVERRUN * task->last_progress < account->spent)
        return OVERRUN * account->needed;
    const double missing = (double)(plan->census->distinct - plan->roots->distinct);
    return FRUITFUL_RETRY * missing * account->spent / (double)plan->rough.proven;
}

static work_status prove_clusters(task_t *task)
{
    plan_t *plan = task->owner;
    const census_t *census = plan->census;
    const classes_t *classes = &census->winner->classes;
    rough_prove(&plan->rough, plan->roots, census->distinct,
                classes->sets[classes->length - 1].multiplicity, &task->account);
    if (plan->roots->distinct < census->distinct && plan->rough.proven > 0 &&
        !rough_has_untried(&plan->rough))
        orbits_add_multiple(&plan->rough, task->state, plan->roots,
                            SYMMETRY_SHARE * task->account.spent);
    return WORK_PAUSED;
}

static void clear_clusters(void *orbits)
{
    orbits_clear(orbits);
    flint_free(orbits);
}

static const task_type_t CLUSTERS = {
    .expect = expect_clusters, .advance = prove_clusters, .clear = clear_clusters};

/* Aberth's iteration does better than paths for one polynomial in one unknown. */
void plan_add_tracking(plan_t *plan)
{
    static const finder_t *const FINDERS[] = {&FINDER_TOWER, &FINDER_PATHS, &FINDER_MONODROMY,
                                              NULL};
    if (plan->likeliest->variables == 1 && !plan->options.method)
        return;
    for (const finder_t *const *finder = FINDERS; *finder; finder++) {
        void *state = (*finder)->open(&plan->views, plan->context);
        if (!state)
            continue;
        tracking_t *tracking = NEW(tracking_t, 1);
        *tracking = (tracking_t){.finder = *finder, .state = state, .plan = plan};
        schedule_add(&plan->schedule, (task_t){.type = &PLAN_TRACKING,
                                               .name = (*finder)->name,
                                               .label = &METHOD_HOMOTOPY,
                                               .state = tracking});
    }
    schedule_add(&plan->schedule, (task_t){.type = &CLUSTERS,
                                           .name = "clusters",
                                           .label = &METHOD_HOMOTOPY,
                                           .state = NEW(orbits_t, 1)});
}
