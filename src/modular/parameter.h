/* Changing the parameter of a univariate representation. */
#ifndef PSOLVE_MODULAR_PARAMETER_H
#define PSOLVE_MODULAR_PARAMETER_H

#include "modular/points.h"

/* Changes the parameter to t = the sum of form[j] x[j]. Equal points become one. False if the form
   fails to tell points apart, or by bad luck; the points are then as before. */
bool points_reparametrise(points_t *points, const ulong *form, random_t *random);

/* How many values the form takes at the points, of which there are some. Fewer after bad luck. */
slong points_count_values(const points_t *points, const ulong *form, random_t *random);

#endif
