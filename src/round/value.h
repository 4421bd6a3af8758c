/* Rounds the value of an expression at a root, from balls about the root.

   Balls cannot show that the value is zero or a tie, that a divisor is zero, or that an operand is
   at the end of a function's domain or on its cut. For those the caller gives a test. */
#ifndef PSOLVE_ROUND_VALUE_H
#define PSOLVE_ROUND_VALUE_H

#include "round/answer.h"

typedef struct {
    model_t model; /* the expression is its one output, and its guards include the poles */
    bool is_real;  /* a value that is not real counts as undefined */
    slong digits;
    const bool
        *may_be_complex; /* or NULL; the value is undefined where another unknown is not real */
    /* Or NULL. True only if an expression on that model's graph is zero at the root, or undefined.
     */
    bool (*vanishes)(void *owner, const model_t *model, const poly_t *f);
    void *owner;
} valuer_t;

/* `expression` is a model as in print_t. If it has complex_unknowns, it must outlive the valuer. */
void valuer_init(valuer_t *valuer, const model_t *expression, bool is_real, slong digits);
void valuer_clear(valuer_t *valuer);

/* The point has a ball for each unknown of the model. False if they are too wide, or a test is
   lacking. The graph may gain nodes. */
bool valuer_round(printed_value_t *value, valuer_t *valuer, acb_srcptr point, slong precision);

#endif
