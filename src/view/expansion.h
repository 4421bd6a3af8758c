/* A model multiplied out, with each equation over one denominator. A function that returns bool
   has, on false, an error or a refusal in the context, and leaves nothing to clear. */
#ifndef PSOLVE_VIEW_EXPANSION_H
#define PSOLVE_VIEW_EXPANSION_H

#include "view/fraction.h"
#include "model/model.h"

/* The equations numerators[i] / denominators[i] = 0, at points where no guard vanishes. */
typedef struct {
    char **names; /* the unknowns, then a name for the extra variable of expansion_system */
    system_t numerators;
    system_t denominators; /* a zero entry stands for 1 */
    system_t guards;       /* all different; the only constant among them can be zero */
} expansion_t;

bool expansion_init(expansion_t *expansion, const model_t *model, context_t *context);
void expansion_clear(expansion_t *expansion);

/* Sets the two polynomials to one expression, multiplied out. A zero denominator stands for 1. */
bool expansion_of(poly_t *numerator, poly_t *denominator, const graph_t *graph,
                  const poly_t *expression, context_t *context);

/* Initialises a system of the numerators that are not zero. It borrows the names. */
void expansion_numerators(system_t *system, const expansion_t *expansion);

/* The same, but with the model's solutions and multiplicities: guards g add a last variable t and
   the equation t g_1 g_2 ... = 1 (Rabinowitsch). */
bool expansion_system(system_t *system, const expansion_t *expansion, context_t *context);

#endif
