/* Candidates are approximate roots, which carry no guarantee. A numerical method offers them to a
   sink, which tries to prove them and says how many roots are still missing. */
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
    /* There is one for every root or conjugate pair, and those near a proven root may be passed
       over. That can hide a close neighbour, so a loop that must find all does not set it. */
    bool whole;
    /* They lie near multiple roots, perhaps to a few digits only, and several near each. */
    bool singular;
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
