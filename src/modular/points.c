/* Operations on finite sets of points modulo a prime, whose coordinates are polynomials in the
 * roots of one polynomial f. */
#include "modular/points.h"

nmod_poly_struct *nmod_poly_vec_init(slong length, nmod_t mod)
{
    nmod_poly_struct *vector = NEW(nmod_poly_struct, length);
    for (slong k = 0; k < length; k++)
        nmod_poly_init_mod(vector + k, mod);
    return vector;
}

void nmod_poly_vec_clear(nmod_poly_struct *vector, slong length)
{
    for (slong k = 0; k < length; k++)
        nmod_poly_clear(vector + k);
    flint_free(vector);
}

void nmod_mat_vec_clear(nmod_mat_struct *vector, slong length)
{
    for (slong k = 0; vector && k < length; k++)
        nmod_mat_clear(vector + k);
    flint_free(vector);
}

void nmod_poly_radical(nmod_poly_t radical, const nmod_poly_t f)
{
    nmod_poly_t repeated;
    nmod_poly_init_mod(repeated, f->mod);
    nmod_poly_derivative(repeated, f);
    nmod_poly_gcd(repeated, f, repeated);
    nmod_poly_div(radical, f, repeated);
    nmod_poly_make_monic(radical, radical);
    nmod_poly_clear(repeated);
}

bool nmod_poly_invert_residue(nmod_poly_t inverse, const nmod_poly_t a, const nmod_poly_t f)
{
    nmod_poly_t gcd, cofactor;
    nmod_poly_init_mod(gcd, f->mod);
    nmod_poly_init_mod(cofactor, f->mod);
    nmod_poly_xgcd(gcd, inverse, cofactor, a, f);
    const bool ok = nmod_poly_degree(gcd) == 0;
    nmod_poly_clear(gcd);
    nmod_poly_clear(cofactor);
    return ok;
}

void points_init(points_t *points, slong variables, nmod_t mod)
{
    *points = (points_t){.variables = variables, .x = nmod_poly_vec_init(variables, mod)};
    nmod_poly_init_mod(points->f, mod);
    nmod_poly_one(points->f);
}

void points_clear(points_t *points)
{
    nmod_poly_clear(points->f);
    nmod_poly_vec_clear(points->x, points->variables);
}

void points_set(points_t *points, const points_t *from)
{
    nmod_poly_set(points->f, from->f);
    for (slong j = 0; j < points->variables; j++)
        nmod_poly_set(points->x + j, from->x + j);
}

static void reduce_coordinates(points_t *points)
{
    for (slong j = 0; j < points->variables; j++)
        nmod_poly_rem(points->x + j, points->x + j, points->f);
}

void points_keep_zeros(points_t *points, const nmod_poly_t g)
{
    nmod_poly_gcd(points->f, points->f, g);
    reduce_coordinates(points);
}

void points_drop_zeros(points_t *points, const nmod_poly_t g)
{
    nmod_poly_t common;
    nmod_poly_init_mod(common, g->mod);
    nmod_poly_gcd(common, points->f, g);
    nmod_poly_div(points->f, points->f, common);
    reduce_coordinates(points);
    nmod_poly_clear(common);
}

void points_form(nmod_poly_t value, const points_t *points, const ulong *form)
{
    nmod_poly_t term;
    nmod_poly_init_mod(term, value->mod);
    nmod_poly_zero(value);
    for (slong j = 0; j < points->variables; j++) {
        nmod_poly_scalar_mul_nmod(term, points->x + j, form[j]);
        nmod_poly_add(value, value, term);
    }
    nmod_poly_clear(term);
}

void points_unshear(points_t *points, slong v, const slong *shear, const field_t *field)
{
    ulong *back = field_reduce_integers(field, shear, points->variables);
    _nmod_vec_neg(back, back, v, field->mod);
    nmod_poly_t x;
    nmod_poly_init_mod(x, field->mod);
    points_form(x, points, back);
    nmod_poly_swap(x, points->x + v);
    nmod_poly_clear(x);
    flint_free(back);
}

bool points_set_quotients(points_t *points, const nmod_poly_struct *numerators,
                          const nmod_poly_t denominator)
{
    nmod_poly_t inverse, product;
    nmod_poly_init_mod(inverse, points->f->mod);
    nmod_poly_init_mod(product, points->f->mod);
    nmod_poly_rem(product, denominator, points->f);
    const bool ok = nmod_poly_invert_residue(inverse, product, points->f);
    for (slong j = 0; ok && j < points->variables; j++) {
        nmod_poly_mul(product, numerators + j, inverse);
        nmod_poly_rem(points->x + j, product, points->f);
    }
    nmod_poly_clear(inverse);
    nmod_poly_clear(product);
    return ok;
}

void points_export(ulong *residues, const points_t *points)
{
    nmod_poly_t derivative, g;
    nmod_poly_init_mod(derivative, points->f->mod);
    nmod_poly_init_mod(g, points->f->mod);
    nmod_poly_derivative(derivative, points->f);
    for (slong j = 0; j <= points->variables; j++) {
        if (j > 0)
            nmod_poly_mulmod(g, points->x + j - 1, derivative, points->f);
        for (slong k = 0; k < points_count(points); k++)
            *residues++ = nmod_poly_get_coeff_ui(j ? g : points->f, k);
    }
    nmod_poly_clear(derivative);
    nmod_poly_clear(g);
}

/* The Chinese remainder theorem: x = a + f ((b - a) / f modulo g). */
void points_join(points_t *points, const points_t *more)
{
    points_t steps;
    points_init(&steps, points->variables, points->f->mod);
    points_set(&steps, more);
    for (slong j = 0; j < points->variables; j++)
        nmod_poly_sub(steps.x + j, steps.x + j, points->x + j);
    points_set_quotients(&steps, steps.x, points->f);
    for (slong j = 0; j < points->variables; j++) {
        nmod_poly_mul(steps.x + j, steps.x + j, points->f);
        nmod_poly_add(points->x + j, points->x + j, steps.x + j);
    }
    nmod_poly_mul(points->f, points->f, more->f);
    points_clear(&steps);
}
