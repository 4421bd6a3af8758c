/* Symmetries that can be read from the equations: permutations of the unknowns, and their products
   with roots of unity, such as changes of sign. Each takes every equation to a multiple of one.

   They carry no guarantee. They only suggest points, which must then be proven like any other. */
#ifndef PSOLVE_SIMPLIFY_SYMMETRY_H
#define PSOLVE_SIMPLIFY_SYMMETRY_H

#include "base/cplx.h"
#include "base/memory.h"
#include "model/model.h"

/* Coordinate j of the image of x is factors[j] x[from[j]]. */
typedef struct {
    slong *from;
    cplx *factors;
} symmetry_t;

/* Generators of a group. With each scaling comes its conjugate. */
typedef struct {
    slong unknowns;
    symmetry_t *items;
    slong length, capacity;
} symmetries_t;

/* The model is rational. After about `budget` nanoseconds it keeps what it has. */
void symmetries_init(symmetries_t *symmetries, const model_t *model, double budget);
void symmetries_clear(symmetries_t *symmetries);

/* The image may not alias the point. */
void symmetry_apply(cplx *image, const symmetry_t *symmetry, const cplx *point, slong unknowns);

/* For the files that implement the search. */

/* Adds the identity, to be changed. */
static inline symmetry_t *symmetries_push(symmetries_t *symmetries)
{
    const slong n = symmetries->unknowns;
    RESERVE(symmetries->items, symmetries->capacity, symmetries->length + 1);
    symmetry_t *symmetry = symmetries->items + symmetries->length++;
    *symmetry = (symmetry_t){.from = NEW(slong, n), .factors = NEW(cplx, n)};
    for (slong j = 0; j < n; j++) {
        symmetry->from[j] = j;
        symmetry->factors[j] = (cplx){1, 0};
    }
    return symmetry;
}

void symmetries_add_permutations(symmetries_t *symmetries, const model_t *model, double budget);

/* The operands of the nodes, and then the equations. */
static inline const poly_t *model_expression(const model_t *model, slong k)
{
    const graph_t *graph = &model->graph;
    return k < graph->length ? &graph->nodes[k].operand
                             : model->equations.polys + (k - graph->length);
}

static inline slong model_terms(const model_t *model)
{
    slong terms = 0;
    for (slong k = 0; k < model->graph.length + model->equations.length; k++)
        terms += model_expression(model, k)->length;
    return terms;
}

#endif
