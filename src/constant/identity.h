/* Showing by algebra that an expression with functions is zero wherever some others are. */
#ifndef PSOLVE_CONSTANT_IDENTITY_H
#define PSOLVE_CONSTANT_IDENTITY_H

#include "base/context.h"
#include "model/model.h"

/* True only if an expression that names constants alone is a fraction, which it sets. */
bool constant_is_fraction(fmpq_t fraction, const graph_t *graph, const poly_t *f,
                          const context_t *context);

typedef struct identities identities_t;

/* For expressions on the model's graph, with none assumed to be zero yet. Both are borrowed. */
identities_t *identities_new(const model_t *model, const context_t *context);
void identities_free(identities_t *identities);

/* True only if f is zero at each point where it is defined, and those assumed are zero. False says
   nothing. */
bool identities_imply(identities_t *identities, const poly_t *f);

/* The same, and f is assumed from now on. */
bool identities_assume(identities_t *identities, const poly_t *f);

#endif
