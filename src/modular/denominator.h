/* The denominator that many numbers share, from fewer primes than one fraction needs.

   If numerators and denominator have h bits, a fraction takes a modulus of 2 h bits; a complex one
   4 h, since a rational denominator is the norm of the Gaussian one. But k numbers n_j / d make
   (d, n_1, ..., n_k) a short vector of a lattice, which stands out once the modulus has
   h (1 + 1 / k) bits. Each prime cuts the lattice down, and it is kept reduced. */
#ifndef PSOLVE_MODULAR_DENOMINATOR_H
#define PSOLVE_MODULAR_DENOMINATOR_H

#include "system/number.h"

typedef enum { DENOMINATOR_OPEN, DENOMINATOR_FOUND, DENOMINATOR_LOST } denominator_stage;

typedef struct {
    slong length, parts; /* the numbers; 1 if they are real, or else 2 */
    slong primes;
    denominator_stage stage;
    fmpz_mat_t basis; /* once it is found, the first row begins with the denominator's parts */
} denominator_t;

void denominator_init(denominator_t *denominator, slong length, slong parts);
void denominator_clear(denominator_t *denominator);

/* Takes the residues of the real parts, and then of any imaginary ones. The stage must be open. */
void denominator_add_prime(denominator_t *denominator, const uint32_t *residues, nmod_t mod);

/* About the nanoseconds of denominator_add_prime, after so many primes. */
double denominator_cost(slong primes);

/* The number with these residues, one for each part, if the denominator that was found makes it
   small. This is a guess, to be checked at another prime. */
bool denominator_guess_number(number_t *z, const denominator_t *denominator, const fmpz *residues,
                              const fmpz_t modulus);

#endif
