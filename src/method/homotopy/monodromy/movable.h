/* Which right-hand sides a monodromy loop may change without wasting paths. An equation of the
   target is called movable if the system has no more roots when that equation gets another
   right-hand side. */
#ifndef PSOLVE_METHOD_HOMOTOPY_MONODROMY_MOVABLE_H
#define PSOLVE_METHOD_HOMOTOPY_MONODROMY_MOVABLE_H

#include "method/homotopy/monodromy/family.h"
#include "numeric/track.h"

/* A sample of this size detects an equation that loses a tenth of the roots, all but once in thirty
   times. */
enum { MOVABLE_SAMPLE = 32 };

/* Carries some roots of the target round a loop for each equation, and marks the equations that
   bring back the most. Returns the work in estimated nanoseconds. */
double movable_equations(bool *movable, const cplx *roots, slong count, const variations_t *family,
                         const track_options_t *options, random_t *random);

#endif
