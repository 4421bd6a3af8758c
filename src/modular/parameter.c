/* Describes a finite set of points modulo a prime by another parameter: a given linear form in the
 * coordinates. */
#include "modular/parameter.h"
#include "modular/krylov.h"

/* Multiplication by `value` in the basis 1, t, t^2, ..., whose shifts overwrite it. */
static void multiplication_operator(operator_t *op, const points_t *points, nmod_poly_t value)
{
    operator_init(op, points_count(points), points->variables, value->mod);
    for (slong k = 0; k < op->size; k++) {
        row_init_dense(op->rows + k, value->coeffs, value->length);
        nmod_poly_shift_left(value, value, 1);
        nmod_poly_rem(value, value, points->f);
    }
    row_init_dense(op->readout, &(ulong){1}, 1);
    for (slong j = 0; j < points->variables; j++)
        row_init_dense(op->readout + j + 1, points->x[j].coeffs, points->x[j].length);
}

/* Whether every old point is among the new: x[j](t) = new x[j](form(t)), for a random sum of j. */
static bool covers(const points_t *new, const points_t *old, const ulong *form, random_t *random)
{
    const field_t field = {.mod = old->f->mod};
    ulong *probe = field_random_vector(&field, old->variables, random);
    nmod_poly_t probed, parameter, composed;
    nmod_poly_init_mod(probed, field.mod);
    nmod_poly_init_mod(parameter, field.mod);
    nmod_poly_init_mod(composed, field.mod);
    points_form(probed, new, probe);
    points_form(parameter, old, form);
    nmod_poly_compose_mod(composed, probed, parameter, old->f);
    points_form(probed, old, probe);
    const bool equal = nmod_poly_equal(probed, composed);
    nmod_poly_clear(probed);
    nmod_poly_clear(parameter);
    nmod_poly_clear(composed);
    flint_free(probe);
    return equal;
}

bool points_reparametrise(points_t *points, const ulong *form, random_t *random)
{
    if (points_count(points) == 0)
        return true;
    nmod_poly_t value;
    nmod_poly_init_mod(value, points->f->mod);
    points_form(value, points, form);
    bool ok = value->length == 2 && value->coeffs[0] == 0 && value->coeffs[1] == 1; /* it is t */
    if (!ok) {
        operator_t op;
        points_t new;
        multiplication_operator(&op, points, value);
        points_init(&new, points->variables, points->f->mod);
        ok = operator_points(&new, NULL, &op, random) &&
             (points_count(&new) == points_count(points) || covers(&new, points, form, random));
        if (ok)
            points_set(points, &new);
        points_clear(&new);
        operator_clear(&op);
    }
    nmod_poly_clear(value);
    return ok;
}

slong points_count_values(const points_t *points, const ulong *form, random_t *random)
{
    nmod_poly_t value;
    nmod_poly_init_mod(value, points->f->mod);
    points_form(value, points, form);
    points_t bare, values;
    points_init(&bare, 0, points->f->mod);
    points_init(&values, 0, points->f->mod);
    nmod_poly_set(bare.f, points->f);
    operator_t op;
    multiplication_operator(&op, &bare, value);
    operator_points(&values, NULL, &op, random);
    const slong count = points_count(&values);
    operator_clear(&op);
    points_clear(&bare);
    points_clear(&values);
    nmod_poly_clear(value);
    return count;
}
