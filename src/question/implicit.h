/* The implicit equation of a rational curve in the plane, or of a rational hypersurface, without a
   Gröbner basis. docs/guarantees.md shows that it generates the elimination ideal. */
#ifndef PSOLVE_QUESTION_IMPLICIT_H
#define PSOLVE_QUESTION_IMPLICIT_H

#include "base/context.h"
#include "system/system.h"

/* The first m variables are parameters. Variable m + i is quotients.polys[2 i] over
   quotients.polys[2 i + 1], for i from 0 to m. The quotients are real, and a curve's are in lowest
   terms. */
typedef struct {
    slong m;
    system_t quotients;
} parametrisation_t;

/* Sets f to the generator, if the equations give each later variable as a rational function of the
   first `count`, and the image is a hypersurface. Otherwise false, with no error. */
bool implicit_equation(poly_t *f, const system_t *equations, const system_t *guards, slong count,
                       context_t *context);

/* For m > 1 and an image of dimension m. False if the degree is too high, the slices are
   unsuitable, or a Gröbner basis is plainly quicker. */
bool implicit_interpolate(poly_t *f, const parametrisation_t *map, context_t *context);

#endif
