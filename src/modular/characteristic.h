/* The characteristic polynomial of a multiplication matrix modulo a prime, which gives the
 * multiplicities of the roots. */
#ifndef PSOLVE_MODULAR_CHARACTERISTIC_H
#define PSOLVE_MODULAR_CHARACTERISTIC_H

#include "modular/krylov.h"

/* Sets the points and the characteristic polynomial, whose roots they all are; else false. */
bool operator_spectrum(points_t *points, nmod_poly_t characteristic, const operator_t *op,
                       random_t *random);

/* The degree falls short of the size of the matrix only if the work is cancelled. */
void operator_characteristic(nmod_poly_t characteristic, const operator_t *op, random_t *random);

#endif
