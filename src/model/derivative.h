/* Derivatives on the graph, by the chain rule from the unknowns upwards.

   A derivative shares its nodes with the expression, and is larger by a constant factor. It is the
   derivative wherever the expression has a value and none of the new divisors vanishes. So a caller
   keeps the guards and the functions of the expression, which may be absent from the derivative,
   and adds a guard for each inverse among the `needs`. */
#ifndef PSOLVE_MODEL_DERIVATIVE_H
#define PSOLVE_MODEL_DERIVATIVE_H

#include "model/graph.h"

typedef enum {
    DERIVATIVE_DONE,
    DERIVATIVE_NOT_ANALYTIC, /* conj, re, im or arg depends on the unknown */
    DERIVATIVE_TOO_LARGE
} derivative_status;

/* Room for one derivative after another, each in time proportional to the nodes below it. All zeros
   before the first use. */
typedef struct {
    /* The inverses that the last derivative brought in, and the moduli that it went through. The
       rule for a modulus holds only where its operand is real. */
    slong *needs;
    slong need_count, need_capacity;

    graph_t *graph;
    struct node_slope *slopes; /* by node */
    slong length, capacity, round;
    slong *pending;
    slong pending_count, pending_capacity;
} differentiator_t;

void differentiator_clear(differentiator_t *room);

/* Replaces f by its derivative in an unknown, and adds nodes to the graph. Each power that is read
   or written takes one from the allowance. On failure f is as it was. */
derivative_status expression_differentiate(poly_t *f, slong *allowance, differentiator_t *room,
                                           graph_t *graph, slong unknown);

#endif
