/* The finder that collects roots by monodromy: it carries known roots round loops in the space of
   coefficients, from which they return as other roots. It evaluates the model's expressions as they
   are written, so fractions need not be cleared. */
#ifndef PSOLVE_METHOD_HOMOTOPY_MONODROMY_MONODROMY_H
#define PSOLVE_METHOD_HOMOTOPY_MONODROMY_MONODROMY_H

#include "method/finder.h"

/* It applies to square models. It has no bound: the sink ends it, or else a trace test. */
extern const finder_t FINDER_MONODROMY;

#endif
