/* Computes a subresultant of two multivariate polynomials modulo a prime.

   No determinant is expanded. Row operations turn it into a sequence of remainders: Euclid's over a
   field, and the subresultant chain over a ring of polynomials (Ducos, "Optimizations of the
   subresultant algorithm", 2000, section 2). */
#include "method/subresultant/chain.h"
#include "modular/grid.h"
#include "modular/points.h"

void chain_coefficient(nmod_mpoly_t out, const nmod_mpoly_t f, slong v, slong power,
                       const nmod_mpoly_ctx_t ring)
{
    const ulong exponent = power;
    nmod_mpoly_get_coeff_vars_ui(out, f, &v, &exponent, 1, ring);
}

/* Exchanging f and g moves q - k rows past p - k. */
static bool exchange_is_odd(slong p, slong q, slong k)
{
    return (p - k) % 2 != 0 && (q - k) % 2 != 0;
}

/* Replaces a by its pseudo-remainder by -b. */
static void pseudo_remainder(nmod_mpoly_t a, const nmod_mpoly_t b, slong v,
                             const nmod_mpoly_ctx_t ring)
{
    const slong degree = nmod_mpoly_degree_si(b, v, ring);
    nmod_mpoly_t lead, top, shift;
    nmod_mpoly_init(lead, ring);
    nmod_mpoly_init(top, ring);
    nmod_mpoly_init(shift, ring);
    chain_coefficient(lead, b, v, degree, ring);
    for (slong e = nmod_mpoly_degree_si(a, v, ring); e >= degree; e--) {
        chain_coefficient(top, a, v, e, ring);
        nmod_mpoly_gen(shift, v, ring);
        nmod_mpoly_pow_ui(shift, shift, e - degree, ring);
        nmod_mpoly_mul(top, top, shift, ring);
        nmod_mpoly_mul(top, top, b, ring);
        nmod_mpoly_mul(a, a, lead, ring);
        nmod_mpoly_sub(a, top, a, ring);
    }
    nmod_mpoly_clear(lead, ring);
    nmod_mpoly_clear(top, ring);
    nmod_mpoly_clear(shift, ring);
}

/* Needs p >= q. At the top of the loop, `upper` is a multiple of R_d of degree d, `principal` is
   the coefficient of x^d in R_d, and `lower` is R_(d-1), of degree e. Then R_e is a multiple of
   `lower`, and the subresultants between the two are zero. All divisions are exact. */
static void subresultant_by_chain(nmod_mpoly_t out, const nmod_mpoly_t f, const nmod_mpoly_t g,
                                  slong v, slong k, const nmod_mpoly_ctx_t ring)
{
    nmod_mpoly_t upper, lower, principal, factor;
    nmod_mpoly_init(upper, ring);
    nmod_mpoly_init(lower, ring);
    nmod_mpoly_init(principal, ring);
    nmod_mpoly_init(factor, ring);
    slong d = nmod_mpoly_degree_si(g, v, ring);
    chain_coefficient(principal, g, v, d, ring);
    nmod_mpoly_pow_ui(principal, principal, nmod_mpoly_degree_si(f, v, ring) - d, ring);
    nmod_mpoly_set(upper, g, ring);
    nmod_mpoly_set(lower, f, ring);
    pseudo_remainder(lower, g, v, ring);
    for (;;) {
        const slong e = nmod_mpoly_degree_si(lower, v, ring);
        nmod_mpoly_set(out, lower, ring);
        if (k == d - 1)
            break;
        if (k > e) {
            nmod_mpoly_zero(out, ring);
            break;
        }
        chain_coefficient(factor, lower, v, e, ring);
        for (slong gap = e + 1; gap < d; gap++) {
            nmod_mpoly_mul(out, out, factor, ring);
            nmod_mpoly_divides(out, out, principal, ring);
        }
        if (k == e)
            break;
        chain_coefficient(factor, upper, v, d, ring);
        nmod_mpoly_pow_ui(principal, principal, d - e, ring);
        nmod_mpoly_mul(factor, factor, principal, ring);
        pseudo_remainder(upper, lower, v, ring);
        nmod_mpoly_divides(lower, upper, factor, ring);
        nmod_mpoly_swap(upper, out, ring);
        chain_coefficient(principal, upper, v, e, ring);
        d = e;
    }
    nmod_mpoly_clear(upper, ring);
    nmod_mpoly_clear(lower, ring);
    nmod_mpoly_clear(principal, ring);
    nmod_mpoly_clear(factor, ring);
}

/* Replaces f by R_k(f, g), and spoils g. The rows of g reduce those of f to rows of r = f mod g.
   Once r has degree k or less, the matrix is triangular. */
static void subresultant_by_euclid(nmod_poly_t f, nmod_poly_t g, slong k)
{
    const nmod_t mod = f->mod;
    ulong scale = 1;
    for (;;) {
        const slong p = nmod_poly_degree(f), q = nmod_poly_degree(g);
        assert(0 <= k && k < q);
        nmod_poly_rem(f, f, g);
        const slong r = FLINT_MAX(nmod_poly_degree(f), k);
        scale = nmod_mul(scale, nmod_pow_ui(nmod_poly_get_coeff_ui(g, q), p - r, mod), mod);
        if (exchange_is_odd(p, q, k))
            scale = nmod_neg(scale, mod);
        if (r == k) {
            const ulong diagonal = nmod_pow_ui(nmod_poly_get_coeff_ui(f, k), q - k - 1, mod);
            nmod_poly_scalar_mul_nmod(f, f, nmod_mul(scale, diagonal, mod));
            return;
        }
        nmod_poly_swap(f, g);
    }
}

/* A polynomial in the last two variables x and y, as its coefficients in x. */
typedef struct {
    slong degree, degree_in_y, total_degree;
    nmod_poly_struct *coefficients;
} bivariate_t;

static bivariate_t bivariate_from(const nmod_mpoly_t f, slong v, const nmod_mpoly_ctx_t ring)
{
    bivariate_t b = {.degree = nmod_mpoly_degree_si(f, v, ring),
                     .degree_in_y = nmod_mpoly_degree_si(f, v + 1, ring),
                     .total_degree = nmod_mpoly_total_degree_si(f, ring)};
    b.coefficients = nmod_poly_vec_init(b.degree + 1, ring->mod);
    for (slong t = 0; t < f->length; t++)
        nmod_poly_set_coeff_ui(b.coefficients + nmod_mpoly_get_term_var_exp_si(f, t, v, ring),
                               nmod_mpoly_get_term_var_exp_si(f, t, v + 1, ring), f->coeffs[t]);
    return b;
}

/* False if the leading coefficient vanishes at y. */
static bool bivariate_at(nmod_poly_t out, const bivariate_t *b, ulong y)
{
    nmod_poly_zero(out);
    for (slong e = b->degree; e >= 0; e--)
        nmod_poly_set_coeff_ui(out, e, nmod_poly_evaluate_nmod(b->coefficients + e, y));
    return nmod_poly_degree(out) == b->degree;
}

/* Two bounds on the degree of R_k in y: the sum over the rows of their degrees in y, and of their
   total degrees, less the powers of x that the columns take away. */
static slong degree_bound(const bivariate_t *f, const bivariate_t *g, slong k)
{
    const slong p = f->degree, q = g->degree;
    return FLINT_MIN((q - k) * f->degree_in_y + (p - k) * g->degree_in_y,
                     (q - k) * f->total_degree + (p - k) * g->total_degree - p * q + k * (k + 1));
}

/* Sets `out`, which is zero. Row e of `values` holds the coefficient of x^e at the nodes, for e up
 * to k. The rows are overwritten. */
static void interpolate(nmod_mpoly_t out, const ulong *nodes, ulong *values, slong count, slong v,
                        slong k, const nmod_mpoly_ctx_t ring)
{
    ulong *exponents = NEW(ulong, v + 2);
    grid_interpolate_rows(values, k + 1, nodes, count, ring->mod);
    for (slong at = (k + 1) * count - 1; at >= 0; at--) {
        exponents[v] = at / count;
        exponents[v + 1] = at % count;
        if (values[at])
            nmod_mpoly_push_term_ui_ui(out, values[at], exponents, ring);
    }
    flint_free(exponents);
}

/* In two variables this beats the chain by far. A determinant commutes with evaluation at a node
   where both degrees are kept; the other nodes are passed over. */
static void subresultant_by_interpolation(nmod_mpoly_t out, const nmod_mpoly_t f,
                                          const nmod_mpoly_t g, slong v, slong k,
                                          const nmod_mpoly_ctx_t ring)
{
    const bivariate_t first = bivariate_from(f, v, ring), second = bivariate_from(g, v, ring);
    const slong count = degree_bound(&first, &second, k) + 1;
    ulong *nodes = NEW(ulong, count);
    ulong *values = NEW(ulong, (k + 1) * count);
    nmod_poly_t a, b;
    nmod_poly_init_mod(a, ring->mod);
    nmod_poly_init_mod(b, ring->mod);
    for (slong found = 0, node = 1; found < count; node++) {
        if (!bivariate_at(a, &first, node) || !bivariate_at(b, &second, node))
            continue;
        subresultant_by_euclid(a, b, k);
        for (slong e = 0; e <= k; e++)
            values[e * count + found] = nmod_poly_get_coeff_ui(a, e);
        nodes[found++] = node;
    }
    nmod_mpoly_zero(out, ring);
    if (!_nmod_vec_is_zero(values, (k + 1) * count))
        interpolate(out, nodes, values, count, v, k, ring);
    nmod_poly_clear(a);
    nmod_poly_clear(b);
    nmod_poly_vec_clear(first.coefficients, first.degree + 1);
    nmod_poly_vec_clear(second.coefficients, second.degree + 1);
    flint_free(nodes);
    flint_free(values);
}

void subresultant(nmod_mpoly_t out, const nmod_mpoly_t f, const nmod_mpoly_t g, slong v, slong k,
                  const nmod_mpoly_ctx_t ring)
{
    const slong p = nmod_mpoly_degree_si(f, v, ring), q = nmod_mpoly_degree_si(g, v, ring);
    assert(0 <= k && k < p && k < q);
    if (v == nmod_mpoly_ctx_nvars(ring) - 2) {
        subresultant_by_interpolation(out, f, g, v, k, ring);
    } else if (p >= q) {
        subresultant_by_chain(out, f, g, v, k, ring);
    } else {
        subresultant_by_chain(out, g, f, v, k, ring);
        if (exchange_is_odd(p, q, k))
            nmod_mpoly_neg(out, out, ring);
    }
}
