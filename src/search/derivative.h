/* Partial derivatives of any order and substitutions, as further nodes of a graph of real
   expressions, and the exact values of nodes where all unknowns are 0. */
#ifndef PSOLVE_SEARCH_DERIVATIVE_H
#define PSOLVE_SEARCH_DERIVATIVE_H

#include "interval/interval.h"
#include "search/scale.h"

enum { CALCULUS_MOST_UNKNOWNS = 12 };

typedef struct {
    slong derivatives[CALCULUS_MOST_UNKNOWNS]; /* each is a node plus 1, or 0 until it is made */
    bool has_value;
    poly_t value;
} calculus_entry_t;

typedef struct {
    graph_t *graph;
    scales_t scales;           /* for constants */
    calculus_entry_t *entries; /* by node */
    slong length, capacity;
    slong work; /* in products of terms */
    /* A function has no rule or no finite value, or the work has passed its limit. All results are
       then void. */
    bool has_failed;
} calculus_t;

/* Both arguments are borrowed. */
void calculus_init(calculus_t *calculus, graph_t *graph, const context_t *context);
void calculus_clear(calculus_t *calculus);

/* Adds a b to a sum, which is neither. */
void calculus_addmul(poly_t *sum, calculus_t *calculus, const poly_t *a, const poly_t *b);

/* The node of a derivative. Where it and all nodes below it are finite and real, it is right. */
slong calculus_derivative(calculus_t *calculus, slong node, slong unknown);

/* Replaces each of `count` nodes by one with values[j] in the place of each unknown j below it. */
void calculus_substitute(slong *nodes, slong count, calculus_t *calculus, const poly_t *values);

/* Sets a constant expression for the value of a node where all unknowns are 0. */
void calculus_value(poly_t *value, calculus_t *calculus, slong node);

/* Encloses `count` nodes on a box. False unless all below them is finite and real there. */
bool calculus_enclose(interval_t *values, const calculus_t *calculus, const slong *nodes,
                      slong count, const interval_t *box);

#endif
