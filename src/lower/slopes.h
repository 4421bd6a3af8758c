/* Recognises an expression that is linear in the unknowns, with any constants for coefficients, and
   gives its slopes and its offset. */
#ifndef PSOLVE_LOWER_SLOPES_H
#define PSOLVE_LOWER_SLOPES_H

#include "model/graph.h"

/* The slopes and the offset name constant nodes only. */
typedef struct {
    poly_t *slopes; /* by unknown */
    slong length;
    poly_t offset;
} line_t;

/* False, with nothing to clear, if the expression is not of that form. */
bool line_init(line_t *line, const graph_t *graph, const poly_t *expression);
void line_clear(line_t *line);

#endif
