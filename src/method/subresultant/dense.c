/* Computes a subresultant in x from its values on a grid in the other variables. A determinant
   commutes with evaluation at a node where both degrees in x are kept, and there Euclid's algorithm
   gives it. */
#include "method/subresultant/dense.h"
#include "base/random.h"
#include "modular/grid.h"

#include <math.h>

enum { MOST_VALUES = 1 << 22 }; /* words, of which a few copies are held */

/* A variable other than x that f or g holds. */
typedef struct {
    slong variable;
    slong width[2]; /* one more than the degrees of f and of g in it */
    slong count;    /* of nodes */
    ulong *nodes;
} dense_axis_t;

static slong joint_degree(const nmod_mpoly_t f, slong v, slong u, const nmod_mpoly_ctx_t ring)
{
    slong degree = 0;
    for (slong t = 0; t < f->length; t++) {
        const slong sum = nmod_mpoly_get_term_var_exp_si(f, t, v, ring) +
                          nmod_mpoly_get_term_var_exp_si(f, t, u, ring);
        degree = FLINT_MAX(degree, sum);
    }
    return degree;
}

/* Two bounds on the degree of R_k in u: the sum over the rows of their degrees in u, and of their
   degrees in x and u together, less the powers of x that the columns take away. */
static slong find_axes(dense_axis_t *axes, const nmod_mpoly_t f, const nmod_mpoly_t g, slong v,
                       slong k, const nmod_mpoly_ctx_t ring)
{
    const slong p = nmod_mpoly_degree_si(f, v, ring), q = nmod_mpoly_degree_si(g, v, ring);
    slong length = 0;
    for (slong u = 0; u < nmod_mpoly_ctx_nvars(ring); u++) {
        const slong a = nmod_mpoly_degree_si(f, u, ring), b = nmod_mpoly_degree_si(g, u, ring);
        if (u == v || a + b == 0)
            continue;
        const slong joint = (q - k) * joint_degree(f, v, u, ring) +
                            (p - k) * joint_degree(g, v, u, ring) - p * q + k * (k + 1);
        axes[length++] = (dense_axis_t){.variable = u,
                                        .width = {a + 1, b + 1},
                                        .count = FLINT_MIN((q - k) * a + (p - k) * b, joint) + 1};
    }
    return length;
}

double subresultant_dense_cost(const nmod_mpoly_t f, const nmod_mpoly_t g, slong v, slong k,
                               const nmod_mpoly_ctx_t ring)
{
    const double p = (double)nmod_mpoly_degree_si(f, v, ring);
    const double q = (double)nmod_mpoly_degree_si(g, v, ring);
    dense_axis_t *axes = NEW(dense_axis_t, nmod_mpoly_ctx_nvars(ring));
    double nodes = 1, each = 100 + 6 * p * q + 40 * (p + q);
    for (slong a = find_axes(axes, f, g, v, k, ring) - 1; a >= 0; a--) {
        nodes *= (double)axes[a].count;
        each += 4.0 * (double)axes[a].count;
    }
    flint_free(axes);
    return nodes * (p + q + 2) > MOST_VALUES ? INFINITY : nodes * each;
}

/* Returns the transpose of a matrix, and frees the matrix. */
static ulong *transposed(ulong *matrix, slong rows, slong columns)
{
    ulong *out = NEW(ulong, rows * columns);
    for (slong i = 0; i < rows; i++)
        for (slong j = 0; j < columns; j++)
            out[j * rows + i] = matrix[i * columns + j];
    flint_free(matrix);
    return out;
}

/* Evaluates rows of coefficients at the nodes. Returns a row for each node, and frees the rows. */
static ulong *evaluate_rows(ulong *rows, slong length, slong width, const dense_axis_t *axis,
                            nmod_t mod)
{
    ulong *out = NEW(ulong, length * axis->count), *powers = NEW(ulong, width);
    const ulong square = mod.n * mod.n;
    powers[0] = 1;
    for (slong i = 0; i < axis->count; i++) {
        for (slong e = 1; e < width; e++)
            powers[e] = nmod_mul(powers[e - 1], axis->nodes[i], mod);
        for (slong r = 0; r < length; r++) {
            ulong sum = 0;
            for (slong e = 0; e < width; e++) {
                sum += powers[e] * rows[r * width + e];
                sum = FLINT_MIN(sum, sum - square);
            }
            NMOD_RED2(out[i * length + r], UWORD(0), sum, mod);
        }
    }
    flint_free(powers);
    flint_free(rows);
    return out;
}

/* The coefficients in x at each node, with the nodes of the first axis varying most slowly. */
static ulong *evaluate_on_grid(const nmod_mpoly_t f, int which, slong v, const dense_axis_t *axes,
                               slong length, const nmod_mpoly_ctx_t ring)
{
    slong size = nmod_mpoly_degree_si(f, v, ring) + 1;
    for (slong a = 0; a < length; a++)
        size *= axes[a].width[which];
    ulong *values = NEW(ulong, size);
    for (slong t = 0; t < f->length; t++) {
        slong at = nmod_mpoly_get_term_var_exp_si(f, t, v, ring);
        for (slong a = 0; a < length; a++)
            at = at * axes[a].width[which] +
                 nmod_mpoly_get_term_var_exp_si(f, t, axes[a].variable, ring);
        values[at] = f->coeffs[t];
    }
    for (slong a = length - 1; a >= 0; a--) {
        size /= axes[a].width[which];
        values = evaluate_rows(values, size, axes[a].width[which], axes + a, ring->mod);
        size *= axes[a].count;
    }
    return values;
}

static ulong small_power(ulong base, slong exponent, nmod_t mod)
{
    ulong power = exponent > 0 ? base : 1;
    for (slong e = 1; e < exponent; e++)
        power = nmod_mul(power, base, mod);
    return power;
}

/* Sets the k + 1 coefficients of R_k(f, g) times the number returned, and spoils f and g. The rows
   of g reduce those of f to rows of its pseudo-remainder. Once that has degree k or less, the
   matrix is triangular. */
static ulong by_euclid(ulong *out, ulong *f, slong p, ulong *g, slong q, slong k, nmod_t mod)
{
    ulong scale = 1, denominator = 1;
    for (;;) {
        const ulong lead = g[q];
        slong r = p;
        for (; r >= q; r--) {
            const ulong top = mod.n - f[r];
            for (slong e = 0; e < r; e++) {
                const ulong sum = f[e] * lead + (e >= r - q ? top * g[e - r + q] : 0);
                NMOD_RED2(f[e], UWORD(0), sum, mod);
            }
        }
        const slong steps = p - r;
        while (r > k && f[r] == 0)
            r--;
        const slong excess = steps * (q - k) - (p - r);
        if (excess >= 0)
            denominator = nmod_mul(denominator, nmod_pow_ui(lead, excess, mod), mod);
        else
            scale = nmod_mul(scale, small_power(lead, -excess, mod), mod);
        if ((p - k) % 2 != 0 && (q - k) % 2 != 0)
            scale = nmod_neg(scale, mod);
        if (r == k) {
            scale = nmod_mul(scale, small_power(f[k], q - k - 1, mod), mod);
            _nmod_vec_scalar_mul_nmod(out, f, k + 1, scale, mod);
            return denominator;
        }
        ulong *remainder = f;
        f = g;
        g = remainder;
        p = q;
        q = r;
    }
}

/* R_k at each node, or NULL. One inversion serves all the denominators. */
static ulong *values_at_nodes(ulong *f, slong p, ulong *g, slong q, slong k, slong nodes,
                              nmod_t mod)
{
    for (slong i = 0; i < nodes; i++)
        if (f[i * (p + 1) + p] == 0 || g[i * (q + 1) + q] == 0)
            return NULL;
    ulong *values = NEW(ulong, nodes * (k + 1)), *below = NEW(ulong, 2 * nodes), product = 1;
    for (slong i = 0; i < nodes; i++) {
        below[i] = by_euclid(values + i * (k + 1), f + i * (p + 1), p, g + i * (q + 1), q, k, mod);
        below[nodes + i] = product;
        product = nmod_mul(product, below[i], mod);
    }
    product = nmod_inv(product, mod);
    for (slong i = nodes - 1; i >= 0; i--) {
        const ulong inverse = nmod_mul(product, below[nodes + i], mod);
        for (slong e = i * (k + 1); e < (i + 1) * (k + 1); e++)
            values[e] = nmod_mul(values[e], inverse, mod);
        product = nmod_mul(product, below[i], mod);
    }
    flint_free(below);
    return values;
}

/* Frees the values. */
static void interpolate(nmod_mpoly_t out, ulong *values, slong size, slong v,
                        const dense_axis_t *axes, slong length, const nmod_mpoly_ctx_t ring)
{
    for (const dense_axis_t *axis = axes; axis < axes + length; axis++) {
        values = transposed(values, axis->count, size / axis->count);
        grid_interpolate_rows(values, size / axis->count, axis->nodes, axis->count, ring->mod);
    }
    ulong *exponents = NEW(ulong, nmod_mpoly_ctx_nvars(ring));
    nmod_mpoly_zero(out, ring);
    for (slong at = size - 1; at >= 0; at--) {
        if (values[at] == 0)
            continue;
        slong rest = at;
        for (slong a = length - 1; a >= 0; a--) {
            exponents[axes[a].variable] = rest % axes[a].count;
            rest /= axes[a].count;
        }
        exponents[v] = rest;
        nmod_mpoly_push_term_ui_ui(out, values[at], exponents, ring);
    }
    nmod_mpoly_sort_terms(out, ring);
    flint_free(exponents);
    flint_free(values);
}

bool subresultant_dense(nmod_mpoly_t out, const nmod_mpoly_t f, const nmod_mpoly_t g, slong v,
                        slong k, ulong seed, const nmod_mpoly_ctx_t ring)
{
    dense_axis_t *axes = NEW(dense_axis_t, nmod_mpoly_ctx_nvars(ring));
    const slong length = find_axes(axes, f, g, v, k, ring);
    slong nodes = 1;
    for (slong a = 0; a < length; a++) {
        const ulong first = random_mix(seed, a) % ring->mod.n;
        axes[a].nodes = NEW(ulong, axes[a].count);
        for (slong i = 0; i < axes[a].count; i++)
            axes[a].nodes[i] = (first + i) % ring->mod.n;
        nodes *= axes[a].count;
    }
    ulong *left = evaluate_on_grid(f, 0, v, axes, length, ring);
    ulong *right = evaluate_on_grid(g, 1, v, axes, length, ring);
    ulong *values = values_at_nodes(left, nmod_mpoly_degree_si(f, v, ring), right,
                                    nmod_mpoly_degree_si(g, v, ring), k, nodes, ring->mod);
    const bool ok = values != NULL;
    flint_free(left);
    flint_free(right);
    if (ok)
        interpolate(out, values, nodes * (k + 1), v, axes, length, ring);
    for (slong a = 0; a < length; a++)
        flint_free(axes[a].nodes);
    flint_free(axes);
    return ok;
}
