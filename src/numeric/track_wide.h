/* Newton's method in wide numbers, for paths on which doubles fail. It takes one path in each lane,
   and a small fraction of the time of MPC. */
#ifndef PSOLVE_NUMERIC_TRACK_WIDE_H
#define PSOLVE_NUMERIC_TRACK_WIDE_H

#include "program/program.h"
#include "numeric/wide.h"

enum { TRACK_WORDS = 4 };

/* One step of Newton's method, for a program whose terms have the coefficients target + offset. */
typedef struct {
    const cplx *offsets, *slopes; /* by term; a slope is a derivative along the path */
    wide_scalar_t *y;             /* the variables, to which `change` is added */
    cplx *change, *tangent;       /* not finite if the Jacobian is singular */
} correction_t;

typedef struct {
    /* The program is square, with no inverses or fixed inputs. The target has a number for each of
       its coefficients. */
    void (*correct)(const correction_t *const *corrections, slong count, const program_t *program,
                    const wide_scalar_t *target);
} track_wide_kernel_t;

KERNEL_DECLARE(track_wide_kernel)

#endif
