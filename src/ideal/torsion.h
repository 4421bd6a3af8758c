/* Finds the isolated roots of a system that also has curves of solutions, modulo a prime. */
#ifndef PSOLVE_IDEAL_TORSION_H
#define PSOLVE_IDEAL_TORSION_H

#include "ideal/quotient.h"

/* Adds the isolated roots to the empty classes, given the normal forms of a quotient whose
 * solutions are infinite. False after bad luck. */
bool torsion_classes(classes_t *classes, const quotient_t *quotient, const row_t *forms, nmod_t mod,
                     random_t *random);

#endif
