/* Rigorous evaluation and the Krawczyk test in doubles and double-doubles, tried before Arb. Both
   give up, by returning false, where range or precision run short. */
#ifndef PSOLVE_PROVE_QUICK_QUICK_H
#define PSOLVE_PROVE_QUICK_QUICK_H

#include "base/cplx.h"
#include "base/cpu.h"
#include "program/program.h"

/* high + low, where each part of low is at most half a unit in the last place of high's. */
typedef struct {
    cplx high, low;
} twofold_t;

typedef struct {
    const program_t *program;
    twofold_t *coefficients; /* NULL if one of them is out of range */
    cpu_level level;
} quick_t;

void quick_init(quick_t *quick, const program_t *program);
void quick_clear(quick_t *quick);

#define TWOFOLD_RANGE 0x1p400

/* Whether a size other than zero is one that the error bounds allow for. */
static inline bool twofold_in_range(double size)
{
    return size > 1 / TWOFOLD_RANGE && size < TWOFOLD_RANGE;
}

/* Sets x within 2^-103 |a| of a. False if that is out of range. */
bool twofold_from_fmpq(twofold_t *x, const fmpq_t a);

/* Within 2^-104 of the midpoint, relatively, if its size is in range. */
twofold_t twofold_from_midpoint(const acb_t z);

/* Sets x within 2^-103 |z| of all of z. False if z is out of range, or not known that well. */
bool twofold_from_acb(twofold_t *x, const acb_t z);

/* In the next three, x has the program's inputs for each of `count` points in turn. An input stands
   for a true value within 2^-102 of it, relatively, unless it is a variable that is being moved. */

/* Moves the variables of each point to a root; `radii` has an entry for each. Where proven[k], the
   root is within half the radii (as a modulus) of them, is simple, and is the only root within
   twice the radii. */
void quick_prove_points(bool *proven, twofold_t *x, double *radii, slong count,
                        const quick_t *quick);

/* values[k * equations + i] is within errors[k * equations + i] (a modulus) of expression i at
   every point within the radii of point k. An error is infinite or NaN near a pole. `radii` has
   `width` entries for each point, for its first inputs. */
void quick_enclose_points(cplx *values, double *errors, const twofold_t *x, const double *radii,
                          slong width, slong count, const quick_t *quick);

/* Bounds the largest |f_i| at each point. On failure, upper is not finite. */
void quick_residuals(double *lower, double *upper, const twofold_t *x, slong count,
                     const quick_t *quick);

/* Sets the balls about a point that has been proven. They are a box as krawczyk_search gives. */
void quick_get_box(acb_ptr box, const twofold_t *x, const double *radii, slong variables);

/* Runs Newton's method from `start` on a square system, and then proves as krawczyk_search does. */
bool quick_prove(acb_ptr box, const quick_t *quick, const cplx *start);

/* The functions for many points, given coefficients. `prove` only sets entries of `proven`. */
typedef struct {
    void (*prove)(bool *proven, twofold_t *x, double *radii, slong count, const quick_t *quick);
    void (*enclose)(cplx *values, double *errors, const twofold_t *x, const double *radii,
                    slong width, slong count, const quick_t *quick);
    void (*residuals)(double *lower, double *upper, const twofold_t *x, slong count,
                      const quick_t *quick);
    /* Whether doubles behave as the bounds assume, as this kernel was compiled and is run. */
    bool (*is_ieee)(void);
} quick_kernel_t;

KERNEL_DECLARE(quick_kernel)

#endif
