/* The survey of a model as it was written: an analysis of which unknowns are angles, and of which
   nodes can be lowered, that is, rewritten as polynomials in new unknowns for cosines, sines and
   radicals. */
#ifndef PSOLVE_LOWER_SURVEY_H
#define PSOLVE_LOWER_SURVEY_H

#include "lower/lower.h"

#include <flint/fmpq_vec.h>

/* A sum of rational multiples of the unknowns, each times its unit, and an expression that names
   constant nodes only. */
typedef struct {
    fmpq *slopes;
    poly_t offset;
    const poly_t *factor; /* NULL, or the unit that an expression was multiplied by to get this */
} affine_t;

/* Signs are those where all the unknowns are real. */
typedef struct {
    bool real, not_negative;
    bool is_angle;
    poly_t unit; /* of an unknown: a positive constant, as pi/180 in sin(x°); zero stands for 1 */
    bool lowerable;    /* it is algebraic in the other unknowns and the angles' cosines and sines */
    affine_t argument; /* of a circular function that varies; without slopes if it is not affine */
} trait_t;

typedef struct {
    const model_t *model;
    trait_t *traits;    /* by node */
    bool *in_equations; /* by node */
} survey_t;

void lower_survey_init(survey_t *survey, const model_t *model);
void lower_survey_clear(survey_t *survey);

bool survey_is_real(const survey_t *survey, const poly_t *expression);
bool survey_is_lowerable(const survey_t *survey, const poly_t *expression);

/* A function in the equations that cannot be lowered, or -1. */
slong survey_obstacle(const survey_t *survey);
bool survey_is_obstacle(const survey_t *survey, slong k);

/* False, with nothing to clear, unless the expression or its product with a unit is such a sum, of
   angles only. */
bool affine_init_in_angles(affine_t *form, const survey_t *survey, const poly_t *expression);
void affine_clear(affine_t *form, const survey_t *survey);
bool affine_is_in_angles(const affine_t *form, const survey_t *survey);

/* The modulus of something real that a gap has just once, as a term with a negative coefficient; or
   -1. */
slong survey_bounded_modulus(const survey_t *survey, const poly_t *gap);

/* Adds the operands at whose zeros a condition is undefined, for the functions that cannot be
   lowered. They are fewer than the nodes. */
void survey_singular_operands(system_t *operands, const survey_t *survey);

#endif
