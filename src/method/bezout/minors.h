/* The Bezout matrices of a square system on the monomials that occur in them, from an expansion of
   the determinants by minors. */
#ifndef PSOLVE_METHOD_BEZOUT_MINORS_H
#define PSOLVE_METHOD_BEZOUT_MINORS_H

#include "base/context.h"
#include "numeric/wide.h"
#include "system/system.h"

/* Adds the product of one coefficient of the system with a run of values to as many others. */
typedef struct {
    slong equation, term; /* equation -1 stands for the coefficient 1 */
    bool negated;
    slong first, length;
} minors_step_t;

/* A record of the expansion, which can be repeated in any ring. Values are the coefficients of the
   minors. Value 0 receives the terms that cancel, and value 1 is the empty minor, 1. */
typedef struct {
    slong count, rows, columns; /* of the matrices */
    minors_step_t *steps;
    slong step_count, step_capacity;
    uint32_t *targets; /* for each step in turn, the values that it adds to */
    slong target_count, target_capacity;
    slong value_count, entry_count; /* the last values are the entries of the matrices */
    slong *places;                  /* of each entry: (matrix * rows + row) * columns + column */
} minors_t;

typedef struct {
    const system_t *system;
    const slong *order; /* the unknowns, in the order in which they are replaced by their copies */
    bool generic;       /* for any coefficients on these supports, and not only the system's */
    double most_products;
    context_t *context;
} minors_request_t;

/* False if it would take more products than allowed, or if the work is cancelled. It is initialised
   in any case. */
bool minors_init(minors_t *minors, const minors_request_t *request);
void minors_clear(minors_t *minors);

/* The rows or the columns that the matrices would have, at a small part of the cost; or -1 where
   minors_init would be false. Adds to the count of products. */
slong minors_count_lines(const minors_request_t *request, bool columns, double *products);

/* Returns B(1), B(x_1), ..., B(x_n) for these coefficients, by equation and term. */
nmod_mat_struct *minors_modular(const minors_t *minors, uint32_t *const *coefficients, nmod_t mod);

/* Returns them for the system's coefficients, up to a common factor. Each entry is computed exactly
   and then rounded. */
wide_t *minors_approx(const minors_t *minors, const system_t *system, int words,
                      const context_t *context);

/* order.c: sets an order of the unknowns that makes the matrices small. Returns bezout_work for it,
   with the size; or infinity if no order that was tried could be expanded. */
double bezout_choose_order(slong *order, slong *rows, slong *columns, const system_t *system,
                           context_t *context);

/* A bound on the products in the first round of the reduction, up to a small factor. */
static inline double bezout_work(slong count, slong rows, slong columns)
{
    return (double)count * (double)rows * (double)columns * (double)FLINT_MIN(rows, columns);
}

#endif
