/* Back-substitution in the triangular system of subresultants, modulo a prime: extends each root of
   the last polynomial to a point.

   All candidates are treated at once: a coordinate is a polynomial in t modulo the square-free f(t)
   whose roots they are. Where a coefficient vanishes at only some of them, a gcd splits f.

   Each polynomial h used here lies in the ideal of the system (Theorem 3). So if h is c (x - a)^d
   at a candidate, with c not zero, then x = a at any root above it. The paper has d = 1. */
#include "method/subresultant/substitute.h"

/* The candidates at the level of variable v, whose later coordinates are known. */
typedef struct {
    const triangle_t *triangle;
    substitution_log_t *route;
    slong v;
    points_t solved; /* they have their value of the variable */
    points_t open;   /* the subresultants cannot give it */
} level_points_t;

void substitution_log_clear(substitution_log_t *route)
{
    flint_free(route->steps);
    *route = (substitution_log_t){0};
}

static void log_step(substitution_log_t *route, substitution_step_t step)
{
    substitution_step_t *last = route->length > 0 ? route->steps + route->length - 1 : NULL;
    if (last && last->variable == step.variable && last->index == step.index) {
        last->candidates += step.candidates;
    } else if (step.candidates > 0) {
        RESERVE(route->steps, route->capacity, route->length + 1);
        route->steps[route->length++] = step;
    }
}

/* Terms first to end - 1 of h, as a polynomial in the last variable alone. */
static void in_last_variable(nmod_poly_t out, const nmod_mpoly_t h, slong first, slong end,
                             const triangle_t *triangle)
{
    const slong last = triangle->variables - 1;
    nmod_poly_zero(out);
    for (slong t = first; t < end; t++)
        nmod_poly_set_coeff_ui(out, nmod_mpoly_get_term_var_exp_si(h, t, last, triangle->ring),
                               h->coeffs[t]);
}

/* Horner's rule on terms first to end - 1, which agree in the variables before j. */
static void evaluate(nmod_poly_t value, const nmod_mpoly_t h, slong first, slong end, slong j,
                     const points_t *points, const triangle_t *triangle)
{
    if (j == triangle->variables - 1 || first == end) {
        in_last_variable(value, h, first, end, triangle);
        nmod_poly_rem(value, value, points->f);
        return;
    }
    nmod_poly_t inner;
    nmod_poly_init_mod(inner, value->mod);
    nmod_poly_zero(value);
    for (slong e = nmod_mpoly_get_term_var_exp_si(h, first, j, triangle->ring); e >= 0; e--) {
        slong stop = first;
        while (stop < end && nmod_mpoly_get_term_var_exp_si(h, stop, j, triangle->ring) == e)
            stop++;
        evaluate(inner, h, first, stop, j + 1, points, triangle);
        nmod_poly_mulmod(value, value, points->x + j, points->f);
        nmod_poly_add(value, value, inner);
        first = stop;
    }
    nmod_poly_clear(inner);
}

/* The paper's coeff(h, x, power), at the points. */
static void coefficient_at(nmod_poly_t value, const nmod_mpoly_t h, slong power,
                           const points_t *points, const level_points_t *stage)
{
    const triangle_t *triangle = stage->triangle;
    nmod_mpoly_t coefficient;
    nmod_mpoly_init(coefficient, triangle->ring);
    chain_coefficient(coefficient, h, stage->v, power, triangle->ring);
    evaluate(value, coefficient, 0, coefficient->length, stage->v + 1, points, triangle);
    nmod_mpoly_clear(coefficient, triangle->ring);
}

/* Initialises `part` with the points where `value` is not zero, and takes them from `points`. */
static void split_off(points_t *part, points_t *points, const nmod_poly_t value)
{
    points_init(part, points->variables, value->mod);
    points_set(part, points);
    points_keep_zeros(points, value);
    points_drop_zeros(part, points->f);
}

/* Adds `part` to `points`, and clears it. */
static void absorb(points_t *points, points_t *part)
{
    if (points_count(points) == 0)
        points_set(points, part);
    else if (points_count(part) > 0)
        points_join(points, part);
    points_clear(part);
}

/* h has degree d > 0 at all these points. Sets x = -h_(d-1) / (d h_d), the mean of its roots. It is
   the only root where (d - j + 1) h_(j-1) + j x h_j = 0 for all j; the other points become open. */
static void solve_for_variable(level_points_t *stage, points_t *points, const nmod_mpoly_t h,
                               slong d)
{
    nmod_poly_struct *x = points->x + stage->v;
    nmod_poly_t upper, lower;
    nmod_poly_init_mod(upper, x->mod);
    nmod_poly_init_mod(lower, x->mod);
    coefficient_at(upper, h, d, points, stage);
    coefficient_at(lower, h, d - 1, points, stage);
    nmod_poly_scalar_mul_nmod(upper, upper, nmod_neg(d, x->mod));
    nmod_poly_invert_residue(x, upper, points->f);
    nmod_poly_mulmod(x, x, lower, points->f);
    for (slong j = d - 1; j > 0 && points_count(points) > 0; j--) {
        points_t several;
        nmod_poly_rem(upper, lower, points->f);
        nmod_poly_mulmod(upper, upper, x, points->f);
        nmod_poly_scalar_mul_nmod(upper, upper, nmod_div(j, d - j + 1, x->mod));
        coefficient_at(lower, h, j - 1, points, stage);
        nmod_poly_add(upper, upper, lower);
        split_off(&several, points, upper);
        absorb(&stage->open, &several);
    }
    nmod_poly_clear(upper);
    nmod_poly_clear(lower);
}

/* Leaves in `points` those where h vanishes for every x. The others are solved or open, or are
   dropped as extraneous because h is a constant there. */
static void substitute_into(level_points_t *stage, points_t *points, const nmod_mpoly_t h,
                            slong index)
{
    nmod_poly_t lead;
    nmod_poly_init_mod(lead, points->f->mod);
    for (slong d = nmod_mpoly_degree_si(h, stage->v, stage->triangle->ring);
         d >= 0 && points_count(points) > 0; d--) {
        points_t part;
        coefficient_at(lead, h, d, points, stage);
        split_off(&part, points, lead);
        if (d == 0 || points_count(&part) == 0) {
            points_clear(&part);
            continue;
        }
        solve_for_variable(stage, &part, h, d);
        log_step(stage->route, (substitution_step_t){.variable = stage->v,
                                                     .index = index,
                                                     .candidates = points_count(&part)});
        absorb(&stage->solved, &part);
    }
    nmod_poly_clear(lead);
}

/* Where both leading coefficients vanish, so does the first column of every subresultant. */
static void set_aside_degenerate(level_points_t *stage, points_t *points)
{
    const level_t *level = stage->triangle->levels + stage->v;
    points_t degenerate;
    nmod_poly_t lead;
    points_init(&degenerate, points->variables, points->f->mod);
    nmod_poly_init_mod(lead, points->f->mod);
    points_set(&degenerate, points);
    for (slong j = 0; j < 2 && points_count(&degenerate) > 0; j++) {
        const slong degree = triangle_degree(stage->triangle, stage->v, j);
        coefficient_at(lead, level->h + j, degree, &degenerate, stage);
        points_keep_zeros(&degenerate, lead);
    }
    points_drop_zeros(points, degenerate.f);
    absorb(&stage->open, &degenerate);
    nmod_poly_clear(lead);
}

/* For the points where the level's member of the triangular system vanishes. The first subresultant
   that does not is the gcd of the pair there. */
static void higher_subresultants(level_points_t *stage, points_t *points)
{
    const triangle_t *triangle = stage->triangle;
    const level_t *level = triangle->levels + stage->v;
    const slong end = triangle_subresultants(triangle, stage->v);
    nmod_mpoly_t higher;
    nmod_mpoly_init(higher, triangle->ring);
    set_aside_degenerate(stage, points);
    for (slong k = level->index + 1; k < end && points_count(points) > 0; k++) {
        subresultant(higher, level->h, level->h + 1, stage->v, k, triangle->ring);
        substitute_into(stage, points, higher, k);
    }
    nmod_mpoly_clear(higher, triangle->ring);
}

/* Gives the points their value of variable v. The level's own equations are the last resort. */
static void substitute_level(points_t *points, substitution_log_t *route,
                             const triangle_t *triangle, slong v)
{
    const level_t *level = triangle->levels + v;
    level_points_t stage = {.triangle = triangle, .route = route, .v = v};
    points_init(&stage.solved, points->variables, points->f->mod);
    points_init(&stage.open, points->variables, points->f->mod);
    substitute_into(&stage, points, level->tilde, level->index);
    if (level->index > 0)
        higher_subresultants(&stage, points);
    for (slong j = 0; j < level->length; j++) {
        absorb(points, &stage.open);
        points_init(&stage.open, points->variables, points->f->mod);
        substitute_into(&stage, points, level->h + j, 0);
    }
    points_set(points, &stage.solved);
    points_clear(&stage.solved);
    points_clear(&stage.open);
}

/* Surplus equations leave several polynomials in the last level. */
static void roots_of_last_level(points_t *points, const triangle_t *triangle)
{
    const slong last = triangle->variables - 1;
    const level_t *level = triangle->levels + last;
    nmod_poly_t g;
    nmod_poly_init_mod(g, triangle->ring->mod);
    nmod_poly_zero(points->f);
    for (slong j = 0; j < level->length; j++) {
        in_last_variable(g, level->h + j, 0, level->h[j].length, triangle);
        nmod_poly_gcd(points->f, points->f, g);
    }
    nmod_poly_radical(points->f, points->f);
    nmod_poly_zero(g);
    nmod_poly_set_coeff_ui(g, 1, 1);
    nmod_poly_rem(points->x + last, g, points->f);
    nmod_poly_clear(g);
}

void back_substitute(points_t *points, substitution_log_t *route, const triangle_t *triangle)
{
    roots_of_last_level(points, triangle);
    route->candidates = points_count(points);
    for (slong v = triangle->variables - 2; v >= 0; v--)
        substitute_level(points, route, triangle, v);
}
