/* Guesses an exact fraction from a ball that encloses it. The guess remains to be proven. */
#ifndef PSOLVE_CONSTANT_GUESS_H
#define PSOLVE_CONSTANT_GUESS_H

#include "system/number.h"

/* Sets the simplest fraction in a ball, if it is too simple to be there by chance. */
bool guess_fraction(fmpq_t fraction, const arb_t ball);

#endif
