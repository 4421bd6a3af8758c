/* Newton's method in MPC, for a square system. */
#ifndef PSOLVE_NUMERIC_NEWTON_H
#define PSOLVE_NUMERIC_NEWTON_H

#include "program/program.h"

typedef struct {
    const program_t *program;
    slong precision;
    mpc_ptr coefficients; /* the program's at first; a homotopy may overwrite them */
    mpc_ptr slots, outputs, scratch;
    mpc_ptr x; /* the point */
} newton_t;

void newton_init(newton_t *newton, const program_t *program, slong precision);
void newton_clear(newton_t *newton);

void newton_set_point(newton_t *newton, acb_srcptr x);    /* all inputs, from finite midpoints */
void newton_get_point(acb_ptr x, const newton_t *newton); /* the variables */

/* Takes one step, and returns the binary logarithm of its relative size, or infinity if the
   Jacobian is singular. A coordinate that is far smaller than the rest counts as zero. */
double newton_approx_step(newton_t *newton);

/* Steps until that has converged or plainly will not. Returns the size of the smallest step. */
double newton_approx_root(newton_t *newton);

#endif
