/* Narrows a box by linear programming, on a linear relaxation from affine forms, after Ninin,
   Messine and Hansen, "A reliable affine relaxation method for global optimization" (2015). */
#ifndef PSOLVE_SEARCH_BOX_RELAX_H
#define PSOLVE_SEARCH_BOX_RELAX_H

#include "search/box/jacobian.h"
#include "search/box/simplex.h"

typedef struct {
    jacobian_t forms; /* the slopes are its partials, and the remainders its values */
    dual_simplex_t simplex;
    bool is_usable;          /* the tableau is not too large */
    bool *is_shared;         /* by slot: it is not linear, and several rows need it */
    int32_t *column_of;      /* by slot */
    double *centre, *radius; /* by slot */
} relaxation_t;

void relaxation_init(relaxation_t *relaxation, const tape_t *tape);
void relaxation_clear(relaxation_t *relaxation);

/* Sets `box` to a part of a state's box that has all its solutions. False if there are none. */
bool relaxation_narrow(relaxation_t *relaxation, interval_t *box, const interval_t *state);

#endif
