/* Expressions compiled to a straight-line program for their values and their Jacobian.

   Slot 0 holds the constant 1, and the next ones the unknowns. Each later slot is one operation on
   earlier ones: a product, an inverse, or a sum of coefficients times slots. Each output is such a
   sum too. Derivatives are compiled to the same operations, so an arithmetic needs only those
   three.

   The functions of a model as it was written are a fourth, and their derivatives a fifth,
   which only balls and MPC have. */
#ifndef PSOLVE_PROGRAM_PROGRAM_H
#define PSOLVE_PROGRAM_PROGRAM_H

#include "model/graph.h"

#include <mpc.h>

typedef enum {
    OPERATION_PRODUCT,
    OPERATION_INVERSE,
    OPERATION_SUM,
    OPERATION_FUNCTION,
    OPERATION_SLOPE
} operation_kind;

/* The product of slots left and right, one over slot left, or the sum of the inner summands from
   left to right - 1; or function number `right`, or its derivative, at slot left. */
typedef struct {
    operation_kind kind;
    int32_t left, right;
} operation_t;

/* factor times a coefficient times a slot */
typedef struct {
    int32_t slot, coefficient, factor;
} summand_t;

/* Outputs 0 to m - 1 are the values; output m + i n + j is the derivative of f_i by variable j. */
typedef struct {
    slong variables; /* n: slots 1 to n */
    slong inputs;    /* the variables, and then unknowns that are held fixed */
    slong *unknown;  /* by input, its number in the graph */
    slong equations, outputs;
    slong slots,
        value_slots; /* the values need only the first value_slots, and all inverses are there */
    operation_t *operations; /* by slot */
    summand_t *inner;
    slong inner_length;
    slong *start;        /* output k is summands start[k] to start[k + 1] - 1 */
    summand_t *summands; /* for t < terms, summand t is term t of the expressions */
    slong terms;
    /* Borrowed. The first `terms` are those of the expressions themselves, and every output is
       linear in them. The others belong to inner nodes. */
    const number_t **coefficients;
    slong coefficient_count;
    /* NULL, or by coefficient: the constant that it only stands in for, if any. */
    const constant_t **constants;
    function_t *functions;
    slong function_count;
} program_t;

/* The variables are all the unknowns. For polynomials in those, the graph may be NULL. The program
   must not outlive the expressions or the graph. */
void program_init(program_t *program, const graph_t *graph, const system_t *expressions);
void program_init_values(program_t *program, const graph_t *graph, const system_t *expressions);

/* For some of the expressions, and as many unknowns as variables. Other unknowns that occur are
   held fixed. */
void program_init_block(program_t *program, const graph_t *graph, const system_t *expressions,
                        const slong *rows, const slong *unknowns, slong size);
void program_clear(program_t *program);

/* The work of one run with the Jacobian, in multiplications. */
slong program_cost(const program_t *program);

/* The true value of a coefficient. */
void program_coefficient_acb(acb_t value, const program_t *program, slong t, slong precision);

/* Encloses the values, and the Jacobian unless that is NULL, for all points of the box x, which has
   a ball for each input. Near a pole they are not finite. */
void program_evaluate_acb(acb_ptr values, acb_mat_t jacobian, const program_t *program,
                          acb_srcptr x, slong precision);

/* These enclose expressions that name constant nodes only. */
void expression_constant_acb(acb_t value, const graph_t *graph, const poly_t *f, slong precision);
void expression_constants_acb(acb_ptr values, const graph_t *graph, const system_t *expressions,
                              slong precision);

/* The exact values, with stand-ins for constants; false at a pole or a function. */
bool program_evaluate_exactly(number_t *values, const program_t *program, const number_t *x);

/* Approximates all outputs in MPC's floating point. `slots` has one number for each slot, with the
   inputs in place. */
void program_approx_mpc(mpc_ptr outputs, mpc_ptr slots, const program_t *program,
                        mpc_srcptr coefficients);

/* z += sign a b, where z is neither. Unlike mpc_fma it rounds each real product, which is several
   times quicker. */
void mpc_approx_addmul(mpc_ptr z, mpc_srcptr a, mpc_srcptr b, int sign, mpfr_ptr scratch);

void mpc_set_midpoint(mpc_ptr z, const acb_t ball);

mpc_ptr mpc_vec_init(slong length, slong precision);
void mpc_vec_clear(mpc_ptr vector, slong length);

#endif
