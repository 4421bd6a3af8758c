/* A characteristic set of one component (Ritt; Wu, "Basic principles of mechanical theorem proving
   in elementary geometries", 1986): an equation for each bound variable, in that and earlier ones,
   whose leading coefficient does not vanish on the component. */
#ifndef PSOLVE_COMPONENT_CHARSET_H
#define PSOLVE_COMPONENT_CHARSET_H

#include "component/eliminator.h"

/* All zeros is an empty one. */
typedef struct {
    polys_t equations;
    slong *solves, capacity;
} charset_t;

void charset_clear(charset_t *charset, const space_t *space);
void charset_push(charset_t *charset, const fmpz_mpoly_t f, slong variable, const space_t *space);

static inline slong charset_degree(const charset_t *charset, slong k, const space_t *space)
{
    return space_degree(charset->equations.items + k, charset->solves[k], space);
}

/* Fills an empty set from equations that the eliminator's point solves, and is isolated in. Unless
   `delays` is NULL, a variable is eliminated only after all that have a smaller delay. */
void charset_eliminate(charset_t *charset, eliminator_t *eliminator, const polys_t *equations,
                       const int *delays);

/* prime.c: drops the other components that the set describes. Afterwards the unknown of a linear
   equation occurs in no other. */
void charset_make_prime(charset_t *charset, eliminator_t *eliminator);

#endif
