/* The back end that solves a system by the sparse resultant.

   The toric u-resultant (Emiris, slides 82 and 91): the Canny-Emiris matrix of the system and a
   linear form. The origin joins every support, so that roots with zero coordinates count too, and
   coefficients that are not generic are perturbed towards random ones (Rojas's toric GCP). */
#include "method/resultant/schur.h"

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
                                .approximate = schur_approximate,
                                .attempts = FAMILY_ATTEMPTS,
                                .image = schur_image,
                                .explain = explain};
