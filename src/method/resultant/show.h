/* Writes a resultant matrix with exact entries and labels, for display. */
#ifndef PSOLVE_METHOD_RESULTANT_SHOW_H
#define PSOLVE_METHOD_RESULTANT_SHOW_H

#include "method/exhibit.h"
#include "method/resultant/matrix.h"

/* Nearly all entries are zeros, and this many rows of them make 8 MB of text. */
enum { MOST_SHOWN_ROWS = 2000 };

/* Initialises `extended` with the n + 1 equations whose resultant is meant, for n unknowns. They
   are the system's, and if it has only n, the form u0 + u1 x1 + ... + un xn. The u are then further
   variables of `extended`, and parameters of the exhibit. */
void resultant_extend(system_t *extended, exhibit_t *exhibit, const system_t *system);

/* Adds the matrix of `extended`. A row is
   labelled as a multiple of an equation: f1, f2 and so on, or f0 for the form. */
void exhibit_resultant(exhibit_t *exhibit, const char *name, const resultant_t *matrix,
                       const system_t *extended, const system_t *system);

#endif
