/* Vectorised operations on dense rows of doubles, whose length is a multiple of LANES. They round
   alike on every processor. */
#ifndef PSOLVE_SEARCH_BOX_DENSE_H
#define PSOLVE_SEARCH_BOX_DENSE_H

#include "base/compat.h"
#include "base/cpu.h"

typedef struct {
    /* y += factor x */
    void (*add)(double *y, const double *x, double factor, slong length);
    /* y += factor |x| */
    void (*add_abs)(double *y, const double *x, double factor, slong length);
    /* The exchange step: where y = matrix x, y[row] and x[column] change places. */
    void (*exchange)(double *matrix, slong rows, slong length, slong row, slong column);
    /* y = matrix x */
    void (*apply)(double *y, const double *matrix, const double *x, slong rows, slong length);
} dense_kernel_t;

KERNEL_DECLARE(dense_kernel)

static inline slong dense_length(slong columns)
{
    return (columns + LANES - 1) / LANES * LANES;
}

#endif
