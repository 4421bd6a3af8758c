/* The trace test: whether some roots of a member of the family are all its roots. It is numerical,
   and so proves nothing. */
#ifndef PSOLVE_METHOD_HOMOTOPY_MONODROMY_TRACE_H
#define PSOLVE_METHOD_HOMOTOPY_MONODROMY_TRACE_H

#include "method/homotopy/monodromy/family.h"

/* Each equation has a test of its own, unless any set of roots would pass that. */
typedef struct {
    slong agreeing, failing;
    double work; /* in estimated nanoseconds */
} trace_verdict_t;

/* The points are distinct simple roots of the member, to about eight digits. */
trace_verdict_t trace_test(const cplx *points, slong count, const member_t *member,
                           const variations_t *family, random_t *random);

#endif
