/* The polynomial ring in which components are described: lists of its polynomials, their
   coefficients and contents, and conversion from the system's form. */
#include "component/space.h"

void space_init(space_t *space, slong unknowns, slong parameters)
{
    const slong names = unknowns + parameters;
    *space = (space_t){.unknowns = unknowns,
                       .parameters = parameters,
                       .unit = names,
                       .spare = names + 1,
                       .scratch = names + 2,
                       .variables = names + 3,
                       .factoring_failed = NEW(bool, 1)};
    fmpz_mpoly_ctx_init(space->ring, space->variables, ORD_LEX);
}

void space_clear(space_t *space)
{
    fmpz_mpoly_ctx_clear(space->ring);
    flint_free(space->factoring_failed);
}

static void put_in_order(fmpz_mpoly_t f, const space_t *space)
{
    fmpz_mpoly_sort_terms(f, space->ring);
    fmpz_mpoly_combine_like_terms(f, space->ring);
}

void space_import(fmpz_mpoly_t f, const poly_t *g, const space_t *space)
{
    ulong *exponents = NEW(ulong, space->variables);
    fmpz_t denominator;
    fmpq_t scaled;
    fmpz_init(denominator);
    fmpq_init(scaled);
    poly_denominator(denominator, g);
    fmpz_mpoly_zero(f, space->ring);
    for (slong t = 0; t < g->length; t++) {
        memset(exponents, 0, space->variables * sizeof *exponents);
        for (slong k = 0; k < g->terms[t].length; k++)
            exponents[poly_powers(g, t)[k].variable] = poly_powers(g, t)[k].exponent;
        const fmpq *parts[] = {g->terms[t].coefficient.re, g->terms[t].coefficient.im};
        for (int k = 0; k < 2; k++) {
            exponents[space->unit] = k;
            fmpq_mul_fmpz(scaled, parts[k], denominator);
            fmpz_mpoly_push_term_fmpz_ui(f, fmpq_numref(scaled), exponents, space->ring);
        }
    }
    put_in_order(f, space);
    fmpz_clear(denominator);
    fmpq_clear(scaled);
    flint_free(exponents);
}

void space_reduce_unit(fmpz_mpoly_t f, const space_t *space)
{
    if (space_degree(f, space->unit, space) < 2)
        return;
    ulong *exponents = NEW(ulong, space->variables);
    for (slong t = 0; t < f->length; t++) {
        fmpz_mpoly_get_term_exp_ui(exponents, f, t, space->ring);
        if (exponents[space->unit] % 4 >= 2)
            fmpz_neg(f->coeffs + t, f->coeffs + t);
        exponents[space->unit] %= 2;
        fmpz_mpoly_set_term_exp_ui(f, t, exponents, space->ring);
    }
    put_in_order(f, space);
    flint_free(exponents);
}

void space_coefficient(fmpz_mpoly_t c, const fmpz_mpoly_t f, slong variable, slong exponent,
                       const space_t *space)
{
    const ulong power = exponent;
    fmpz_mpoly_get_coeff_vars_ui(c, f, &variable, &power, 1, space->ring);
}

void space_evaluate(fmpz_mpoly_t f, slong variable, slong value, const space_t *space)
{
    const fmpz small = value;
    if (!fmpz_mpoly_evaluate_one_fmpz(f, f, variable, &small, space->ring))
        flint_abort();
}

void space_remove_content(fmpz_mpoly_t f, fmpz_mpoly_t content, slong variable,
                          const space_t *space)
{
    if (!fmpz_mpoly_content_vars(content, f, &variable, 1, space->ring) ||
        !fmpz_mpoly_divides(f, f, content, space->ring))
        flint_abort();
}

void polys_clear(polys_t *list, const space_t *space)
{
    for (slong k = 0; k < list->length; k++)
        fmpz_mpoly_clear(list->items + k, space->ring);
    flint_free(list->items);
    *list = (polys_t){0};
}

fmpz_mpoly_struct *polys_push(polys_t *list, const space_t *space)
{
    RESERVE(list->items, list->capacity, list->length + 1);
    fmpz_mpoly_init(list->items + list->length, space->ring);
    return list->items + list->length++;
}

void polys_include(polys_t *list, const fmpz_mpoly_t f, const space_t *space)
{
    for (slong k = 0; k < list->length; k++)
        if (fmpz_mpoly_equal(list->items + k, f, space->ring))
            return;
    fmpz_mpoly_set(polys_push(list, space), f, space->ring);
}
