/* Converts real polynomials to FLINT's multivariate polynomials over the integers, and back. */
#include "system/integral.h"

void integral_set_poly(fmpz_mpoly_t f, const poly_t *g, const fmpz_mpoly_ctx_t ring)
{
    const slong n = fmpz_mpoly_ctx_nvars(ring);
    ulong *exponents = NEW(ulong, n);
    fmpz_t denominator, c;
    fmpz_init(denominator);
    fmpz_init(c);
    poly_denominator(denominator, g);
    fmpz_mpoly_zero(f, ring);
    for (slong k = 0; k < g->length; k++) {
        const power_t *powers = poly_powers(g, k);
        memset(exponents, 0, n * sizeof *exponents);
        for (slong j = 0; j < g->terms[k].length; j++)
            exponents[powers[j].variable] = powers[j].exponent;
        fmpz_divexact(c, denominator, fmpq_denref(g->terms[k].coefficient.re));
        fmpz_mul(c, c, fmpq_numref(g->terms[k].coefficient.re));
        fmpz_mpoly_push_term_fmpz_ui(f, c, exponents, ring);
    }
    fmpz_mpoly_sort_terms(f, ring);
    fmpz_clear(denominator);
    fmpz_clear(c);
    flint_free(exponents);
}

void integral_get_poly(poly_t *g, const fmpz_mpoly_t f, const fmpz_mpoly_ctx_t ring)
{
    const slong n = fmpz_mpoly_ctx_nvars(ring);
    slong *words = NEW(slong, n);
    int *exponents = NEW(int, n);
    poly_clear(g);
    for (slong k = 0; k < f->length; k++) {
        fmpz_mpoly_get_term_exp_si(words, f, k, ring);
        for (slong j = 0; j < n; j++)
            exponents[j] = (int)words[j];
        fmpz_set(fmpq_numref(poly_push_exponents(g, exponents, n)->re), f->coeffs + k);
    }
    poly_normalise(g);
    flint_free(words);
    flint_free(exponents);
}

fmpz_mpoly_struct *integral_vec_init(slong length, const fmpz_mpoly_ctx_t ring)
{
    fmpz_mpoly_struct *vector = NEW(fmpz_mpoly_struct, length);
    for (slong k = 0; k < length; k++)
        fmpz_mpoly_init(vector + k, ring);
    return vector;
}

void integral_vec_clear(fmpz_mpoly_struct *vector, slong length, const fmpz_mpoly_ctx_t ring)
{
    for (slong k = 0; k < length; k++)
        fmpz_mpoly_clear(vector + k, ring);
    flint_free(vector);
}
