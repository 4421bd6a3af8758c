/* Lifting: recovers exact rational numbers from their residues modulo primes, by Chinese
 * remaindering and rational reconstruction. */
#ifndef PSOLVE_MODULAR_LIFT_H
#define PSOLVE_MODULAR_LIFT_H

#include "base/account.h"
#include "base/context.h"
#include "modular/field.h"

typedef struct {
    slong length;           /* numbers to lift */
    const system_t *system; /* primes are drawn for it; if it is real, so are the numbers */

    /* Writes their images, or returns false if the prime or the random choices were unlucky. It is
       called from several threads at once. */
    bool (*image)(ulong *residues, const field_t *field, random_t *random, const void *data);
    const void *data;
    double cost; /* of one image */
} lift_t;

/* A lifting that can be paused. Its course and its cost do not depend on the number of threads. */
typedef struct lifter lifter_t;

/* Copies `lift`, and borrows what that points to. */
lifter_t *lifter_new(const lift_t *lift, context_t *context);
void lifter_free(lifter_t *lifter); /* accepts NULL */

/* Done when the numbers agree with the image at a prime which was not used to find them.
   WORK_EXHAUSTED if the images keep failing or the work is cancelled; never WORK_FAILED. */
work_status lifter_advance(lifter_t *lifter, account_t *account);

/* Hands over the vector of numbers; NULL unless the lifting is done, or if it has been taken. */
number_t *lifter_take(lifter_t *lifter);

/* A whole lifting: a new vector, or NULL if the images keep failing or the work is cancelled. */
number_t *lift_numbers(const lift_t *lift, context_t *context);

#endif
