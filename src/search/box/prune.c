/* Propagation is always done. The dearer tools are used by what they have lately gained for their
   time, in halvings of the box; one that lags gets a small share, to show when it pays again. The
   number of unknowns to shave adapts too, in the spirit of Neveu, Trombettoni and Araya, "Adaptive
   constructive interval disjunction" (2015). */
#include "search/box/prune.h"

/* The halvings that an exclusion is worth, and that no other gain passes. */
static const double EXCLUSION = 8;
/* The tools go round again after this many halvings. */
static const double AGAIN = 2;
/* A tool lags if it gains less than this share of the best one's rate. */
static const double LAGGING = 0.4;
/* The share of the time that it then gets. */
static const double TRIAL_SHARE = 0.05;
/* What is left of past experience after each use. */
static const double MEMORY = 0.95;
/* Shaving ends after so many unknowns in a row have each gained less than this. */
static const double SHAVE_GAIN = 0.2;
enum { SHAVE_PATIENCE = 3 };
/* Newton's method is tried at once after this many halvings for each unknown. */
static const double CONVERGING = 1.5;
/* Below this score, rounding errors rule, and Newton's method is the last hope. */
static const double NOISY_SCORE = 1e-5;
/* If no row is more bent than this, Newton's method is likely to save the cut. */
static const double FLAT = 0.01;
/* The least nanoseconds of a relaxation, over n^3. It waits until the others have had as many. */
static const double RELAXATION_COST = 1;

enum { ROUNDS = 16 };

void pruner_init(pruner_t *pruner, const tape_t *written, const tape_t *curved,
                 const slong *block_of)
{
    const slong n = written->unknowns;
    *pruner = (pruner_t){.block_of = block_of,
                         .state = NEW(interval_t, curved->length),
                         .written_state = NEW(interval_t, written->length),
                         .before = NEW(interval_t, n),
                         .earlier = NEW(interval_t, n),
                         .region = NEW(interval_t, n)};
    propagator_init(&pruner->written, written);
    propagator_init(&pruner->curved, curved);
    jacobian_init(&pruner->jacobian, written);
    gauss_init(&pruner->gauss, &pruner->jacobian);
    krawczyk_init(&pruner->krawczyk, &pruner->jacobian);
    relaxation_init(&pruner->relaxation, curved);
    shaver_init(&pruner->shaver, &pruner->curved);
    ranking_init(&pruner->ranking, &pruner->jacobian);
}

void pruner_clear(pruner_t *pruner)
{
    ranking_clear(&pruner->ranking);
    shaver_clear(&pruner->shaver);
    relaxation_clear(&pruner->relaxation);
    krawczyk_clear(&pruner->krawczyk);
    gauss_clear(&pruner->gauss);
    jacobian_clear(&pruner->jacobian);
    propagator_clear(&pruner->curved);
    propagator_clear(&pruner->written);
    flint_free(pruner->state);
    flint_free(pruner->written_state);
    flint_free(pruner->before);
    flint_free(pruner->earlier);
    flint_free(pruner->region);
}

slong pruner_work(const pruner_t *pruner)
{
    return pruner->written.work + pruner->curved.work + pruner->jacobian.work + pruner->gauss.work +
           pruner->krawczyk.work + pruner->relaxation.forms.work + pruner->relaxation.simplex.work;
}

static void copy_box(const pruner_t *pruner, interval_t *box, const interval_t *from)
{
    memcpy(box, from, pruner->krawczyk.n * sizeof *box);
}

/* About how often the state's volume has been halved since it was this box. An unknown counts for
   at most two, so that one that is all but known does not hide a lack of progress. */
static double halvings(const pruner_t *pruner, const interval_t *before)
{
    double sum = 0;
    for (slong j = 0; j < pruner->krawczyk.n; j++) {
        const double old = interval_width(before[j]), new = interval_width(pruner->state[j]);
        if (new < old && old > 0x1p-40 * interval_mignitude(before[j]))
            sum += 2 * (1 - new / old);
    }
    return sum;
}

static verdict_t use_gauss(pruner_t *pruner, interval_t *box)
{
    copy_box(pruner, box, pruner->state);
    return gauss_narrow(&pruner->gauss, box) && propagate_box(&pruner->curved, pruner->state, box)
               ? VERDICT_CUT
               : VERDICT_EMPTY;
}

static verdict_t use_relaxation(pruner_t *pruner, interval_t *box)
{
    return relaxation_narrow(&pruner->relaxation, box, pruner->state) &&
                   propagate_box(&pruner->curved, pruner->state, box)
               ? VERDICT_CUT
               : VERDICT_EMPTY;
}

static verdict_t use_newton(pruner_t *pruner, interval_t *box)
{
    copy_box(pruner, box, pruner->state);
    if (!propagate_start(&pruner->written, pruner->written_state, box))
        return VERDICT_EMPTY;
    copy_box(pruner, box, pruner->written_state);
    const krawczyk_outcome outcome = krawczyk_step(&pruner->krawczyk, box, pruner->region);
    if (outcome == KRAWCZYK_EXCLUDED || !propagate_box(&pruner->curved, pruner->state, box))
        return VERDICT_EMPTY;
    if (outcome == KRAWCZYK_OPEN)
        return VERDICT_CUT;
    return propagate_box(&pruner->written, pruner->written_state, box) ? VERDICT_ROOT
                                                                       : VERDICT_EMPTY;
}

/* Shaves the unknowns by rank, until several in a row have gained little. */
static verdict_t use_shaving(pruner_t *pruner, interval_t *box)
{
    ranking_set(&pruner->ranking, pruner->state);
    for (slong k = 0, failures = 0; k < pruner->ranking.count && failures < SHAVE_PATIENCE; k++) {
        copy_box(pruner, box, pruner->state);
        if (!shave(&pruner->shaver, pruner->state, pruner->ranking.ranks[k].unknown))
            return VERDICT_EMPTY;
        failures = halvings(pruner, box) < SHAVE_GAIN ? failures + 1 : 0;
    }
    return VERDICT_CUT;
}

static bool pays(const experience_t *experience, tool_t tool)
{
    for (int other = 0; other < TOOLS; other++)
        if (experience->gain[tool] * experience->cost[other] <
            LAGGING * experience->gain[other] * experience->cost[tool])
            return false;
    return true;
}

/* Uses a tool, and learns from it. VERDICT_CUT says that the state is still open. */
static verdict_t use(pruner_t *pruner, experience_t *experience, tool_t tool, interval_t *box)
{
    static verdict_t (*const USES[])(pruner_t *, interval_t *) = {[TOOL_GAUSS] = use_gauss,
                                                                  [TOOL_RELAX] = use_relaxation,
                                                                  [TOOL_NEWTON] = use_newton,
                                                                  [TOOL_SHAVE] = use_shaving};
    const slong start = pruner_work(pruner);
    copy_box(pruner, pruner->before, pruner->state);
    const verdict_t verdict = USES[tool](pruner, box);
    const double cost = (double)(pruner_work(pruner) - start);
    const double gain =
        verdict == VERDICT_CUT ? fmin(halvings(pruner, pruner->before), EXCLUSION) : EXCLUSION;
    experience->elapsed += cost;
    experience->cost[tool] = MEMORY * experience->cost[tool] + cost;
    experience->gain[tool] = MEMORY * experience->gain[tool] + gain;
    experience->credit[tool] =
        fmin(experience->credit[tool], 0) - (pays(experience, tool) ? 0 : cost);
    for (int other = 0; other < TOOLS; other++)
        experience->credit[other] += TRIAL_SHARE * cost;
    return verdict;
}

static bool is_due(const pruner_t *pruner, const experience_t *experience, tool_t tool)
{
    const double n = (double)pruner->krawczyk.n;
    if (tool == TOOL_GAUSS && !pruner->gauss.is_usable)
        return false;
    if (tool == TOOL_RELAX && experience->elapsed < RELAXATION_COST * n * n * n)
        return false;
    return pays(experience, tool) || experience->credit[tool] >= 0 ||
           (tool == TOOL_NEWTON && halvings(pruner, pruner->earlier) > CONVERGING * n);
}

verdict_t prune(pruner_t *pruner, experience_t *experience, interval_t *box)
{
    if (!propagate_start(&pruner->curved, pruner->state, box))
        return VERDICT_EMPTY;
    ranking_forget(&pruner->ranking);
    for (int round = 0; round < ROUNDS; round++) {
        copy_box(pruner, pruner->earlier, pruner->state);
        for (tool_t tool = 0; tool < TOOLS; tool++) {
            if (!is_due(pruner, experience, tool))
                continue;
            const verdict_t verdict = use(pruner, experience, tool, box);
            if (verdict != VERDICT_CUT)
                return verdict;
        }
        if (halvings(pruner, pruner->earlier) < AGAIN)
            break;
    }
    ranking_set(&pruner->ranking, pruner->state);
    if (pruner->ranking.count == 0 || pruner->ranking.ranks[0].score < NOISY_SCORE ||
        pruner->ranking.bend < FLAT) {
        const verdict_t verdict = use_newton(pruner, box);
        if (verdict != VERDICT_CUT)
            return verdict;
        ranking_set(&pruner->ranking, pruner->state);
    }
    copy_box(pruner, box, pruner->state);
    if (pruner->ranking.count == 0)
        return VERDICT_UNSETTLED;
    pruner->unknown = ranking_choose(&pruner->ranking, pruner->block_of);
    return VERDICT_CUT;
}
