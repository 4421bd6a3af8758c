/* Finding roots by monodromy: the choice of loops, the rounds of growing effort, and when to
   stop.

   The equations are linear in the coefficients of their terms and in their right-hand sides. So the
   pairs of a member of that family and a root of it form an irreducible set: loops among the
   members lead from any root of a general one to all the others, and each isolated root of the
   target is the end of a path from there.

   Two kinds of path find roots. Edges of the graph of fibres carry those that are known from one
   member to another, and come back to new ones. Seeds are random points, each a root for its own
   right-hand sides, which are then moved to a member's. They reach the roots between close poles,
   which a loop exchanges with the others only if it passes through a narrow gap.

   If the target's coefficients are tied in some way that the family does not keep, a general member
   may have many times its roots. The first round then stays near the target: a loop changes only
   the right-hand sides of the movable equations (movable.h). */
#include "method/homotopy/monodromy/monodromy.h"
#include "method/homotopy/monodromy/paths.h"
#include "method/homotopy/monodromy/movable.h"
#include "method/homotopy/monodromy/trace.h"

static const monodromy_effort_t ROUNDS[] = {
    {.steps = 300, .tolerance = TRACK_TOLERANCE, .horizon = 1e7, .octaves = 10, .patience = 12},
    {.steps = 500, .tolerance = 0.03, .horizon = 1e9, .octaves = 14, .patience = 24},
    {.steps = 1000, .tolerance = 0.01, .horizon = 1e12, .octaves = 20, .patience = 24},
    {.steps = 2000, .tolerance = 0.003, .horizon = 1e20, .octaves = 30, .patience = 48},
    {.steps = 4000, .tolerance = 0.001, .horizon = 1e30, .octaves = 45, .patience = 48}};

enum {
    ROUND_COUNT = sizeof ROUNDS / sizeof *ROUNDS,
    FEWEST_SEEDS = 32,
    IDLE_EDGES = 2,     /* edges from a complete generic fibre that must add no root */
    IDLE_SEEDS = 256,   /* so many would mostly have met a component with 1% of the roots */
    FAIR_SAMPLE = 128,  /* of the paths to the target, to tell what share arrives */
    USUAL_STEPS = 50,   /* of a path */
    PATHS_PER_ROOT = 8, /* until all are found: 5 for scattering equations, 12 for likelihoods */
    /* Before the count is known. A census of fewer roots than this is mostly over sooner. */
    PRESUMED_ROOTS = 1000
};

/* The target is special if a smaller share of the paths from general members arrives. */
#define GENERAL_YIELD 0.6
/* Polynomials with few roots for their degrees are mostly special, and their last roots come late.
 */
#define POLYNOMIAL_HANDICAP 1.5
/* Start systems are better at the multiple roots of polynomials, by about this factor. */
#define SINGULAR_HANDICAP 8.0
/* Nanoseconds for the proof to spend on a point in higher precision, since none better will come.
 */
#define PROOF_TIME_A_POINT 1e6

static void *monodromy_open(views_t *views, context_t *context)
{
    const model_t *model = views->model;
    bool fractional = false;
    for (slong i = 0; i < model->equations.length; i++)
        fractional |= graph_has_fraction(&model->graph, model->equations.polys + i);
    if (model->graph.unknowns == 0 || model->graph.unknowns != model->equations.length)
        return NULL;

    program_t program;
    program_init(&program, &model->graph, &model->equations);
    monodromy_t *state = NEW(monodromy_t, 1);
    *state = (monodromy_t){.model = model,
                           .context = context,
                           .random = {random_next(&context->random)},
                           .fractional = fractional,
                           .real = model_is_real(model),
                           .step_cost = track_step_cost(&(deformation_t){.program = &program})};
    program_clear(&program);
    return state;
}

static void monodromy_close(void *data)
{
    monodromy_t *state = data;
    if (state->started) {
        fibre_graph_clear(&state->graph);
        variations_clear(&state->family);
    }
    flint_free(state->movable);
    flint_free(state->regular.points);
    flint_free(state->singular.points);
    flint_free(state);
}

static double path_cost(const monodromy_t *state)
{
    return state->paths > 0 ? state->spent / (double)state->paths : USUAL_STEPS * state->step_cost;
}

/* The roots of a general member, as far as is known. */
static slong degree(const monodromy_t *state, const goal_t *goal)
{
    return FLINT_MAX(goal->total, state->started ? fibre_graph_largest_fibre(&state->graph) : 0);
}

static outlook_t monodromy_outlook(void *data, const goal_t *goal)
{
    const monodromy_t *state = data;
    const slong roots = FLINT_MAX(degree(state, goal), goal->total < 0 ? PRESUMED_ROOTS : 0);
    const double paths = (double)roots * PATHS_PER_ROOT + 2 * FEWEST_SEEDS;
    const double handicap = state->fractional ? 1
                            : goal->multiple  ? SINGULAR_HANDICAP
                                              : POLYNOMIAL_HANDICAP;
    return (outlook_t){.cost = handicap * paths * USUAL_STEPS * state->step_cost,
                       .round_is_over = state->round > 0,
                       .trace_agrees = state->trace_agrees};
}

/* The weight of a move in the schedule. Seeds and far loops pass through members with right-hand
   sides, which may have many more roots than the target. The share of seeds that have arrived tells
   how much of that work is of use. Twice or half these weights make little difference. */
static double share(const monodromy_t *state, move_kind move)
{
    if (move == MOVE_NEAR_LOOP)
        return 1;
    const double yield = (double)(state->seeds_arrived + 1) / (double)(state->seeds_tracked + 2);
    return fmax(yield * yield, 0.05) * (move == MOVE_SEEDS && !state->local ? 2 : 1);
}

/* The fibre that loops start from. */
static const fibre_t *base(const monodromy_t *state)
{
    return state->graph.fibres + (state->local ? TARGET_FIBRE : GENERIC_FIBRE);
}

static slong roots_known(const monodromy_t *state)
{
    return state->graph.fibres[TARGET_FIBRE].count + state->graph.fibres[GENERIC_FIBRE].count;
}

/* The paths that a move takes. A loop carries every root there and back. */
static slong paths_of(const monodromy_t *state, move_kind move)
{
    const slong roots = base(state)->count;
    return move == MOVE_SEEDS ? FLINT_MAX(roots / 2, FEWEST_SEEDS) : 2 * FLINT_MAX(roots, LANES);
}

/* By the scheduler's default rule: the move that has needed least, over its share, goes next. */
static move_kind choose_move(monodromy_t *state)
{
    static const task_type_t BY_WEIGHT = {0};
    for (move_kind move = MOVE_OPENING; move < MOVE_KINDS; move++) {
        task_t *task = state->moves + move;
        task->type = &BY_WEIGHT;
        task->weight = share(state, move);
        task->retired = move == MOVE_OPENING || (move == MOVE_FAR_LOOP && state->local);
        task->account.needed =
            task->account.spent + (double)paths_of(state, move) * path_cost(state);
    }
    schedule_t schedule = {.tasks = state->moves, .length = MOVE_KINDS};
    const task_t *next = schedule_choose(&schedule, NULL, INFINITY);
    return next && base(state)->count > 0 ? (move_kind)(next - state->moves) : MOVE_SEEDS;
}

static void add_local_loop(monodromy_t *state, double shift, account_t *account)
{
    const fibre_t *target = state->graph.fibres + TARGET_FIBRE;
    if (state->sampled < FLINT_MIN(target->count, MOVABLE_SAMPLE)) {
        const track_options_t options = monodromy_track_options(state);
        state->sampled = FLINT_MIN(target->count, MOVABLE_SAMPLE);
        account->spent += movable_equations(state->movable, target->points, state->sampled,
                                            &state->family, &options, &state->random);
    }
    const slong neighbour =
        fibre_graph_add_neighbour(&state->graph, state->movable, shift, &state->random);
    fibre_graph_add_edge(&state->graph, neighbour, TARGET_FIBRE, &state->random);
    fibre_graph_add_edge(&state->graph, neighbour, TARGET_FIBRE, &state->random);
}

/* Adds seeds or a loop, once every edge has carried every known root. A loop passes through the
   target only if the target has nearly all the roots of a general member, since paths to the
   missing ones would be lost there. */
static void make_move(monodromy_t *state, account_t *account)
{
    fibre_graph_t *graph = &state->graph;
    if (state->generic_is_whole && !state->trace_agrees) {
        state->before_move = roots_known(state);
        fibre_graph_add_edge(graph, TARGET_FIBRE, GENERIC_FIBRE, &state->random);
        return;
    }
    state->move = choose_move(state);
    if (state->move == MOVE_SEEDS) {
        state->seeds = paths_of(state, MOVE_SEEDS);
        return;
    }
    state->before_move = roots_known(state);
    const double far = exp2(state->effort->octaves * (0.5 + random_unit(&state->random) / 2));
    if (state->local) {
        add_local_loop(state, far, account);
        return;
    }
    const slong fibre =
        fibre_graph_add_fibre(graph, state->move == MOVE_FAR_LOOP ? far : 0, &state->random);
    const bool general =
        10 * graph->fibres[TARGET_FIBRE].count >= 9 * graph->fibres[GENERIC_FIBRE].count;
    fibre_graph_add_edge(graph, fibre, GENERIC_FIBRE, &state->random);
    fibre_graph_add_edge(graph, fibre, general ? TARGET_FIBRE : GENERIC_FIBRE, &state->random);
}

/* Whether the round has tracked too many paths since it last found a root. */
static bool is_stuck(monodromy_t *state)
{
    const slong known = state->proven + state->graph.fibres[GENERIC_FIBRE].count;
    if (known > state->known)
        state->last_find = state->paths;
    state->known = known;
    const slong roots = FLINT_MAX(base(state)->count, FEWEST_SEEDS);
    return state->paths - state->last_find > state->effort->patience * roots;
}

static bool loses_paths(const monodromy_t *state)
{
    return state->round == 0 && state->sent_to_target >= FAIR_SAMPLE &&
           (double)state->reached_target <= GENERAL_YIELD * (double)state->sent_to_target;
}

static void go_local(monodromy_t *state)
{
    context_explain(state->context, "monodromy: the system is special, so loops stay near it");
    fibre_graph_prune(&state->graph, GENERIC_FIBRE + 1);
    state->local = true;
    state->sent_to_target = state->reached_target = 0;
}

static trace_verdict_t test_fibre(monodromy_t *state, const fibre_t *fibre, account_t *account)
{
    const trace_verdict_t verdict =
        trace_test(fibre->points, fibre->count, &fibre->member, &state->family, &state->random);
    account->spent += verdict.work;
    context_explain(state->context,
                    "monodromy: on %ld roots, the trace agrees for %ld equations and fails for %ld",
                    fibre->count, verdict.agreeing, verdict.failing);
    return verdict;
}

/* Once the generic fibre is complete: whether its edges have led to all roots of the target. A path
   may have been lost on its way, so several further edges must find nothing. */
static bool target_is_whole(monodromy_t *state)
{
    const slong count = state->graph.fibres[TARGET_FIBRE].count;
    state->idle_edges = roots_known(state) > state->before_move ? 0 : state->idle_edges + 1;
    return count >= state->graph.fibres[GENERIC_FIBRE].count || state->idle_edges > IDLE_EDGES;
}

/* A trace test is due when a whole loop has found nothing. The generic fibre must pass the test for
   every equation, and its edges then lead to all roots of the target. In a round that stays near a
   special target, the target itself is tested, and fails for some equations anyway. One curve could
   have components without a known root, so the test must pass for two equations, and seeds must
   have found nothing either. */
static bool passes_trace_test(monodromy_t *state, account_t *account)
{
    if (state->generic_is_whole)
        return target_is_whole(state);
    if (roots_known(state) != state->before_move || roots_known(state) == state->tested)
        return false;
    if (state->local && state->idle_seeds < IDLE_SEEDS)
        return false;
    state->tested = roots_known(state);
    const trace_verdict_t verdict = test_fibre(state, base(state), account);
    if (state->local)
        return verdict.agreeing >= FLINT_MIN(2, state->family.n);
    state->generic_is_whole = verdict.agreeing > 0 && verdict.failing == 0;
    return state->generic_is_whole && target_is_whole(state);
}

static void begin_round(monodromy_t *state)
{
    state->effort = ROUNDS + FLINT_MIN(state->round, ROUND_COUNT - 1);
    state->local = false;
    state->before_move = state->tested = 0;
    fibre_graph_prune(&state->graph, GENERIC_FIBRE + 1);
    for (int k = 0; k < OPENING_EDGES; k++)
        fibre_graph_add_edge(&state->graph, TARGET_FIBRE, GENERIC_FIBRE, &state->random);
    state->seeds = FEWEST_SEEDS;
    state->last_find = state->paths;
    state->move = MOVE_OPENING;
    memset(state->moves, 0, sizeof state->moves);
}

static void next_round(monodromy_t *state)
{
    context_explain(state->context, "monodromy: %ld paths have found %ld roots of a general system",
                    state->paths, state->graph.fibres[GENERIC_FIBRE].count);
    state->round++;
    begin_round(state);
}

static void offer(monodromy_t *state, end_list_t *list, const sink_t *sink)
{
    const candidates_t candidates = {.count = list->count,
                                     .points = list->points,
                                     .patience = PROOF_TIME_A_POINT * (double)list->count,
                                     .singular = list == &state->singular};
    if (list->count > 0 && sink->missing(sink->data) != 0)
        state->proven = sink->offer(sink->data, &candidates);
    list->count = 0;
}

static void start(monodromy_t *state)
{
    variations_init(&state->family, state->model);
    state->movable = NEW(bool, state->family.n);
    fibre_graph_init(&state->graph, &state->family, &state->random);
    fibre_graph_add_fibre(&state->graph, 0, &state->random);
    fibre_graph_plant(&state->graph, GENERIC_FIBRE, &state->random);
    begin_round(state);
    state->started = true;
}

/* Tracks one batch of pending paths, or else of seeds. Returns WORK_EXHAUSTED if there is neither.
 */
static work_status track_batch(monodromy_t *state, const goal_t *goal, account_t *account)
{
    crossing_t crossing;
    const bool crosses = fibre_graph_choose(&crossing, &state->graph, degree(state, goal));
    const slong waiting = crosses ? crossing_pending(&crossing, &state->graph) : state->seeds;
    const slong count = FLINT_MIN(waiting, MONODROMY_BATCH);
    if (count == 0)
        return WORK_EXHAUSTED;
    if (!account_affords(account, (double)count * path_cost(state)))
        return WORK_PAUSED;
    double cost;
    if (crosses) {
        cost = monodromy_cross(state, &crossing, count);
    } else {
        cost = monodromy_track_seeds(state, state->local ? TARGET_FIBRE : GENERIC_FIBRE, count / 2);
        cost += monodromy_track_seeds(state, TARGET_FIBRE, count - count / 2);
        state->seeds -= count;
    }
    account->spent += cost;
    state->spent += cost;
    state->moves[state->move].account.spent += cost;
    state->paths += count;
    return WORK_DONE;
}

static work_status monodromy_advance(void *data, const sink_t *sink, const goal_t *goal,
                                     account_t *account)
{
    monodromy_t *state = data;
    if (!state->started)
        start(state);
    monodromy_include_proven(state, goal);
    for (;;) {
        offer(state, &state->regular, sink);
        if (goal->multiple)
            offer(state, &state->singular, sink);
        if (sink->missing(sink->data) == 0)
            return WORK_DONE;
        if (state->round == ROUND_COUNT ||
            2 * fibre_graph_bytes(&state->graph) > state->context->memory)
            return WORK_EXHAUSTED;

        if (context_is_cancelled(state->context))
            return WORK_EXHAUSTED;
        if (loses_paths(state) && !state->local)
            go_local(state);
        else if (loses_paths(state))
            next_round(state); /* it is ill-conditioned rather than special */
        const work_status status = track_batch(state, goal, account);
        if (status == WORK_PAUSED)
            return WORK_PAUSED;
        if (status == WORK_DONE)
            continue;
        if (goal->partial)
            monodromy_include_proven(state, goal);
        if (goal->partial && !state->trace_agrees && passes_trace_test(state, account)) {
            state->trace_agrees = true;
            account->needed = account->spent;
            return WORK_PAUSED;
        }
        if (!is_stuck(state)) {
            make_move(state, account);
            continue;
        }
        next_round(state);
        account->needed = account->spent;
        return state->round < ROUND_COUNT ? WORK_PAUSED : WORK_EXHAUSTED;
    }
}

const finder_t FINDER_MONODROMY = {.name = "monodromy",
                                   .needs_count = true,
                                   .open = monodromy_open,
                                   .close = monodromy_close,
                                   .outlook = monodromy_outlook,
                                   .advance = monodromy_advance};
