/* Gaussian elimination on sparse rows modulo a prime, LANES rows at a time. F4, the resultant
   matrices and the census all use it. */
#ifndef PSOLVE_MODULAR_ECHELON_H
#define PSOLVE_MODULAR_ECHELON_H

#include "base/random.h"
#include "modular/row.h"

typedef struct {
    slong columns;
    nmod_t mod;
    row_t *pivots; /* by column; of length 0 where there is none */
    row_t *found;  /* the pivots that elimination has added, which the echelon owns */
    slong rank, capacity;
    uint64_t *block;
    uint32_t *left;
    const row_kernel_t *kernel;
} echelon_t;

void echelon_init(echelon_t *echelon, slong columns, nmod_t mod);
void echelon_clear(echelon_t *echelon);

/* Borrows a row whose first entry is its leftmost and is 1. Other rows may be in any order. */
static inline void echelon_set_pivot(echelon_t *echelon, row_t row)
{
    echelon->pivots[row.columns[0]] = row;
}

/* The remainders of the rows by the pivots, as a new array of owned rows. */
row_t *echelon_reduce(echelon_t *echelon, const row_t *rows, slong count);

/* Adds pivots until the rows reduce to zero. Unless `useful` is NULL, marks there a set of rows
   that would have been enough. */
void echelon_extend(echelon_t *echelon, const row_t *rows, slong count, bool *useful);

/* The same through random combinations of the rows, so that few reduce to zero in vain. It falls
   short with probability about 1/p. */
void echelon_extend_randomly(echelon_t *echelon, const row_t *rows, slong count, random_t *random);

/* Reduces the found pivots by each other, and sorts them from left to right. */
void echelon_finish(echelon_t *echelon);

#endif
