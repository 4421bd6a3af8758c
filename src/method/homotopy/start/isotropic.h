/* Isotropic coordinates z = x + i y and w = x - i y, for pairs of unknowns that are a point of the
   plane: a cosine and a sine, or the parts of a voltage. Squared lengths, dot products and cross
   products are bilinear in them, so start systems have far fewer paths (Baillieul and Byrnes,
   "Geometric critical point analysis of lossless power system models"; Wampler, "Isotropic
   coordinates, circularity and Bezout numbers").

   The change of unknowns is linear and invertible, and so is that of the equations. Both are exact.
   So the solutions correspond, with their multiplicities, and a bound for one system holds for the
   other. Which unknowns are paired affects only how good that bound is. */
#ifndef PSOLVE_METHOD_HOMOTOPY_START_ISOTROPIC_H
#define PSOLVE_METHOD_HOMOTOPY_START_ISOTROPIC_H

#include "base/cplx.h"
#include "system/system.h"

typedef struct {
    slong x, y; /* z takes the place of x, and w that of y */
} plane_t;

/* All zeros is no change. */
typedef struct {
    plane_t *planes;
    slong count;
    system_t system; /* if there are planes */
} isotropic_t;

/* Looks for planes among the first `unknowns` variables. It keeps none if the system would get more
   terms, or if that takes much over `budget` nanoseconds. */
void isotropic_init(isotropic_t *change, const system_t *system, slong unknowns, double budget);
void isotropic_clear(isotropic_t *change);

/* These turn z and w back into x and y. */
void isotropic_restore(cplx *point, const isotropic_t *change);
void isotropic_restore_acb(acb_ptr point, const isotropic_t *change, slong precision);

#endif
