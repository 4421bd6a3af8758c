/* Continuing, in wide numbers, the paths that doubles have lost near their ends. Rounded data turn
   solutions at infinity into enormous roots, and this is the quick way to those. */
#ifndef PSOLVE_METHOD_HOMOTOPY_START_FAR_H
#define PSOLVE_METHOD_HOMOTOPY_START_FAR_H

#include "method/homotopy/start/start.h"

/* For each path that arrives at a simple root, sets `arrived` and its point in `ends`, in the
   homotopy's scaled coordinates. Returns the work in estimated nanoseconds. */
double far_approx_ends(acb_ptr ends, bool *arrived, path_t *const *paths, slong count,
                       const homotopy_t *homotopy, int threads);

/* No path takes more. */
double far_most_work(const homotopy_t *homotopy);

#endif
