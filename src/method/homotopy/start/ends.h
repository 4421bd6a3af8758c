/* Offers the ends of paths to the proof as candidate roots, after undoing the scaling and the
   change of coordinates of the homotopy. */
#ifndef PSOLVE_METHOD_HOMOTOPY_START_ENDS_H
#define PSOLVE_METHOD_HOMOTOPY_START_ENDS_H

#include "method/homotopy/start/isotropic.h"
#include "method/homotopy/start/start.h"
#include "numeric/candidates.h"

typedef struct {
    const homotopy_t *homotopy;
    const isotropic_t *change; /* of coordinates, that the homotopy is in */
    const sink_t *sink;
    slong unknowns; /* the model's, which are the first variables */
} outlet_t;

/* Offers those that have arrived, and returns how many they are. */
slong ends_offer(const outlet_t *outlet, path_t *const *paths, slong count, double patience);

/* Offers, as singular, the limits of paths that creep towards a finite point and the ends that
   several paths share. `offered` has for each path the error with which that was last done, at
   first infinity; only ends that are much better are offered again. */
void ends_offer_singular(const outlet_t *outlet, const path_t *paths, double *offered, slong count);

/* Offers those points in PRECISE_BITS that are wanted. */
void ends_offer_precise(const outlet_t *outlet, acb_srcptr ends, const bool *wanted, slong count,
                        bool singular);

#endif
