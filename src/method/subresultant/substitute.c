/* Back-substitution, exactly: each irreducible factor of the last polynomial defines a field that
   holds one candidate. There, Euclid's remainders are the subresultants up to constants, so the gcd
   of a level is its first subresultant that does not vanish. That is linear at a simple root, a
   power of a linear polynomial at a multiple one, and constant at an extraneous candidate. */
#include "method/subresultant/triangle.h"

#include <flint/fq_nmod.h>
#include <flint/fq_nmod_poly.h>

typedef enum { ROOT, EXTRANEOUS, SHARED } verdict_t;

/* Horner's rule on terms first to end - 1, which agree in the variables before j. */
static void evaluate(fq_nmod_t value, const nmod_mpoly_t f, slong first, slong end, slong j,
                     const triangle_t *triangle, const nmod_poly_struct *x,
                     const fq_nmod_ctx_t field)
{
    if (j == triangle->variables) {
        fq_nmod_set_ui(value, f->coeffs[first], field);
        return;
    }
    fq_nmod_t inner;
    fq_nmod_init(inner, field);
    fq_nmod_zero(value, field);
    for (slong e = nmod_mpoly_get_term_var_exp_si(f, first, j, triangle->ring); e >= 0; e--) {
        slong stop = first;
        while (stop < end && nmod_mpoly_get_term_var_exp_si(f, stop, j, triangle->ring) == e)
            stop++;
        fq_nmod_mul(value, value, x + j, field);
        if (stop > first) {
            evaluate(inner, f, first, stop, j + 1, triangle, x, field);
            fq_nmod_add(value, value, inner, field);
        }
        first = stop;
    }
    fq_nmod_clear(inner, field);
}

static void specialise(fq_nmod_poly_t out, const nmod_mpoly_t f, slong v,
                       const triangle_t *triangle, const nmod_poly_struct *x,
                       const fq_nmod_ctx_t field)
{
    fq_nmod_t value;
    fq_nmod_init(value, field);
    fq_nmod_poly_zero(out, field);
    for (slong first = 0, end = 0; first < f->length; first = end) {
        const slong e = nmod_mpoly_get_term_var_exp_si(f, first, v, triangle->ring);
        while (end < f->length && nmod_mpoly_get_term_var_exp_si(f, end, v, triangle->ring) == e)
            end++;
        evaluate(value, f, first, end, v + 1, triangle, x, field);
        fq_nmod_poly_set_coeff(out, e, value, field);
    }
    fq_nmod_clear(value, field);
}

static verdict_t solve_level(nmod_poly_struct *x, slong v, const triangle_t *triangle,
                             const fq_nmod_ctx_t field)
{
    fq_nmod_poly_t gcd, g;
    fq_nmod_poly_init(gcd, field);
    fq_nmod_poly_init(g, field);
    for (slong k = 0; k < triangle->levels[v].length; k++) {
        specialise(g, triangle->levels[v].polys + k, v, triangle, x, field);
        fq_nmod_poly_gcd(gcd, gcd, g, field);
    }
    const slong degree = fq_nmod_poly_degree(gcd, field);
    verdict_t verdict = degree == 0 ? EXTRANEOUS : SHARED;
    if (degree > 0) {
        fq_nmod_poly_derivative(g, gcd, field);
        fq_nmod_poly_gcd(g, gcd, g, field);
        verdict = fq_nmod_poly_degree(g, field) == degree - 1 ? ROOT : SHARED;
        const ulong mean = nmod_neg(nmod_inv(degree, x->mod), x->mod);
        fq_nmod_mul_ui(x + v, gcd->coeffs + degree - 1, mean, field);
    }
    fq_nmod_poly_clear(gcd, field);
    fq_nmod_poly_clear(g, field);
    return verdict;
}

bool triangle_points(points_t *points, const triangle_t *triangle)
{
    const slong n = triangle->variables;
    const nmod_t mod = triangle->ring->mod;
    nmod_poly_struct *last = nmod_poly_vec_init(2, mod);
    for (slong k = 0; k < triangle->levels[n - 1].length; k++) {
        triangle_univariate(last + 1, triangle, k);
        nmod_poly_gcd(last, last, last + 1);
    }
    nmod_poly_radical(last, last);
    nmod_poly_factor_t factors;
    nmod_poly_factor_init(factors);
    if (nmod_poly_degree(last) > 0 && n > 1)
        nmod_poly_factor(factors, last);
    else if (nmod_poly_degree(last) > 0)
        nmod_poly_factor_insert(factors, last, 1);
    verdict_t verdict = ROOT;
    for (slong k = 0; verdict != SHARED && k < factors->num; k++) {
        points_t candidate;
        points_init(&candidate, n, mod);
        nmod_poly_set(candidate.f, factors->p + k);
        nmod_poly_set_coeff_ui(candidate.x + n - 1, 1, 1);
        nmod_poly_rem(candidate.x + n - 1, candidate.x + n - 1, candidate.f);
        verdict = ROOT;
        if (n > 1) {
            fq_nmod_ctx_t field;
            fq_nmod_ctx_init_modulus(field, candidate.f, "t");
            for (slong v = n - 2; verdict == ROOT && v >= 0; v--)
                verdict = solve_level(candidate.x, v, triangle, field);
            fq_nmod_ctx_clear(field);
        }
        if (verdict == ROOT)
            points_join(points, &candidate);
        points_clear(&candidate);
    }
    nmod_poly_factor_clear(factors);
    nmod_poly_vec_clear(last, 2);
    return verdict != SHARED;
}
