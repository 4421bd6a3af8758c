/* Copies of a model with other equations, and with expressions in place of some unknowns. */
#ifndef PSOLVE_MODEL_REWRITE_H
#define PSOLVE_MODEL_REWRITE_H

#include "model/model.h"

/* Room for making one copy after another, each in time proportional to its own size. */
typedef struct {
    const model_t *source;
    const poly_t *const *definitions;
    const bool *vanishing; /* NULL, or by node of the source: zero takes its place */
    bool keeps_functions;  /* those of unknowns, even if nothing needs them: they have domains */
    model_t *target;
    bool at_pole;   /* a guard has become zero */
    poly_t *images; /* by node of the source: a constant, or a multiple of one node of the target */
    bool *known;    /* by node: whether it has its image */
    slong *visited; /* the nodes that have */
    slong visited_count;
    slong *pending;
    slong pending_count, pending_capacity;
} rewriter_t;

/* `definitions` is NULL, or has for each unknown NULL if it stays, and otherwise its value on the
   source's graph. No value may lead back to its own unknown. Both arguments are borrowed. */
void rewriter_init(rewriter_t *rewriter, const model_t *source, const poly_t *const *definitions);
void rewriter_clear(rewriter_t *rewriter);

/* Initialises a model with these equations, which are on the source's graph, and with the source's
   guards, conditions and outputs. It has only the nodes that they need. See simplify.h for
   constants. */
void rewriter_copy(model_t *target, rewriter_t *rewriter, const poly_t *const *equations,
                   slong count);

/* One copy by rewriter_copy. */
void model_init_rewritten(model_t *target, const model_t *source, const poly_t *const *definitions,
                          const poly_t *const *equations, slong count);

/* The addresses of a system's expressions, in an array to be released with flint_free. */
const poly_t **expression_list(const system_t *system);

#endif
