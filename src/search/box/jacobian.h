/* The values of a tape (tape.h) on a box, and its sparse interval Jacobian, by reverse-mode
   automatic differentiation. */
#ifndef PSOLVE_SEARCH_BOX_JACOBIAN_H
#define PSOLVE_SEARCH_BOX_JACOBIAN_H

#include "search/box/tape.h"

typedef struct {
    const tape_t *tape;
    interval_t *values, *adjoints; /* by slot */
    interval_t *partials;          /* by edge */
    interval_t *entries;           /* in the order of the tape's `variables` */
    slong work;                    /* nanoseconds so far */
} jacobian_t;

void jacobian_init(jacobian_t *jacobian, const tape_t *tape);
void jacobian_clear(jacobian_t *jacobian);

/* Sets the values at all points of a box, and returns what is proven of the square system there. A
   step that is nowhere defined has the whole line. */
interval_regularity jacobian_evaluate(jacobian_t *jacobian, const interval_t *box);

/* Sets the entries, from the values. */
void jacobian_differentiate(jacobian_t *jacobian);

/* Sets the adjoints of all that a row needs, from the partials. */
void jacobian_reverse(jacobian_t *jacobian, slong row);

/* The derivative of a step with one operand x, where it has this value. */
interval_t jacobian_step_slope(const tape_t *tape, const tape_step_t *step, interval_t x,
                               interval_t value);

#endif
