/* Special functions of constants. */
#ifndef PSOLVE_CONSTANT_SPECIAL_H
#define PSOLVE_CONSTANT_SPECIAL_H

#include "constant/lattice.h"

/* Refuses an operand or a value that is not real. */
element_t element_special(exponentials_t *all, function_t function, element_t z);

#endif
