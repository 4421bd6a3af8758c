/* One of a set of points, chosen as late as can be. Each answer so far holds for all that are left.
 */
#ifndef PSOLVE_COMPONENT_LAZY_POINT_H
#define PSOLVE_COMPONENT_LAZY_POINT_H

#include "component/fibre.h"

typedef struct {
    points_t points; /* never none */
    slong terms;     /* that have been evaluated */
    enum { SCOUT_WHOLE, SCOUT_HIGH_DEGREES, SCOUT_THIN } stage;
} scout_t;

void scout_init(scout_t *scout, const points_t *points);
void scout_clear(scout_t *scout);

bool scout_vanishes(scout_t *scout, const fmpz_mpoly_t f, const space_t *space);

#endif
