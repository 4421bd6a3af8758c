/* Turns a prime characteristic set into a component of the result, with the polynomials that must
   not vanish on it. */
#include "component/record.h"
#include "component/factor.h"

/* Nanoseconds for putting linear equations into a guard. */
#define SUBSTITUTING 1e6

static void add_equation(component_t *component, const charset_t *charset, slong k,
                         const space_t *space)
{
    component->solves[component->equations.length] = charset->solves[k];
    component->degree *= charset_degree(charset, k, space);
    fmpz_mpoly_set(polys_push(&component->equations, space), charset->equations.items + k,
                   space->ring);
}

/* A guard loses the unknowns that linear equations give, unless that takes long. */
static void include_guard(component_t *component, const fmpz_mpoly_t guard,
                          const eliminator_t *eliminator)
{
    const space_t *space = eliminator->space;
    eliminator_t trial = *eliminator;
    trial.account = (account_t){.allowed = SUBSTITUTING};
    fmpz_mpoly_t f;
    fmpz_mpoly_init(f, space->ring);
    fmpz_mpoly_set(f, guard, space->ring);
    for (slong k = 0; k < component->equations.length; k++)
        if (space_degree(component->equations.items + k, component->solves[k], space) == 1)
            eliminator_reduce(f, &trial, component->equations.items + k, component->solves[k]);
    polys_include_factors(&component->nonzero, trial.status == WORK_DONE ? f : guard, space);
    fmpz_mpoly_clear(f, space->ring);
}

/* Without symbols, what does not vanish at one point vanishes at none. */
static void list_nonzero(component_t *component, const polys_t *guards,
                         const eliminator_t *eliminator)
{
    const space_t *space = eliminator->space;
    if (space->parameters + component->dimension == 0)
        return;
    fmpz_mpoly_t initial;
    fmpz_mpoly_init(initial, space->ring);
    for (slong k = 0; k < component->equations.length; k++) {
        const fmpz_mpoly_struct *f = component->equations.items + k;
        const slong variable = component->solves[k];
        space_coefficient(initial, f, variable, space_degree(f, variable, space), space);
        polys_include_factors(&component->nonzero, initial, space);
    }
    for (slong k = 0; k < guards->length; k++)
        include_guard(component, guards->items + k, eliminator);
    fmpz_mpoly_clear(initial, space->ring);
}

bool components_add(components_t *components, const charset_t *charset, const polys_t *guards,
                    const eliminator_t *eliminator)
{
    const space_t *space = &components->space;
    RESERVE(components->items, components->capacity, components->length + 1);
    component_t *component = components->items + components->length++;
    *component = (component_t){.degree = 1,
                               .free = COPY(bool, eliminator->fixed, space->unknowns),
                               .solves = NEW(slong, space->variables)};
    for (slong j = 0; j < space->unknowns; j++)
        component->dimension += component->free[j];
    for (slong k = 0; k < charset->equations.length; k++)
        if (charset_degree(charset, k, space) > 1)
            add_equation(component, charset, k, space);
    for (slong j = 0; j < space->unknowns; j++)
        for (slong k = 0; k < charset->equations.length; k++)
            if (charset->solves[k] == j && charset_degree(charset, k, space) == 1)
                add_equation(component, charset, k, space);
    list_nonzero(component, guards, eliminator);
    bool whole = component->equations.length == space->unknowns - component->dimension;
    for (slong k = 0; k < component->equations.length; k++)
        whole &= space_degree(component->equations.items + k, space->spare, space) == 0;
    return whole;
}

void components_truncate(components_t *components, slong first)
{
    while (components->length > first) {
        component_t *component = components->items + --components->length;
        polys_clear(&component->equations, &components->space);
        polys_clear(&component->nonzero, &components->space);
        if (component->solutions)
            points_clear(component->solutions);
        flint_free(component->solutions);
        flint_free(component->free);
        flint_free(component->solves);
    }
}
