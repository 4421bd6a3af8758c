#include "polytope/cells.h"

static void lift_system(supports_t *supports, const system_t *system, bool affine, random_t *random)
{
    system_t padded = {.variables = system->variables};
    for (slong i = 0; i < system->length; i++) {
        system_push_copy(&padded, system->polys + i);
        if (affine)
            poly_include(padded.polys + i, NULL, 0);
    }
    supports_init(supports, &padded, system->variables, random);
    system_clear(&padded);
}

void mixed_volume(fmpz_t volume, const system_t *system, bool affine, context_t *context)
{
    supports_t supports;
    lift_system(&supports, system, affine, &context->random);
    cells_t cells;
    cells_find(&cells, &supports, 0, context);
    fmpz_set(volume, cells.volume);
    cells_clear(&cells);
    supports_clear(&supports);
}

double affine_approx_volume(const system_t *system, double budget, context_t *context)
{
    supports_t supports;
    cells_t cells;
    lift_system(&supports, system, true, &context->random);
    const double volume =
        cells_find(&cells, &supports, budget, context) ? fmpz_get_d(cells.volume) : INFINITY;
    cells_clear(&cells);
    supports_clear(&supports);
    return volume;
}
