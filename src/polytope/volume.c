#include "polytope/cells.h"

void mixed_volume(fmpz_t volume, const system_t *system, bool affine, context_t *context)
{
    system_t padded = {.variables = system->variables};
    for (slong i = 0; i < system->length; i++) {
        system_push_copy(&padded, system->polys + i);
        if (affine)
            poly_include(padded.polys + i, NULL, 0);
    }
    supports_t supports;
    supports_init(&supports, &padded, system->variables, &context->random);
    fmpz_set_si(volume, -1);
    for (bool agreed = false; !agreed; supports_lift(&supports, &context->random)) {
        cells_t cells;
        cells_find(&cells, &supports, 0, context);
        agreed = fmpz_equal(volume, cells.volume);
        fmpz_set(volume, cells.volume);
        cells_clear(&cells);
    }
    supports_clear(&supports);
    system_clear(&padded);
}
