/* Operations on both ends of an interval at once, without branches. */
#ifndef PSOLVE_SEARCH_BOX_ENDS_H
#define PSOLVE_SEARCH_BOX_ENDS_H

#include "interval/interval.h"

/* An interval times a number, rounded to nearest. */
static inline bounds_t approx_scaled(interval_t a, double factor)
{
    const bounds_t scaled = (bounds_t){a.low, a.high} * factor;
    return bounds_max(scaled * (bounds_t){-1, 1}, bounds_swap(scaled) * (bounds_t){-1, 1});
}

/* The hull of two intervals, from the outer ones of their ends. */
static inline interval_t outer_ends(interval_t a, interval_t b)
{
    return bounds_interval(bounds_max(bounds_of(a), bounds_of(b)));
}

#endif
