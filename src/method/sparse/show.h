/* The objects of sparse elimination, on the supports as they are. The lifting is always the same,
   whatever the seed. Each function returns false with an error in the context. */
#ifndef PSOLVE_METHOD_SPARSE_SHOW_H
#define PSOLVE_METHOD_SPARSE_SHOW_H

#include "method/exhibit.h"

/* Adds a row for each mixed cell of a square system: the two terms of each equation that span its
   edge, and its volume. */
bool sparse_show_cells(exhibit_t *exhibit, const system_t *system, context_t *context);

/* Adds the Canny-Emiris matrix of n + 1 equations in n unknowns, or of n and a linear form. */
bool sparse_show_matrix(exhibit_t *exhibit, const system_t *system, context_t *context);

#endif
