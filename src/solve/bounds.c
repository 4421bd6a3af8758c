#include "polytope/cells.h"
#include "solve/solve.h"

/* Denominators only take roots away, so the numerators are enough. */
void solve_bounds(fmpz *bounds, const input_t *input, context_t *context)
{
    const input_t numerators = {input->names, input->numerators};
    system_t system, square;
    input_clear_fractions(&system, &numerators);
    system_bezout(bounds, &system);
    fmpz_zero(bounds + 1);
    fmpz_zero(bounds + 2);
    if (!fmpz_is_zero(bounds)) {
        /* The same generator for all seeds, since terms could cancel. */
        system_square(&square, &system, &(random_t){system_hash(&system)});
        bool has_origin = true;
        for (const poly_t *f = square.polys; f < square.polys + square.length; f++)
            has_origin &= f->length > 0 && f->terms[f->length - 1].degree == 0;
        fmpz_set_si(bounds + 2, -1);
        mixed_volume(bounds + 2, &square, true, context);
        fmpz_set(bounds + 1, bounds + 2);
        if (!has_origin)
            mixed_volume(bounds + 1, &square, false, context);
        system_clear(&square);
    }
    system_clear(&system);
}
