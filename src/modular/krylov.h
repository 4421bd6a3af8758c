/* From a multiplication matrix modulo a prime to the points that it describes. */
#ifndef PSOLVE_MODULAR_KRYLOV_H
#define PSOLVE_MODULAR_KRYLOV_H

#include "base/context.h"
#include "modular/matvec.h"
#include "modular/points.h"

/* A matrix M that acts on columns. Each point P has an eigenvector v, with eigenvalue the value of
   a linear form at P, and (readout[1] v, ..., readout[n] v) / (readout[0] v) is P. All rows are
   owned, and empty until they are filled in. */
typedef struct {
    slong size, variables;
    nmod_t mod;
    row_t *rows, *readout;
    const context_t *context; /* or NULL; work on the matrix fails once it is cancelled */
} operator_t;

void operator_init(operator_t *op, slong size, slong variables, nmod_t mod);
void operator_clear(operator_t *op);

/* Sets the points, with the eigenvalue as parameter, and the minimal polynomial of M unless
 * `minimal` is NULL. Each point is missed with probability about 1/p. False after bad luck, or if
 * the work is cancelled. */
bool operator_points(points_t *points, nmod_poly_t minimal, const operator_t *op, random_t *random);

#endif
