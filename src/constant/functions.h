/* The elementary functions of elements of the field of constants (field.h), with the principal
   values of model/function.h. */
#ifndef PSOLVE_CONSTANT_FUNCTIONS_H
#define PSOLVE_CONSTANT_FUNCTIONS_H

#include "constant/lattice.h"

element_t element_function(exponentials_t *all, function_t function, element_t z);

#endif
