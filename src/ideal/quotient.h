/* The quotient ring of an ideal: its standard monomials and normal forms. */
#ifndef PSOLVE_IDEAL_QUOTIENT_H
#define PSOLVE_IDEAL_QUOTIENT_H

#include "ideal/staircase.h"
#include "modular/points.h"

/* Small weights cost the wide numbers few bits. */
enum { QUOTIENT_WEIGHT_BITS = 10 };

/* The sources of rows that are no polynomial of the basis follow those that are. */
enum { SOURCE_ONE, SOURCE_FORM, SOURCE_WEIGHTS, EXTRA_SOURCES };

/* A plan for normal forms, which holds wherever the basis can be replayed. Let B be the standard
   monomials up to the degree of the highest corner: all of them, if the solutions are finite. The
   rows are (form) b for each b in B; then for each variable x, the row x if the solutions are
   finite, and otherwise x b for each b. Finite solutions with a form in all variables add x h for
   each x, where h is the sum of quotient_weight(b) b. */
typedef struct {
    const basis_t *basis;
    bool finite;
    support_t standard; /* B */
    slong first;        /* the form has no variable before this one */
    step_t step;
    slong *place; /* by column: its place in B, or a later one for another standard monomial */
    slong places;
} quotient_t;

static inline uint32_t quotient_weight(slong b)
{
    return 1 + (uint32_t)(random_mix(0, b) >> (64 - QUOTIENT_WEIGHT_BITS));
}

/* False, with nothing to clear, if B has more than `limit` monomials. */
bool quotient_init(quotient_t *quotient, const basis_t *basis, bool finite, slong first,
                   slong limit);
void quotient_clear(quotient_t *quotient);

/* The normal forms, by place, as a new array of owned rows. `values` are the coefficients of the
   basis in this field, and `form` has one for each variable. */
row_t *quotient_normal_forms(const quotient_t *quotient, uint32_t *const *values, nmod_t mod,
                             const ulong *form);

/* Initialises `reduced` with the supports of the reduced Gröbner basis, smallest first, with 1 for
   every coefficient, and returns the true ones in a new array, term by term. Only polynomials free
   of the eliminated variables are taken. NULL if exponents overflow. */
ulong *basis_reduced(system_t *reduced, const basis_t *basis);

#endif
