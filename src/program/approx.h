/* Evaluation of a rational straight-line program at one point, in complex doubles, with no bound on
   the error. */
#ifndef PSOLVE_PROGRAM_APPROX_H
#define PSOLVE_PROGRAM_APPROX_H

#include "base/cplx.h"
#include "program/program.h"

#define SCALAR_MULTIPLICATION 1.5 /* nanoseconds, for one outside the tracker's lanes */

typedef struct {
    const program_t *program;
    const cplx *coefficients;
    cplx *slots;
} program_point_t;

/* Sets the inputs to y, and computes the slots before `end`. */
void program_point_run(const program_point_t *at, const cplx *y, slong end);

/* The sum of the summands from `first` to end - 1. */
cplx program_point_sum(const program_point_t *at, const summand_t *summands, slong first,
                       slong end);
/* Output k, once the slots that it needs are computed. */
cplx program_point_output(const program_point_t *at, slong k);

#endif
