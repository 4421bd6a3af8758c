/* Refines all roots of a polynomial in one variable by Aberth's iteration on the secular equation.
   It is for roots that the coefficients, rounded to doubles, do not determine. */
#ifndef PSOLVE_NUMERIC_SECULAR_H
#define PSOLVE_NUMERIC_SECULAR_H

#include "base/context.h"
#include "base/cpu.h"
#include "numeric/horner.h"
#include "numeric/xcplx.h"

/* Moves approximations of all the roots of f, which is square-free and has no root 0. Each ends
   within about 2^-goal of a root, measured by its distance from the others and from 0. Returns the
   highest precision at which f was evaluated. */
slong secular_approx_roots(acb_ptr roots, const horner_t *f, slong goal, context_t *context);

/* Complex numbers by parts, padded with zeros to a multiple of LANES. */
typedef struct {
    double *re, *im;
} split_vector_t;

/* The nodes b = high + low, the weights a and the iterates' offsets from their nodes. */
typedef struct {
    slong length;
    split_vector_t high, low, weight, offset;
    double *counts; /* 1 for a node that the kernels are to take, and 0 for one to pass over */
} secular_table_t;

/* Sums over other nodes b and their iterates y, at an iterate x. */
typedef struct {
    xcplx value;     /* a / (x - b) */
    xcplx size;      /* the same, in absolute values */
    xcplx slope;     /* a / (x - b)^2 */
    xcplx repulsion; /* 1 / (x - b) - 1 / (x - y) */
} secular_sums_t;

typedef struct {
    secular_sums_t (*sums)(const secular_table_t *table, slong node);
    /* Of the node's differences from the others. Also sets the least of their norms. */
    xcplx (*product)(double *least, const secular_table_t *table, slong node);
} secular_kernel_t;

KERNEL_DECLARE(secular_kernel)

#endif
