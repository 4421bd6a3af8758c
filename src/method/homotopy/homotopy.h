/* The finder that tracks the roots of a start system along a homotopy to the roots of the model. */
#ifndef PSOLVE_METHOD_HOMOTOPY_HOMOTOPY_H
#define PSOLVE_METHOD_HOMOTOPY_HOMOTOPY_H

#include "method/finder.h"
#include "method/homotopy/start/choice.h"

/* Its bound is the number of paths, and falls when it finds a better start system. */
extern const finder_t FINDER_PATHS;

#endif
