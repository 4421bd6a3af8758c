/* Interval Newton: Krawczyk's operator (1969), with the inflation of Rump, "Verification methods"
   (2010), so that a root on the edge of a box is proven like any other. */
#ifndef PSOLVE_SEARCH_BOX_KRAWCZYK_H
#define PSOLVE_SEARCH_BOX_KRAWCZYK_H

#include "search/box/dense.h"
#include "search/box/jacobian.h"

typedef enum {
    KRAWCZYK_OPEN,     /* the box may have shrunk */
    KRAWCZYK_EXCLUDED, /* it has no root */
    KRAWCZYK_ISOLATED  /* it lay in `region`, which has exactly one root, now in the box */
} krawczyk_outcome;

typedef struct {
    jacobian_t *jacobian;
    const dense_kernel_t *kernel;
    slong n, length;
    interval_t *region;
    interval_t *point; /* the centre, as a box */
    double *centre, *radius;
    double *shift, *blur;      /* Newton's step from the centre, and a bound of its error */
    double *reach;             /* the radius of K */
    double *factors;           /* the LU factors from which C is computed */
    double *spare_row;         /* for exchanging two rows */
    double *inverse, *residue; /* by columns: C, which nearly inverts J, and I - C mid(J) */
    slong work;                /* nanoseconds so far, without the Jacobian's */
} krawczyk_t;

void krawczyk_init(krawczyk_t *krawczyk, jacobian_t *jacobian);
void krawczyk_clear(krawczyk_t *krawczyk);

krawczyk_outcome krawczyk_step(krawczyk_t *krawczyk, interval_t *box, interval_t *region);

/* The test alone. If it isolates a root, that is in the struct's `region`, on which |I - C J|
   `radius` < 0.9 `radius`. */
krawczyk_outcome krawczyk_isolate(krawczyk_t *krawczyk, interval_t *box);

#endif
