/* The special functions on intervals, from Arb's values at the ends. These keep the promises of
   their counterparts in interval/function.h, through which they are called. */
#ifndef PSOLVE_INTERVAL_SPECIAL_H
#define PSOLVE_INTERVAL_SPECIAL_H

#include "interval/interval.h"
#include "model/function.h"

/* Sets whether the function is analytic on x. */
interval_t interval_special(bool *regular, function_t function, interval_t x);

/* It may be empty where there is no derivative. */
interval_t interval_special_slope(function_t function, interval_t x, interval_t value);

/* It need not be a part of x. */
interval_t interval_special_back(function_t function, interval_t x, interval_t value);

#endif
