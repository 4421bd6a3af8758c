/* Approximate roots, on their way from a method to the proof. They carry no guarantee. */
#ifndef PSOLVE_NUMERIC_CANDIDATES_H
#define PSOLVE_NUMERIC_CANDIDATES_H

#include "base/context.h"
#include "base/cplx.h"

typedef struct {
    slong count;
    const cplx *points; /* point by point; past the range of doubles, not finite */
    acb_srcptr precise; /* the same to `precision` bits, or NULL */
    slong precision;

    /* Nanoseconds worth spending on points that doubles cannot prove, before the method would
       rather improve them itself. */
    double patience;
    bool whole; /* there is one for every root, or for every conjugate pair */
} candidates_t;

/* For a real system, one point of a conjugate pair is enough. */
typedef struct {
    /* Returns how many simple roots are proven so far. */
    slong (*offer)(void *data, const candidates_t *candidates);

    /* How many are still wanted: 0 when the method may stop. */
    slong (*missing)(const void *data);
    void *data;
    slong variables;
} sink_t;

#endif
