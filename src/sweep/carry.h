/* Parameter homotopy for a sweep: tracks the roots for generic parameters to each row of parameter
   values, and proves them there. The paths of all rows share the vector lanes. */
#ifndef PSOLVE_SWEEP_CARRY_H
#define PSOLVE_SWEEP_CARRY_H

#include "sweep/generic_roots.h"

/* The roots of the square model at one row. In a real family, one stands for a conjugate pair, and
   the others are exactly real. */
typedef struct {
    const twofold_t *inputs;
    slong length, weight; /* in the weight, a pair is two */
    cplx *points;         /* where the paths have ended */
    bool *paired;
    twofold_t *proven; /* the variables of each root, and their radii as quick.h has them */
    double *radii;
} row_roots_t;

typedef struct {
    const parametric_t *family;
    const generic_roots_t *generic;
    program_t program;
    cplx *coefficients;
    quick_t quick;
    /* The last row that was done, if `latest_length` is not 0. A near row starts from it. */
    slong latest_length;
    cplx *latest_points, *latest_inputs;
    double *latest_units; /* those of the generic point, or smaller where that row's roots are */
    random_t random;
} carrier_t;

void row_roots_init(row_roots_t *roots, const parametric_t *family, const generic_roots_t *generic);
void row_roots_clear(row_roots_t *roots);

/* The struct may not move afterwards. */
void carrier_init(carrier_t *carrier, const parametric_t *family, const generic_roots_t *generic);
void carrier_clear(carrier_t *carrier);

/* Takes the rows with open[k], which have their inputs. Clears that flag unless the row then has as
   many proven, simple and distinct roots as the generic point has paths. */
void carry_roots(bool *open, row_roots_t *rows, slong count, carrier_t *carrier);

#endif
