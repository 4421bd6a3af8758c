/* Building one matrix of F4: multiples of polynomials, and pivots for all that can be reduced. */
#ifndef PSOLVE_IDEAL_MATRIX_H
#define PSOLVE_IDEAL_MATRIX_H

#include "ideal/basis.h"

typedef struct {
    const basis_t *basis;
    table_t table;
    step_t step;
    uint32_t *order; /* once closed: the table's number for each column */
    uint64_t *factor;
} matrix_t;

void matrix_init(matrix_t *matrix, const basis_t *basis);
void matrix_clear(matrix_t *matrix);

/* Adds, as a row, factor times a polynomial with this support and the coefficients of `source`. */
void matrix_add_row(matrix_t *matrix, const uint64_t *factor, const support_t *support,
                    slong source);

/* Adds the multiple of a polynomial of the basis that leads with `lead`, as a pivot or a row. */
void matrix_add_multiple(matrix_t *matrix, const uint64_t *lead, slong source, bool pivot);

/* Symbolic preprocessing: adds the pivots, and numbers the columns from the largest monomial down.
   False if an exponent overflowed. */
bool matrix_close(matrix_t *matrix);

static inline const uint64_t *matrix_monomial(const matrix_t *matrix, slong column)
{
    return table_monomial(&matrix->table, matrix->order[column]);
}

/* Adds a pattern that takes over `columns`. */
void patterns_push(patterns_t *patterns, uint32_t *columns, slong length, slong source);
void patterns_clear(patterns_t *patterns);

/* Drops the rows that are not useful, and the pivots and columns that the rest never reach. */
void step_prune(step_t *step, const bool *useful);

#endif
