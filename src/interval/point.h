/* Arb's value of a function at a double, as an interval. */
#ifndef PSOLVE_INTERVAL_POINT_H
#define PSOLVE_INTERVAL_POINT_H

#include "interval/interval.h"
#include "model/function.h"

/* The real part of the value at a finite x. It is the whole line at a pole. */
static inline interval_t interval_at_point(function_t function, double x)
{
    acb_t z;
    acb_init(z);
    acb_set_d(z, x);
    function_acb(z, function, z, DBL_MANT_DIG + 7);
    const interval_t value = interval_from_arb(acb_realref(z));
    acb_clear(z);
    return value;
}

#endif
