/* Radicals and roots of unity in the field of constants (field.h). Each is either found in the
   field, or adjoined to it with its minimal polynomial. */
#ifndef PSOLVE_CONSTANT_TOWER_H
#define PSOLVE_CONSTANT_TOWER_H

#include "constant/field.h"

/* The positive root of a positive element. */
element_t element_root(numbers_t *field, element_t a, ulong index);

/* exp(I angle/parts), given that `unit` is exp(I angle) and is not real. */
element_t element_divide_angle(numbers_t *field, element_t angle, element_t unit, ulong parts);

/* exp(2 pi I/p), for an odd prime. */
element_t element_root_of_unity(numbers_t *field, ulong p);

/* Refuses the subject for its degree. */
element_t numbers_refuse_degree(numbers_t *field);

#endif
