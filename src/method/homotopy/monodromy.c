/* The equations are linear in the coefficients of their terms and in their right-hand sides. So the
   pairs of a member of that family and a root of it form an irreducible set: loops among the
   members lead from any root of a general one to all the others, and each isolated root of the
   target is the end of a path from there.

   Two things find roots. Edges of the web carry those that are known from one member to another,
   and come back to new ones. Seeds are random points, each a root for its own right-hand sides,
   which are then moved to a member's. They reach the roots between close poles, which a loop
   exchanges with the others only if it passes through a narrow gap. */
#include "method/homotopy/monodromy.h"
#include "method/homotopy/monodromy_seed.h"
#include "method/homotopy/monodromy_web.h"
#include "numeric/track.h"

/* How hard a round tries. */
typedef struct {
    int steps; /* these three are the tracker's options */
    double tolerance, horizon;
    double octaves; /* the doublings over which seeds and far members range */
    slong patience; /* it is over when so many paths for each root have found nothing */
} round_t;

static const round_t ROUNDS[] = {
    {.steps = 300, .tolerance = TRACK_TOLERANCE, .horizon = 1e7, .octaves = 10, .patience = 12},
    {.steps = 500, .tolerance = 0.03, .horizon = 1e9, .octaves = 14, .patience = 24},
    {.steps = 1000, .tolerance = 0.01, .horizon = 1e12, .octaves = 20, .patience = 24},
    {.steps = 2000, .tolerance = 0.003, .horizon = 1e20, .octaves = 30, .patience = 48},
    {.steps = 4000, .tolerance = 0.001, .horizon = 1e30, .octaves = 45, .patience = 48}};

enum {
    ROUND_COUNT = sizeof ROUNDS / sizeof *ROUNDS,
    HUB_FIBRE = TARGET_FIBRE + 1, /* the general member that all rounds keep */
    OPENING_EDGES = 4,            /* from there to the target; with 2, twice the time is needed */
    BATCH = 512,                  /* paths between two looks at the clock and the sink */
    FEWEST_SEEDS = 32,
    USUAL_STEPS = 50,   /* of a path */
    PATHS_PER_ROOT = 8, /* until all are found: 5 for scattering equations, 12 for likelihoods */
    /* Before the count is known. A census of fewer roots than this is mostly over sooner. */
    PRESUMED_ROOTS = 1000
};

/* A path that stops this close to the target may be on its way to a multiple root. */
#define NEAR_END 1e-4
/* Nanoseconds for the proof to spend on a point in higher precision, since none better will come.
 */
#define PROOF_PATIENCE 1e6

/* What the web is busy with. After the opening of a round, the others take turns. */
typedef enum {
    MOVE_OPENING,
    MOVE_SEEDS,
    MOVE_NEAR_LOOP, /* through a member with other coefficients */
    /* And with large right-hand sides, whose roots lie near the poles. On its way there a loop
       passes branch points of every scale. */
    MOVE_FAR_LOOP,
    MOVE_KINDS
} move_kind;

typedef struct {
    cplx *points;
    slong count, capacity;
} points_t;

typedef struct {
    const model_t *model;
    context_t *context;
    random_t random;
    bool real;
    double step_cost;
    bool started; /* the family and the web exist */
    variations_t family;
    web_t web;
    points_t regular, singular; /* ends that wait to be offered, in the model's unknowns */

    int round;
    move_kind move;
    double spent_on[MOVE_KINDS]; /* in this round */
    slong seeds;                 /* still to be sown in this move */

    double spent;
    slong paths, sown, sprouted; /* all paths; those from seeds; those of them that arrived */
    slong proven;                /* by the sink's count */
    slong known, last_find;      /* that and the hub's roots; the paths when they last grew */
} monodromy_t;

static void *monodromy_open(views_t *views, context_t *context)
{
    const model_t *model = views->model;
    bool fractional = false;
    for (slong i = 0; i < model->equations.length; i++)
        fractional |= graph_has_fraction(&model->graph, model->equations.polys + i);
    if (!fractional || model->graph.unknowns != model->equations.length)
        return NULL;

    program_t program;
    program_init(&program, &model->graph, &model->equations);
    monodromy_t *state = NEW(monodromy_t, 1);
    *state = (monodromy_t){.model = model,
                           .context = context,
                           .random = {random_next(&context->random)},
                           .real = model_is_real(model),
                           .step_cost = track_step_cost(&(deformation_t){.program = &program})};
    program_clear(&program);
    return state;
}

static void monodromy_close(void *data)
{
    monodromy_t *state = data;
    if (state->started) {
        web_clear(&state->web);
        variations_clear(&state->family);
    }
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
    return FLINT_MAX(goal->total, state->started ? web_largest_fibre(&state->web) : 0);
}

static outlook_t monodromy_outlook(void *data, const goal_t *goal)
{
    const monodromy_t *state = data;
    const slong roots = FLINT_MAX(degree(state, goal), goal->total < 0 ? PRESUMED_ROOTS : 0);
    const double paths = (double)roots * PATHS_PER_ROOT + 2 * FEWEST_SEEDS;
    return (outlook_t){.cost = paths * USUAL_STEPS * state->step_cost,
                       .round_is_over = state->round > 0};
}

static void keep(points_t *list, const monodromy_t *state, const cplx *y)
{
    const slong n = state->family.n;
    RESERVE(list->points, list->capacity, (list->count + 1) * n);
    list->count += variations_unscale(list->points + list->count * n, &state->family, y);
}

static double point_size(const cplx *point, slong n)
{
    double size = 0;
    for (slong j = 0; j < n; j++)
        size += cplx_size(point[j]);
    return size;
}

/* Whether the end is known well enough to be told from others. */
static bool is_accurate(const monodromy_t *state, const path_t *path)
{
    return path->status == PATH_ARRIVED && path->error < SAME_POINT / 10 &&
           point_size(path->y, state->family.n) < ROUNDS[state->round].horizon;
}

static bool has_stalled(const monodromy_t *state, const path_t *path)
{
    const slong n = state->family.n;
    return -path->tau * (1 + point_size(path->from, n)) < NEAR_END &&
           point_size(path->y, n) < sqrt(ROUNDS[state->round].horizon);
}

/* Keeps an end at the target for the sink. After the first round even a known root goes there
   again, since it may be a close neighbour. */
static void note_end(monodromy_t *state, const path_t *path, bool is_new)
{
    const bool accurate = is_accurate(state, path);
    if (is_new || (path->status == PATH_ARRIVED && (!accurate || state->round > 0)))
        keep(&state->regular, state, path->y);
    const slong room = BATCH + OPENING_EDGES * web_largest_fibre(&state->web);
    if (!accurate && has_stalled(state, path) && state->singular.count < room)
        keep(&state->singular, state, path->y);
}

/* Takes in the end of a path, which it may overwrite. Returns its number in the fibre, or -1. */
static slong receive(monodromy_t *state, slong fibre, path_t *path)
{
    const slong count = state->web.fibres[fibre].count;
    const slong root = is_accurate(state, path) ? web_include(&state->web, fibre, path->y) : -1;
    if (fibre != TARGET_FIBRE)
        return root;
    note_end(state, path, root == count);
    if (root == count && state->real) {
        for (slong j = 0; j < state->family.n; j++)
            path->y[j] = cplx_conj(path->y[j]);
        web_include(&state->web, fibre, path->y);
    }
    return root;
}

/* Tracks paths to a fibre, from these coefficients or, with NULL, from its own. This and the next
   two return their cost. */
static double track(monodromy_t *state, path_t *paths, slong count, const cplx *start, slong fibre)
{
    const member_t *member = &state->web.fibres[fibre].member;
    const deformation_t deformation = {
        .program = &state->family.program, .target = member->coefficients, .start = start};
    const round_t *round = ROUNDS + state->round;
    const track_options_t options = {.steps = round->steps,
                                     .tolerance = round->tolerance,
                                     .horizon = round->horizon,
                                     .accuracy = SAME_POINT / 100};
    path_t **list = NEW(path_t *, count);
    for (slong k = 0; k < count; k++) {
        paths[k].to = member->sides;
        list[k] = paths + k;
    }
    const double cost = track_paths(list, count, &deformation, &options, state->context->threads);
    flint_free(list);
    return cost;
}

static double cross(monodromy_t *state, const crossing_t *crossing, slong count)
{
    const slong n = state->family.n;
    member_t start;
    crossing_start(&start, crossing, &state->web);
    path_t *paths = paths_new(count, n);
    for (slong k = 0; k < count; k++) {
        memcpy(paths[k].y, crossing_take(crossing, &state->web), n * sizeof(cplx));
        paths[k].from = start.sides;
    }
    const double cost = track(state, paths, count, start.coefficients, crossing->to->fibre);
    for (slong k = 0; k < count; k++) {
        const slong root = receive(state, crossing->to->fibre, paths + k);
        if (root >= 0)
            terminal_cover(crossing->to, root);
    }
    paths_free(paths, count);
    member_clear(&start);
    return cost;
}

static double sow(monodromy_t *state, slong fibre, slong count)
{
    const slong n = state->family.n;
    path_t *paths = paths_new(count, n);
    cplx *points = NEW(cplx, count * n), *values = NEW(cplx, count * n);
    double cost = seeds_draw(points, values, count, &state->web.fibres[fibre].member,
                             &state->family, ROUNDS[state->round].octaves, &state->random);
    for (slong k = 0; k < count; k++) {
        memcpy(paths[k].y, points + k * n, n * sizeof(cplx));
        paths[k].from = values + k * n;
    }
    cost += track(state, paths, count, NULL, fibre);
    for (slong k = 0; k < count; k++)
        state->sprouted += receive(state, fibre, paths + k) >= 0;
    state->sown += count;
    flint_free(points);
    flint_free(values);
    paths_free(paths, count);
    return cost;
}

/* The share of the time that is due to a move. Seeds and far loops pass through members with
   right-hand sides, which may have many more roots than the target. The seeds that have arrived
   tell how much of that work is of use. Twice or half these shares make little difference. */
static double share(const monodromy_t *state, move_kind move)
{
    if (move == MOVE_NEAR_LOOP)
        return 1;
    const double yield = (double)(state->sprouted + 1) / (double)(state->sown + 2);
    return fmax(yield * yield, 0.05) * (move == MOVE_SEEDS ? 2 : 1);
}

/* The paths that a move takes. A loop carries every root there and back. */
static slong paths_of(const monodromy_t *state, move_kind move)
{
    const slong roots = state->web.fibres[HUB_FIBRE].count;
    return move == MOVE_SEEDS ? FLINT_MAX(roots / 2, FEWEST_SEEDS) : 2 * FLINT_MAX(roots, LANES);
}

static move_kind choose_move(const monodromy_t *state)
{
    move_kind best = MOVE_SEEDS;
    double least = INFINITY;
    for (move_kind move = MOVE_SEEDS; move < MOVE_KINDS; move++) {
        const double cost = (double)paths_of(state, move) * path_cost(state);
        const double claim = (state->spent_on[move] + cost) / share(state, move);
        if (claim < least) {
            least = claim;
            best = move;
        }
    }
    return best;
}

/* Gives the web more to do, when all its edges are covered. A loop passes through the target only
   if that has nearly all the roots of a general member, since paths to the others end there. */
static void make_move(monodromy_t *state)
{
    web_t *web = &state->web;
    state->move = choose_move(state);
    if (state->move == MOVE_SEEDS) {
        state->seeds = paths_of(state, MOVE_SEEDS);
        return;
    }
    const double far = exp2(ROUNDS[state->round].octaves * (0.5 + random_unit(&state->random) / 2));
    const slong fibre = web_add_fibre(web, state->move == MOVE_FAR_LOOP ? far : 0, &state->random);
    const bool general = 10 * web->fibres[TARGET_FIBRE].count >= 9 * web->fibres[HUB_FIBRE].count;
    web_add_edge(web, fibre, HUB_FIBRE, &state->random);
    web_add_edge(web, fibre, general ? TARGET_FIBRE : HUB_FIBRE, &state->random);
}

/* Whether the round has run out of patience. */
static bool is_stuck(monodromy_t *state)
{
    const slong known = state->proven + state->web.fibres[HUB_FIBRE].count;
    if (known > state->known)
        state->last_find = state->paths;
    state->known = known;
    const slong roots = FLINT_MAX(state->web.fibres[HUB_FIBRE].count, FEWEST_SEEDS);
    return state->paths - state->last_find > ROUNDS[state->round].patience * roots;
}

static void begin_round(monodromy_t *state)
{
    web_prune(&state->web, HUB_FIBRE + 1);
    for (int k = 0; k < OPENING_EDGES; k++)
        web_add_edge(&state->web, TARGET_FIBRE, HUB_FIBRE, &state->random);
    state->seeds = FEWEST_SEEDS;
    state->last_find = state->paths;
    state->move = MOVE_OPENING;
    memset(state->spent_on, 0, sizeof state->spent_on);
}

static void next_round(monodromy_t *state)
{
    context_explain(state->context, "monodromy: %ld paths have found %ld roots of a general system",
                    state->paths, state->web.fibres[HUB_FIBRE].count);
    state->round++;
    begin_round(state);
}

static void offer(monodromy_t *state, points_t *list, const sink_t *sink)
{
    const candidates_t candidates = {.count = list->count,
                                     .points = list->points,
                                     .patience = PROOF_PATIENCE * (double)list->count,
                                     .singular = list == &state->singular};
    if (list->count > 0 && sink->missing(sink->data) != 0)
        state->proven = sink->offer(sink->data, &candidates);
    list->count = 0;
}

static void start(monodromy_t *state)
{
    variations_init(&state->family, state->model);
    web_init(&state->web, &state->family, &state->random);
    web_add_fibre(&state->web, 0, &state->random);
    web_plant(&state->web, HUB_FIBRE, &state->random);
    begin_round(state);
    state->started = true;
}

/* Tracks one batch of pending paths, or else of seeds. Returns WORK_EXHAUSTED if there is neither.
 */
static work_status track_batch(monodromy_t *state, const goal_t *goal, account_t *account)
{
    crossing_t crossing;
    const bool crosses = web_choose(&crossing, &state->web, degree(state, goal));
    const slong waiting = crosses ? crossing_pending(&crossing, &state->web) : state->seeds;
    const slong count = FLINT_MIN(waiting, BATCH);
    if (count == 0)
        return WORK_EXHAUSTED;
    if (!account_affords(account, (double)count * path_cost(state)))
        return WORK_PAUSED;
    double cost;
    if (crosses) {
        cost = cross(state, &crossing, count);
    } else {
        cost = sow(state, HUB_FIBRE, count / 2);
        cost += sow(state, TARGET_FIBRE, count - count / 2);
        state->seeds -= count;
    }
    account->spent += cost;
    state->spent += cost;
    state->spent_on[state->move] += cost;
    state->paths += count;
    return WORK_DONE;
}

static work_status monodromy_advance(void *data, const sink_t *sink, const goal_t *goal,
                                     account_t *account)
{
    monodromy_t *state = data;
    if (!state->started)
        start(state);
    for (;;) {
        offer(state, &state->regular, sink);
        if (goal->multiple)
            offer(state, &state->singular, sink);
        if (sink->missing(sink->data) == 0)
            return WORK_DONE;
        if (state->round == ROUND_COUNT || 2 * web_bytes(&state->web) > state->context->memory)
            return WORK_EXHAUSTED;

        const work_status status = track_batch(state, goal, account);
        if (status == WORK_PAUSED)
            return WORK_PAUSED;
        if (status == WORK_DONE)
            continue;
        if (!is_stuck(state)) {
            make_move(state);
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
