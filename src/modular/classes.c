/* Groups a finite set of points modulo a prime into classes of equal multiplicity, by the
 * square-free factorisation of a characteristic polynomial. */
#include "modular/points.h"

void classes_clear(classes_t *classes)
{
    for (slong k = 0; k < classes->length; k++)
        points_clear(classes->sets + k);
    flint_free(classes->sets);
    *classes = (classes_t){0};
}

void classes_union(points_t *all, const classes_t *classes)
{
    for (slong k = 0; k < classes->length; k++)
        points_join(all, classes->sets + k);
}

static void add_root_class(classes_t *classes, const points_t *points, const nmod_poly_t factor,
                           slong multiplicity)
{
    RESERVE(classes->sets, classes->capacity, classes->length + 1);
    points_t *set = classes->sets + classes->length;
    points_init(set, points->variables, factor->mod);
    points_set(set, points);
    points_keep_zeros(set, factor);
    set->multiplicity = multiplicity;
    if (points_count(set) > 0)
        classes->length++;
    else
        points_clear(set);
}

/* Yun's algorithm, whose steps work on the radical alone. Those of nmod_poly_factor_squarefree work
   on all of g, which is quadratic for a high power. */
void classes_split(classes_t *classes, const points_t *points, const nmod_poly_t g)
{
    nmod_poly_t rest, slope, factor;
    nmod_poly_init_mod(rest, g->mod);
    nmod_poly_init_mod(slope, g->mod);
    nmod_poly_init_mod(factor, g->mod);
    nmod_poly_set(rest, g);
    nmod_poly_derivative(slope, g);
    for (slong multiplicity = 0; nmod_poly_degree(rest) > 0; multiplicity++) {
        nmod_poly_gcd(factor, rest, slope);
        if (multiplicity > 0 && nmod_poly_degree(factor) > 0)
            add_root_class(classes, points, factor, multiplicity);
        nmod_poly_div(rest, rest, factor);
        nmod_poly_div(slope, slope, factor);
        nmod_poly_derivative(factor, rest);
        nmod_poly_sub(slope, slope, factor);
    }
    nmod_poly_clear(rest);
    nmod_poly_clear(slope);
    nmod_poly_clear(factor);
}
