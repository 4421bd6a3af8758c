/* The Bezout matrices of a square system and their reduction, which the files of that back end
 * share. From Cardinal, "Solving zero-dimensional polynomial systems: a practical method using
 * Bezout matrices". */
#ifndef PSOLVE_METHOD_BEZOUT_BEZOUT_H
#define PSOLVE_METHOD_BEZOUT_BEZOUT_H

#include "method/exhibit.h"
#include "method/method.h"
#include "numeric/wide.h"

/* The size of the matrices on Cardinal's grid: the product of the j d_j, for the degrees d_j in
 * each variable. */
double bezoutian_size(const system_t *system);

/* The largest such size at which they are interpolated. */
slong bezoutian_row_limit(const context_t *context);

/* False, with the size in the context's error, if the matrices would be too large. */
bool bezoutian_fits(const system_t *system, context_t *context);

/* Rows belong to monomials in x and columns to monomials in y, in rising lexicographic order. */
typedef enum { SIDE_ROWS, SIDE_COLUMNS } side_t;

/* One more than the highest exponent of a variable there. */
slong bezoutian_extent(const system_t *system, side_t side, slong variable);
void bezoutian_monomial(int *exponents, const system_t *system, side_t side, slong place);

/* Returns B(1), B(x_1), ..., B(x_n) for a square system with these coefficients, or NULL after bad
 * luck or if the work is cancelled. The context may be NULL. */
nmod_mat_struct *bezoutian_matrices(const system_t *system, uint32_t *const *values, nmod_t mod,
                                    random_t *random, const context_t *context);

/* The same for the system's own coefficients. */
nmod_mat_struct *bezoutian_matrices_at(const system_t *system, const field_t *field,
                                       random_t *random, const context_t *context);

/* Returns the exact entries of those matrices, one after another and by rows; or NULL. */
number_t *bezoutian_lift(const system_t *system, context_t *context);

/* Adds the matrix of multiplication by g, or by each unknown if g is NULL, for a square system with
   so many roots. False with an error in the context. */
bool bezout_add_companions(exhibit_t *exhibit, const system_t *system, slong roots, const poly_t *g,
                           context_t *context);

/* Orders of the rows and of the columns that put a largest regular block first. */
typedef struct {
    slong rank, *rows, *columns;
} profile_t;

/* One round of the reduction: the ranks of B(1), and of the relations that its kernel gives. */
typedef struct {
    bool transposed; /* first */
    profile_t unit, relations;
} reduction_round_t;

typedef struct {
    reduction_round_t *rounds;
    slong length, capacity;
} reduction_t;

void reduction_clear(reduction_t *reduction);

/* Reduces the matrices until B(1) is square and regular, and adds the rounds to `record`. */
void reduce_modular(reduction_t *record, nmod_mat_struct *matrices, slong count);

/* The same rounds in wide numbers. False if a block seems singular. */
bool reduce_approx(wide_t *matrices, slong count, const reduction_t *record, int threads);

#endif
