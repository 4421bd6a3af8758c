/* Cardinal, "Solving zero-dimensional polynomial systems: a practical method using Bezout
 * matrices". */
#ifndef PSOLVE_METHOD_BEZOUT_BEZOUT_H
#define PSOLVE_METHOD_BEZOUT_BEZOUT_H

#include "method/method.h"
#include "numeric/wide.h"

/* The size of the matrices: the product of the j d_j, for the degrees d_j in each variable. */
double bezoutian_size(const system_t *system);

/* Returns B(1), B(x_1), ..., B(x_n) for a square system with these coefficients, with rows for the
   monomials in x and columns for those in y. NULL after bad luck, or if B(1) is zero. */
nmod_mat_struct *bezoutian_matrices(const system_t *system, uint32_t *const *values, nmod_t mod,
                                    random_t *random);
void bezoutian_free(nmod_mat_struct *matrices, slong count);

/* Orders of the rows and of the columns that put a largest regular block first. */
typedef struct {
    slong rank, *rows, *columns;
} profile_t;

/* One round of the reduction: the ranks of B(1), and of the relations that its kernel gives. */
typedef struct {
    bool transposed; /* first */
    profile_t unit, relations;
} round_t;

typedef struct {
    round_t *rounds;
    slong length, capacity;
} reduction_t;

void reduction_clear(reduction_t *reduction);

/* Reduces the matrices until B(1) is square and regular, and adds the rounds to `record`. */
void reduce_modular(reduction_t *record, nmod_mat_struct *matrices, slong count);

/* The same rounds in wide numbers. False if a block seems singular. */
bool reduce_approx(wide_t *matrices, slong count, const reduction_t *record, int threads);

#endif
