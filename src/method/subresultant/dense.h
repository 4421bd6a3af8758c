/* Subresultants modulo a prime, by evaluation on a grid and interpolation. */
#ifndef PSOLVE_METHOD_SUBRESULTANT_DENSE_H
#define PSOLVE_METHOD_SUBRESULTANT_DENSE_H

#include "method/subresultant/chain.h"

/* The work of subresultant_dense, in about nanoseconds; infinite if the grid is too large. */
double subresultant_dense_cost(const nmod_mpoly_t f, const nmod_mpoly_t g, slong v, slong k,
                               const nmod_mpoly_ctx_t ring);

/* As `subresultant`, if the cost is finite. False if a leading coefficient vanishes at a node; then
   another seed gives other nodes. */
bool subresultant_dense(nmod_mpoly_t out, const nmod_mpoly_t f, const nmod_mpoly_t g, slong v,
                        slong k, ulong seed, const nmod_mpoly_ctx_t ring);

#endif
