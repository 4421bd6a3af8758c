/* The columns of Macaulay's matrix: all monomials up to a degree, in falling graded reverse
   lexicographic order. Those up to a lower degree are the last ones, so the matrices of all lower
   degrees have the same numbers for their columns. */
#ifndef PSOLVE_METHOD_GCP_COLUMNS_H
#define PSOLVE_METHOD_GCP_COLUMNS_H

#include "system/system.h"

typedef struct {
    slong variables, degree, count;
    slong *first;       /* by degree, its first column */
    uint32_t *products; /* see columns_product */
} gcp_columns_t;

void columns_init(gcp_columns_t *columns, slong variables, slong degree);
void columns_clear(gcp_columns_t *columns);

/* The column of x_j times the monomial of column c, which is not of the highest degree. */
static inline uint32_t columns_product(const gcp_columns_t *columns, slong j, slong c)
{
    return columns->products[j * columns->count + c];
}

/* One past the last column of this degree. */
static inline slong columns_end(const gcp_columns_t *columns, slong degree)
{
    return degree > 0 ? columns->first[degree - 1] : columns->count;
}

slong columns_of_term(const gcp_columns_t *columns, const poly_t *f, slong term);

#endif
