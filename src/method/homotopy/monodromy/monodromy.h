/* Roots by monodromy on the model's own graph. */
#ifndef PSOLVE_METHOD_HOMOTOPY_MONODROMY_MONODROMY_H
#define PSOLVE_METHOD_HOMOTOPY_MONODROMY_MONODROMY_H

#include "method/finder.h"

/* It applies to square models. It has no bound: the sink ends it, or else a trace test. */
extern const finder_t FINDER_MONODROMY;

#endif
