/* Tests on the Taylor coefficients of functions of a few variables about 0. */
#ifndef PSOLVE_SEARCH_FORMS_H
#define PSOLVE_SEARCH_FORMS_H

#include "interval/interval.h"

enum { FORMS_MOST_VARIABLES = 4 };

typedef struct {
    int exponents[FORMS_MOST_VARIABLES], degree;
    slong parent, variable; /* it is that earlier monomial times this variable */
} form_monomial_t;

/* All monomials up to a degree, by increasing degree. */
typedef struct {
    form_monomial_t *items;
    slong variables, length, capacity;
} form_basis_t;

void form_basis_init(form_basis_t *basis, slong variables, slong degree);
void form_basis_clear(form_basis_t *basis);

/* A function that is a sum of coefficients times the monomials of a basis. Each coefficient may
   vary within its interval, and those of degree below the order are exactly zero. */
typedef struct {
    const interval_t *coefficients;
    slong order;
    double margin;
} form_series_t;

/* True only if at each t with 0 < |t| <= radius, in the maximum norm, some function exceeds
   margin |t|^order in size. */
bool forms_exclude_zeros(const form_series_t *series, slong count, const form_basis_t *basis,
                         double radius);

/* True only if the terms of lowest order, of as many functions as variables, have no common complex
   zero but 0. */
bool forms_are_coprime(const form_series_t *series, const form_basis_t *basis);

#endif
