/* Sparse rational functions in several variables, from a black box that evaluates them modulo
   primes. The terms are found at one prime, and other primes need only find the coefficients. */
#ifndef PSOLVE_MODULAR_INTERPOLATE_H
#define PSOLVE_MODULAR_INTERPOLATE_H

#include "base/account.h"
#include "base/context.h"
#include "modular/field.h"

typedef struct {
    slong variables, length; /* there is at least one function, but there may be no variable */

    /* Writes the values of the functions. False at a pole or another special point, or by bad luck.
       It is called from several threads at once. */
    bool (*evaluate)(ulong *values, const field_t *field, const ulong *point, random_t *random,
                     const void *data);
    const void *data;
    double cost; /* of one evaluation */
} black_box_t;

/* The terms of a polynomial, in rising lexicographic order. */
typedef struct {
    slong length;
    uint32_t *exponents; /* term by term, one for each variable */
} skeleton_t;

typedef struct interpolator interpolator_t;

/* Copies the box, and borrows what that points to. */
interpolator_t *interpolator_new(const black_box_t *box, const field_t *field, context_t *context);
void interpolator_free(interpolator_t *interpolator); /* accepts NULL */

/* Finds the terms; some are missed with a probability of about their number over the prime.
   WORK_EXHAUSTED if evaluations keep failing, if the terms would pass the memory, or if the work is
   cancelled. */
work_status interpolator_advance(interpolator_t *interpolator, account_t *account);

/* The rest is for an interpolator that is done. Polynomial k is the numerator of function k, and
   polynomial `length` is their least common denominator. */
const skeleton_t *interpolator_skeleton(const interpolator_t *interpolator, slong k);
slong interpolator_terms(const interpolator_t *interpolator); /* of all */

/* Writes the coefficients in any field, polynomial by polynomial, with 1 for the last of the
   denominator. False after bad luck, or if they fail at one more point. It may be called from
   several threads at once. */
bool interpolator_image(ulong *residues, const interpolator_t *interpolator, const field_t *field,
                        random_t *random);
double interpolator_image_cost(const interpolator_t *interpolator);

#endif
