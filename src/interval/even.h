/* The functions of model/even.h on intervals, with the promises of interval/function.h. */
#ifndef PSOLVE_INTERVAL_EVEN_H
#define PSOLVE_INTERVAL_EVEN_H

#include "interval/interval.h"
#include "model/even.h"

/* Encloses the function, or its derivative. Empty if it is nowhere defined on z. */
interval_t interval_even(function_kind kind, bool derivative, interval_t z);

/* Holds the members of z at which the function lies in `value`. */
interval_t interval_even_back(function_kind kind, interval_t z, interval_t value);

#endif
