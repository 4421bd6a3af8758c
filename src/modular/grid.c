/* Interpolates a dense multivariate polynomial modulo a prime from its values on a grid, one axis
 * at a time. */
#include "modular/grid.h"

/* Up to so many nodes, one product with the inverse of Vandermonde's matrix serves all the lines of
   an axis. That inverse takes cubic time, so a longer axis has a tree of products. */
enum { SHORT_AXIS = 256 };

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

/* The rows share one tree of products, and its weights. */
void grid_interpolate_rows(ulong *values, slong rows, const ulong *nodes, slong length, nmod_t mod)
{
    ulong *weights = NEW(ulong, length), *coefficients = NEW(ulong, length);
    ulong **tree = _nmod_poly_tree_alloc(length);
    _nmod_poly_tree_build(tree, nodes, length, mod);
    _nmod_poly_interpolation_weights(weights, tree, length, mod);
    for (ulong *row = values; row < values + rows * length; row += length) {
        if (_nmod_vec_is_zero(row, length))
            continue;
        _nmod_poly_interpolate_nmod_vec_fast_precomp(coefficients, row, tree, weights, length, mod);
        _nmod_vec_set(row, coefficients, length);
    }
    _nmod_poly_tree_free(tree, length);
    flint_free(weights);
    flint_free(coefficients);
}

/* Each of these two interpolates along the first axis, whose nodes are given, and makes it the
   last. There are `rest` lines along it. */
static void interpolate_by_matrix(ulong *values, const ulong *nodes, slong length, slong rest,
                                  nmod_t mod)
{
    nmod_mat_t vandermonde, inverse, before, after;
    nmod_mat_init(vandermonde, length, length, mod.n);
    nmod_mat_init(inverse, length, length, mod.n);
    nmod_mat_init(before, length, rest, mod.n);
    nmod_mat_init(after, length, rest, mod.n);
    for (slong r = 0; r < length; r++) {
        for (slong c = 0; c < length; c++)
            nmod_mat_entry(vandermonde, r, c) = nmod_pow_ui(nodes[r], c, mod);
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

static void interpolate_by_tree(ulong *values, const ulong *nodes, slong length, slong rest,
                                nmod_t mod)
{
    ulong *before = COPY(ulong, values, (length * rest));
    for (slong c = 0; c < rest; c++)
        for (slong r = 0; r < length; r++)
            values[c * length + r] = before[r * rest + c];
    grid_interpolate_rows(values, rest, nodes, length, mod);
    flint_free(before);
}

/* After a pass for each, the axes have come full circle. */
void grid_interpolate(ulong *values, const grid_t *grid)
{
    for (slong a = 0; a < grid->axes; a++) {
        const slong length = grid->lengths[a], rest = grid->size / length;
        ulong *nodes = NEW(ulong, length);
        for (slong r = 0; r < length; r++)
            nodes[r] = grid->first[a] + r;
        if (length <= SHORT_AXIS)
            interpolate_by_matrix(values, nodes, length, rest, grid->mod);
        else
            interpolate_by_tree(values, nodes, length, rest, grid->mod);
        flint_free(nodes);
    }
}

ulong grid_monomial_value(const poly_t *f, slong term, const ulong *point, nmod_t mod)
{
    const power_t *powers = poly_powers(f, term);
    ulong value = 1;
    for (slong k = 0; k < f->terms[term].length; k++)
        value =
            nmod_mul(value, nmod_pow_ui(point[powers[k].variable], powers[k].exponent, mod), mod);
    return value;
}
