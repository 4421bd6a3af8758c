/* Polynomials over the integers in all the names of a system, in FLINT's form. The variables are
   the unknowns, the parameters, the imaginary unit, a spare one for a linear form, and a scratch
   one that no result has. */
#ifndef PSOLVE_COMPONENT_SPACE_H
#define PSOLVE_COMPONENT_SPACE_H

#include "system/system.h"

#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_factor.h>

typedef struct {
    slong unknowns, parameters;
    slong unit, spare, scratch, variables; /* the places of the last three, and the number of all */
    fmpz_mpoly_ctx_t ring;
    bool *factoring_failed; /* owned; once set, no factor is known to be irreducible */
} space_t;

void space_init(space_t *space, slong unknowns, slong parameters);
void space_clear(space_t *space);

/* Sets f to a multiple of g by a positive integer. */
void space_import(fmpz_mpoly_t f, const poly_t *g, const space_t *space);

/* Replaces the square of the unit by -1. */
void space_reduce_unit(fmpz_mpoly_t f, const space_t *space);

static inline slong space_degree(const fmpz_mpoly_t f, slong variable, const space_t *space)
{
    return fmpz_mpoly_degree_si(f, variable, space->ring);
}

/* The coefficient of one power of a variable. */
void space_coefficient(fmpz_mpoly_t c, const fmpz_mpoly_t f, slong variable, slong exponent,
                       const space_t *space);

/* Puts a small whole number for a variable. */
void space_evaluate(fmpz_mpoly_t f, slong variable, slong value, const space_t *space);

/* Divides f, which is not zero, by the common factor of its coefficients in one variable. */
void space_remove_content(fmpz_mpoly_t f, fmpz_mpoly_t content, slong variable,
                          const space_t *space);

/* All zeros is an empty list. */
typedef struct {
    fmpz_mpoly_struct *items;
    slong length, capacity;
} polys_t;

void polys_clear(polys_t *list, const space_t *space);

/* Adds zero, and returns it. Other pointers into the list do not survive. */
fmpz_mpoly_struct *polys_push(polys_t *list, const space_t *space);

/* Adds a copy, unless the list has it. */
void polys_include(polys_t *list, const fmpz_mpoly_t f, const space_t *space);

#endif
