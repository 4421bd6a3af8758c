/* Tests whether polynomials vanish at one of a set of points modulo a prime, by dynamic evaluation:
   the set shrinks whenever its points disagree. */
#include "component/lazy_point.h"

/* Factors up to this degree are looked for one degree at a time, and there mostly is one. That
   costs about as much as evaluating so many terms. */
enum { LOW_DEGREE = 3, LOW_DEGREE_TERMS = 64 };

void lazy_point_init(lazy_point_t *point, const points_t *points)
{
    *point = (lazy_point_t){.stage = POINT_AMONG_ALL};
    points_init(&point->points, points->variables, points->f->mod);
    points_set(&point->points, points);
}

void lazy_point_clear(lazy_point_t *point)
{
    points_clear(&point->points);
}

/* Keeps the points of the least degree over the prime field, if that is low. */
static bool keep_low_degree(points_t *points)
{
    const nmod_t mod = points->f->mod;
    nmod_poly_t power, t, common;
    nmod_poly_init_mod(power, mod);
    nmod_poly_init_mod(t, mod);
    nmod_poly_init_mod(common, mod);
    nmod_poly_set_coeff_ui(t, 1, 1);
    nmod_poly_set(power, t);
    for (slong degree = 1; degree <= LOW_DEGREE && nmod_poly_degree(common) < 1; degree++) {
        nmod_poly_powmod_ui_binexp(power, power, mod.n, points->f);
        nmod_poly_sub(common, power, t);
        nmod_poly_gcd(common, common, points->f);
    }
    const bool found = nmod_poly_degree(common) > 0;
    if (found)
        points_keep_zeros(points, common);
    nmod_poly_clear(power);
    nmod_poly_clear(t);
    nmod_poly_clear(common);
    return found;
}

/* Keeps the points of one degree over the prime field, that which the fewest have. */
static void keep_rare_degree(points_t *points)
{
    slong *degrees = NEW(slong, points_count(points));
    nmod_poly_factor_t classes;
    nmod_poly_factor_init(classes);
    nmod_poly_factor_distinct_deg(classes, points->f, &degrees);
    const nmod_poly_struct *least = classes->p;
    for (const nmod_poly_struct *g = classes->p; g < classes->p + classes->num; g++)
        least = g->length < least->length ? g : least;
    points_keep_zeros(points, least);
    nmod_poly_factor_clear(classes);
    flint_free(degrees);
}

/* Fewer points are quicker to evaluate at. Each way to find some is taken once the evaluations cost
   as much. To part points of equal degree never pays. */
static void thin(lazy_point_t *point, slong terms)
{
    points_t *points = &point->points;
    point->terms += terms;
    if (points_count(points) == 1)
        return;
    if (point->stage == POINT_AMONG_ALL && point->terms > LOW_DEGREE_TERMS)
        point->stage = keep_low_degree(points) ? POINT_AMONG_FEW : POINT_OF_HIGH_DEGREE;
    if (point->stage == POINT_OF_HIGH_DEGREE && point->terms > points_count(points)) {
        keep_rare_degree(points);
        point->stage = POINT_AMONG_FEW;
    }
}

/* Where the points differ, the minority is kept: this is the dynamic evaluation of Della Dora,
   Dicrescenzo and Duval (1985), on one branch. */
bool lazy_point_vanishes(lazy_point_t *point, const fmpz_mpoly_t f, const space_t *space)
{
    points_t *points = &point->points;
    thin(point, f->length);
    nmod_poly_t zeros;
    nmod_poly_init_mod(zeros, points->f->mod);
    points_evaluate_mpoly(zeros, points, f, space);
    nmod_poly_gcd(zeros, zeros, points->f);
    const slong count = nmod_poly_degree(zeros), others = points_count(points) - count;
    const bool vanishes = others == 0 || (count > 0 && count <= others);
    if (count > 0 && others > 0)
        (vanishes ? points_keep_zeros : points_drop_zeros)(points, zeros);
    nmod_poly_clear(zeros);
    return vanishes;
}
