/* Recovers a vector of univariate rational functions modulo a prime from its values (Cauchy
 * interpolation). */
#include "modular/rational.h"

/* Each round adds so many nodes, and this fraction of those before, so few are taken in vain. */
enum { LEAST_NEW_NODES = 8, NODES_PER_NEW_ONE = 4 };

/* A fraction is accepted if it fits with SPARE_NODES to spare. Sampling is given up after
 * MOST_FAILURES failed evaluations. */
enum { SPARE_NODES = 3, MOST_FAILURES = 3 };

void rational_clear(rational_t *rational)
{
    nmod_poly_clear(rational->denominator);
    flint_free(rational->nodes);
    flint_free(rational->values);
}

/* Euclid's algorithm on the product of the s - node and the interpolant. A quotient of high degree
   marks a fraction that fits with nodes to spare. */
static bool find_denominator(rational_t *rational, const ulong *weights)
{
    const nmod_t mod = rational->denominator->mod;
    nmod_poly_t larger, smaller, previous, cofactor, q;
    nmod_poly_init_mod(larger, mod);
    nmod_poly_init_mod(smaller, mod);
    nmod_poly_init_mod(previous, mod);
    nmod_poly_init_mod(cofactor, mod);
    nmod_poly_init_mod(q, mod);
    ulong *sums = NEW(ulong, rational->count);
    for (slong k = 0; k < rational->count * rational->length; k++)
        sums[k / rational->length] =
            (sums[k / rational->length] + rational->values[k] * weights[k % rational->length]) %
            mod.n;
    nmod_poly_product_roots_nmod_vec(larger, rational->nodes, rational->count);
    nmod_poly_interpolate_nmod_vec(smaller, rational->nodes, sums, rational->count);
    nmod_poly_one(cofactor);
    while (smaller->length > 0 && larger->length - smaller->length < SPARE_NODES) {
        nmod_poly_divrem(q, larger, larger, smaller);
        nmod_poly_mul(q, q, cofactor);
        nmod_poly_sub(previous, previous, q);
        nmod_poly_swap(larger, smaller);
        nmod_poly_swap(previous, cofactor);
    }
    const bool found = larger->length - smaller->length >= SPARE_NODES;
    nmod_poly_make_monic(rational->denominator, cofactor);
    nmod_poly_clear(larger);
    nmod_poly_clear(smaller);
    nmod_poly_clear(previous);
    nmod_poly_clear(cofactor);
    nmod_poly_clear(q);
    flint_free(sums);
    return found;
}

bool rational_sample(rational_t *rational, slong length, nmod_t mod, rational_function *function,
                     const void *data, random_t *random)
{
    *rational = (rational_t){.length = length};
    nmod_poly_init_mod(rational->denominator, mod);
    ulong *weights = field_random_vector(&(field_t){.mod = mod}, length, random);
    ulong node = mod.n / 4 + random_below(random, mod.n / 2);
    int failures = 0;
    for (bool found = false; !found && failures < MOST_FAILURES;) {
        const slong goal = rational->count + rational->count / NODES_PER_NEW_ONE + LEAST_NEW_NODES;
        RESERVE(rational->nodes, rational->node_capacity, goal);
        RESERVE(rational->values, rational->value_capacity, goal * length);
        while (rational->count < goal && failures < MOST_FAILURES)
            if (function(rational->values + rational->count * length, ++node, data, random))
                rational->nodes[rational->count++] = node;
            else
                failures++;
        found = failures < MOST_FAILURES && find_denominator(rational, weights);
    }
    for (slong k = 0; k < rational->count; k++)
        _nmod_vec_scalar_mul_nmod(
            rational->values + k * length, rational->values + k * length, length,
            nmod_poly_evaluate_nmod(rational->denominator, rational->nodes[k]), mod);
    flint_free(weights);
    return failures < MOST_FAILURES;
}

void rational_numerator(nmod_poly_t numerator, const rational_t *rational, slong entry)
{
    ulong *values = NEW(ulong, rational->count);
    for (slong k = 0; k < rational->count; k++)
        values[k] = rational->values[k * rational->length + entry];
    nmod_poly_interpolate_nmod_vec(numerator, rational->nodes, values, rational->count);
    flint_free(values);
}

/* Lagrange's weight of node a at zero is -m(0) / (a m'(a)), where m vanishes at all nodes. */
ulong *rational_numerators_at_zero(const rational_t *rational)
{
    const nmod_t mod = rational->denominator->mod;
    ulong *sums = NEW(ulong, rational->length);
    nmod_poly_t slope;
    nmod_poly_init_mod(slope, mod);
    nmod_poly_product_roots_nmod_vec(slope, rational->nodes, rational->count);
    nmod_poly_derivative(slope, slope);
    for (slong k = 0; k < rational->count; k++) {
        const ulong node = rational->nodes[k];
        const ulong weight =
            nmod_inv(nmod_mul(node, nmod_poly_evaluate_nmod(slope, node), mod), mod);
        _nmod_vec_scalar_addmul_nmod(sums, rational->values + k * rational->length,
                                     rational->length, weight, mod);
    }
    nmod_poly_clear(slope);
    return sums;
}
