/* A sink that completes orbits. After each offer it applies the model's symmetries to the new
   simple roots, and offers the images too. So a finder need reach only one root of each orbit. */
#ifndef PSOLVE_PROVE_ORBITS_H
#define PSOLVE_PROVE_ORBITS_H

#include "simplify/symmetry.h"
#include "numeric/candidates.h"
#include "prove/rough.h"

/* All zeros is ready for orbits_sink. */
typedef struct {
    sink_t inner;
    const roots_t *roots;
    double budget;
    bool searched;
    symmetries_t symmetries;
    slong simple;   /* roots after the last offer */
    uint64_t *seen; /* a hash set of the points whose orbits have been offered; 0 is no entry */
    slong seen_count, seen_room;
} orbits_t;

/* The inner sink proves these roots, and takes just their unknowns. The symmetries are looked for
   once, for up to `budget` nanoseconds, when there is a root and many are missing. */
sink_t orbits_sink(orbits_t *orbits, sink_t inner, const roots_t *roots, double budget);

/* Instead of that: adds the images of the multiple roots, unless they are known. */
void orbits_add_multiple(rough_t *rough, orbits_t *orbits, const roots_t *roots, double budget);

void orbits_clear(orbits_t *orbits);

#endif
