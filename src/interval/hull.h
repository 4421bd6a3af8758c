/* Intervals that hold the value of each node of a model at its real solutions.

   They are computed up the graph, and narrowed on the way back down by the conditions and the
   equations: hull consistency, after Benhamou, Goualard, Granvilliers and Puget, "Revising hull and
   box consistency" (1999). The aim here is only to give each unknown two finite ends. */
#ifndef PSOLVE_INTERVAL_HULL_H
#define PSOLVE_INTERVAL_HULL_H

#include "interval/interval.h"
#include "model/model.h"

typedef struct {
    const model_t *model;
    bool contradicted; /* there is no solution, so any intervals will do */
    /* The rest is by node. */
    interval_t *values;
    bool *in_domain; /* at a solution, its operand is known to lie in its real domain */
    bool *unreal;    /* it may not be real, and its interval says nothing */
    bool *narrowed;  /* since the last pass upward */
} hull_t;

/* Every unknown starts with the whole line. With `real_domains`, a point where a function is not
   real is no solution. */
void hull_init(hull_t *hull, const model_t *model, bool real_domains);
void hull_clear(hull_t *hull);

/* Computes all nodes from the unknowns. Returns whether every one is real. */
bool hull_evaluate(hull_t *hull);

/* These need the nodes to be evaluated. An interval says nothing of an expression that may be
   complex. A term is taken without its power number `skipped`, or whole if that is -1. */
bool hull_is_complex(const hull_t *hull, const poly_t *f);
interval_t hull_value(const hull_t *hull, const poly_t *f);
interval_t hull_term_value(const hull_t *hull, const poly_t *f, slong t, slong skipped);

slong hull_infinite_ends(const hull_t *hull);

/* Narrows for as long as some unknown gains an end. Returns whether all are then bounded. */
bool hull_propagate(hull_t *hull, bool with_equations);

/* Two costlier ways to bound unknowns. Each needs the nodes to be evaluated. */

/* hull_linear.c: eliminates unknowns between the inequalities that are linear in them. */
void hull_combine_linear(hull_t *hull, bool with_equations);
/* hull_growth.c: finds where the term of highest degree in an unknown outweighs the others. */
void hull_compare_growth(hull_t *hull, bool with_equations);

#endif
