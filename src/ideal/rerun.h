/* Repeats a recorded Gröbner basis computation (a trace of F4) for other coefficients: for LANES
 * sets of them at once modulo the same prime, or for one set in ball arithmetic. */
#ifndef PSOLVE_IDEAL_RERUN_H
#define PSOLVE_IDEAL_RERUN_H

#include "base/cpu.h"
#include "ideal/basis.h"

/* One number for each lane. */
typedef struct {
    uint64_t lane[LANES];
} residues_t;

typedef struct {
    const basis_t *basis;
    residues_t **values; /* by polynomial and term; the caller sets those of the inputs */
    /* Room for the largest step. */
    residues_t *row, *matrix;
    const pattern_t **pivot_at;
    slong *place; /* by column without a pivot: its column in the matrix */
} rerun_t;

typedef struct {
    /* Clears same[lane] unless each polynomial has its recorded leading monomial there, and no term
       that was not recorded. */
    void (*run)(bool *same, const rerun_t *rerun);
} rerun_kernel_t;

KERNEL_DECLARE(rerun_kernel)

/* Follows the trace in balls, which are by polynomial and term; the caller sets those of the
   inputs. True if nothing that it divides by is zero. Terms that were not recorded are taken to
   vanish identically. */
bool rerun_in_balls(acb_ptr *values, const basis_t *basis, slong precision);

#endif
