/* Running a program on power series in several variables, one coefficient at a time, in balls. */
#ifndef PSOLVE_PROVE_CLUSTER_SERIES_H
#define PSOLVE_PROVE_CLUSTER_SERIES_H

#include "base/account.h"
#include "program/program.h"

/* The monomials up to a degree, by increasing degree. Number 0 is 1, and 1 + i is variable i. */
typedef struct {
    slong variables, order, count;
    slong *first;         /* by degree, up to order + 1 */
    slong *degree;        /* by monomial */
    slong *parent, *last; /* a monomial is its parent times its last variable */
    slong *products;      /* see jets_product */
} jets_t;

/* How many monomials there would be. */
double jets_count(slong variables, slong order);
void jets_init(jets_t *jets, slong variables, slong order);
void jets_clear(jets_t *jets);

/* The number of a product, or -1 if its degree is above the order. */
static inline slong jets_product(const jets_t *jets, slong a, slong b)
{
    return jets->products[a * jets->count + b];
}

/* Estimated nanoseconds for one product of complex balls, and its addition to a sum. */
double series_product_cost(slong precision);

typedef struct {
    const program_t *program;
    account_t *account; /* is charged for all work */
    slong precision;
    acb_ptr inner, outer; /* by summand of the program, its coefficient times its factor */
    slong coefficient_precision;
    acb_ptr *layers; /* by monomial, its coefficient in each slot */
    slong layer_count;
    acb_struct *left, *right; /* shallow copies, for dot products */
} series_t;

void series_init(series_t *series, const program_t *program, account_t *account);
void series_clear(series_t *series);
void series_set_precision(series_t *series, slong precision);

/* Sets the constant terms. Encloses the values, and the Jacobian unless that is NULL, on the box x.
   Returns false unless the box is free of poles. */
bool series_start(acb_ptr values, acb_mat_t jacobian, series_t *series, acb_srcptr x);

/* Given the coefficient of a monomial in each unknown, sets it in each slot, and in the values
   unless they are NULL. All earlier monomials must have been set. */
void series_extend(acb_ptr values, series_t *series, const jets_t *jets, slong monomial,
                   acb_srcptr x);

#endif
