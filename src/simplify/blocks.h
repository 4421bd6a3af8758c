/* The block-triangular order of a square system: the finest one that its pattern allows. */
#ifndef PSOLVE_SIMPLIFY_BLOCKS_H
#define PSOLVE_SIMPLIFY_BLOCKS_H

#include "model/graph.h"

/* Block b is the rows and the unknowns from start[b] to start[b + 1] - 1, each in increasing order.
   Its equations use only its own unknowns and earlier ones. */
typedef struct {
    slong count;
    slong *start;
    slong *rows, *unknowns;
} blocks_t;

/* For polynomials in the unknowns, the graph may be NULL. A system that is not square, or is
   structurally singular, is one block; if it is not square, `rows` is not to be used. */
void blocks_init(blocks_t *blocks, const graph_t *graph, const system_t *equations);
void blocks_clear(blocks_t *blocks);

#endif
