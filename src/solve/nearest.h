/* Finds the point at which surplus equations nearly agree, for a note to the user. Equations from
   rounded measurements have no common root, but nearly have one. */
#ifndef PSOLVE_SOLVE_NEAREST_H
#define PSOLVE_SOLVE_NEAREST_H

#include "solve/solve.h"

/* Of the roots of a square subsystem, the one that fits all equations best. */
typedef struct {
    answer_t answer;
    const printed_t *root; /* among those of the answer */
    decimal_t misfit;      /* its relative residual */
    bool *kept;            /* by equation: whether the subsystem has it */
} nearest_t;

/* False if none is found in a moment. It must be cleared either way. */
bool nearest_find(nearest_t *nearest, const model_t *model, const context_t *context);
void nearest_clear(nearest_t *nearest);

#endif
