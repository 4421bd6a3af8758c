/* A run of a program at one point in each lane, with bounds for its errors. For the kernels alone:
   each copy of them calls the functions that were compiled with it. */
#ifndef PSOLVE_PROVE_QUICK_RUN_H
#define PSOLVE_PROVE_QUICK_RUN_H

#include "prove/quick/lanes.h"

/* The bounds are themselves computed in doubles, from positive numbers only, and no chain of them
   is 2^30 operations long; the factor SLACK covers their roundings, and that a modulus is taken of
   a high word alone. An underflow loses less than 2^-1073, and TINY is added for it wherever a
   later product could magnify it. An overflow gives infinity or NaN, and fails every comparison. */
#define SLACK (1 + 0x1p-20)
#define TINY 0x1p-500

/* With u = 2^-53: each part of a sum of m complex products in doubles is off by at most (2 m + 1) u
   T, fused or not, where T is the sum of their moduli. So the sum is off by less than (m + 1) T
   times this. */
#define DOUBLE_ERROR 0x1p-51

#define NEW_LANES(type, count) ((type *)memory_aligned(count, sizeof(type)))

typedef struct {
    cvec high, low;
    vec modulus; /* of the high word */
    vec spread;  /* bounds the distance from the true value */
} slot_t;

/* An entry of the Jacobian that is not zero by its form. */
typedef struct {
    slong column, output;
} jacobian_entry_t;

typedef struct {
    const program_t *program;
    const twofold_t *coefficients;
    slot_t *slots, *inputs; /* the second are part of the first */
    bool *real;             /* by value slot: it is so in every lane */
    cvec *values;
    vec *errors; /* of the values */
    /* Only with the Jacobian. Row i is entries row_start[i] to row_start[i + 1] - 1. */
    slong *row_start;
    jacobian_entry_t *entries;
    cvec *jacobian;
} run_t;

#define run_init KERNEL(quick_run_init)
#define run_clear KERNEL(quick_run_clear)
#define run_load KERNEL(quick_run_load)
#define run_values KERNEL(quick_run_values)
#define run_bound_values KERNEL(quick_run_bound_values)
#define run_jacobian KERNEL(quick_run_jacobian)
#define run_bound_jacobian KERNEL(quick_run_bound_jacobian)
#define run_enclose KERNEL(quick_run_enclose)
#define run_residuals KERNEL(quick_run_residuals)

void run_init(run_t *run, const quick_t *quick, bool with_jacobian);
void run_clear(run_t *run);

/* Takes the inputs of the first points, one for each lane. Spare lanes repeat the last point. */
void run_load(run_t *run, const twofold_t *x, slong count);

/* The values in double-doubles, rounded to doubles. */
void run_values(run_t *run);

/* After run_values: errors[i] bounds |f_i(z) - values[i]|, for each z that is within the radii of
   the true inputs. Only the first `width` of them have a radius. */
void run_bound_values(run_t *run, const vec *radii, slong width);

/* After run_values: the Jacobian in doubles. */
void run_jacobian(run_t *run);

/* After the last two: errors[i] bounds the sum over j of |J_ij(z) - jacobian_ij| radii[j], for each
   z whose variables are within the radii. */
void run_bound_jacobian(vec *errors, run_t *run, const vec *radii);

/* As quick_enclose_points and quick_residuals. */
void run_enclose(cplx *values, double *errors, const twofold_t *x, const double *radii, slong width,
                 slong count, const quick_t *quick);
void run_residuals(double *lower, double *upper, const twofold_t *x, slong count,
                   const quick_t *quick);

#endif
