/* Approximate roots from the eigenvectors of a multiplication matrix, by repeated
   diagonalisation. */
#ifndef PSOLVE_NUMERIC_EIGEN_H
#define PSOLVE_NUMERIC_EIGEN_H

#include "numeric/candidates.h"
#include "numeric/wide.h"

/* Each root is (readout[1] v, ..., readout[n] v) / (readout[0] v) for an eigenvector v of the
   matrix. Further sets of n + 1 rows are other ways to read it. Offers those to the sink until it
   has enough or they stop improving. Clears both. */
void eigen_approx_roots(const sink_t *sink, wide_t *matrix, wide_t *readout, context_t *context);

/* The words of a wide number at a method's effort 0, 1, ...; 0 past the last. */
static inline int eigen_words(int effort)
{
    return 2 << effort <= WIDE_MOST ? 2 << effort : 0;
}

#endif
