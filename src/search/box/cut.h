/* Chooses the unknown and the point at which the search bisects a box, by the relative smear of
   Trombettoni, Araya, Neveu and Chabert, "Inner regions and interval linearizations for global
   optimization" (2011). */
#ifndef PSOLVE_SEARCH_BOX_CUT_H
#define PSOLVE_SEARCH_BOX_CUT_H

#include "search/box/jacobian.h"

typedef struct {
    double score;
    slong unknown;
} rank_t;

typedef struct {
    jacobian_t *jacobian;
    rank_t *ranks; /* the unknowns that are worth cutting, best first */
    slong count;
    double nonlinearity; /* the largest share by which the derivatives of a row vary */
    double *noise;       /* by row: its rounding error at the midpoint */
    interval_t *midpoint;
    interval_t *box; /* what was last ranked, if `has_box` */
    bool has_box;
} ranking_t;

void ranking_init(ranking_t *ranking, jacobian_t *jacobian);
void ranking_clear(ranking_t *ranking);

/* If the count is then zero, double precision cannot tell the parts of the box apart. */
void ranking_set(ranking_t *ranking, const interval_t *box);

/* Makes the next ranking do its work, even if it is of the same box as the last. */
void ranking_forget(ranking_t *ranking);

/* The unknown to cut, of a ranking that has some. `block_of` has the place of each unknown in a
   block-triangular order. */
slong ranking_choose(const ranking_t *ranking, const slong *block_of);

/* A point inside the range of a ranked unknown. */
double cut_point(interval_t range);

#endif
