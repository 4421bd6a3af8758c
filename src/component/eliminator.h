/* Arithmetic on the polynomials of one prime ideal that is not yet known. A generic point of its
   component, modulo a prime, tells which polynomials belong to it. So no case is ever split. */
#ifndef PSOLVE_COMPONENT_ELIMINATOR_H
#define PSOLVE_COMPONENT_ELIMINATOR_H

#include "base/account.h"
#include "component/lazy_point.h"

/* The polynomials that have been factored. Another point, or a longer turn, meets many of them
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
    memo_t *memo;
    const bool *fixed; /* by name: the parameters and the free unknowns */
    scout_t *point;
    bool has_unit;
    account_t account;
    /* WORK_DONE while all is well. After WORK_PAUSED, for lack of time, or WORK_EXHAUSTED, for an
       unlucky prime, results mean nothing. */
    work_status status;
} guide_t;

/* Whether a variable is the spare one, or an unknown that is not free. */
static inline bool guide_is_bound(const guide_t *guide, slong variable)
{
    const space_t *space = guide->space;
    return variable == space->spare || (variable < space->unknowns && !guide->fixed[variable]);
}

/* Pays for so many nanoseconds. False if the status is not WORK_DONE. */
bool guide_pays(guide_t *guide, double cost);

/* About the words that a polynomial takes. */
double guide_size(const fmpz_mpoly_t f);

static inline bool guide_vanishes(const guide_t *guide, const fmpz_mpoly_t f)
{
    return scout_vanishes(guide->point, f, guide->space);
}

/* Includes the irreducible factors of f that vanish, of which there is one unless f is zero. */
void guide_include_factors(polys_t *list, guide_t *guide, const fmpz_mpoly_t f);

/* Replaces f with such a factor, of the least degree in a variable that it has. */
void guide_keep_factor(fmpz_mpoly_t f, guide_t *guide, slong variable);

/* f = a f - b v^shift g, where a and b are first divided by what they have in common. */
void guide_cancel(fmpz_mpoly_t f, guide_t *guide, const fmpz_mpoly_t a, const fmpz_mpoly_t b,
                  const fmpz_mpoly_t g, slong variable, slong shift);

/* Replaces f with its pseudo-remainder by g in a variable. */
void guide_reduce(fmpz_mpoly_t f, guide_t *guide, const fmpz_mpoly_t g, slong variable);

#endif
