/* Products of a sparse matrix with vectors, modulo a prime. */
#ifndef PSOLVE_MODULAR_MATVEC_H
#define PSOLVE_MODULAR_MATVEC_H

#include "modular/field.h"
#include "modular/row.h"

/* Rows prepared for many products with vectors. They borrow the rows. */
typedef struct {
    const row_t *rows;
    uint32_t **dense; /* a copy of each row that is full enough, else NULL */
    slong count, stride;
    nmod_t mod;
    const row_kernel_t *kernel;
} matvec_t;

void matvec_init(matvec_t *matrix, const row_t *rows, slong count, slong columns, nmod_t mod);
void matvec_clear(matvec_t *matrix);

/* `in` has `stride` entries, padded with zeros. */
void matvec_apply(uint32_t *out, const matvec_t *matrix, const uint32_t *in);

/* The first `columns` columns as a new array of owned rows. */
row_t *row_vec_transpose(const row_t *rows, slong count, slong columns);

#endif
