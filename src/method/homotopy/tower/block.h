/* One diagonal block of a block-triangular model, as polynomials in its own unknowns, whose
   coefficients are expressions in the earlier ones. Where no guard is zero, they have the block's
   solutions.

   The bound is the product of their degrees, or the mixed volume of their supports with the origin
   added. For any values of the coefficients it bounds the connected components of the solutions,
   and not only the isolated ones. For let X be a compactification of affine space on which the
   monomials of each support have no common zero. The pairs of a system and a zero of it in X form a
   vector bundle over X, so an irreducible variety. That maps properly to the space of systems, with
   the bound as its degree (Bezout; Bernstein). By Stein factorisation, no fibre of such a map to a
   normal variety has more components than the degree. */
#ifndef PSOLVE_METHOD_HOMOTOPY_TOWER_BLOCK_H
#define PSOLVE_METHOD_HOMOTOPY_TOWER_BLOCK_H

#include "base/context.h"
#include "simplify/blocks.h"
#include "model/model.h"

typedef struct {
    slong size;
    const slong *rows, *unknowns; /* borrowed */
    /* The monomials, in variables 0 to size - 1 and in no order. Unless the block is linear, those
       of equation i include 1 and y_i^degrees[i]. */
    system_t support;
    system_t coefficients; /* on the model's graph: one for each monomial, counted through all */
    slong *degrees;
    slong bezout, bound;
} tower_block_t;

/* By node, the last block that it depends on, or -1. Release with flint_free. */
slong *block_levels(const graph_t *graph, const blocks_t *blocks);

/* Always initialises. False if block b is too large, or has no isolated roots by its form. */
bool block_init(tower_block_t *block, const model_t *model, const blocks_t *blocks, slong b,
                const slong *levels, context_t *context);
void block_clear(tower_block_t *block);

#endif
