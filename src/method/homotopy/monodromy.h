/* The roots of sums of fractions, by monodromy on the model's own graph. */
#ifndef PSOLVE_METHOD_HOMOTOPY_MONODROMY_H
#define PSOLVE_METHOD_HOMOTOPY_MONODROMY_H

#include "method/finder.h"

/* It applies to square models with a fraction. It has no bound: only the sink can end it. */
extern const finder_t FINDER_MONODROMY;

#endif
