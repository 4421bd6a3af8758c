/* Exact facts that no precision reveals: that a coordinate is zero, real, or a tie. Each follows
   from counting: once no more boxes could have the property than roots do have it, all of them do.
   The list of roots must be complete. All return false only with an error in the context. */
#ifndef PSOLVE_PROVE_CLASSIFY_H
#define PSOLVE_PROVE_CLASSIFY_H

#include "ideal/census.h"
#include "prove/roots.h"

/* Afterwards each of the first `variables` coordinates is flagged IS_ZERO, or its ball excludes
   zero. The census is sorted, or the solutions are finite. */
bool classify_zeros(roots_t *roots, slong variables, const census_t *census);

/* Afterwards this coordinate is flagged IS_REAL, or its ball misses the real axis. */
bool classify_real_values(roots_t *roots, slong variable, census_t *census);

/* Afterwards this coordinate is flagged IS_TIE if it equals the tie, or else its ball excludes it.
 */
bool classify_tie(roots_t *roots, slong variable, const fmpq_t tie, census_t *census);

#endif
