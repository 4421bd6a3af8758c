/* Random prime fields that contain a square root of -1, so that complex coefficients reduce too. */
#ifndef PSOLVE_MODULAR_FIELD_H
#define PSOLVE_MODULAR_FIELD_H

#include "system/system.h"

/* 2^30 < p < 2^31, so four products fit a word. There are 25 million such p = 1 (mod 4). */
typedef struct {
    nmod_t mod;
    ulong unit; /* the image of i */
} field_t;

/* Whether z has an image other than zero, here and in the conjugate field. */
bool field_keeps(const field_t *field, const number_t *z);

/* Draws a field in which, as in its conjugate, every coefficient of the system has an image other
   than zero. */
field_t field_draw(const system_t *system, random_t *random);

/* The same prime, with -unit for i. */
field_t field_conjugate(const field_t *field);

/* False if a denominator vanishes. */
bool field_reduce(ulong *image, const field_t *field, const number_t *z);

/* The images of the coefficients of f, term by term, in a new array. No denominator vanishes. */
uint32_t *field_reduce_poly(const field_t *field, const poly_t *f);

/* The same for each equation, in a new array of arrays. */
uint32_t **field_reduce_system(const field_t *field, const system_t *system);

/* A new array of random elements other than zero. */
ulong *field_random_vector(const field_t *field, slong length, random_t *random);

/* The images of small integers, in a new array. */
ulong *field_reduce_integers(const field_t *field, const slong *integers, slong length);

#endif
