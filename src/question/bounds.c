/* Computes the Bézout, mixed-volume and multihomogeneous bounds on the number of isolated roots. */
#include "question/bounds.h"
#include "polytope/cells.h"
#include "polytope/groups.h"

/* Each equation gains the terms of the surplus ones, which are those of lowest degree. */
static void fold_surplus(system_t *square, system_t *system)
{
    /* A coefficient outweighs all those of earlier equations, whatever word multiplies them, so
       no term cancels. */
    for (slong i = 0; system->length > system->variables && i < system->length; i++) {
        for (slong t = 0; t < system->polys[i].length; t++) {
            number_t *coefficient = &system->polys[i].terms[t].coefficient;
            number_set_si(coefficient, 1, 0);
            fmpq_mul_2exp(coefficient->re, coefficient->re, i * FLINT_BITS);
        }
    }
    system_square(square, system, &(random_t){0});
}

/* Sets the Bézout bound. Unless that is 0, initialises a square system with the terms of a generic
   combination of the equations, and returns true. Denominators only take roots away, so the
   numerators are enough. */
static bool square_supports(system_t *square, fmpz_t bezout, const expansion_t *expansion)
{
    system_t system;
    expansion_numerators(&system, expansion);
    system_bezout(bezout, &system);
    const bool has_roots = !fmpz_is_zero(bezout);
    if (has_roots)
        fold_surplus(square, &system);
    system_clear(&system);
    return has_roots;
}

void question_bounds(fmpz *bounds, const expansion_t *expansion, context_t *context)
{
    system_t square;
    fmpz_zero(bounds + 1);
    fmpz_zero(bounds + 2);
    if (!square_supports(&square, bounds, expansion))
        return;
    bool has_origin = true;
    for (const poly_t *f = square.polys; f < square.polys + square.length; f++)
        has_origin &= f->length > 0 && f->terms[f->length - 1].degree == 0;
    mixed_volume(bounds + 2, &square, true, context);
    fmpz_set(bounds + 1, bounds + 2);
    if (!has_origin)
        mixed_volume(bounds + 1, &square, false, context);
    system_clear(&square);
}

bool question_groups_bound(fmpz_t bound, slong *group_of, const expansion_t *expansion, bool search,
                           context_t *context)
{
    system_t square;
    if (search)
        memset(group_of, 0, expansion->numerators.variables * sizeof(slong));
    if (!square_supports(&square, bound, expansion))
        return true;
    if (search)
        groups_search(group_of, &square);
    const bool found = groups_bound(bound, &square, group_of);
    system_clear(&square);
    return found ||
           context_fail(context, "the bound for these groups takes more than %d steps; merge some",
                        GROUPS_MOST_STEPS);
}
