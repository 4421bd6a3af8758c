/* A polyhedron in doubles, kept with a point inside it: the origin of its current coordinates.

   Every row is an affine function, constant first. The first `constraints` rows are kept from going
   negative, and the others only follow the changes of coordinates. A coordinate is free, or is the
   value of a constraint. */
#ifndef PSOLVE_POLYTOPE_REGION_H
#define PSOLVE_POLYTOPE_REGION_H

#include "base/memory.h"

typedef struct {
    slong width; /* the dimension and one */
    slong rows, constraints;
    slong free; /* coordinates 1 to `free` are free */
    double *entries;
    slong capacity;
} region_t;

/* REGION_UNSURE: the answer lies within rounding error. */
typedef enum { REGION_EMPTY, REGION_FEASIBLE, REGION_UNSURE } region_status;

static inline double *region_row(const region_t *region, slong r)
{
    return region->entries + r * region->width;
}

/* Copies the first rows, and leaves room for `extra` more. */
void region_copy(region_t *to, const region_t *from, slong rows, slong extra);

/* Moves the origin, within the constraints before row `first`, until the later ones hold too. Adds
   its multiplications to `work`. */
region_status region_satisfy(region_t *region, slong first, double *work);

/* Restricts the region to where a constraint is zero, which takes away one dimension. */
region_status region_tighten(region_t *region, slong row, double *work);

#endif
