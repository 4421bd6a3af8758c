/* Eliminates one variable after another. The equation of least degree in it is the pivot, and each
   other one is replaced by the last member of their subresultant chain, which is their resultant.
   That lies in their ideal, so the result holds at every solution. */
#include "method/subresultant/eliminate.h"
#include "base/factoring.h"
#include "system/integral.h"

/* The equation of least positive degree in x, or -1. */
static slong choose_pivot(const fmpz_mpoly_struct *rows, slong length, slong x,
                          const fmpz_mpoly_ctx_t ring)
{
    slong best = -1, least = WORD_MAX;
    for (slong i = 0; i < length; i++) {
        const slong degree = fmpz_mpoly_degree_si(rows + i, x, ring);
        if (degree > 0 && degree < least) {
            best = i;
            least = degree;
        }
    }
    return best;
}

/* Keeps the zeros of f, and lowers the degrees of the later resultants. */
static void drop_repeated_factors(fmpz_mpoly_t f, const fmpz_mpoly_ctx_t ring)
{
    fmpz_mpoly_factor_t factors;
    fmpz_mpoly_factor_init(factors, ring);
    if (factoring_squarefree(factors, f, ring)) {
        fmpz_mpoly_one(f, ring);
        for (slong k = 0; k < factors->num; k++)
            fmpz_mpoly_mul(f, f, factors->poly + k, ring);
    }
    fmpz_mpoly_factor_clear(factors, ring);
}

/* Leaves the equations without x in all rows but the last. */
static bool eliminate_variable(fmpz_mpoly_struct *rows, slong length, slong x,
                               const fmpz_mpoly_ctx_t ring, context_t *context)
{
    const slong chosen = choose_pivot(rows, length, x, ring);
    if (chosen < 0)
        return context_fail(context, "an unknown to eliminate drops out of the equations");
    fmpz_mpoly_struct *pivot = rows + length - 1;
    fmpz_mpoly_swap(pivot, rows + chosen, ring);
    fmpz_mpoly_t last;
    fmpz_mpoly_init(last, ring);
    bool ok = true;
    for (fmpz_mpoly_struct *f = rows; ok && f < pivot; f++) {
        if (fmpz_mpoly_degree_si(f, x, ring) <= 0)
            continue;
        if (!context_may_continue(context))
            ok = false;
        else if (!fmpz_mpoly_resultant(last, pivot, f, x, ring) ||
                 fmpz_mpoly_total_degree_si(last, ring) > INT32_MAX)
            ok = context_fail(context, "the exponents of a resultant are too large");
        else if (fmpz_mpoly_is_zero(last, ring))
            ok = context_fail(context, "a resultant vanishes, since two equations share a factor");
        else
            drop_repeated_factors(last, ring);
        fmpz_mpoly_swap(f, last, ring);
    }
    fmpz_mpoly_clear(last, ring);
    return ok;
}

bool subresultant_eliminate(poly_t *result, const system_t *system, context_t *context)
{
    fmpz_mpoly_ctx_t ring;
    fmpz_mpoly_ctx_init(ring, system->variables, ORD_LEX);
    fmpz_mpoly_struct *rows = integral_vec_init(system->length, ring);
    for (slong i = 0; i < system->length; i++)
        integral_set_poly(rows + i, system->polys + i, ring);
    bool ok = true;
    for (slong x = 0; ok && x < system->length - 1; x++)
        ok = eliminate_variable(rows, system->length - x, x, ring, context);
    if (ok) {
        integral_get_poly(result, rows, ring);
        context_explain(context, "subresultant chains eliminate %ld", system->length - 1);
    }
    integral_vec_clear(rows, system->length, ring);
    fmpz_mpoly_ctx_clear(ring);
    return ok;
}
