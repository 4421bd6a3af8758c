/* The objects of Canny's method over the rationals. There are n unknowns, and no equation is
   constant. To n equations the form u0 + u1 x1 + ... + un xn is added; n + 1 stand as they are.
   Each function returns false with an error in the context. */
#ifndef PSOLVE_METHOD_GCP_SHOW_H
#define PSOLVE_METHOD_GCP_SHOW_H

#include "method/exhibit.h"

/* Adds the matrix A of Canny's section 2. */
bool gcp_show_macaulay(exhibit_t *exhibit, const system_t *system, context_t *context);

/* Sets the one equation C(s) = det(A - s I) / det(M - s I), in s and the u. */
bool gcp_show_polynomial(exhibit_t *exhibit, const system_t *system, context_t *context);

/* Sets the lowest coefficient of C(s) that is not zero, in the u. There are n equations. */
bool gcp_show_lowest(exhibit_t *exhibit, const system_t *system, context_t *context);

#endif
