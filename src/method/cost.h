/* Rough running times of path tracking and of eigenproblems, in nanoseconds, from sizes alone. They
 * only choose a route, never an answer. */
#ifndef PSOLVE_METHOD_COST_H
#define PSOLVE_METHOD_COST_H

#include "ideal/census.h"

/* The Bézout bound, rounded, and cut off where products with it could overflow. */
double cost_bezout_number(const system_t *system);

/* Tracking one path of a square system in doubles. */
double cost_of_path(const system_t *system);

/* Tracking as many as the Bézout bound. */
double cost_of_total_degree(const system_t *system);

/* One dense eigenproblem in doubles, real (one part) or complex (two). */
double cost_of_lapack(slong size, int parts);

/* The Gröbner-eigenvector route, for a system that has been counted. */
double cost_of_eigenvectors(const census_t *census);

#endif
