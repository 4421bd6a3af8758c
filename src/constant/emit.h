/* Writes elements of the field of constants (field.h) as expressions on a model's graph. A real
   element gets real coefficients: a unit exp(I y) is written with the constant tan(y/2). */
#ifndef PSOLVE_CONSTANT_EMIT_H
#define PSOLVE_CONSTANT_EMIT_H

#include "constant/field.h"
#include "program/constant.h"
#include "model/model.h"

typedef struct {
    numbers_t *field;
    graph_t *graph;
    system_t *guards; /* NULL, or takes the operand of each new inverse */
    /* By generator: its node, or that of a unit's tangent. Where it is -1, the generator is written
       out with functions. */
    slong nodes[MOST_GENERATORS];
} emitter_t;

void emitter_init(emitter_t *emitter, numbers_t *field, graph_t *graph, system_t *guards);

/* Sets a zero polynomial. VARIABLE_X may not occur. */
void emit_element(poly_t *f, emitter_t *emitter, element_t a);

/* The same for the equation of an algebraic generator. */
void emit_equation(poly_t *f, emitter_t *emitter, slong k);

/* The bits of the longest exact number in the nodes and the equations. */
slong emit_model_height(const model_t *model);

/* Initialises the constant for a transcendental generator. */
void emit_constant(constant_t *constant, numbers_t *field, slong k, const model_t *written);

/* A constant node's text for messages, from those of the nodes below. Release it with flint_free.
 */
char *constant_spell(const node_t *node, char **spellings);

#endif
