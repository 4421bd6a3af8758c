/* Weighted power sums modulo a prime, s[j] = the sum over i of weights[i] nodes[i]^j, and the way
   back. They are the values of a sparse polynomial at the powers of a point. */
#ifndef PSOLVE_MODULAR_VANDERMONDE_H
#define PSOLVE_MODULAR_VANDERMONDE_H

#include "base/memory.h"

/* Sets s[j] for j < count. */
void vandermonde_sums(ulong *sums, slong count, const ulong *weights, const ulong *nodes,
                      slong length, nmod_t mod);

/* Whether the nodes are distinct. */
bool vandermonde_is_regular(const ulong *nodes, slong length);

/* Replaces the first `length` sums in each row by the weights. The nodes are distinct. */
void vandermonde_solve(nmod_mat_t rows, const ulong *nodes, slong length);

/* Nanoseconds to solve for so many rows. */
double vandermonde_cost(slong length, slong rows);

#endif
