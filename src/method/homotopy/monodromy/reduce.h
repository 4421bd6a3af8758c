/* Conditioning a system before monodromy. Equations with the same terms may be nearly dependent,
   which costs doubles their digits at every root. Exact elimination among the equations removes
   that dependence. */
#ifndef PSOLVE_METHOD_HOMOTOPY_MONODROMY_REDUCE_H
#define PSOLVE_METHOD_HOMOTOPY_MONODROMY_REDUCE_H

#include "system/system.h"

/* Keeps the solutions. Does nothing, and is false, unless all equations have the same terms, many
   more than there are equations, the work is small, and they do turn out nearly dependent. */
bool reduce_like_equations(system_t *equations);

#endif
