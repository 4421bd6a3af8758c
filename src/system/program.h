/* A system compiled to a straight-line program for its values and its Jacobian.

   Node 0 is the constant 1, nodes 1 to n are the variables, and each later node is a monomial: the
   product of two earlier ones. An output is a sum of coefficients times nodes. The same program
   runs in every arithmetic. */
#ifndef PSOLVE_SYSTEM_PROGRAM_H
#define PSOLVE_SYSTEM_PROGRAM_H

#include "system/system.h"

#include <mpc.h>

typedef struct {
    int32_t left, right;
} product_t;

/* factor times the coefficient of `term`, counted through the whole system, times a node */
typedef struct {
    int32_t node, term, factor;
} summand_t;

/* Outputs 0 to m - 1 are the values; output m + i n + j is the derivative of f_i by x_j. */
typedef struct {
    slong variables, equations, outputs;
    slong nodes, value_nodes; /* the values need only the first value_nodes */
    product_t *products;      /* indexed by node */
    slong *start;             /* output k is summands start[k] to start[k + 1] - 1 */
    summand_t *summands;      /* summand t is term t, for t < terms */
    slong terms;
    const number_t **coefficients; /* borrowed from the system, one for each term */
} program_t;

void program_init(program_t *program, const system_t *system);
void program_init_values(program_t *program, const system_t *system); /* with no Jacobian */
void program_clear(program_t *program);

/* The work of one run with the Jacobian, in multiplications. */
slong program_cost(const program_t *program);

/* Encloses the values, and the Jacobian unless that is NULL, for all points of the box x. */
void program_evaluate_acb(acb_ptr values, acb_mat_t jacobian, const program_t *program,
                          acb_srcptr x, slong precision);

/* Approximates all outputs. `coefficients` has one for each term, and `nodes` is room for one
   number a node, with the point in nodes 1 to n. */
void program_approx_mpc(mpc_ptr outputs, mpc_ptr nodes, const program_t *program,
                        mpc_srcptr coefficients);

/* z += sign a b, where z is neither. Unlike mpc_fma it rounds each real product, which is several
   times quicker. */
void mpc_approx_addmul(mpc_ptr z, mpc_srcptr a, mpc_srcptr b, int sign, mpfr_ptr scratch);

mpc_ptr mpc_vec_init(slong length, slong precision);
void mpc_vec_clear(mpc_ptr vector, slong length);

#endif
