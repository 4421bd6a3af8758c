/* What the guards and conditions of a real model say of its mirror image, in which two unknowns
   change places. The model states the domains of its functions. */
#ifndef PSOLVE_SIMPLIFY_MIRROR_H
#define PSOLVE_SIMPLIFY_MIRROR_H

#include "model/model.h"

/* Whether the form of the guards and strict conditions shows that f is zero at no solution. */
bool model_excludes_zero(const model_t *model, const poly_t *f);

/* What is known at each solution of the operand of a node and its mirror image. Each implies those
   before it. */
typedef enum {
    MIRROR_UNKNOWN,
    MIRROR_NOT_ZERO,  /* neither is zero */
    MIRROR_POSITIVE,  /* both are positive */
    MIRROR_RECIPROCAL /* their product is 1 */
} mirror_fact;

/* A new array, by node, for the inverses, logarithms and roots. A fact presumes that the mirror
   images of the nodes below are defined. */
mirror_fact *mirror_facts(const model_t *model, slong x, slong y);

#endif
