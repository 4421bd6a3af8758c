/* Decomposes a solution set into irreducible components.

   The isolated points on d random hyperplanes are generic points of the components of dimension d,
   and of no others: they are the witness set of Sommese and Wampler, here modulo a prime.
   Components are extracted until every witness lies on one. Then a second prime checks the whole
   list. */
#include "component/extract.h"
#include "component/factor.h"
#include "component/membership.h"
#include "component/record.h"
#include "view/expansion.h"
#include "view/view.h"

/* Pairs of primes that may be unlucky. */
enum { ATTEMPTS = 4 };

/* The work modulo one prime, at one random value for each name. */
typedef struct {
    components_t *components;
    context_t *context;
    fibration_t fibration;
    bool *fixed; /* its marks */
    field_t field;
    ulong *values;
    points_t isolated; /* with only the parameters fixed */
    slong dimension;
} witnesses_t;

static void fix_only_parameters(const witnesses_t *witnesses)
{
    const space_t *space = &witnesses->components->space;
    for (slong j = 0; j < space->unit; j++)
        witnesses->fixed[j] = j >= space->unknowns;
}

/* False, with nothing to clear, after bad luck. */
static bool witnesses_init(witnesses_t *witnesses, components_t *components, const system_t *view,
                           context_t *context)
{
    const space_t *space = &components->space;
    *witnesses = (witnesses_t){.components = components,
                               .context = context,
                               .fixed = NEW(bool, space->unit),
                               .field = field_draw(view, &context->random)};
    witnesses->fibration =
        (fibration_t){.space = space, .view = view, .fixed = witnesses->fixed, .context = context};
    witnesses->values = field_random_vector(&witnesses->field, space->unit, &context->random);
    fix_only_parameters(witnesses);
    if (fibre_points(&witnesses->isolated, &witnesses->dimension, &witnesses->fibration,
                     &witnesses->field, witnesses->values, 0, &context->random))
        return true;
    flint_free(witnesses->fixed);
    flint_free(witnesses->values);
    return false;
}

static void witnesses_clear(witnesses_t *witnesses)
{
    points_clear(&witnesses->isolated);
    flint_free(witnesses->fixed);
    flint_free(witnesses->values);
}

/* Initialises generic points of the components of this dimension on which the fixed unknowns are
   independent. False, with nothing to clear, after bad luck. */
static bool find_points(points_t *points, const witnesses_t *witnesses, slong dimension)
{
    slong hyperplanes = dimension;
    for (slong j = 0; j < witnesses->components->space.unknowns; j++)
        hyperplanes -= witnesses->fixed[j];
    if (dimension > 0)
        return fibre_points(points, NULL, &witnesses->fibration, &witnesses->field,
                            witnesses->values, hyperplanes, &witnesses->context->random);
    points_init(points, witnesses->isolated.variables, witnesses->field.mod);
    points_set(points, &witnesses->isolated);
    return true;
}

/* The same without those on known components. */
static bool find_new_points(points_t *points, const witnesses_t *witnesses, slong dimension)
{
    if (!find_points(points, witnesses, dimension))
        return false;
    membership_drop_points(points, witnesses->components, 0, dimension);
    return true;
}

/* Fixes unknowns, the last first, for as long as some new component is left on which they are
   independent; and replaces the points with those of that fibre. */
static bool choose_free_unknowns(points_t *points, const witnesses_t *witnesses, slong dimension)
{
    slong count = 0;
    for (slong j = witnesses->components->space.unknowns - 1; j >= 0 && count < dimension; j--) {
        points_t fewer;
        witnesses->fixed[j] = true;
        if (!find_new_points(&fewer, witnesses, dimension))
            return false;
        witnesses->fixed[j] = points_count(&fewer) > 0;
        if (witnesses->fixed[j])
            points_set(points, &fewer);
        count += witnesses->fixed[j];
        points_clear(&fewer);
    }
    return count == dimension;
}

static bool decompose_dimension(const witnesses_t *witnesses, const expanded_t *system,
                                slong dimension)
{
    components_t *components = witnesses->components;
    points_t left, fibre;
    fix_only_parameters(witnesses);
    if (!find_points(&left, witnesses, dimension))
        return false;
    context_explain(witnesses->context, "modulo %lu, dimension %ld has %ld witness points",
                    witnesses->field.mod.n, dimension, points_count(&left));
    points_init(&fibre, left.variables, witnesses->field.mod);
    bool ok = true;
    while (ok && points_count(&left) > 0) {
        const slong first = components->length, before = points_count(&left);
        fix_only_parameters(witnesses);
        points_set(&fibre, &left);
        ok = choose_free_unknowns(&fibre, witnesses, dimension) &&
             components_extract(components, system, &witnesses->fibration, &fibre,
                                witnesses->context);
        if (ok)
            membership_drop_points(&left, components, first, dimension);
        ok = ok && points_count(&left) < before;
    }
    points_clear(&left);
    points_clear(&fibre);
    return ok;
}

/* No component has a lower dimension than the unknowns less the equations. */
static slong least_dimension(const witnesses_t *witnesses)
{
    const system_t *view = witnesses->fibration.view;
    return FLINT_MAX(view->variables - witnesses->components->space.parameters - view->length, 0);
}

static bool decompose(const witnesses_t *witnesses, const expanded_t *system)
{
    witnesses->components->dimension = witnesses->dimension;
    for (slong d = witnesses->dimension; d >= least_dimension(witnesses); d--)
        if (!decompose_dimension(witnesses, system, d))
            return false;
    return true;
}

static void keep_solutions(component_t *component, const points_t *points, const nmod_poly_t roots)
{
    component->solutions = NEW(points_t, 1);
    points_init(component->solutions, points->variables, points->f->mod);
    points_set(component->solutions, points);
    points_keep_zeros(component->solutions, roots);
}

/* Checks the components from `first` on that have the same free unknowns: all the solutions of each
   in a fibre must be isolated ones of the system. Returns the end of them, or -1. */
static slong confirm_fibre(const witnesses_t *witnesses, slong first)
{
    const components_t *components = witnesses->components;
    const space_t *space = &components->space;
    points_t points;
    memcpy(witnesses->fixed, components->items[first].free, space->unknowns * sizeof(bool));
    if (!find_points(&points, witnesses, components->items[first].dimension))
        return -1;
    nmod_poly_t roots;
    nmod_poly_init_mod(roots, witnesses->field.mod);
    slong end = first;
    while (end >= 0 && end < components->length &&
           memcmp(witnesses->fixed, components->items[end].free, space->unknowns) == 0) {
        component_t *component = components->items + end;
        membership_locate(roots, &points, &component->equations, component->solves, space);
        keep_solutions(component, &points, roots);
        points_drop_zeros(&points, roots);
        end = nmod_poly_degree(roots) == component->degree ? end + 1 : -1;
    }
    nmod_poly_clear(roots);
    points_clear(&points);
    return end;
}

static bool confirm(const witnesses_t *witnesses)
{
    const components_t *components = witnesses->components;
    bool ok = witnesses->dimension == components->dimension;
    for (slong d = witnesses->dimension; ok && d >= least_dimension(witnesses); d--) {
        points_t points;
        if (!find_new_points(&points, witnesses, d))
            return false;
        ok = points_count(&points) == 0;
        points_clear(&points);
    }
    for (slong next = 0; ok && next < components->length;)
        ok = (next = confirm_fibre(witnesses, next)) >= 0;
    if (ok)
        context_explain(witnesses->context,
                        "modulo %lu, each component solves the system, and there is no other",
                        witnesses->field.mod.n);
    return ok;
}

static bool attempt(components_t *components, const expanded_t *system, const system_t *view,
                    context_t *context)
{
    witnesses_t witnesses;
    components_truncate(components, 0);
    if (!witnesses_init(&witnesses, components, view, context))
        return false;
    bool ok = decompose(&witnesses, system);
    witnesses_clear(&witnesses);
    if (!ok || !witnesses_init(&witnesses, components, view, context))
        return false;
    ok = confirm(&witnesses);
    witnesses_clear(&witnesses);
    return ok;
}

static int compare_components(const component_t *a, const component_t *b, const space_t *space)
{
    if (a->dimension != b->dimension)
        return a->dimension > b->dimension ? -1 : 1;
    if (a->degree != b->degree)
        return a->degree < b->degree ? -1 : 1;
    int order = 0;
    for (slong k = 0; order == 0 && k < a->equations.length; k++)
        order = fmpz_mpoly_cmp(a->equations.items + k, b->equations.items + k, space->ring);
    return order;
}

/* By insertion, since qsort cannot pass the ring. */
static void sort_components(components_t *components)
{
    component_t *items = components->items;
    for (slong k = 1; k < components->length; k++) {
        const component_t component = items[k];
        slong at = k;
        for (; at > 0 && compare_components(items + at - 1, &component, &components->space) > 0;
             at--)
            items[at] = items[at - 1];
        items[at] = component;
    }
}

static void import_expansion(expanded_t *system, const expansion_t *expansion, const space_t *space)
{
    fmpz_mpoly_t guard;
    fmpz_mpoly_init(guard, space->ring);
    for (slong i = 0; i < expansion->numerators.length; i++)
        space_import(polys_push(&system->equations, space), expansion->numerators.polys + i, space);
    for (slong i = 0; i < expansion->guards.length; i++) {
        space_import(guard, expansion->guards.polys + i, space);
        polys_include_factors(&system->guards, guard, space);
    }
    fmpz_mpoly_clear(guard, space->ring);
}

static bool decompose_model(components_t *components, const model_t *model, context_t *context)
{
    expansion_t expansion;
    if (!expansion_init(&expansion, model, context))
        return false;
    expanded_t system = {.has_unit = !model_is_real(model)};
    import_expansion(&system, &expansion, &components->space);
    expansion_clear(&expansion);
    views_t views;
    view_kind kinds[VIEW_KINDS];
    views_init(&views, model);
    views_rank(kinds, &views);
    const system_t *view = views_get(&views, kinds[0], context);
    bool ok = false;
    for (int k = 0; view && !ok && k < ATTEMPTS && context_may_continue(context); k++)
        ok = attempt(components, &system, view, context);
    if (view && *components->space.factoring_failed)
        ok = context_fail(context,
                          "FLINT failed to factor a polynomial, so the components are not "
                          "known; build psolve with a newer FLINT, or leave out " SETTING("exact"));
    else if (view && !ok && context_may_continue(context))
        context_fail(context, "no two primes agree on the components; the system may have too many "
                              "roots, or else try another " SETTING("seed"));
    views_clear(&views);
    polys_clear(&system.equations, &components->space);
    polys_clear(&system.guards, &components->space);
    return ok;
}

bool components_init(components_t *components, const model_t *model, slong parameters,
                     context_t *context)
{
    *components = (components_t){.dimension = -1};
    space_init(&components->space, model->graph.unknowns - parameters, parameters);
    context->random.state = random_mix(context->random.state, model_hash(model));
    model_t guarded;
    model_init_guarded(&guarded, model);
    const bool ok = decompose_model(components, &guarded, context);
    model_clear(&guarded);
    sort_components(components);
    return ok;
}

void components_clear(components_t *components)
{
    components_truncate(components, 0);
    flint_free(components->items);
    space_clear(&components->space);
}
