/* The roots as they will be printed. */
#ifndef PSOLVE_PROVE_ANSWER_H
#define PSOLVE_PROVE_ANSWER_H

#include "model/expansion.h"
#include "prove/classify.h"
#include "prove/decimal.h"

typedef struct {
    decimal_t *parts; /* the real and imaginary part of each unknown, then the residual */
    slong variables, multiplicity;
    bool real;
    decimal_t relative; /* the relative residual, if asked for; too short to need clearing */
} printed_t;

/* All zeros is an answer with no roots. */
typedef struct {
    const char *method;
    slong dimension, distinct, with_multiplicity;
    printed_t *roots; /* in the order of the output */
    slong length;
} answer_t;

void answer_clear(answer_t *answer);

/* Rounds a complete list of roots, or only the real ones, refining each as far as its digits need.
   False with an error in the context. */
bool answer_from_roots(answer_t *answer, roots_t *roots, census_t *census, const expansion_t *input,
                       slong digits, bool only_real);

#endif
