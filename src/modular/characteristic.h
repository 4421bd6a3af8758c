/* The points of a multiplication matrix with their multiplicities. */
#ifndef PSOLVE_MODULAR_CHARACTERISTIC_H
#define PSOLVE_MODULAR_CHARACTERISTIC_H

#include "modular/krylov.h"

/* Sets the points and the characteristic polynomial, whose roots they all are; else false. */
bool operator_spectrum(points_t *points, nmod_poly_t characteristic, const operator_t *op,
                       random_t *random);

void operator_characteristic(nmod_poly_t characteristic, const operator_t *op, random_t *random);

#endif
