/* The one loop from residues to exact numbers: Chinese remaindering and rational reconstruction. */
#ifndef PSOLVE_MODULAR_LIFT_H
#define PSOLVE_MODULAR_LIFT_H

#include "base/context.h"
#include "modular/field.h"

typedef struct {
    slong length;           /* numbers to lift */
    const system_t *system; /* primes are drawn for it; if it is real, so are the numbers */

    /* Writes their images, or returns false if the prime or the random choices were unlucky. It is
       called from several threads at once. */
    bool (*image)(ulong *residues, const field_t *field, random_t *random, const void *data);
    const void *data;
} lift_t;

/* Returns a new vector that agrees with the image at a prime which was not used to find it, or NULL
   if the images keep failing. */
number_t *lift_numbers(const lift_t *lift, context_t *context);

#endif
