/* Continues in multiple precision (MPC) a homotopy path that doubles have lost near its end. */
#ifndef PSOLVE_METHOD_HOMOTOPY_START_PRECISE_H
#define PSOLVE_METHOD_HOMOTOPY_START_PRECISE_H

#include "method/homotopy/start/start.h"

enum { PRECISE_BITS = 191 }; /* the most that MPFR has special code for */

typedef struct {
    bool arrived; /* it has all but stopped moving */
    bool finite;  /* no coordinate still grows; it may be creeping towards a multiple root */
    double work;  /* in estimated nanoseconds */
} precise_end_t;

/* Sets y to the last point, in the homotopy's scaled coordinates. */
precise_end_t precise_approx_end(acb_ptr y, const path_t *path, const homotopy_t *homotopy);

/* No path takes more. */
double precise_most_work(const homotopy_t *homotopy);

#endif
