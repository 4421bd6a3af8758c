/* McNaughton's triangular systems, modulo a prime. */
#ifndef PSOLVE_METHOD_SUBRESULTANT_TRIANGLE_H
#define PSOLVE_METHOD_SUBRESULTANT_TRIANGLE_H

#include "modular/points.h"

#include <flint/nmod_mpoly.h>

/* Polynomials that all vanish at the roots. The first is the pivot, of the lowest degree above zero
   in the level's variable. */
typedef struct {
    nmod_mpoly_struct *polys;
    slong length;
} level_t;

/* Level v is free of the variables before v, and holds resultants of level v - 1. */
typedef struct {
    slong variables;
    nmod_mpoly_ctx_t ring;
    level_t *levels;
} triangle_t;

/* With `mixed`, the resultants are those of the pivot with random sums of the others. In generic
   coordinates, the zeros of each level are then exactly the projections of the roots. Always
   initialises; false if a variable is left without an equation. */
bool triangle_init(triangle_t *triangle, const system_t *system, const field_t *field, bool mixed,
                   random_t *random);
void triangle_clear(triangle_t *triangle);

/* Back-substitution: sets the points above the common roots of the last level, with the last
   variable as parameter. False if two roots share that variable. */
bool triangle_points(points_t *points, const triangle_t *triangle);

/* Sets f to a polynomial of the last level. */
void triangle_univariate(nmod_poly_t f, const triangle_t *triangle, slong k);

#endif
