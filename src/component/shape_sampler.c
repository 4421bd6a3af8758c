/* Computes the samples from which shape.c interpolates: the univariate representation of a fibre
   modulo a prime, at given values of the parameters and free unknowns. */
#include "component/shape_sampler.h"

/* Forms with small coefficients that are tried before the bound on those is raised by half. */
enum { FORMS_PER_BOUND = 3 };
/* Choosing the form costs about as much as finding the points so many times. */
enum { CHOICE_EFFORT = 4 };
/* Nanoseconds for a term of the view, to set up a matrix, and for a product in its reduction. */
static const double TERM_COST = 150, STEP_COST = 1500, PRODUCT_COST = 0.5;

static void system_at(system_t *system, const fibration_t *fibration, const field_t *field,
                      const ulong *point)
{
    ulong *values = NEW(ulong, fibration->space->unit);
    for (slong j = 0; j < fibration->space->unit; j++)
        if (fibration->fixed[j])
            values[j] = *point++;
    fibre_system(system, fibration, field, values);
    flint_free(values);
}

void shape_sampler_init(shape_sampler_t *sampler, const fibration_t *fibration, context_t *context)
{
    *sampler = (shape_sampler_t){.fibration = fibration, .chosen = -1};
    for (slong j = 0; j < fibration->space->unit; j++)
        sampler->names += fibration->fixed[j];
    sampler->unknowns = fibration->space->unit - sampler->names;
    const field_t field = field_draw(fibration->view, &context->random);
    ulong *point = field_random_vector(&field, sampler->names, &context->random);
    system_at(&sampler->system, fibration, &field, point);
    flint_free(point);
    modular_count_init(&sampler->modular_count, &sampler->system, &field, &context->random);
    sampler->modular_count.options =
        (basis_options_t){.record = true, .progress = context, .context = context};
    sampler->form = NEW(slong, sampler->system.variables);
}

void shape_sampler_clear(shape_sampler_t *sampler)
{
    if (sampler->traced)
        quotient_clear(&sampler->quotient);
    modular_count_clear(&sampler->modular_count);
    system_clear(&sampler->system);
    flint_free(sampler->form);
}

static slong count_values(shape_sampler_t *sampler, const points_t *points)
{
    ulong *form =
        field_reduce_integers(&sampler->modular_count.field, sampler->form, points->variables);
    const slong count = points_count_values(points, form, &sampler->modular_count.random);
    flint_free(form);
    return count;
}

/* Gives random coefficients to more and more unknowns, each time to the last of those that add the
   most values, until the form tells the points apart. Returns how many, or -1 after bad luck. */
static slong choose_unknowns(shape_sampler_t *sampler, const points_t *points)
{
    modular_count_t *modular_count = &sampler->modular_count;
    slong used = 0;
    for (slong reached = 0; reached < sampler->count && sampler->unknowns > 0; used++) {
        const slong weight =
            1 + (slong)random_below(&modular_count->random, modular_count->field.mod.n - 1);
        slong best = -1;
        for (slong j = sampler->unknowns - 1; j >= 0 && reached < sampler->count; j--) {
            if (sampler->form[j])
                continue;
            sampler->form[j] = weight;
            const slong values = count_values(sampler, points);
            sampler->form[j] = 0;
            if (values > reached) {
                reached = values;
                best = j;
            }
        }
        if (best < 0)
            return -1;
        sampler->form[best] = weight;
        sampler->chosen = used == 0 ? best : -1;
    }
    return used;
}

/* The last coefficient becomes 1. The others are not left to the seed, since they are printed. */
static bool shrink_form(shape_sampler_t *sampler, const points_t *points)
{
    random_t sequence = {0};
    for (slong bound = 1; bound < (slong)points->f->mod.n; bound += (bound + 1) / 2)
        for (int k = 0; k < FORMS_PER_BOUND; k++) {
            for (slong j = sampler->unknowns - 1, seen = 0; j >= 0; j--)
                if (sampler->form[j])
                    sampler->form[j] = seen++ ? random_signed(&sequence, bound) : 1;
            if (sampler->chosen >= 0 || count_values(sampler, points) == sampler->count)
                return true;
        }
    return false;
}

static bool choose_form(shape_sampler_t *sampler)
{
    points_t points;
    points_init(&points, sampler->system.variables, sampler->modular_count.field.mod);
    classes_union(&points, &sampler->modular_count.classes);
    sampler->count = points_count(&points);
    const bool ok = sampler->count > 0 && choose_unknowns(sampler, &points) >= 0 &&
                    shrink_form(sampler, &points);
    points_clear(&points);
    return ok;
}

static double step_cost(const step_t *step)
{
    const slong blocks = (step->rows.length + LANES - 1) / LANES;
    return STEP_COST + PRODUCT_COST * LANES * (double)blocks * step_entries(step);
}

static void plan_samples(shape_sampler_t *sampler)
{
    const modular_count_t *modular_count = &sampler->modular_count;
    sampler->length = sampler->count * (1 + sampler->unknowns - (sampler->chosen >= 0));
    sampler->simple = modular_count->dimension == 0 && modular_count->total == sampler->count;
    slong first = 0;
    while (sampler->simple && first < sampler->unknowns && !sampler->form[first])
        first++;
    sampler->traced =
        modular_count_needs_basis(&sampler->system) &&
        quotient_init(&sampler->quotient, &modular_count->basis, modular_count->dimension == 0,
                      first, MODULAR_COUNT_MOST_MONOMIALS);
    sampler->cost = TERM_COST * (double)system_terms(sampler->fibration->view) +
                    modular_count_cost_of_classes(modular_count) * (sampler->simple ? 1 : 2);
    for (slong k = 0; k < modular_count->basis.steps; k++)
        sampler->cost += step_cost(modular_count->basis.trace + k);
    if (sampler->traced)
        sampler->cost += step_cost(&sampler->quotient.step);
}

work_status shape_sampler_prepare(shape_sampler_t *sampler, account_t *account, context_t *context)
{
    modular_count_t *modular_count = &sampler->modular_count;
    if (modular_count->stage == MODULAR_COUNT_OPEN)
        modular_count_count(modular_count, account);
    if (modular_count->stage != MODULAR_COUNT_COUNTED)
        return modular_count->stage == MODULAR_COUNT_OPEN ? WORK_PAUSED : WORK_EXHAUSTED;
    const double size = (double)modular_count->total;
    if (size * size * sizeof(ulong) > context->memory)
        return WORK_EXHAUSTED;
    const double cost = CHOICE_EFFORT * modular_count_cost_of_classes(modular_count);
    if (!account_affords(account, cost))
        return WORK_PAUSED;
    account->spent += cost;
    modular_count_classify(modular_count, NULL);
    if (modular_count->stage != MODULAR_COUNT_CLASSIFIED || !choose_form(sampler))
        return WORK_EXHAUSTED;
    plan_samples(sampler);
    return WORK_DONE;
}

/* A fibre lacks some of the terms of the generic one where their coefficients vanish. */
static bool has_same_terms(const system_t *a, const system_t *b)
{
    bool same = a->length == b->length;
    for (slong i = 0; same && i < a->length; i++)
        same = a->polys[i].length == b->polys[i].length;
    return same;
}

static bool replay_points(points_t *points, const shape_sampler_t *sampler, const system_t *system,
                          const field_t *field, const ulong *form, random_t *random)
{
    const basis_t *basis = &sampler->modular_count.basis;
    if (!sampler->traced || !has_same_terms(system, &sampler->system))
        return false;
    uint32_t **values = basis_replay(basis, system, field);
    if (!values)
        return false;
    classes_t classes = {0};
    ulong *generic = sampler->simple ? NULL : field_random_vector(field, system->variables, random);
    const bool ok = quotient_classes(&classes, &sampler->quotient, values, field->mod,
                                     generic ? generic : form, random);
    if (ok)
        classes_union(points, &classes);
    classes_clear(&classes);
    flint_free(generic);
    basis_free_values(values, basis->length);
    return ok && points_count(points) == sampler->count &&
           (sampler->simple || points_reparametrise(points, form, random));
}

static bool solve_points(points_t *points, const shape_sampler_t *sampler, const system_t *system,
                         const field_t *field, const ulong *form, random_t *random)
{
    points_clear(points);
    return isolated_points(points, NULL, system, field, random, sampler->fibration->context) &&
           points_reparametrise(points, form, random);
}

static void export_unknowns(ulong *residues, const shape_sampler_t *sampler, points_t *points)
{
    points_t kept;
    points_init(&kept, sampler->unknowns - (sampler->chosen >= 0), points->f->mod);
    nmod_poly_swap(kept.f, points->f);
    for (slong j = 0, next = 0; j < sampler->unknowns; j++)
        if (j != sampler->chosen)
            nmod_poly_swap(kept.x + next++, points->x + j);
    points_export(residues, &kept);
    points_clear(&kept);
}

bool shape_sampler_evaluate(ulong *residues, const shape_sampler_t *sampler, const field_t *field,
                            const ulong *point, random_t *random)
{
    system_t system;
    system_at(&system, sampler->fibration, field, point);
    ulong *form = field_reduce_integers(field, sampler->form, system.variables);
    points_t points;
    points_init(&points, system.variables, field->mod);
    const bool ok = (replay_points(&points, sampler, &system, field, form, random) ||
                     solve_points(&points, sampler, &system, field, form, random)) &&
                    points_count(&points) == sampler->count;
    if (ok)
        export_unknowns(residues, sampler, &points);
    points_clear(&points);
    flint_free(form);
    system_clear(&system);
    return ok;
}
