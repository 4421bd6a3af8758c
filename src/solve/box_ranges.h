/* The box of a model: a range for each unknown, in which all its real roots lie. */
#ifndef PSOLVE_SOLVE_BOX_RANGES_H
#define PSOLVE_SOLVE_BOX_RANGES_H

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
ranges_status box_find_ranges(interval_t *ranges, const model_t *model, bool real_domains);

#endif
