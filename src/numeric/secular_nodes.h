/* The state of the secular equation, which secular.c and secular_cluster.c share. */
#ifndef PSOLVE_NUMERIC_SECULAR_NODES_H
#define PSOLVE_NUMERIC_SECULAR_NODES_H

#include "numeric/secular.h"

typedef struct {
    slong other;
    xcplx gap; /* this node less the other */
} special_t;

typedef struct {
    acb_ptr point;
    xcplx rough, value, weight, offset;
    double room;       /* the binary logarithm of its distance from the others and from 0 */
    double circle;     /* that of the radius of the last circle that it was put on */
    slong precision;   /* for the next value */
    bool moved;        /* since its value was taken */
    bool out_of_range; /* out of the kernels' range */
    special_t *specials;
    slong special_count, special_capacity;
} secular_node_t;

typedef struct {
    const horner_t *f;
    context_t *context;
    const secular_kernel_t *kernel;
    slong degree, goal;
    xcplx scale; /* 1 over the leading coefficient */
    secular_node_t *nodes;
    secular_table_t table;
    slong *active;
} secular_t;

/* Whether a distance is within the goal, at this node. */
static inline bool secular_is_small(const secular_t *secular, const secular_node_t *node,
                                    xcplx distance)
{
    return xcplx_log(distance) < node->room - (double)secular->goal;
}

/* Takes a step, and keeps no more bits than that has. The node's `rough` is not brought up to date.
 */
void secular_move(secular_node_t *node, xcplx step);

/* Sets a node's value, for a monic f. */
void secular_evaluate(secular_node_t *node, const secular_t *secular);

/* Given the weights, moves each group of nodes that surrounds a far smaller cluster of roots onto a
   circle of that size. False if there is none. */
bool secular_shrink_clusters(secular_t *secular);

#endif
