/* The box of a model: a range for each unknown, in which all its real roots lie. */
#ifndef PSOLVE_INTERVAL_RANGES_H
#define PSOLVE_INTERVAL_RANGES_H

#include "interval/interval.h"
#include "model/model.h"

typedef enum {
    RANGES_STATED,  /* the conditions bound every unknown */
    RANGES_IMPLIED, /* they do with the help of the equations */
    RANGES_OPEN,    /* some range has an infinite end */
    RANGES_COMPLEX  /* something in the model need not be real in them */
} ranges_status;

/* Sets a range for each unknown. With `real_domains`, a point where a function is not real is no
   root. Without, it may be one, and the ranges are RANGES_COMPLEX if they could hold it. */
ranges_status ranges_find(interval_t *ranges, const model_t *model, bool real_domains);

/* Narrows given ranges by the conditions alone, as far as is needed to give them finite ends. A
   function need not be real at a solution. */
void ranges_narrow(interval_t *ranges, const model_t *model);

/* A new array, by node, of intervals that hold its operand at each real point that meets the
   conditions, and where the functions below it are real. */
interval_t *ranges_of_operands(const model_t *model);

#endif
