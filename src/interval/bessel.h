/* Bessel functions on intervals. */
#ifndef PSOLVE_INTERVAL_BESSEL_H
#define PSOLVE_INTERVAL_BESSEL_H

#include "interval/interval.h"
#include "model/function.h"

/* Holds the values at the members of x where they are real and finite. It may be empty. */
interval_t interval_bessel(function_t function, interval_t x);

#endif
