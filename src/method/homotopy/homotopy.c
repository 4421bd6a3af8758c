/* The rounds of path tracking as a finder, on a view of a model, and as a method. */
#include "method/homotopy/homotopy.h"
#include "method/homotopy/rounds.h"
#include "method/method.h"

static void *open_paths(views_t *views, context_t *context)
{
    const model_t *model = views->model;
    const system_t *system = &model->equations;
    if (model->graph.length > model->graph.unknowns || model->guards.length > 0)
        return NULL;
    if (system->length != system->variables || system->variables == 0)
        return NULL;
    return rounds_new(system, model->graph.unknowns, context);
}

const finder_t FINDER_PATHS = {.name = "homotopy",
                               .open = open_paths,
                               .close = rounds_free,
                               .outlook = rounds_outlook,
                               .advance = rounds_advance};

double homotopy_sample_yield(const system_t *system, context_t *context)
{
    homotopy_t *homotopy = homotopy_total_degree(system);
    double work;
    const double yield = sample_yield(&work, homotopy, &context->random);
    homotopy_free(homotopy);
    return yield;
}

typedef struct {
    problem_t problem;
    rounds_t *rounds; /* made when first needed, since the system may not be square */
} tracking_t;

static void *prepare(const problem_t *problem)
{
    tracking_t *state = NEW(tracking_t, 1);
    state->problem = *problem;
    return state;
}

static void clear(void *data)
{
    tracking_t *state = data;
    if (state->rounds)
        rounds_free(state->rounds);
    flint_free(state);
}

/* An effort is a round. */
static bool approximate(void *data, const sink_t *sink, int effort)
{
    tracking_t *state = data;
    const problem_t *problem = &state->problem;
    if (!state->rounds)
        state->rounds = rounds_new(problem->system, problem->system->variables, problem->context);
    const bool counted = problem->census->stage != CENSUS_OPEN;
    const goal_t goal = {.total = counted ? problem->census->total : -1};
    account_t account = ACCOUNT_UNLIMITED;
    work_status status = WORK_PAUSED;
    while (status == WORK_PAUSED && state->rounds->round <= effort) {
        const slong bound = rounds_outlook(state->rounds, &goal).bound;
        if (!counted)
            *problem->wanted = bound > 0 ? bound : WORD_MAX;
        status = rounds_advance(state->rounds, sink, &goal, &account);
    }
    return status != WORK_EXHAUSTED;
}

const method_t METHOD_HOMOTOPY = {.name = "homotopy",
                                  .bounded = true,
                                  .prepare = prepare,
                                  .clear = clear,
                                  .approximate = approximate};
