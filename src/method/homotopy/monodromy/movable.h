/* An equation of the target is tame if another right-hand side there brings no further roots. Loops
   that change only such sides waste no path. */
#ifndef PSOLVE_METHOD_HOMOTOPY_MONODROMY_MOVABLE_H
#define PSOLVE_METHOD_HOMOTOPY_MONODROMY_MOVABLE_H

#include "method/homotopy/monodromy/family.h"
#include "numeric/track.h"

/* So many roots tell an equation that loses a tenth of them, all but once in thirty times. */
enum { MOVABLE_SAMPLE = 32 };

/* Carries some roots of the target round a loop for each equation, and marks the equations that
   bring back the most. Returns the work in estimated nanoseconds. */
double movable_equations(bool *movable, const cplx *roots, slong count, const variations_t *family,
                         const track_options_t *options, random_t *random);

#endif
