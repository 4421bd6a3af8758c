/* Rigorous evaluation and the Krawczyk test in doubles and double-doubles, tried before Arb. Both
   give up, by returning false, where range or precision run short. */
#ifndef PSOLVE_PROVE_QUICK_H
#define PSOLVE_PROVE_QUICK_H

#include "base/cplx.h"
#include "base/cpu.h"
#include "model/program.h"

/* high + low, where each part of low is at most half a unit in the last place of high's. */
typedef struct {
    cplx high, low;
} twofold_t;

typedef struct {
    const program_t *program;
    twofold_t *coefficients; /* NULL if one of them is out of range */
} quick_t;

void quick_init(quick_t *quick, const program_t *program);
void quick_clear(quick_t *quick);

/* Sets x within 2^-103 |z| of all of z. False if z is out of range, or not known that well. */
bool twofold_from_acb(twofold_t *x, const acb_t z);

/* Runs Newton's method from `start` on a square system, and then proves as krawczyk_search does. */
bool quick_prove(acb_ptr box, const quick_t *quick, const cplx *start);

typedef struct {
    /* Bounds the largest |f_i(z)| from below and above, for z within 2^-103 |z_j| of x. */
    bool (*residual)(double *lower, double *upper, const quick_t *quick, const twofold_t *x);

    /* Moves x towards a root, and sets radii so that the root is within half of them. */
    bool (*prove)(twofold_t *x, double *radii, const quick_t *quick);
    /* Whether doubles behave as the bounds assume, as this kernel was compiled and is run. */
    bool (*is_ieee)(void);
} quick_kernel_t;

KERNEL_DECLARE(quick_kernel)

#endif
