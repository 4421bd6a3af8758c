/* Solves transposed Vandermonde systems modulo a prime, for sparse interpolation.

   Let m vanish at the nodes, and q be the polynomial part of m(z) times the sum of s[j] / z^(j+1).
   Then the weight of node a is q(a) / m'(a), and q(a) is also the product of the sums with the
   coefficients of m / (z - a) (Kaltofen and Lakshman, "Improved sparse multivariate polynomial
   interpolation algorithms"). */
#include "modular/vandermonde.h"

/* Nanoseconds for a coefficient of m / (z - a), for a term of its product with a row, and for a
   node on one level of a remainder tree. */
static const double QUOTIENT_COST = 8, PRODUCT_COST = 0.7, TREE_COST = 150;

void vandermonde_sums(ulong *sums, slong count, const ulong *weights, const ulong *nodes,
                      slong length, nmod_t mod)
{
    ulong *terms = COPY(ulong, weights, length), *quotients = NEW(ulong, length);
    for (slong i = 0; i < length; i++)
        quotients[i] = n_mulmod_precomp_shoup(nodes[i], mod.n);
    for (slong j = 0; j < count; j++) {
        ulong sum = 0; /* the primes have 31 bits */
        for (slong i = 0; i < length; i++) {
            sum += terms[i];
            terms[i] = n_mulmod_shoup(nodes[i], terms[i], quotients[i], mod.n);
        }
        sums[j] = sum % mod.n;
    }
    flint_free(terms);
    flint_free(quotients);
}

static int compare_nodes(const void *a, const void *b)
{
    const ulong x = *(const ulong *)a, y = *(const ulong *)b;
    return (x > y) - (x < y);
}

bool vandermonde_is_regular(const ulong *nodes, slong length)
{
    ulong *sorted = COPY(ulong, nodes, length);
    qsort(sorted, length, sizeof *sorted, compare_nodes);
    bool distinct = true;
    for (slong i = 1; distinct && i < length; i++)
        distinct = sorted[i] != sorted[i - 1];
    flint_free(sorted);
    return distinct;
}

static double cost_by_products(slong length, slong rows)
{
    return (double)length * (double)length * (QUOTIENT_COST + PRODUCT_COST * (double)rows);
}

/* Building the tree and evaluating m' count as two rows. */
static double cost_by_tree(slong length, slong rows)
{
    return TREE_COST * (double)length * (double)FLINT_BIT_COUNT(length) * (double)(rows + 2);
}

double vandermonde_cost(slong length, slong rows)
{
    return fmin(cost_by_products(length, rows), cost_by_tree(length, rows));
}

static ulong dot(const ulong *a, const ulong *b, slong length, nmod_t mod)
{
    ulong low = 0, high = 0;
    for (slong k = 0; k < length; k++) {
        const ulong product = a[k] * b[k];
        low += (uint32_t)product;
        high += product >> 32;
    }
    return ((high % mod.n << 32) % mod.n + low) % mod.n;
}

static void solve_by_products(nmod_mat_t rows, const ulong *nodes, const nmod_poly_t m)
{
    const slong length = nmod_poly_degree(m);
    ulong *quotient = NEW(ulong, length);
    nmod_mat_t sums;
    nmod_mat_init_set(sums, rows);
    for (slong i = 0; i < length; i++) {
        _nmod_poly_div_root(quotient, m->coeffs, m->length, nodes[i], m->mod);
        const ulong scale =
            nmod_inv(_nmod_poly_evaluate_nmod(quotient, length, nodes[i], m->mod), m->mod);
        for (slong r = 0; r < rows->r; r++)
            nmod_mat_entry(rows, r, i) =
                nmod_mul(dot(quotient, &nmod_mat_entry(sums, r, 0), length, m->mod), scale, m->mod);
    }
    nmod_mat_clear(sums);
    flint_free(quotient);
}

static void solve_by_tree(nmod_mat_t rows, const ulong *nodes, const nmod_poly_t m)
{
    const slong length = nmod_poly_degree(m);
    ulong **tree = _nmod_poly_tree_alloc(length), *scales = NEW(ulong, length);
    _nmod_poly_tree_build(tree, nodes, length, m->mod);
    nmod_poly_t q;
    nmod_poly_init_mod(q, m->mod);
    nmod_poly_derivative(q, m);
    _nmod_poly_evaluate_nmod_vec_fast_precomp(scales, q->coeffs, q->length, tree, length, m->mod);
    for (slong i = 0; i < length; i++)
        scales[i] = nmod_inv(scales[i], m->mod);
    for (slong r = 0; r < rows->r; r++) {
        ulong *row = &nmod_mat_entry(rows, r, 0);
        nmod_poly_zero(q);
        for (slong j = 0; j < length; j++)
            nmod_poly_set_coeff_ui(q, length - 1 - j, row[j]);
        nmod_poly_mul(q, q, m);
        nmod_poly_shift_right(q, q, length);
        _nmod_poly_evaluate_nmod_vec_fast_precomp(row, q->coeffs, q->length, tree, length, m->mod);
        for (slong i = 0; i < length; i++)
            row[i] = nmod_mul(row[i], scales[i], m->mod);
    }
    nmod_poly_clear(q);
    _nmod_poly_tree_free(tree, length);
    flint_free(scales);
}

void vandermonde_solve(nmod_mat_t rows, const ulong *nodes, slong length)
{
    if (length < 2)
        return;
    nmod_poly_t m;
    nmod_poly_init_mod(m, rows->mod);
    nmod_poly_product_roots_nmod_vec(m, nodes, length);
    if (cost_by_products(length, rows->r) < cost_by_tree(length, rows->r))
        solve_by_products(rows, nodes, m);
    else
        solve_by_tree(rows, nodes, m);
    nmod_poly_clear(m);
}
