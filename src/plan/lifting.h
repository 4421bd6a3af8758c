/* Finds roots exactly: a method computes them modulo many primes, and those images are lifted to a
   rational univariate representation. */
#ifndef PSOLVE_PLAN_LIFTING_H
#define PSOLVE_PLAN_LIFTING_H

#include "method/method.h"
#include "prove/roots.h"

typedef struct lifting lifting_t;

/* Of lifting_new and the first image, for a census that has counted. */
double lifting_cost_of_start(const census_t *census);

/* The census has found the multiplicities. The simple roots are left out if they are all in the
   list already. */
lifting_t *lifting_new(const method_t *method, void *state, census_t *census, roots_t *roots);
void lifting_free(lifting_t *lifting);

/* Completes the list. */
work_status lifting_advance(lifting_t *lifting, account_t *account);

#endif
