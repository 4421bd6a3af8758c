/* Sylvester-type matrices for k + 1 equations in the first k variables. Row and column r belong to
   the same monomial, and the row is the multiple of one equation that puts a chosen term there. */
#ifndef PSOLVE_METHOD_RESULTANT_MATRIX_H
#define PSOLVE_METHOD_RESULTANT_MATRIX_H

#include "base/context.h"
#include "ideal/basis.h"

/* Past this size, the dense eliminations take hours. */
enum { MOST_ROWS = 5000 };

typedef struct {
    slong size;
    int *
        monomials; /* the k exponents of each column; the rows' multipliers have no common factor */
    patterns_t rows;   /* the source is the equation; terms that differ only in the other variables
                          share a column */
    patterns_t spares; /* all multiples of the equations that fit the columns */
} resultant_t;

void resultant_clear(resultant_t *matrix);

/* The matrix of Canny and Emiris, from a mixed subdivision, with only the rows that the first one
   reaches (Canny and Pedersen). The last equation gets as few rows as it can: its mixed volume.
   If `last_on_diagonal`, each of those rows has that equation's last term on the diagonal.
   Always initialises the matrix; false if it would have more than `limit` rows, if the sum of the
   Newton polytopes is flat, or if the work is cancelled. */
bool resultant_init_sparse(resultant_t *matrix, const system_t *system, bool last_on_diagonal,
                           slong limit, random_t *random, const context_t *context);

/* Macaulay's matrix, for a system that is homogenised by one more variable x_k. Equation i has the
   term x_i^degrees[i], the last one a constant term. Sets reduced[r] if only one such power divides
   the monomial of row r. */
void resultant_init_macaulay(resultant_t *matrix, bool *reduced, const system_t *system,
                             const slong *degrees);
double macaulay_size(const slong *degrees, slong equations);

/* The most rows that a dense matrix may have. */
slong resultant_row_limit(const context_t *context);

#endif
