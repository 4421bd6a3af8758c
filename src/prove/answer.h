/* The roots as they will be printed. */
#ifndef PSOLVE_PROVE_ANSWER_H
#define PSOLVE_PROVE_ANSWER_H

#include "prove/reading.h"
#include "prove/residual.h"

typedef struct {
    decimal_t *parts;   /* the real and imaginary part of each unknown, then the residual */
    decimal_t relative; /* the relative residual, if it was asked for */
    slong variables, multiplicity;
    bool real;
} printed_t;

/* All zeros is an answer with no roots. */
typedef struct {
    const char *method;
    slong dimension, distinct, with_multiplicity;
    printed_t *roots;
    slong length, capacity;
} answer_t;

void answer_clear(answer_t *answer);

typedef struct {
    slong digits;
    bool only_real;
    slong multiplicity; /* a factor for that of each root */
    const residual_t *residual;
} rounding_t;

/* Adds rows for a complete list of roots, refining each as far as its digits need. False with an
   error in the context. */
bool answer_add_readings(answer_t *answer, readings_t *readings, const rounding_t *rounding);

/* Puts the rows in the order of the output. */
void answer_sort(answer_t *answer);

/* Whether two rows of a sorted answer show the same point. */
bool answer_repeats_a_point(const answer_t *answer);

#endif
