/* Lists of polynomial equations: building them, Bézout's bound, and the random combinations and
   linear changes of variables that methods need. */
#include "system/system.h"

void system_clear(system_t *system)
{
    poly_vec_clear(system->polys, system->length);
    *system = (system_t){.variables = system->variables, .names = system->names};
}

void system_push(system_t *system, poly_t *f)
{
    RESERVE(system->polys, system->capacity, system->length + 1);
    system->polys[system->length++] = *f;
    *f = (poly_t){0};
}

void system_push_copy(system_t *system, const poly_t *f)
{
    poly_t copy = {0};
    poly_set(&copy, f);
    system_push(system, &copy);
}

void system_append(system_t *system, const system_t *more)
{
    for (slong i = 0; i < more->length; i++)
        system_push_copy(system, more->polys + i);
}

bool system_contains(const system_t *system, const poly_t *f)
{
    for (slong i = 0; i < system->length; i++)
        if (poly_equal(system->polys + i, f))
            return true;
    return false;
}

bool system_is_real(const system_t *system)
{
    for (slong i = 0; i < system->length; i++)
        if (!poly_is_real(system->polys + i))
            return false;
    return true;
}

slong system_terms(const system_t *system)
{
    slong terms = 0;
    for (slong i = 0; i < system->length; i++)
        terms += system->polys[i].length;
    return terms;
}

uint64_t system_hash(const system_t *system)
{
    uint64_t hash = system->variables;
    for (slong i = 0; i < system->length; i++)
        hash = poly_hash(hash, system->polys + i);
    return hash;
}

static int by_falling_degree(const void *left, const void *right)
{
    const poly_t *a = left, *b = right;
    return (int)(poly_degree(b) - poly_degree(a));
}

/* Shallow copies of the equations. */
static poly_t *sorted_equations(const system_t *system)
{
    poly_t *sorted = COPY(poly_t, system->polys, system->length);
    if (system->length > system->variables)
        qsort(sorted, system->length, sizeof *sorted, by_falling_degree);
    return sorted;
}

void system_bezout(fmpz_t bound, const system_t *system)
{
    poly_t *sorted = sorted_equations(system);
    fmpz_set_ui(bound, system->length >= system->variables);
    for (slong i = 0; i < FLINT_MIN(system->length, system->variables); i++)
        fmpz_mul_si(bound, bound, FLINT_MAX(poly_degree(sorted + i), 0));
    flint_free(sorted);
}

void system_square(system_t *square, const system_t *system, random_t *random)
{
    poly_t *sorted = sorted_equations(system);
    *square = (system_t){.variables = system->variables, .names = system->names};
    for (slong i = 0; i < FLINT_MIN(system->length, system->variables); i++) {
        poly_t f = {0};
        poly_set(&f, sorted + i);
        for (slong k = system->variables; k < system->length; k++)
            poly_append(&f, sorted + k, random_signed(random, 1 << 16));
        poly_normalise(&f);
        system_push(square, &f);
    }
    flint_free(sorted);
}

void system_shear(system_t *sheared, const system_t *system, slong variable, const slong *form)
{
    poly_t value = {0}, f = {0};
    for (int32_t j = 0; j < system->variables; j++)
        number_set_si(poly_push(&value, &(power_t){j, 1}, 1), j == variable ? 1 : -form[j], 0);
    poly_normalise(&value);
    *sheared = (system_t){.variables = system->variables, .names = system->names};
    for (slong i = 0; i < system->length; i++) {
        poly_substitute(&f, system->polys + i, variable, &value);
        system_push(sheared, &f);
    }
    poly_clear(&value);
}

slong system_bezout_si(const system_t *system)
{
    fmpz_t bound;
    fmpz_init(bound);
    system_bezout(bound, system);
    const slong small = fmpz_fits_si(bound) ? fmpz_get_si(bound) : WORD_MAX;
    fmpz_clear(bound);
    return small;
}
