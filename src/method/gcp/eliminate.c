/* The lowest coefficient of C(s) in the parameters, from its values on a grid. The resultant has
   degree D_i, the product of the other d_j, in the coefficients of equation i, which bounds it. */
#include "method/gcp/gcp.h"
#include "modular/grid.h"
#include "modular/lift.h"

#define MOST_WORK 1e11

typedef struct {
    macaulay_t macaulay;
    slong eliminated, parameters, order;
    slong *lengths;
} task_t;

static ulong *random_point(const task_t *task, const field_t *field, random_t *random)
{
    ulong *point = field_random_vector(field, task->eliminated + task->parameters, random);
    for (slong j = 0; j < task->eliminated; j++)
        point[j] = 1;
    return point;
}

/* Bad luck can only raise it. */
static slong lowest_order(const task_t *task, const system_t *system, random_t *random)
{
    slong lowest = WORD_MAX;
    for (int vote = 0; vote < 2; vote++) {
        const field_t field = field_draw(system, random);
        ulong *point = random_point(task, &field, random);
        nmod_poly_t gcp;
        nmod_poly_init_mod(gcp, field.mod);
        gcp_polynomial_at(gcp, &task->macaulay, &field, point);
        for (slong k = 0; k < gcp->length && k < lowest; k++)
            lowest = gcp->coeffs[k] ? k : lowest;
        nmod_poly_clear(gcp);
        flint_free(point);
    }
    return lowest;
}

static bool image(ulong *residues, const field_t *field, random_t *random, const void *data)
{
    const task_t *task = data;
    ulong *point = random_point(task, field, random);
    grid_t grid;
    nmod_poly_t gcp;
    grid_init(&grid, task->lengths, task->parameters, field->mod, random);
    nmod_poly_init_mod(gcp, field->mod);
    for (slong index = 0; index < grid.size; index++) {
        grid_point(point + task->eliminated, &grid, index);
        gcp_polynomial_at(gcp, &task->macaulay, field, point);
        residues[index] = nmod_poly_get_coeff_ui(gcp, task->order);
    }
    grid_interpolate(residues, &grid);
    nmod_poly_clear(gcp);
    grid_clear(&grid);
    flint_free(point);
    return true;
}

static double plan_grid(task_t *task, const system_t *system)
{
    double product = 1, size = 1;
    for (slong i = 0; i < system->length; i++)
        product *= (double)task->macaulay.degrees[i];
    for (slong a = 0; a < task->parameters; a++) {
        double length = 1;
        for (slong i = 0; i < system->length; i++)
            length += product / (double)task->macaulay.degrees[i] *
                      (double)poly_degree_in(system->polys + i, task->eliminated + a);
        task->lengths[a] = (slong)length;
        size *= length;
    }
    return size;
}

static void collect(poly_t *f, const task_t *task, const number_t *numbers, slong count)
{
    const slong n = task->eliminated + task->parameters;
    int *exponents = NEW(int, n);
    for (slong index = 0; index < count; index++) {
        for (slong a = task->parameters - 1, rest = index; a >= 0; rest /= task->lengths[a--])
            exponents[task->eliminated + a] = (int)(rest % task->lengths[a]);
        if (!number_is_zero(numbers + index))
            number_set(poly_push_exponents(f, exponents, n), numbers + index);
    }
    poly_normalise(f);
    flint_free(exponents);
}

bool gcp_eliminate(poly_t *lowest, slong *order, const system_t *system, context_t *context)
{
    task_t task = {.eliminated = system->length - 1};
    task.parameters = system->variables - task.eliminated;
    task.lengths = NEW(slong, task.parameters);
    system_t copy = {.variables = system->variables};
    for (slong i = 0; i < system->length; i++)
        system_push_copy(&copy, system->polys + i);
    bool ok = macaulay_init(&task.macaulay, &copy, context);
    const double points = ok ? plan_grid(&task, system) : 0;
    if (points * (pow((double)task.macaulay.matrix.size, 3) + 1e4) > MOST_WORK)
        ok = context_fail(context, "it would need %.15g values of a matrix with %ld rows", points,
                          task.macaulay.matrix.size);
    if (ok) {
        *order = task.order = lowest_order(&task, system, &context->random);
        context_explain(context,
                        "Macaulay's matrix: N = %ld; the lowest coefficient has order k = %ld",
                        task.macaulay.matrix.size, task.order);
        number_t *numbers = lift_numbers(&(lift_t){(slong)points, system, image, &task}, context);
        collect(lowest, &task, numbers, (slong)points);
        number_vec_clear(numbers, (slong)points);
    }
    macaulay_clear(&task.macaulay);
    flint_free(task.lengths);
    return ok;
}
