/* The isolated points of an ideal, from its quotient ring. */
#ifndef PSOLVE_IDEAL_ISOLATED_H
#define PSOLVE_IDEAL_ISOLATED_H

#include "ideal/quotient.h"

/* Adds the isolated points to the empty classes, with the form as parameter. False after bad luck.
   The form must tell the points apart, and be generic unless they are finite and all simple. */
bool quotient_classes(classes_t *classes, const quotient_t *quotient, uint32_t *const *values,
                      nmod_t mod, const ulong *form, random_t *random);

/* The same in the basis's own field, for any form, if there are solutions and they are finite. True
   only if the form's minimal polynomial f has the degree of the ring. The ring is then that of the
   polynomials modulo f, so the classes are certain. */
bool quotient_classes_if_generated(classes_t *classes, const quotient_t *quotient,
                                   const ulong *form, random_t *random);

#endif
