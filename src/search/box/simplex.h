/* Bounds on the unknowns of linear constraints with ranges, by the dual simplex method with long
   steps (Kostina, "The long step rule in the bounded-variable dual simplex method", 2002). It only
   proposes multipliers, and each bound is proven from those, as in Neumaier and Shcherbina, "Safe
   bounds in linear and mixed-integer linear programming" (2004). */
#ifndef PSOLVE_SEARCH_BOX_SIMPLEX_H
#define PSOLVE_SEARCH_BOX_SIMPLEX_H

#include "interval/interval.h"
#include "search/box/dense.h"

typedef struct {
    double ratio, room;
    slong column;
} breakpoint_t;

/* Variable columns + i is row i of the matrix times the first `columns` variables. The caller sets
   the sizes, the matrix and the ranges, within these limits: the columns' ranges lie in [-1, 1],
   the rows' in [-2, 2], and the absolute values in a row add up to at most 2. */
typedef struct {
    slong rows, columns, length; /* length is dense_length(columns) */
    double *matrix;
    interval_t *ranges;
    slong work; /* nanoseconds so far */

    const dense_kernel_t *kernel;
    double *tableau;         /* the basic variables, and then the objective, in the others */
    slong *basic, *nonbasic; /* by row and by column of the tableau */
    double *levels, *corner; /* their values */
    double *combination;     /* by column */
    interval_t *reached;     /* by column: the hull of the feasible points that were met */
    breakpoint_t *breakpoints;
} dual_simplex_t;

void simplex_init(dual_simplex_t *simplex, slong most_rows, slong most_columns);
void simplex_clear(dual_simplex_t *simplex);

/* Narrows the ranges of the first `count` columns. False if the constraints have no solution. */
bool simplex_narrow(dual_simplex_t *simplex, slong count);

#endif
