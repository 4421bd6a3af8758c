/* Fixes some unknowns and the parameters of a system modulo a prime, and finds the isolated points
   of the resulting fibre. */
#include "component/fibre.h"
#include "ideal/modular_count.h"

/* A new array with the number of each variable of the view in the fibre, or -1. */
static slong *number_variables(slong *count, const fibration_t *fibration)
{
    slong *numbers = NEW(slong, fibration->view->variables);
    *count = 0;
    for (slong j = 0; j < fibration->view->variables; j++)
        numbers[j] = j < fibration->space->unit && fibration->fixed[j] ? -1 : (*count)++;
    return numbers;
}

static void push_residues(system_t *system, poly_t *f, nmod_t mod)
{
    poly_normalise(f);
    for (slong t = 0; t < f->length; t++) {
        fmpz *sum = fmpq_numref(f->terms[t].coefficient.re);
        fmpz_set_ui(sum, fmpz_fdiv_ui(sum, mod.n));
    }
    poly_normalise(f);
    if (f->length > 0)
        system_push(system, f);
    poly_clear(f);
}

void fibre_system(system_t *system, const fibration_t *fibration, const field_t *field,
                  const ulong *values)
{
    const system_t *view = fibration->view;
    *system = (system_t){0};
    slong *numbers = number_variables(&system->variables, fibration);
    power_t *kept = NEW(power_t, view->variables);
    for (const poly_t *f = view->polys; f < view->polys + view->length; f++) {
        poly_t image = {0};
        for (slong t = 0; t < f->length; t++) {
            ulong residue = 0;
            slong length = 0;
            field_reduce(&residue, field, &f->terms[t].coefficient);
            for (slong k = 0; k < f->terms[t].length; k++) {
                const power_t power = poly_powers(f, t)[k];
                if (numbers[power.variable] >= 0)
                    kept[length++] = (power_t){(int32_t)numbers[power.variable], power.exponent};
                else
                    residue = nmod_mul(
                        residue, nmod_pow_ui(values[power.variable], power.exponent, field->mod),
                        field->mod);
            }
            number_set_si(poly_push(&image, kept, length), (slong)residue, 0);
        }
        push_residues(system, &image, field->mod);
    }
    flint_free(numbers);
    flint_free(kept);
}

/* In the first `unknowns` variables. */
static void add_hyperplane(system_t *system, slong unknowns, nmod_t mod, random_t *random)
{
    poly_t f = {0};
    for (int32_t j = 0; j <= unknowns; j++)
        number_set_si(poly_push(&f, &(power_t){j, 1}, j < unknowns),
                      (slong)random_below(random, mod.n), 0);
    push_residues(system, &f, mod);
}

bool isolated_points(points_t *points, slong *dimension, const system_t *system,
                     const field_t *field, random_t *random, const context_t *context)
{
    modular_count_t modular_count;
    modular_count_init(&modular_count, system, field, random);
    modular_count.options.context = context;
    modular_count_count(&modular_count, &ACCOUNT_UNLIMITED);
    if (modular_count.stage == MODULAR_COUNT_COUNTED)
        modular_count_classify(&modular_count, NULL);
    const bool ok = modular_count.stage == MODULAR_COUNT_CLASSIFIED;
    points_init(points, system->variables, field->mod);
    if (ok)
        classes_union(points, &modular_count.classes);
    if (dimension)
        *dimension = modular_count.dimension;
    modular_count_clear(&modular_count);
    return ok;
}

static void spread_coordinates(points_t *points, const points_t *all, const fibration_t *fibration,
                               const field_t *field, const ulong *values)
{
    const space_t *space = fibration->space;
    points_init(points, space->variables, field->mod);
    nmod_poly_set(points->f, all->f);
    for (slong j = 0, next = 0; j < space->unit; j++)
        if (fibration->fixed[j])
            nmod_poly_set_coeff_ui(points->x + j, 0, values[j]);
        else
            nmod_poly_set(points->x + j, all->x + next++);
    nmod_poly_set_coeff_ui(points->x + space->unit, 0, field->unit);
}

bool fibre_points(points_t *points, slong *dimension, const fibration_t *fibration,
                  const field_t *field, const ulong *values, slong hyperplanes, random_t *random)
{
    system_t system;
    fibre_system(&system, fibration, field, values);
    slong unknowns = 0;
    for (slong j = 0; j < fibration->space->unknowns; j++)
        unknowns += !fibration->fixed[j];
    for (slong k = 0; k < hyperplanes; k++)
        add_hyperplane(&system, unknowns, field->mod, random);
    points_t all;
    const bool ok = isolated_points(&all, dimension, &system, field, random, fibration->context);
    if (ok)
        spread_coordinates(points, &all, fibration, field, values);
    points_clear(&all);
    system_clear(&system);
    return ok;
}

/* Horner's rule on the terms from `first` to end - 1, which agree in the earlier variables. The
   order of the terms is lexicographic. */
static void evaluate_terms(nmod_poly_t value, const points_t *points, const fmpz_mpoly_t f,
                           const ulong *exponents, slong first, slong end, slong variable)
{
    const slong n = points->variables;
    nmod_poly_zero(value);
    if (variable == n) {
        nmod_poly_set_coeff_ui(value, 0, fmpz_fdiv_ui(f->coeffs + first, value->mod.n));
        return;
    }
    if (exponents[first * n + variable] == 0) {
        evaluate_terms(value, points, f, exponents, first, end, variable + 1);
        return;
    }
    nmod_poly_t part;
    nmod_poly_init_mod(part, value->mod);
    for (slong next = first; first < end; first = next) {
        const ulong exponent = exponents[first * n + variable];
        while (next < end && exponents[next * n + variable] == exponent)
            next++;
        evaluate_terms(part, points, f, exponents, first, next, variable + 1);
        nmod_poly_add(value, value, part);
        const ulong gap = exponent - (next < end ? exponents[next * n + variable] : 0);
        if (gap == 1)
            nmod_poly_set(part, points->x + variable);
        else
            nmod_poly_powmod_ui_binexp(part, points->x + variable, gap, points->f);
        nmod_poly_mulmod(value, value, part, points->f);
    }
    nmod_poly_clear(part);
}

void points_evaluate_mpoly(nmod_poly_t value, const points_t *points, const fmpz_mpoly_t f,
                           const space_t *space)
{
    nmod_poly_zero(value);
    if (f->length == 0 || points_count(points) < 1)
        return;
    ulong *exponents = NEW(ulong, f->length * space->variables);
    for (slong t = 0; t < f->length; t++)
        fmpz_mpoly_get_term_exp_ui(exponents + t * space->variables, f, t, space->ring);
    evaluate_terms(value, points, f, exponents, 0, f->length, 0);
    flint_free(exponents);
}
