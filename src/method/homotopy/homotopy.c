/* Choosing the start system, and tracking until the sink has enough. Every path first gets a few
   steps, and the slow ones more only while roots are missing: they are mostly those that diverge.
 */
#include "base/parallel.h"
#include "method/cost.h"
#include "method/homotopy/homotopy.h"

enum { MOST_PATHS = 1 << 24, BUNDLE = 128, FIRST_STEPS = 96, EFFORTS = 4 };
enum { PRECISE_BITS = 191 }; /* the most that MPFR has special code for */
#define PRECISE_BUDGET 2e10

typedef struct {
    problem_t problem;
    homotopy_t homotopy;
    slong count;
} tracking_t;

typedef struct {
    const homotopy_t *homotopy;
    track_options_t options;
    path_t **paths;
    slong count;
    acb_ptr precise;
} batch_t;

static void *prepare(const problem_t *problem)
{
    tracking_t *state = NEW(tracking_t, 1);
    state->problem = *problem;
    return state;
}

static void clear(void *data)
{
    tracking_t *state = data;
    homotopy_clear(&state->homotopy);
    flint_free(state);
}

static track_options_t options_at(int effort)
{
    return (track_options_t){FIRST_STEPS << effort, 0.08 / (1 << 2 * effort), effort ? 1e12 : 1e7};
}

double homotopy_sample_yield(const system_t *system, context_t *context)
{
    homotopy_t homotopy;
    homotopy_init(&homotopy, system, false, 0, context);
    const slong count = (slong)fmin(SAMPLE_PATHS, fmpz_get_d(homotopy.cells.volume));
    path_t *paths = homotopy_start(&homotopy, count, &context->random), *list[SAMPLE_PATHS];
    for (slong k = 0; k < count; k++)
        list[k] = paths + k;
    track_options_t options = options_at(0);
    options.steps *= 3;
    track_paths(list, count, &homotopy.deformation, &options, 1);
    double arrived = 0;
    for (slong k = 0; k < count; k++)
        arrived += paths[k].status == PATH_ARRIVED;
    paths_free(paths, count);
    homotopy_clear(&homotopy);
    return arrived / (double)count;
}

/* The mixed cells get as much time as they could save. */
static bool choose_start(tracking_t *state)
{
    const problem_t *problem = &state->problem;
    homotopy_t *homotopy = &state->homotopy;
    homotopy_init(homotopy, problem->system, false, 0, problem->context);
    const double bezout = fmpz_get_d(homotopy->cells.volume), each = cost_of_path(problem->system);
    const double yield = problem->census->stage ? (double)problem->census->total / bezout
                         : bezout > 4 * SAMPLE_PATHS
                             ? homotopy_sample_yield(problem->system, problem->context)
                             : 1;
    if (bezout > MOST_PATHS || (yield < 0.5 && bezout > 2 * SAMPLE_PATHS)) {
        homotopy_clear(homotopy);
        const double budget = fmin(bezout, MOST_PATHS) * each;
        if (!homotopy_init(homotopy, problem->system, true, budget, problem->context) ||
            (bezout <= MOST_PATHS && fmpz_get_d(homotopy->cells.volume) > 0.8 * bezout)) {
            homotopy_clear(homotopy);
            homotopy_init(homotopy, problem->system, false, 0, problem->context);
        }
    }
    const double count = fmpz_get_d(homotopy->cells.volume);
    context_explain(problem->context, "%s start system: %.15g paths",
                    homotopy->polyhedral ? "polyhedral" : "total-degree", count);
    state->count = count > MOST_PATHS ? 0 : (slong)count;
    return state->count > 0;
}

static void offer_ends(const sink_t *sink, const batch_t *batch, double patience)
{
    const homotopy_t *homotopy = batch->homotopy;
    const slong n = homotopy->system.variables;
    bool extreme = false;
    for (slong j = 0; j < n; j++)
        extreme |= labs(homotopy->variable_scale[j]) > 900;
    cplx *points = NEW(cplx, batch->count * n);
    acb_ptr precise = extreme ? _acb_vec_init(batch->count * n) : NULL;
    slong count = 0;
    for (slong k = 0; k < batch->count; k++) {
        const path_t *path = batch->paths[k];
        for (slong j = 0; path->status == PATH_ARRIVED && j < n; j++) {
            const int scale = extreme ? 0 : (int)homotopy->variable_scale[j];
            points[count * n + j] =
                (cplx){extreme ? NAN : ldexp(path->y[j].re, scale), ldexp(path->y[j].im, scale)};
            if (extreme) {
                acb_set_d_d(precise + count * n + j, path->y[j].re, path->y[j].im);
                acb_mul_2exp_si(precise + count * n + j, precise + count * n + j,
                                homotopy->variable_scale[j]);
            }
        }
        count += path->status == PATH_ARRIVED;
    }
    sink->offer(sink->data, &(candidates_t){count, points, precise, 53, patience});
    flint_free(points);
    if (precise)
        _acb_vec_clear(precise, batch->count * n);
}

/* Gives each open path more steps. Returns how many were open. */
static slong track_open(const tracking_t *state, path_t *paths, const sink_t *sink, batch_t *batch)
{
    const context_t *context = state->problem.context;
    const double each = cost_of_path(state->problem.system);
    const slong slice = FLINT_MAX(state->count / 16, (slong)4 * BUNDLE * context->threads);
    slong open = 0;
    for (slong next = 0; next < state->count && sink->missing(sink->data) > 0;) {
        context_progress(context, "paths tracked", next, state->count);
        for (batch->count = 0; next < state->count && batch->count < slice; next++)
            if (paths[next].status == PATH_OPEN)
                batch->paths[batch->count++] = paths + next;
        track_paths(batch->paths, batch->count, &state->homotopy.deformation, &batch->options,
                    context->threads);
        offer_ends(sink, batch,
                   1e6 + each * (double)(batch->count * batch->options.steps) / FIRST_STEPS);
        open += batch->count;
    }
    return open;
}

static void finish_precisely(void *data, slong k)
{
    const batch_t *batch = data;
    acb_ptr x = batch->precise + k * batch->homotopy->system.variables;
    if (!track_approx_precisely(x, batch->paths[k], batch->homotopy, PRECISE_BITS))
        acb_indeterminate(x);
}

static void track_lost(const tracking_t *state, path_t *paths, const sink_t *sink, batch_t *batch)
{
    const context_t *context = state->problem.context;
    const slong n = state->problem.system->variables;
    const slong most = (slong)(PRECISE_BUDGET / cost_of_precise_path(state->problem.system)) + 1;
    batch->count = 0;
    for (slong k = 0; k < state->count && batch->count < most; k++)
        if (paths[k].status != PATH_ARRIVED && paths[k].tau > -0.5)
            batch->paths[batch->count++] = paths + k;
    context_explain(context, "continuing %ld paths in %d bits", batch->count, PRECISE_BITS);
    batch->precise = _acb_vec_init(batch->count * n + 1);
    parallel_for(context->threads, batch->count, finish_precisely, batch);
    cplx *points = NEW(cplx, batch->count * n);
    for (slong k = 0; k < batch->count * n; k++)
        points[k] = cplx_from_acb(batch->precise + k);
    sink->offer(sink->data,
                &(candidates_t){batch->count, points, batch->precise, PRECISE_BITS, INFINITY});
    flint_free(points);
    _acb_vec_clear(batch->precise, batch->count * n + 1);
}

static bool approximate(void *data, const sink_t *sink, int effort)
{
    tracking_t *state = data;
    const problem_t *problem = &state->problem;
    if (effort >= EFFORTS || (!state->homotopy.start && !choose_start(state)) || state->count == 0)
        return false;
    if (problem->census->stage == CENSUS_OPEN)
        *problem->wanted = state->count;
    path_t *paths = homotopy_start(&state->homotopy, state->count, &problem->context->random);
    batch_t batch = {&state->homotopy, options_at(FLINT_MIN(effort, 2)),
                     NEW(path_t *, state->count)};
    for (int pass = 0; pass < 3 + effort; pass++, batch.options.steps *= 2) {
        const slong open = track_open(state, paths, sink, &batch);
        if (open == 0)
            break;
        context_explain(problem->context, "tracked %ld paths for up to %d steps: %ld roots missing",
                        open, batch.options.steps, sink->missing(sink->data));
    }
    if (effort == EFFORTS - 2 && sink->missing(sink->data) > 0)
        track_lost(state, paths, sink, &batch);
    flint_free(batch.paths);
    paths_free(paths, state->count);
    return true;
}

const method_t METHOD_HOMOTOPY = {.name = "homotopy",
                                  .bounded = true,
                                  .prepare = prepare,
                                  .clear = clear,
                                  .approximate = approximate};
