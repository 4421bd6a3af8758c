/* The mixed volume of a square system's Newton polytopes, as the sum over its mixed cells. */
#include "polytope/cells.h"

/* False if cells_find gives up. */
static bool volume_within(fmpz_t volume, const system_t *system, bool affine, double budget,
                          context_t *context)
{
    system_t padded = {.variables = system->variables};
    system_append(&padded, system);
    for (slong i = 0; affine && i < system->length; i++)
        poly_include(padded.polys + i, NULL, 0);
    supports_t supports;
    supports_init(&supports, &padded, system->variables, &context->random);
    system_clear(&padded);
    mixed_cells_t cells;
    const bool found = cells_find(&cells, &supports, budget, context);
    fmpz_set(volume, cells.volume);
    cells_clear(&cells);
    supports_clear(&supports);
    return found;
}

bool mixed_volume(fmpz_t volume, const system_t *system, bool affine, context_t *context)
{
    return volume_within(volume, system, affine, 0, context) || context_may_continue(context);
}

double mixed_volume_approx_affine(const system_t *system, double budget, context_t *context)
{
    fmpz_t exact;
    fmpz_init(exact);
    const double volume =
        volume_within(exact, system, true, budget, context) ? fmpz_get_d(exact) : INFINITY;
    fmpz_clear(exact);
    return volume;
}
