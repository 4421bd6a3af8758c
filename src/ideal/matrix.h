/* Building one matrix of F4: multiples of polynomials, and pivots for all that can be reduced. */
#ifndef PSOLVE_IDEAL_MATRIX_H
#define PSOLVE_IDEAL_MATRIX_H

#include "base/account.h"
#include "ideal/products.h"

/* Nanoseconds to look up an entry, and to find a pivot and a place in the order for a column. */
enum { MATRIX_ENTRY_COST = 7, MATRIX_COLUMN_COST = 200 };

typedef struct {
    const basis_t *basis;
    monomial_table_t table;
    product_cache_t products;
    step_t step;
    uint32_t *order; /* once closed: the table's number for each column */
    uint64_t *factor;
    slong entries;
    slong given, searched; /* monomials before the search for pivots, and those that it has seen */
    bool *has_pivot;       /* for the given ones; NULL before the search */
} matrix_t;

void matrix_init(matrix_t *matrix, const basis_t *basis);
void matrix_clear(matrix_t *matrix); /* leaves all zeros, which may be cleared again */

/* The estimated nanoseconds spent on building the matrix so far. */
double matrix_cost(const matrix_t *matrix);

/* Adds, as a row, factor times a polynomial with this support and the coefficients of `source`. */
void matrix_add_row(matrix_t *matrix, const uint64_t *factor, const support_t *support,
                    slong source);

/* Adds the multiple of a polynomial of the basis that leads with `lead`, as a pivot or a row. */
void matrix_add_multiple(matrix_t *matrix, const uint64_t *lead, slong source, bool pivot);

/* Symbolic preprocessing, after the last row. False if it has paused. */
bool matrix_add_pivots(matrix_t *matrix, account_t *account);

/* Adds the pivots that are still missing, and numbers the columns from the largest monomial down.
   False if an exponent overflowed. */
bool matrix_close(matrix_t *matrix);

static inline const uint64_t *matrix_monomial(const matrix_t *matrix, slong column)
{
    return table_monomial(&matrix->table, matrix->order[column]);
}

#endif
