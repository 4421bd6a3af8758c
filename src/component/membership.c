/* Finds which points modulo a prime lie on a component: those where its equations vanish and their
   leading coefficients do not. */
#include "component/membership.h"

void membership_locate(nmod_poly_t roots, const points_t *points, const polys_t *equations,
                       const slong *solves, const space_t *space)
{
    points_t left;
    nmod_poly_t value;
    fmpz_mpoly_t initial;
    points_init(&left, points->variables, points->f->mod);
    nmod_poly_init_mod(value, points->f->mod);
    fmpz_mpoly_init(initial, space->ring);
    points_set(&left, points);
    for (slong k = 0; k < equations->length && points_count(&left) > 0; k++) {
        const fmpz_mpoly_struct *f = equations->items + k;
        points_evaluate_mpoly(value, &left, f, space);
        points_keep_zeros(&left, value);
        space_coefficient(initial, f, solves[k], space_degree(f, solves[k], space), space);
        points_evaluate_mpoly(value, &left, initial, space);
        points_drop_zeros(&left, value);
    }
    nmod_poly_set(roots, left.f);
    fmpz_mpoly_clear(initial, space->ring);
    nmod_poly_clear(value);
    points_clear(&left);
}

void membership_drop_points(points_t *points, const components_t *components, slong first,
                            slong dimension)
{
    nmod_poly_t roots;
    nmod_poly_init_mod(roots, points->f->mod);
    for (slong k = first; k < components->length && points_count(points) > 0; k++) {
        const component_t *component = components->items + k;
        if (component->dimension != dimension)
            continue;
        membership_locate(roots, points, &component->equations, component->solves,
                          &components->space);
        points_drop_zeros(points, roots);
    }
    nmod_poly_clear(roots);
}
