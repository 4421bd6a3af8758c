/* Builds Macaulay's resultant matrix, and evaluates the generalized characteristic polynomial C(s)
   from it modulo a prime.

   Canny, "Generalized characteristic polynomials", section 2. */
#include "method/gcp/gcp.h"
#include "modular/grid.h"

static slong degree_in_first(const poly_t *f, slong variables)
{
    slong degree = 1;
    for (slong t = 0; t < f->length; t++) {
        slong own = 0;
        for (slong k = 0; k < f->terms[t].length; k++)
            own += poly_powers(f, t)[k].variable < variables ? poly_powers(f, t)[k].exponent : 0;
        degree = FLINT_MAX(degree, own);
    }
    return degree;
}

bool macaulay_init(macaulay_t *macaulay, system_t *system, context_t *context)
{
    const slong count = system->length;
    *macaulay = (macaulay_t){
        .system = *system, .degrees = NEW(slong, count), .diagonal = NEW(slong, count)};
    *system = (system_t){0};
    for (int32_t i = 0; i < count; i++) {
        poly_t *f = macaulay->system.polys + i;
        macaulay->degrees[i] = degree_in_first(f, count - 1);
        macaulay->diagonal[i] = poly_include(
            f, &(power_t){.variable = i, .exponent = (int32_t)macaulay->degrees[i]}, i < count - 1);
    }
    const double size = macaulay_size(macaulay->degrees, count);
    if (size > (double)resultant_row_limit(context))
        return context_fail(context,
                            "Macaulay's matrix would be %.15g by %.15g, and there is time and "
                            "memory for %ld rows",
                            size, size, resultant_row_limit(context));
    macaulay->reduced = NEW(bool, (slong)size);
    resultant_init_macaulay(&macaulay->matrix, macaulay->reduced, &macaulay->system,
                            macaulay->degrees);
    return true;
}

void macaulay_clear(macaulay_t *macaulay)
{
    system_clear(&macaulay->system);
    resultant_clear(&macaulay->matrix);
    flint_free(macaulay->degrees);
    flint_free(macaulay->diagonal);
    flint_free(macaulay->reduced);
}

static void characteristic(nmod_poly_t result, const macaulay_t *macaulay, uint32_t *const *values,
                           bool minor)
{
    slong *place = NEW(slong, macaulay->matrix.size), size = 0;
    for (slong r = 0; r < macaulay->matrix.size; r++)
        place[r] = minor && macaulay->reduced[r] ? -1 : size++;
    nmod_mat_t dense;
    nmod_mat_init(dense, size, size, result->mod.n);
    for (slong r = 0; r < macaulay->matrix.size; r++) {
        const pattern_t *row = macaulay->matrix.rows.items + r;
        for (slong t = 0; place[r] >= 0 && t < row->length; t++)
            if (place[row->columns[t]] >= 0) {
                ulong *entry = &nmod_mat_entry(dense, place[r], place[row->columns[t]]);
                *entry = nmod_add(*entry, values[row->source][t], result->mod);
            }
    }
    nmod_mat_charpoly(result, dense);
    nmod_mat_clear(dense);
    flint_free(place);
}

void gcp_polynomial(nmod_poly_t gcp, const macaulay_t *macaulay, uint32_t *const *values)
{
    nmod_poly_t minor;
    nmod_poly_init_mod(minor, gcp->mod);
    characteristic(gcp, macaulay, values, false);
    characteristic(minor, macaulay, values, true);
    nmod_poly_div(gcp, gcp, minor);
    nmod_poly_clear(minor);
}

void gcp_polynomial_at(nmod_poly_t gcp, const macaulay_t *macaulay, const field_t *field,
                       const ulong *point)
{
    const system_t *system = &macaulay->system;
    uint32_t **values = field_reduce_system(field, system);
    for (slong i = 0; i < system->length; i++)
        for (slong t = 0; t < system->polys[i].length; t++)
            values[i][t] = (uint32_t)nmod_mul(
                values[i][t], grid_monomial_value(system->polys + i, t, point, field->mod),
                field->mod);
    gcp_polynomial(gcp, macaulay, values);
    basis_free_values(values, system->length);
}
