/* The triangular system of McNaughton's method of subresultants, in exact numbers, for display. */
#ifndef PSOLVE_METHOD_SUBRESULTANT_SUBRESULTANT_H
#define PSOLVE_METHOD_SUBRESULTANT_SUBRESULTANT_H

#include "base/context.h"
#include "system/system.h"

/* Initialises `triangular` with the system of Definition 4, in the given order of unknowns and
   equations. Each member is scaled to integer coefficients with a positive leading one.

   Member i is R_{x_i,1} of the first two equations of its level that hold x_i, and the last member
   is the last resultant. If one of the two is linear in x_i, or only one equation holds x_i, that
   equation is the member. If R_{x_i,1} is identically zero, it is the first higher subresultant
   that holds x_i, or else the lower of the two equations.

   False, with `triangular` empty and an error in the context, if the system is not square, a
   resultant vanishes identically, or the result would be too large. */
bool subresultant_triangular(system_t *triangular, const system_t *system, context_t *context);

#endif
