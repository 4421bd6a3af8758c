/* Enclosures of exp, log, sin, cos, atan and sinh on intervals of doubles, each with a derived
   error bound. interval/function.h builds the other elementary functions from these. Operands must
   not be empty. */
#ifndef PSOLVE_INTERVAL_ELEMENTARY_H
#define PSOLVE_INTERVAL_ELEMENTARY_H

#include "interval/interval.h"

/* Each lies between these neighbouring doubles. */
#define INTERVAL_PI interval_make(0x1.921fb54442d18p+1, 0x1.921fb54442d19p+1)
#define INTERVAL_HALF_PI interval_make(0x1.921fb54442d18p+0, 0x1.921fb54442d19p+0)
#define INTERVAL_LOG_2 interval_make(0x1.62e42fefa39efp-1, 0x1.62e42fefa39f0p-1)
#define INTERVAL_LOG_10 interval_make(0x1.26bb1bbb55515p+1, 0x1.26bb1bbb55516p+1)

#define INTERVAL_UNIT interval_make(-1, 1)

/* The numbers within a relative 2^-52 of a finite x. */
static inline interval_t interval_nearly(double x)
{
    return interval_mul_double(interval_make(1 - DBL_EPSILON, 1 + DBL_EPSILON), x);
}

/* Encloses a function at a double. At an infinite one, which can only be the outer end of an
   interval, the outer end of the result bounds the limit. */
typedef interval_t point_function(double x);

static inline interval_t interval_increasing(point_function *at, interval_t x)
{
    const interval_t first = at(x.low);
    return x.low == x.high ? first : interval_make(first.low, at(x.high).high);
}

/* The same for an odd function, which `at` knows from zero on. */
static inline interval_t interval_increasing_odd(point_function *at, interval_t x)
{
    return interval_make(x.low < 0 ? -at(-x.low).high : at(x.low).low,
                         x.high < 0 ? -at(-x.high).low : at(x.high).high);
}

interval_t interval_exp(interval_t x);
interval_t interval_log(interval_t x); /* of the positive members; empty if there are none */
interval_t interval_sin(interval_t x);
interval_t interval_cos(interval_t x);
interval_t interval_atan(interval_t x);
interval_t interval_sinh(interval_t x);

#endif
