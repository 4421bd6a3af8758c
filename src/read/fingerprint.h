/* The values of expressions at two random points modulo a prime. Without any expansion they prove
   of nearly every expression that is not zero, or not constant, that it is not. A function
   counts as one more unknown. */
#ifndef PSOLVE_READ_FINGERPRINT_H
#define PSOLVE_READ_FINGERPRINT_H

#include "model/graph.h"
#include "modular/field.h"

/* All zeros before the first use. They belong to one graph, which may grow. */
typedef struct {
    field_t field;
    random_t random;
    struct fingerprint *of_node;
    slong length, capacity;
} fingerprints_t;

void fingerprints_clear(fingerprints_t *fingerprints);

/* True is certain, and false only likely. */
bool fingerprint_is_nonzero(fingerprints_t *fingerprints, const graph_t *graph,
                            const poly_t *expression);
bool fingerprint_varies(fingerprints_t *fingerprints, const graph_t *graph,
                        const poly_t *expression);

/* Certain either way. */
bool fingerprint_has_function(fingerprints_t *fingerprints, const graph_t *graph,
                              const poly_t *expression);

#endif
