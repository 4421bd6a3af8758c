/* The driver of the path tracker: shares paths among threads, calls the vector kernel, and
   estimates the cost. */
#include "numeric/track.h"
#include "base/parallel.h"

enum {
    BUNDLE = 128,    /* paths for one thread at a time: enough to keep its lanes full */
    USUAL_STEPS = 32 /* of a short path, to judge whether threads repay their start */
};

/* Short enough for most paths, and a step grows twofold at a time. */
#define FIRST_STEP 0.02

/* Nanoseconds for one lane with AVX-512: a step apart from its arithmetic, and a complex
   multiplication with its addition. */
#define STEP_OVERHEAD 25.0
#define LANE_MULTIPLICATION_COST 0.35

typedef struct {
    path_t *const *paths;
    slong count, bundle;
    const deformation_t *deformation;
    const track_options_t *options;
} track_batch_t;

path_t *paths_new(slong count, slong inputs)
{
    path_t *paths = NEW(path_t, count);
    cplx *points = count > 0 ? NEW(cplx, count * inputs) : NULL;
    for (slong k = 0; k < count; k++)
        paths[k] = (path_t){
            .y = points + k * inputs, .tau = -1, .step = FIRST_STEP, .limit_error = INFINITY};
    return paths;
}

void paths_free(path_t *paths, slong count)
{
    if (count > 0)
        flint_free(paths->y);
    flint_free(paths);
}

cplx *track_coefficients(const program_t *program)
{
    cplx *coefficients = NEW(cplx, program->coefficient_count);
    acb_t ball;
    acb_init(ball);
    for (slong k = 0; k < program->coefficient_count; k++) {
        number_get_acb(ball, program->coefficients[k], 53);
        coefficients[k] = cplx_from_acb(ball);
    }
    acb_clear(ball);
    return coefficients;
}

/* A step sets the coefficients, and then twice runs the program and eliminates. */
double track_step_cost(const deformation_t *deformation)
{
    const program_t *program = deformation->program;
    const double n = (double)program->variables;
    const double moving = (double)program->terms * (deformation->powers ? 6 : 1);
    const double correction = (double)program_cost(program) + n * n * (n / 3 + 4);
    return STEP_OVERHEAD + LANE_MULTIPLICATION_COST * (moving + 2 * correction);
}

static void track_bundle(void *data, slong k)
{
    const track_batch_t *batch = data;
    const slong first = k * batch->bundle;
    track_kernel_for(cpu_best())
        ->track(batch->paths + first, FLINT_MIN(batch->bundle, batch->count - first),
                batch->deformation, batch->options);
}

double track_paths(path_t *const *paths, slong count, const deformation_t *deformation,
                   const track_options_t *options, int threads)
{
    if (count == 0)
        return 0;
    const double each = track_step_cost(deformation);
    int32_t *before = NEW(int32_t, count);
    for (slong k = 0; k < count; k++)
        before[k] = paths[k]->steps;

    threads = parallel_worth(threads, each * USUAL_STEPS * (double)count);
    const slong share = FLINT_MAX(LANES, (count + threads - 1) / threads);
    track_batch_t batch = {.paths = paths,
                           .count = count,
                           .bundle = threads > 1 ? FLINT_MIN(BUNDLE, share) : count,
                           .deformation = deformation,
                           .options = options};
    parallel_for(threads, (count + batch.bundle - 1) / batch.bundle, track_bundle, &batch);

    slong steps = 0, longest = 0;
    for (slong k = 0; k < count; k++) {
        steps += paths[k]->steps - before[k];
        longest = FLINT_MAX(longest, paths[k]->steps - before[k]);
    }
    flint_free(before);
    return each * (double)FLINT_MAX(steps, LANES * longest); /* idle lanes cost as much */
}

double track_array(path_t *paths, slong count, const deformation_t *deformation,
                   const track_options_t *options, int threads)
{
    path_t **list = NEW(path_t *, count);
    for (slong k = 0; k < count; k++)
        list[k] = paths + k;
    const double work = track_paths(list, count, deformation, options, threads);
    flint_free(list);
    return work;
}
