/* Finite sets of points over a prime field, in univariate representation. */
#ifndef PSOLVE_MODULAR_POINTS_H
#define PSOLVE_MODULAR_POINTS_H

#include "program/program.h"
#include "modular/field.h"

/* The points (x[0](t), ..., x[variables - 1](t)), one for each root t of f, which is monic and
   square-free. They need not be distinct unless t is known to be a linear form in them. */
typedef struct {
    slong variables;
    nmod_poly_t f;
    nmod_poly_struct *x;
    slong multiplicity; /* in a classes_t */
} points_t;

void points_init(points_t *points, slong variables, nmod_t mod); /* empty */
void points_clear(points_t *points);
void points_set(points_t *points, const points_t *from);

static inline slong points_count(const points_t *points)
{
    return nmod_poly_degree(points->f);
}

/* These keep the points whose t is, or is not, a root of g. */
void points_keep_zeros(points_t *points, const nmod_poly_t g);
void points_drop_zeros(points_t *points, const nmod_poly_t g);

/* Adds the points of `more`, whose parameters are other roots. */
void points_join(points_t *points, const points_t *more);

/* points_values.c: the values of a program at the points in a new vector, or NULL at a pole. The
   coefficients must have images in the field. */
nmod_poly_struct *points_values(const points_t *points, const program_t *program,
                                const field_t *field);

/* value = f(x(t)), where the coefficients of f are given apart, term by term. */
void points_evaluate(nmod_poly_t value, const points_t *points, const poly_t *f,
                     const uint32_t *coefficients);

/* Keeps the points that solve the system. */
void points_keep_solutions(points_t *points, const system_t *system, const field_t *field);

/* value = the sum of form[j] x[j] */
void points_form(nmod_poly_t value, const points_t *points, const ulong *form);

/* Undoes a shear: x[v] loses the sum of shear[j] x[j] over j < v. The shear has an entry for each
   variable, which is 1 at v and 0 after it. */
void points_unshear(points_t *points, slong v, const slong *shear, const field_t *field);

/* Sets x[j] = numerators[j] / denominator modulo f. False if that is not defined. */
bool points_set_quotients(points_t *points, const nmod_poly_struct *numerators,
                          const nmod_poly_t denominator);

/* Writes (variables + 1) count residues: the coefficients of f below the leading one, then of each
   x[j] f' modulo f. Over the rationals these are far smaller than those of x[j] (Rouillier). */
void points_export(ulong *residues, const points_t *points);

nmod_poly_struct *nmod_poly_vec_init(slong length, nmod_t mod);
void nmod_poly_vec_clear(nmod_poly_struct *vector, slong length);
void nmod_mat_vec_clear(nmod_mat_struct *vector, slong length); /* accepts NULL */

/* False unless a is a unit modulo f. FLINT's nmod_poly_invmod needs f of degree 2 or more. */
bool nmod_poly_invert_residue(nmod_poly_t inverse, const nmod_poly_t a, const nmod_poly_t f);

/* The monic product of the distinct factors of f, whose degree is below the prime. */
void nmod_poly_radical(nmod_poly_t radical, const nmod_poly_t f);

/* classes.c: roots grouped by multiplicity. There is one set of points for each multiplicity, in
 * rising order, and all have the same parameter. All zeros is empty. */
typedef struct {
    points_t *sets;
    slong length, capacity;
} classes_t;

void classes_clear(classes_t *classes);
void classes_union(points_t *all, const classes_t *classes); /* `all` is initialised and empty */

/* Adds the points at the roots of each factor of g, with the factor's exponent as multiplicity. */
void classes_split(classes_t *classes, const points_t *points, const nmod_poly_t g);

#endif
