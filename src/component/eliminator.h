/* The state and the steps of elimination on one irreducible component, whose prime ideal is not yet
   known. A generic point of the component, modulo a prime, tells which polynomials belong to that
   ideal. So no case is ever split. */
#ifndef PSOLVE_COMPONENT_ELIMINATOR_H
#define PSOLVE_COMPONENT_ELIMINATOR_H

#include "base/account.h"
#include "component/lazy_point.h"
#include "base/context.h"

/* The polynomials that have been factored. Another point, or a longer slice, meets many of them
   again. All zeros is none. */
typedef struct {
    polys_t products;
    polys_t *factors; /* by product */
    slong capacity;
    double size;
} memo_t;

void memo_clear(memo_t *memo, const space_t *space);

typedef struct {
    const space_t *space;
    const context_t *context;
    memo_t *memo;
    const bool *fixed; /* by name: the parameters and the free unknowns */
    lazy_point_t *point;
    bool has_unit;
    account_t account;
    /* WORK_DONE while all is well. After WORK_PAUSED, for lack of time, WORK_EXHAUSTED, for an
       unlucky prime, or WORK_FAILED, on cancellation, results mean nothing. */
    work_status status;
} eliminator_t;

/* Whether a variable is the spare one, or an unknown that is not free. */
static inline bool eliminator_is_bound(const eliminator_t *eliminator, slong variable)
{
    const space_t *space = eliminator->space;
    return variable == space->spare || (variable < space->unknowns && !eliminator->fixed[variable]);
}

/* Pays for so many nanoseconds. False if the status is not WORK_DONE. */
bool eliminator_pays(eliminator_t *eliminator, double cost);

/* About the words that a polynomial takes. */
double eliminator_size(const fmpz_mpoly_t f);

static inline bool eliminator_vanishes(const eliminator_t *eliminator, const fmpz_mpoly_t f)
{
    return lazy_point_vanishes(eliminator->point, f, eliminator->space);
}

/* Includes the irreducible factors of f that vanish, of which there is one unless f is zero. */
void eliminator_include_factors(polys_t *list, eliminator_t *eliminator, const fmpz_mpoly_t f);

/* Replaces f with such a factor, of the least degree in a variable that it has. */
void eliminator_keep_factor(fmpz_mpoly_t f, eliminator_t *eliminator, slong variable);

/* f = a f - b v^shift g, where a and b are first divided by what they have in common. */
void eliminator_cancel(fmpz_mpoly_t f, eliminator_t *eliminator, const fmpz_mpoly_t a,
                       const fmpz_mpoly_t b, const fmpz_mpoly_t g, slong variable, slong shift);

/* Replaces f with its pseudo-remainder by g in a variable. */
void eliminator_reduce(fmpz_mpoly_t f, eliminator_t *eliminator, const fmpz_mpoly_t g,
                       slong variable);

#endif
