/* Proving and sharpening the roots of one square-free polynomial, from its value and its slope at
   one point for each. */
#ifndef PSOLVE_PROVE_DISCS_H
#define PSOLVE_PROVE_DISCS_H

#include "base/cplx.h"
#include "numeric/horner.h"

typedef struct {
    acb_t box;
    cplx centre;
    double reach;       /* from the centre to all of the box; infinite if doubles lack the range */
    slong cancellation; /* bits that evaluation is expected to lose there */
} disc_t;

/* Once it is complete, each root is in a box of its own. */
typedef struct {
    horner_t *f;
    disc_t *items; /* as many as the degree */
    slong length;
} discs_t;

discs_t *discs_new(const poly_t *f);
void discs_free(discs_t *discs); /* accepts NULL */

/* Takes note of a box with exactly one root, a simple one, which meets no box that was added. */
void discs_add(discs_t *discs, const acb_t box);

/* Completes an empty list, from a point near each root, or leaves it empty. Evaluation may need
   about `precision` bits. If f is real, so is the box of a real root. */
bool discs_isolate(discs_t *discs, acb_srcptr points, slong precision, int threads);

/* Narrows a box that is inside one of a complete list, and holds its root, to so many correct bits.
   False, with the box as it was, if it is too near the others; never for those of discs_isolate. */
bool discs_refine(acb_ptr box, const void *discs, slong precision);

#endif
