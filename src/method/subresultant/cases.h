/* Splits a system into cases modulo a prime, and makes each triangular by subresultants. */
#ifndef PSOLVE_METHOD_SUBRESULTANT_CASES_H
#define PSOLVE_METHOD_SUBRESULTANT_CASES_H

#include "base/context.h"
#include "method/subresultant/substitute.h"

typedef struct case_level case_level_t;

/* An equation of a case. If it divides a resultant, that of the pivot of `origin` and `parent`. */
typedef struct case_equation {
    const nmod_mpoly_struct *poly;
    const case_level_t *origin;
    const struct case_equation *parent;
} case_equation_t;

/* A column of Definition 4. */
struct case_level {
    case_level_t *above; /* the level of the unknown that was eliminated before, or NULL */
    slong variable, length;
    case_equation_t *equations; /* those that hold the variable, with the pivot first */
    nmod_mpoly_t first;         /* R_{x,1} of the first two; zero if it is not formed */
    slong highest;              /* what back_substitute last returned */
};

typedef struct case_search case_search_t;

struct case_search {
    const nmod_mpoly_ctx_struct *ring;
    const context_t *context;
    random_t *random;
    uint64_t order;   /* 0 for the order of least estimated size; others disturb the estimates */
    bool cleans;      /* it divides extraneous factors out of resultants */
    bool mixes;       /* it pairs the pivot with random sums, so that few resultants vanish */
    slong detours;    /* how often, on the way to one case, a leading coefficient may be zero */
    double allowance; /* of counted work, in about nanoseconds */
    bool is_partial;  /* a case was left out, for its cost */
    bool is_done;     /* `found` may set this, to end the search */

    /* A case has the same name at all but unlucky primes. Unless `wanted` is NULL, only the cases
       with those names are entered. */
    const uint64_t *wanted;
    slong wanted_length;
    uint64_t *path; /* the names of the present case and of those that it is part of */
    slong depth, capacity;

    /* Gets the solutions of a triangular system, its last level, and the number of roots of its
       last polynomial. It may change the points. */
    void (*found)(case_search_t *search, points_t *points, const case_level_t *last,
                  slong candidates);
    void *owner;
};

/* Finds solutions of the equations. It may miss an isolated one whose projection lies on that of an
   infinite set, so the caller must count them. */
void cases_search(case_search_t *search, const nmod_mpoly_struct *equations, slong length,
                  uint64_t name);

/* Whether a case of this name is entered. */
bool cases_wants(const case_search_t *search, uint64_t name);

#endif
