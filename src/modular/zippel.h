/* Interpolation of fractions with a common denominator, one variable at a time, for interpolate.c.
 */
#ifndef PSOLVE_MODULAR_ZIPPEL_H
#define PSOLVE_MODULAR_ZIPPEL_H

#include "modular/interpolate.h"

typedef struct {
    slong length;
    uint32_t *items; /* rising */
} degrees_t;

/* The exponents that one variable has in any numerator, and in the denominator. Neither is empty.
 */
typedef struct {
    degrees_t numerators, denominator;
} axis_degrees_t;

/* A polynomial in the first variables, while the others have their values at the base point. */
typedef struct {
    skeleton_t skeleton;
    ulong *weights; /* the values of the terms at the base point */
} partial_poly_t;

typedef struct {
    const black_box_t *box;
    const axis_degrees_t *axes; /* by variable; borrowed, like the box */
    field_t field;
    ulong *base;
    slong known;                /* variables */
    partial_poly_t *numerators; /* by function; one that has no terms is not followed */
    partial_poly_t denominator; /* which is 1 at the base point */
} zippel_t;

/* Draws a base point, and follows only the denominator. */
void zippel_init(zippel_t *zippel, const black_box_t *box, const axis_degrees_t *axes,
                 const field_t *field, random_t *random);
void zippel_clear(zippel_t *zippel);

/* Follows the numerators too, if no variable is known yet. False if the base point is special. */
bool zippel_follow_numerators(zippel_t *zippel, random_t *random);

/* Adds a variable, with the threads of the context unless that is NULL. False after bad luck, with
   nothing changed. */
bool zippel_extend(zippel_t *zippel, random_t *random, const context_t *context);

/* The nanoseconds and bytes that zippel_extend takes; and its nanoseconds if only the denominator
 * is followed. */
double zippel_cost(const zippel_t *zippel);
double zippel_memory(const zippel_t *zippel);
double zippel_cost_of_denominator(const zippel_t *zippel);

/* The number of terms of the longest numerator. */
slong zippel_longest(const zippel_t *zippel);

/* A new point, 1 in the variables that are not known, at which the terms of each polynomial have
   distinct values in the field; or NULL if none is found. */
ulong *zippel_draw_ratios(const zippel_t *zippel, const field_t *field, random_t *random);

/* A new array of the values of the monomials. */
ulong *skeleton_values(const skeleton_t *skeleton, const ulong *point, slong variables, nmod_t mod);

#endif
