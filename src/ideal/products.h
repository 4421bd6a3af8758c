/* A memory of the products of monomials that a matrix of F4 has looked up.

   The polynomials of a basis have most of their monomials in common, and a few factors make most of
   the rows. So each monomial of the basis has a label, and each busy factor an array from labels to
   numbers in the matrix's table, which is several times quicker to read than the table is. */
#ifndef PSOLVE_IDEAL_PRODUCTS_H
#define PSOLVE_IDEAL_PRODUCTS_H

#include "ideal/basis.h"

typedef struct {
    slong uses;        /* products asked for */
    uint32_t *numbers; /* by label, from 1; 0 if it is not known; NULL until the factor is busy */
} multiples_t;

typedef struct {
    monomial_table_t factors;
    multiples_t *multiples; /* by factor */
    slong labels, capacity;
} product_cache_t;

/* For supports whose labels are below `labels`. All zeros may be cleared too. */
void products_init(product_cache_t *products, const ring_t *ring, slong labels);
void products_clear(product_cache_t *products);

/* Does what table_add_products does, always with the same table. */
void products_add(uint32_t *numbers, product_cache_t *products, monomial_table_t *table,
                  const uint64_t *factor, const support_t *support);

#endif
