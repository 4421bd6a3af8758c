/* The dimension and the standard monomials of an ideal, from the leading monomials of its Gröbner
 * basis. A standard monomial is a multiple of no leading one; together they form the staircase. */
#ifndef PSOLVE_IDEAL_STAIRCASE_H
#define PSOLVE_IDEAL_STAIRCASE_H

#include "ideal/basis.h"

/* The dimension of the solution set; -1 if it is empty. */
slong staircase_dimension(const basis_t *basis);

/* The highest degree of a corner: a standard monomial that no variable keeps standard. -1 if there
   is no corner. */
slong staircase_corner_degree(const basis_t *basis);

/* Sets `standard` to the standard monomials up to a degree, in rising order. False, with nothing
   to free, if there are more than `limit`. */
bool staircase_list(support_t *standard, const basis_t *basis, slong degree, slong limit);

/* Their number, or WORD_MAX if it is above `limit`. */
slong staircase_count(const basis_t *basis, slong degree, slong limit);

/* Whether the last variable takes each monomial of a finite staircase to another, or to a leading
   monomial. So it does in generic coordinates (Faugère and Mou, "Sparse FGLM algorithms"). */
bool staircase_is_generic(const basis_t *basis);

/* A new array of the monomials x_0, ..., x_(n-1), 1. */
uint64_t *ring_generators(const ring_t *ring);

#endif
