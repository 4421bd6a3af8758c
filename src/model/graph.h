/* One graph of expressions with shared nodes.

   An expression is a poly_t whose variables are nodes: a sum of exact coefficients times products
   of powers of nodes. A node refers to earlier nodes only, and the first nodes are the unknowns. So
   a polynomial in the unknowns is an expression as it stands, and needs no other node. */
#ifndef PSOLVE_MODEL_GRAPH_H
#define PSOLVE_MODEL_GRAPH_H

#include "model/function.h"
#include "system/system.h"

typedef struct constant constant_t; /* program/constant.h */

/* Functions occur only in a model as it was written. A rational model has none, and may have
   constants instead. */
typedef enum { NODE_UNKNOWN, NODE_SUM, NODE_INVERSE, NODE_FUNCTION, NODE_CONSTANT } node_kind;

/* A power u^v is written exp(v log(u)), unless v is rational. Its logarithm is marked, since the
   power may have a value where the logarithm has none. */
typedef enum {
    BASE_NONE,        /* the node is no such logarithm */
    BASE_POSITIVE,    /* the power is defined where log(u) is */
    BASE_NOT_NEGATIVE /* v is a positive constant, so the power is also defined, as 0, at u = 0 */
} power_base;

typedef struct {
    node_kind kind;
    /* The value of a sum, what an inverse is one over, the argument of a function, or a constant's
       stand-in. Like every expression, it is normalised unless it has a fraction; then its terms
       may stand as they were written. */
    poly_t operand;
    function_t function;
    const constant_t *constant;
    power_base base;
    bool varies;     /* it is an unknown, or one lies below it */
    bool fractional; /* it is an inverse, or one lies below it */
    uint64_t hash;
} node_t;

typedef struct {
    slong unknowns;
    node_t *nodes;
    slong length, capacity;
    int32_t *slots; /* a hash table of node numbers, from 1 */
    slong mask;
} graph_t;

void graph_init(graph_t *graph, slong unknowns);
void graph_clear(graph_t *graph);

/* Returns the node of this kind and operand, which is made if there is none. Takes over the
   operand, and leaves it zero. A sum that is just one node is that node. Pointers to nodes do not
   survive. */
slong graph_add(graph_t *graph, node_kind kind, poly_t *operand);

/* The same for a node like another, which may be of another graph, and for a function. */
slong graph_add_like(graph_t *graph, const node_t *like, poly_t *operand);
slong graph_add_function(graph_t *graph, function_t function, poly_t *operand);

bool graph_has_kind(const graph_t *graph, node_kind kind);
bool graph_has_function(const graph_t *graph, function_kind kind); /* of something that varies */
bool graph_has_fraction(const graph_t *graph, const poly_t *expression);
bool graph_varies(const graph_t *graph, const poly_t *expression); /* it depends on an unknown */

/* If a node is a power whose base may be zero, the logarithm of that base; otherwise -1. */
slong graph_power_logarithm(const graph_t *graph, slong node);

/* Encloses an expression, from balls for its nodes. */
void expression_acb(acb_t value, const poly_t *f, acb_srcptr nodes, slong precision);

/* Encloses node k in the same way. It is no unknown, and no stand-in. */
void graph_evaluate_node(acb_ptr nodes, const graph_t *graph, slong k, slong precision);

/* Marks in `reached`, which has a place for each node, those that an expression names. */
void graph_mark(bool *reached, const poly_t *expression);

/* Marks also all that lies below the marked nodes. */
void graph_mark_below(bool *reached, const graph_t *graph);

/* Whether it names one of the marked nodes. */
bool expression_names_any(const poly_t *f, const bool *marked);

#endif
