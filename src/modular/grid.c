#include "modular/grid.h"

void grid_init(grid_t *grid, const slong *lengths, slong axes, nmod_t mod, random_t *random)
{
    *grid = (grid_t){
        .axes = axes, .size = 1, .lengths = lengths, .first = NEW(ulong, axes), .mod = mod};
    for (slong a = 0; a < axes; a++) {
        grid->size *= lengths[a];
        grid->first[a] = random_below(random, mod.n - lengths[a]);
    }
}

void grid_clear(grid_t *grid)
{
    flint_free(grid->first);
}

void grid_point(ulong *point, const grid_t *grid, slong index)
{
    for (slong a = grid->axes - 1; a >= 0; index /= grid->lengths[a--])
        point[a] = grid->first[a] + index % grid->lengths[a];
}

/* Each pass interpolates along the first axis and makes it the last, so all come full circle. */
void grid_interpolate(ulong *values, const grid_t *grid)
{
    for (slong a = 0; a < grid->axes; a++) {
        const slong length = grid->lengths[a], rest = grid->size / length;
        nmod_mat_t vandermonde, inverse, before, after;
        nmod_mat_init(vandermonde, length, length, grid->mod.n);
        nmod_mat_init(inverse, length, length, grid->mod.n);
        nmod_mat_init(before, length, rest, grid->mod.n);
        nmod_mat_init(after, length, rest, grid->mod.n);
        for (slong r = 0; r < length; r++) {
            for (slong c = 0; c < length; c++)
                nmod_mat_entry(vandermonde, r, c) = nmod_pow_ui(grid->first[a] + r, c, grid->mod);
            memcpy(&nmod_mat_entry(before, r, 0), values + r * rest, rest * sizeof(ulong));
        }
        nmod_mat_inv(inverse, vandermonde);
        nmod_mat_mul(after, inverse, before);
        for (slong r = 0; r < length; r++)
            for (slong c = 0; c < rest; c++)
                values[c * length + r] = nmod_mat_entry(after, r, c);
        nmod_mat_clear(vandermonde);
        nmod_mat_clear(inverse);
        nmod_mat_clear(before);
        nmod_mat_clear(after);
    }
}

ulong monomial_value(const poly_t *f, slong term, const ulong *point, nmod_t mod)
{
    const power_t *powers = poly_powers(f, term);
    ulong value = 1;
    for (slong k = 0; k < f->terms[term].length; k++)
        value =
            nmod_mul(value, nmod_pow_ui(point[powers[k].variable], powers[k].exponent, mod), mod);
    return value;
}
