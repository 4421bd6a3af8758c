/* Eliminates variables from a system by Canny's generalized characteristic polynomial C(s).

   The lowest coefficient of C(s) in the parameters, from its values on a grid. The resultant has
   degree D_i, the product of the other d_j, in the coefficients of equation i, which bounds it. */
#include "method/gcp/gcp.h"
#include "modular/grid.h"
#include "modular/lift.h"

/* Multiplications for each prime, which take minutes. */
#define MOST_WORK 1e11

typedef struct {
    macaulay_t macaulay;
    slong eliminated, parameters, order;
    slong *lengths;
    const context_t *context;
} gcp_elimination_t;

static ulong *random_point(const gcp_elimination_t *elimination, const field_t *field,
                           random_t *random)
{
    ulong *point =
        field_random_vector(field, elimination->eliminated + elimination->parameters, random);
    for (slong j = 0; j < elimination->eliminated; j++)
        point[j] = 1;
    return point;
}

/* The lowest power of s in C(s). Bad luck can only raise it, so the lower of two is taken. */
static slong lowest_order(const gcp_elimination_t *elimination, const system_t *system,
                          random_t *random)
{
    slong lowest = WORD_MAX;
    for (int prime = 0; prime < 2; prime++) {
        const field_t field = field_draw(system, random);
        ulong *point = random_point(elimination, &field, random);
        nmod_poly_t gcp;
        nmod_poly_init_mod(gcp, field.mod);
        gcp_polynomial_at(gcp, &elimination->macaulay, &field, point);
        for (slong k = 0; k < gcp->length && k < lowest; k++)
            lowest = gcp->coeffs[k] ? k : lowest;
        nmod_poly_clear(gcp);
        flint_free(point);
    }
    return lowest;
}

static bool image(ulong *residues, const field_t *field, random_t *random, const void *data)
{
    const gcp_elimination_t *elimination = data;
    ulong *point = random_point(elimination, field, random);
    grid_t grid;
    nmod_poly_t gcp;
    grid_init(&grid, elimination->lengths, elimination->parameters, field->mod, random);
    nmod_poly_init_mod(gcp, field->mod);
    for (slong index = 0; index < grid.size && !context_is_cancelled(elimination->context);
         index++) {
        grid_point(point + elimination->eliminated, &grid, index);
        gcp_polynomial_at(gcp, &elimination->macaulay, field, point);
        residues[index] = nmod_poly_get_coeff_ui(gcp, elimination->order);
    }
    grid_interpolate(residues, &grid);
    nmod_poly_clear(gcp);
    grid_clear(&grid);
    flint_free(point);
    return !context_is_cancelled(elimination->context);
}

static double plan_grid(gcp_elimination_t *elimination, const system_t *system)
{
    double product = 1, size = 1;
    for (slong i = 0; i < system->length; i++)
        product *= (double)elimination->macaulay.degrees[i];
    for (slong a = 0; a < elimination->parameters; a++) {
        double length = 1;
        for (slong i = 0; i < system->length; i++)
            length += product / (double)elimination->macaulay.degrees[i] *
                      (double)poly_degree_in(system->polys + i, elimination->eliminated + a);
        elimination->lengths[a] = (slong)length;
        size *= length;
    }
    return size;
}

static void collect(poly_t *f, const gcp_elimination_t *elimination, const number_t *numbers,
                    slong count)
{
    const slong n = elimination->eliminated + elimination->parameters;
    int *exponents = NEW(int, n);
    for (slong index = 0; index < count; index++) {
        for (slong a = elimination->parameters - 1, rest = index; a >= 0;
             rest /= elimination->lengths[a--])
            exponents[elimination->eliminated + a] = (int)(rest % elimination->lengths[a]);
        if (!number_is_zero(numbers + index))
            number_set(poly_push_exponents(f, exponents, n), numbers + index);
    }
    poly_normalise(f);
    flint_free(exponents);
}

bool gcp_eliminate(poly_t *lowest, slong *order, const system_t *system, context_t *context)
{
    gcp_elimination_t elimination = {.eliminated = system->length - 1, .context = context};
    elimination.parameters = system->variables - elimination.eliminated;
    elimination.lengths = NEW(slong, elimination.parameters);
    system_t copy = {.variables = system->variables};
    system_append(&copy, system);
    bool ok = macaulay_init(&elimination.macaulay, &copy, context);
    const double points = ok ? plan_grid(&elimination, system) : 0;
    if (points * (pow((double)elimination.macaulay.matrix.size, 3) + GCP_VALUE_OVERHEAD) >
        MOST_WORK)
        ok = context_fail(context, "it would need %.15g values of a matrix with %ld rows", points,
                          elimination.macaulay.matrix.size);
    if (ok) {
        *order = elimination.order = lowest_order(&elimination, system, &context->random);
        context_explain(context,
                        "Macaulay's matrix: N = %ld; the lowest coefficient has order k = %ld",
                        elimination.macaulay.matrix.size, elimination.order);
        number_t *numbers = lift_numbers(
            &(lift_t){
                .length = (slong)points, .system = system, .image = image, .data = &elimination},
            context);
        ok = context_may_continue(context); /* nothing else makes an image fail */
        if (ok)
            collect(lowest, &elimination, numbers, (slong)points);
        number_vec_clear(numbers, numbers ? (slong)points : 0);
    }
    macaulay_clear(&elimination.macaulay);
    flint_free(elimination.lengths);
    return ok;
}
