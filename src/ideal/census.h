/* The census: how many roots there are, and of which kinds, from Gröbner bases modulo random
   primes. Every figure is one on which two primes agree. It is taken in two stages, because most
   systems need only the first. */
#ifndef PSOLVE_IDEAL_CENSUS_H
#define PSOLVE_IDEAL_CENSUS_H

#include "ideal/quotient.h"

/* For the rare case that proven facts show two primes to have been unlucky in the same way. */
#define CENSUS_CONTRADICTED "the roots contradict their count modulo two primes; try another --seed"

typedef enum {
    CENSUS_OPEN,
    CENSUS_COUNTED,   /* the dimension and the total are known */
    CENSUS_STRATIFIED /* and the distinct roots, in strata by multiplicity */
} census_stage;

/* What one prime says. */
typedef struct {
    field_t field;
    random_t random;
    basis_t basis;
    strata_t strata;
    int stage; /* how far it has got; -1 if it gave up */
    uint64_t verdict;
    slong dimension, total;
} ballot_t;

typedef struct {
    const system_t *system;
    context_t *context;
    bool record; /* whether the winning basis should have a trace; set before counting */
    census_stage stage;
    slong dimension;
    slong total;    /* isolated roots, with multiplicity */
    slong distinct; /* once sorted */
    ballot_t *ballots, *winner;
    slong length, capacity;
    double budget;
    int goal;
} census_t;

/* Does no work yet. No equation may be zero. */
void census_init(census_t *census, const system_t *system, context_t *context);
void census_clear(census_t *census);

/* Finds the dimension and the total. With a budget other than 0, gives up after that much work on
   one basis, and may be called again. False then, or with an error in the context. */
bool census_count(census_t *census, double budget);

/* Finds the distinct roots, and the winner's strata. */
bool census_stratify(census_t *census);

/* The rest needs a sorted census. */

/* The isolated roots where a variable is zero. */
slong census_zeros(const census_t *census, slong variable);

/* The isolated roots where a polynomial is zero; -1 if no primes agree with the census. */
slong census_vanishing(census_t *census, const poly_t *g);

/* The different numbers among the values of a variable at the isolated roots, and their complex
   conjugates; 0 if no other prime agrees with the census. */
slong census_values(census_t *census, slong variable);

/* The strata in another field, from a new basis. False after bad luck. */
bool census_strata_at(strata_t *strata, const census_t *census, const field_t *field,
                      const ulong *form, random_t *random);

/* Whether strata have the sizes and multiplicities that the census found. */
bool census_matches(const census_t *census, const strata_t *strata);

#endif
