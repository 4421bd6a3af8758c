/* Rough points near multiple roots, which wait for the time to be proven as clusters. */
#ifndef PSOLVE_PROVE_ROUGH_H
#define PSOLVE_PROVE_ROUGH_H

#include "base/account.h"
#include "numeric/candidates.h"
#include "prove/roots.h"

typedef struct {
    acb_ptr precise;
    cplx *point;
    double budget; /* for its next try */
} rough_point_t;

/* All zeros is empty. */
typedef struct {
    slong unknowns;
    rough_point_t *items;
    slong length, capacity;
    slong proven; /* roots that have come of them, with a pair as two */
} rough_t;

void rough_clear(rough_t *rough);

/* Keeps candidates that have a coordinate for each unknown, but for those that a root accounts for.
 */
void rough_add(rough_t *rough, const roots_t *roots, const candidates_t *candidates);

/* Keeps them all, since they are known to be near other roots than the proven ones. */
void rough_add_new(rough_t *rough, const roots_t *roots, const candidates_t *candidates);

/* The budget of the next try; INFINITY if there is no point. */
double rough_next_cost(const rough_t *rough);
bool rough_has_untried(const rough_t *rough);

/* Tries points until the account is spent, none is left, or the roots are as many as `distinct`.
   `highest` is the highest multiplicity. */
void rough_prove(rough_t *rough, roots_t *roots, slong distinct, slong highest, account_t *account);

#endif
