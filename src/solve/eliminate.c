#include "ideal/exact.h"
#include "method/gcp/gcp.h"
#include "solve/solve.h"

/* Initialises `to` with variable j of `from` as variable places[j]. */
static void rename_variables(system_t *to, const system_t *from, const slong *places)
{
    const slong n = from->variables;
    int *before = NEW(int, n), *after = NEW(int, n);
    *to = (system_t){.variables = n};
    for (slong i = 0; i < from->length; i++) {
        const poly_t *f = from->polys + i;
        poly_t g = {0};
        for (slong t = 0; t < f->length; t++) {
            poly_exponents(before, f, t, n);
            for (slong j = 0; j < n; j++)
                after[places[j]] = before[j];
            number_set(poly_push_exponents(&g, after, n), &f->terms[t].coefficient);
        }
        poly_normalise(&g);
        system_push(to, &g);
    }
    flint_free(before);
    flint_free(after);
}

/* Monic, and then with its denominators cleared, a polynomial has coprime coefficients. */
static void make_primitive(poly_t *f)
{
    number_t factor;
    number_init(&factor);
    number_inv(&factor, &f->terms->coefficient);
    poly_scale(f, &factor);
    number_set_si(&factor, 1, 0);
    poly_denominator(fmpq_numref(factor.re), f);
    poly_scale(f, &factor);
    number_clear(&factor);
}

static bool resultant_of(system_t *result, slong *order, const system_t *system, slong count,
                         context_t *context)
{
    poly_t lowest = {0};
    *result = (system_t){.variables = system->variables};
    if (system->length != count + 1)
        context_fail(context, "it needs %ld equations to eliminate %ld unknowns, and there are %ld",
                     count + 1, count, system->length);
    else if (gcp_eliminate(&lowest, order, system, context))
        system_push(result, &lowest);
    if (result->length == 0)
        text_add(&context->error, "; use --method groebner, or auto");
    return result->length > 0;
}

bool solve_eliminate(system_t *result, slong *order, const expansion_t *expansion,
                     const bool *eliminated, bool by_resultant, context_t *context)
{
    system_t system, ordered, found;
    *result = (system_t){0};
    if (by_resultant)
        expansion_numerators(&system, expansion);
    else if (!expansion_system(&system, expansion, context))
        return false;
    context->random.state = random_mix(context->random.state, system_hash(&system));
    const slong n = system.variables, visible = expansion->numerators.variables;
    slong *places = NEW(slong, n), *origins = NEW(slong, n), next = 0, count = 0;
    for (int kept = 0; kept < 2; kept++)
        for (slong j = 0; j < n; j++)
            if ((j < visible && !eliminated[j]) == kept) {
                origins[next] = j;
                places[j] = next++;
                count += !kept;
            }
    rename_variables(&ordered, &system, places);
    const bool ok = by_resultant ? resultant_of(&found, order, &ordered, count, context)
                                 : basis_lift(&found, &ordered, count, context);
    rename_variables(result, &found, origins);
    result->variables = visible;
    result->names = expansion->names;
    for (slong i = 0; i < result->length; i++)
        make_primitive(result->polys + i);
    system_clear(&system);
    system_clear(&ordered);
    system_clear(&found);
    flint_free(places);
    flint_free(origins);
    return ok;
}
