/* Single expressions on a graph: their ratios, constant values and images. */
#ifndef PSOLVE_MODEL_EXPRESSION_H
#define PSOLVE_MODEL_EXPRESSION_H

#include "model/graph.h"

/* Whether f is a rational multiple of g that is not zero, and which. */
bool expression_ratio(fmpq_t ratio, const poly_t *f, const poly_t *g);

/* These enclose expressions that name constant nodes only. */
void expression_constant_acb(acb_t value, const graph_t *graph, const poly_t *f, slong precision);
void expression_constants_acb(acb_ptr values, const graph_t *graph, const system_t *expressions,
                              slong precision);

/* The expression with node image[k] in the place of each node k. */
poly_t expression_image(const poly_t *f, const slong *image);

#endif
