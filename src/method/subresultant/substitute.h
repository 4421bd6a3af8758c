/* From the triangular system to the roots, modulo a prime: McNaughton's Algorithms 7 and 8. */
#ifndef PSOLVE_METHOD_SUBRESULTANT_SUBSTITUTE_H
#define PSOLVE_METHOD_SUBRESULTANT_SUBSTITUTE_H

#include "method/subresultant/triangle.h"

/* One polynomial gave the value of a variable at some candidates. */
typedef struct {
    slong variable;
    slong index; /* it was R_{x,index}, or an equation of the level if this is 0 */
    slong candidates;
} substitution_step_t;

/* The way that back-substitution went. All zeros is the empty route. */
typedef struct {
    slong candidates; /* the distinct roots of the last polynomial */
    substitution_step_t *steps;
    slong length, capacity;
} substitution_log_t;

void substitution_log_clear(substitution_log_t *route);

/* Algorithm 7. Sets `points`, which is initialised, to one point above each root of the last
   polynomial, with the last variable as parameter. A root is left out if the levels allow no point
   above it, or several; so solutions that share their last coordinate are missed. */
void back_substitute(points_t *points, substitution_log_t *route, const triangle_t *triangle);

/* Algorithm 8. Keeps the points at which the system vanishes: exactly, so there is no epsilon. */
static inline void choose_solutions(points_t *points, const system_t *system, const field_t *field)
{
    points_keep_solutions(points, system, field);
}

#endif
