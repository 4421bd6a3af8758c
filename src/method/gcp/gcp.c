/* The back end that solves a system by Canny's generalized characteristic polynomial.

   Canny's section 3.1: Macaulay's matrix of the system and a linear form, with f_i - s x_i^d_i in
   place of f_i. For all but a few s, that has no root at infinity, and so d_1 ... d_n roots with
   multiplicity. They need not be simple: x^2 - s x^2 has a double root for every s. */
#include "method/gcp/gcp.h"
#include "method/resultant/schur.h"

static void *prepare(const problem_t *problem)
{
    system_t square;
    macaulay_t macaulay;
    system_square(&square, problem->system, &problem->context->random);
    schur_add_form(&square);
    schur_t *schur = NULL;
    if (macaulay_init(&macaulay, &square, problem->context)) {
        perturbed_family_t family;
        family_init(&family, &macaulay.system);
        for (slong i = 0; i < problem->system->variables; i++)
            family.direction[i][macaulay.diagonal[i]] = -1;
        schur = schur_new(problem, &family, &macaulay.matrix);
        macaulay.matrix = (resultant_t){0};
    }
    macaulay_clear(&macaulay);
    return schur;
}

static void explain(void *state)
{
    const schur_t *schur = state;
    context_t *context = schur->problem.context;
    const slong n = schur->problem.system->variables;
    const field_t field = field_draw(schur->problem.system, &context->random);
    system_t copy = {.variables = n};
    system_append(&copy, &schur->family.system);
    macaulay_t macaulay;
    macaulay_init(&macaulay, &copy, context);
    uint32_t **values = family_values(&schur->family, &field, 0);
    for (slong j = 0; j <= n; j++)
        values[n][j] = (uint32_t)random_below(&context->random, field.mod.n);
    nmod_poly_t gcp;
    nmod_poly_init_mod(gcp, field.mod);
    gcp_polynomial(gcp, &macaulay, values);
    slong order = 0;
    while (gcp->coeffs[order] == 0)
        order++;
    context_explain(context, "Macaulay's matrix: N = %ld; C(s) has degree D = %ld",
                    schur->matrix.size, nmod_poly_degree(gcp));
    context_explain(context, "the lowest coefficient of C(s) has order k = %ld%s", order,
                    order ? ": the u-resultant vanishes" : "");
    schur_explain(state);
    nmod_poly_clear(gcp);
    basis_free_values(values, n + 1);
    macaulay_clear(&macaulay);
}

const method_t METHOD_GCP = {.name = "gcp",
                             .prepare = prepare,
                             .clear = schur_clear,
                             .approximate = schur_approximate,
                             .attempts = FAMILY_ATTEMPTS,
                             .image = schur_image,
                             .explain = explain};
