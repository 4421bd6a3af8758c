/* The values of spelled formulas at a finite set of points modulo a prime. A value is a polynomial
   in the parameter t of the points, as their coordinates are.

   The grammar is what write/speller.h prints: sums, products, quotients, whole powers and square
   roots. The code shares nothing with the speller but the names. */
#ifndef PSOLVE_WRITE_EVALUATOR_H
#define PSOLVE_WRITE_EVALUATOR_H

#include "modular/points.h"

/* The powers of one coordinate that have been needed so far, from the first on. */
typedef struct {
    nmod_poly_struct *items;
    slong length, capacity;
} known_powers_t;

typedef struct {
    const char *at; /* the next character; the caller sets it */
    const points_t *points;
    const char *const *names; /* of the first coordinates */
    slong name_count;
    known_powers_t *powers; /* by name */
} evaluator_t;

/* Borrows the points, of which there is at least one, and the names. */
void evaluator_init(evaluator_t *evaluator, const points_t *points, const char *const *names,
                    slong name_count);
void evaluator_clear(evaluator_t *evaluator);

/* Passes over this text if it comes next. */
bool evaluator_accept(evaluator_t *evaluator, const char *text);

/* Passes over the longest name that comes next, and returns its number; or returns -1. */
slong evaluator_name(evaluator_t *evaluator);

/* Passes over a formula, and sets its value. False if the text is no formula, or a divisor is zero
   at some point. A square root needs exactly two points, and a radicand that is the same at both
   and is a square times the discriminant of their polynomial. Equal radicands get equal roots. */
bool evaluator_formula(nmod_poly_t value, evaluator_t *evaluator);

#endif
