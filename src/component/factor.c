/* Factors multivariate polynomials over the rationals, with shortcuts for many variables.

   FLINT begins with the content in every variable, which is most of its work where there are many.
   The content in one will do, since what is left is mostly linear in it, or plainly irreducible. */
#include "component/factor.h"
#include "base/factoring.h"

/* The variables up to which factoring is as quick without a look at an image. */
enum { FEW_VARIABLES = 2 };

/* The marked variable of the least positive degree, or -1. */
static slong choose_variable(const slong *degrees, const bool *marks, const space_t *space)
{
    slong best = -1;
    for (slong j = 0; j < space->variables; j++)
        if ((!marks || marks[j]) && degrees[j] > 0 && (best < 0 || degrees[j] < degrees[best]))
            best = j;
    return best;
}

static void include_all_factors(polys_t *list, const fmpz_mpoly_t f, const space_t *space)
{
    fmpz_mpoly_factor_t factors;
    fmpz_mpoly_factor_init(factors, space->ring);
    if (!factoring_irreducible(factors, f, space->ring))
        *space->factoring_failed = true;
    for (slong k = 0; k < factors->num; k++)
        polys_include(list, factors->poly + k, space);
    fmpz_mpoly_factor_clear(factors, space->ring);
}

void polys_include_factors_in(polys_t *list, const fmpz_mpoly_t f, const bool *marks,
                              const space_t *space)
{
    slong *degrees = NEW(slong, space->variables);
    fmpz_mpoly_t rest, part;
    fmpz_mpoly_init(rest, space->ring);
    fmpz_mpoly_init(part, space->ring);
    fmpz_mpoly_set(rest, f, space->ring);
    for (;;) {
        fmpz_mpoly_degrees_si(degrees, rest, space->ring);
        const slong variable = choose_variable(degrees, marks, space);
        if (variable < 0)
            break;
        slong present = 0;
        for (slong j = 0; j < space->variables; j++)
            present += degrees[j] > 0;
        fmpz_mpoly_swap(part, rest, space->ring);
        space_remove_content(part, rest, variable, space);
        if (fmpz_sgn(part->coeffs) < 0)
            fmpz_mpoly_neg(part, part, space->ring);
        if (degrees[variable] == 1 || (present > FEW_VARIABLES && factoring_has_irreducible_image(
                                                                      part, variable, space->ring)))
            polys_include(list, part, space);
        else
            include_all_factors(list, part, space);
    }
    fmpz_mpoly_clear(rest, space->ring);
    fmpz_mpoly_clear(part, space->ring);
    flint_free(degrees);
}

void polys_include_factors(polys_t *list, const fmpz_mpoly_t f, const space_t *space)
{
    polys_include_factors_in(list, f, NULL, space);
}
