/* The back end that solves a system by the sparse resultant.

   The toric u-resultant (Emiris, slides 82 and 91): the Canny-Emiris matrix of the system and a
   linear form. The origin joins every support, so that roots with zero coordinates count too, and
   coefficients that are not generic are perturbed towards random ones (Rojas's toric GCP). */
#include "method/resultant/schur.h"
#include "numeric/eigen.h"

/* Nanoseconds of floating point, below which the primes are not considered. */
#define LEAST_COST_FOR_TRIAL 1e8

static void *prepare(const problem_t *problem)
{
    context_t *context = problem->context;
    const slong limit = resultant_row_limit(context) / 2;
    system_t square;
    perturbed_family_t family;
    resultant_t matrix;
    system_square(&square, problem->system, &context->random);
    schur_add_form(&square);
    family_init_generic(&family, &square, &context->random);
    if (resultant_init_sparse(&matrix, &family.system, true, limit, &context->random, context))
        return schur_new(problem, &family, &matrix);
    context_fail(context, "the Canny-Emiris matrix would have more than %ld rows", limit);
    resultant_clear(&matrix);
    family_clear(&family);
    return NULL;
}

/* The matrix is dense in floating point and sparse modulo a prime. A large one goes to the primes
   once a trial shows that they all cost less than the next precision. */
static bool approximate(void *state, const sink_t *sink, int effort)
{
    const schur_t *schur = state;
    const problem_t *problem = &schur->problem;
    const system_t *system = problem->system;
    const double cost = pow((double)schur->matrix.size, 3) *
                        wide_cost(eigen_words(effort), system_is_real(system) ? 1 : 2);
    if (cost > LEAST_COST_FOR_TRIAL) {
        const field_t field = field_draw(system, &problem->context->random);
        points_t points;
        points_init(&points, system->variables, field.mod);
        double work = 0;
        const bool ok =
            schur_divided_image(&points, &work, schur, &field, &problem->context->random);
        points_clear(&points);
        const double primes = schur_expected_primes(system, (double)problem->census->total);
        if (ok && primes * work * SCHUR_ENTRY_COST < cost)
            return false;
    }
    return schur_approximate(state, sink, effort);
}

static void explain(void *state)
{
    const schur_t *schur = state;
    context_explain(schur->problem.context,
                    "the Canny-Emiris matrix has %ld rows, %ld of them for the linear form",
                    schur->matrix.size, schur->basis);
    schur_explain(state);
}

const method_t METHOD_SPARSE = {.name = "sparse",
                                .prepare = prepare,
                                .clear = schur_clear,
                                .approximate = approximate,
                                .attempts = SCHUR_ATTEMPTS,
                                .image = schur_image,
                                .explain = explain};
