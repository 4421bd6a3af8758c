/* The exact route of a back end: its images modulo primes, lifted to a univariate representation.
 */
#ifndef PSOLVE_PLAN_LIFTING_H
#define PSOLVE_PLAN_LIFTING_H

#include "method/method.h"
#include "prove/roots.h"

typedef struct exact exact_t;

/* Of exact_new and the first image, for a census that has counted. */
double exact_cost_of_start(const census_t *census);

/* The census is classified. The simple roots are left out if they are all in the list already. */
exact_t *exact_new(const method_t *method, void *state, census_t *census, roots_t *roots);
void exact_free(exact_t *exact);

/* Completes the list. */
work_status exact_advance(exact_t *exact, account_t *account);

#endif
