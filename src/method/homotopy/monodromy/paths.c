/* Tracks the paths of monodromy, along an edge or from seeds, and files their ends in the fibres.
   Ends at the target are also kept as candidates for the proof. */
#include "method/homotopy/monodromy/paths.h"
#include "method/homotopy/monodromy/seed.h"

/* A path that stops this close to the target may be on its way to a multiple root. */
#define NEAR_END 1e-4

static void keep(end_list_t *list, const monodromy_t *state, const cplx *y)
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
           point_size(path->y, state->family.n) < state->effort->horizon;
}

static bool has_stalled(const monodromy_t *state, const path_t *path)
{
    const slong n = state->family.n;
    return -path->tau * (1 + point_size(path->from, n)) < NEAR_END &&
           point_size(path->y, n) < sqrt(state->effort->horizon);
}

/* Keeps an end at the target for the sink. After the first round even a known root goes there
   again, since it may be a close neighbour. */
static void note_end(monodromy_t *state, const path_t *path, bool is_new)
{
    const bool accurate = is_accurate(state, path);
    if (is_new || (path->status == PATH_ARRIVED && (!accurate || state->round > 0)))
        keep(&state->regular, state, path->y);
    const slong room = MONODROMY_BATCH + OPENING_EDGES * fibre_graph_largest_fibre(&state->graph);
    if (!accurate && has_stalled(state, path) && state->singular.count < room)
        keep(&state->singular, state, path->y);
}

/* Overwrites the point. */
static void include_conjugate(monodromy_t *state, cplx *y)
{
    for (slong j = 0; j < state->family.n; j++)
        y[j] = cplx_conj(y[j]);
    fibre_graph_include(&state->graph, TARGET_FIBRE, y);
}

void monodromy_include_proven(monodromy_t *state, const goal_t *goal)
{
    state->proven = FLINT_MAX(state->proven, goal->simple);
    if (!goal->list_roots || state->proven == state->included)
        return;
    state->included = state->proven;
    slong count;
    cplx *points = goal->list_roots(&count, goal->owner);
    for (cplx *y = points; y < points + count * state->family.n; y += state->family.n) {
        if (!variations_scale(y, &state->family, y))
            continue;
        fibre_graph_include(&state->graph, TARGET_FIBRE, y);
        if (state->real)
            include_conjugate(state, y);
    }
    flint_free(points);
}

/* Takes in the end of a path, which it may overwrite. Returns its number in the fibre, or -1. */
static slong receive(monodromy_t *state, slong fibre, path_t *path)
{
    const slong count = state->graph.fibres[fibre].count;
    const slong root =
        is_accurate(state, path) ? fibre_graph_include(&state->graph, fibre, path->y) : -1;
    if (fibre != TARGET_FIBRE)
        return root;
    note_end(state, path, root == count);
    if (root == count && state->real)
        include_conjugate(state, path->y);
    return root;
}

track_options_t monodromy_track_options(const monodromy_t *state)
{
    const monodromy_effort_t *round = state->effort;
    return (track_options_t){.steps = round->steps,
                             .tolerance = round->tolerance,
                             .horizon = round->horizon,
                             .accuracy = SAME_POINT / 100};
}

/* Tracks paths to a fibre, from these coefficients or, with NULL, from its own. Returns the
   cost. */
static double track(monodromy_t *state, path_t *paths, slong count, const cplx *start, slong fibre)
{
    const member_t *member = &state->graph.fibres[fibre].member;
    const deformation_t deformation = {
        .program = &state->family.program, .target = member->coefficients, .start = start};
    const track_options_t options = monodromy_track_options(state);
    for (slong k = 0; k < count; k++)
        paths[k].to = member->sides;
    return track_array(paths, count, &deformation, &options, state->context->threads);
}

double monodromy_cross(monodromy_t *state, const crossing_t *crossing, slong count)
{
    const slong n = state->family.n;
    member_t start;
    crossing_start(&start, crossing, &state->graph);
    path_t *paths = paths_new(count, n);
    for (slong k = 0; k < count; k++) {
        memcpy(paths[k].y, crossing_take(crossing, &state->graph), n * sizeof(cplx));
        paths[k].from = start.sides;
    }
    const double cost = track(state, paths, count, start.coefficients, crossing->to->fibre);
    for (slong k = 0; k < count; k++) {
        const slong root = receive(state, crossing->to->fibre, paths + k);
        if (root >= 0)
            terminal_cover(crossing->to, root);
        state->sent_to_target += crossing->to->fibre == TARGET_FIBRE;
        state->reached_target += crossing->to->fibre == TARGET_FIBRE && root >= 0;
    }
    paths_free(paths, count);
    member_clear(&start);
    return cost;
}

double monodromy_track_seeds(monodromy_t *state, slong fibre, slong count)
{
    const slong n = state->family.n;
    path_t *paths = paths_new(count, n);
    cplx *points = NEW(cplx, count * n), *values = NEW(cplx, count * n);
    double cost = seed_draw(points, values, count, &state->graph.fibres[fibre].member,
                            &state->family, state->effort->octaves, &state->random);
    for (slong k = 0; k < count; k++) {
        memcpy(paths[k].y, points + k * n, n * sizeof(cplx));
        paths[k].from = values + k * n;
    }
    cost += track(state, paths, count, NULL, fibre);
    for (slong k = 0; k < count; k++) {
        const slong known = state->graph.fibres[fibre].count,
                    root = receive(state, fibre, paths + k);
        state->seeds_arrived += root >= 0;
        state->idle_seeds = root == known ? 0 : state->idle_seeds + (root >= 0);
    }
    state->seeds_tracked += count;
    flint_free(points);
    flint_free(values);
    paths_free(paths, count);
    return cost;
}
