/* A polyhedron in exact arithmetic, kept with a point inside it: the origin of its coordinates.

   Every row is an affine function, constant first, in integers over one denominator. The first
   `constraints` rows are kept from going negative, and the others only follow the changes of
   coordinates. A coordinate is free, or is the value of a constraint. */
#ifndef PSOLVE_POLYTOPE_REGION_H
#define PSOLVE_POLYTOPE_REGION_H

#include "base/memory.h"

/* All zeros is a region to be set or copied to. */
typedef struct {
    slong width; /* the dimension and one */
    slong rows, constraints;
    slong free;    /* coordinates 1 to `free` are free */
    fmpz *entries; /* those past the last row are not initialised */
    slong capacity;
    fmpz_t denominator; /* the absolute determinant of the coordinates in the original ones */
    bool wide;          /* whether an entry may be too large for arithmetic in words */
} region_t;

/* REGION_STALLED: so many constraints meet in a point that the simplex method may be cycling. */
typedef enum { REGION_EMPTY, REGION_FEASIBLE, REGION_STALLED } region_status;

void region_clear(region_t *region);

/* Sets the whole space, with no rows. */
void region_set_space(region_t *region, slong dimension);

/* Adds a row to the whole space. */
void region_push(region_t *region, slong constant, const int *slopes);

/* Copies the first rows, and leaves room for `extra` more, which the next two functions add. */
void region_copy(region_t *to, const region_t *from, slong rows, slong extra);

/* Adds rows first to end - 1 of the region that `to` is a copy of. */
void region_append(region_t *to, const region_t *from, slong first, slong end);

/* Adds them less row `base`, as constraints. None of them is a constraint in `from`. */
void region_append_above(region_t *to, const region_t *from, slong first, slong end, slong base);

/* Removes a row that is not a constraint. */
void region_remove(region_t *region, slong row);

/* Removes constraints that plainly follow from the signs of the coordinates. */
void region_drop_slack(region_t *region);

/* Of rows first to end - 1, one that is lowest at the origin. */
slong region_lowest(const region_t *region, slong first, slong end);

/* Moves the origin, within the constraints before row `first`, until the later ones hold too. With
   `only_decide` it may stop as soon as the answer is known. Adds its multiplications to `work`. */
region_status region_satisfy(region_t *region, slong first, bool only_decide, double *work);

/* Restricts the region to where a constraint is zero, which takes away one dimension. A constant
   constraint cannot, and gives REGION_EMPTY. */
region_status region_tighten(region_t *region, slong row, double *work);

#endif
